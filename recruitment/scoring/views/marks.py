"""HR's pages for marks: the list of positions, one position's grid, and the grid per person."""

from collections import Counter
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from matching_engine import CountsAs, Per
from recruitment.common.rule_wording import is_sum_of_points
from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.filters import FilterForm
from recruitment.common.web.navigation import STAFF
from recruitment.common.web.pages import neighbours, page_of, render_page
from recruitment.models import Exclusion, LateChange, Pair, Position, Role, Round
from recruitment.rounds.entry_counts import (
    TO_BE_MARKED,
    TURNED_DOWN,
    marks_incomplete,
    with_pair_counts,
)
from recruitment.rounds.rule_store import load_rules
from recruitment.scoring.cautions import mark_cautions
from recruitment.scoring.grids.mark_columns import clean_interviewer, rank_columns
from recruitment.scoring.grids.marks import MarksGrid, is_scored_per_person
from recruitment.scoring.grids.panel_notes import late_changes_bearing_on
from recruitment.scoring.hand_ins import Panellist, panels_of
from recruitment.scoring.interview_shortlist import shortlist_exclusions
from recruitment.scoring.progress import (
    MissingPart,
    disagreements,
    lacks_person_marks,
    missing_parts,
)
from recruitment.scoring.standing import part_labels, parts_in_use
from recruitment.scoring.unfinished_marks import unfinished_marks
from recruitment.scoring.views.grid_saving import save_grid


class PositionProgress(NamedTuple):
    position: Position
    missing: list[MissingPart]
    disputes: int
    panel: list[Panellist]
    changed_late: int


@for_roles(*STAFF)
@in_round("marks")
def mark_list(request: SignedInRequest, round_: Round) -> HttpResponse:
    disputed = disagreements(round_)
    late = LateChange.objects.filter(part__round=round_)
    views = {
        "all": (_("All positions"), Q()),
        "incomplete": (_("Incomplete"), marks_incomplete("position")),
        "disputed": (_("Panel disagrees"), Q(pk__in=disputed.values("position"))),
        "late": (_("Changed after handing in"), Q(Exists(late.filter(position=OuterRef("pk"))))),
    }
    filters = FilterForm(request.GET, views)
    advertised = round_.positions.filter(advertised=True).prefetch_related("interviewers")
    page = page_of(request, with_pair_counts(filters.narrow(advertised)))
    positions = list(page)
    pairs = {(row["position"], row["applicant"]) for row in disputed.filter(position__in=positions)}
    disputes = Counter(position for position, _applicant in pairs)
    missing = missing_parts(round_, positions)
    panels, late_counts = panels_of(positions), Counter(late.values_list("position", flat=True))
    person_parts = list(round_.parts.filter(per=Per.PERSON))
    return render_page(
        request,
        "scoring/marks/list.html",
        _("Marks"),
        filters=filters,
        page=page,
        rows=[
            PositionProgress(
                each, missing[each.pk], disputes[each.pk], panels[each.pk], late_counts[each.pk]
            )
            for each in positions
        ],
        person_parts=person_parts,
        people_changed_late=late.filter(position=None).count(),
        people_unmarked=round_.applicants.filter(lacks_person_marks(round_)).count(),
        cautions=mark_cautions(round_),
        editable=round_.is_editable_by(request.user),
        has_panel_part=round_.parts.filter(by_panel=True).exists(),
        can_shortlist=_can_shortlist(round_),
        shortlisted=shortlist_exclusions(round_, None).exists(),
    )


