"""The rows that the offers page and the ways-out page list, with names as people read them."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from recruitment.common.wording import Labels, listed
from recruitment.deciding.offers import WayOut
from recruitment.deciding.replies import RECORDABLE_STATUSES, way_key
from recruitment.deciding.sign_off_state import SignOffState
from recruitment.deciding.signing_off import SignOffPreview
from recruitment.models import OfferStatus
from recruitment.rounds.snapshot import Snapshot
from recruitment.solving.decoded_runs import snapshot_of

_BUTTONS_WITH_OFFER = [(status.value, status.label) for status in RECORDABLE_STATUSES]
_BUTTONS_WITHOUT_OFFER = [
    (OfferStatus.OPEN.value, _("In the round")),
    (OfferStatus.WITHDRAWN.value, OfferStatus.WITHDRAWN.label),
]


class OfferRow(NamedTuple):
    key: int  # the applicant's
    applicant: str
    offer: str  # the position offered; empty for none
    current_position: str  # empty for an external applicant
    must_move: bool
    status: OfferStatus | None
    active: bool
    is_waiting: bool  # declined on their link
    buttons: Sequence[tuple[str, object]]  # the value and label of each status to choose from
    is_new: bool  # the last refill made the offer
    moved_up_from: str  # the offer that this one replaced; empty for none
    lapsed: list[str]  # the positions whose offer lapsed
    taken_back: list[str]  # the positions of their other offers that were taken back
    can_move_up: bool
    wants_to_move_up: bool

    @property
    def pressed(self) -> str:
        """The value of the button that shows as pressed. None does while a decline waits."""
        return "" if self.is_waiting else self.status or OfferStatus.OPEN

    @property
    def searched_text(self) -> str:
        return f"{self.applicant} {self.offer} {self.current_position}"


class MovingUp(NamedTuple):
    """Who wants to move up, as the refill's card says it."""

    wanting: int
    silent: int  # they have a better choice, and have not asked for it
    claims: list[str]  # of the silent, on the seats that are free now


class NewOffer(NamedTuple):
    applicant: str
    position: str
    moves_up_from: str  # empty for somebody who does not


class AddedSeats(NamedTuple):
    position_id: str
    position: str
    added: int
    free: int  # of all its seats


class EarlierDecline(NamedTuple):
    applicant_key: int
    applicant: str
    position_id: str
    position: str


class ChainRow(NamedTuple):
    applicant: str
    position: str
    accepted: bool
    score: Fraction
    priority_class: int | None
    home: str  # the position that they fall back on; empty if they have none
    must_move: bool
    returns_to: str  # the offer that they had moved up from; empty for none
    forfeits: str  # an accepted offer that they had moved up from, and lose too


class Chain(NamedTuple):
    key: str
    steps: list[ChainRow]


def offer_rows(state: SignOffState, labels: Labels) -> list[OfferRow]:
    """List everybody in the signed-off run, with or without an offer."""
    offers, signed = state.offers, snapshot_of(state.sign_off.run)
    holds = state.constraints.holds
    return [
        OfferRow(
            key=state.snapshot.applicant_keys[applicant],
            applicant=labels.applicants[applicant],
            offer=_position_label(labels, offers.offered.get(applicant)),
            current_position=_position_label(labels, state.applicants[applicant].current_position),
            must_move=state.applicants[applicant].must_move,
            status=offers.status(applicant),
            active=applicant in offers.active,
            is_waiting=offers.is_waiting(applicant),
            buttons=_BUTTONS_WITH_OFFER if applicant in offers.offered else _BUTTONS_WITHOUT_OFFER,
            is_new=signed.is_new_offer(applicant, offers.offered.get(applicant)),
            moved_up_from=_position_label(
                labels, signed.moves_up_from(applicant, offers.offered.get(applicant))
            ),
            lapsed=[
                labels.positions[position]
                for position, status in offers.fallen_through.get(applicant, [])
                if status == OfferStatus.LAPSED
            ],
            taken_back=[
                labels.positions[position]
                for position, status in offers.fallen_through.get(applicant, [])
                if status == OfferStatus.TAKEN_BACK and position != offers.offered.get(applicant)
            ],
            can_move_up=applicant in state.can_move_up,
            wants_to_move_up=applicant in holds,
        )
        for applicant in offers.homes
    ]


def moving_up(state: SignOffState, labels: Labels, rows: Sequence[OfferRow]) -> MovingUp:
    claims = [
        _("%(who)s for %(position)s")
        % {
            "who": labels.applicants[applicant],
            "position": listed(labels.positions[position] for position in positions),
        }
        for applicant, positions in state.silent_claimants().items()
    ]
    wanting = len(state.constraints.holds)
    return MovingUp(wanting, sum(row.can_move_up for row in rows) - wanting, claims)


def new_offers(preview: SignOffPreview, snapshot: Snapshot, labels: Labels) -> list[NewOffer]:
    return [
        NewOffer(
            labels.applicants[applicant],
            labels.positions[position],
            _position_label(labels, snapshot.moves_up_from(applicant, position)),
        )
        for applicant, position in preview.new_offers.items()
    ]


def added_seats(state: SignOffState, labels: Labels) -> list[AddedSeats]:
    return [
        AddedSeats(position, labels.positions[position], added, state.offers.free_seats(position))
        for position, added in state.offers.added_seats.items()
    ]


def earlier_declines(state: SignOffState, labels: Labels) -> list[EarlierDecline]:
    return [
        EarlierDecline(
            applicant_key=state.snapshot.applicant_keys[applicant],
            applicant=labels.applicants[applicant],
            position_id=position,
            position=labels.positions[position],
        )
        for applicant, position in sorted(state.offers.earlier_declines())
    ]


def chain(state: SignOffState, labels: Labels, way: WayOut) -> Chain:
    """Describe the offers that a way out takes back."""
    steps = [
        ChainRow(
            applicant=labels.applicants[step.applicant],
            position=labels.positions[step.position],
            accepted=step.accepted,
            score=state.score(step.applicant, step.position),
            priority_class=state.applicants[step.applicant].priority_class,
            home=_position_label(labels, state.offers.homes[step.applicant]),
            must_move=state.applicants[step.applicant].must_move,
            returns_to=_position_label(labels, step.returns_to),
            forfeits=_position_label(labels, step.forfeits),
        )
        for step in way.chain
    ]
    return Chain(way_key(way), steps)


def _position_label(labels: Labels, position: str | None) -> str:
    return labels.positions[position] if position else ""
