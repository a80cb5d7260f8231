"""Finds positions under a bare word such as "Role", which may also head a criterion or a remark."""

from collections.abc import Collection

from django.utils.translation import gettext as _

from matching_engine import RoundData
from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.choice_columns import list_columns
from recruitment.spreadsheets.detect.clues import Clues, header_roles, lists_applicants
from recruitment.spreadsheets.detect.header_rows import respell_header
from recruitment.spreadsheets.detect.layout import Shape, SheetLayout, SheetMapping
from recruitment.spreadsheets.everyday_words import (
    CODE_ENDINGS,
    ID_WORDS,
    JOB_WORDS,
    WORKPLACE_WORDS,
)
from recruitment.spreadsheets.headers import GRID_HEADER
from recruitment.spreadsheets.problems import ProblemReport
from recruitment.spreadsheets.questions import Question
from recruitment.spreadsheets.tidy_format import ColumnRole
from recruitment.spreadsheets.vocabulary import role_of

_ROWS_TRIED = 100
_CODE, _NAME = "code", "name"


def spell_header_beside_seats(
    layout: SheetLayout, sheet_mapping: SheetMapping, base: RoundData, report: ProblemReport
) -> None:
    """Head such a column "position", or "name" if another one has the positions' codes."""
    roles = header_roles(layout.headers)
    if ColumnRole.QUOTA not in roles or ColumnRole.POSITION in roles or lists_applicants(roles):
        return
    job = _first_headed(layout, JOB_WORDS)
    index = _first_headed(layout, WORKPLACE_WORDS) if job is None else job
    if index is None or (job is None and ColumnRole.NAME in roles):
        return
    code = _code_column(layout, index)
    if code is not None and (
        job is None or _goes_by_code(layout, code, job, sheet_mapping, base, report)
    ):
        respell_header(layout, code, ColumnRole.POSITION)
        if ColumnRole.NAME not in roles and not role_of(layout.headers[index]):
            respell_header(layout, index, ColumnRole.NAME)
    elif job is not None or _is_distinct(layout, index):
        respell_header(layout, index, ColumnRole.POSITION)


def spell_position_header(layout: SheetLayout, clues: Clues) -> None:
    """Head such a column "position" if it names the positions that were applied for."""
    index = _first_headed(layout, JOB_WORDS)
    if index is None:
        return
    roles = header_roles(layout.headers)
    is_free = ColumnRole.POSITION not in roles and not lists_applicants(roles)
    if is_free and _names_what_is_applied_for(layout, index, clues):
        respell_header(layout, index, ColumnRole.POSITION)


def _first_headed(layout: SheetLayout, words: Collection[str]) -> int | None:
    return next((k for k, header in enumerate(layout.headers) if word_key(header) in words), None)


def _code_column(layout: SheetLayout, names: int) -> int | None:
    """Find "ID", or "Post code" beside "Post". "Postcode" is an address."""
    codes = {*ID_WORDS, "code", *(word_key(layout.headers[names]) + x for x in CODE_ENDINGS)}
    found = (
        index
        for index, header in enumerate(layout.headers)
        if word_key(header) in codes and header.casefold() != "postcode"
    )
    return next(found, None)


def _is_distinct(layout: SheetLayout, index: int) -> bool:
    cells = layout.cells(index)
    return len(set(cells)) == len(cells) > 0


def _goes_by_code(
    layout: SheetLayout,
    code: int,
    names: int,
    sheet_mapping: SheetMapping,
    base: RoundData,
    report: ProblemReport,
) -> bool:
    """Tell whether the codes are the identifiers: as mapped, as in the round, or as HR answers."""
    mapped = [k for k, role in sheet_mapping.columns.items() if role == ColumnRole.POSITION]
    if mapped or sheet_mapping.shape == Shape.SKIPPED:
        return str(code) in mapped
    codes, stored = layout.cells(code), {position.id for position in base.positions}
    if stored.intersection(layout.cells(names)) or not _is_distinct(layout, code):
        return False
    if codes == [str(number) for number in range(1, len(codes) + 1)]:  # it may only count the rows
        return {(each.id, each.name) for each in base.positions} >= {
            *zip(codes, layout.cells(names), strict=False)
        }
    if stored.intersection(codes) or not report.can_ask:
        return not stored.isdisjoint(codes)
    question = Question(
        layout.question_key(ColumnRole.POSITION),
        layout.label,
        _("Which column has the positions’ identifiers?"),
        {_CODE: layout.headers[code], _NAME: layout.headers[names]},
    )
    return report.ask(question) == _CODE


def _names_what_is_applied_for(layout: SheetLayout, index: int, clues: Clues) -> bool:
    """Where a row has no need of a position, the column may have the job that somebody holds."""
    headers, cells = layout.headers, layout.cells(index, _ROWS_TRIED)
    bracketed = [match[2] for match in map(GRID_HEADER.fullmatch, headers) if match]
    is_per_person = (
        any(word_key(text) in clues.positions for text in (*headers, *bracketed))
        or list_columns(layout, clues.positions)
        or (clues.may_mark_per_person and any(map(clues.part_of, headers)))
    )
    known = sum(word_key(cell) in clues.positions and not cell.isdecimal() for cell in cells)
    return not is_per_person and 2 * known > len(cells)
