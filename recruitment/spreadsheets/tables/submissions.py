"""Keeps the last of somebody's submissions to a form. It replaces the earlier ones whole."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

from django.utils.translation import gettext as _

from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.layout import SheetLayout, cell_at
from recruitment.spreadsheets.everyday_words import FINISHED_WORDS
from recruitment.spreadsheets.problems import ProblemReport, abridged_list
from recruitment.spreadsheets.tables.identifiers import IdentifierIndex
from recruitment.spreadsheets.tidy_format import ColumnRole, Table
from recruitment.spreadsheets.vocabulary import YES_NO_WORDS

_TIME = re.compile(r"(\d+)\D(\d+)\D(\d+)(?:\D+(\d+):(\d+)(?::(\d+))?)?")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NAMED_MONTH = re.compile(
    rf"(?:(\d\d?)(?:st|nd|rd|th)?\W+)?({'|'.join(_MONTHS)})[a-z]*\W+(?(1)|(\d\d?)\D+)(\d+)",
    re.IGNORECASE,
)
_HALF_DAY = re.compile(r"(?P<morning>\ba\.?m\b|上午)|\bp\.?m\b|下午", re.IGNORECASE)
_DAY_ZERO = datetime(1899, 12, 30, tzinfo=UTC)
_Moment = tuple[int, ...]


def keep_last_submissions(
    layout: SheetLayout, applicants: IdentifierIndex | None, report: ProblemReport
) -> None:
    """Take the replaced rows out of the layout, and name them."""
    time_index = layout.column_index(ColumnRole.SUBMITTED)
    if time_index is None:
        if not (layout.has_whole_lists and layout.shape.table in (Table.RATINGS, Table.CHOICES)):
            return
    elif layout.shape.table is Table.MARKS and not layout.indexes(ColumnRole.INTERVIEWER):
        return  # two rows may be from two interviewers
    rows, body = layout.sheet.rows, layout.body_indexes
    applicant_index = layout.column_index(ColumnRole.APPLICANT)
    other_keys = layout.indexes(ColumnRole.POSITION, ColumnRole.INTERVIEWER)
    groups = defaultdict(list)
    for index in body:
        if text := cell_at(rows[index], applicant_index):
            person = (applicants and applicants.find(text)) or text
            groups[person, *(cell_at(rows[index], k) for k in other_keys)].append(index)
    repeated = {key: indexes for key, indexes in groups.items() if len(indexes) > 1}
    if not repeated:
        return
    if time_index is None:
        message = _("These have several rows, which were read together: %(names)s.")
        names = abridged_list([person for person, *_others in repeated])
        report.warn(layout.label, message % {"names": names})
        return
    moments = dict(zip(body, _moments([cell_at(rows[k], time_index) for k in body]), strict=True))
    finished = next(
        (k for k, h in enumerate(layout.headers) if word_key(h) in FINISHED_WORDS), None
    )

    if untimed := [key for key, indexes in repeated.items() if not all(map(moments.get, indexes))]:
        moments |= {index: () for key in untimed for index in repeated[key]}
        message = _(
            "The times of these could not be read, so the lowest row is the last: %(names)s."
        )
        names = abridged_list([person for person, *_others in untimed])
        report.warn(layout.label, message % {"names": names})

    def lateness(index: int) -> tuple[bool, _Moment, int]:
        is_finished = YES_NO_WORDS.get(word_key(cell_at(rows[index], finished)), True)
        return is_finished, moments[index], index

    replaced = {
        index: person
        for (person, *_others), indexes in repeated.items()
        for index in sorted(indexes, key=lateness)[:-1]
    }

    def described(index: int) -> str:
        about = {"name": replaced[index], "row": layout.sheet.row_numbers[index]}
        return _("%(name)s in row %(row)d") % about

    message = _(
        "Some answered more than once, and their last finished answer replaces the others whole. "
        "Not read: %(rows)s."
    )
    report.warn(layout.label, message % {"rows": abridged_list(sorted(replaced), described)})
    layout.leave_out_rows(replaced)


def _moments(cells: Sequence[str]) -> list[_Moment]:
    """Return something to sort each time by, which is empty if the time cannot be read.

    Whether 3/2 is in March or in February is settled by the whole column: all dates must be
    possible, and should lie close together, as the answers to one form do.
    """
    candidates = ([_moment(cell, day_first) for cell in cells] for day_first in (False, True))
    return min(candidates, key=lambda moments: (moments.count(()), _days_spanned(moments)))


def _days_spanned(moments: list[_Moment]) -> int:
    days = [372 * year + 31 * month + day for year, month, day, *_time in filter(None, moments)]
    return max(days, default=0) - min(days, default=0)


def _in_digits(date: re.Match[str]) -> str:
    """Return "2027-4-2" for "2 Apr 2027" and "April 2, 2027"."""
    return f"{date[4]:0>4}-{_MONTHS.index(date[2].casefold()) + 1}-{date[1] or date[3]}"


def _moment_of_serial(cell: str) -> _Moment:
    """Read a time that has lost its format, and shows as a spreadsheet's count of days."""
    if not re.fullmatch(r"[3-6]\d{4}(?:[.,]\d+)?", cell):
        return ()
    return (_DAY_ZERO + timedelta(days=float(cell.replace(",", ".")))).timetuple()[:6]


def _moment(cell: str, day_first: bool) -> _Moment:
    match = _TIME.search(_NAMED_MONTH.sub(_in_digits, unicodedata.normalize("NFKC", cell)[:60]))
    if not match:
        return _moment_of_serial(cell)
    first, second, third, hour, *rest = (int(number or 0) for number in match.groups())
    if len(match[1]) == 4:
        year, month, day = first, second, third
    else:
        year, month, day = (third, second, first) if day_first else (third, first, second)
    if half := _HALF_DAY.search(cell):
        hour = hour % 12 + (0 if half["morning"] else 12)
    return (year, month, day, hour, *rest) if month <= 12 else ()
