"""The pages for publishing the outcome, previewing it and emailing that it is there."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from recruitment.common.bulk_rows import fetch_rows
from recruitment.common.numbers import parse_key
from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.filters import SearchForm
from recruitment.common.web.navigation import STAFF
from recruitment.common.web.pages import render_page, site_url, submit
from recruitment.common.wording import named
from recruitment.deciding import publishing
from recruitment.deciding.forms.sign_off import SeenSignOffForm
from recruitment.deciding.outcome_emails import changed_since_told, email_outcome
from recruitment.deciding.sign_off_state import current_sign_off, load_state, seen_sign_off
from recruitment.mail.queue_state import queue_state
from recruitment.models import Action, Role, Round
from recruitment.portal.emails import EMAIL_FAILED
from recruitment.portal.reach import reach_of
from recruitment.portal.views.outcome_context import outcome_context
from recruitment.portal.views.outcome_forms import TermsForm

MOST_TO_PICK_FROM = 200  # in the preview, which in a larger round has a search too


@for_roles(Role.ADMIN)
@in_round("export")
def publish(request: SignedInRequest, round_: Round) -> HttpResponse:
    """Ask for the terms and publish, change the terms later, or unpublish."""
    if "unpublish" in request.POST:
        publishing.unpublish(round_, request.user)
        messages.success(request, _("The applicants’ links no longer show the outcome."))
        return redirect("export", round_.pk)
    sign_off = current_sign_off(round_.pk)
    if request.method == "POST":
        sign_off = seen_sign_off(round_, SeenSignOffForm(request.POST).values()["sign_off"])
    if sign_off is None:
        return redirect("export", round_.pk)
    key, is_publishing = sign_off.pk, "confirmed" in request.POST
    form = TermsForm(request.POST if is_publishing or "save" in request.POST else None, sign_off)

    def save(values: dict[str, Any]) -> str:
        terms = publishing.Terms(values["closes_at"], values["publishes_scores"])
        if not is_publishing:
            publishing.change_terms(round_, key, terms, request.user)
            return _("Saved.")
        publishing.publish(round_, key, request.user, terms)
        return _("Each applicant’s link now shows their own outcome.")

    if saved := submit(form, save):
        messages.success(request, saved)
        return redirect("publish", round_.pk)
    state = load_state(sign_off)
    reachable = round_.applicants.exclude(email="").exclude(link__revoked=True)
    reachable_keys = set(reachable.values_list("pk", flat=True))
    changed = changed_since_told(state)
    return render_page(
        request,
        "portal/publish.html",
        _("Tell the applicants") if sign_off.published_at else _("Publish the outcome?"),
        sign_off=sign_off,
        form=form,
        unanswered=state.offers.open_count,
        sends_email=settings.SENDS_EMAIL,
        queue=queue_state(round_),
        failed=round_.applicants.filter(EMAIL_FAILED).count(),
        reach=reach_of(site_url(request)),
        reachable=len(reachable_keys),
        unreachable=round_.applicants.count() - len(reachable_keys),
        changed=len(changed & reachable_keys),
        last_email=round_.audit_entries.filter(
            action=Action.OUTCOME_EMAILED, at__gt=sign_off.published_at or timezone.now()
        ).first(),
    )


@require_POST
@for_roles(Role.ADMIN)
@in_round("export")
def send_emails(request: SignedInRequest, round_: Round) -> HttpResponse:
    only_changed = request.POST.get("to") == "changed"
    count = email_outcome(round_, site_url(request), request.user, only_changed=only_changed)
    text = ngettext("%(count)d email is on its way.", "%(count)d emails are on their way.", count)
    messages.success(request, text % {"count": count})
    return redirect("publish", round_.pk)


@for_roles(*STAFF)
@in_round("outcome")
def preview(request: SignedInRequest, round_: Round) -> HttpResponse:
    """Show what one applicant's link shows, or will show, with buttons that do nothing."""
    sign_off = current_sign_off(round_.pk)
    if sign_off is None:
        return redirect("outcome", round_.pk)
    state = load_state(sign_off)
    everybody = round_.applicants.all()
    people = {
        key: named(name, identifier)
        for key, name, identifier in fetch_rows(everybody.values_list("pk", "name", "identifier"))
        if key in state.applicant_by_key
    }
    if not people:
        return redirect("outcome", round_.pk)
    asked, filters = parse_key(request.GET.get("applicant", "")), SearchForm(request.GET, {})
    found = [key for key in people if filters.finds(people[key])]
    keys = found or list(people)
    applicant = get_object_or_404(everybody, pk=asked if asked in keys else keys[0])
    with_scores = "scores" in request.GET if "picked" in request.GET else sign_off.publishes_scores
    return render_page(
        request,
        "portal/outcome_preview.html",
        _("What applicants see"),
        people=everybody.filter(pk__in=[applicant.pk, *keys[:MOST_TO_PICK_FROM]]),
        search=filters["q"] if len(people) > MOST_TO_PICK_FROM else None,
        found_nobody=not found,
        with_scores=with_scores,
        **outcome_context(state, applicant, publishes_scores=with_scores),
    )
