"""The names of a round's parts, and the ways in which files may spell them."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress

from matching_engine import RoundData
from matching_engine.rules import DEFAULT_PARTS, Per
from recruitment.common.text import IDENTIFIER_LENGTH, clean_text, word_key
from recruitment.spreadsheets.detect.layout import Shape, SheetLayout, cell_at
from recruitment.spreadsheets.tidy_format import (
    INTERVIEW,
    PART_PREFIX,
    PER_INTERVIEWER,
    WRITTEN,
    ColumnRole,
)
from recruitment.spreadsheets.vocabulary import (
    DEFAULT_PART_WORDS,
    LOTTERY_WORDS,
    PER_WORDS,
    TOTAL_WORDS,
    default_part_of,
    header_key,
    is_reserved_part_name,
)

# What a Chinese download calls the default parts.
_TRANSLATED_DEFAULTS = {"笔试": WRITTEN, "面试": INTERVIEW}
_MARK_SUFFIX = re.compile(r"(?<=.)(score|marks?|成绩)$")


class PartNames:
    """The names of the parts that a round has after an import."""

    def __init__(self, names: Iterable[str], spellings: dict[str, str] | None = None) -> None:
        self.names = tuple(names)
        self.spellings = spellings or {}  # the part that each cell of a parts table defines
        self._by_key = _grouped(self.names, word_key)
        self._by_default = _grouped(self.names, _default_part_called)

    def find(self, text: str) -> str | None:
        """Return the part that a header, a sheet's name or a tie rule means, if it means one."""
        text = text.removesuffix(PER_INTERVIEWER).strip() if text not in self.names else text
        if text.lower().startswith(PART_PREFIX) and text not in self.names:
            text = text[len(PART_PREFIX) :].strip()
        key = header_key(text)
        return (
            self.same_as(text)
            or _only(self._by_key[key])
            or _only(self._by_key[_MARK_SUFFIX.sub("", key)])
            or self._standing_for(default_part_of(text))
        )

    def same_as(self, name: str) -> str | None:
        """Return the part of this name, in whatever case or language. A remark makes it another."""
        if name in self.names:
            return name
        return _only(self._by_key[word_key(name)]) or self._standing_for(_default_part_called(name))

    @property
    def interview(self) -> str | None:
        """The part that a column such as "Interviewer 1" is for."""
        return self._standing_for(INTERVIEW) or _only(list(filter(is_interview, self.names)))

    def _standing_for(self, default: str | None) -> str | None:
        if default is None or default in self.names:
            return default
        return _only(self._by_default[default])


def is_interview(name: str) -> bool:
    """Tell whether a part is called like an interview."""
    return INTERVIEW in name.casefold() or "面试" in name


def has_marks(data: RoundData) -> bool:
    """Tell whether any part is marked. Until then a parts table replaces the round's parts."""
    return any(value is not None for row in data.marks for value in row.values)


def merged_part_names(layouts: Sequence[SheetLayout], base: RoundData) -> PartNames:
    """Return the round's parts once these sheets are merged into it."""
    stored = PartNames(part.name for part in base.rules.parts)
    cells = list(dict.fromkeys(cell for layout in layouts for cell in _defining_cells(layout)))
    columns = [column for layout in layouts for column in layout.columns if column.part]
    added = [column.part for column in columns if column.is_new_part]
    if not cells:
        # Default parts that nothing refers to give way to the file's own.
        rules = base.rules
        is_untouched = rules.parts == DEFAULT_PARTS and not (rules.exceptions or rules.ties)
        if added and len(added) == len(columns) and is_untouched and not has_marks(base):
            return PartNames(dict.fromkeys(added))
        return PartNames(dict.fromkeys([*stored.names, *added]))
    merging = has_marks(base)
    spellings = {cell: _name_in(cell, {*cells}, stored.names) for cell in cells}
    if merging:
        for cell, name in spellings.items():
            same = None if is_quoted(cell) else stored.same_as(name)
            if same and same not in spellings.values():
                spellings[cell] = same
    kept = stored.names if merging else ()
    return PartNames(dict.fromkeys([*kept, *spellings.values(), *added]), spellings)


def personal_parts(layouts: Sequence[SheetLayout], base: RoundData, parts: PartNames) -> list[str]:
    """List the parts that are marked once per person after the import."""
    stored = base.rules.parts if has_marks(base) or not parts.spellings else ()
    per: dict[str | None, Per | None] = {part.name: part.per for part in stored}
    for layout in layouts:
        name, given = map(layout.column_index, (ColumnRole.PART_NAME, ColumnRole.PER))
        for row in layout.sheet.rows if name is not None else ():
            if cell := cell_at(row, given):
                per[parts.spellings.get(cell_at(row, name))] = PER_WORDS.get(word_key(cell))
    return [name for name in parts.names if per.get(name) is Per.PERSON]


def is_quoted(cell: str) -> bool:
    """Tell whether a parts table gives a name in quotation marks, which is then taken as it is."""
    return len(cell) > 2 and cell.startswith("“") and cell.endswith("”")


def unquoted(cell: str) -> str:
    return cell[1:-1] if is_quoted(cell) else cell


def quoted_if_needed(name: str) -> str:
    """Return a cell for the parts table that is sure to be read as this very name."""
    doubtful = name in _TRANSLATED_DEFAULTS or word_key(name) in TOTAL_WORDS | LOTTERY_WORDS
    return f"“{name}”" if doubtful or is_quoted(name) or is_reserved_part_name(name) else name


def clean_part_cell(text: str) -> str:
    """Clean a cell that names a part, or raise ValueError with a message for the user."""
    name = clean_text(unquoted(text), IDENTIFIER_LENGTH)
    return f"“{name}”" if is_quoted(text) else name


def _name_in(cell: str, cells: Collection[str], stored: Collection[str]) -> str:
    default = _TRANSLATED_DEFAULTS.get(cell)
    if default and default not in cells and (cell not in stored or f"“{cell}”" in cells):
        return default
    return unquoted(cell)


def _defining_cells(layout: SheetLayout) -> list[str]:
    """List the names in a parts table's rows that are not exceptions."""
    name_index = layout.column_index(ColumnRole.PART_NAME)
    if layout.shape is not Shape.PARTS or name_index is None:
        return []
    position_index = layout.column_index(ColumnRole.POSITION)
    cells = []
    for index in layout.body_indexes:
        row = dict(enumerate(layout.sheet.rows[index]))
        if position_index is None or not row.get(position_index):
            with suppress(ValueError):  # reported when the table is read
                cells.append(clean_part_cell(row.get(name_index, "")))
    return list(filter(None, cells))


def _default_part_called(name: str) -> str | None:
    return DEFAULT_PART_WORDS.get(word_key(name))


def _grouped(names: Iterable[str], key: Callable[[str], str | None]) -> dict[str | None, list[str]]:
    groups = defaultdict(list)
    for name in names:
        groups[key(name)].append(name)
    return groups


def _only(names: Sequence[str]) -> str | None:
    return names[0] if len(names) == 1 else None
