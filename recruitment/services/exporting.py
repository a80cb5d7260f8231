"""Gathering a signed-off round for export."""

from django.db.models import QuerySet
from django.utils import timezone

from recruitment.exports.dossier import Dossier
from recruitment.exports.present import present_outcome
from recruitment.models import Action, Choice, Round, Run, User
from recruitment.outcomes.run import outcomes_of
from recruitment.services.audit import record
from recruitment.services.decision import Decision, run_of, standing_decision
from recruitment.services.editing import holding
from recruitment.services.runs import result_of, snapshot_of


def choice_history(round_key: int) -> QuerySet[Choice]:
    """The latest first."""
    choices = Choice.objects.filter(round=round_key).select_related("run")
    return choices.defer("run__snapshot", "run__result")


def dossier_of(round_: Round, decision: Decision) -> Dossier:
    choice = decision.choice
    run = run_of(choice)
    runs = [
        (each, outcomes_of(snapshot_of(each), result_of(each)))
        for each in dict.fromkeys([decision.origin, run])
    ]
    chosen = runs[-1][1].option(choice.option_number)
    refill = run.purpose == Run.Purpose.REFILL
    history = list(choice_history(round_.pk).filter(pk__lte=choice.pk))
    usernames = {name for each in history for name in (each.chosen_by, each.reopened_by)}
    usernames |= {each.started_by for each, _outcomes in runs}
    return Dossier(
        round_name=round_.name,
        made_at=timezone.now(),
        history=history,
        runs=runs,
        present=present_outcome(chosen, decision.offers, decision.refill_snapshot(), refill),
        staff={username: User.objects.shown(username) for username in usernames},
    )


def export(round_: Round, kind: str, actor: User) -> Dossier:
    with holding(round_):
        decision = standing_decision(round_)
        record(Action.EXPORTED, actor, round_, detail=kind)
    return dossier_of(round_, decision)
