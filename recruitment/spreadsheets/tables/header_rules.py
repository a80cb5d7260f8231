"""Lays over the rules what headers state: new parts, weights, ranks and weighted marks."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from django.utils.translation import gettext as _

from matching_engine import RoundData
from matching_engine.rules import CountsAs, Part, Per, Rules
from recruitment.common.numbers import format_number
from recruitment.common.wording import listed
from recruitment.spreadsheets.detect.layout import SheetLayout
from recruitment.spreadsheets.detect.parts import is_interview
from recruitment.spreadsheets.detect.ranks import RANKS, rank_signs
from recruitment.spreadsheets.file_words import file_word, part_word
from recruitment.spreadsheets.headers import header_facts, may_run_downwards
from recruitment.spreadsheets.problems import ProblemReport
from recruitment.spreadsheets.questions import Question
from recruitment.spreadsheets.tables.cell_values import rounded
from recruitment.spreadsheets.tidy_format import ColumnRole, Table

_HEADERS, _RULES = "headers", "rules"
_MARKS, _WEIGHTED = "marks", "weighted"
_MARKS_TO_JUDGE = 6


def with_added_parts(rules: Rules, names: Sequence[str], layouts: Sequence[SheetLayout]) -> Rules:
    """Return the rules with the parts that only columns name. Each weighs as the others do."""
    added = {c.part: layout for layout in layouts for c in layout.columns if c.is_new_part}
    if not added:
        return rules
    parts = {part.name: part for part in rules.parts if part.name in names}
    weights = [p.weight for p in parts.values() if p.counts_as is not CountsAs.POINTS]
    weight = rounded(sum(weights, Decimal(0)) / max(len(weights), 1)) or Decimal(1)
    for name, layout in added.items():
        has_positions = layout.indexes(ColumnRole.POSITION) or any(
            column.position for column in layout.columns if column.part == name
        )
        per = Per.APPLICATION if has_positions else Per.PERSON
        parts.setdefault(name, Part(name, weight, per=per, by_panel=is_interview(name)))
    return replace(rules, parts=tuple(parts.values()))


@dataclass
class HeaderRules:
    """The headers of all sheets of marks.

    Attributes:
        is_given: Tells whether a table or HR gives a field of a part, such as its "weight".
    """

    layouts: Sequence[SheetLayout]
    base: RoundData
    is_given: Callable[[str, str], bool]
    report: ProblemReport

    def laid_over(self, rules: Rules) -> Rules:
        """Return the rules with what the headers state, and note which marks are weighted."""
        parts = {part.name: self._with_kind(part) for part in rules.parts}
        weights = self._weights(parts)
        parts = {
            name: part._replace(weight=weights.get(name, part.weight))
            for name, part in parts.items()
        }
        for layout in self.layouts:
            self._note_weighted_marks(layout, parts)
        added = {c.part for layout in self.layouts for c in layout.columns if c.is_new_part}
        if any(name not in weights and not self.is_given(name, "weight") for name in added):
            message = _("Nothing gives the new parts a weight, so the score counts: %(weights)s.")
            self.report.warn(Table.MARKS, message % {"weights": _in_words(_shares(parts))})
        return replace(rules, parts=tuple(parts.values()))

    def _with_kind(self, part: Part) -> Part:
        """Return the part as one of ranks, if its columns hold ranks."""
        if part.counts_as is not CountsAs.MARK:
            return part
        found = [
            (layout, indexes, self._holds_ranks(layout, indexes, part))
            for layout in self.layouts
            if (indexes := [k for k, c in enumerate(layout.columns) if c.part == part.name])
        ]
        ranked = [(layout, indexes) for layout, indexes, is_rank in found if is_rank]
        if not ranked:
            return part
        if (
            len(ranked) < len(found)
            or self._has_stored_marks(part)
            or self.is_given(part.name, "counts_as")
        ):
            layout, (index, *_others) = ranked[0]
            message = _(
                "This column has ranks, but elsewhere “%(part)s” has marks, where higher is "
                "better. Give it in one way."
            )
            self.report.add(layout.header_problem(message % {"part": part_word(part.name)}, index))
            return part
        last = max(
            (n for layout, indexes in ranked for k in indexes for n in layout.numbers(k)),
            default=part.maximum,
        )
        maximum = part.maximum if self.is_given(part.name, "maximum") else max(last, Decimal(1))
        message = _("“%(part)s” was read as ranks, from 1, the best, to %(last)s.")
        about = {"part": part_word(part.name), "last": format_number(maximum)}
        self.report.warn(Table.MARKS, message % about)
        return part._replace(counts_as=CountsAs.RANK, maximum=maximum)

    def _has_stored_marks(self, part: Part) -> bool:
        names = [each.name for each in self.base.rules.parts]
        return part.name in names and any(
            isinstance(row.values[names.index(part.name)], Decimal) for row in self.base.marks
        )

    def _holds_ranks(self, layout: SheetLayout, indexes: list[int], part: Part) -> bool:
        column = layout.columns[indexes[0]]
        if column.facts.is_rank or self.is_given(part.name, "counts_as"):
            return column.facts.is_rank
        signs = rank_signs(
            layout, indexes[:1] if column.interviewer else indexes, ColumnRole.POSITION
        )
        if may_run_downwards(column.subject):
            text = _("The header of “%(part)s” says what 1 means. Are these ranks or marks?")
        elif signs.with_ties == 1 and signs.in_sequence:
            text = _("“%(part)s” runs from 1 upwards for each position. Are these ranks or marks?")
        else:
            return False
        question = Question(
            layout.question_key(RANKS, part.name),
            layout.label,
            text % {"part": part_word(part.name)},
            {RANKS: _("Ranks, where 1 is best"), _MARKS: _("Marks, where higher is better")},
            _MARKS,
            _("For ranks, add “(rank)” to the header."),
        )
        return self.report.ask(question) == RANKS

    def _weights(self, parts: Mapping[str, Part]) -> dict[str, Decimal]:
        """Return the weights that the headers state, if they are to hold."""
        shares = _shares(parts)
        stated: dict[str, Decimal] = {}
        has_new_parts = False
        for layout in self.layouts:
            for index, column in enumerate(layout.columns):
                if column.part in shares and (weight := column.facts.weight):
                    has_new_parts |= column.is_new_part
                    if stated.setdefault(column.part, weight) != weight:
                        message = _("Another header gives “%(part)s” another weight. Keep one.")
                        about = {"part": part_word(column.part)}
                        self.report.add(layout.header_problem(message % about, index), "columns")
        if all(abs(weight - shares[name]) < Decimal("0.005") for name, weight in stated.items()):
            return {}
        unstated = [name for name, share in shares.items() if share and name not in stated]
        rest = 1 - sum(stated.values(), Decimal(0))
        if (len(unstated) == 1 and rest > 0) or (has_new_parts and not rest):
            stated |= dict.fromkeys(unstated, rest)
        elif unstated:
            message = _(
                "The headers do not give every part a weight, so the score counts: %(weights)s."
            )
            self.report.warn(Table.MARKS, message % {"weights": _in_words(shares)})
            return {}
        is_given = any(self.is_given(name, "weight") for name in shares)
        question = Question(
            "weights",
            file_word(Table.MARKS),
            _("The headers state other weights than the rules. Which hold?"),
            {
                _HEADERS: _("Those in the headers (%(weights)s)") % {"weights": _in_words(stated)},
                _RULES: _("Those in the rules (%(weights)s)") % {"weights": _in_words(shares)},
            },
            _RULES if is_given else _HEADERS,
        )
        return stated if self.report.ask(question) == _HEADERS else {}

    def _note_weighted_marks(self, layout: SheetLayout, parts: Mapping[str, Part]) -> None:
        shares = _shares(parts)
        columns = {
            index: column
            for index, column in enumerate(layout.columns)
            if shares.get(column.part)
            and parts[column.part].counts_as is CountsAs.MARK
            # With its own maximum, a weighted mark is read like any other.
            and not (column.facts.maximum and column.facts.maximum not in (10, 100))
        }
        weights = {k: c.facts.weight or shares[c.part] for k, c in columns.items()}
        weighted = [index for index, column in columns.items() if column.facts.is_weighted]
        doubtful = [
            index
            for index, column in columns.items()
            if index not in weighted and column.facts.weight and header_facts(column.subject).weight
        ]
        fit = (
            max(layout.numbers(k), default=0) <= weights[k] * parts[columns[k].part].maximum
            for k in doubtful
        )
        if doubtful and all(fit) and self._are_weighted(layout, doubtful):
            weighted += doubtful
        layout.weighted_by = {columns[index].part: weights[index] for index in weighted}
        if weighted:
            message = _("These marks are already weighted, and were divided by: %(weights)s.")
            self.report.warn(layout.label, message % {"weights": _in_words(layout.weighted_by)})

    def _are_weighted(self, layout: SheetLayout, indexes: list[int]) -> bool:
        count = sum(len(layout.cells(index)) for index in indexes)
        question = Question(
            layout.question_key(_WEIGHTED),
            layout.label,
            _("No mark is above its weight's share of the maximum: %(names)s. Are they weighted?")
            % {"names": listed(dict.fromkeys(layout.columns[k].subject for k in indexes))},
            {_WEIGHTED: _("Already weighted"), _MARKS: _("Raw marks, still to be weighted")},
            "" if count >= _MARKS_TO_JUDGE else _MARKS,
            _("Add “weighted” to the headers, or take the weights out of them."),
        )
        return self.report.ask(question) == _WEIGHTED


def _shares(parts: Mapping[str, Part]) -> dict[str, Decimal]:
    """Return the share of the score that each part of marks or ranks has."""
    weights = {n: part.weight for n, part in parts.items() if part.counts_as is not CountsAs.POINTS}
    total = sum(weights.values(), Decimal(0)) or 1
    return {name: weight / total for name, weight in weights.items()}


def _in_words(shares: Mapping[str, Decimal]) -> str:
    return listed(
        f"{part_word(name)} {format_number(round(100 * share, 1))}%"
        for name, share in shares.items()
    )
