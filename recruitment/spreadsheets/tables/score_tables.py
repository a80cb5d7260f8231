"""What the ratings table and the marks table share: reading rows of scores.

A long table names the position in a column, and a wide one in the headers of its scores.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from django.utils.translation import gettext as _

from recruitment.common.numbers import format_number
from recruitment.common.text import INTERVIEWER_LENGTH, clean_text
from recruitment.spreadsheets.detect.layout import ColumnLayout, SheetLayout
from recruitment.spreadsheets.file_words import file_word
from recruitment.spreadsheets.problems import AboveMaximumError, ExcessScores, ProblemReport
from recruitment.spreadsheets.tables.identifiers import IdentifierIndex
from recruitment.spreadsheets.tables.rows import (
    CellReader,
    RowPlace,
    body_rows,
    reference_reader,
    report_conflict,
)
from recruitment.spreadsheets.tidy_format import ColumnRole
from recruitment.spreadsheets.vocabulary import DASHES

Score = Decimal | str | None  # a number; REFUSAL, a Verdict or a reason; or nothing
# Applicant, position, interviewer. A plain tuple, because a named one is slow to make for each row.
ScoreKey = tuple[str, str, str]
Scores = dict[ScoreKey, list[Score]]

NO_POSITION = ""  # in the key of marks that are for the person
NO_INTERVIEWER = ""


class _ScoreColumn(NamedTuple):
    column_index: int
    score_index: int  # in each key's list of scores
    reader: CellReader[Score]


@dataclass
class _ColumnGroups:
    """A sheet's score columns, grouped by what their headers name."""

    plain: list[_ScoreColumn] = field(default_factory=list)  # neither position nor interviewer
    by_interviewer: dict[str, list[_ScoreColumn]] = field(default_factory=dict)
    by_position: dict[str, list[_ScoreColumn]] = field(default_factory=dict)
    personal: list[_ScoreColumn] = field(default_factory=list)  # beside a grid, for no position


# A key, or None if the row's identifiers are faulty; the row's number and cells; the key's columns.
_KeyedRow = tuple[ScoreKey | None, int, list[str], list[_ScoreColumn]]


