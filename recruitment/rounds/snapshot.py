"""The frozen copy of a round that a run works on."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from matching_engine import Applicant, Market, Result, RoundData, Rules
from matching_engine.constraints import Constraints
from matching_engine.eligibility import Ineligible
from matching_engine.exact import fraction
from matching_engine.market import check_incumbents
from matching_engine.pair_table import NO_LEVEL
from matching_engine.pinning import remainder, whole_result
from matching_engine.round_data import incumbent_counts
from matching_engine.score_sheet import ScoreSheet
from matching_engine.scores import Scores
from matching_engine.validation import check_round
from recruitment.spreadsheets.changes import open_seats


class Crossings(NamedTuple):
    """The (applicant, position) pairs that another score step carries across the pass mark."""

    lifted: frozenset[tuple[str, str]] = frozenset()
    dropped: frozenset[tuple[str, str]] = frozenset()


class RefillStart(NamedTuple):
    """What a refill started from. A what-if on the refill leaves this as it is."""

    constraints: Constraints  # every standing offer is a pin or a hold
    quotas: Mapping[str, int]
    by_hand: Constraints  # what recruiters had pinned and ruled out by then


@dataclass(frozen=True)
class Snapshot:
    """A round's data at one moment, with whatever a what-if or a refill has changed in it."""

    data: RoundData
    # Database keys by identifier, to find a person here after their identifier has changed.
    applicant_keys: dict[str, int]
    constraints: Constraints = field(default_factory=Constraints)
    # What the round itself says, where a what-if or a refill has put something else in `data`.
    entered_quotas: dict[str, int] = field(default_factory=dict)
    entered_rules: Rules | None = None
    position_keys: dict[str, int] = field(default_factory=dict)  # as applicant_keys
    decides_by_rule: bool = False
    refill: RefillStart | None = None  # also None in a refill that snapshot version 1 stored
    # Those of the snapshot that this is a copy of. `scores` uses them if they still hold.
    known_scores: Scores | None = field(default=None, compare=False, repr=False)

    @cached_property
    def by_hand(self) -> Constraints:
        """What recruiters pinned and ruled out, as opposed to what follows from offers."""
        now, start = self.constraints, self.refill
        if start is None:
            return Constraints(now.pins, now.ruled_out)
        added = {who: at for who, at in now.pins.items() if start.constraints.pins.get(who) != at}
        return Constraints(
            pins={**start.by_hand.pins, **added},
            ruled_out=start.by_hand.ruled_out | (now.ruled_out - start.constraints.ruled_out),
        )

    @property
    def is_altered_refill(self) -> bool:
        """Whether this is a refill in which a what-if has changed something."""
        start = self.refill
        return start is not None and (self.constraints, self.quotas) != (
            start.constraints,
            start.quotas,
        )

    def is_new_offer(self, applicant: str, position: str | None) -> bool:
        """Tell whether this is a refill, and the person had no such offer when it started."""
        return (
            self.refill is not None
            and position not in (None, self.refill.constraints.kept_seat(applicant))
            and position != self._homes[applicant]
        )

    def moves_up_from(self, applicant: str, position: str | None) -> str | None:
        """Return the seat that they asked to move up from, if they strictly prefer this one."""
        held = self.refill.constraints.holds.get(applicant) if self.refill else None
        if held is None or position == held:
            return None
        alpha_level = self.scores.table.alpha_level
        return held if alpha_level(applicant, position) > alpha_level(applicant, held) else None

    @cached_property
    def _homes(self) -> dict[str, str | None]:
        return {applicant.id: applicant.home for applicant in self.data.applicants}

    def market(self) -> Market:
        """Return what is left for the solver to decide once the constraints are applied."""
        check_round(self.data)
        check_incumbents(self.data, self.scores)
        return remainder(self.data, self.scores, self.constraints)

    def whole_result(self, result: Result) -> Result:
        """Turn a result over `market()` into one over the whole round."""
        if not self.constraints:
            return result
        return whole_result(self.data, self.scores, self.constraints, result)

    def positions_in(self, other: "Snapshot") -> dict[str, str]:
        """Map each position's identifier to the one it has in `other`, if it is there.

        The database key follows a position whose identifier was changed, and the identifier
        follows one that was deleted and entered again.
        """
        theirs = {key: position for position, key in other.position_keys.items()}
        by_key = {
            position: theirs[key] for position, key in self.position_keys.items() if key in theirs
        }
        unclaimed = other.quotas.keys() - set(by_key.values())
        by_identifier = {position: position for position in self.quotas if position in unclaimed}
        return by_identifier | by_key

    @property
    def quotas(self) -> dict[str, int]:
        return {position.id: position.quota for position in self.data.positions}

    @property
    def open_seats(self) -> dict[str, int]:
        """Each position's seats, less those held for its own incumbents."""
        return open_seats(self.data)

    def with_open_seats(self, wanted: Mapping[str, int]) -> "Snapshot":
        """Return a copy in which these positions have so many open seats."""
        held = incumbent_counts(self.data)
        return self.with_quotas({at: seats + held[at] for at, seats in wanted.items()})

    def with_quotas(self, quotas: Mapping[str, int]) -> "Snapshot":
        """Return a copy with these quotas, which remembers those that the round has."""
        entered, wanted = self.quotas | self.entered_quotas, self.quotas | dict(quotas)
        positions = tuple(p._replace(quota=wanted[p.id]) for p in self.data.positions)
        return replace(
            self,
            data=replace(self.data, positions=positions),
            entered_quotas={
                position: quota for position, quota in entered.items() if quota != wanted[position]
            },
        )

    def with_rules(self, rules: Rules) -> "Snapshot":
        """Return a copy with these rules, which remembers those that the round has."""
        entered = self.entered_rules or self.data.rules
        return replace(
            self,
            data=replace(self.data, rules=rules),
            entered_rules=None if entered == rules else entered,
        )

    def with_ruled_out(self, pairs: frozenset[tuple[str, str]]) -> "Snapshot":
        """Return a copy in which just these pairs are ruled out."""
        return replace(self, constraints=replace(self.constraints, ruled_out=pairs))

    @cached_property
    def scores(self) -> Scores:
        known = self.known_scores
        return known if known and known.fits(self.data) else Scores(self.data)

    def applications(self) -> Iterator[tuple[Applicant, str]]:
        """Yield each applicant with each position to which only their marks could bar the way."""
        for applicant in self.data.applicants:
            for position in self.scores.wishes[applicant.id]:
                wanted = self.scores.wanted(applicant.id, position)
                if position != applicant.home and not isinstance(wanted, Ineligible):
                    yield applicant, position

    @cached_property
    def crossings(self) -> Crossings:
        """The applications that pass, or fail, only because the score step is not the round's."""
        rules = self.data.rules
        step = (self.entered_rules or rules).score_step
        if rules.pass_mark is None or step == rules.score_step:
            return Crossings()
        usual_rules = replace(rules, score_step=step)
        usual = ScoreSheet(usual_rules, self.data.marks)
        # Rounding moves a score by half a step at most, so under either step these are near.
        reach = sum(fraction(each) for each in (step, rules.score_step) if each) / Fraction(2)
        pass_mark = fraction(rules.pass_mark)
        lifted, dropped = set(), set()
        for pair in self._scoring_between(pass_mark - reach, pass_mark + reach, usual_rules):
            if pair[1] == self._homes[pair[0]]:
                continue
            before, now = usual.assess(*pair).ineligible, self.scores.sheet.assess(*pair).ineligible
            if before and not now:
                lifted.add(pair)
            elif now and not before:
                dropped.add(pair)
        return Crossings(frozenset(lifted), frozenset(dropped))

    def _scoring_between(
        self, low: Fraction, high: Fraction, other: Rules
    ) -> list[tuple[str, str]]:
        """List the wanted pairs with such a score, under our rules or else under the `other`.

        It does with the table that is at hand, since a new one takes too long for a request.
        """
        rules, known = self.data.rules, self.known_scores
        if known is None or not known.fits(replace(self.data, rules=known.rules)):
            known = self.scores
        table = known.table
        if replace(known.rules, ties=rules.ties) in (rules, other):
            return table.named(table.scoring_between(low, high))
        assess = self.scores.sheet.assess
        return [
            pair
            for pair in table.named(table.alpha != NO_LEVEL)
            if (score := assess(*pair).score) is not None
            and low <= score <= high
            and not isinstance(known.wanted(*pair), Ineligible)
        ]
