"""Solving round a recruiter's constraints: what is left to decide, and the whole result again."""

from collections import Counter
from dataclasses import replace
from enum import Enum
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from matching_engine.constraints import Constraints
from matching_engine.market import natural_key
from matching_engine.result import UNPLACED, Limits, Option, Result
from matching_engine.round_data import RoundData
from matching_engine.scores import Ineligible, Scores
from matching_engine.validation import InvalidRound


class Clash(Enum):
    """Why constraints cannot all be met."""

    UNKNOWN = "names somebody or something that is not in the round"
    INELIGIBLE = "pins a pair that is not eligible"
    CONTRADICTION = "pins a pair that is ruled out, or somebody who has withdrawn"
    HOME_RULED_OUT = "rules an incumbent out of their current position"
    OVER_QUOTA = "pins more people than the quota"
    GUARANTEED_SEAT = "takes an incumbent's guaranteed seat"


class Conflict(NamedTuple):
    clash: Clash
    position: str
    applicants: tuple[str, ...]  # for GUARANTEED_SEAT, the incumbents who may need their seat


def fixed_seats(data: RoundData, constraints: Constraints) -> dict[str, str | None]:
    """Where the people end up whom the solver does not place."""
    homes = {a.id: a.current_position for a in data.applicants if a.id in constraints.withdrawn}
    return homes | dict(constraints.pins)


def first_conflict(data: RoundData, scores: Scores, constraints: Constraints) -> Conflict | None:
    """With none, every incumbent is sure of a seat and the rest has a stable matching."""
    homes = {applicant.id: applicant.current_position for applicant in data.applicants}
    quotas = {position.id: position.quota for position in data.positions}
    for who, where in (*constraints.pins.items(), *sorted(constraints.ruled_out)):
        if who not in homes or where not in quotas:
            return Conflict(Clash.UNKNOWN, where, (who,))
    for who, where in constraints.pins.items():
        if (who, where) in constraints.ruled_out or who in constraints.withdrawn:
            return Conflict(Clash.CONTRADICTION, where, (who,))
        if isinstance(scores.pair(who, where), Ineligible):
            return Conflict(Clash.INELIGIBLE, where, (who,))
    for who, where in sorted(constraints.ruled_out):
        if homes[who] == where:
            return Conflict(Clash.HOME_RULED_OUT, where, (who,))

    pinned = Counter(constraints.pins.values())
    unpinned = {who: home for who, home in homes.items() if who not in constraints.pins}
    guaranteed = Counter(unpinned.values())
    for where, count in pinned.items():
        if count + guaranteed[where] > quotas[where]:
            over = count > quotas[where]
            people = tuple(
                w for w, at in (constraints.pins if over else unpinned).items() if at == where
            )
            return Conflict(Clash.OVER_QUOTA if over else Clash.GUARANTEED_SEAT, where, people)
    return None


def remainder(data: RoundData, scores: Scores, constraints: Constraints) -> RoundData:
    """The round without the fixed people, their seats and the ruled-out pairs."""
    if conflict := first_conflict(data, scores, constraints):
        people = ", ".join(conflict.applicants)
        raise InvalidRound(f"A constraint {conflict.clash.value}: {people} at {conflict.position}.")
    fixed = fixed_seats(data, constraints)
    taken = Counter(fixed.values())
    return replace(
        data,
        positions=tuple(p._replace(quota=p.quota - taken[p.id]) for p in data.positions),
        applicants=tuple(a for a in data.applicants if a.id not in fixed),
        ratings=tuple(
            rating
            for rating in data.ratings
            if rating.applicant not in fixed
            and (rating.applicant, rating.position) not in constraints.ruled_out
        ),
        marks=tuple(mark for mark in data.marks if mark.applicant not in fixed),
    )


def totals(
    data: RoundData, scores: Scores, seats: dict[str, str | None]
) -> tuple[Fraction, Fraction, int]:
    """Both satisfactions and the stayers among these people."""
    alpha = beta = Fraction(0)
    stayers = 0
    for applicant in data.applicants:
        if (seat := seats.get(applicant.id)) is None:
            continue
        both = scores.pair(applicant.id, seat)
        if isinstance(both, Ineligible):
            raise ValueError(f"{applicant.id} is not eligible for {seat}.")
        alpha, beta = alpha + both[0], beta + both[1]
        stayers += seat == applicant.current_position
    return alpha, beta, stayers


def whole_result(
    data: RoundData, scores: Scores, constraints: Constraints, result: Result
) -> Result:
    """A result over the remainder, with the fixed people put back.

    They add the same to every option, so the order, the front and what is proved all carry over.
    The limits then bound the matchings that keep the constraints and are stable for the rest.
    """
    fixed = fixed_seats(data, constraints)
    alpha, beta, stayers = totals(data, scores, fixed)
    applicants = tuple(sorted((a.id for a in data.applicants), key=natural_key))
    row = {who: index for index, who in enumerate(applicants)}
    column = {where: index for index, where in enumerate(result.positions)}
    placements = np.full((len(result.options), len(applicants)), UNPLACED, np.int32)
    for who, seat in fixed.items():
        if seat is not None:
            placements[:, row[who]] = column[seat]
    solved = np.array([row[who] for who in result.applicants], np.intp)
    placements[:, solved] = [option.placement for option in result.options]
    placements.flags.writeable = False
    limits = result.limits
    return replace(
        result,
        applicants=applicants,
        options=tuple(
            Option(
                option.applicant_satisfaction + alpha,
                option.position_satisfaction + beta,
                option.stayers + stayers,
                placement,
            )
            for option, placement in zip(result.options, placements, strict=True)
        ),
        limits=Limits(
            None
            if limits.applicant_satisfaction is None
            else limits.applicant_satisfaction + alpha,
            None if limits.position_satisfaction is None else limits.position_satisfaction + beta,
            # The fixed stayers are a limit in themselves.
            (limits.stayers or 0) + stayers if stayers else limits.stayers,
        ),
    )
