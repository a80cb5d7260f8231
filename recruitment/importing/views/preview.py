"""The stored review of an import, arranged for its page."""

from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from recruitment.common.defaults import part_label
from recruitment.common.wording import listed
from recruitment.importing.labels import (
    ROLE_LABELS,
    SHAPE_LABELS,
    role_label,
    setting_label,
    value_label,
)
from recruitment.importing.review import (
    CellPreview,
    Review,
    RowPreview,
    TablePreview,
    awaits_answers,
)
from recruitment.spreadsheets.detect.layout import Shape
from recruitment.spreadsheets.files.encodings import ENCODINGS
from recruitment.spreadsheets.tidy_format import ROLES, ColumnRole, Table

_ROW_HEADING_ROLES = (
    ColumnRole.PART_NAME,
    ColumnRole.APPLICANT,
    ColumnRole.POSITION,
    ColumnRole.INTERVIEWER,
)


class Column(NamedTuple):
    field: str
    part: str  # in marks


class Cell(NamedTuple):
    before: str
    after: str


class Line(NamedTuple):
    """One row of a table's changes. A cell that does not change is None."""

    headings: list[object]
    cells: list[Cell | None]
    is_removed: bool = False


def review_context(review: Review) -> dict[str, Any]:
    """Return the review page's variables for a stored review."""
    routine = review.get("routine", [])
    return {
        "problems": review["problems"],
        "excesses": review["excesses"],
        # A stray 85 is more likely a slip for 8.5, so the scale leads only when many say so.
        "suggests_other_scale": any(excess["problems"] for excess in review["excesses"]),
        "alerts": review["alerts"],
        "awaits_answers": awaits_answers(review),
        "people": review["people"],
        "remembered": listed(review["remembered"]),
        "has_unread_columns": any(sheet["unread_columns"] for sheet in review["sheets"]),
        "criteria": listed(review["criteria_read"]),
        "has_encodings": any(sheet["encoding"] for sheet in review["sheets"]),
        "warnings": [each for each in review["warnings"] if each not in routine],
        "routine": routine,
        "tables": [_table_context(table, review["parts"]) for table in review["tables"]],
        "sheets": [
            {
                **sheet,
                "label": SHAPE_LABELS[Shape(sheet["shape"])],
                "encoding": ENCODINGS.get(sheet["encoding"] or "", ""),
            }
            for sheet in review["sheets"]
        ],
    }


def _table_context(preview: TablePreview, parts: list[str]) -> dict[str, Any]:
    """Arrange one table's changes as column titles and lines."""
    table, rows = Table(preview["table"]), preview["rows"]
    if table is Table.SETTINGS:
        titles: list[object] = [_("Setting"), _("Value")]
        lines = [
            Line([setting_label(cell["field"])], [_cell(table, cell)]) for cell in rows[0]["cells"]
        ]
    else:
        roles = [role for role in _ROW_HEADING_ROLES if any(_heading(row, role) for row in rows)]
        columns = _columns(table, rows, parts)
        titles = [ROLE_LABELS[role] for role in roles] + [_title(table, each) for each in columns]
        lines = []
        for row in rows:
            cells = {
                Column(cell["field"], cell["part"]): _cell(table, cell) for cell in row["cells"]
            }
            lines.append(
                Line(
                    [_heading(row, role) for role in roles],
                    [cells.get(column) for column in columns],
                    row["state"] == "removed",
                )
            )
    return {
        **preview,
        "label": SHAPE_LABELS[Shape(table)],
        "titles": titles,
        "lines": lines,
        "unlisted": preview["added"] + preview["changed"] + preview["removed"] - len(lines),
    }


def _heading(row: RowPreview, role: ColumnRole) -> str:
    return part_label(row["part"]) if role is ColumnRole.PART_NAME else str(dict(row)[role])


def _columns(table: Table, rows: list[RowPreview], parts: list[str]) -> list[Column]:
    """List the columns in which something changes, in the order of a tidy file."""
    changed = dict.fromkeys(
        Column(cell["field"], cell["part"]) for row in rows for cell in row["cells"]
    )
    if table in (Table.RATINGS, Table.WEIGHTS, Table.CHOICES):
        return list(changed)
    in_order = (Column(role, part) for role in ROLES[table] for part in ("", *parts))
    return [column for column in in_order if column in changed]


def _title(table: Table, column: Column) -> object:
    if table is Table.CHOICES:
        return _("Choices, in order")
    if table in (Table.RATINGS, Table.WEIGHTS):
        return column.field
    return part_label(column.part) or role_label(ColumnRole(column.field), table)


def _cell(table: Table, cell: CellPreview) -> Cell:
    return Cell(
        *(value_label(table, cell["field"], text) for text in (cell["before"], cell["after"]))
    )
