"""HR's grids of marks, with a row per applicant: one position's, and those given per person."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from django.db.models import Min, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from matching_engine import CountsAs, Per, Rules
from matching_engine.eligibility import Ineligible
from matching_engine.score_sheet import Breakdown
from recruitment.models import Applicant, Mark, Pair, Part, Position, Round
from recruitment.rounds.entry_counts import TO_BE_MARKED
from recruitment.rounds.rule_store import rules_with
from recruitment.scoring.cells import SIGNS, Cell, worded
from recruitment.scoring.grids.base import ComputedReadout, GridRow, PartValue, row_keys
from recruitment.scoring.grids.box_flags import unfinished_flags, verdict_and_dropped_flags
from recruitment.scoring.grids.mark_columns import MarkColumn, StoredMarks, display_names
from recruitment.scoring.grids.panel_notes import panel_notes
from recruitment.scoring.interview_shortlist import shortlist_exclusions
from recruitment.scoring.namesakes import namesake_notes
from recruitment.scoring.progress import disagreements, lacks_person_marks
from recruitment.scoring.standing import (
    MarkSheet,
    cause,
    part_labels,
    parts_in_use,
    score_so_far,
    shown_against,
    shown_score,
)


class MarksLayout(NamedTuple):
    """What a grid shows between the names and the score."""

    columns: list[MarkColumn]
    read_only: list[Part]  # those with several columns, and those marked on another grid

    @property
    def has_panel_part(self) -> bool:
        return any(column.part.by_panel for column in self.columns)


class MarksGrid:
    """Every interviewer's column, the score, and whether it passes.

    With no position, it is the grid of the parts that are marked per person.
    """

    def __init__(self, round_: Round, position: Position | None) -> None:
        self.round, self.position = round_, position
        self._all_parts = list(round_.parts.all())
        per = Per.APPLICATION if position else Per.PERSON
        self.parts = [part for part in self._all_parts if part.per == per]

    def layout(self, applicants: Sequence[Applicant], new_interviewer: str = "") -> MarksLayout:
        """Choose the columns for a page of applicants."""
        rules = rules_with(self.round, self._all_parts)
        in_use = {part.name for part in parts_in_use(rules, self.position)}
        marked_by: dict[int, list[str]] = defaultdict(list)  # in the order of their first marks
        markers = self._marks(applicants).values_list("part", "interviewer")
        for part_key, name, _first in markers.annotate(first=Min("pk")).order_by("first"):
            marked_by[part_key].append(name)
        panel = {new_interviewer} - {""}
        if self.position:
            panel.update(self.position.interviewers.values_list("username", flat=True))
        shown = display_names(panel.union({""}, *marked_by.values()))

        layout = MarksLayout([], [])
        for part in self._all_parts:
            names = marked_by[part.pk]
            if part not in self.parts:
                if self.position and part.name in in_use:
                    layout.read_only.append(part)
            elif names or part.name in in_use or not self.position:
                # The panel's columns keep their places whoever of them marks first.
                fixed = panel if part.by_panel else set()
                names = [name for name in names if name not in fixed] + sorted(fixed) or [""]
                layout.columns.extend(MarkColumn(part, name, shown[name]) for name in names)
                if len(names) > 1 and part.counts_as != CountsAs.POINTS:
                    layout.read_only.append(part)
        return layout

    def _marks(self, applicants: Sequence[Applicant]) -> QuerySet[Mark]:
        if self.position:
            return self.position.marks.all()
        # Every panel of the round may have marked somebody, so only this page's get a column.
        return Mark.objects.filter(position=None, applicant__in=applicants)

    def cells(self, keys: Collection[str]) -> dict[str, Cell]:
        # Any interviewer's column is HR's to fill, even one that this page no longer shows.
        applicants = {str(a.pk): a for a in self.round.applicants.filter(pk__in=row_keys(keys))}
        cells: dict[str, Cell] = {}
        for key in keys:
            row_key, _colon, column_key = key.partition(":")
            applicant, column = applicants.get(row_key), MarkColumn.from_key(column_key, self.parts)
            if applicant and column:
                cells[key] = column.cell(applicant, self.position)
        return cells

    def rows_after(self, changed: Collection[Cell]) -> list[GridRow]:
        applicants = list({cell.applicant for cell in changed})
        return self.rows(applicants, MarksLayout([], self._all_parts))

    def rows(self, applicants: Sequence[Applicant], layout: MarksLayout) -> list[GridRow]:
        keys = [applicant.pk for applicant in applicants]
        listed = self.round.applicants.filter(pk__in=keys)
        sheet = MarkSheet(self.round, listed, self.position)
        awaited = set() if self.position else set(listed.filter(lacks_person_marks(self.round)))
        marks = StoredMarks(applicants, self.position)
        pairs = Pair.objects.filter(position=self.position, applicant__in=keys)
        states = dict(pairs.values_list("applicant", "state"))
        disputes = disagreements(self.round).filter(position=self.position, applicant__in=keys)
        disputed = {row["applicant"] for row in disputes}
        notes = panel_notes(applicants, self.position)
        unfinished = unfinished_flags(self.round, applicants, self.position)
        namesakes = namesake_notes(self.round, applicants)
        unnamed = self._unnamed(listed)
        left_out = shortlist_exclusions(self.round, self.position).filter(applicant__in=keys)
        not_shortlisted = set(left_out.values_list("applicant", flat=True))

        def row(applicant: Applicant) -> GridRow:
            breakdown, state = sheet.breakdown(applicant), states.get(applicant.pk)
            is_left_out = applicant.pk in not_shortlisted
            if self.position:
                readouts = _application_readouts(breakdown, sheet.rules, state, is_left_out)
            else:
                readouts = _person_readouts(
                    breakdown, sheet.rules, applicant in awaited, is_left_out
                )
            flag = (_("Panel disagrees"), "warn") if applicant.pk in disputed else ()
            return GridRow(
                applicant.pk,
                str(applicant),
                [column.box(applicant, marks) for column in layout.columns],
                [*readouts, ComputedReadout(*flag)],
                note=_note(
                    applicant, state, namesakes.get(applicant.pk, ""), applicant.pk in unnamed
                ),
                part_values=_part_values(breakdown, layout.read_only),
                details_url=self._details_url(applicant),
                panel_notes=notes[applicant.pk],
                flags=verdict_and_dropped_flags(applicant, self.parts, marks, breakdown)
                | unfinished[applicant.pk],
            )

        return list(map(row, applicants))

    def _unnamed(self, applicants: QuerySet[Applicant]) -> set[int]:
        """Return the keys of those who would take any position, and did not name this one."""
        if not (self.position and self.round.ranked_choices):
            return set()
        unnamed = applicants.filter(any_position=True).exclude(choices__position=self.position)
        return set(unnamed.values_list("pk", flat=True))

    def _details_url(self, applicant: Applicant) -> str:
        url = reverse("score-parts", args=[self.round.pk, applicant.pk])
        return f"{url}?position={self.position.pk}" if self.position else url


def _part_values(breakdown: Breakdown, parts: Sequence[Part]) -> list[PartValue]:
    texts = {
        result.part.name: shown_against(result.value, result.part.pass_mark)
        or worded(SIGNS.get(result.verdict or "", ""))
        for result in breakdown.parts
    }
    return [PartValue(part.pk, texts.get(part.name, "")) for part in parts]


def _note(applicant: Applicant, state: str | None, namesake_note: str, is_unnamed: bool) -> str:
    if state == Pair.State.AT_HOME:
        return _("Works here now, and needs no marks")
    notes = [namesake_note]
    if applicant.priority_class is not None:
        notes.append(_("Priority class %(number)d") % {"number": applicant.priority_class})
    if is_unnamed and state:
        notes.append(_("Would take any position"))
    return " · ".join(filter(None, notes))


def _application_readouts(
    breakdown: Breakdown, rules: Rules, state: str | None, is_left_out: bool
) -> list[ComputedReadout]:
    """Return the score and the status. The applicant's own reasons come before the position's."""
    score = "" if state == Pair.State.AT_HOME else shown_score(breakdown.score, rules)
    if state is None:
        status = ComputedReadout(_("Did not apply here"), "plain")
    elif state not in TO_BE_MARKED:
        status = ComputedReadout(str(Pair.State(state).label), "plain")
    elif is_left_out:
        status = ComputedReadout(_("Not shortlisted"), "plain")
    else:
        status = _status(breakdown.ineligible, breakdown, rules)
    return [ComputedReadout(score), status]


def _person_readouts(
    breakdown: Breakdown, rules: Rules, is_awaited: bool, is_left_out: bool
) -> list[ComputedReadout]:
    """Return the score so far, and the status on the parts that are marked per person.

    A mark is only called missing if one of the person's applications waits for it.
    """
    own = breakdown._replace(parts=tuple(r for r in breakdown.parts if r.part.per == Per.PERSON))
    reason = breakdown.ineligible
    more_to_come = not is_scored_per_person(rules)
    if reason is Ineligible.NOT_MARKED and not own.missing:
        reason = None
    if reason is Ineligible.SCORE_FAILED and more_to_come:
        reason = None
    status = _status(reason, own, rules)
    if reason is None and more_to_come:
        status = ComputedReadout(_("Eligible so far"), "good")
    if reason is Ineligible.NOT_MARKED and not is_awaited:
        unneeded = _("Not needed: %(parts)s") % {"parts": part_labels(own.missing)}
        status = ComputedReadout(_("Not shortlisted") if is_left_out else unneeded, "plain")
    lacks_value = any(result.value is None and result.part.weight for result in own.parts)
    score = "" if lacks_value else shown_score(score_so_far(breakdown), rules)
    return [ComputedReadout(score), status]


def is_scored_per_person(rules: Rules) -> bool:
    """Tell whether somebody's own marks give their whole score, the same at every position."""
    return not rules.exceptions and all(part.per == Per.PERSON for part in rules.parts)


def _status(reason: Ineligible | None, breakdown: Breakdown, rules: Rules) -> ComputedReadout:
    if reason is not None:
        tone = "warn" if reason is Ineligible.NOT_MARKED else "bad"
        return ComputedReadout(cause(reason, breakdown), tone)
    pass_marks = [rules.pass_mark, *(result.part.pass_mark for result in breakdown.parts)]
    has_test = any(pass_mark is not None for pass_mark in pass_marks)
    return ComputedReadout(_("Passes") if has_test else _("Eligible"), "good")
