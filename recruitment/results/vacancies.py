"""Why nobody took a free seat, in words."""

from collections import Counter

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from matching_engine.explanation import Reason


def vacancy_sentences(reasons: dict[Reason, int], *, refill: bool) -> list[str]:
    """Say why nobody else took a free seat, the commonest reason first."""
    if not reasons:
        return [_("Nobody else applied.")]
    ordered = Counter(reasons).most_common()
    return [
        _vacancy_pattern(reason, people, refill) % {"count": people} for reason, people in ordered
    ]


def _vacancy_pattern(reason: Reason, people: int, refill: bool) -> str:
    match reason:
        case Reason.WITHDREW:
            return ngettext(
                "%(count)d person left the round.", "%(count)d people left the round.", people
            )
        case Reason.NOT_RATED:
            return ngettext(
                "%(count)d person did not finish rating it.",
                "%(count)d people did not finish rating it.",
                people,
            )
        case Reason.REFUSED:
            return ngettext(
                "%(count)d person would not accept it.",
                "%(count)d people would not accept it.",
                people,
            )
        case Reason.BELOW_CURRENT:
            return ngettext(
                "%(count)d employee would rather stay where they are.",
                "%(count)d employees would rather stay where they are.",
                people,
            )
        case Reason.REJECTED:
            return ngettext(
                "%(count)d person was rejected.", "%(count)d people were rejected.", people
            )
        case Reason.EXCLUDED:
            return ngettext(
                "%(count)d person is not eligible or not shortlisted.",
                "%(count)d people are not eligible or not shortlisted.",
                people,
            )
        case Reason.ABSENT:
            return ngettext("%(count)d person was absent.", "%(count)d people were absent.", people)
        case Reason.PART_FAILED:
            return ngettext(
                "%(count)d person is below the pass mark in a part of the score.",
                "%(count)d people are below the pass mark in a part of the score.",
                people,
            )
        case Reason.SCORE_FAILED:
            return ngettext(
                "%(count)d person’s score is below the pass mark.",
                "%(count)d people’s scores are below the pass mark.",
                people,
            )
        case Reason.NOT_MARKED:
            return ngettext(
                "%(count)d person was not marked.", "%(count)d people were not marked.", people
            )
        case Reason.RULED_OUT if refill:
            return ngettext(
                "%(count)d person declined it.",
                "%(count)d people declined it.",
                people,
            )
        case Reason.RULED_OUT:
            return ngettext(
                "%(count)d person was ruled out.", "%(count)d people were ruled out.", people
            )
        case Reason.PINNED_ELSEWHERE if refill:
            return ngettext(
                "%(count)d person already has a place elsewhere.",
                "%(count)d people already have a place elsewhere.",
                people,
            )
        case Reason.PINNED_ELSEWHERE:
            return ngettext(
                "%(count)d person is pinned elsewhere.",
                "%(count)d people are pinned elsewhere.",
                people,
            )
        case Reason.LIKES_OWN_MORE:
            return ngettext(
                "%(count)d person got a position that they like more.",
                "%(count)d people got a position that they like more.",
                people,
            )
        case Reason.LIKES_OWN_EQUALLY:
            return ngettext(
                "%(count)d person got a position that they like just as much.",
                "%(count)d people got a position that they like just as much.",
                people,
            )
        case _:
            raise ValueError(f"{reason} cannot hold for a position with a free seat.")
