"""Deciding by rule: which option the rule takes, and whether honest ranking is safe under it."""

from collections import Counter

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from matching_engine.wishes import is_blank
from recruitment.results.outcomes import OptionOutcome, RunOutcomes
from recruitment.rounds.snapshot import Snapshot

OPTION_BY_RULE = 1  # a result lists the option best for applicants first


def is_altered(snapshot: Snapshot) -> bool:
    """Tell whether a what-if has changed the round, or the refill, that the rule was about."""
    if snapshot.refill:
        return snapshot.is_altered_refill
    return bool(snapshot.constraints or snapshot.entered_quotas or snapshot.entered_rules)


def departs_from_rule(option: OptionOutcome) -> bool:
    """Tell whether the round announced the option best for applicants, and this is another."""
    snapshot, options = option.run.snapshot, option.run.result.options
    own, best = (options[n - 1].applicant_satisfaction for n in (option.number, OPTION_BY_RULE))
    return snapshot.decides_by_rule and (is_altered(snapshot) or own < best)


def honest_ranking_sentence(option: OptionOutcome) -> str:
    """Say whether an applicant could have gained by giving wishes other than their true ones."""
    if doubt := _doubt(option):
        text = _("Giving wishes other than their true ones might have helped somebody: %(doubt)s.")
        return text % {"doubt": doubt}
    return _(
        "Honest ranking is safe for applicants here: with the marks as they are, nobody could get "
        "a position that they like better in this matching by giving other wishes."
    )


def _doubt(option: OptionOutcome) -> str | None:
    """Name the first condition that fails, of those that make this applicant-optimal matching."""
    run, snapshot = option.run, option.run.snapshot
    if not snapshot.decides_by_rule:
        return _("the round did not announce that it takes the option best for applicants")
    if snapshot.constraints or snapshot.refill:
        return _("some places were fixed or ruled out beforehand")
    if departs_from_rule(option):
        return _("this is not the option that the rule takes")
    if _cap_binds(snapshot):
        return _("somebody used all the choices allowed, and may have left one out")
    market = run.whole_market
    if _has_ties(market.pair_applicant, market.alpha.levels):
        return _("somebody likes two positions equally")
    newcomers = market.home[market.pair_applicant] != market.pair_position
    if _has_ties(market.pair_position[newcomers], market.precedence[newcomers]):
        return _("the rules leave some people level for a position")
    if not _best_is_proved(run):
        return _("the matching did not prove that this option is the best for applicants")
    return None


def _cap_binds(snapshot: Snapshot) -> bool:
    """Tell whether anybody named as many positions as allowed, while there are more."""
    data = snapshot.data
    if (most := data.rules.most_choices) is None:
        return False
    homes = {each.id: each.home for each in data.applicants}
    if data.rules.ranked_choices:
        named = [(each.applicant, each.position) for each in data.choices]
    else:
        rated = ((each.applicant, each.position) for each in data.ratings if not is_blank(each))
        named = [(who, at) for who, at in rated if at != homes[who]]
    advertised = {each.id for each in data.positions if each.advertised}
    counts = Counter(who for who, _at in named)
    covered = Counter(who for who, at in named if at in advertised and at != homes[who])
    return any(
        count >= most and covered[who] < len(advertised - {homes[who]})
        for who, count in counts.items()
    )


def _has_ties(owners: NDArray[np.integer], levels: NDArray[np.integer]) -> bool:
    """Tell whether two pairs of one applicant, or of one position, have the same level."""
    return len(np.unique(np.column_stack((owners, levels)), axis=0)) < len(owners)


def _best_is_proved(run: RunOutcomes) -> bool:
    best = run.option(OPTION_BY_RULE).figures.applicant_satisfaction
    return run.result.complete or run.result.limits.applicant_satisfaction == best
