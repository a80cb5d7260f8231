"""Reading a stored round as plain data."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from functools import cache, lru_cache
from itertools import groupby
from operator import itemgetter
from typing import Any

from django.db.models import FloatField, QuerySet
from django.db.models.functions import Cast
from django.utils.translation import gettext as _

import matching_engine as engine
from recruitment.common.bulk_rows import KEYS_PER_QUERY, fetch_rows
from recruitment.common.consistent_reads import consistent_reads
from recruitment.common.refusal import Refusal
from recruitment.models import Applicant, Choice, Exclusion, Mark, Position, Rating, Round, Weight
from recruitment.rounds.entry_counts import with_quota
from recruitment.rounds.rule_store import rules_with

Identifiers = Mapping[int, str]  # by database key
_Keys = QuerySet[Applicant, Any]  # of the applicants whose scores are wanted
_Cell = float | str | None  # a score as it is fetched, a verdict's word, or nothing


@contextmanager
def reading(round_: Round) -> Iterator[None]:
    """Read one state of the round throughout the block, and reload `round_` from that state.

    It takes no lock, and nothing may be written inside. To act on what was read, compare
    `round_.revision` with the one found under the lock.
    """
    with consistent_reads():
        try:
            round_.refresh_from_db(from_queryset=Round.objects.all())
        except Round.DoesNotExist:
            raise Refusal(_("This round has been deleted.")) from None
        yield


def applicants_including(round_: Round, identifiers: Collection[str]) -> QuerySet[Applicant]:
    """Select these applicants or, if they are too many to name in a query, everybody."""
    if len(identifiers) > KEYS_PER_QUERY:
        return round_.applicants.all()
    return round_.applicants.filter(identifier__in=identifiers)


def load_round(
    round_: Round,
    applicants: QuerySet[Applicant] | None = None,
    positions: QuerySet[Position] | None = None,
    *,
    scored: QuerySet[Applicant] | None = None,
) -> engine.RoundData:
    """Return the whole round, or the round with only these applicants and their scores.

    `positions` narrows it further. Somebody's satisfactions then hold only if it keeps every
    position that they named or hold. With `scored`, the other applicants come
    without weights, wishes and marks. Of ratings and choices it loads the kind that the rules ask
    for. It takes several queries: where they must agree with each other, call it within `reading`,
    or with the round locked. Otherwise it leaves out scores that refer to what it has not seen.
    """
    if applicants is None:
        applicants = round_.applicants.all()
    keys = (applicants if scored is None else scored).values("pk")
    ranked = round_.ranked_choices
    raters, choosers = (keys.none(), keys) if ranked else (keys, keys.none())
    criteria = dict(round_.criteria.values_list("pk", "name"))
    parts = list(round_.parts.all())
    places = _positions(round_.positions.all() if positions is None else positions)
    position_ids = {key: position.id for key, position in places.items()}
    people = _applicants(applicants, position_ids, _weights(raters, criteria), ranked)
    applicant_ids = {key: person.id for key, person in people.items()}
    return engine.RoundData(
        criteria=tuple(criteria.values()),
        positions=tuple(places.values()),
        applicants=tuple(people.values()),
        ratings=tuple(_ratings(raters, applicant_ids, position_ids, criteria)),
        choices=tuple(_choices(choosers, applicant_ids, position_ids)),
        marks=tuple(_marks(keys, applicant_ids, position_ids, [part.pk for part in parts])),
        rules=rules_with(round_, parts),
    )


def load_marks(
    round_: Round, applicants: QuerySet[Applicant], positions: QuerySet[Position]
) -> engine.RoundData:
    """Return only the rules, and these applicants' marks: per person and for these positions."""
    parts, keys = list(round_.parts.all()), applicants.values("pk")
    applicant_ids = dict(applicants.values_list("pk", "identifier"))
    position_ids = dict(positions.values_list("pk", "identifier"))
    marks = _marks(keys, applicant_ids, position_ids, [part.pk for part in parts])
    return engine.RoundData(marks=tuple(marks), rules=rules_with(round_, parts))


def _positions(positions: QuerySet[Position]) -> dict[int, engine.Position]:
    _id, *fields = engine.Position._fields  # which have the same names here
    rows = with_quota(positions).values_list("pk", "identifier", *fields)
    return {key: engine.Position(*values) for key, *values in rows}


def _applicants(
    applicants: QuerySet[Applicant],
    position_ids: Identifiers,
    weights: Mapping[int, tuple[Decimal, ...]],
    ranked: bool,
) -> dict[int, engine.Applicant]:
    rows = applicants.values_list(
        *("pk", "identifier", "current_position_id", "name", "email", "must_move"),
        *("any_position", "priority_class", "lottery_ticket"),
    )
    return {
        key: engine.Applicant(
            id=identifier,
            current_position=position_ids.get(held),
            name=name,
            email=email,
            weights=weights.get(key),
            must_move=bool(must_move),
            any_position=bool(any_position) and ranked,
            priority_class=priority,
            lottery_ticket=ticket,
        )
        for key, identifier, held, name, email, must_move, any_position, priority, ticket in (
            fetch_rows(rows)
        )
    }


