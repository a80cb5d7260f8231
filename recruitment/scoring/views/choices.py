"""HR's page of ranked choices. It stands in for the ratings pages in a round that has them."""

from collections.abc import Collection
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from recruitment.common.numbers import parse_key
from recruitment.common.refusal import Refusal
from recruitment.common.web.access import SignedInRequest
from recruitment.common.web.pages import neighbours, page_of, render_page
from recruitment.models import Applicant, Round
from recruitment.rounds.entry_counts import wishes_incomplete
from recruitment.rounds.forms.applicant_filter import ApplicantFilterForm
from recruitment.scoring.grids.choices import ChoiceRow, ChoicesGrid, TypedRow


def choices_page(
    request: SignedInRequest, round_: Round, applicant: Applicant | None = None
) -> HttpResponse:
    """Show everybody's choices, or one applicant's, and save those that are posted."""
    grid = ChoicesGrid(round_)
    if request.method == "POST":
        return _save(request, grid)
    if applicant:
        title = _("Choices of %(name)s") % {"name": applicant}
        around = neighbours(round_.applicants.all(), applicant.pk)
        return _render(request, grid, title, grid.rows([applicant]), **around)
    filters = ApplicantFilterForm(request.GET, round_, wishes_incomplete(round_))
    applicants = filters.applicants().select_related("current_position")
    page = page_of(request, applicants, grid.page_size())
    return _render(request, grid, _("Choices"), grid.rows(list(page)), filters=filters, page=page)


def _save(request: SignedInRequest, grid: ChoicesGrid) -> HttpResponse:
    if "row" not in request.POST:
        raise Refusal(_("This round now takes ranked choices, not ratings. Reload the page."))
    saved = grid.save(_posted_rows(request.POST, grid.round), request.user)
    if saved.refused:
        return _render(request, grid, _("Choices"), saved.refused, saved=saved)
    message = ngettext(
        "The choices of %(count)d person were saved.",
        "The choices of %(count)d people were saved.",
        saved.changed,
    )
    if saved.changed:
        messages.success(request, message % {"count": saved.changed})
    else:
        messages.info(request, _("There was nothing new to save."))
    return redirect(request.get_full_path())


def _posted_rows(posted: QueryDict, round_: Round) -> list[TypedRow]:
    keys = [parse_key(text) for text in posted.getlist("row")]
    return [
        TypedRow(
            applicant,
            posted.getlist(f"choice-{applicant.pk}"),
            f"any-{applicant.pk}" in posted,
            posted.get(f"seen-{applicant.pk}", ""),
        )
        for applicant in round_.applicants.filter(pk__in=keys).select_related("current_position")
    ]


def _render(
    request: SignedInRequest,
    grid: ChoicesGrid,
    title: str,
    rows: Collection[ChoiceRow],
    **context: Any,
) -> HttpResponse:
    positions = grid.texts.positions.values()
    return render_page(
        request,
        "scoring/choices/grid.html",
        title,
        rows=rows,
        has_positions=bool(positions),
        suggestions=[position for position in positions if position.advertised],
        shows_every_box=grid.shows_every_box,
        editable=grid.round.is_editable_by(request.user),
        **context,
    )
