"""Gathering a signed-off round for export."""

from django.utils import timezone

from recruitment.exports.dossier import Dossier
from recruitment.exports.present import present_outcome
from recruitment.models import Action, Round, User
from recruitment.services.audit import record
from recruitment.services.decision import Decision, choice_history, standing_decision
from recruitment.services.editing import holding
from recruitment.services.runs import run_outcomes


def dossier_of(round_: Round, decision: Decision) -> Dossier:
    choice = decision.choice
    run = choice.run
    runs = [(each, run_outcomes(each)) for each in dict.fromkeys([decision.origin, run])]
    chosen = runs[-1][1].option(choice.option_number)
    history = list(choice_history(round_.pk).filter(pk__lte=choice.pk))
    usernames = {name for each in history for name in (each.chosen_by, each.reopened_by)}
    usernames |= {each.started_by for each, _outcomes in runs}
    return Dossier(
        round_name=round_.name,
        made_at=timezone.now(),
        history=history,
        runs=runs,
        present=present_outcome(chosen, decision.offers, decision.refill_snapshot(), run.is_refill),
        staff={username: User.objects.shown(username) for username in usernames},
    )


def export(round_: Round, kind: str, actor: User) -> Dossier:
    with holding(round_):
        decision = standing_decision(round_)
        record(Action.EXPORTED, actor, round_, detail=kind)
    return dossier_of(round_, decision)
