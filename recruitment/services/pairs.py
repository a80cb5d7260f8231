"""Keeping the derived Pair table in step with the scores."""

from django.db.models import QuerySet

from matching_engine.scores import Ineligible, Scores
from recruitment.models import Applicant, Pair, Round
from recruitment.services.round_loading import load_round


def refresh_pairs(round_: Round, applicants: QuerySet[Applicant] | None = None) -> None:
    if applicants is None:
        applicants = round_.applicants.all()
    data = load_round(round_, applicants)
    scores = Scores(data)
    applicant_keys = dict(applicants.values_list("identifier", "pk"))
    position_keys = dict(round_.positions.values_list("identifier", "pk"))
    pairs = dict.fromkeys((rating.applicant, rating.position) for rating in data.ratings)
    pairs.update({(a.id, a.current_position): None for a in data.applicants if a.current_position})
    Pair.objects.filter(applicant__in=applicants.values("pk")).delete()
    Pair.objects.bulk_create(
        (
            Pair(
                applicant_id=applicant_keys[applicant],
                position_id=position_keys[position],
                state=pair_state(scores, applicant, position),
            )
            for applicant, position in pairs
        ),
        batch_size=5000,
    )


def pair_state(scores: Scores, applicant: str, position: str) -> Pair.State:
    verdict = scores.pair(applicant, position)
    return Pair.State(verdict.value) if isinstance(verdict, Ineligible) else Pair.State.ELIGIBLE
