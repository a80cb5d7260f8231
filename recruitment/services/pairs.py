"""Keeping the derived Pair table in step with the scores."""

from django.db.models import QuerySet

from matching_engine import RoundData
from matching_engine.scores import Ineligible, Scores
from recruitment.models import Applicant, Pair, Round
from recruitment.services.bulk import delete_rows, insert_rows
from recruitment.services.round_loading import load_round

_STATES = {reason: Pair.State(reason.value) for reason in Ineligible}


def refresh_pairs(round_: Round, applicants: QuerySet[Applicant] | None = None) -> None:
    if applicants is None:
        applicants = round_.applicants.all()
    store_pairs(round_, applicants, load_round(round_, applicants))


def store_pairs(round_: Round, applicants: QuerySet[Applicant], data: RoundData) -> None:
    """As refresh_pairs, for a caller that has these applicants' data at hand."""
    scores = Scores(data)
    who = dict(applicants.values_list("identifier", "pk"))
    where = dict(round_.positions.values_list("identifier", "pk"))
    pairs = [(rating.applicant, rating.position) for rating in data.ratings]
    pairs += [(a.id, a.current_position) for a in data.applicants if a.current_position]
    wanted = dict.fromkeys((who[a], where[p], str(pair_state(scores, a, p))) for a, p in pairs)
    fields = ("applicant_id", "position_id", "state")
    rows = Pair.objects.filter(applicant__in=applicants.values("pk")).values_list("pk", *fields)
    stored = {row[1:]: row[0] for row in rows}
    delete_rows(Pair, [key for row, key in stored.items() if row not in wanted])
    insert_rows(Pair, fields, (row for row in wanted if row not in stored))


def pair_state(scores: Scores, applicant: str, position: str) -> Pair.State:
    verdict = scores.pair(applicant, position)
    return _STATES[verdict] if isinstance(verdict, Ineligible) else Pair.State.ELIGIBLE
