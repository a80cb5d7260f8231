"""A stored round's findings, counted in SQL so that only the few that are shown are loaded."""

from collections import Counter, defaultdict
from typing import Any, NamedTuple

from django.db.models import Count, Exists, F, Min, OuterRef, Q, QuerySet, Subquery
from django.db.models.lookups import GreaterThan
from django.utils.translation import gettext as _

from matching_engine import Per
from recruitment.common.findings import Finding, Kind, findings
from recruitment.common.refusal import Refusal
from recruitment.common.wording import Labels
from recruitment.models import Choice, HandIn, Mark, Pair, Part, Position, Round, User
from recruitment.rounds.entry_counts import (
    TURNED_DOWN,
    count_of,
    has_not_answered,
    needing_marks,
    with_quota,
    without_eligible_position,
)
from recruitment.rounds.loading import load_round
from recruitment.rounds.rule_store import rules_with
from recruitment.rounds.stale_pairs import require_fresh_pairs

MOST_SHOWN = 8  # findings of one kind

_AT_HOME = Q(position=F("applicant__current_position"), applicant__must_move=False)


class CountedFindings(NamedTuple):
    total: int
    first: list[Finding]


class Lacking(NamedTuple):
    people: int
    first: int  # the key of one of them


class MissingMarks(NamedTuple):
    position: Position | None  # None: the parts that are marked per person
    parts: dict[str, Lacking]  # by name


def require_readiness(round_: Round, *, leave_out_incomplete: bool) -> None:
    """Refuse if something stands in a run's way. Call where the round keeps still."""
    if not round_.positions.exists() or not round_.applicants.exists():
        raise Refusal(_("A matching needs at least one position and one applicant."))
    if leave_out_incomplete:  # what is agreed to must be what the lists show
        require_fresh_pairs(round_)
    if round_.has_stale_pairs:  # the freezing checks the round itself
        return
    keys = _applicant_keys(round_)
    for kind in (Kind.CURRENT_POSITION_NOT_RATED, Kind.LIST_TOO_LONG):
        if first := list(keys[kind][:1]):
            for finding in findings(load_round(round_, round_.applicants.filter(pk__in=first))):
                if finding.kind is kind:
                    raise Refusal(finding.message)
    if not leave_out_incomplete and (
        keys[Kind.INCOMPLETE_RATING].exists() or missing_marks(round_)
    ):
        raise Refusal(
            _("Some ratings or marks are missing. Fill them in, or agree to start without them.")
        )


def counted_findings(round_: Round) -> dict[Kind, CountedFindings]:
    """Count the findings of each kind but missing marks, and give the first few."""
    keys = {kind: list(each) for kind, each in _applicant_keys(round_).items()}
    shown = {key for each in keys.values() for key in each[:MOST_SHOWN]}
    data = load_round(round_, round_.applicants.filter(pk__in=shown))
    key_of = dict(round_.applicants.filter(pk__in=shown).values_list("identifier", "pk"))
    found = findings(data)
    counted = {}
    for kind, each in keys.items():
        first = [f for f in found if f.kind is kind and key_of.get(f.applicant or "") in each]
        counted[kind] = CountedFindings(len(each), first[:MOST_SHOWN])
    # Open seats cannot be told from `data`, which lacks most of the incumbents.
    kind, labels = Kind.UNADVERTISED_OPEN_SEATS, Labels(data)
    idle = [
        Finding(kind, labels, position=position.identifier, count=position.open_seats)
        for position in round_.positions.filter(advertised=False, open_seats__gt=0)
    ]
    counted[kind] = CountedFindings(len(idle), idle[:MOST_SHOWN])
    return {kind: each for kind, each in counted.items() if each.total}


def missing_marks(round_: Round) -> list[MissingMarks]:
    """List the parts that lack marks: first those given per person, then position by position."""
    unmarked = _pairs_with_seats(round_).filter(state=Pair.State.NOT_MARKED)
    if not unmarked.exists():  # as is usual before a run, and quicker to tell than part by part
        return []
    parts, positions = list(round_.parts.all()), list(round_.positions.all())
    rules = rules_with(round_, parts)
    needed_at: dict[str, set[int]] = defaultdict(set)
    for position in positions:
        for needed in rules.parts_at(position.identifier):
            if needed.is_needed:
                needed_at[needed.name].add(position.pk)
    people: dict[int | None, dict[str, Lacking]] = defaultdict(dict)
    for part in parts:
        if not needed_at[part.name]:
            continue
        elsewhere = [each.pk for each in positions if each.pk not in needed_at[part.name]]
        counts = _count_lacking(part, unmarked.exclude(position__in=elsewhere))
        for position_key, count in counts.items():
            people[position_key][part.name] = count
    by_key: dict[int | None, Position | None] = {None: None}
    by_key.update((position.pk, position) for position in positions)
    return [MissingMarks(position, people[key]) for key, position in by_key.items() if people[key]]


