"""HR's pages for handing out applicants' links and seeing who has answered."""

from functools import partial
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.db.models import Count, Exists, OuterRef, Q, QuerySet
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.filters import FilterForm
from recruitment.common.web.pages import page_of, render_page, site_url, submit
from recruitment.deciding.sign_off_state import current_sign_off
from recruitment.mail.queue_state import queue_state
from recruitment.models import Applicant, Choice, Link, Role, Round
from recruitment.portal import links
from recruitment.portal.closing import extend_link, may_answer, open_links, set_closing_date
from recruitment.portal.emails import EMAIL_FAILED, hurry_email, queue_emails
from recruitment.portal.reach import reach_of
from recruitment.portal.views.closing_forms import ClosingForm, RoundClosingForm
from recruitment.rounds.entry_counts import wishes_incomplete, with_rating_counts
from recruitment.scoring.namesakes import namesake_notes

_REACHABLE = ~Q(email="") & ~Q(link__revoked=True)
_NOT_INVITED = _REACHABLE & Q(link__emailed_at=None, link__pending_email=None)
_TO_REMIND = _REACHABLE & Q(link__emailed_at__isnull=False, link__pending_email=None)


def _unanswered(round_: Round) -> Q:
    """Select those whose wishes are incomplete, or are only an "any position" that HR ticked."""
    if not round_.ranked_choices:
        return wishes_incomplete(round_)
    has_choices = Exists(Choice.objects.filter(applicant=OuterRef("pk")))
    return wishes_incomplete(round_) | Q(~has_choices, link__answered_at=None)


@for_roles(Role.HR)
@in_round("links")
def link_list(request: SignedInRequest, round_: Round) -> HttpResponse:
    form = RoundClosingForm(_posted(request, "save"), round_)
    if request.method == "POST" and not form.is_bound:
        _act_on_all(request, round_)
        return redirect("links", round_.pk)
    if submit(form, partial(_save_closing, request, round_)):
        return redirect("links", round_.pk)
    extended = Q(link__closes_at__gt=timezone.now())
    views = {
        "all": (_("Everybody"), Q()),
        "incomplete": (_("Has not answered"), _unanswered(round_)),
        "no-email": (_("No email address"), Q(email="")),
        "extended": (_("Has more time"), extended),
        "waiting": (_("Email waiting"), Q(link__pending_email__isnull=False)),
        "failed": (_("Email failed"), EMAIL_FAILED),
        "revoked": (_("Link revoked"), Q(link__revoked=True)),
    }
    filters = FilterForm(request.GET, views)
    rows = filters.narrow(round_.applicants.select_related("link__pending_email"))
    page = page_of(request, with_rating_counts(rows))
    notes = namesake_notes(round_, list(page))
    site, still_may = site_url(request), may_answer(round_)
    sign_off = current_sign_off(round_.pk)
    return render_page(
        request,
        "portal/list.html",
        _("Applicants’ links"),
        filters=filters,
        page=page,
        rows=[(each, notes.get(each.pk)) for each in page],
        form=form,
        is_published=bool(sign_off and sign_off.published_at),
        site=site,
        reach=reach_of(site),
        sends_email=settings.SENDS_EMAIL,
        queue=queue_state(round_),
        can_email=settings.SENDS_EMAIL and (round_.takes_answers or open_links(round_).exists()),
        counts=round_.applicants.aggregate(
            all=Count("pk"),
            unanswered=Count("pk", _unanswered(round_)),
            without_email=Count("pk", Q(email="")),
            to_invite=Count("pk", _NOT_INVITED & still_may),
            to_remind=Count("pk", _TO_REMIND & still_may & _unanswered(round_)),
            failed=Count("pk", EMAIL_FAILED),
            extended=Count("pk", extended),
        ),
    )


@transaction.atomic
def _save_closing(request: SignedInRequest, round_: Round, values: dict[str, Any]) -> bool:
    if values["closes_at"] != round_.closes_at:
        set_closing_date(round_, values["closes_at"], request.user)
    links.set_contact(round_, values["contact"], request.user)
    messages.success(request, _("Saved."))
    return True


def _act_on_all(request: SignedInRequest, round_: Round) -> None:
    match request.POST.get("action"):
        case "invite":
            new = round_.applicants.filter(_NOT_INVITED)
            links.make_missing_links(round_, new)  # first, so that two short locks do for one long
            _email_links(request, round_, new)
        case "remind":
            late = round_.applicants.filter(_TO_REMIND & _unanswered(round_))
            _email_links(request, round_, late, reminder=True)
        case "close" | "open" as action:
            links.set_links_closed(round_, action == "close", request.user)
        case _:
            raise Http404


def _email_links(
    request: SignedInRequest,
    round_: Round,
    applicants: QuerySet[Applicant],
    *,
    reminder: bool = False,
) -> None:
    count = queue_emails(round_, applicants, site_url(request), request.user, reminder=reminder)
    message = ngettext(
        "%(count)d email is on its way.", "%(count)d emails are on their way.", count
    )
    messages.success(request, message % {"count": count})


@for_roles(Role.HR)
@in_round("links")
def link_page(request: SignedInRequest, round_: Round, key: int) -> HttpResponse:
    applicant = get_object_or_404(round_.applicants, pk=key)
    link = Link.objects.filter(applicant=applicant).first()
    form = ClosingForm(_posted(request, "extend"), link.closes_at if link else None)

    def extend(values: dict[str, Any]) -> bool:
        extend_link(applicant, values["closes_at"], request.user)
        messages.success(request, _("Saved."))
        return True

    if request.method == "POST" and not form.is_bound:
        _act_on_one(request, applicant)
        return redirect("link", round_.pk, key)
    if submit(form, extend):
        return redirect("link", round_.pk, key)
    site = site_url(request)
    return render_page(
        request,
        "portal/link.html",
        _("Link of %(name)s") % {"name": applicant},
        applicant=applicant,
        link=link,
        url=link and not link.revoked and site + link.get_absolute_url(),
        form=form,
        can_extend=not round_.signed_off and bool(round_.closes_at or round_.links_closed),
        sends_email=settings.SENDS_EMAIL,
        site=site,
        reach=reach_of(site),
    )


def _act_on_one(request: SignedInRequest, applicant: Applicant) -> None:
    round_ = applicant.round
    match request.POST.get("action"):
        case "renew":
            links.renew_link(applicant, request.user)
            messages.success(request, _("Here is the link. No other works for this applicant."))
        case "revoke":
            links.revoke_link(applicant, request.user)
        case "email" if hurry_email(applicant):
            messages.success(request, _("An email was waiting already. It is now the next to go."))
        case "email":
            _email_links(request, round_, round_.applicants.filter(pk=applicant.pk))
        case "end-extension":
            extend_link(applicant, None, request.user)
        case _:
            raise Http404


def _posted(request: SignedInRequest, action: str) -> QueryDict | None:
    """Return what was posted if this action's button was pressed, and otherwise None."""
    return request.POST if request.POST.get("action") == action else None
