"""How a sheet is to be read: what HR has said about it, and the layout that results."""

from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass, field, replace
from decimal import Decimal
from enum import StrEnum
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

from recruitment.common.numbers import looks_numeric, parse_number
from recruitment.common.text import word_key
from recruitment.spreadsheets.everyday_words import SUBMITTED_WORDS
from recruitment.spreadsheets.file_words import file_word
from recruitment.spreadsheets.files.sheet import Sheet
from recruitment.spreadsheets.headers import GRID_HEADER, HeaderFacts
from recruitment.spreadsheets.problems import Problem
from recruitment.spreadsheets.questions import VACANCIES
from recruitment.spreadsheets.tidy_format import (
    FURTHER_ROLES,
    INTERVIEW,
    PART_PREFIX,
    ROLES,
    WRITTEN,
    ColumnRole,
    Table,
)
from recruitment.spreadsheets.vocabulary import VERDICT_WORDS

_MAPPING_VERSION = 2
_SCORE_LENGTH = 4  # a time that is stored as a number is longer


class Shape(StrEnum):
    """Which table a sheet is. A matrix has a row per applicant and a column per position."""

    POSITIONS = "positions"
    APPLICANTS = "applicants"
    RATINGS = "ratings"
    RATINGS_MATRIX = "ratings_matrix"
    WEIGHTS = "weights"
    CHOICES = "choices"
    PARTS = "parts"
    MARKS = "marks"
    MARKS_MATRIX = "marks_matrix"
    SETTINGS = "settings"
    SKIPPED = "skipped"

    @property
    def matrix_role(self) -> ColumnRole | None:
        """What the cells of a matrix hold, or None if this is no matrix."""
        return _MATRIX_ROLES.get(self)

    @property
    def table(self) -> Table | None:
        if self.matrix_role:
            return Table.RATINGS if self is Shape.RATINGS_MATRIX else Table.MARKS
        return None if self is Shape.SKIPPED else Table(self.value)

    @property
    def roles(self) -> tuple[ColumnRole, ...]:
        """What a column of such a sheet can be said to hold."""
        if self.table is None:
            return ()
        further = *FURTHER_ROLES.get(self.table, ()), ColumnRole.IGNORED
        if self.matrix_role:
            panel = (ColumnRole.INTERVIEWER,) if self.table is Table.MARKS else ()
            return ColumnRole.APPLICANT, *panel, self.matrix_role, *further
        return *ROLES[self.table], *further


_MATRIX_ROLES = {
    Shape.RATINGS_MATRIX: ColumnRole.CRITERION,
    Shape.MARKS_MATRIX: ColumnRole.PART,
}


@dataclass(frozen=True)
class SheetMapping:
    """What HR has said about one sheet. Whatever is left empty is guessed."""

    shape: str = ""  # a Shape
    header_row: int | None = None
    encoding: str = ""
    criterion: str = ""  # what a ratings matrix rates
    # By the column's index, as text: a ColumnRole, "criterion:Name", "part:Name" or "choice:2".
    columns: Mapping[str, str] = field(default_factory=dict)
    part: str = ""  # whose marks a marks matrix holds
    # By the column's index, as text: the position whose ratings, ranks or marks it holds.
    positions: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class ImportMapping:
    """What HR has said about how to read the files. It is stored with the import."""

    sheets: Mapping[str, SheetMapping] = field(default_factory=dict)  # by Sheet.key
    settings: Mapping[str, str] = field(default_factory=dict)  # by a setting's key; beat the file
    answers: Mapping[str, str] = field(default_factory=dict)  # a reading, by Question.key

    def for_sheet(self, sheet: Sheet) -> SheetMapping:
        return self.sheets.get(sheet.key, SheetMapping())

    def to_json(self) -> dict[str, Any]:
        return {"version": _MAPPING_VERSION, **asdict(self)}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "ImportMapping":
        sheets = {key: SheetMapping(**values) for key, values in stored.get("sheets", {}).items()}
        if stored.get("version", 1) == 1:
            sheets = {key: _with_named_parts(sheet) for key, sheet in sheets.items()}
        answers = dict(stored.get("answers", {}))
        if vacancies := stored.get("vacancies"):
            answers[VACANCIES] = vacancies
        return cls(sheets, stored.get("settings", {}), answers)