def turned_down(round_: Round) -> dict[Pair.State, int]:
    """Count the external applicants whom every position has turned down, each under one cause."""
    cause = Subquery(_turned_down_pairs().order_by("-state").values("state")[:1])
    people = round_.applicants.filter(_outsiders_left_out(round_)).annotate(cause=cause)
    counts = Counter(people.order_by().values_list("cause", flat=True))
    return {state: counts[state] for state in TURNED_DOWN if counts[state]}


def not_handed_in(round_: Round) -> dict[User, list[int]]:
    """List, by interviewer, the keys of the positions with people to mark and no hand-in."""
    to_mark = needing_marks(Pair.objects.filter(position=OuterRef("position")))
    handed_in = HandIn.objects.filter(
        position=OuterRef("position"), interviewer=OuterRef("user__username")
    )
    seats = Position.interviewers.through.objects.filter(
        ~Exists(handed_in), Exists(to_mark), position__round=round_
    )
    found = defaultdict(list)
    for user, position in seats.values_list("user", "position"):
        found[user].append(position)
    return {user: found[user.pk] for user in User.objects.filter(pk__in=found)}


def lacks_own_rating(round_: Round) -> QuerySet[Pair]:
    """Select the pairs at home of the employees who answered, but refused or skipped that one."""
    states = [Pair.State.NOT_RATED, Pair.State.REFUSED]
    return Pair.objects.filter(_AT_HOME, applicant__round=round_, state__in=states)


def _count_lacking(part: Part, pairs: QuerySet[Pair]) -> dict[int | None, Lacking]:
    """Count the people without a number for a part, by position or, if it has none, under None."""
    marks = Mark.objects.filter(applicant=OuterRef("applicant"), part=part, value__isnull=False)
    if part.per == Per.PERSON:
        lacking = pairs.filter(~Exists(marks.filter(position=None)))
        found = lacking.aggregate(people=Count("applicant", distinct=True), first=Min("applicant"))
        return {None: Lacking(**found)} if found["people"] else {}
    lacking = pairs.filter(~Exists(marks.filter(position=OuterRef("position"))))
    rows = lacking.order_by().values_list("position").annotate(Count("pk"), Min("applicant"))
    return {position: Lacking(people, first) for position, people, first in rows}


def _applicant_keys(round_: Round) -> dict[Kind, QuerySet[Any, int]]:
    """Select, for each kind of finding about a person, the applicant's key for each finding."""
    incomplete = _pairs_with_seats(round_).filter(state=Pair.State.NOT_RATED).exclude(_AT_HOME)
    pairs = {
        Kind.CURRENT_POSITION_NOT_RATED: lacks_own_rating(round_),
        Kind.INCOMPLETE_RATING: incomplete,
    }
    has_home = Q(current_position__isnull=False, must_move=False)
    people = {
        Kind.LIST_TOO_LONG: _names_too_many(round_),
        Kind.MUST_MOVE_NOWHERE: Q(must_move=True) & without_eligible_position(),
        Kind.SILENT_EMPLOYEE: has_home & has_not_answered(round_),
        # Whoever was turned down is counted by `turned_down`.
        Kind.NO_ELIGIBLE_POSITION: _outsiders_left_out(round_) & ~Q(Exists(_turned_down_pairs())),
    }
    return {
        kind: selected.order_by("applicant_id").values_list("applicant", flat=True)
        for kind, selected in pairs.items()
    } | {
        kind: round_.applicants.filter(condition).values_list("pk", flat=True)
        for kind, condition in people.items()
    }


def _outsiders_left_out(round_: Round) -> Q:
    """Select the external applicants with no eligible position, unless a mark may give them one."""
    unmarked = Pair.objects.filter(applicant=OuterRef("pk"), state=Pair.State.NOT_MARKED)
    waiting = Exists(unmarked.exclude(position__in=_seatless(round_)))
    return Q(~waiting, current_position=None) & without_eligible_position()


def _turned_down_pairs() -> QuerySet[Pair]:
    return Pair.objects.filter(applicant=OuterRef("pk"), state__in=TURNED_DOWN)


def _pairs_with_seats(round_: Round) -> QuerySet[Pair]:
    """Select pairs by applicant, the order in which they and their marks lie in the database.

    Going through them by position takes several times as long.
    """
    pairs = Pair.objects.filter(applicant__in=round_.applicants.values("pk"))
    return pairs.exclude(position__in=_seatless(round_))


def _seatless(round_: Round) -> QuerySet[Position]:
    return with_quota(round_.positions.all()).filter(Q(quota=0))


def _names_too_many(round_: Round) -> Q:
    """Select the applicants whom `overlong_lists` finds."""
    if round_.most_choices is None:
        return Q(pk__in=[])
    rated = Pair.objects.exclude(state=Pair.State.REFUSED).exclude(
        position=F("applicant__current_position")
    )
    named = Choice.objects.all() if round_.ranked_choices else rated
    return Q(GreaterThan(count_of(named, "applicant"), round_.most_choices))
