"""Signing off an option, reopening the round, and the history of both."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from recruitment.forms.sign_off import ReopenForm, SignOffForm
from recruitment.models import Role, Round
from recruitment.offers import Answer, Overruled
from recruitment.outcomes.cards import total_places
from recruitment.outcomes.what_if import changes_of
from recruitment.services import sign_off as service
from recruitment.services.decision import choice_history, origin_of, standing_choice
from recruitment.services.runs import snapshot_of
from recruitment.views.access import SignedInRequest, for_roles
from recruitment.views.finding import get_option, get_run
from recruitment.views.pages import posted, submit
from recruitment.wording import Labels


@for_roles(Role.RECRUITER)
def sign_off(
    request: SignedInRequest, round_key: int, number: int, option_number: int
) -> HttpResponse:
    run = get_run(round_key, number)
    option = get_option(run, option_number)
    proposal = service.propose(run, option_number)
    form = SignOffForm(posted(request), proposal)
    if submit(
        form,
        lambda values: service.sign_off(
            run, option_number, values["reason"], request.user, "".join(values.get("consent", []))
        ),
    ):
        messages.success(request, _("Signed off. The round is locked, and an admin can export it."))
        return redirect("offers", round_key)

    labels, standing = Labels(option.run.snapshot.data), standing_choice(round_key)
    earlier = proposal.earlier.standing if proposal.earlier else {}
    context = {
        "round": run.round,
        "section": "decide",
        "title": _("Sign off option %(option)d of run %(run)d")
        % {"option": option_number, "run": number},
        "run": run,
        "option_number": option_number,
        "form": form,
        "obstacle": service.obstacle(run),
        "standing": standing,
        "figures": option.figures,
        "places": total_places(option.run),
        "changes": changes_of(snapshot_of(origin_of(run))),
        "overruled": [_overruled_sentence(labels, each) for each in proposal.overruled],
        "refill": run.is_refill and standing is not None,
        "new_offers": [
            labels.pair(who, at)
            for who, at in proposal.offers.standing.items()
            if who not in earlier
        ],
    }
    return render(request, "decisions/sign_off.html", context)


def _overruled_sentence(labels: Labels, overruled: Overruled) -> str:
    return {
        Answer.ACCEPTED: _("%(who)s accepted %(position)s, and does not get it in this option."),
        Answer.DECLINED: _("%(who)s declined %(position)s, and would be offered it again."),
        Answer.WITHDRAWN: _("%(who)s withdrew, and would be offered %(position)s."),
    }[overruled.answer] % labels.pair(overruled.applicant, overruled.position)


@for_roles(Role.RECRUITER)
def reopen(request: SignedInRequest, round_key: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_key)
    choice = standing_choice(round_key)
    if choice is None:
        return redirect("sign-off-history", round_key)
    form = ReopenForm(posted(request), initial={"choice": choice.pk})
    if submit(
        form,
        lambda values: service.reopen(round_, values["choice"], values["reason"], request.user),
    ):
        messages.success(
            request, _("The round is open for changes again. The applicants’ links stay closed.")
        )
        return redirect(round_)
    context = {
        "round": round_,
        "section": "decide",
        "title": _("Reopen the round"),
        "form": form,
        "choice": choice,
        "accepted": choice.answers.filter(answer=Answer.ACCEPTED).count(),
        "added_seats": round_.positions.filter(identifier__in=choice.added_seats),
    }
    return render(request, "decisions/reopen.html", context)


@for_roles(Role.RECRUITER)
def history(request: SignedInRequest, round_key: int) -> HttpResponse:
    context = {
        "round": get_object_or_404(Round, pk=round_key),
        "section": "decide",
        "title": _("Sign-off history"),
        "choices": choice_history(round_key),
    }
    return render(request, "decisions/history.html", context)
