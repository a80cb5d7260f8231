"""Getting ready for a run, starting it and watching it."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from recruitment.forms.runs import RunForm
from recruitment.models import Role, Round, Run
from recruitment.services import runs
from recruitment.views.access import SignedInRequest, for_roles
from recruitment.views.finding import get_run
from recruitment.views.navigation import STAFF
from recruitment.views.pages import page_of, posted, submit
from recruitment.views.readiness import readiness_groups
from recruitment.views.run_progress import progress_context


@for_roles(*STAFF, to_change=Role.RECRUITER)
def run_list(request: SignedInRequest, round_key: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    groups = readiness_groups(round_)
    incomplete = any(group.kind.needs_consent for group in groups)
    form = RunForm(posted(request), incomplete=incomplete)
    if run := submit(
        form, lambda _values: runs.start_run(round_, form.run_request(), request.user)
    ):
        return redirect(run)
    context = {
        "round": round_,
        "section": "runs",
        "title": _("Run"),
        "groups": groups,
        "blocked": any(group.kind.blocks for group in groups),
        "empty": not (round_.positions.exists() and round_.applicants.exists()),
        "active": round_.runs.filter(status__in=Run.ACTIVE).first(),
        "form": form,
        "page": page_of(request, round_.runs.all()),
    }
    return render(request, "runs/list.html", context)


@for_roles(Role.RECRUITER)
def run_page(request: SignedInRequest, round_key: int, number: int) -> HttpResponse:
    run = get_run(round_key, number)
    context = {"round": run.round, "section": "runs", "title": str(run), "run": run}
    if "HX-Request" not in request.headers:
        if run.status == Run.Status.FINISHED:
            return redirect("results", round_key, number)
        return render(request, "runs/run.html", context | progress_context(run))
    if not run.is_active:
        return HttpResponseClientRefresh()
    return render(request, "runs/progress.html", context | progress_context(run))


@require_POST
@for_roles(Role.RECRUITER)
def cancel_run(request: SignedInRequest, round_key: int, number: int) -> HttpResponse:
    run = get_run(round_key, number)
    runs.cancel_run(run, request.user)
    return redirect(run)
