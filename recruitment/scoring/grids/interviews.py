"""An interviewer's grid: their own column in each part that a position's panel gives."""

from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from matching_engine import CountsAs, Per
from recruitment.common.wording import listed
from recruitment.models import Applicant, HandIn, Mark, Part, Position, User
from recruitment.rounds.rule_store import rules_with
from recruitment.scoring.candidates import ENDING_VERDICTS, candidates_of
from recruitment.scoring.cells import Cell, mark_text, worded
from recruitment.scoring.grids.base import ComputedReadout, GridRow, InputBox, row_keys
from recruitment.scoring.grids.box_flags import unfinished_flags
from recruitment.scoring.grids.mark_columns import (
    MarkColumn,
    StoredMarks,
    display_names,
    marks_bearing_on,
)
from recruitment.scoring.namesakes import namesake_notes
from recruitment.scoring.remarks import RemarkCell
from recruitment.scoring.standing import parts_in_use

# By applicant key and part key: the positions that the interviewer has yet to hand in.
Awaited = dict[tuple[int, int], list[Position]]


class GivenMark(NamedTuple):
    """One of an interviewer's marks, as they check it before handing in."""

    applicant: Applicant
    note: str
    part: Part
    text: str
    is_unfinished: bool
    may_lack_a_digit: bool


