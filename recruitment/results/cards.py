"""The options to look at first, in plain words: what each option gains, and what it gives up."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import attrgetter

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from matching_engine import Applicant
from matching_engine.shortlist import Merit
from recruitment.common.wording import decimals_to_distinguish, label, score_text
from recruitment.results.claims import claims_against
from recruitment.results.figures import Figures
from recruitment.results.outcomes import RunOutcomes
from recruitment.results.stakes import Stakes

_SATISFACTIONS = ("applicant_satisfaction", "position_satisfaction")
_HEAD_COUNTS = ("transfers", "first_choices", "placed")
_MOST_NAMED = 2


@dataclass(frozen=True)
class Side:
    """A card's gains or its losses, and what they are measured against."""

    baseline: str
    lines: list[str]


@dataclass(frozen=True)
class Card:
    """One shortlisted option."""

    figures: Figures
    title: str
    also: list[str]  # the titles of the cards merged into this one
    balanced: bool
    stable: bool
    gains: Side
    losses: Side
    left_out: list[Applicant]  # not placed here, but placed by another option

    @property
    def left_out_names(self) -> list[str]:
        return [label(each) for each in self.left_out[:_MOST_NAMED]]

    @property
    def left_out_unnamed(self) -> int:
        return len(self.left_out[_MOST_NAMED:])


def merit_titles(run: RunOutcomes, number: int) -> list[str]:
    """List why the option with this number is on the shortlist, if it is."""
    # The objective counts those who stay, so it misses the transfers of those who must move.
    all_can_stay = run.figures[0].incumbents == run.figures[0].employees
    titles = {
        Merit.BALANCED: _("Balanced"),
        Merit.APPLICANTS: _("Best for applicants"),
        Merit.POSITIONS: _("Best for positions"),
        Merit.TRANSFERS: _("Most transfers") if all_can_stay else _("Fewest employees stay"),
    }
    return [titles[merit] for merit in run.featured.get(number, [])]


def decimals_for_totals(run: RunOutcomes) -> int:
    """Return decimals at which no two options' totals look equal unless they are."""
    for_applicants = [each.applicant_satisfaction for each in run.figures]
    for_positions = [each.position_satisfaction for each in run.figures]
    places = decimals_to_distinguish(for_applicants)
    while (needed := decimals_to_distinguish(for_positions, places)) > places:
        places = decimals_to_distinguish(for_applicants, needed)
    return places


def decimals_for_means(run: RunOutcomes) -> int:
    """Return the same for the cards' mean scores."""
    return decimals_to_distinguish(run.figures[n - 1].mean_score for n in run.featured)


def cards(run: RunOutcomes) -> list[Card]:
    """Make a card for each shortlisted option, weighed against the balanced one.

    The balanced option itself, or every option if none is balanced, is weighed against the worst
    and the best of all the options.
    """
    listed = {number: run.figures[number - 1] for number in run.featured}
    balanced = next((listed[n] for n in listed if Merit.BALANCED in run.featured[n]), None)
    stakes = Stakes(run, [each.number for each in run.figures])
    found = []
    for number, figures in listed.items():
        if balanced is None or figures is balanced:
            gains, _losses = _against_extremes(figures, run.figures, min)
            _gains, losses = _against_extremes(figures, run.figures, max)
            gains_baseline, losses_baseline = _("against the worst"), _("against the best")
        else:
            baselines = dict.fromkeys((*_SATISFACTIONS, *_HEAD_COUNTS), balanced)
            gains, losses = _gains_and_losses(figures, baselines)
            gains_baseline = losses_baseline = _("against Balanced")
        title, *also = merit_titles(run, number)
        card = Card(
            figures,
            title,
            also,
            balanced=figures is balanced,
            stable=not claims_against(run.option(number)),
            gains=Side(gains_baseline, gains),
            losses=Side(losses_baseline, losses),
            left_out=stakes.left_out_by(number),
        )
        found.append(card)
    return found


