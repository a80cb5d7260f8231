"""Signing off an option, which locks the round, and reopening it."""

from dataclasses import dataclass, replace

from django.utils import timezone
from django.utils.translation import gettext as _

from recruitment.audit.recording import record
from recruitment.common.fingerprints import fingerprint
from recruitment.common.refusal import Refusal
from recruitment.deciding.by_rule import departs_from_rule
from recruitment.deciding.offer_locks import decode_beforehand, locking_offers
from recruitment.deciding.offers import GivenUp, Offers, Overruled, carry_over
from recruitment.deciding.publishing import lift_reply_date, unpublish
from recruitment.deciding.sign_off_state import (
    SignOffState,
    current_sign_off,
    erased_from,
    fresh_offers,
    load_state,
    seen_sign_off,
    sign_off_history,
    store_offers,
    waiting_declines,
)
from recruitment.deciding.signable import obstacle
from recruitment.models import Action, AuditEntry, Round, Run, SignOff, User
from recruitment.portal.links import set_links_closed
from recruitment.results.loading import run_outcomes
from recruitment.rounds.snapshot import Snapshot
from recruitment.solving.decoded_runs import origin_of, snapshot_of


@dataclass(frozen=True)
class SignOffPreview:
    """What signing off an option would make of the offers."""

    offers: Offers
    earlier: Offers | None  # under the latest sign-off, reopened or not
    overruled: list[Overruled]

    @property
    def fingerprint(self) -> str:
        """The value that a recruiter's consent must carry. It changes with `overruled`."""
        return fingerprint(self.overruled)

    @property
    def new_offers(self) -> dict[str, str]:
        """The offers that signing off would add to those that stand."""
        standing = self.earlier.active if self.earlier else {}
        return {who: at for who, at in self.offers.active.items() if standing.get(who) != at}

    def lifts_reply_date(self, current: SignOff | None) -> bool:
        """Tell whether the date for replies has to go, since the new offers come after it."""
        return current is not None and current.is_past_reply_date and bool(self.new_offers)


def preview_sign_off(run: Run, option_number: int, after: SignOff | None = None) -> SignOffPreview:
    """Work out an option's offers, with the replies of the latest sign-off or of `after`."""
    snapshot, origin = snapshot_of(run), snapshot_of(origin_of(run))
    before = origin.quotas
    added = {at: quota - before[at] for at, quota in snapshot.quotas.items() if quota != before[at]}
    offers = replace(fresh_offers(run, option_number, origin), added_seats=added)
    latest = after or sign_off_history(run.round_id).first()
    if latest is None:
        return SignOffPreview(offers, None, [])
    earlier = _renamed(load_state(latest), snapshot)
    published = set()
    if shown := _last_published(latest):
        then = earlier if shown == latest else _renamed(load_state(shown), snapshot)
        published = set(then.offered.items())
    moved_up = {who for who, at in offers.offered.items() if snapshot.moves_up_from(who, at)}
    offers, overruled = carry_over(earlier, offers, published, moved_up)
    offers = offers.with_waiting(waiting_declines(run.round_id, snapshot))
    offers = replace(offers, given_up=_still_open_to_them(offers, snapshot))
    return SignOffPreview(offers, earlier, overruled)


def _still_open_to_them(offers: Offers, today: Snapshot) -> dict[str, tuple[GivenUp, ...]]:
    """Return the offers given up that people could go back to, whatever has been edited since."""

    def is_open(applicant: str, position: str) -> bool:
        return (
            position in offers.quotas
            and position not in (offers.homes[applicant], offers.offered[applicant])
            and (applicant, position) not in today.constraints.ruled_out
            and today.scores.is_eligible(applicant, position)
        )

    return {
        who: kept
        for who, earlier in offers.given_up.items()
        if (kept := tuple(each for each in earlier if is_open(who, each.position)))
    }


def _last_published(latest: SignOff) -> SignOff | None:
    """Return the last sign-off, up to this one, that the applicants' links ever showed."""
    # Unpublishing, which a reopening does too, leaves no trace but in the audit trail.
    removals = AuditEntry.objects.filter(round=latest.round_id, action=Action.UNPUBLISHED)
    times = list(removals.values_list("at", flat=True))
    for sign_off in sign_off_history(latest.round_id).filter(pk__lte=latest.pk):
        end = sign_off.reopened_at or timezone.now()
        if sign_off.published_at or any(sign_off.chosen_at <= at <= end for at in times):
            return sign_off
    return None