class InterviewGrid:
    """One interviewer's marks and remarks at one position, and colleagues' marks once handed in."""

    def __init__(self, position: Position, interviewer: User) -> None:
        self.position, self._account = position, interviewer
        self._interviewer = interviewer.username
        parts = list(position.round.parts.all())
        in_use = {part.name for part in parts_in_use(rules_with(position.round, parts), position)}
        self.columns = [
            MarkColumn(part, self._interviewer)
            for part in parts
            if part.by_panel and part.name in in_use
        ]

    @cached_property
    def hand_in(self) -> HandIn | None:
        return self.position.hand_ins.filter(interviewer=self._interviewer).first()

    @property
    def has_colleagues(self) -> bool:
        """Tell whether anybody else is on the panel, or has marked in its parts here."""
        marks = self.position.marks.filter(part__in=[column.part for column in self.columns])
        return (
            self.position.interviewers.exclude(pk=self._account.pk).exists()
            or marks.exclude(interviewer=self._interviewer).exists()
        )

    def given(self, applicants: Sequence[Applicant]) -> list[GivenMark]:
        """List the marks that the interviewer has given these applicants."""
        round_, marks = self.position.round, StoredMarks(applicants, self.position)
        unfinished = unfinished_flags(round_, applicants, self.position, self._interviewer)
        namesakes = namesake_notes(round_, applicants, with_emails=False)
        return [
            GivenMark(
                applicant,
                namesakes.get(applicant.pk, ""),
                column.part,
                worded(mark_text(mark)),
                column.box_key(applicant) in unfinished[applicant.pk],
                _may_lack_a_digit(mark, column.part),
            )
            for applicant in applicants
            for column in self.columns
            if (mark := marks.of(applicant, column.part).get(self._interviewer))
        ]

    def applicants(self, among: QuerySet[Applicant] | None = None) -> list[Applicant]:
        """List those whom the interviewer has to mark."""
        return candidates_of(self.position, among) if self.columns else []

    def unmarked(self, applicants: Sequence[Applicant]) -> list[Applicant]:
        """Keep those who still need a mark from this interviewer."""
        own: dict[int, list[Mark]] = {applicant.pk: [] for applicant in applicants}
        parts = {column.part.pk for column in self.columns}
        marks = marks_bearing_on(self.position).filter(
            interviewer=self._interviewer, applicant__in=self.position.pairs.values("applicant")
        )
        for mark in marks:
            if mark.part_id in parts:  # asked in SQL, it has SQLite read all of the part's marks
                own.get(mark.applicant_id, []).append(mark)
        return [each for each in applicants if not self._is_finished(own[each.pk])]

    def _is_finished(self, own: Sequence[Mark]) -> bool:
        return len(own) == len(self.columns) or any(m.verdict in ENDING_VERDICTS for m in own)

    def cells(self, keys: Collection[str]) -> dict[str, Cell]:
        cells: dict[str, Cell] = {}
        for applicant in self.applicants(self._among(row_keys(keys))):
            for column in self.columns:
                cells[column.box_key(applicant)] = column.cell(applicant, self.position)
            remark = RemarkCell(applicant, self.position, self._interviewer)
            cells[self._remark_key(applicant)] = remark
        return cells

    def _among(self, keys: Collection[int]) -> QuerySet[Applicant]:
        return self.position.round.applicants.filter(pk__in=keys)

    def _remark_key(self, applicant: Applicant) -> str:
        return f"{applicant.pk}:remark:{self._interviewer}"

    def rows_after(self, changed: Collection[Cell]) -> list[GridRow]:
        return self.rows(list({cell.applicant for cell in changed}))

    def rows(self, applicants: Sequence[Applicant]) -> list[GridRow]:
        marks = StoredMarks(applicants, self.position)
        colleagues = self._colleagues(applicants, marks)
        own = self.position.remarks.filter(interviewer=self._interviewer, applicant__in=applicants)
        remarks = dict(own.values_list("applicant", "text"))
        round_ = self.position.round
        unfinished = unfinished_flags(round_, applicants, self.position, self._interviewer)
        namesakes = namesake_notes(round_, applicants, with_emails=False)
        return [
            GridRow(
                applicant.pk,
                str(applicant),
                [column.box(applicant, marks) for column in self.columns],
                [
                    ComputedReadout(_("Not finished"), "warn")
                    if unfinished[applicant.pk]
                    else self._status(applicant, marks),
                    ComputedReadout(colleagues.get(applicant.pk, "")),
                ],
                note=namesakes.get(applicant.pk, ""),
                flags=unfinished[applicant.pk],
                remark=InputBox(
                    self._remark_key(applicant),
                    remarks.get(applicant.pk, ""),
                    f"{applicant}, {_('Remark')}",
                ),
            )
            for applicant in applicants
        ]

    def _status(self, applicant: Applicant, marks: StoredMarks) -> ComputedReadout:
        panels = (marks.of(applicant, column.part) for column in self.columns)
        own = [panel[self._interviewer] for panel in panels if self._interviewer in panel]
        if not self._is_finished(own):
            return ComputedReadout(_("Not yet marked"), "warn")
        ending = next((mark for mark in own if mark.verdict in ENDING_VERDICTS), None)
        if ending or all(mark.verdict for mark in own):
            return ComputedReadout(worded(mark_text(ending or own[0])), "plain")
        return ComputedReadout(_("Marked"), "good")

    def _colleagues(self, applicants: Sequence[Applicant], marks: StoredMarks) -> dict[int, str]:
        """Word the colleagues' marks by applicant key. There are none before the hand-in."""
        if self.hand_in is None:
            return {}
        names = display_names(marks.interviewers() - {""}) | {"": _("HR")}
        awaited = self._awaited(applicants)
        texts = {}
        for applicant in applicants:
            lines = []
            for part in (column.part for column in self.columns):
                if positions := awaited.get((applicant.pk, part.pk)):
                    line = _("Shown once you have also handed in %(positions)s.")
                    line %= {"positions": listed(positions)}
                else:
                    line = self._others_marks(marks.of(applicant, part), names)
                if line:
                    lines.append(f"{part} – {line}" if len(self.columns) > 1 else line)
            texts[applicant.pk] = "\n".join(lines)
        return texts

    def _others_marks(self, panel: Mapping[str, Mark], names: Mapping[str, str]) -> str:
        return " · ".join(
            f"{names[name]}: {worded(mark_text(mark))}"
            for name, mark in panel.items()
            if name != self._interviewer
        )

    def _awaited(self, applicants: Sequence[Applicant]) -> Awaited:
        """Find the marks given per person that the interviewer still gives blind elsewhere."""
        awaited: Awaited = {}
        if all(column.part.per != Per.PERSON for column in self.columns):
            return awaited
        others = (
            self._account.positions.filter(pairs__applicant__in=applicants)
            .exclude(hand_ins__interviewer=self._interviewer)
            .select_related("round")
            .distinct()
        )
        for position in others:
            grid = InterviewGrid(position, self._account)
            shared = [column.part for column in grid.columns if column.part.per == Per.PERSON]
            for applicant in grid.applicants(self._among([each.pk for each in applicants])):
                for part in shared:
                    awaited.setdefault((applicant.pk, part.pk), []).append(position)
        return awaited


def _may_lack_a_digit(mark: Mark, part: Part) -> bool:
    """Tell whether a mark would still be within the scale at ten times its size."""
    if part.counts_as != CountsAs.MARK or mark.value is None:
        return False
    return 0 < mark.value * 10 <= part.maximum
