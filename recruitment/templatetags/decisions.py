"""The data of the notices on a run's results pages."""

from typing import Any

from django import template

from recruitment.claims import claim_sentence, claims_against
from recruitment.models import Run
from recruitment.outcomes.run import outcomes_of
from recruitment.services.exporting import choice_history
from recruitment.services.runs import result_of, snapshot_of
from recruitment.services.sign_off import obstacle
from recruitment.what_if import changes_of

register = template.Library()

_CLAIMS_IN_SIGHT = 5
_MOST_CLAIMS = 200


@register.simple_tag
def run_standing(run: Run) -> dict[str, Any]:
    """The round's latest sign-off, and how this run differs from the one it builds on."""
    choice = choice_history(run.round_id).first()
    signed_off = choice is not None and choice.reopened_at is None
    standing: dict[str, Any] = {"choice": choice, "signed_off": signed_off}
    if run.parent_id is None:
        return standing
    parent = Run.objects.get(pk=run.parent_id)
    if run.purpose == Run.Purpose.WHAT_IF:
        standing["changes"] = changes_of(snapshot_of(run))
    elif choice and signed_off and choice.run_id != run.pk:
        standing["obstacle"] = obstacle(run)
    if parent.option_count and run.option_count:
        signed = parent.choices.values_list("option_number", flat=True).first()
        standing["compared"] = [
            f"{parent.number}.{signed or _leading_option(parent)}",
            f"{run.number}.{_leading_option(run)}",
        ]
    return standing | {"parent": parent}


def _leading_option(run: Run) -> int:
    shortlist = outcomes_of(snapshot_of(run), result_of(run)).shortlist
    return next(iter(shortlist), 1)


@register.simple_tag
def passed_over(run: Run, option_number: int) -> dict[str, Any] | None:
    if run.purpose == Run.Purpose.PLAIN or not snapshot_of(run).constraints.pins:
        return None
    option = outcomes_of(snapshot_of(run), result_of(run)).option(int(option_number))
    if not (claims := claims_against(option)):
        return None
    sentences = [claim_sentence(option, claim) for claim in claims[:_MOST_CLAIMS]]
    return {
        "first": sentences[:_CLAIMS_IN_SIGHT],
        "rest": sentences[_CLAIMS_IN_SIGHT:],
        "unlisted": len(claims) - len(sentences),
    }