@for_roles(*STAFF, to_change=Role.HR)
@in_round("marks")
def mark_grid(request: SignedInRequest, round_: Round, key: int) -> HttpResponse:
    position = get_object_or_404(round_.positions, pk=key)
    grid = MarksGrid(round_, position)
    if request.method == "POST":
        return save_grid(request, round_, grid, request.user)

    def in_state(*states: str) -> Q:
        return Q(pk__in=position.pairs.filter(state__in=states).values("applicant"))

    applied = in_state(*TO_BE_MARKED) | Q(pk__in=position.marks.values("applicant"))
    applied |= Q(pk__in=position.exclusions.values("applicant"))
    views = {
        "applied": (_("Applied or marked"), applied),
        "incomplete": (_("Incomplete"), in_state(Pair.State.NOT_MARKED)),
        "out": (_("Failed or not eligible"), in_state(*TURNED_DOWN)),
        "disputed": (_("Panel disagrees"), _disputed(grid)),
        "late": (_("Changed after handing in"), _changed_late(grid)),
        **_unfinished_view(request, grid),
        "incumbents": (_("Employees"), applied & Q(current_position__isnull=False)),
        "all": (_("Everybody"), Q()),
    }
    default = "applied" if round_.applicants.filter(applied).exists() else "all"
    return render_page(
        request,
        "scoring/marks/grid.html",
        _("Marks for %(name)s") % {"name": position},
        **_grid_context(request, grid, FilterForm(request.GET, views, default)),
        panel=panels_of([position])[key],
        can_shortlist=_can_shortlist(round_),
        **neighbours(round_.positions.filter(advertised=True), key),
    )


@for_roles(*STAFF, to_change=Role.HR)
@in_round("marks")
def person_marks(request: SignedInRequest, round_: Round) -> HttpResponse:
    grid = MarksGrid(round_, None)
    if request.method == "POST":
        return save_grid(request, round_, grid, request.user)
    if not grid.parts:
        return redirect("marks", round_.pk)

    excluded = Exclusion.objects.filter(applicant=OuterRef("pk"), position=None)
    views = {
        "all": (_("Everybody"), Q()),
        "incomplete": (_("Incomplete"), lacks_person_marks(round_)),
        "out": (_("Not eligible"), Q(Exists(excluded))),
        "disputed": (_("Panel disagrees"), _disputed(grid)),
        "late": (_("Changed after handing in"), _changed_late(grid)),
        **_unfinished_view(request, grid),
    }
    rules = load_rules(round_)
    to_come = [part for part in parts_in_use(rules, None) if part.weight and part.per != Per.PERSON]
    return render_page(
        request,
        "scoring/marks/grid.html",
        _("Marks per person"),
        **_grid_context(request, grid, FilterForm(request.GET, views)),
        score_is_partial=not is_scored_per_person(rules),
        parts_to_come=part_labels(to_come),
    )


def _can_shortlist(round_: Round) -> bool:
    """Tell whether there can be an interview to shortlist for. Points alone need none."""
    return round_.parts.exclude(counts_as=CountsAs.POINTS).exists()


def _unfinished_view(request: SignedInRequest, grid: MarksGrid) -> dict[str, tuple[str, Q]]:
    """Return the view of unfinished marks, which only a caution's link asks for."""
    if request.GET.get("show") != "unfinished":
        return {}
    cells = [mark.cell for mark in unfinished_marks(grid.round)]
    keys = [cell.applicant.pk for cell in cells if cell.position == grid.position]
    return {"unfinished": (_("Not finished"), Q(pk__in=keys))}


def _disputed(grid: MarksGrid) -> Q:
    disputes = disagreements(grid.round).filter(position=grid.position)
    return Q(pk__in=disputes.values("applicant"))


def _changed_late(grid: MarksGrid) -> Q:
    return Q(Exists(late_changes_bearing_on(grid.position).filter(applicant=OuterRef("pk"))))


def _grid_context(request: SignedInRequest, grid: MarksGrid, filters: FilterForm) -> dict[str, Any]:
    page = page_of(request, filters.narrow(grid.round.applicants.all()))
    applicants = list(page)
    layout = grid.layout(applicants, clean_interviewer(request.GET.get("interviewer", "")))
    return {
        "position": grid.position,
        "filters": filters,
        "page": page,
        "grid": layout,
        "ranks": rank_columns(layout.columns),
        "rows": grid.rows(applicants, layout),
        "is_sum_of_points": is_sum_of_points([part.as_data() for part in grid.round.parts.all()]),
        "editable": grid.round.is_editable_by(request.user),
    }
