"""Working out who an interview shortlist keeps. It changes nothing."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet

from matching_engine import Part
from matching_engine.precedence import LAST
from matching_engine.score_sheet import Breakdown, PartResult, ScoreSheet
from recruitment.common.defaults import part_label
from recruitment.common.fingerprints import fingerprint
from recruitment.models import Applicant, Choice, Exclusion, Pair, Position, Round
from recruitment.rounds.entry_counts import TO_BE_MARKED
from recruitment.rounds.loading import load_marks
from recruitment.scoring.progress import MissingPart
from recruitment.scoring.standing import score_so_far

IN_THE_RUNNING = (Pair.State.ELIGIBLE, Pair.State.NOT_MARKED)
_OPTIONS = ("with_leavers", "first_choices")


class ShortlistRequest(NamedTuple):
    per_seat: int
    position: Position | None = None  # None: every position
    with_leavers: bool = False  # count leavers' seats even where there is an open one
    first_choices: bool = False  # give the places to those whose first choice it is

    def as_text(self) -> str:
        """Write all but the position, for the audit trail: "3", or "3 first_choices"."""
        return " ".join([str(self.per_seat), *(name for name in _OPTIONS if getattr(self, name))])

    @classmethod
    def from_text(cls, text: str) -> "ShortlistRequest":
        per_seat, *options = text.split()
        return cls(int(per_seat), None, *(name in options for name in _OPTIONS))


class Obstacle(StrEnum):
    """Why a position with too many applicants is left as it is."""

    NO_SEAT = "no_seat"  # none is open, and no employee may leave
    MARKS_MISSING = "marks_missing"  # some have a part that others still lack
    NOTHING_MARKED = "nothing_marked"


class Candidate(NamedTuple):
    applicant: Applicant
    score: Fraction  # what the parts that everybody has add up to
    results: tuple[PartResult, ...] = ()  # of the parts that the order rests on
    choice: int | None = None  # 1 for a first choice; None with ratings, or if it is not named
    is_any_position: bool = False  # they did not name the position, but would take any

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
    def part_labels(self) -> list[str]:
        return [part_label(part.name) for part in self.parts]

    @property
    def beyond_places(self) -> int:
        """Count those kept by a tie, or because they use up no place."""
        return 0 if self.obstacle else max(len(self.kept) - self.places, 0)

    def outranks_somebody_kept(self, candidate: Candidate) -> bool:
        return candidate.claim >= self.kept[-1].claim


@dataclass
class ShortlistPlan:
    positions: list[PositionShortlist]  # those at which anybody is in the running

    @property
    def kept(self) -> int:
        """Count the people to interview, each once however many positions keep them."""
        return len({one.applicant.pk for each in self.positions for one in each.kept})

    @property
    def left_out(self) -> int:
        """Count the applications that are left out."""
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

    See `_cut` for who uses up a place. A position with no open seat counts the seats of its
    employees who may leave. `only` narrows the plan to a page of positions, for each of which it
    stays the same.
    """
    positions = round_.positions.all()
    if only is not None:
        positions = positions.filter(pk__in=[position.pk for position in only])
    if request.position:
        positions = positions.filter(pk=request.position.pk)
    pairs = Pair.objects.filter(position__in=positions, state__in=IN_THE_RUNNING)
    shortlists = []
    for shortlist, applications in _applications(round_, request, positions, pairs):
        _fill(shortlist, applications, request)
        shortlists.append(shortlist)
    return ShortlistPlan(shortlists)


def kept_if_made_again(
    round_: Round, request: ShortlistRequest, where: Sequence[Position]
) -> set[tuple[int, int]]:
    """Return the applicant's and position's key for each application that it would keep today.

    The interviews since must not count. So whoever a panel has turned down still holds a place,
    and one has to be kept both with the panels' marks and without them.
    """
    positions = round_.positions.filter(pk__in=[position.pk for position in where])
    by_hand = Exclusion.objects.filter(
        Q(position=None) | Q(position=OuterRef("position")),
        applicant=OuterRef("applicant"),
        by_shortlist=False,
    )
    pairs = Pair.objects.filter(~Exists(by_hand), position__in=positions, state__in=TO_BE_MARKED)
    kept: set[tuple[int, int]] = set()
    for shortlist, applications in _applications(round_, request, positions, pairs):
        running = [each for each in applications if _has_come_through(each.breakdown)]
        rankings = []
        for with_panel in (True, False):
            ranking = replace(shortlist, parts=[], missing=[])
            _fill(ranking, running, request, with_panel=with_panel)
            if not ranking.obstacle:
                rankings.append({each.applicant.pk for each in ranking.kept})
        if rankings:
            kept |= {(key, shortlist.position.pk) for key in set.intersection(*rankings)}
    return kept


