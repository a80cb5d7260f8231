"""Finds people's identifiers, names, current positions and marks under unfamiliar headers."""

from collections.abc import Callable, Iterable, Sequence

from matching_engine import RoundData
from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.clues import Clues, header_roles
from recruitment.spreadsheets.detect.header_rows import respell_header
from recruitment.spreadsheets.detect.layout import SheetLayout, SheetMapping
from recruitment.spreadsheets.everyday_words import (
    FORM_WORDS,
    PERSON_NUMBER_WORDS,
    PERSON_WORDS,
    PRESENT_HEADER,
)
from recruitment.spreadsheets.tidy_format import ColumnRole
from recruitment.spreadsheets.vocabulary import role_of

_ROWS_TRIED = 100
_SCORE_DIGITS = 3  # a number that is no longer may equal an identifier by chance
_NEARLY_ALL = 0.9


def spell_people_headers(
    layout: SheetLayout,
    sheet_mapping: SheetMapping,
    layouts: Sequence[SheetLayout],
    base: RoundData,
    clues: Clues,
) -> None:
    """Give such columns the headers of a tidy file, where no known header says the same."""
    scored = clues.positions | clues.criteria

    def respell_first(role: ColumnRole, suits: Callable[[int, str], object]) -> None:
        for index, header in enumerate(layout.headers):
            is_taken = role_of(header) or str(index) in sheet_mapping.columns
            # "Nurse" may head a position's ratings, or a part's marks.
            names_other = word_key(header) in scored or clues.parts.same_as(header)
            if not is_taken and not names_other and suits(index, header):
                respell_header(layout, index, role)
                return

    def is_identifier(index: int, header: str) -> bool:
        if word_key(header) in PERSON_NUMBER_WORDS:
            return not _is_foreign_number(layout, index, layouts, base)
        return word_key(header) not in FORM_WORDS and _holds_stored_identifiers(layout, index, base)

    def is_name(index: int, header: str) -> bool:
        return word_key(header) in PERSON_WORDS and bool(
            layout.cells(index, _ROWS_TRIED) and not layout.has_scores(index)
        )

    def is_current_position(index: int, header: str) -> bool:
        cells = layout.cells(index, _ROWS_TRIED) if PRESENT_HEADER.match(header) else []
        known = sum(word_key(cell) in clues.positions and not cell.isdecimal() for cell in cells)
        return 2 * known > len(cells)

    roles = header_roles(layout.headers)
    if ColumnRole.QUOTA in roles:
        return
    has_own_id = not layout.is_form and "id" in map(word_key, layout.headers)
    is_mapped = ColumnRole.APPLICANT in sheet_mapping.columns.values()
    if ColumnRole.APPLICANT not in roles and not has_own_id and not is_mapped:
        respell_first(ColumnRole.APPLICANT, is_identifier)
    if ColumnRole.NAME not in roles and ColumnRole.APPLICANT in map(role_of, layout.headers):
        respell_first(ColumnRole.NAME, is_name)
    if roles.isdisjoint({ColumnRole.POSITION, ColumnRole.CURRENT_POSITION}):
        respell_first(ColumnRole.CURRENT_POSITION, is_current_position)
    _spell_grouped_parts(layout, clues)


def _spell_grouped_parts(layout: SheetLayout, clues: Clues) -> None:
    """Read a part's name under a merged header such as "Service" as that part."""
    owns = [own for _group, own in layout.grouped_headers.values()]
    for index, (group, own) in layout.grouped_headers.items():
        part = clues.parts.find(own)
        is_about_more = word_key(group) in clues.positions or clues.part_of(group)
        is_sole = owns.count(own) == 1 and part not in map(clues.parts.find, layout.headers)
        if part and is_sole and not is_about_more:
            respell_header(layout, index, own)


def _holds_stored_identifiers(layout: SheetLayout, index: int, base: RoundData) -> bool:
    cells = layout.cells(index, _ROWS_TRIED) if base.applicants else []
    telling = [cell for cell in cells if not (cell.isdecimal() and len(cell) <= _SCORE_DIGITS)]
    if not telling or len(telling) < _NEARLY_ALL * len(cells):
        return False
    stored = {*telling}.intersection(applicant.id for applicant in base.applicants)
    return sum(cell in stored for cell in telling) >= _NEARLY_ALL * len(cells)


def _is_foreign_number(
    layout: SheetLayout, index: int, layouts: Sequence[SheetLayout], base: RoundData
) -> bool:
    """Tell whether another column knows the round's people, while these numbers are nobody's."""
    known = _plain(text for each in base.applicants for text in (each.id, each.name, each.email))
    for other in layouts:
        roles = list(map(role_of, other.headers))
        if ColumnRole.APPLICANT in roles or "id" in map(word_key, other.headers):
            known |= _plain(
                cell for row in other.sheet.rows[other.header_index + 1 :] for cell in row
            )
    naming = [
        k for k, h in enumerate(layout.headers) if role_of(h) in (ColumnRole.NAME, ColumnRole.EMAIL)
    ]
    return known.isdisjoint(_plain(layout.cells(index))) and any(
        known & _plain(layout.cells(k)) for k in naming
    )


def _plain(texts: Iterable[str]) -> set[str]:
    return {text.casefold().lstrip("0") for text in texts} - {""}
