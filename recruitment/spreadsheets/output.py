"""Workbooks and CSV files in which users' text stays text."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain, islice

import xlsxwriter

from recruitment.spreadsheets.numbers import format_number

Cell = str | int | float | Decimal | None

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "＝", "＋", "－", "＠")
_ROWS_MEASURED = 200


@dataclass(frozen=True)
class OutputSheet:
    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[Cell]]
    text_columns: Sequence[int] = ()  # formatted as text, so that 007 typed later stays 007


def workbook_bytes(sheets: Iterable[OutputSheet]) -> bytes:
    """An XLSX file with a frozen, bold header on each sheet. No string becomes a formula."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        heading = workbook.add_format({"bold": True, "bg_color": "#E8EDF4", "bottom": 1})
        text = workbook.add_format({"num_format": "@"})
        for sheet in sheets:
            page = workbook.add_worksheet(sheet.name)
            page.freeze_panes(1, 0)
            rows = iter(sheet.rows)
            measured = list(islice(rows, _ROWS_MEASURED))
            for column, title in enumerate(sheet.header):
                width = _width([title, *(row[column] for row in measured if column < len(row))])
                page.set_column(
                    column, column, width, text if column in sheet.text_columns else None
                )
                page.write_string(0, column, title, heading)
            for number, row in enumerate(chain(measured, rows), start=1):
                for column, cell in enumerate(row):
                    if cell is None or cell == "":
                        continue
                    if not isinstance(cell, str):
                        page.write_number(number, column, float(cell))
                    elif cell.startswith("<r>") and cell.endswith("</r>"):
                        # XlsxWriter would take this string for its own rich-text markup.
                        page.write_rich_string(number, column, cell[0], cell[1], cell[2:])
                    else:
                        page.write_string(number, column, cell)
    return content.getvalue()


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    """CSV that Excel opens as UTF-8. Text that it would run as a formula gets an apostrophe."""
    content = io.StringIO()
    csv.writer(content).writerows(map(_csv_text, row) for row in chain([header], rows))
    return content.getvalue().encode("utf-8-sig")


def _csv_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return f"'{cell}" if cell.lstrip(" ").startswith(_FORMULA_STARTS) else cell
    if isinstance(cell, Decimal):
        return format_number(cell)
    return "" if cell is None else str(cell)


def _width(cells: Sequence[Cell]) -> int:
    """Chinese characters are twice as wide as Latin ones."""
    widest = max(sum(1 + (sign > "\u2e7f") for sign in _csv_text(cell)) for cell in cells)
    return min(max(widest + 3, 12), 100)