def _has_come_through(breakdown: Breakdown) -> bool:
    """Tell whether they have every mark that no panel gives, and have failed none of them."""
    own = (result for result in breakdown.parts if not result.part.by_panel)
    return not any(result.verdict or result.has_failed or result.is_missing for result in own)


class _Application(NamedTuple):
    applicant: Applicant
    breakdown: Breakdown
    choice: int | None
    is_any_position: bool


def _applications(
    round_: Round, request: ShortlistRequest, positions: QuerySet[Position], pairs: QuerySet[Pair]
) -> Iterator[tuple[PositionShortlist, list[_Application]]]:
    """Yield an empty shortlist for each position that has any of the pairs, with those pairs."""
    applicants = round_.applicants.filter(pk__in=pairs.values("applicant"))
    data = load_marks(round_, applicants, positions)
    sheet, people = ScoreSheet(data.rules, data.marks), {each.pk: each for each in applicants}
    running = defaultdict(list)
    for position_key, key in pairs.order_by("applicant").values_list("position", "applicant"):
        if key in people:
            running[position_key].append(people[key])
    ranks: dict[int, dict[int, int]] = defaultdict(dict)
    if round_.ranked_choices:
        choices = Choice.objects.filter(applicant__in=applicants)
        for key, position_key, rank in choices.values_list("applicant", "position", "rank"):
            ranks[key][position_key] = rank

    def application(person: Applicant, position: Position) -> _Application:
        named = ranks[person.pk]
        rank = named.get(position.pk)
        return _Application(
            person,
            sheet.breakdown(person.identifier, position.identifier),
            rank and 1 + sum(other < rank for other in named.values()),
            is_any_position=round_.ranked_choices and rank is None,
        )

    leavers = _leavers(round_, positions)
    for position in positions:
        if running[position.pk]:
            counted = leavers[position.pk] if request.with_leavers or not position.open_seats else 0
            places = request.per_seat * (position.open_seats + counted)
            applications = [application(person, position) for person in running[position.pk]]
            yield PositionShortlist(position, counted, places), applications


def _leavers(round_: Round, positions: QuerySet[Position]) -> Counter[int | None]:
    """Count, by position key, the incumbents who are in the running for another position."""
    elsewhere = Pair.objects.filter(applicant=OuterRef("pk"), state__in=IN_THE_RUNNING)
    movers = round_.applicants.filter(
        Exists(elsewhere), must_move=False, current_position__in=positions
    )
    return Counter(movers.values_list("current_position", flat=True))


def _fill(
    shortlist: PositionShortlist,
    applications: Sequence[_Application],
    request: ShortlistRequest,
    *,
    with_panel: bool = True,
) -> None:
    complete = set()
    for results in zip(*(each.breakdown.parts for each in applications), strict=True):
        part, lacking = results[0].part, sum(result.value is None for result in results)
        if part.by_panel and not with_panel:
            continue
        if not lacking:
            complete.add(part.name)
            if part.weight and any(result.counted for result in results):
                shortlist.parts.append(part)
        elif lacking < len(applications) and part.is_needed:
            shortlist.missing.append(MissingPart(part, lacking))

    shown = {part.name for part in shortlist.parts}
    candidates = [
        Candidate(
            person,
            _score_on(complete, breakdown),
            tuple(result for result in breakdown.parts if result.part.name in shown),
            choice,
            is_any_position,
        )
        for person, breakdown, choice, is_any_position in applications
    ]
    shortlist.kept = sorted(candidates, key=lambda candidate: candidate.claim, reverse=True)
    if len(candidates) <= shortlist.places:
        return
    shortlist.obstacle = _obstacle(shortlist)
    if not shortlist.obstacle:
        _cut(shortlist, request)


def _cut(shortlist: PositionShortlist, request: ShortlistRequest) -> None:
    """Keep the best of those who named the position, or named it first, and the best of all.

    So somebody who would take any position is kept on merit, but in nobody else's place.
    """
    ranked = shortlist.kept
    if request.first_choices:
        counted = [each for each in ranked if each.choice == 1]
    else:
        counted = [each for each in ranked if not each.is_any_position]
    best = _best(counted, shortlist.places) | _best(ranked, shortlist.places)
    shortlist.kept = [each for each in ranked if each.applicant.pk in best]
    shortlist.left_out = [each for each in ranked if each.applicant.pk not in best]


def _best(ranked: Sequence[Candidate], places: int) -> set[int]:
    """Return the keys of those within the places, and of those level with the last of them."""
    cut = places
    while cut < len(ranked) and ranked[cut].claim == ranked[cut - 1].claim:
        cut += 1
    return {each.applicant.pk for each in ranked[:cut]}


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
