"""Working out who an interview shortlist keeps. It changes nothing."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from django.db.models import Exists, OuterRef, QuerySet

from matching_engine import Part
from matching_engine.precedence import LAST
from matching_engine.score_sheet import Breakdown, ScoreSheet
from recruitment.common.fingerprints import fingerprint
from recruitment.models import Applicant, Pair, Position, Round
from recruitment.rounds.loading import load_marks
from recruitment.scoring.progress import MissingPart
from recruitment.scoring.standing import score_so_far

IN_THE_RUNNING = (Pair.State.ELIGIBLE, Pair.State.NOT_MARKED)


class ShortlistRequest(NamedTuple):
    per_seat: int
    position: Position | None = None  # None: every position
    with_leavers: bool = False  # count leavers' seats even where there is an open one


class Obstacle(StrEnum):
    """Why a position with too many applicants is left as it is."""

    NO_SEAT = "no_seat"  # none is open, and no employee may leave
    MARKS_MISSING = "marks_missing"  # some have a part that others still lack
    NOTHING_MARKED = "nothing_marked"


class Candidate(NamedTuple):
    applicant: Applicant
    score: Fraction  # what the parts that everybody has add up to

    @property
    def claim(self) -> tuple[float, Fraction]:
        """Return what a position compares before any tie rule. The greater comes first."""
        priority = self.applicant.priority_class
        return LAST if priority is None else -priority, self.score


@dataclass
class PositionShortlist:
    """Who one position keeps and who it does not, the best first."""

    position: Position
    leavers: int  # the seats counted for employees who may leave
    places: int
    kept: list[Candidate] = field(default_factory=list)
    left_out: list[Candidate] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)  # those that the order rests on
    missing: list[MissingPart] = field(default_factory=list)  # those that only some have
    obstacle: Obstacle | None = None

    @property
    def candidates(self) -> list[Candidate]:
        return self.kept + self.left_out

    @property
    def kept_by_tie(self) -> int:
        return 0 if self.obstacle else max(len(self.kept) - self.places, 0)


@dataclass
class ShortlistPlan:
    positions: list[PositionShortlist]  # those at which anybody is in the running

    @property
    def kept(self) -> int:
        return sum(len(each.kept) for each in self.positions)

    @property
    def left_out(self) -> int:
        return sum(len(each.left_out) for each in self.positions)

    @property
    def fingerprint(self) -> str:
        """Return a text that differs whenever the plan does something else to anybody."""
        decisions = [
            (
                each.position.pk,
                [part.name for part in each.parts],
                sorted(candidate.applicant.pk for candidate in each.kept),
                sorted(candidate.applicant.pk for candidate in each.left_out),
            )
            for each in self.positions
            if each.left_out
        ]
        return fingerprint(decisions)


def contested_positions(round_: Round) -> QuerySet[Position]:
    """List the positions at which anybody is in the running."""
    running = Pair.objects.filter(position=OuterRef("pk"), state__in=IN_THE_RUNNING)
    return round_.positions.filter(Exists(running))


def plan_shortlist(
    round_: Round, request: ShortlistRequest, only: Sequence[Position] | None = None
) -> ShortlistPlan:
    """Keep the best `per_seat` for each seat, and everybody who is level with the last of them.

    A position with no open seat counts the seats of its employees who may leave. `only`
    narrows the plan to a page of positions, for each of which it stays the same.
    """
    positions = round_.positions.all()
    if only is not None:
        positions = positions.filter(pk__in=[position.pk for position in only])
    if request.position:
        positions = positions.filter(pk=request.position.pk)
    pairs = Pair.objects.filter(position__in=positions, state__in=IN_THE_RUNNING)
    applicants = round_.applicants.filter(pk__in=pairs.values("applicant"))
    data = load_marks(round_, applicants, positions)
    sheet, people = ScoreSheet(data.rules, data.marks), {each.pk: each for each in applicants}
    running = defaultdict(list)
    for position_key, key in pairs.order_by("applicant").values_list("position", "applicant"):
        if key in people:
            running[position_key].append(people[key])

    leavers = _leavers(round_, positions)
    shortlists = []
    for position in positions:
        if running[position.pk]:
            counted = leavers[position.pk] if request.with_leavers or not position.open_seats else 0
            places = request.per_seat * (position.open_seats + counted)
            shortlist = PositionShortlist(position, counted, places)
            _fill(shortlist, running[position.pk], sheet)
            shortlists.append(shortlist)
    return ShortlistPlan(shortlists)


def _leavers(round_: Round, positions: QuerySet[Position]) -> Counter[int | None]:
    """Count, by position key, the incumbents who are in the running for another position."""
    elsewhere = Pair.objects.filter(applicant=OuterRef("pk"), state__in=IN_THE_RUNNING)
    movers = round_.applicants.filter(
        Exists(elsewhere), must_move=False, current_position__in=positions
    )
    return Counter(movers.values_list("current_position", flat=True))


def _fill(shortlist: PositionShortlist, people: Sequence[Applicant], sheet: ScoreSheet) -> None:
    breakdowns = [
        sheet.breakdown(each.identifier, shortlist.position.identifier) for each in people
    ]
    complete = set()
    for results in zip(*(breakdown.parts for breakdown in breakdowns), strict=True):
        part, lacking = results[0].part, sum(result.value is None for result in results)
        if not lacking:
            complete.add(part.name)
            if part.weight and any(result.counted for result in results):
                shortlist.parts.append(part)
        elif lacking < len(people) and part.is_needed:
            shortlist.missing.append(MissingPart(part, lacking))

    candidates = [
        Candidate(person, _score_on(complete, breakdown))
        for person, breakdown in zip(people, breakdowns, strict=True)
    ]
    shortlist.kept = sorted(candidates, key=lambda candidate: candidate.claim, reverse=True)
    if len(candidates) <= shortlist.places:
        return
    shortlist.obstacle = _obstacle(shortlist)
    if not shortlist.obstacle:
        ranked, cut = shortlist.kept, shortlist.places
        while cut < len(ranked) and ranked[cut].claim == ranked[cut - 1].claim:
            cut += 1
        shortlist.kept, shortlist.left_out = ranked[:cut], ranked[cut:]


def _score_on(parts: set[str], breakdown: Breakdown) -> Fraction:
    """Return the score on these parts alone, each with the weight that it has in the whole."""
    if all(result.part.name in parts for result in breakdown.parts if result.part.weight):
        return score_so_far(breakdown)
    results = tuple(result for result in breakdown.parts if result.part.name in parts)
    return score_so_far(breakdown._replace(parts=results, score=None))


def _obstacle(shortlist: PositionShortlist) -> Obstacle | None:
    if not shortlist.places:
        return Obstacle.NO_SEAT
    # A panel may have begun its interviews. Any other gap is a mark that somebody is owed.
    if any(not each.part.by_panel or not shortlist.parts for each in shortlist.missing):
        return Obstacle.MARKS_MISSING
    return None if shortlist.parts else Obstacle.NOTHING_MARKED
