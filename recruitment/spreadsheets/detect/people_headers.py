"""Finds people's identifiers, names, current positions and marks under unfamiliar headers."""

from collections.abc import Callable, Iterable, Sequence

from matching_engine import RoundData
from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.clues import Clues, header_roles, lists_applicants
from recruitment.spreadsheets.detect.header_rows import respell_header
from recruitment.spreadsheets.detect.layout import SheetLayout, SheetMapping, cell_at
from recruitment.spreadsheets.everyday_words import (
    EMAIL_HEADER,
    NO_PART,
    PERSON_NUMBER_WORDS,
    PERSON_WORDS,
    PRESENT_HEADER,
)
from recruitment.spreadsheets.tidy_format import ColumnRole
from recruitment.spreadsheets.vocabulary import YES_NO_WORDS, role_of

_ROWS_TRIED = 100


def spell_people_headers(
    layout: SheetLayout,
    sheet_mapping: SheetMapping,
    layouts: Sequence[SheetLayout],
    base: RoundData,
    clues: Clues,
    can_ask: bool,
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
        return word_key(header) in PERSON_NUMBER_WORDS and not _is_foreign_number(
            layout, index, layouts, base
        )

    def is_name(index: int, header: str) -> bool:
        return word_key(header) in PERSON_WORDS and _holds_own_names(layout, index, base)

    def is_current_position(index: int, header: str) -> bool:
        is_present = PRESENT_HEADER.fullmatch(word_key(header))
        cells = layout.cells(index, _ROWS_TRIED) if is_present else []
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
    # It may be a job with another employer, so `ask_about_current_position` has to follow.
    if can_ask and roles.isdisjoint({ColumnRole.POSITION, ColumnRole.CURRENT_POSITION}):
        respell_first(ColumnRole.CURRENT_POSITION, is_current_position)
    if lists_applicants(header_roles(layout.headers)):
        _spell_grouped_parts(layout, clues)


def _spell_grouped_parts(layout: SheetLayout, clues: Clues) -> None:
    """Read a part's name under a merged header such as "Service" as that part."""
    owns = [own for _group, own in layout.grouped_headers.values()]
    for index, (group, own) in layout.grouped_headers.items():
        part = clues.parts.find(own)
        is_about_more = word_key(group) in clues.positions or clues.part_of(group)
        is_sole = owns.count(own) == 1 and part not in map(clues.parts.find, layout.headers)
        if (
            part in clues.personal_parts
            and is_sole
            and not (is_about_more or NO_PART.search(group))
        ):
            respell_header(layout, index, own)


def _holds_own_names(layout: SheetLayout, index: int, base: RoundData) -> bool:
    """Tell whether each person has a text of their own there, and none is stored under another."""
    identifiers = list(map(role_of, layout.headers)).index(ColumnRole.APPLICANT)
    rows = layout.sheet.rows[layout.header_index + 1 :][:_ROWS_TRIED]
    names = {cell_at(r, identifiers): word_key(name) for r in rows if (name := cell_at(r, index))}
    stored = {each.id: word_key(each.name) for each in base.applicants if each.id in names}
    return (
        2 * len(set(names.values())) > len(names)
        and not layout.has_scores(index)
        and YES_NO_WORDS.keys().isdisjoint(names.values())
        and 2 * sum(name not in ("", names[key]) for key, name in stored.items()) <= len(stored)
    )


def _is_foreign_number(
    layout: SheetLayout, index: int, layouts: Sequence[SheetLayout], base: RoundData
) -> bool:
    """Tell whether the names or emails are known far more often than these numbers are."""
    known = _plain(text for each in base.applicants for text in (each.id, each.name, each.email))
    for other in layouts:
        numbers = [
            k
            for k, header in enumerate(other.headers)
            if role_of(header) is ColumnRole.APPLICANT or word_key(header) == "id"
        ]
        if other is not layout and (numbers or lists_applicants(header_roles(other.headers))):
            numbers += [
                k for k, h in enumerate(other.headers) if word_key(h) in PERSON_NUMBER_WORDS
            ]
            known |= _plain(c for k in numbers + _naming_columns(other) for c in other.cells(k))

    def count(column: int) -> int:
        return len(known & _plain(layout.cells(column)))

    return 2 * count(index) < max(map(count, _naming_columns(layout)), default=0)


def _naming_columns(layout: SheetLayout) -> list[int]:
    return [
        index
        for index, header in enumerate(layout.headers)
        if role_of(header) is ColumnRole.NAME or EMAIL_HEADER.search(header)
    ]


def _plain(texts: Iterable[str]) -> set[str]:
    return {text.casefold().lstrip("0") for text in texts} - {""}
