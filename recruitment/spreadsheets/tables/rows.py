"""Walks a table's rows and turns cells into values, reporting those that cannot be."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Generic, TypeVar

from django.utils.translation import gettext as _

from matching_engine.marks import Verdict
from recruitment.common.text import clean_identifier
from recruitment.spreadsheets.detect.layout import SheetLayout
from recruitment.spreadsheets.file_words import file_word
from recruitment.spreadsheets.problems import AboveMaximumError, ProblemReport, abridged_list
from recruitment.spreadsheets.tables.identifiers import IdentifierIndex
from recruitment.spreadsheets.tidy_format import NO, YES, ColumnRole

T = TypeVar("T")
RowPlace = tuple[SheetLayout, int]  # a sheet, and the number of a row in it


def body_rows(layout: SheetLayout, report: ProblemReport) -> Iterator[tuple[int, list[str]]]:
    """Yield the number and cells of each row under the header, padded to the header's width."""
    sheet, width = layout.sheet, len(layout.columns)
    read_columns = [
        k for k, column in enumerate(layout.columns) if column.role is not ColumnRole.IGNORED
    ]
    first = read_columns[0]
    blank = []
    for index in layout.body_indexes:
        row_number, row = sheet.row_numbers[index], sheet.rows[index]
        if len(row) < width:
            row = row + [""] * (width - len(row))
        elif len(row) > width and any(row[width:]):
            message = _(
                "This row has more cells than the header, so its values may have slipped. Put "
                "quotation marks around a value that holds a comma, or give the column a header."
            )
            report.add(layout.problem(message, row_number), "width")
            continue
        if row[first] or any(row[k] for k in read_columns):
            yield row_number, row
        else:
            blank.append(row_number)
    if blank:
        message = _("These rows have nothing in the columns that are read: %(rows)s.")
        report.warn(layout.label, message % {"rows": abridged_list(blank)})


class CellReader(Generic[T]):
    """Parses one kind of cell. Each distinct text is parsed once, as scores repeat a great deal."""

    def __init__(
        self, layout: SheetLayout, report: ProblemReport, kind: str, parse: Callable[[str], T]
    ):
        self._layout, self._report, self._kind, self._parse = layout, report, kind, parse
        self._parsed: dict[str, T] = {}
        self.faults = 0

    def read(self, row: list[str], index: int, row_number: int) -> T | None:
        """Return the cell's value, or report its fault and return None."""
        text = row[index]
        try:
            return self._parsed[text]
        except KeyError:
            pass
        try:
            value = self._parsed[text] = self._parse(text)
        except ValueError as error:
            problem = self._layout.problem(str(error), row_number, index)
            if isinstance(error, AboveMaximumError):
                self._report.add_excess(problem, error.excess)
            else:
                self._report.add(problem, self._kind)
            self.faults += 1
            return None
        return value


def parse_identifier(layout: SheetLayout, text: str) -> str:
    """Return the cell as an identifier. Refuse one that the workbook stores as a date."""
    if text in layout.sheet.dates:
        raise ValueError(
            _(
                "“%(text)s” is a date: a spreadsheet probably made it of an identifier. Format the "
                "column as text, then enter the identifier again."
            )
            % {"text": text}
        )
    return clean_identifier(text)


def reference_reader(
    layout: SheetLayout, report: ProblemReport, role: ColumnRole, known: IdentifierIndex | None
) -> CellReader[str]:
    """Return a reader of identifiers that another table defines. With no index, any passes."""
    return CellReader(layout, report, role, partial(parse_reference, layout, known))


def parse_reference(layout: SheetLayout, known: IdentifierIndex | None, text: str) -> str:
    identifier = parse_identifier(layout, text)
    return known.resolve(identifier) if known else identifier


def report_conflict(
    layout: SheetLayout,
    report: ProblemReport,
    row_number: int,
    index: int,
    *,
    subject: str,
    here: object,
    there: object,
    earlier_row: RowPlace,
) -> None:
    """Report that the subject has the value `here` in this cell and `there` in an earlier row."""
    earlier_layout, earlier_number = earlier_row
    about = {
        "subject": subject,
        "here": _as_in_a_cell(here),
        "there": _as_in_a_cell(there),
        "table": earlier_layout.label,
        "row": earlier_number,
    }
    message = (
        _(
            "%(subject)s has two different values: “%(here)s” here and “%(there)s” in "
            "%(table)s row %(row)d. Keep one of them."
        )
        % about
    )
    if layout.columns[index].role is ColumnRole.PART:
        message += " " + _("If two interviewers gave them, name each in a column “interviewer”.")
    report.add(layout.problem(message, row_number, index), "conflict")


def _as_in_a_cell(value: object) -> object:
    if isinstance(value, bool):
        return file_word(YES if value else NO)
    return file_word(value) if isinstance(value, Verdict) else value
