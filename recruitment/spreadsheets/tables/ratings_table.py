"""Reads the ratings table: a column for each criterion."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from recruitment.common.numbers import parse_score
from recruitment.common.signs import REFUSAL
from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.layout import ColumnLayout, SheetLayout
from recruitment.spreadsheets.everyday_words import LABELLED_NUMBER
from recruitment.spreadsheets.problems import ExcessScores
from recruitment.spreadsheets.tables.cell_values import rounded
from recruitment.spreadsheets.tables.score_tables import Score, ScoreTable, above_maximum
from recruitment.spreadsheets.tables.settings_table import RATING_MAXIMUM
from recruitment.spreadsheets.tidy_format import ColumnRole
from recruitment.spreadsheets.vocabulary import DASHES, REFUSAL_WORDS


@dataclass(kw_only=True)
class RatingsTable(ScoreTable):
    """The ratings of all sheets: a score for each criterion."""

    criteria: Sequence[str]
    maximum: Decimal

    @property
    def score_count(self) -> int:
        return len(self.criteria)

    def _score_index(self, column: ColumnLayout) -> int | None:
        is_rating = column.role is ColumnRole.CRITERION
        return self.criteria.index(column.criterion) if is_rating else None

    def _parse_score(self, layout: SheetLayout, index: int, has_position: bool, text: str) -> Score:
        if word_key(text) in REFUSAL_WORDS:
            return REFUSAL
        if text in DASHES:
            return self._dash(layout, None)
        scale = layout.word_scales.get(self.criteria[index], {})
        if step := scale.get(word_key(text)):
            return rounded(self.maximum * step / max(scale.values()))
        if labelled := LABELLED_NUMBER.fullmatch(text):
            text = labelled[1] or labelled[2]
        value = parse_score(text, self.maximum, decimal_comma=layout.sheet.decimal_comma)
        if value > self.maximum:
            raise above_maximum(text, ExcessScores(RATING_MAXIMUM, self.maximum, value))
        return value
