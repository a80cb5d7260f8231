"""What the files and the stored round reveal about a sheet that does not say what it is."""

import re
from collections.abc import Sequence

from matching_engine import RoundData
from matching_engine.rules import Per
from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.header_rows import HEADER_SEARCH_ROWS
from recruitment.spreadsheets.detect.layout import SheetLayout, cell_at
from recruitment.spreadsheets.detect.parts import merged_part_names, personal_parts
from recruitment.spreadsheets.spellings import position_labels
from recruitment.spreadsheets.tidy_format import ColumnRole, Table, split_part_setting
from recruitment.spreadsheets.vocabulary import (
    SETTING_WORDS,
    TABLE_WORDS,
    TITLE_WORDS,
    default_part_of,
    header_key,
    role_of,
)

_NAMING_A_POSITION = (ColumnRole.POSITION, ColumnRole.NAME)


class Clues:
    """What the other sheets and the stored round reveal about a sheet with an unhelpful name."""

    def __init__(self, layouts: Sequence[SheetLayout], base: RoundData) -> None:
        self.positions = set[str]()  # the word key of each way to name one
        for position in base.positions:
            self._note_position(position.id, position.name)
        self.criteria = set(map(word_key, base.criteria))
        self.ranked_choices = base.rules.ranked_choices
        self.parts = merged_part_names(layouts, base)
        stored = [
            part for part in base.rules.parts if part.name not in self.parts.spellings.values()
        ]
        self.unweighted = {part.name for part in stored if not part.weight}  # need not be marked
        self.panel_parts = [part.name for part in stored if part.by_panel]
        self.personal_parts = personal_parts(layouts, base, self.parts)
        self.may_mark_per_person = bool(self.parts.spellings) or any(
            part.per is Per.PERSON for part in stored
        )
        for layout in layouts:
            headers = layout.sheet.rows[layout.header_index]
            roles = list(map(role_of, headers))
            if {ColumnRole.POSITION, ColumnRole.QUOTA} <= header_roles(headers):
                naming = [k for k, role in enumerate(roles) if role in _NAMING_A_POSITION]
                for row in layout.sheet.rows[layout.header_index + 1 :]:
                    self._note_position(*(cell_at(row, index) for index in naming))
            elif TABLE_WORDS.get(word_key(layout.sheet.name)) in (Table.RATINGS, Table.WEIGHTS):
                self.criteria.update(word_key(h) for h in headers if h and not role_of(h))
            elif ColumnRole.SETTING in roles:
                self._note_zero_weights(layout.sheet.rows[:HEADER_SEARCH_ROWS])

    def _note_position(self, *names: str) -> None:
        self.positions.update(word_key(name) for name in names if name)
        if len(names) > 1:
            self.positions.update(position_labels(*names[:2]))

    def _note_zero_weights(self, rows: Sequence[list[str]]) -> None:
        for row in rows:
            if not any(re.fullmatch(r"0([.,]0*)?%?", cell) for cell in row):
                continue
            for cell in row:
                match split_part_setting(SETTING_WORDS.get(word_key(cell), "")):
                    case "weight", name:
                        self.unweighted.add(self.parts.same_as(name) or name)

    def part_of(self, text: str) -> str | None:
        """Return the part that a text names. A default part counts, even if the round lacks it."""
        return self.parts.find(text) or default_part_of(text)


def header_roles(headers: Sequence[str]) -> set[ColumnRole | None]:
    """Return the roles that the headers name, with None for any that is unknown.

    A column of job titles counts as the position, unless it stands in a list of applicants.
    Open seats count as the quota.
    """
    roles = set(map(role_of, headers))
    if ColumnRole.OPEN_SEATS in roles:
        roles.add(ColumnRole.QUOTA)
    titled = any(header_key(header) in TITLE_WORDS for header in headers)
    scored = roles & {ColumnRole.QUOTA, ColumnRole.PART} or (
        ColumnRole.APPLICANT in roles and None in roles
    )
    return (
        roles | {ColumnRole.POSITION}
        if titled and scored and not lists_applicants(roles)
        else roles
    )


def lists_applicants(roles: set[ColumnRole | None]) -> bool:
    return not roles.isdisjoint({ColumnRole.CURRENT_POSITION, ColumnRole.EMAIL})
