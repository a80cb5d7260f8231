"""The preview of an interview shortlist, from which it is applied or undone."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from django.views.decorators.http import require_POST, require_safe

from recruitment.audit.recording import record
from recruitment.common.numbers import parse_key
from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.pages import page_of, render_page, submit
from recruitment.jobs.live_workers import live_workers
from recruitment.models import Action, Position, Role, Round, ShortlistTask
from recruitment.prepared_files.delivery import deliver
from recruitment.prepared_files.kinds import File, FileKind, FileOrder
from recruitment.rounds.loading import reading
from recruitment.rounds.stale_pairs import require_fresh_pairs
from recruitment.scoring.cautions import shortlist_caution
from recruitment.scoring.forms import ShortlistForm
from recruitment.scoring.interview_list import interview_list_workbook
from recruitment.scoring.interview_shortlist import (
    apply_shortlist,
    reason_for,
    shortlist_exclusions,
    undo_shortlist,
)
from recruitment.scoring.shortlist_plan import (
    ShortlistPlan,
    ShortlistRequest,
    contested_positions,
    plan_shortlist,
)
from recruitment.scoring.shortlist_tasks import Step, ask_for, needs_worker, request_of
from recruitment.scoring.standing import part_labels
from recruitment.spreadsheets.files.output import XLSX_TYPE

POSITIONS_PER_PAGE = 10  # each lists all its candidates


@for_roles(Role.HR)
@in_round("marks")
def interview_shortlist(request: SignedInRequest, round_: Round) -> HttpResponse:
    # The address holds what is asked for, and a POST only confirms what was previewed.
    form = ShortlistForm(request.GET, round_)
    asked = form.request()
    confirms = request.method == "POST"
    if (
        asked
        and confirms
        and (done := submit(form, lambda _values: _go_on(request, round_, asked)))
    ):
        return done
    position = asked.position if asked else None
    return render_page(
        request,
        "scoring/marks/shortlist.html",
        _("Shortlist for interview"),
        form=form,
        asked=asked,
        **(_preview(request, round_, asked) if asked else {"plan": None}),
        position=position,
        already_out=shortlist_exclusions(round_, position).count(),
        caution=shortlist_caution(round_),
        back=_marks_url(round_, position),
    )


def _go_on(request: SignedInRequest, round_: Round, asked: ShortlistRequest) -> HttpResponse:
    """Apply the shortlist, or have a worker apply it or work out its totals."""
    previewed = request.POST.get("previewed", "")
    if not (previewed.isascii() and previewed.isalnum()):  # a task stores it
        previewed = ""
    if needs_worker(round_, asked.position):
        step = Step.PREVIEW if "count" in request.POST else Step.APPLY
        return redirect(ask_for(step, round_, request.user, asked, previewed))
    count = apply_shortlist(round_, asked, previewed, request.user)
    return _applied(request, round_, asked.position, count)


def _preview(request: SignedInRequest, round_: Round, asked: ShortlistRequest) -> dict[str, Any]:
    """Plan the positions that the page shows. A large round's totals come from a worker."""
    totals: ShortlistPlan | ShortlistTask | None
    page: Any
    if needs_worker(round_, asked.position):
        page = page_of(request, contested_positions(round_), POSITIONS_PER_PAGE)
        shown = plan_shortlist(round_, asked, only=list(page)).positions
        totals = _counted(request, round_, asked)
    else:
        totals = plan_shortlist(round_, asked)
        page = page_of(request, totals.positions, POSITIONS_PER_PAGE)
        shown = list(page)
    shortlists = [(each, part_labels(each.parts), reason_for(each)) for each in shown]
    positions = [asked.position] if asked.position else round_.positions.filter(advertised=True)
    open_seats = sum(position.open_seats for position in positions)
    return {"plan": totals, "page": page, "shortlists": shortlists, "open_seats": open_seats}


