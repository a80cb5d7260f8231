"""Keeping the derived Pair table in step with the scores."""

from collections.abc import Collection, Mapping

from django.db.models import Q, QuerySet

import matching_engine as engine
from matching_engine.eligibility import Ineligible
from matching_engine.score_sheet import ScoreSheet
from matching_engine.scores import Scores
from recruitment.common.bulk_rows import Insert, delete_rows, fetch_rows, insert_rows
from recruitment.models import Applicant, Choice, Pair, Position, Rating, Round
from recruitment.rounds.entry_counts import TO_BE_MARKED
from recruitment.rounds.loading import load_marks, load_round
from recruitment.spreadsheets.changes import with_only

PairStates = dict[str, dict[str, str]]  # by the applicant's identifier, and then the position's

_STATES = {reason: Pair.State(reason.value).value for reason in Ineligible}
_AT_HOME, _ELIGIBLE = Pair.State.AT_HOME.value, Pair.State.ELIGIBLE.value


def refresh_pairs(round_: Round, applicants: QuerySet[Applicant] | None = None) -> None:
    """Recompute these applicants' pairs, or everybody's. Call with the round locked."""
    if applicants is None:
        applicants, positions = round_.applicants.all(), round_.positions.all()
    else:
        positions = _positions_wanted(round_, applicants)
    states = pair_states(load_round(round_, applicants, positions))
    store_pair_states(applicants, dict(positions.values_list("identifier", "pk")), states)


def _positions_wanted(round_: Round, applicants: QuerySet[Applicant]) -> QuerySet[Position]:
    """Select the positions with which these applicants can have a pair."""
    if round_.ranked_choices and applicants.filter(any_position=True).exists():
        return round_.positions.all()
    wishes = Choice.objects.all() if round_.ranked_choices else Rating.objects.all()
    named = wishes.filter(applicant__in=applicants.values("pk")).values("position")
    return round_.positions.filter(
        Q(pk__in=named) | Q(pk__in=applicants.values("current_position"))
    )


def pair_states(data: engine.RoundData, among: Collection[str] | None = None) -> PairStates:
    """Work out the state of each pair of these applicants, or of everybody."""
    if among is not None:
        data = with_only(data, among)
    scores = Scores(data)
    return {
        each.id: {position: _state(scores, each, position) for position in scores.wishes[each.id]}
        for each in data.applicants
    }


def store_pair_states(
    applicants: QuerySet[Applicant],
    position_keys: Mapping[str, int],
    states: PairStates,
    insert: Insert = insert_rows,
) -> None:
    """Store the pairs of those among the applicants whom `states` has, where they differ."""
    theirs = {
        key: states[identifier]
        for identifier, key in applicants.values_list("identifier", "pk")
        if identifier in states
    }
    missing = {
        (applicant, position_keys[position]): state
        for applicant, by_position in theirs.items()
        for position, state in by_position.items()
    }
    fields = ("applicant_id", "position_id", "state")
    stored = Pair.objects.filter(applicant__in=applicants.values("pk")).values_list("pk", *fields)
    outdated = []
    for key, applicant, position, state in fetch_rows(stored):
        if missing.get((applicant, position)) == state:
            del missing[applicant, position]
        elif applicant in theirs:
            outdated.append(key)
    delete_rows(Pair, outdated)
    insert(Pair, fields, ((*pair, state) for pair, state in missing.items()))


def refresh_marked_pair(round_: Round, applicant: Applicant, position: Position) -> None:
    """Recompute one pair after a change of its marks. Call with the round locked.

    Marks bear on no other pair, and on this one only once the applicant has said yes to it.
    """
    data = load_marks(
        round_, round_.applicants.filter(pk=applicant.pk), round_.positions.filter(pk=position.pk)
    )
    sheet = ScoreSheet(data.rules, data.marks)
    ineligible = sheet.assess(applicant.identifier, position.identifier).ineligible
    pair = Pair.objects.filter(applicant=applicant, position=position, state__in=TO_BE_MARKED)
    pair.update(state=_STATES[ineligible] if ineligible else _ELIGIBLE)


def _state(scores: Scores, applicant: engine.Applicant, position: str) -> str:
    outcome = scores.pair(applicant.id, position)
    if isinstance(outcome, Ineligible):
        return _STATES[outcome]
    return _AT_HOME if position == applicant.home else _ELIGIBLE
