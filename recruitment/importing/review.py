"""What HR is shown of an import before it is saved, as plain data that can be stored."""

import json
import math
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from operator import attrgetter
from typing import Literal, NotRequired, TypedDict

from django.utils.text import Truncator

from recruitment.spreadsheets.changes import IDENTIFYING_ROLES, CellChange
from recruitment.spreadsheets.detect.layout import Shape, SheetLayout, column_letters
from recruitment.spreadsheets.problems import ExcessScores, abridged_list
from recruitment.spreadsheets.tidy_format import ColumnRole, Table

VERSION = 2
_SAMPLE_ROWS = 4
_FIELDS_FOR_SHEETS = 900  # of the mapping form. Django takes 1,000, and the settings need some
_FIELDS_PER_SHEET = 5
_FIELDS_PER_COLUMN = 2
_POSITION_COLUMNS_SHOWN = 60
_ROWS_SHOWN = 200  # of changed rows and of rules, which deserve more care than added rows
_ADDED_ROWS_SHOWN = 20
_ADDED_ROWS_SHOWN_AMONG_TABLES = 5
_LONGEST_CELL = 120
_USUAL_MAXIMA = (5, 10, 20, 100, 120, 150, 200)

RowState = Literal["changed", "removed", "added"]


class ColumnOutline(TypedDict):
    number: int
    letters: str
    header: str
    role: str
    criterion: str
    part: str
    position: str
    choice: int
    samples: list[str]


class SheetOutline(TypedDict):
    key: str
    shape: str
    header_row: int
    rows: int
    encoding: str | None
    columns: list[ColumnOutline]
    more_columns: int
    unread_columns: str  # their headers, as a phrase


class Fingerprint(TypedDict):
    """What a sheet's remembered mapping is found by: digests of its headers."""

    with_name: str
    without_name: str  # empty where it would mislead. It keeps the parts that only the name gives
    header_row: int  # as guessed. A remembered header row counts from here


class QuestionPreview(TypedDict):
    key: str
    text: str  # with its place
    readings: list[tuple[str, str]]  # value, words
    reading: str  # the one in force; empty while the files cannot be read without an answer


class PersonPreview(TypedDict):
    who: str
    sentences: list[str]


class CellPreview(TypedDict):
    field: str
    part: str  # in marks, whose column it is
    before: str
    after: str


class RowPreview(TypedDict):
    state: RowState
    part: str  # in parts
    applicant: str
    position: str
    interviewer: str
    cells: list[CellPreview]


class TablePreview(TypedDict):
    table: str
    added: int
    changed: int
    removed: int
    rows: list[RowPreview]


class ExcessPreview(TypedDict):
    setting: str
    message: str
    likely_maximum: str
    problems: list[tuple[str, str]]  # of its cells, if they are too many to list with the others


class Review(TypedDict):
    """The contents of `Import.review`. Its keys, and those of its parts, are a stored format."""

    version: int
    sheets: list[SheetOutline]
    criteria: list[str]  # of the stored round
    revision: int  # of the stored round
    criteria_read: list[str]
    parts: list[str]  # of the round after the import
    positions: list[tuple[str, str]]  # of the round after the import: identifier, name
    questions: list[QuestionPreview]
    people: list[PersonPreview]
    fingerprints: dict[str, Fingerprint]  # by the sheet's key
    remembered: list[str]  # the keys of the sheets that are read as in an earlier import
    awaiting_incumbents: list[str]  # the positions that will have `awaits_incumbents`
    problems: list[tuple[str, str]]  # place, message
    excesses: list[ExcessPreview]
    alerts: list[str]
    warnings: list[str]
    routine: NotRequired[list[str]]  # those of the warnings that the page folds away
    ranked_choices: NotRequired[bool]  # of the stored round
    tables: list[TablePreview]


def is_outdated(review: Review) -> bool:
    """Tell whether an earlier release made the preview, so that the files must be read again."""
    return review.get("version", VERSION) < VERSION


def is_faulty(review: Review) -> bool:
    """Tell whether the files cannot be saved as they are read. A review is empty until then."""
    return bool(review.get("problems") or review.get("excesses")) or awaits_answers(review)


def awaits_answers(review: Review) -> bool:
    return any(not question["reading"] for question in review.get("questions", []))


def sheets_to_identify(review: Review) -> list[str]:
    """List the sheets that were not recognised, if the files are refused for a missing table."""
    unread = [each["key"] for each in review["sheets"] if each["shape"] == Shape.SKIPPED]
    lacks_a_table = any(not place for place, _message in review["problems"])
    may_be_hidden = review["questions"] and len(unread) == len(review["sheets"])
    return unread if lacks_a_table and not may_be_hidden else []


def outline_sheets(layouts: Sequence[SheetLayout]) -> list[SheetOutline]:
    """Describe each sheet for the mapping form: its columns and its first rows."""
    wanted = [
        min(len(each.columns), _POSITION_COLUMNS_SHOWN + sum(not c.position for c in each.columns))
        for each in layouts
    ]
    room = (_FIELDS_FOR_SHEETS - _FIELDS_PER_SHEET * len(layouts)) // _FIELDS_PER_COLUMN
    most = next(top for top in range(room, -1, -1) if sum(min(n, top) for n in wanted) <= room)
    return [_outline(each, min(n, most)) for each, n in zip(layouts, wanted, strict=True)]


