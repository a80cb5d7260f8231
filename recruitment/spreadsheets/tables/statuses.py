"""Reads the columns that say who has withdrawn or did not come. Those people are not eligible."""

import re
from collections.abc import Iterable

from django.utils.translation import gettext as _

from recruitment.common.text import REASON_LENGTH, clean_text
from recruitment.spreadsheets.detect.form_columns import is_withdrawal
from recruitment.spreadsheets.detect.layout import Shape, SheetLayout
from recruitment.spreadsheets.everyday_words import says_withdrawn
from recruitment.spreadsheets.problems import ProblemReport, abridged_list
from recruitment.spreadsheets.questions import Question
from recruitment.spreadsheets.tables.identifiers import IdentifierIndex
from recruitment.spreadsheets.tables.marks_table import Pair
from recruitment.spreadsheets.tables.rows import CellReader, body_rows, reference_reader
from recruitment.spreadsheets.tables.score_tables import NO_POSITION, pair_name
from recruitment.spreadsheets.tidy_format import ColumnRole

_NOT_ELIGIBLE, _TAKING_PART = "not eligible", "taking part"
_REMARK = re.compile(r".+[(（]([^()（）]+)[)）]")


def read_withdrawals(
    layouts: Iterable[SheetLayout],
    applicants: IdentifierIndex | None,
    positions: IdentifierIndex | None,
    report: ProblemReport,
) -> dict[Pair, str]:
    """Return the status of each person or application that is out, as its reason."""
    reasons: dict[Pair, str] = {}
    for layout in layouts:
        for index in layout.indexes(ColumnRole.STATUS, ColumnRole.NAME):
            header = layout.columns[index].header
            cells = dict.fromkeys(layout.cells(index))
            if layout.columns[index].role is ColumnRole.NAME:
                cells = dict.fromkeys(filter(_is_name_of_somebody_out, cells))
                if not cells or layout.shape is not Shape.APPLICANTS:
                    continue
                out = list(cells)
            else:
                out = [cell for cell in cells if is_withdrawal(header, cell)]
            found = _reasons(layout, index, set(out), applicants, positions)
            if found and report.ask(_question(layout, header, out, list(found))) == _NOT_ELIGIBLE:
                reasons |= found
            if others := [cell[:40] for cell in cells if cell not in out]:
                message = _("Under “%(header)s”, these words have no effect: %(words)s.")
                about = {"header": header, "words": abridged_list(others)}
                report.warn(layout.label, message % about)
    return reasons


def _is_name_of_somebody_out(name: str) -> bool:
    """Tell whether a name has a remark such as "(withdrawn)"."""
    remark = _REMARK.fullmatch(name)
    return bool(remark and says_withdrawn(remark[1]))


def _reasons(
    layout: SheetLayout,
    index: int,
    out: set[str],
    applicants: IdentifierIndex | None,
    positions: IdentifierIndex | None,
) -> dict[Pair, str]:
    def reason(cell: str) -> str:
        text = cell if says_withdrawn(cell) else f"{layout.columns[index].header}: {cell}"
        return clean_text(text[:REASON_LENGTH], REASON_LENGTH)

    silent = ProblemReport()  # faults are reported when the table itself is read
    people = reference_reader(layout, silent, ColumnRole.APPLICANT, applicants)
    posts = reference_reader(layout, silent, ColumnRole.POSITION, positions)
    texts = CellReader(layout, silent, ColumnRole.STATUS, reason)
    applicant_index = layout.column_index(ColumnRole.APPLICANT) or 0
    position_index = layout.column_index(ColumnRole.POSITION)
    found = {}
    for number, row in body_rows(layout, silent):
        if row[index] in out and (applicant := people.read(row, applicant_index, number)):
            position = None if position_index is None else posts.read(row, position_index, number)
            found[applicant, position or NO_POSITION] = texts.read(row, index, number) or "-"
    return found


def _question(layout: SheetLayout, header: str, words: list[str], pairs: list[Pair]) -> Question:
    about = {
        "header": header,
        "words": abridged_list([word[:40] for word in words]),
        "names": abridged_list(pairs, lambda pair: pair_name(*pair)),
    }
    return Question(
        layout.question_key(ColumnRole.STATUS, header),
        layout.label,
        _("“%(header)s” says “%(words)s” of %(names)s. Are they out?") % about,
        {
            _NOT_ELIGIBLE: _("They are not eligible, and an employee keeps their position"),
            _TAKING_PART: _("They take part all the same"),
        },
        _NOT_ELIGIBLE,
    )
