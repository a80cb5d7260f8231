"""A signed-off option as it stands now, read from the database and written back."""

import hashlib
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from matching_engine import UNPLACED
from matching_engine.constraints import Constraints
from matching_engine.scores import Ineligible
from recruitment.models import Applicant, Choice, OfferAnswer, Round, Run
from recruitment.offers import Answer, Offers
from recruitment.refusal import Refusal
from recruitment.services.runs import result_of, snapshot_of
from recruitment.snapshot import Snapshot


@dataclass(frozen=True)
class Decision:
    choice: Choice
    origin: Run  # the run that was signed off before any refill
    snapshot: Snapshot  # the origin's
    offers: Offers

    @cached_property
    def applicant_by_key(self) -> dict[int, str]:
        return {key: who for who, key in self.snapshot.applicant_keys.items()}

    def score(self, who: str, position: str) -> Fraction:
        beta = self.snapshot.scores.beta(who, position)
        assert isinstance(beta, Fraction), "offers are made to eligible pairs only"
        return beta

    @cached_property
    def constraints(self) -> Constraints:
        """Every standing offer stays put; so does what a signed-off what-if decided.

        Somebody who has been erased keeps their seat, but gets no new offer.
        """
        offers, earlier = self.offers, self.snapshot.constraints
        erased = erased_from(self.snapshot, self.choice.round_id)
        withdrawn = offers.withdrawn | (erased - offers.standing.keys())
        at_home = {
            who: at
            for who, at in earlier.pins.items()
            if at == offers.homes[who] and who not in withdrawn
        }
        return Constraints(
            pins=at_home | offers.standing,
            ruled_out=earlier.ruled_out | offers.declined(),
            withdrawn=withdrawn,
        )

    def departs_from(self, signed: Snapshot) -> bool:
        """Whether the answers have changed anything in the run that was signed off."""
        offers = self.offers
        return (
            offers.standing != offers.offered
            or not offers.withdrawn <= signed.constraints.withdrawn
            or any(offers.quota(at) != quota for at, quota in signed.quotas.items())
        )

    def refill_snapshot(self) -> Snapshot:
        quotas = {at: self.offers.quota(at) for at in self.offers.added_seats}
        return replace(self.snapshot.with_quotas(quotas), constraints=self.constraints)

    def refillable_positions(self) -> list[str]:
        """Those with a free seat that somebody without an offer is eligible for."""
        offers, fixed = self.offers, self.constraints
        free = {at for at in offers.quotas if offers.free_seats(at) > 0}
        wanted = {
            at
            for who, at, *_rating in self.snapshot.data.ratings
            if at in free
            and at != offers.homes[who]
            and who not in fixed.pins
            and who not in fixed.withdrawn
            and (who, at) not in fixed.ruled_out
            and not isinstance(self.snapshot.scores.pair(who, at), Ineligible)
        }
        return [at for at in offers.quotas if at in wanted]


def erased_from(snapshot: Snapshot, round_key: int) -> set[str]:
    """Its people who are no longer in the round."""
    present = set(Applicant.objects.filter(round=round_key).values_list("pk", flat=True))
    return {who for who, key in snapshot.applicant_keys.items() if key not in present}


def choice_history(round_key: int) -> QuerySet[Choice]:
    """The latest first, each with its run, whose large columns stay unread until needed."""
    choices = Choice.objects.filter(round=round_key).select_related("run")
    return choices.defer("run__snapshot", "run__result")


def standing_choice(round_key: int) -> Choice | None:
    return choice_history(round_key).filter(reopened_at=None).first()


def seen_choice(round_: Round, choice_key: int) -> Choice:
    """The standing choice, provided that it is the one that the user's page showed."""
    choice = standing_choice(round_.pk)
    if choice is None or choice.pk != choice_key:
        raise Refusal(_("The sign-off has changed since you opened the page. Look at it again."))
    return choice


def fingerprint(shown: object) -> str:
    """Goes out with a page and comes back with the answer, which then holds for just that."""
    return hashlib.sha256(repr(shown).encode()).hexdigest()[:16]


def standing_decision(round_: Round) -> Decision:
    """Hold the round for an answer that cannot change under your hands."""
    choice = standing_choice(round_.pk)
    if choice is None:
        raise Refusal(_("No option of this round is signed off."))
    return load_decision(choice)


def origin_of(run: Run) -> Run:
    """The run itself or, of a refill, the run whose seats were first offered."""
    while run.is_refill and run.parent_id:
        run = Run.objects.get(pk=run.parent_id)
    return run


def fresh_offers(run: Run, option_number: int, origin: Snapshot) -> Offers:
    """An option's offers before anybody has answered."""
    result = result_of(run)
    homes = {applicant.id: applicant.current_position for applicant in origin.data.applicants}
    placement = result.options[option_number - 1].placement.tolist()
    return Offers(
        homes={who: homes[who] for who in result.applicants},
        quotas=origin.quotas,
        offered={
            who: result.positions[index]
            for who, index in zip(result.applicants, placement, strict=True)
            if index != UNPLACED and result.positions[index] != homes[who]
        },
    )


def load_decision(choice: Choice) -> Decision:
    run = choice.run
    origin = origin_of(run)
    snapshot = snapshot_of(origin)
    person = {key: who for who, key in snapshot.applicant_keys.items()}
    rows = [row for row in _stored(choice) if row[0] in person]
    offers = replace(
        fresh_offers(run, choice.option_number, snapshot),
        answers={(person[key], at): Answer(answer) for key, at, answer in rows if at},
        withdrawn=frozenset(person[key] for key, at, _answer in rows if not at),
        added_seats=choice.added_seats,
    )
    return Decision(choice, origin, snapshot, offers)


def store_offers(choice: Choice, offers: Offers, keys: dict[str, int]) -> None:
    """Call it while holding the round."""
    if position := offers.overfull():
        raise RuntimeError(f"The offers would exceed the quota of {position}.")
    wanted = {(keys[who], at, answer.value) for (who, at), answer in offers.answers.items()}
    wanted |= {(keys[who], "", Answer.WITHDRAWN.value) for who in offers.withdrawn}
    stored = set(_stored(choice))
    for key, at, _answer in stored - wanted:
        choice.answers.filter(applicant_key=key, position=at).delete()
    OfferAnswer.objects.bulk_create(
        OfferAnswer(choice=choice, applicant_key=key, position=at, answer=answer)
        for key, at, answer in sorted(wanted - stored)
    )
    choice.added_seats = dict(offers.added_seats)
    choice.save(update_fields=["added_seats"])


def _stored(choice: Choice) -> list[tuple[int, str, str]]:
    return list(choice.answers.order_by("pk").values_list("applicant_key", "position", "answer"))