def _weights(applicants: _Keys, criteria: Collection[int]) -> dict[int, tuple[Decimal, ...]]:
    """Return the weights of each applicant who has one above 0, by the applicant's key."""
    rows = Weight.objects.filter(applicant__in=applicants)
    given: dict[int, dict[int, float]] = defaultdict(dict)
    for applicant, criterion, value in fetch_rows(
        rows.values_list("applicant_id", "criterion_id", _float("value"))
    ):
        given[applicant][criterion] = value
    exact = cache(_exact)
    return {
        applicant: weights
        for applicant, values in given.items()
        if any(weights := exact(tuple([values.get(criterion, 0.0) for criterion in criteria])))
    }


def _ratings(
    applicants: _Keys,
    applicant_ids: Identifiers,
    position_ids: Identifiers,
    criteria: Collection[int],
) -> Iterator[engine.Rating]:
    """Gather the stored rows, one for each criterion, into one rating for each pair."""
    rows = Rating.objects.filter(applicant__in=applicants).order_by("applicant_id", "position_id")
    cells = rows.values_list("applicant_id", "position_id", "criterion_id", _float("value"))
    exact, unrated = cache(_exact), (None,) * len(criteria)
    for (applicant, position), of_pair in groupby(fetch_rows(cells), itemgetter(0, 1)):
        if applicant in applicant_ids and position in position_ids:
            given = {criterion: value for _applicant, _position, criterion, value in of_pair}
            refused = None in given.values()  # only a refusal is stored without a value
            values = unrated if refused else exact(tuple(map(given.get, criteria)))
            yield engine.Rating(applicant_ids[applicant], position_ids[position], values, refused)


def _choices(
    applicants: _Keys, applicant_ids: Identifiers, position_ids: Identifiers
) -> Iterator[engine.Choice]:
    rows = Choice.objects.filter(applicant__in=applicants)
    rows = rows.order_by("applicant_id", "rank", "position_id")
    for applicant, position, rank in fetch_rows(
        rows.values_list("applicant_id", "position_id", "rank")
    ):
        if applicant in applicant_ids and position in position_ids:
            yield engine.Choice(applicant_ids[applicant], position_ids[position], rank)


def _marks(
    applicants: _Keys, applicant_ids: Identifiers, position_ids: Identifiers, parts: Sequence[int]
) -> Iterator[engine.MarkRow]:
    """Gather the stored marks into a row for each interviewer. A reason goes on HR's row."""
    exclusions = Exclusion.objects.filter(applicant__in=applicants)
    reasons = {  # no position sorts first, as 0
        (applicant, position or 0, ""): reason
        for applicant, position, reason in exclusions.values_list("applicant", "position", "reason")
    }
    cells = Mark.objects.filter(applicant__in=applicants).values_list(
        "applicant_id", "position_id", "interviewer", "part_id", _float("value"), "verdict"
    )
    index_of, unmarked = {part: index for index, part in enumerate(parts)}, [None] * len(parts)
    rows: dict[tuple[int, int, str], list[_Cell]] = defaultdict(lambda: [*unmarked])
    for applicant, position, interviewer, part, value, verdict in fetch_rows(cells):
        if part in index_of:
            rows[applicant, position or 0, interviewer][index_of[part]] = verdict or value
    exact = cache(_exact)
    for row in sorted([*rows, *(reasons.keys() - rows.keys())]):
        applicant, position, interviewer = row
        if applicant in applicant_ids and (not position or position in position_ids):
            yield engine.MarkRow(
                applicant_ids[applicant],
                position_ids.get(position),
                exact(tuple(rows[row])),
                interviewer,
                reasons.get(row, ""),
            )


# Scores are fetched as floats, which hold their twelve digits exactly, and each distinct one
# becomes a Decimal once. A Decimal of its own for each takes twice the time and far more memory.
def _float(field: str) -> Cast:
    return Cast(field, FloatField())


def _exact(cells: Iterable[_Cell]) -> tuple[Any, ...]:
    """Return a row's cells as Decimals, Verdicts and None. Rows repeat, so callers cache this."""
    return tuple(map(_exact_cell, cells))


@lru_cache(maxsize=1 << 16)
def _exact_cell(cell: _Cell) -> Decimal | engine.Verdict | None:
    if isinstance(cell, str):
        return engine.Verdict(cell)
    return None if cell is None else Decimal(f"{cell:.6f}")
