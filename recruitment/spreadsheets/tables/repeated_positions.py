"""Makes one row of a position that has several, such as one for each site or each seat."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import replace

from django.utils.translation import gettext as _

from recruitment.common.numbers import parse_whole_number
from recruitment.spreadsheets.detect.layout import SheetLayout, cell_at
from recruitment.spreadsheets.problems import ProblemReport, abridged_list
from recruitment.spreadsheets.questions import Question
from recruitment.spreadsheets.tidy_format import ColumnRole

_ADDED, _ONCE = "added", "once"
_JOINED = (ColumnRole.DEPARTMENT, ColumnRole.DESCRIPTION, ColumnRole.LOCATION, ColumnRole.MANAGER)


def join_repeated_positions(layout: SheetLayout, report: ProblemReport) -> None:
    """Ask whether the seats of such rows add up, and rewrite the rows by the answer.

    Rows that contradict each other stay as they are, and are reported when the table is read.
    """
    seats_index = next(iter(layout.indexes(ColumnRole.QUOTA, ColumnRole.OPEN_SEATS)), None)
    if seats_index is None:
        return
    width = len(layout.columns)
    rows = [row + [""] * (width - len(row)) for row in layout.sheet.rows]
    groups = defaultdict(list)
    for index in layout.body_indexes:
        groups[cell_at(rows[index], layout.column_index(ColumnRole.POSITION))].append(index)
    repeated = {name: indexes for name, indexes in groups.items() if name and len(indexes) > 1}
    seats: dict[str, list[int]] = {}
    is_copy = True
    for name, indexes in repeated.items():
        others = {(*rows[k][:seats_index], *rows[k][seats_index + 1 :]) for k in indexes}
        with suppress(ValueError):
            counts = [
                parse_whole_number(rows[k][seats_index])
                for k in _own_cells(layout, indexes, seats_index)
            ]
            if len(counts) > 1 and (len(others) > 1 or len(set(counts)) == 1):
                seats[name] = counts
                is_copy &= len(others) == 1 and counts[0] != 1  # ones may be a row for each seat
    adds = bool(seats) and report.ask(_question(layout, list(seats), is_copy)) == _ADDED
    for name, indexes in repeated.items():
        for column in layout.indexes(*_JOINED):
            text = "; ".join(dict.fromkeys(filter(None, (rows[k][column] for k in indexes))))
            for index in indexes:
                rows[index][column] = text
        for index in indexes if adds and name in seats else ():
            rows[index][seats_index] = str(sum(seats[name]))
    if repeated:
        layout.sheet = replace(layout.sheet, rows=rows)


def _own_cells(layout: SheetLayout, indexes: list[int], column: int) -> list[int]:
    """List those of the rows whose cell in this column is not merged into the one above."""
    sheet = layout.sheet
    ranges = [each for each in sheet.merged if each.first_column <= column <= each.last_column]
    return [
        index
        for index in indexes
        if not any(each.first_row < sheet.row_numbers[index] <= each.last_row for each in ranges)
    ]


def _question(layout: SheetLayout, names: list[str], is_copy: bool) -> Question:
    return Question(
        layout.question_key("repeated"),
        layout.label,
        _("These positions have several rows: %(names)s. Do their seats add up?")
        % {"names": abridged_list(names)},
        {
            _ADDED: _("Each row has seats of its own, which add up"),
            _ONCE: _("Each row repeats the same seats"),
        },
        _ONCE if is_copy else "",
        _("Give each position one row, with all of its seats."),
    )
