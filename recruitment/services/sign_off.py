"""Signing off an option, which locks the round, and reopening it."""

from dataclasses import dataclass, replace

from django.utils import timezone
from django.utils.translation import gettext as _

from recruitment.models import Action, Choice, Round, Run, User
from recruitment.offers import Offers, Overruled, carry_over
from recruitment.refusal import Refusal
from recruitment.services.audit import record
from recruitment.services.decision import (
    Decision,
    choice_history,
    erased_from,
    fingerprint,
    fresh_offers,
    load_decision,
    origin_of,
    seen_choice,
    standing_choice,
    store_offers,
)
from recruitment.services.editing import holding
from recruitment.services.links import set_links_closed
from recruitment.services.publishing import unpublish
from recruitment.services.runs import snapshot_of
from recruitment.snapshot import Snapshot


@dataclass(frozen=True)
class Proposal:
    """What signing off an option would make of the offers."""

    offers: Offers
    earlier: Offers | None  # under the latest sign-off, standing or not
    overruled: list[Overruled]

    @property
    def fingerprint(self) -> str:
        """Ties a recruiter's consent to exactly the answers that were listed."""
        return fingerprint(self.overruled)


def obstacle(run: Run) -> str | None:
    """Why no option of this run can be signed off now."""
    standing = standing_choice(run.round_id)
    if standing is None:
        if run.is_out_of_date:
            return _("This run is out of date: the round’s data has changed since. Run it again.")
        return None
    if not run.is_refill or run.pk == standing.run_id:
        return _(
            "%(who)s has already signed off option %(option)d of run %(run)d. "
            "Reopen the round to choose another."
        ) % {
            "who": User.objects.shown(standing.chosen_by),
            "option": standing.option_number,
            "run": standing.run.number,
        }
    if not refill_fits(run, load_decision(standing)):
        return _("This refill is out of date: the offers have changed since. Refill again.")
    return None


def refill_fits(run: Run, decision: Decision) -> bool:
    """Whether a refill started now would be the same. An acceptance since then changes nothing."""
    if origin_of(run).pk != decision.origin.pk:
        return False
    then, now = snapshot_of(run), decision.refill_snapshot()
    return (then.constraints, then.quotas) == (now.constraints, now.quotas)


def propose(run: Run, option_number: int) -> Proposal:
    snapshot, origin = snapshot_of(run), snapshot_of(origin_of(run))
    before = origin.quotas
    added = {at: quota - before[at] for at, quota in snapshot.quotas.items() if quota > before[at]}
    offers = replace(fresh_offers(run, option_number, origin), added_seats=added)
    latest = choice_history(run.round_id).first()
    if latest is None:
        return Proposal(offers, None, [])
    earlier = _renamed(load_decision(latest), snapshot)
    offers, overruled = carry_over(earlier, offers)
    return Proposal(offers, earlier, overruled)


def _renamed(decision: Decision, today: Snapshot) -> Offers:
    """Earlier offers under today's identifiers, without the people deleted since."""
    was, offers = decision.applicant_by_key, decision.offers
    now = {was[key]: who for who, key in today.applicant_keys.items() if key in was}
    # A deleted position must not pass for another that has taken over its identifier.
    place = {at: _("%(name)s (deleted)") % {"name": at} for at in offers.quotas}
    place |= decision.snapshot.positions_in(today)
    return Offers(
        homes={now[who]: at and place[at] for who, at in offers.homes.items() if who in now},
        quotas={place[at]: quota for at, quota in offers.quotas.items()},
        offered={now[who]: place[at] for who, at in offers.offered.items() if who in now},
        answers={
            (now[who], place[at]): said for (who, at), said in offers.answers.items() if who in now
        },
        withdrawn=frozenset(now[who] for who in offers.withdrawn if who in now),
        added_seats={place[at]: seats for at, seats in offers.added_seats.items()},
    )


def sign_off(run: Run, option_number: int, reason: str, actor: User, consent: str = "") -> Choice:
    """`consent` is the proposal's fingerprint, needed where it overrules earlier answers."""
    round_ = run.round
    with holding(round_):
        run = round_.runs.get(pk=run.pk)  # an erasure may have rewritten what it stores
        standing = standing_choice(round_.pk)
        mine = {"run_id": run.pk, "option_number": option_number, "chosen_by": actor.username}
        if standing and all(getattr(standing, name) == value for name, value in mine.items()):
            return standing  # a double click
        if problem := obstacle(run):
            raise Refusal(problem)
        if not 1 <= option_number <= run.option_count:
            raise Refusal(_("This run has no such option."))
        proposal = propose(run, option_number)
        if proposal.overruled and consent != proposal.fingerprint:
            raise Refusal(
                _("This option goes against recorded answers. Confirm them one more time.")
            )
        if standing:
            _end(standing, actor, refilled=True)
        choice = round_.choices.create(
            **mine, reason=reason, published_at=standing.published_at if standing else None
        )
        store_offers(choice, proposal.offers, snapshot_of(run).applicant_keys)
        round_.locked = True
        round_.save(update_fields=["locked"])
        record(Action.CHOSE, actor, round_, detail=f"{run.number}.{option_number}")
    return choice


def reopen(round_: Round, choice_key: int, reason: str, actor: User) -> Choice:
    with holding(round_):
        choice = seen_choice(round_, choice_key)
        # Or people could change their ratings after seeing their outcome.
        set_links_closed(round_, True, actor)
        unpublish(round_, actor)
        _end(choice, actor, reopening_reason=reason)
        run = choice.run
        if erased_from(snapshot_of(run), round_.pk):  # which outdates no run while it is locked
            round_.revision += 1
        round_.locked = False
        round_.save(update_fields=["locked", "revision"])
        detail = f"{run.number}.{choice.option_number}"
        record(Action.REOPENED, actor, round_, detail=detail)
    return choice


def _end(choice: Choice, actor: User, **how: object) -> None:
    Choice.objects.filter(pk=choice.pk).update(
        reopened_by=actor.username, reopened_at=timezone.now(), **how
    )
