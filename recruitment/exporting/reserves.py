"""Each position's reserve list: who is next in line, in the order of the round's rules."""

from fractions import Fraction
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from django.utils.translation import gettext as _

from matching_engine import Position
from matching_engine.precedence import first_difference
from matching_engine.rules import LOTTERY
from recruitment.common.defaults import part_label
from recruitment.exporting.current_placement import CurrentPlacement
from recruitment.results.people import PersonOutcome, person


class Reserve(NamedTuple):
    person: PersonOutcome
    place: int  # from 1; after two people who share place 2 comes place 4
    is_shared: bool  # with somebody whom the rules leave level with them
    score: Fraction
    position: str
    level_with: str | None  # the reserve in the place before, if they have the same score

    @property
    def tie_text(self) -> str:
        """Say which rule for ties put them behind an equal score, or nothing if none did."""
        if self.level_with is None:
            return ""
        run, people = self.person.option.run, (self.level_with, self.person.applicant.id)
        places = (run.snapshot.scores.precedence(each, self.position) for each in people)
        difference = first_difference(run.rules, *places)
        if difference is None or not difference.tie_rule:
            return ""
        if difference.tie_rule == LOTTERY:
            return _("Same score, behind by lot")
        return _("Same score, behind in “%(part)s”") % {"part": part_label(difference.tie_rule)}

    @property
    def place_text(self) -> str:
        text = _("Reserve %(place)d (shared)") if self.is_shared else _("Reserve %(place)d")
        return text % {"place": self.place}


def reserve_list(current: CurrentPlacement, position: Position) -> list[Reserve]:
    """List the eligible people who would rather have the position than what they hold.

    Nobody is on it who left the round, declined it or was ruled out for it.
    """
    option = current.option
    table = option.run.snapshot.scores.table
    reserves: list[Reserve] = []
    score_before = None
    for (_level, score), group in groupby(in_line(current, position.id), itemgetter(1, 2)):
        level = sorted(
            (applicant for applicant, *_rest in group), key=option.run.row_of.__getitem__
        )
        place, is_shared = len(reserves) + 1, len(level) > 1
        ahead = reserves[-1].person.applicant.id if score == score_before else None
        reserves += [
            Reserve(person(option, each), place, is_shared, table.scores[score], position.id, ahead)
            for each in level
        ]
        score_before = score
    return reserves


def in_line(current: CurrentPlacement, position: str) -> list[tuple[str, int, int]]:
    """List the people of the `reserve_list` as `PairTable.queue` does, which is far quicker."""
    snapshot = current.option.run.snapshot
    withdrawn, ruled_out = snapshot.constraints.withdrawn, snapshot.constraints.ruled_out
    return [
        (applicant, place, score)
        for applicant, place, score in snapshot.scores.table.queue(
            position, current.option.wanted_pairs
        )
        if applicant not in withdrawn and (applicant, position) not in ruled_out
    ]


def would_rather_have(current: CurrentPlacement, applicant: str, position: str) -> bool:
    """Say whether the applicant wishes for the position more than for what they hold."""
    alpha_level = current.option.run.snapshot.scores.table.alpha_level
    held = current.option.placement[applicant]
    return alpha_level(applicant, position) > alpha_level(applicant, held)