def _with_named_parts(sheet: SheetMapping) -> SheetMapping:
    """Convert from version 1, which had a role and a kind of matrix for each default part."""
    columns = {
        index: PART_PREFIX + role if role in (WRITTEN, INTERVIEW) else role
        for index, role in sheet.columns.items()
    }
    if (part := sheet.shape.removesuffix("_matrix")) in (WRITTEN, INTERVIEW):
        return replace(sheet, shape=Shape.MARKS_MATRIX, part=part, columns=columns)
    return replace(sheet, columns=columns)


class ColumnLayout(NamedTuple):
    """What one column holds."""

    header: str
    role: ColumnRole
    criterion: str = ""
    position: str = ""  # set where the header, not the row, says which position is scored
    explicit: bool = False  # HR or the header's prefix gave the role, so no guess may change it
    interviewer: str = ""  # set where the header, not the row, says who gave the mark
    part: str = ""  # whose marks the column holds
    choice: int = 0  # 1 for first choices, and so on. In a RANKING, 1 makes all of them equal
    facts: HeaderFacts = HeaderFacts()  # about its marks
    is_new_part: bool = False  # the import adds its part to the round

    @property
    def subject(self) -> str:
        """The header without the position that it names."""
        if self.position and (match := GRID_HEADER.fullmatch(self.header)):
            return match[1]
        return "" if self.position == self.header else self.header


