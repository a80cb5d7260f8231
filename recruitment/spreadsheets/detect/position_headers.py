"""Finds positions under a bare word such as "Role", which may also head a criterion or a remark."""

from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.choice_columns import list_columns
from recruitment.spreadsheets.detect.clues import Clues, header_roles, lists_applicants
from recruitment.spreadsheets.detect.header_rows import respell_header
from recruitment.spreadsheets.detect.layout import SheetLayout
from recruitment.spreadsheets.everyday_words import CODE_ENDINGS, JOB_WORDS, WORKPLACE_WORDS
from recruitment.spreadsheets.headers import GRID_HEADER
from recruitment.spreadsheets.tidy_format import ColumnRole

_ROWS_TRIED = 100


def spell_position_header(layout: SheetLayout, clues: Clues | None = None) -> None:
    """Head such a column "position" beside seats or, with `clues`, if it names the positions."""
    keys = list(map(word_key, layout.headers))
    bare = [k for words in (JOB_WORDS, WORKPLACE_WORDS) for k, x in enumerate(keys) if x in words]
    if not bare:
        return
    index, roles = bare[0], header_roles(layout.headers)
    if ColumnRole.POSITION in roles or lists_applicants(roles):
        return
    if ColumnRole.QUOTA in roles:
        # Beside "Post code" or "ID", the column "Post" has the names.
        codes = {"id", "code", *(keys[index] + ending for ending in CODE_ENDINGS)}
        code = next((k for k, key in enumerate(keys) if key in codes), index)
        respell_header(layout, keys.index("id") if "id" in keys else code, ColumnRole.POSITION)
        if code != index and ColumnRole.NAME not in roles:
            respell_header(layout, index, ColumnRole.NAME)
    elif clues and keys[index] in JOB_WORDS and _names_what_is_applied_for(layout, index, clues):
        respell_header(layout, index, ColumnRole.POSITION)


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
