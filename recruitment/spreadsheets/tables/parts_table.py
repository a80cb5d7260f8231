"""The parts table: what the score is made of, and its exceptions at single positions."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import partial
from typing import Any

from django.utils.translation import gettext as _

from matching_engine import RoundData
from matching_engine.rule_faults import Fault, RuleFault
from matching_engine.rules import CountsAs, Part, PartException, Per, Rules
from recruitment.common.numbers import parse_signed_number, parse_weight
from recruitment.common.rule_wording import fault_sentence
from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.column_checks import missing_column_message
from recruitment.spreadsheets.detect.layout import SheetLayout
from recruitment.spreadsheets.detect.parts import (
    PartNames,
    clean_part_cell,
    has_marks,
    is_interview,
    is_quoted,
    unquoted,
)
from recruitment.spreadsheets.file_words import file_word, part_word
from recruitment.spreadsheets.problems import ProblemReport, abridged_list
from recruitment.spreadsheets.tables.cell_values import mixed_percentages, parse_word, parse_yes_no
from recruitment.spreadsheets.tables.identifiers import IdentifierIndex
from recruitment.spreadsheets.tables.rows import CellReader, RowPlace, body_rows, reference_reader
from recruitment.spreadsheets.tidy_format import ColumnRole, Table
from recruitment.spreadsheets.vocabulary import (
    COUNTS_AS_WORDS,
    LOTTERY_WORDS,
    NONE_WORDS,
    PER_WORDS,
    is_reserved_part_name,
)

# The column for each field of Part, after its name.
PART_COLUMNS = {
    "weight": ColumnRole.WEIGHT,
    "counts_as": ColumnRole.COUNTS_AS,
    "maximum": ColumnRole.MAXIMUM,
    "per": ColumnRole.PER,
    "pass_mark": ColumnRole.PASS_MARK,
    "drop_extremes": ColumnRole.DROP_EXTREMES,
    "step": ColumnRole.STEP,
    "by_panel": ColumnRole.BY_PANEL,
}
EVERY_POSITION = ""
_EXCEPTION_FIELDS = ("weight", "pass_mark")
_DEFAULTS = Part("", Decimal(0))


@dataclass
class _PartRow:
    """A row that defines a part, or an exception to one."""

    layout: SheetLayout
    row_number: int
    texts: dict[str, str]  # by field of Part, for the columns that the sheet has
    values: dict[str, Any]  # the same, parsed


@dataclass
class PartsTable:
    """The rows of all sheets of parts."""

    names: PartNames
    positions: IdentifierIndex | None  # None if that table could not be read
    report: ProblemReport
    is_sound: bool = True  # no row has a fault, so marks can be read by these parts
    _rows: dict[tuple[str, str], _PartRow] = field(default_factory=dict)  # by part and position

    @property
    def defines_parts(self) -> bool:
        return bool(self.names.spellings)

    def place(self, part: str, position: str = EVERY_POSITION) -> RowPlace | None:
        """Return the row of a part, or of its exception at a position, if the files have it."""
        row = self._rows.get((part, position))
        return (row.layout, row.row_number) if row else None

    def states(self, part: str, field_name: str) -> bool:
        """Tell whether the part's row has this cell filled in."""
        row = self._rows.get((part, EVERY_POSITION))
        return bool(row and row.texts.get(field_name))

    def read(self, layout: SheetLayout) -> None:
        """Add one sheet's rows, and report its faulty cells."""
        report, problems_before = self.report, self.report.problem_count
        names = CellReader(layout, report, ColumnRole.PART_NAME, self._parse_name)
        positions = reference_reader(layout, report, ColumnRole.POSITION, self.positions)
        name_index = layout.column_index(ColumnRole.PART_NAME) or 0
        position_index = layout.column_index(ColumnRole.POSITION)
        readers = {
            name: (index, CellReader(layout, report, name, parse))
            for name, parse in _parsers(layout.sheet.decimal_comma).items()
            if (index := layout.column_index(PART_COLUMNS[name])) is not None
        }
        for row_number, row in body_rows(layout, report):
            part = names.read(row, name_index, row_number)
            position: str | None = EVERY_POSITION
            if position_index is not None and row[position_index]:
                position = positions.read(row, position_index, row_number)
            texts = {name: row[index] for name, (index, _reader) in readers.items()}
            values = {name: r.read(row, index, row_number) for name, (index, r) in readers.items()}
            if part is not None and position is not None:
                self._add(part, position, _PartRow(layout, row_number, texts, values))
        self._check_percentages(layout)
        self.is_sound &= report.problem_count == problems_before

    def laid_over(self, base: RoundData) -> Rules:
        """Return the round's rules with these parts. They replace its own unless it has marks."""
        rules = base.rules
        if self.defines_parts and not has_marks(base):
            rules = replace(rules, parts=(), exceptions=(), ties=self._surviving_ties(rules))
        parts = {part.name: part for part in rules.parts}
        exceptions = {(each.part, each.position): each for each in rules.exceptions}
        for (name, position), row in self._rows.items():
            if "weight" not in row.values and (position or name not in parts):
                self._report_missing_weight(row.layout)
            elif position:
                weight, pass_mark = map(row.values.get, _EXCEPTION_FIELDS)
                exceptions[name, position] = PartException(
                    name, position, weight or Decimal(0), pass_mark
                )
            else:
                parts[name] = parts.get(name, _DEFAULTS)._replace(name=name, **row.values)
        if not self.is_sound:
            return base.rules
        return replace(rules, parts=tuple(parts.values()), exceptions=tuple(exceptions.values()))

    def with_panels(self, rules: Rules, base: RoundData, interviewed: Collection[str]) -> Rules:
        """Return the rules with a guess for each part of which nothing says who gives it.

        `interviewed` has the parts for which the files name interviewers.
        """
        stored = {part.name for part in base.rules.parts} if has_marks(base) else set()

        def guessed(part: Part) -> Part:
            if (
                part.name in stored
                or not self.place(part.name)
                or self.states(part.name, "by_panel")
            ):
                return part
            likely = part.name in interviewed or part.drop_extremes or is_interview(part.name)
            return part._replace(by_panel=likely and part.counts_as is CountsAs.MARK)

        return replace(rules, parts=tuple(map(guessed, rules.parts)))

    def _parse_name(self, text: str) -> str:
        cell = clean_part_cell(text)
        if not cell:
            raise ValueError(_("This cell is empty. Every row needs the name of its part."))
        if not is_quoted(cell) and is_reserved_part_name(cell):
            message = _("A part cannot be called “%(part)s”: that is another column of the marks.")
            raise ValueError(message % {"part": cell})
        if not is_quoted(cell) and word_key(cell) in LOTTERY_WORDS:
            raise ValueError(fault_sentence(RuleFault(Fault.PART_NAME, "name", cell)))
        name = unquoted(cell)
        return self.names.spellings.get(cell) or self.names.same_as(name) or name

    def _add(self, part: str, position: str, row: _PartRow) -> None:
        complaints = {}
        if (part, position) in self._rows:
            kind = Fault.EXCEPTION_TWICE if position else Fault.PART_TWICE
            complaints[ColumnRole.PART_NAME] = fault_sentence(
                RuleFault(kind, "name", part, position)
            )
        for name, text in row.texts.items():
            if position and text and name not in _EXCEPTION_FIELDS:
                complaints[PART_COLUMNS[name]] = _(
                    "A row with a position is an exception, and sets only the weight and the pass "
                    "mark. Leave “%(column)s” empty here."
                ) % {"column": file_word(PART_COLUMNS[name])}
        for role, message in complaints.items():
            self.report.add(row.layout.cell_problem(message, row.row_number, role), "parts")
        if "by_panel" in row.texts and not row.texts["by_panel"]:
            del row.values["by_panel"]  # it is kept, or guessed
        if row.values.get("counts_as") is CountsAs.POINTS and row.values.get("maximum") == 0:
            del row.values["maximum"]  # points have none
        self._rows.setdefault((part, position), row)

    def _check_percentages(self, layout: SheetLayout) -> None:
        """Report 40% beside 60. The weight of points is a factor, and is written as it likes."""
        rows = [
            row
            for (part, _position), row in self._rows.items()
            if row.layout is layout
            and row.values.get("weight")
            and self._rows.get((part, EVERY_POSITION), row).values.get("counts_as")
            is not CountsAs.POINTS
        ]
        texts, values = [r.texts["weight"] for r in rows], [r.values["weight"] for r in rows]
        if rows and (complaint := mixed_percentages(texts, values)):
            self.report.add(layout.problem(complaint, None, layout.column_index(ColumnRole.WEIGHT)))

    def _report_missing_weight(self, layout: SheetLayout) -> None:
        if layout.readable:
            message = missing_column_message(layout, ColumnRole.WEIGHT)
            self.report.add(layout.header_problem(message), "columns")
        layout.readable = self.is_sound = False

    def _surviving_ties(self, stored: Rules) -> tuple[str, ...]:
        """Return the stored tie rules in the new parts' names, and warn of those that have none."""
        parts = {part.name for part in stored.parts}
        ties = {name: self.names.same_as(name) if name in parts else name for name in stored.ties}
        if lost := [name for name, new in ties.items() if new is None]:
            message = _("These are no longer parts, so they no longer settle ties: %(names)s.")
            self.report.warn(Table.PARTS, message % {"names": abridged_list(lost, part_word)})
        return tuple(dict.fromkeys(filter(None, ties.values())))


def _parsers(decimal_comma: bool) -> Mapping[str, Callable[[str], object]]:
    """Return the parser for each field of Part. An empty cell is its default."""

    def weight(text: str) -> Decimal:
        if not text:
            raise ValueError(_("The weight is empty. Enter a number; with 0 it adds nothing."))
        return parse_weight(text, decimal_comma=decimal_comma)

    def number(text: str, default: Decimal | None = None) -> Decimal | None:
        if not text or word_key(text) in NONE_WORDS:
            return default
        return parse_signed_number(text, decimal_comma=decimal_comma)

    return {
        "weight": weight,
        "counts_as": partial(parse_word, words=COUNTS_AS_WORDS, default=CountsAs.MARK),
        "maximum": partial(number, default=_DEFAULTS.maximum),
        "per": partial(parse_word, words=PER_WORDS, default=Per.APPLICATION),
        "pass_mark": number,
        "drop_extremes": parse_yes_no,
        "step": number,
        "by_panel": parse_yes_no,
    }
