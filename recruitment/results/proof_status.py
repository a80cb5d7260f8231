"""What is proved about a result, in words that claim no more than that."""

import math
from decimal import Decimal
from fractions import Fraction

from django.utils.translation import gettext as _

from matching_engine.result import Result
from recruitment.common.numbers import format_number
from recruitment.results.outcomes import RunOutcomes


def proof_statements(result: Result, *, incumbents: bool, constrained: bool = False) -> list[str]:
    """Return a sentence on the list of options and, unless it is complete, on each objective."""
    if result.complete:
        return [
            _(
                "Complete: it is proved that no better fair outcome exists. Fair means that nobody "
                "is passed over for somebody with a weaker claim. Outcomes with the same totals "
                "count as one option."
            )
        ]
    options, limits = result.options, result.limits
    for_applicants = max(option.applicant_satisfaction for option in options)
    for_positions = max(option.position_satisfaction for option in options)
    statements = [
        _("Other or better options may exist.")
        if constrained  # a pin may pass over a claim
        else _(
            "In every option, nobody is passed over for somebody with a weaker claim. Other or "
            "better options may exist."
        ),
        _("Best for applicants: %(status)s.")
        % {"status": _satisfaction_status(for_applicants, limits.applicant_satisfaction)},
        _("Best for positions: %(status)s.")
        % {"status": _satisfaction_status(for_positions, limits.position_satisfaction)},
    ]
    if incumbents:
        status = _stayers_status(min(option.stayers for option in options), limits.stayers)
        statements.append(_("Fewest employees staying: %(status)s.") % {"status": status})
    return statements


def run_proof(run: RunOutcomes) -> list[str]:
    """Return the `proof_statements` of a run."""
    incumbents, constrained = run.figures[0].incumbents > 0, bool(run.snapshot.constraints)
    return proof_statements(run.result, incumbents=incumbents, constrained=constrained)


def _satisfaction_status(best: Fraction, limit: Fraction | None) -> str:
    if limit is None:
        return _("best found, not proved")
    if best == limit:
        return _("proved")
    # Rounded up, so that "at most" stays true.
    if best > 0:
        gap = f"{format_number(Decimal(math.ceil(1000 * (limit - best) / limit)) / 10)}%"
    else:  # a percentage means nothing at 0 or below
        gap = format_number(Decimal(math.ceil(100 * (limit - best))) / 100)
    return _("best found, at most %(gap)s from the limit") % {"gap": gap}


def _stayers_status(fewest: int, limit: int | None) -> str:
    if fewest in (0, limit):
        return _("proved")
    if limit is None:
        return _("best found, not proved")
    return _("best found, at most %(gap)s from the limit") % {"gap": fewest - limit}
