"""Getting ready for a run, starting it and watching it."""

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.navigation import STAFF
from recruitment.common.web.pages import page_of, post_data, render_page, submit
from recruitment.models import Role, Round, Run
from recruitment.portal.closing import still_open
from recruitment.solving import runs
from recruitment.solving.close_scores import original_of
from recruitment.solving.forms.run import RunForm
from recruitment.solving.lookups import get_run
from recruitment.solving.views.progress import progress_context
from recruitment.solving.views.readiness import readiness_groups, turned_down_text


@for_roles(*STAFF, to_change=Role.RECRUITER)
@in_round("runs")
def run_list(request: SignedInRequest, round_: Round) -> HttpResponse:
    groups = readiness_groups(round_)
    incomplete = any(group.needs_consent for group in groups)
    blocked = any(group.blocks for group in groups)
    form = RunForm(post_data(request), incomplete=incomplete)

    def start(_values: object) -> Run:
        try:
            return runs.start_run(round_, form.run_request(), request.user)
        except runs.RunUnderWay as under_way:  # a double click
            return under_way.run

    if run := submit(form, start):
        return redirect(run)
    return render_page(
        request,
        "solving/list.html",
        _("Matching"),
        groups=groups,
        turned_down=turned_down_text(round_),
        blocked=blocked,
        needs_fixing=blocked or incomplete,
        empty=not (round_.positions.exists() and round_.applicants.exists()),
        active=round_.runs.filter(status__in=Run.ACTIVE).first(),
        form=form,
        still_open=still_open(round_),
        page=page_of(request, round_.runs.all()),
    )


@for_roles(Role.RECRUITER)
@in_round("runs")
def run_page(request: SignedInRequest, round_: Round, number: int) -> HttpResponse:
    run = get_run(round_, number)
    if "HX-Request" in request.headers:  # the page polls for its progress card
        if not run.is_active:
            return HttpResponseClientRefresh()
        return render(request, "solving/progress.html", {"run": run, **progress_context(run)})
    if run.status == Run.Status.FINISHED:
        return redirect("close-scores" if original_of(run) else "results", round_.pk, number)
    return render_page(request, "solving/run.html", str(run), run=run, **progress_context(run))


@require_POST
@for_roles(Role.RECRUITER)
@in_round("runs")
def cancel_run(request: SignedInRequest, round_: Round, number: int) -> HttpResponse:
    run = get_run(round_, number)
    runs.cancel_run(run, request.user)
    return redirect(run)
