"""The rules' fields, shares and faults in words, for pages and files alike."""

from collections.abc import Sequence
from fractions import Fraction

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from matching_engine.rule_faults import Fault, RuleFault
from matching_engine.rules import CountsAs, Part
from recruitment.common.defaults import part_label
from recruitment.common.wording import score_text

# By the name of a field of Rules or of Part.
RULE_LABELS = {
    "ranked_choices": gettext_lazy("Ranked choices"),
    "most_choices": gettext_lazy("Most choices"),
    "rating_maximum": gettext_lazy("Rating maximum"),
    "score_maximum": gettext_lazy("Score maximum"),
    "score_step": gettext_lazy("Score step"),
    "pass_mark": gettext_lazy("Pass mark"),
    "ties": gettext_lazy("Ties"),
    "lottery_seed": gettext_lazy("Lottery seed"),
    "weight": gettext_lazy("Weight"),
    "maximum": gettext_lazy("Maximum"),
    "step": gettext_lazy("Step"),
}


def percentages(parts: Sequence[Part]) -> dict[str, str]:
    """Return the percentage of the score that each weighted mark or rank makes up, by its name."""
    shared = [part for part in parts if part.weight and part.counts_as != CountsAs.POINTS]
    total = Fraction(sum(part.weight for part in shared))
    return {part.name: f"{score_text(100 * Fraction(part.weight) / total, 1)}%" for part in shared}


def is_sum_of_points(parts: Sequence[Part]) -> bool:
    """Tell whether no mark or rank counts, so that the score is not out of anything."""
    return not percentages(parts)


def fault_sentence(fault: RuleFault) -> str:
    """Say what is wrong with the rules. The caller shows it at the field or cell concerned."""
    return _pattern(fault.kind) % {
        "part": part_label(fault.part),
        "position": fault.position,
        "field": RULE_LABELS.get(fault.field, ""),
    }


def _pattern(kind: Fault) -> str:
    match kind:
        case Fault.NO_PARTS:
            return _("The score needs at least one part.")
        case Fault.NOTHING_COUNTS:
            return _("The weights cannot all be 0. Give at least one part a weight above 0.")
        case Fault.NOT_A_NUMBER | Fault.NOT_POSITIVE:
            return _("%(field)s: use a number above 0.")
        case Fault.NEGATIVE:
            return _("%(field)s: use 0 or more.")
        case Fault.PART_TWICE:
            return _("There is already a part called “%(part)s”.")
        case Fault.PART_NAME:
            return _(
                "A part cannot be called “%(part)s”. Use a name without a semicolon, and not "
                "“lottery”."
            )
        case Fault.NOT_FOR_RANKS:
            return _("%(field)s: leave this empty, because “%(part)s” is a rank.")
        case Fault.STEP_DOES_NOT_DIVIDE:
            return _("The step of “%(part)s” must divide its maximum evenly.")
        case Fault.UNKNOWN_PART:
            return _("%(position)s has an exception for “%(part)s”, which is not a part.")
        case Fault.EXCEPTION_TWICE:
            return _("%(position)s has two exceptions for “%(part)s”. Keep one.")
        case Fault.UNKNOWN_TIE_RULE:
            return _("“%(part)s” cannot settle ties: it is neither a part nor “lottery”.")
        case Fault.LOTTERY_NOT_LAST:
            return _("The lottery must come last among the tie rules: it leaves no tie.")
        case Fault.NO_LOTTERY_SEED:
            return _("The lottery needs the setting “lottery seed”. Any text will do.")
