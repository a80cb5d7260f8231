"""Finds the columns of a marks table that each hold one interviewer's marks."""

from collections.abc import Callable, Mapping
from decimal import Decimal

from recruitment.spreadsheets.detect.layout import (
    ColumnLayout,
    SheetLayout,
    cell_at,
    column_letters,
    number_or_none,
)
from recruitment.spreadsheets.detect.parts import PartNames
from recruitment.spreadsheets.headers import panel_member, without_maximum
from recruitment.spreadsheets.tidy_format import INTERVIEW, WRITTEN, ColumnRole

_EXTREMES: dict[str, Callable[[list[Decimal]], Decimal]] = {"max": max, "min": min}


def assign_interviewer_columns(layout: SheetLayout, parts: PartNames) -> None:
    """Read several columns of one part's marks as one interviewer each, named by the header."""
    # The longest name first, so that "Test B Ann" is not a member of the panel for "Test".
    for part in sorted(parts.names, key=len, reverse=True):
        members = _members(layout, part, parts)
        if len(members) > 1:
            for index, name in members.items():
                layout.columns[index] = layout.columns[index]._replace(
                    role=ColumnRole.PART, part=part, interviewer=name
                )


def _members(layout: SheetLayout, part: str, parts: PartNames) -> dict[int, str]:
    """Return the interviewer of each column that would be one of the part's panel, by its index."""
    columns = layout.columns
    members = {
        index: name
        for index, column in enumerate(columns)
        if (name := _member(column, part, parts))
        and (column.part == part or (not column.explicit and layout.has_scores(index)))
    }
    members = {k: name for k, name in members.items() if not _is_extreme(layout, k, members)}
    others = [column for index, column in enumerate(columns) if index not in members]
    if any(column.role is ColumnRole.INTERVIEWER for column in others):
        return {}
    if all(column.part != part for column in others):
        return members
    # Beside the members' columns a plain one is their result, unless HR says otherwise.
    marked = {index: column for index, column in enumerate(columns) if column.part == part}
    if not any(column.explicit for column in marked.values()):
        return {}
    return {index: members.get(index) or interviewer_heading(layout, index) for index in marked}


def interviewer_heading(layout: SheetLayout, index: int) -> str:
    """Return the name that heads a column: Ann for "Ann" under a merged "Panel marks"."""
    _group, own = layout.grouped_headers.get(index, ("", ""))
    is_sole = sum(own == other for _group, other in layout.grouped_headers.values()) == 1
    is_name = is_sole and len(own) > 1 and not own.isdecimal()
    return without_maximum(own if is_name else layout.columns[index].header) or column_letters(
        index
    )


def _is_extreme(layout: SheetLayout, index: int, members: Mapping[int, str]) -> bool:
    """Tell whether "Interview Max" is the highest mark of the others, or the highest possible.

    If its numbers say otherwise, Max is an interviewer. The same goes for Min.
    """
    extreme = _EXTREMES.get(members[index].casefold())
    if extreme is None or layout.columns[index].explicit:
        return False
    others = [k for k, name in members.items() if name.casefold() not in _EXTREMES]
    rows = layout.sheet.rows[layout.header_index + 1 :]
    is_extreme, compared = True, 0
    for row in rows:
        marks = [m for k in others if (m := number_or_none(cell_at(row, k))) is not None]
        if marks and (own := number_or_none(cell_at(row, index))) is not None:
            is_extreme &= own == extreme(marks)
            compared += 1
    is_limit = compared > 2 and len(layout.numbers(index)) == 1
    return is_limit or (is_extreme and len(others) > 1)


def _member(column: ColumnLayout, part: str, parts: PartNames) -> str | None:
    """Return the interviewer that the column's header names for this part."""
    # "Written 1" and "Written 2" are two papers rather than two examiners.
    if column.part not in ("", part) or column.header in parts.names or part == WRITTEN:
        return None
    member = panel_member(column.header) if part == parts.interview else None
    return member or (None if part == INTERVIEW else panel_member(column.header, part))
