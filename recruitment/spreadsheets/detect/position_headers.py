"""Finds positions under a bare word such as "Role", which may also head a criterion or a remark."""

from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.choice_columns import list_columns
from recruitment.spreadsheets.detect.clues import Clues, header_roles, lists_applicants
from recruitment.spreadsheets.detect.header_rows import rename_headers
from recruitment.spreadsheets.detect.layout import SheetLayout
from recruitment.spreadsheets.headers import GRID_HEADER
from recruitment.spreadsheets.tidy_format import ColumnRole
from recruitment.spreadsheets.vocabulary import word_keys

_BARE_WORDS = word_keys("job, role, post, vacancy, opening")
_ROWS_TRIED = 100


def spell_position_header(layout: SheetLayout, clues: Clues | None = None) -> None:
    """Head such a column "position" beside seats or, with `clues`, if it names the positions."""
    headers = layout.headers
    index = next((k for k, header in enumerate(headers) if word_key(header) in _BARE_WORDS), None)
    if index is None:
        return
    roles = header_roles(headers)
    if ColumnRole.POSITION in roles or lists_applicants(roles):
        return
    if ColumnRole.QUOTA in roles or (clues and _names_what_is_applied_for(layout, index, clues)):
        rename_headers(layout, [*headers[:index], ColumnRole.POSITION.value, *headers[index + 1 :]])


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
