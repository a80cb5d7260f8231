"""Finds the column that says whose row it is, in a sheet with no header for that."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property

from django.utils.translation import gettext as _

from matching_engine import RoundData
from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.layout import ColumnLayout, Shape, SheetLayout, cell_at
from recruitment.spreadsheets.everyday_words import (
    EMAIL_HEADER,
    FORM_WORDS,
    ID_WORDS,
    NAME_HEADER,
    RUNNING_NUMBER_WORDS,
)
from recruitment.spreadsheets.problems import ProblemReport, abridged_list
from recruitment.spreadsheets.questions import Question
from recruitment.spreadsheets.tidy_format import ColumnRole
from recruitment.spreadsheets.vocabulary import TITLE_WORDS, header_key, role_of

_ROWS_COMPARED = 200
_IDENTIFIER, _NAME = "identifier", "name"
_NAMING = (ColumnRole.APPLICANT, ColumnRole.NAME, ColumnRole.EMAIL)


class People:
    """The applicants of the stored round and of the files."""

    def __init__(self, layouts: Sequence[SheetLayout], base: RoundData) -> None:
        self._layouts = [layout for layout in layouts if layout.shape is Shape.APPLICANTS]
        self._base = base

    def __bool__(self) -> bool:
        return bool(self._layouts or self._base.applicants)

    def called(self, text: str) -> set[str]:
        """Return the identifiers of those whose identifier, name or email this is."""
        return self._by_key.get(word_key(text), set())

    def meant_by(self, text: str) -> set[str]:
        """Do as `called`, also for a number that has lost its leading zeros."""
        return self.called(text) or self._by_number.get(text.lstrip("0"), set())

    @cached_property
    def _by_number(self) -> dict[str, set[str]]:
        return {
            key.lstrip("0"): each
            for key, each in self._by_key.items()
            if key.isdecimal() and key.strip("0")
        }

    @cached_property
    def _by_key(self) -> dict[str, set[str]]:
        people = [(each.id, each.name, each.email) for each in self._base.applicants]
        for layout in self._layouts:
            identifier, name, email = map(layout.column_index, _NAMING)
            people += [
                (cell_at(row, identifier), cell_at(row, name), cell_at(row, email))
                for row in layout.sheet.rows[layout.header_index + 1 :]
            ]
        by_key = defaultdict(set)
        for person, *others in people:
            for text in filter(None, (person, *others)):
                by_key[word_key(text)].add(person)
        return by_key


def assign_applicant_column(
    layout: SheetLayout, people: People, positions: Collection[str], report: ProblemReport
) -> None:
    """Choose among a sheet's numbers, emails and names. A running number is nobody's identifier."""
    if ColumnRole.APPLICANT not in layout.shape.roles:
        return
    index = layout.column_index(ColumnRole.APPLICANT)
    names = [k for k, c in enumerate(layout.columns) if _heads_names(c.header) and k != index]
    if index is None:
        free = [
            k
            for k, column in enumerate(layout.columns)
            if not column.explicit
            and column.role is not ColumnRole.POSITION
            and word_key(column.header) not in FORM_WORDS
            and word_key(column.position) not in positions
            and layout.cells(k, _ROWS_COMPARED)
        ]
        index = _choose(layout, free, people, report)
        if index is None:
            return
        layout.columns[index] = ColumnLayout(layout.columns[index].header, ColumnRole.APPLICANT)
    compared = names[:1]
    if index in layout.respelled_headers:  # "Officer ID" may be a colleague's
        compared += [k for k, h in enumerate(layout.headers) if EMAIL_HEADER.search(h)]
    for other in compared:
        if rows := _contradictions(layout, index, other, people):
            _ask_whose_rows(layout, index, other, rows, report)
            return


def _ask_whose_rows(
    layout: SheetLayout, identifiers: int, names: int, indexes: list[int], report: ProblemReport
) -> None:
    """Ask about rows that have one person's identifier and another's name or email."""
    rows = list(layout.sheet.rows)

    def described(index: int) -> str:
        return _("%(identifier)s with %(name)s in row %(row)d") % {
            "identifier": rows[index][identifiers],
            "name": rows[index][names],
            "row": layout.sheet.row_numbers[index],
        }

    text = _(
        "These rows have one person’s identifier and another’s name: %(rows)s. Whose are they?"
    )
    by_name = _("Go by the name")
    if EMAIL_HEADER.search(layout.headers[names]):
        text = _(
            "These rows have one person’s identifier and another’s email address: %(rows)s. "
            "Whose are they?"
        )
        by_name = _("Go by the email address")
    surer = _NAME if identifiers in layout.respelled_headers else _IDENTIFIER
    question = Question(
        layout.question_key(_IDENTIFIER),
        layout.label,
        text % {"rows": abridged_list(indexes, described)},
        {_IDENTIFIER: _("Go by the identifier"), _NAME: by_name},
        "" if report.can_ask else surer,
    )
    if report.ask(question) == _NAME:
        for index in indexes:
            row = rows[index]
            rows[index] = [*row[:identifiers], row[names], *row[identifiers + 1 :]]
        layout.sheet = replace(layout.sheet, rows=rows)


def _choose(
    layout: SheetLayout, free: list[int], people: People, report: ProblemReport
) -> int | None:
    headers = {index: layout.columns[index].header for index in free}
    emails = [k for k, header in headers.items() if EMAIL_HEADER.search(header)]
    names = [k for k, header in headers.items() if _heads_names(header)]
    numbers = [k for k, h in headers.items() if word_key(h) in ID_WORDS | RUNNING_NUMBER_WORDS]
    if layout.is_form:
        numbers = []  # a form numbers its answers
    elif layout.wide:  # its corner may say anything
        numbers += [k for k in free[:1] if k not in emails + names]
    if not people:
        own = [k for k in numbers if not _is_running_number(layout, k)]
        distinct = [k for k in emails + names if layout.is_form or _is_distinct(layout, k)]
        return next(iter(own + distinct + numbers + names), None)

    def known(index: int) -> int:
        return sum(bool(people.called(cell)) for cell in layout.cells(index, _ROWS_COMPARED))

    texts = [k for k in free if k not in emails + names + numbers and not layout.has_scores(k)]
    named = max(filter(known, emails + names + texts), key=known, default=None)
    number = max(numbers, key=known, default=None)
    if named is not None:
        agrees = (
            number is not None
            and known(number) >= known(named)
            and not _contradictions(layout, number, named, people)
        )
        return number if agrees else named
    if number is None or not (known(number) or layout.shape.matrix_role):
        return next(iter(names + emails), None)
    if emails + names and _is_running_number(layout, number):
        message = _(
            "“%(header)s” was read as the applicants' identifiers, as none of the names is known. "
            "If it only counts the rows, add the names to the applicants table."
        )
        report.warn(layout.label, message % {"header": headers[number]})
    return number


def _heads_names(header: str) -> bool:
    if header_key(header) in TITLE_WORDS:
        return False
    return role_of(header) is ColumnRole.NAME or bool(NAME_HEADER.search(header))


def _is_running_number(layout: SheetLayout, index: int) -> bool:
    cells = [cell for cell in layout.cells(index, _ROWS_COMPARED) if cell.isdecimal()]
    return bool(cells) and cells == [str(number) for number in range(1, len(cells) + 1)]


def _is_distinct(layout: SheetLayout, index: int) -> bool:
    cells = layout.cells(index)
    return len(set(cells)) == len(cells)


def _contradictions(layout: SheetLayout, first: int, second: int, people: People) -> list[int]:
    """List the indexes of the rows in which two columns name different applicants."""
    rows = layout.sheet.rows
    pairs = {k: (cell_at(rows[k], first), cell_at(rows[k], second)) for k in layout.body_indexes}
    at_odds = {
        pair
        for pair in set(pairs.values())
        if all(meant := list(map(people.meant_by, pair))) and not set.intersection(*meant)
    }
    return [index for index, pair in pairs.items() if pair in at_odds]
