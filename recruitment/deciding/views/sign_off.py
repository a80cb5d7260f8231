"""Signing off an option, reopening the round, and the history of both."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from recruitment.common.web.access import SignedInRequest, for_roles, in_round
from recruitment.common.web.pages import post_data, render_page, submit
from recruitment.common.wording import Labels, listed
from recruitment.deciding import offer_rows, signing_off
from recruitment.deciding.by_rule import honest_ranking_sentence
from recruitment.deciding.forms.sign_off import ReopenForm, SignOffForm
from recruitment.deciding.offers import Overruled
from recruitment.deciding.sign_off_state import current_sign_off, sign_off_history
from recruitment.deciding.signable import obstacle
from recruitment.models import OfferStatus, Role, Round, Run
from recruitment.results.cards import decimals_for_totals
from recruitment.results.loading import get_option
from recruitment.results.option_notice import option_notice
from recruitment.scoring.cautions import mark_cautions
from recruitment.solving.decoded_runs import decided_by_hand, origin_of, snapshot_of
from recruitment.solving.lookups import get_run
from recruitment.solving.what_if_changes import (
    WhatIfChange,
    list_what_if_changes,
    pair_changes,
    seat_changes,
)

_MOST_NAMED = 10  # people in a message


@for_roles(Role.RECRUITER)
@in_round("decide")
def sign_off_page(
    request: SignedInRequest, round_: Round, number: int, option_number: int
) -> HttpResponse:
    run = get_run(round_, number)
    option = get_option(run, option_number)
    preview = signing_off.preview_sign_off(run, option_number)
    form = SignOffForm(post_data(request), preview, option)
    if submit(
        form,
        lambda values: signing_off.sign_off_option(
            run,
            option_number,
            values["reason"],
            request.user,
            "".join(values.get("consent", [])),
            values.get("reason_against_rule", ""),
        ),
    ):
        messages.success(request, _signed_off_message(run, preview))
        return redirect("offers", round_.pk)

    labels, in_force = Labels(option.run.snapshot.data), current_sign_off(round_.pk)
    new_offers = offer_rows.new_offers(preview, option.run.snapshot, labels)
    return render_page(
        request,
        "deciding/sign_off.html",
        _("Sign off option %(option)d of matching %(run)d")
        % {"option": option_number, "run": number},
        run=run,
        option_number=option_number,
        form=form,
        obstacle=obstacle(run),
        in_force=in_force,
        figures=option.figures,
        option_notice=option_notice(option),
        places=decimals_for_totals(option.run),
        changes=_adopted_changes(run, labels, is_in_force=in_force is not None),
        honest_ranking="" if run.is_refill else honest_ranking_sentence(option),
        decides_by_rule=option.run.snapshot.decides_by_rule,
        cautions=[]
        if run.is_refill
        else [each for each in mark_cautions(round_) if each.is_serious],
        overruled=[_overruled_sentence(labels, each) for each in preview.overruled],
        refill=run.is_refill and in_force is not None,
        new_offers=new_offers,
        lifts_reply_date=preview.lifts_reply_date(in_force),
        moves_up=any(offer.moves_up_from for offer in new_offers),
    )


def _signed_off_message(run: Run, preview: signing_off.SignOffPreview) -> str:
    """Say that it is done and, where the links have changed, whom to tell."""
    sign_off = current_sign_off(run.round_id)
    if not (sign_off and sign_off.published_at and preview.new_offers):
        return _("Signed off. The round is locked.")
    if len(preview.new_offers) > _MOST_NAMED:
        return _("Signed off. The new offers are on the links, but nobody has been told yet.")
    names = Labels(snapshot_of(run).data).applicants
    text = _("Signed off. The new offers are on the links. Tell %(people)s to look there.")
    return text % {"people": listed(names[each] for each in preview.new_offers)}


def _adopted_changes(run: Run, labels: Labels, *, is_in_force: bool) -> list[WhatIfChange]:
    """List what signing the run off would change in the round, beyond what is in force."""
    if not run.is_refill:
        return list_what_if_changes(snapshot_of(run))
    own = snapshot_of(run)
    if is_in_force:
        return list_what_if_changes(own) if own.refill else []
    origin = snapshot_of(origin_of(run))
    return [
        *list_what_if_changes(origin),
        *pair_changes(decided_by_hand(run), origin.by_hand, labels),
        *seat_changes(own, origin.quotas, labels),
    ]


def _overruled_sentence(labels: Labels, overruled: Overruled) -> str:
    return {
        OfferStatus.OPEN: _(
            "%(who)s has a published offer of %(position)s and has not replied. It would lapse."
        ),
        OfferStatus.ACCEPTED: _(
            "%(who)s accepted %(position)s, and does not get it in this option."
        ),
        OfferStatus.DECLINED: _("%(who)s declined %(position)s, and would be offered it again."),
        OfferStatus.WITHDRAWN: _("%(who)s left the round, and would be offered %(position)s."),
    }[overruled.status] % labels.pair(overruled.applicant, overruled.position)


@for_roles(Role.RECRUITER)
@in_round("decide")
def reopen(request: SignedInRequest, round_: Round) -> HttpResponse:
    sign_off = current_sign_off(round_.pk)
    if sign_off is None:
        return redirect("sign-off-history", round_.pk)
    form = ReopenForm(post_data(request), initial={"sign_off": sign_off.pk})
    if submit(
        form,
        lambda values: signing_off.reopen(
            round_, values["sign_off"], values["reason"], request.user
        ),
    ):
        messages.success(
            request, _("The round is open for changes again. The applicants’ links stay closed.")
        )
        return redirect(round_)
    return render_page(
        request,
        "deciding/reopen.html",
        _("Reopen the round"),
        form=form,
        sign_off=sign_off,
        accepted=sign_off.replies.filter(status=OfferStatus.ACCEPTED).count(),
        added_seats=list(round_.positions.filter(identifier__in=sign_off.added_seats)),
    )


@for_roles(Role.RECRUITER)
@in_round("decide")
def history(request: SignedInRequest, round_: Round) -> HttpResponse:
    sign_offs = sign_off_history(round_.pk)
    return render_page(request, "deciding/history.html", _("Sign-off history"), sign_offs=sign_offs)
