"""The choices table, and whether a round has choices or ratings."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

from django.utils.translation import gettext as _

from matching_engine import Choice, RoundData
from recruitment.common.text import word_key
from recruitment.spreadsheets.detect.choice_columns import lists_choices, split_ranking
from recruitment.spreadsheets.detect.layout import SheetLayout
from recruitment.spreadsheets.everyday_words import NOT_CHOSEN_WORDS
from recruitment.spreadsheets.problems import ProblemReport
from recruitment.spreadsheets.tables.cell_values import parse_rank, parse_yes_no
from recruitment.spreadsheets.tables.identifiers import IdentifierIndex
from recruitment.spreadsheets.tables.rows import (
    CellReader,
    RowPlace,
    body_rows,
    parse_reference,
    reference_reader,
)
from recruitment.spreadsheets.tidy_format import ColumnRole, Table
from recruitment.spreadsheets.vocabulary import REFUSAL_WORDS

_Wish = tuple[
    int, str | None, int | None
]  # a column's index, a position and a rank; None if faulty
_RowReader = Callable[[list[str], int], Iterator[_Wish]]


def has_ranked_choices(
    layouts: Sequence[SheetLayout], base: RoundData, report: ProblemReport
) -> bool:
    """Tell whether the round has choices after the import, and report a mixture with ratings.

    A table with rows decides. An empty one does so only if it is alone and nothing would be lost.
    """
    choices = [layout for layout in layouts if layout.shape.table is Table.CHOICES]
    choices += filter(lists_choices, layouts)
    ratings = [layout for layout in layouts if layout.shape.table is Table.RATINGS]
    ranked = next((layout for layout in choices if layout.has_rows), None)
    rated = next((layout for layout in ratings if layout.has_rows), None)
    holds_choices = bool(base.choices) or any(each.any_position for each in base.applicants)
    if ranked and rated:
        message = _("A round has ratings or choices, not both. Remove one of the two tables.")
        report.add(ranked.problem(message))
    elif ranked and base.ratings:
        message = _(
            "This round already has ratings, so it cannot take choices. Import ratings instead, "
            "or make a new round of these files."
        )
        report.add(ranked.problem(message))
    elif rated and holds_choices:
        message = _(
            "This round already has choices, so it cannot take ratings. Import choices instead, "
            "or make a new round of these files."
        )
        report.add(rated.problem(message))
    if base.ratings or holds_choices:
        return holds_choices
    if ranked or rated:
        return not rated
    return base.rules.ranked_choices if bool(choices) == bool(ratings) else bool(choices)


@dataclass
class ChoicesTable:
    """The ranked lists of all sheets."""

    applicants: IdentifierIndex | None  # None if that table could not be read
    positions: IdentifierIndex | None
    report: ProblemReport
    choices: list[Choice] = field(default_factory=list)
    rows: dict[tuple[str, str], RowPlace] = field(default_factory=dict)  # by applicant, position
    any_position: dict[str, bool] = field(default_factory=dict)  # where a sheet of choices says

    def read(self, layout: SheetLayout) -> None:
        """Add one sheet's choices, and report its faulty cells."""
        report = self.report
        applicants = reference_reader(layout, report, ColumnRole.APPLICANT, self.applicants)
        flags = CellReader(layout, report, ColumnRole.ANY_POSITION, parse_yes_no)
        applicant_index = layout.column_index(ColumnRole.APPLICANT) or 0
        flag_index = layout.column_index(ColumnRole.ANY_POSITION)
        wishes_in = (
            self._list_reader(layout) if layout.has_whole_lists else self._pair_reader(layout)
        )
        for row_number, row in body_rows(layout, report):
            applicant = applicants.read(row, applicant_index, row_number)
            for index, position, rank in wishes_in(row, row_number):
                if applicant is None or position is None or rank is None:
                    continue
                if earlier := self.rows.get((applicant, position)):
                    message = _repeat_message(applicant, position, earlier)
                    report.add(layout.problem(message, row_number, index), "repeated")
                else:
                    self.rows[applicant, position] = layout, row_number
                    self.choices.append(Choice(applicant, position, rank))
            if applicant and flag_index is not None and row[flag_index]:
                self.any_position[applicant] = bool(flags.read(row, flag_index, row_number))

    def _pair_reader(self, layout: SheetLayout) -> _RowReader:
        """Return a reader of rows that each have one position and its rank."""
        positions = reference_reader(layout, self.report, ColumnRole.POSITION, self.positions)
        ranks = CellReader(layout, self.report, ColumnRole.RANK, parse_rank)
        position_index = layout.column_index(ColumnRole.POSITION) or 0
        rank_index = layout.column_index(ColumnRole.RANK) or 0

        def wishes_in(row: list[str], row_number: int) -> Iterator[_Wish]:
            position = positions.read(row, position_index, row_number)
            yield position_index, position, ranks.read(row, rank_index, row_number)

        return wishes_in

    def _list_reader(self, layout: SheetLayout) -> _RowReader:
        """Return a reader of rows that each have somebody's whole list."""
        report, known = self.report, self.positions.word_keys if self.positions else frozenset()
        positions = reference_reader(layout, report, ColumnRole.POSITION, self.positions)
        ranks = CellReader(layout, report, ColumnRole.RANK, parse_rank)

        def parse_ranking(text: str) -> list[str]:
            pieces = split_ranking(text, known)
            return [parse_reference(layout, self.positions, piece) for piece in pieces]

        rankings = CellReader(layout, report, ColumnRole.POSITION, parse_ranking)
        headed = [column.position for column in layout.columns]
        header_number = layout.sheet.row_numbers[layout.header_index]
        in_header = {k: positions.read(headed, k, header_number) for k, p in enumerate(headed) if p}
        indexes = layout.indexes(ColumnRole.RANK, ColumnRole.CHOICE, ColumnRole.RANKING)

        @cache
        def is_blank(cell: str) -> bool:
            key = word_key(cell)
            return not cell or (key not in known and key in NOT_CHOSEN_WORDS | REFUSAL_WORDS)

        def wishes_in(row: list[str], row_number: int) -> Iterator[_Wish]:
            for index in indexes:
                column = layout.columns[index]
                if is_blank(row[index]):
                    continue
                if column.role is ColumnRole.RANK:
                    yield index, in_header.get(index), ranks.read(row, index, row_number)
                elif column.role is ColumnRole.CHOICE:
                    yield index, positions.read(row, index, row_number), column.choice
                else:
                    for place, each in enumerate(rankings.read(row, index, row_number) or (), 1):
                        yield index, each, column.choice or place

        return wishes_in

    def laid_over(self, data: RoundData) -> RoundData:
        """Return the round with these choices. A list replaces that applicant's whole."""
        listed = {choice.applicant for choice in self.choices}
        kept = (choice for choice in data.choices if choice.applicant not in listed)
        applicants = tuple(
            each._replace(any_position=self.any_position.get(each.id, each.any_position))
            for each in data.applicants
        )
        return replace(data, applicants=applicants, choices=(*kept, *self.choices))


def _repeat_message(applicant: str, position: str, earlier: RowPlace) -> str:
    layout, row_number = earlier
    return _(
        "%(applicant)s lists %(position)s twice: here and in %(table)s row %(row)d. Keep one."
    ) % {"applicant": applicant, "position": position, "table": layout.label, "row": row_number}
