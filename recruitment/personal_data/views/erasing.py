"""The admin's pages for erasing an applicant and anonymising a round."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.pages import post_data, render_page, submit
from recruitment.jobs.live_workers import live_workers
from recruitment.models import Erasure, Role, Round, WaitingReply
from recruitment.personal_data.database_files import lacks_room
from recruitment.personal_data.erasure import unsaved_uploads
from recruitment.personal_data.erasure_job import start_erasure
from recruitment.personal_data.forms import ErasureForm
from recruitment.personal_data.people import DataSubject, people_of
from recruitment.personal_data.views.lookups import get_person


@for_roles(Role.ADMIN)
@in_round("people")
def erase_applicant(request: SignedInRequest, round_: Round, key: int) -> HttpResponse:
    person = get_person(people_of(round_), key)
    title = _("Erase %(name)s?") % {"name": person}
    return _confirm(request, round_, person, title, reverse("person", args=[round_.pk, key]))


@for_roles(Role.ADMIN)
@in_round("people")
def anonymise_round(request: SignedInRequest, round_: Round) -> HttpResponse:
    title = _("Anonymise %(name)s?") % {"name": round_}
    return _confirm(request, round_, None, title, reverse("people", args=[round_.pk]))


@for_roles(Role.ADMIN)
@in_round("people")
def erasure_page(request: SignedInRequest, round_: Round, key: int) -> HttpResponse:
    """Show how far an erasure has got, and report it as done only when all of it is."""
    erasure = get_object_or_404(round_.erasures, pk=key)
    state = {
        "erasure": erasure,
        "has_worker": live_workers().exists(),
        # On a disk that is quite full, not even the trouble could be recorded.
        "is_held_up": erasure.is_held_up or lacks_room(),
    }
    if "HX-Request" in request.headers:  # the page polls for its card
        if not erasure.is_unfinished:
            return HttpResponse(headers={"HX-Refresh": "true"})
        return render(request, "personal_data/erasure_progress.html", state)
    if erasure.status == Erasure.Status.DONE:
        return _report_done(request, erasure)
    is_of_round = erasure.applicant_key is None
    title = _("Anonymising the round") if is_of_round else _("Erasing an applicant")
    return render_page(request, "personal_data/erasure.html", title, **state)


def _confirm(
    request: SignedInRequest, round_: Round, person: DataSubject | None, title: str, back: str
) -> HttpResponse:
    """Ask before erasing the person or, without one, anonymising the round. Start it on POST."""

    def start(_values: object) -> HttpResponse:
        erasure = start_erasure(round_, person.key if person else None, request.user)
        is_done = erasure.status == Erasure.Status.DONE
        return _report_done(request, erasure) if is_done else redirect(erasure)

    form = ErasureForm(post_data(request))
    return submit(form, start) or render_page(
        request,
        "personal_data/erase.html",
        title,
        form=form,
        person=person,
        waiting_reply=person and WaitingReply.objects.filter(applicant=person.key).first(),
        uploads=unsaved_uploads(round_).count(),
        back=back,
    )


def _report_done(request: SignedInRequest, erasure: Erasure) -> HttpResponse:
    # A name in this message would be stored again, in a cookie.
    if erasure.applicant_key is None:
        messages.success(request, _("The round was anonymised."))
    else:
        messages.success(request, _("The applicant was erased."))
    return redirect("people", erasure.round_id)