def balanced_advantages(listed: Sequence[Card]) -> list[str]:
    """Say, for each other card, one count on which the balanced option beats it."""
    own = next((card.figures for card in listed if card.balanced), None)
    others = (card.figures for card in listed if not card.balanced)
    return [_advantage(own, other) % {"number": other.number} for other in others] if own else []


def _advantage(own: Figures, other: Figures) -> str:
    if own.applicant_satisfaction > other.applicant_satisfaction:
        return _("It suits applicants better than option %(number)d.")
    if own.stayers < other.stayers:
        return _("Fewer employees stay than in option %(number)d.")
    # No option beats another on every count, so only the positions' total is left.
    if own.stayers > other.stayers:
        return _("It suits positions better than option %(number)d, counting those who stay.")
    return _("It suits positions better than option %(number)d.")


def _against_extremes(
    figures: Figures, options: Sequence[Figures], pick: Callable[..., Figures]
) -> tuple[list[str], list[str]]:
    """Weigh each objective against the option that is worst (`min`) or best (`max`) at it."""
    objectives = ("applicant_satisfaction", "position_satisfaction", "transfers")
    return _gains_and_losses(
        figures, {name: pick(options, key=attrgetter(name)) for name in objectives}
    )


def _gains_and_losses(
    figures: Figures, baselines: Mapping[str, Figures]
) -> tuple[list[str], list[str]]:
    """Word how each named figure differs from that of its baseline."""
    gains: list[str] = []
    losses: list[str] = []
    for name, other in baselines.items():
        if not (step := getattr(figures, name) - getattr(other, name)):
            continue
        if name in _SATISFACTIONS:
            line = _satisfaction_line(name, figures, other)
        else:
            more, fewer = _more_and_fewer(name, abs(step))
            line = (more if step > 0 else fewer) % {"count": abs(step)}
        (gains if step > 0 else losses).append(line)
    return gains, losses


def _satisfaction_line(name: str, figures: Figures, other: Figures) -> str:
    """Compare two totals, and say so if the averages do not go the same way."""
    own, theirs = getattr(figures, name), getattr(other, name)
    gap = abs(own - theirs)
    if name == "applicant_satisfaction":
        more = _("Applicants %(percent)s more satisfied")
        less = _("Applicants %(percent)s less satisfied")
        higher = _("Applicants’ satisfaction %(gap)s higher")
        lower = _("Applicants’ satisfaction %(gap)s lower")
    else:
        more = _("Positions %(percent)s more satisfied")
        less = _("Positions %(percent)s less satisfied")
        higher = _("Positions’ satisfaction %(gap)s higher")
        lower = _("Positions’ satisfaction %(gap)s lower")
    if min(own, theirs) > 0:
        percent = f"{_never_zero(100 * gap / theirs, 1)}%"
        line = (more if own > theirs else less) % {"percent": percent}
    else:  # a percentage means nothing at 0 or below
        line = (higher if own > theirs else lower) % {"gap": _never_zero(gap, 2)}
    lead_on_average = own * other.placed - theirs * figures.placed
    if lead_on_average * (own - theirs) > 0:
        return line
    pattern = _("%(claim)s in total, but not on average: %(own)d placed, against %(other)d")
    return pattern % {"claim": line, "own": figures.placed, "other": other.placed}


def _more_and_fewer(name: str, size: int) -> tuple[str, str]:
    """Return the patterns for `size` more, and for `size` fewer, of the named figure."""
    return {
        "transfers": (
            ngettext("%(count)d more transfer", "%(count)d more transfers", size),
            ngettext("%(count)d fewer transfer", "%(count)d fewer transfers", size),
        ),
        "first_choices": (
            ngettext("%(count)d more first choice", "%(count)d more first choices", size),
            ngettext("%(count)d fewer first choice", "%(count)d fewer first choices", size),
        ),
        "placed": (
            ngettext("%(count)d more person placed", "%(count)d more people placed", size),
            ngettext("%(count)d fewer person placed", "%(count)d fewer people placed", size),
        ),
    }[name]


def _never_zero(value: Fraction, least_places: int) -> str:
    """Write a number with enough decimals that it is not rounded to 0."""
    return score_text(value, decimals_to_distinguish([value, Fraction(0)], least_places))
