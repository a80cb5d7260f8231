"""What an applicant should know of their offer before they reply to it."""

from typing import NamedTuple

from matching_engine import Position
from recruitment.deciding.offers import Offers
from recruitment.deciding.sign_off_state import SignOffState


class OwnOffer(NamedTuple):
    position: Position
    depends_on_a_move: bool  # the position would be overfull if all who leave it came back
    home_is_taken: bool  # so that a decline has to wait for the recruiter
    has_other_positions: bool  # which a refill could offer them after a decline


def own_offer(state: SignOffState, applicant: str) -> OwnOffer | None:
    """Describe the applicant's standing offer, if they have one."""
    offers = state.offers
    if (offered := offers.active.get(applicant)) is None:
        return None
    home = offers.homes[applicant]
    others = state.snapshot.scores.table.eligible_pairs(applicant)
    ruled_out = state.by_hand.ruled_out | offers.declined()
    return OwnOffer(
        position=next(each for each in state.snapshot.data.positions if each.id == offered),
        depends_on_a_move=_leaving(offers, offered) > offers.free_seats(offered),
        home_is_taken=home is not None and offers.free_seats(home) < 1,
        has_other_positions=any(
            position not in (offered, home) and (applicant, position) not in ruled_out
            for position, *_levels in others
        ),
    )


def _leaving(offers: Offers, position: str) -> int:
    """Count those who return to the position if their offer of another falls through."""
    moved_up = {
        who
        for who, earlier in offers.given_up.items()
        if any(each.position == position for each in earlier)
    }
    return sum(offers.homes[each] == position or each in moved_up for each in offers.active)