@dataclass
class SheetLayout:
    """How one sheet is read: its table, its header row and what each column holds."""

    sheet: Sheet
    shape: Shape = Shape.SKIPPED
    header_index: int = 0  # index in sheet.rows
    columns: list[ColumnLayout] = field(default_factory=list)
    readable: bool = True  # False once it is known to lack a column that it needs
    has_unclear_criteria: bool = False  # a column may or may not be a criterion
    # By criterion, where it is rated in words: the step of each word's key, from 1.
    word_scales: dict[str, Mapping[str, int]] = field(default_factory=dict)
    # By part, where its marks are already weighted: what they were multiplied by.
    weighted_by: dict[str, Decimal] = field(default_factory=dict)
    # By column, where it stands under a merged header: that header, and the column's own below it.
    grouped_headers: dict[int, tuple[str, str]] = field(default_factory=dict)
    # By column, where its header was put into the words of a tidy file: what the file says.
    respelled_headers: dict[int, str] = field(default_factory=dict)

    @property
    def headers(self) -> list[str]:
        return self.sheet.rows[self.header_index]

    @property
    def own_headers(self) -> list[str]:
        """The headers in the file's own words."""
        return [self.respelled_headers.get(k, header) for k, header in enumerate(self.headers)]

    @property
    def titles(self) -> str:
        """All the text above the headers."""
        return " ".join(cell for row in self.sheet.rows[: self.header_index] for cell in row)

    @property
    def is_form(self) -> bool:
        """Whether it has a form's column for the time of each answer."""
        return any(map(self.holds_times, range(len(self.headers))))

    def holds_times(self, index: int) -> bool:
        """Tell whether a column has a form's times. "Start date" may be a criterion instead."""
        if word_key(cell_at(self.headers, index)) not in SUBMITTED_WORDS:
            return False
        cells = self.cells(index, rows=20)
        return not any(len(cell) <= _SCORE_LENGTH and _is_score(cell) for cell in cells)

    @property
    def has_whole_lists(self) -> bool:
        """Whether one row has all of somebody's ratings, choices or marks."""
        return self.wide or bool(self.indexes(ColumnRole.CHOICE, ColumnRole.RANKING))

    @property
    def label(self) -> str:
        """The table's name, with the sheet's own where that differs."""
        table = self.shape.table
        if table is None:
            return self.sheet.key
        name = file_word(table)
        return name if word_key(self.sheet.name) == name else f"{name} ({self.sheet.name})"

    @property
    def wide(self) -> bool:
        """Whether the headers name positions, as in a matrix or a grid."""
        return any(column.position for column in self.columns)

    @property
    def has_rows(self) -> bool:
        return len(self.sheet.rows) > self.header_index + 1

    @property
    def body_indexes(self) -> list[int]:
        """The indexes in `sheet.rows` of the rows that hold data.

        The header may be repeated on each printed page, or where two files were joined.
        """
        rows = self.sheet.rows
        header = rows[self.header_index]
        return [index for index in range(self.header_index + 1, len(rows)) if rows[index] != header]

    def leave_out_rows(self, indexes: Collection[int]) -> None:
        """Go on without these rows, which stand below the header."""
        if indexes:
            sheet = self.sheet
            kept = [index for index in range(len(sheet.rows)) if index not in indexes]
            self.sheet = replace(
                sheet,
                rows=[sheet.rows[index] for index in kept],
                row_numbers=[sheet.row_numbers[index] for index in kept],
            )

    def leave_out_column(self, index: int, explained: bool = False) -> None:
        """Go on without this column. Unless that is explained, it is listed as not read."""
        header = self.columns[index].header
        self.columns[index] = ColumnLayout(header, ColumnRole.IGNORED, explicit=explained)

    def question_key(self, kind: str, about: str = "") -> str:
        return f"{kind}:{self.sheet.key}:{about}"

    def indexes(self, *roles: ColumnRole) -> list[int]:
        """List the indexes of the columns with any of these roles."""
        return [index for index, column in enumerate(self.columns) if column.role in roles]

    def column_index(self, role: ColumnRole) -> int | None:
        """Return the index of the first column with this role, if there is one."""
        return next((k for k, column in enumerate(self.columns) if column.role is role), None)

    def cells(self, index: int, rows: int | None = None) -> list[str]:
        """List the filled cells of a column, or only those in its first `rows` rows."""
        start = self.header_index + 1
        body = self.sheet.rows[start : rows and start + rows]
        return [row[index] for row in body if index < len(row) and row[index]]

    def numbers(self, index: int) -> list[Decimal]:
        """List the distinct numbers in a column."""
        numbers = map(number_or_none, set(self.cells(index)))
        return [number for number in numbers if number is not None]

    def has_scores(self, index: int) -> bool:
        """Return whether the column holds any number or verdict, as one of remarks does not."""
        cells = (
            cell_at(row, index) for row in islice(self.sheet.rows, self.header_index + 1, None)
        )
        return any(map(_is_score, cells))

    def problem(self, message: str, row: int | None = None, index: int | None = None) -> Problem:
        """Return a problem placed in this sheet, at a row number and a column index if given."""
        column = None if index is None else self.columns[index].header or column_letters(index)
        return Problem(self.label, row, column, message)

    def cell_problem(self, message: str, row: int, role: ColumnRole) -> Problem:
        """Return a problem placed at a row number, in the column with this role if there is one."""
        return self.problem(message, row, self.column_index(role))

    def header_problem(self, message: str, index: int | None = None) -> Problem:
        return self.problem(message, self.sheet.row_numbers[self.header_index], index)


@lru_cache(maxsize=4096)
def _is_score(cell: str) -> bool:
    return looks_numeric(cell) or word_key(cell) in VERDICT_WORDS


def cell_at(row: list[str], index: int | None) -> str:
    """Return a cell of a row that may end early, in a column that may be missing."""
    return row[index] if index is not None and index < len(row) else ""


@lru_cache(maxsize=4096)
def number_or_none(cell: str) -> Decimal | None:
    """Return a cell's number, for a guess. Faulty cells are reported when the table is read."""
    try:
        return parse_number(cell, decimal_comma=True)
    except ValueError:
        return None


def column_letters(index: int) -> str:
    """Return a spreadsheet's name for a column: A for 0, AA for 26."""
    rest, letter = divmod(index, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + letter)