def _renamed(state: SignOffState, today: Snapshot) -> Offers:
    """Return earlier offers under today's identifiers, without the people deleted since."""
    offers = state.offers
    # Both map an earlier identifier to today's.
    people = {
        state.applicant_by_key[key]: applicant
        for applicant, key in today.applicant_keys.items()
        if key in state.applicant_by_key
    }
    # A deleted position must not pass for another that has taken over its identifier.
    positions = {each: _("%(name)s (deleted)") % {"name": each} for each in offers.quotas}
    positions |= state.snapshot.positions_in(today)
    return Offers(
        homes={
            people[applicant]: home and positions[home]
            for applicant, home in offers.homes.items()
            if applicant in people
        },
        quotas={positions[position]: quota for position, quota in offers.quotas.items()},
        offered={
            people[applicant]: positions[position]
            for applicant, position in offers.offered.items()
            if applicant in people
        },
        statuses={
            (people[applicant], positions[position]): status
            for (applicant, position), status in offers.statuses.items()
            if applicant in people
        },
        withdrawn=frozenset(people[each] for each in offers.withdrawn if each in people),
        added_seats={positions[position]: seats for position, seats in offers.added_seats.items()},
        given_up={
            people[who]: tuple(each._replace(position=positions[each.position]) for each in earlier)
            for who, earlier in offers.given_up.items()
            if who in people
        },
    )


def sign_off_option(
    run: Run,
    option_number: int,
    reason: str,
    actor: User,
    consent: str = "",
    reason_against_rule: str = "",
) -> SignOff:
    """Sign an option off and lock the round. A refill's option ends the current sign-off.

    Where the option overrules earlier replies or lets offers lapse, `consent` must be its preview's
    fingerprint. One that departs from an announced rule needs `reason_against_rule`.
    """
    round_ = run.round
    if run.option_count:
        decode_beforehand(run)
    with locking_offers(round_):
        run = round_.runs.get(pk=run.pk)  # an erasure may have rewritten what it stores
        current = current_sign_off(round_.pk)
        if (
            current
            and current.run_id == run.pk
            and current.option_number == option_number
            and current.chosen_by == actor.username
        ):
            return current  # a double click
        if problem := obstacle(run):
            raise Refusal(problem)
        if not 1 <= option_number <= run.option_count:
            raise Refusal(_("This matching has no such option."))
        departs = departs_from_rule(run_outcomes(run).option(option_number))
        if departs and not reason_against_rule:
            raise Refusal(_("Say why the round departs from the rule that it announced."))
        preview = preview_sign_off(run, option_number)
        if preview.overruled and consent != preview.fingerprint:
            raise Refusal(
                _("This option goes against earlier offers or replies. Confirm them once more.")
            )
        if current:
            _end(current, actor, refilled=True)
        sign_off = round_.sign_offs.create(
            run_id=run.pk,
            option_number=option_number,
            chosen_by=actor.username,
            reason=reason,
            reason_against_rule=reason_against_rule if departs else "",
            published_at=current.published_at if current else None,
            reply_by=current.reply_by if current else None,
            publishes_scores=current.publishes_scores if current else False,
            outcome_only=current.outcome_only if current else False,
        )
        if preview.lifts_reply_date(current):
            lift_reply_date(round_, sign_off, actor)
        store_offers(sign_off, preview.offers, snapshot_of(run).applicant_keys)
        round_.signed_off = True
        round_.save(update_fields=["signed_off"])
        record(Action.CHOSE, actor, round_, detail=f"{run.number}.{option_number}")
    return sign_off


def reopen(round_: Round, sign_off_key: int, reason: str, actor: User) -> SignOff:
    """End the sign-off, unpublish it and unlock the round. The applicants' links stay closed."""
    with locking_offers(round_):
        sign_off = seen_sign_off(round_, sign_off_key)
        # Otherwise people could change their ratings after seeing their outcome.
        set_links_closed(round_, True, actor)
        unpublish(round_, actor)
        _end(sign_off, actor, reopening_reason=reason)
        run = sign_off.run
        # An erasure puts no run out of date while the round is signed off, so that happens now.
        if erased_from(snapshot_of(run), round_.pk):
            round_.revision += 1
        round_.signed_off = False
        round_.save(update_fields=["signed_off", "revision"])
        detail = f"{run.number}.{sign_off.option_number}"
        record(Action.REOPENED, actor, round_, detail=detail)
    return sign_off


def _end(
    sign_off: SignOff, actor: User, *, refilled: bool = False, reopening_reason: str = ""
) -> None:
    SignOff.objects.filter(pk=sign_off.pk).update(
        reopened_by=actor.username,
        reopened_at=timezone.now(),
        refilled=refilled,
        reopening_reason=reopening_reason,
    )