def _counted(
    request: SignedInRequest, round_: Round, asked: ShortlistRequest
) -> ShortlistTask | None:
    """Return the finished preview that the address names, if it is of what is asked for."""
    previews = round_.shortlist_tasks.filter(step=Step.PREVIEW, is_finished=True, refusal="")
    task = previews.filter(pk=parse_key(request.GET.get("totals", "")) or 0).first()
    return task if task and request_of(task) == asked else None


@for_roles(Role.HR)
@require_POST
@in_round("marks")
def undo_interview_shortlist(request: SignedInRequest, round_: Round) -> HttpResponse:
    position = None
    if key := request.POST.get("position"):
        position = get_object_or_404(round_.positions, pk=parse_key(key) or 0)
    if needs_worker(round_, position):
        return redirect(ask_for(Step.UNDO, round_, request.user, None))
    return _undone(request, round_, position, undo_shortlist(round_, position, request.user))


@for_roles(Role.HR)
@require_safe
@in_round("marks")
def shortlist_task(request: SignedInRequest, round_: Round, key: int) -> HttpResponse:
    """Show that a worker is at it, and then lead to where the small round's request does."""
    task = round_.shortlist_tasks.filter(pk=key, user=request.user).first()
    is_poll = "HX-Request" in request.headers
    if task and not task.is_finished:
        context = {"task": task, "has_worker": live_workers().exists()}
        if is_poll:
            return render(request, "scoring/marks/shortlist_progress.html", context)
        title = _("Shortlist for interview")
        return render_page(request, "scoring/marks/shortlist_task.html", title, **context)
    if is_poll:
        return HttpResponse(headers={"HX-Refresh": "true"})
    if task is None:  # a later one has taken its place
        return redirect("interview-shortlist", round_.pk)
    return _after(request, round_, task)


def _interview_list_file(order: FileOrder) -> File:
    with reading(order.round):
        require_fresh_pairs(order.round)
        content = interview_list_workbook(order.round)
    return File(content, _("Interview list") + ".xlsx", XLSX_TYPE)


INTERVIEW_LIST = FileKind(
    "interview-list",
    gettext_lazy("Interview list"),
    Role.HR,
    _interview_list_file,
    audit=lambda order: record(Action.EXPORTED, order.user, order.round, detail="interview-list"),
)


@for_roles(Role.HR)
@require_POST
@in_round("marks")
def download_interview_list(request: SignedInRequest, round_: Round) -> HttpResponse:
    return deliver(request, INTERVIEW_LIST, round_)


def _after(request: SignedInRequest, round_: Round, task: ShortlistTask) -> HttpResponse:
    query: dict[str, Any] = {"per_seat": task.per_seat} if task.per_seat else {}
    if task.with_leavers:
        query["with_leavers"] = "on"
    if task.first_choices:
        query["first_choices"] = "on"
    if task.refusal:
        messages.error(request, task.refusal)
    elif task.step == Step.PREVIEW:
        query["totals"] = task.pk
    else:
        announce = _applied if task.step == Step.APPLY else _undone
        return announce(request, round_, None, task.left_out)
    return redirect(reverse("interview-shortlist", args=[round_.pk], query=query))


def _applied(
    request: SignedInRequest, round_: Round, position: Position | None, count: int
) -> HttpResponse:
    done = ngettext(
        "The shortlist is made: %(count)d application is not on it.",
        "The shortlist is made: %(count)d applications are not on it.",
        count,
    )
    messages.success(request, done % {"count": count})
    return redirect(_marks_url(round_, position))


def _undone(
    request: SignedInRequest, round_: Round, position: Position | None, count: int
) -> HttpResponse:
    done = ngettext(
        "The shortlist is undone: %(count)d application is back.",
        "The shortlist is undone: %(count)d applications are back.",
        count,
    )
    messages.success(request, done % {"count": count})
    return redirect(_marks_url(round_, position))


def _marks_url(round_: Round, position: Position | None) -> str:
    if position:
        return reverse("mark-grid", args=[round_.pk, position.pk])
    return reverse("marks", args=[round_.pk])