def _outline(layout: SheetLayout, max_columns: int) -> SheetOutline:
    sheet, columns = layout.sheet, layout.columns
    body = sheet.rows[layout.header_index + 1 : layout.header_index + 1 + _SAMPLE_ROWS]
    # Of a matrix too wide to show, the columns left out are those of its many positions.
    shown = sorted(
        sorted(range(len(columns)), key=lambda index: bool(columns[index].position))[:max_columns]
    )
    return SheetOutline(
        key=sheet.key,
        shape=layout.shape,
        header_row=sheet.row_numbers[layout.header_index],
        rows=len(sheet.rows) - layout.header_index - 1,
        encoding=sheet.encoding,
        columns=[
            ColumnOutline(
                number=index,
                letters=column_letters(index),
                header=printable(columns[index].header, 60),
                role=columns[index].role,
                criterion=printable(columns[index].criterion, 100),
                part=printable(columns[index].part, 100),
                position=printable(columns[index].position, 100),
                choice=columns[index].choice,
                samples=[printable(row[index], 24) if index < len(row) else "" for row in body],
            )
            for index in shown
        ],
        more_columns=len(columns) - len(shown),
        unread_columns=abridged_list(_unread_columns(layout)),
    )


def _unread_columns(layout: SheetLayout) -> list[str]:
    """Name the columns of a table that are not read, though they hold something."""
    return [
        printable(column.header, 40) or column_letters(index)
        for index, column in enumerate(layout.columns)
        if layout.shape.table and column.role is ColumnRole.IGNORED and layout.cells(index)
    ]


def printable(text: str, length: int) -> str:
    """Shorten unchecked text from a file and make it safe to store: PostgreSQL refuses NUL."""
    return Truncator(text.replace("\0", "�")).chars(length)


def likely_maximum(excess: ExcessScores) -> int:
    """Return the smallest usual maximum that covers the scores, or else the highest rounded up."""
    return next((top for top in _USUAL_MAXIMA if top >= excess.highest), math.ceil(excess.highest))


def preview_tables(changes: Sequence[CellChange]) -> list[TablePreview]:
    """Return for each table how many rows are added and changed, and the first of both."""
    several_tables = bool(changes) and changes[0].table != changes[-1].table
    added_shown = _ADDED_ROWS_SHOWN_AMONG_TABLES if several_tables else _ADDED_ROWS_SHOWN
    return [
        _preview_table(table, in_table, added_shown)
        for table, in_table in groupby(changes, attrgetter("table"))
    ]


def _preview_table(table: str, changes: Iterable[CellChange], added_shown: int) -> TablePreview:
    counts: Counter[RowState] = Counter()
    rows: list[RowPreview] = []
    in_parts = table == Table.PARTS
    row_key = attrgetter("part" if in_parts else "applicant", "position", "interviewer")
    for _key, in_row in groupby(changes, row_key):
        cells = list(in_row)
        first, state = cells[0], _row_state(cells)
        counts[state] += len(cells) if table == Table.SETTINGS else 1
        if counts[state] <= (added_shown if state == "added" and not in_parts else _ROWS_SHOWN):
            rows.append(
                RowPreview(
                    state=state,
                    part=first.part if in_parts else "",
                    applicant=first.applicant,
                    position=first.position,
                    interviewer=first.interviewer,
                    cells=[_preview_cell(cell) for cell in cells if not _is_identifier(cell)],
                )
            )
    rows.sort(key=lambda row: row["state"] == "added")
    return TablePreview(
        table=table,
        added=counts["added"],
        changed=counts["changed"],
        removed=counts["removed"],
        rows=rows,
    )


def _is_identifier(cell: CellChange) -> bool:
    named_rows = (Table.PARTS, Table.POSITIONS, Table.APPLICANTS)
    return cell.table in named_rows and cell.field in IDENTIFYING_ROLES


def _row_state(cells: Sequence[CellChange]) -> RowState:
    first = cells[0]
    if _is_identifier(first):
        return "added" if first.after else "removed"
    if first.table == Table.PARTS and first.position and first.field == ColumnRole.WEIGHT:
        # An exception always has a weight.
        return "changed" if first.before and first.after else "added" if first.after else "removed"
    holds_scores = first.table in (Table.WEIGHTS, Table.RATINGS, Table.CHOICES, Table.MARKS)
    return "added" if holds_scores and not any(map(attrgetter("before"), cells)) else "changed"


def _preview_cell(cell: CellChange) -> CellPreview:
    return CellPreview(
        field=cell.field,
        part=cell.part if cell.table == Table.MARKS else "",
        before=printable(cell.before, _LONGEST_CELL),
        after=printable(cell.after, _LONGEST_CELL),
    )


def dump_changes(changes: Sequence[CellChange]) -> bytes:
    return zlib.compress(json.dumps([VERSION, changes], separators=(",", ":")).encode(), 1)


def load_changes(blob: bytes) -> Iterator[CellChange]:
    """Read back what `dump_changes` wrote."""
    _version, changes = json.loads(zlib.decompress(blob))
    return map(CellChange._make, changes)


def same_changes(changes: Sequence[CellChange], blob: bytes) -> bool:
    """Tell whether these are the changes that `dump_changes` wrote, in whatever order."""
    return dump_changes(changes) == blob or set(changes) == set(load_changes(blob))
