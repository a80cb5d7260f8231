"""Reads the marks table: a column for each part, and the reasons why somebody is not eligible."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from matching_engine import RoundData
from matching_engine.rule_faults import value_range
from matching_engine.rules import CountsAs, Part, Per
from recruitment.common.numbers import (
    format_number,
    is_percentage,
    parse_number,
    parse_score,
    parse_signed_number,
)
from recruitment.common.text import REASON_LENGTH, clean_text, word_key
from recruitment.spreadsheets.detect.column_checks import missing_column_message
from recruitment.spreadsheets.detect.layout import ColumnLayout, Shape, SheetLayout
from recruitment.spreadsheets.file_words import part_word
from recruitment.spreadsheets.problems import ExcessScores, Problem, abridged_list
from recruitment.spreadsheets.tables.cell_values import rounded
from recruitment.spreadsheets.tables.rows import CellReader, parse_reference
from recruitment.spreadsheets.tables.score_tables import (
    NO_POSITION,
    Score,
    ScoreKey,
    ScoreTable,
    above_maximum,
    pair_name,
)
from recruitment.spreadsheets.tidy_format import RELEASED_SETTINGS, ColumnRole, Table, part_setting
from recruitment.spreadsheets.vocabulary import DASHES, VERDICT_WORDS, YES_NO_WORDS

Pair = tuple[str, str]  # an applicant, and a position or NO_POSITION


@dataclass(kw_only=True)
class MarksTable(ScoreTable):
    """The marks of all sheets: a score for each part and then, until it is taken, the reason."""

    parts: Sequence[Part]
    has_parts_table: bool

    @property
    def score_count(self) -> int:
        return len(self.parts) + 1

    @property
    def _reason_index(self) -> int:
        return len(self.parts)

    def read(self, layout: SheetLayout) -> None:
        indexes = (self._score_index(column) for column in layout.columns)
        needs_position = any(k is not None and not self._is_personal(k) for k in indexes)
        if needs_position and not layout.wide and layout.column_index(ColumnRole.POSITION) is None:
            message = missing_column_message(layout, ColumnRole.POSITION)
            if layout.shape is Shape.APPLICANTS:
                message = _(
                    "A list of applicants can hold only the parts that are marked once per person. "
                    "Import the others as marks, with their positions."
                )
            self.report.add(layout.header_problem(message), "columns")
        else:
            super().read(layout)

    def take_reasons(self) -> dict[Pair, str]:
        """Remove the reasons from the scores, and return one for each pair that has any."""
        found: dict[Pair, dict[str, ScoreKey]] = defaultdict(dict)
        for key, scores in self.scores.items():
            if reason := scores.pop():
                applicant, position, _interviewer = key
                found[applicant, position][str(reason)] = key
        reasons = {pair: "; ".join(texts) for pair, texts in found.items()}
        for pair, reason in reasons.items():
            try:
                clean_text(reason, REASON_LENGTH)
            except ValueError as error:
                layout, row_number = self.first_rows[next(reversed(found[pair].values()))]
                problem = layout.cell_problem(str(error), row_number, ColumnRole.NOT_ELIGIBLE)
                self.report.add(problem, ColumnRole.NOT_ELIGIBLE)
        if denials := [
            p for p, text in reasons.items() if YES_NO_WORDS.get(word_key(text)) is False
        ]:
            message = _(
                "Any text under “not eligible” rules somebody out, even “no”. If these are "
                "eligible, empty their cells: %(names)s."
            )
            names = abridged_list(denials, lambda pair: pair_name(*pair))
            self.report.warn(Table.MARKS, message % {"names": names})
        return reasons

    def interviewed_parts(self) -> Iterator[str]:
        """Yield the parts that named interviewers mark, and that their rows do not just repeat."""
        for index, part in enumerate(self.parts):
            marks: dict[Pair, list[Score]] = defaultdict(list)
            for (applicant, position, interviewer), scores in self.scores.items():
                if interviewer and scores[index] is not None:
                    marks[applicant, position].append(scores[index])
            panels = [each for each in marks.values() if len(each) > 1]
            if marks and (not panels or any(len(set(each)) > 1 for each in panels)):
                yield part.name

    def check_points(self, data: RoundData) -> None:
        """Report points that have two different values, in the files or against the stored ones."""
        for index, part in enumerate(self.parts):
            if part.counts_as is not CountsAs.POINTS:
                continue
            first: dict[Pair, Decimal] = {}
            for row in data.marks:
                if isinstance(value := row.values[index], Decimal):
                    pair = row.applicant, row.position or NO_POSITION
                    if first.setdefault(pair, value) != value:
                        message = _(
                            "%(subject)s has two different values for “%(part)s”: %(here)s and "
                            "%(there)s. Points are given once, so keep one of them."
                        ) % {
                            "subject": pair_name(*pair),
                            "part": part_word(part.name),
                            "here": value,
                            "there": first[pair],
                        }
                        problem = self._problem(message, (*pair, row.interviewer), part)
                        self.report.add(problem, "points")

    def _problem(self, message: str, key: ScoreKey, part: Part) -> Problem:
        if key not in self.first_rows:
            return Problem(Table.MARKS, None, None, message)
        layout, row_number = self.first_rows[key]
        index = next((k for k, c in enumerate(layout.columns) if c.part == part.name), None)
        return layout.problem(message, row_number, index)

    def _score_index(self, column: ColumnLayout) -> int | None:
        if column.role is ColumnRole.PART:
            return [part.name for part in self.parts].index(column.part)
        return self._reason_index if column.role is ColumnRole.NOT_ELIGIBLE else None

    def _is_personal(self, score_index: int) -> bool:
        return score_index == self._reason_index or self.parts[score_index].per is Per.PERSON

    def _position_reader(self, layout: SheetLayout) -> CellReader[str]:
        def parse(text: str) -> str:
            return parse_reference(layout, self.positions, text) if text else NO_POSITION

        return CellReader(layout, self.report, ColumnRole.POSITION, parse)

    def _parse_score(self, layout: SheetLayout, index: int, has_position: bool, text: str) -> Score:
        if index == self._reason_index:
            return clean_text(text, REASON_LENGTH)
        if verdict := VERDICT_WORDS.get(word_key(text)):
            return verdict
        part = self.parts[index]
        is_wrong_row = has_position == (part.per is Per.PERSON)
        if text in DASHES:
            # No points are 0 points, so that a corrected list takes back those that it gave.
            is_only_row = (
                not is_wrong_row and not layout.wide and not layout.indexes(ColumnRole.INTERVIEWER)
            )
            return self._dash(
                layout, Decimal(0) if part.counts_as is CountsAs.POINTS and is_only_row else None
            )
        if is_wrong_row:
            raise ValueError(_wrong_row_message(part))
        return self._parse_number(part, text, layout)

    def _parse_number(self, part: Part, text: str, layout: SheetLayout) -> Decimal:
        decimal_comma = layout.sheet.decimal_comma
        if (bounds := value_range(part)) is None:
            return parse_signed_number(text, decimal_comma=decimal_comma)
        least, most = bounds
        if part.counts_as is CountsAs.RANK:
            value = parse_number(text, decimal_comma=decimal_comma)
        else:
            value = parse_score(text, most, decimal_comma=decimal_comma)
        if (weight := layout.weighted_by.get(part.name)) and not is_percentage(text):
            value = rounded(value / weight)
            text = f"{text} ÷ {format_number(weight)} = {format_number(value)}"
        if value < least:
            raise ValueError(_("%(value)s is no rank. The best rank is 1.") % {"value": text})
        if value > most:
            key = part_setting("maximum", part.name)
            is_setting = key in RELEASED_SETTINGS and not self.has_parts_table
            excess = ExcessScores(key, most, value)
            raise above_maximum(text, excess, "" if is_setting else part_word(part.name))
        return value


def _wrong_row_message(part: Part) -> str:
    if part.per is Per.PERSON:
        message = _(
            "“%(part)s” is marked once per person, so it belongs in a row with no position. Move "
            "it to such a row."
        )
    else:
        message = _(
            "“%(part)s” is marked for each application, and this row has no position. Fill the "
            "position in."
        )
    return message % {"part": part_word(part.name)}