@dataclass(kw_only=True)
class ScoreTable(ABC):
    """The ratings, or the marks, of all sheets: a list of scores for each key."""

    applicants: IdentifierIndex | None  # None if that table could not be read
    positions: IdentifierIndex | None
    report: ProblemReport
    scores: Scores = field(default_factory=dict)
    first_rows: dict[ScoreKey, RowPlace] = field(default_factory=dict)
    applicants_with_faults: set[str] = field(default_factory=set)
    _noted_dashes: set[tuple[str, Score]] = field(default_factory=set)

    @property
    @abstractmethod
    def score_count(self) -> int:
        """The length of each key's list."""

    @abstractmethod
    def _score_index(self, column: ColumnLayout) -> int | None:
        """Return where in a key's list this column's scores go, or None if it holds none."""

    @abstractmethod
    def _parse_score(self, layout: SheetLayout, index: int, has_position: bool, text: str) -> Score:
        """Read a cell of the score with this index, or raise ValueError with a message."""

    def _is_personal(self, score_index: int) -> bool:
        """Tell whether this score is for the person, if no position is named."""
        return False

    def _dash(self, layout: SheetLayout, score: Score) -> Score:
        """Return what a dash is read as, and say so once for the sheet."""
        if (layout.sheet.key, score) not in self._noted_dashes:
            self._noted_dashes.add((layout.sheet.key, score))
            as_empty, as_zero = (
                _("A dash was read as an empty cell."),
                _("A dash was read as 0 points, in place of any points that are stored."),
            )
            self.report.warn(layout.label, as_empty if score is None else as_zero)
        return score

    def _position_reader(self, layout: SheetLayout) -> CellReader[str]:
        return reference_reader(layout, self.report, ColumnRole.POSITION, self.positions)

    def read(self, layout: SheetLayout) -> None:
        """Add one sheet's scores, and report its faulty cells."""
        score_count = self.score_count
        for key, row_number, row, columns in self._keyed_rows(layout):
            scores: list[Score] = [None] * score_count
            for column_index, score_index, reader in columns:
                if row[column_index]:
                    scores[score_index] = score = reader.read(row, column_index, row_number)
                    if score is None and key and row[column_index] not in DASHES:
                        applicant, _position, _interviewer = key
                        self.applicants_with_faults.add(applicant)
            if key is None:
                continue
            if key in self.scores:
                self._merge_repeated_key(key, scores, layout, row_number, columns)
            else:
                self.scores[key] = scores
                self.first_rows[key] = layout, row_number

    def _keyed_rows(self, layout: SheetLayout) -> Iterator[_KeyedRow]:
        """Yield each row once for every key that it has columns for."""
        report = self.report
        applicants = reference_reader(layout, report, ColumnRole.APPLICANT, self.applicants)
        positions = self._position_reader(layout)
        interviewers = CellReader(
            layout, report, ColumnRole.INTERVIEWER, partial(clean_text, length=INTERVIEWER_LENGTH)
        )
        applicant_index = layout.column_index(ColumnRole.APPLICANT) or 0
        position_index = layout.column_index(ColumnRole.POSITION)
        interviewer_index = layout.column_index(ColumnRole.INTERVIEWER)
        groups = self._group_columns(layout, positions, interviewers)
        groups_for_person = _ColumnGroups(
            self._for_person(layout, groups.plain),
            {name: self._for_person(layout, each) for name, each in groups.by_interviewer.items()},
        )
        is_long = not layout.wide and bool(groups.plain or groups.by_interviewer)
        for row_number, row in body_rows(layout, report):
            applicant = applicants.read(row, applicant_index, row_number)
            interviewer: str | None = NO_INTERVIEWER
            if interviewer_index is not None:
                interviewer = interviewers.read(row, interviewer_index, row_number)
            if is_long:
                position: str | None = NO_POSITION
                if position_index is not None:
                    position = positions.read(row, position_index, row_number)
                if position is None and applicant:
                    self.applicants_with_faults.add(applicant)
                key = _key(applicant, position, interviewer)
                here = groups_for_person if position == NO_POSITION else groups
                yield key, row_number, row, here.plain
                for name, columns in here.by_interviewer.items():
                    yield key and _key(applicant, position, name), row_number, row, columns
                continue
            if groups.personal:
                yield _key(applicant, NO_POSITION, interviewer), row_number, row, groups.personal
            for position, columns in groups.by_position.items():
                if any(row[column.column_index] for column in columns):
                    key = _key(applicant, position, interviewer)
                    # Beside a grid, a plain column such as one written exam holds for each pair.
                    yield key, row_number, row, columns + groups.plain

    def _group_columns(
        self, layout: SheetLayout, positions: CellReader[str], interviewers: CellReader[str]
    ) -> _ColumnGroups:
        """Group the score columns. One whose header is faulty is reported and left out."""
        readers: dict[int, CellReader[Score]] = {}
        header_number = layout.sheet.row_numbers[layout.header_index]
        header_positions = [column.position for column in layout.columns]
        header_interviewers = [column.interviewer for column in layout.columns]
        groups = _ColumnGroups()
        for index, column in enumerate(layout.columns):
            if (score_index := self._score_index(column)) is None:
                continue
            position = (
                positions.read(header_positions, index, header_number) if column.position else ""
            )
            interviewer = interviewers.read(header_interviewers, index, header_number)
            if position is None or interviewer is None:
                continue
            if score_index not in readers:
                readers[score_index] = self._reader(layout, index, score_index, has_position=True)
            score_column = _ScoreColumn(index, score_index, readers[score_index])
            if position:
                groups.by_position.setdefault(position, []).append(score_column)
            elif interviewer:
                groups.by_interviewer.setdefault(interviewer, []).append(score_column)
            elif layout.wide and self._is_personal(score_index):
                groups.personal += self._for_person(layout, [score_column])
            else:
                groups.plain.append(score_column)
        return groups

    def _for_person(self, layout: SheetLayout, columns: list[_ScoreColumn]) -> list[_ScoreColumn]:
        """Return the columns as they are read in a row with no position."""
        return [
            column._replace(
                reader=self._reader(layout, column.column_index, column.score_index, False)
            )
            for column in columns
        ]

    def _reader(
        self, layout: SheetLayout, column_index: int, score_index: int, has_position: bool
    ) -> CellReader[Score]:
        parse = partial(self._parse_score, layout, score_index, has_position)
        return CellReader(layout, self.report, layout.columns[column_index].role, parse)

    def _merge_repeated_key(
        self,
        key: ScoreKey,
        scores: list[Score],
        layout: SheetLayout,
        row_number: int,
        columns: list[_ScoreColumn],
    ) -> None:
        """Fill in the scores that the key's earlier rows left empty, and report contradictions."""
        applicant, position, _interviewer = key
        earlier = self.scores[key]
        for column in columns:
            here, there = scores[column.score_index], earlier[column.score_index]
            if there is None:
                earlier[column.score_index] = here
            elif here is not None and here != there:
                report_conflict(
                    layout,
                    self.report,
                    row_number,
                    column.column_index,
                    subject=pair_name(applicant, position),
                    here=here,
                    there=there,
                    earlier_row=self.first_rows[key],
                )


def above_maximum(text: str, excess: ExcessScores, part: str = "") -> AboveMaximumError:
    """Return the error for a score above a setting, or above the maximum in a part's own row."""
    if part:
        message = _(
            "%(value)s is above the maximum of %(maximum)s. Correct it or, if the scale goes "
            "higher, change the maximum of the part “%(part)s”."
        )
    else:
        message = _(
            "%(value)s is above the maximum of %(maximum)s. Correct it or, if the scale "
            "goes higher, change the “%(setting)s” setting."
        )
    about = {"maximum": format_number(excess.maximum), "setting": file_word(excess.setting)}
    return AboveMaximumError(message % {"value": text, "part": part, **about}, excess)


def _key(applicant: str | None, position: str | None, interviewer: str | None) -> ScoreKey | None:
    """Return the key, or None if any of its cells was faulty."""
    if applicant is None or position is None or interviewer is None:
        return None
    return applicant, position, interviewer


def pair_name(applicant: str, position: str) -> str:
    if not position:
        return applicant
    return _("%(applicant)s for %(position)s") % {"applicant": applicant, "position": position}
