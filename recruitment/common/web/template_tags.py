"""Filters and tags that every template can use. None of them queries the database."""

from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django import template
from django.conf import settings
from django.template import Context
from django.template.defaultfilters import stringfilter
from django.utils.translation import gettext as _

from matching_engine.rules import Rules
from matching_engine.score_sheet import Breakdown, PartResult
from recruitment.common.bidi import set_apart
from recruitment.common.defaults import part_label
from recruitment.common.rule_wording import is_sum_of_points, percentages
from recruitment.common.web.navigation import round_links
from recruitment.common.wording import (
    day_text,
    deadline_text,
    decimals_to_distinguish,
    label,
    listed,
    score_text,
    time_text,
)

register = template.Library()
register.filter("score", score_text)
register.filter("listed", listed)
register.filter("label", label)
register.filter("set_apart", stringfilter(set_apart), is_safe=True)
register.filter("deadline_text", deadline_text)
register.filter("day_text", day_text)
register.filter("is_sum_of_points", is_sum_of_points)


@register.filter("time_text")
def time_or_nothing(moment: datetime | None) -> str:
    return time_text(moment) if moment else ""


@register.filter
def time_to_the_second(moment: datetime) -> str:
    return time_text(moment, seconds=True)


@register.filter
def parts_in_use(breakdown: Breakdown, rules: Rules) -> list[tuple[PartResult, str]]:
    """List the parts that bear on a score or on its ties, each with its percentage, if any."""
    shares = percentages([result.part for result in breakdown.parts])
    for_ties = {*rules.ties, *map(part_label, rules.ties)}
    return [
        (result, shares.get(result.part.name, ""))
        for result in breakdown.parts
        if result.part.weight
        or result.part.pass_mark is not None
        or result.verdict
        or result.part.name in for_ties
    ]


@register.filter
def has_maximum(breakdown: Breakdown) -> bool:
    return not is_sum_of_points([result.part for result in breakdown.parts])


@register.filter
def score_against(value: Fraction | None, pass_mark: Decimal | None) -> str:
    """Write a value to four places, or to more if it would look like a pass mark that it is not."""
    return score_text(value, decimals_to_distinguish([value, pass_mark], least=4))


@register.filter
def nth_choice(rank: int | None) -> str:
    """Word a rank as "1st choice", "2nd choice" and so on."""
    if not rank:
        return ""
    # A pattern for each English ending; most languages give all four the same words.
    endings = {1: _("%(rank)dst choice"), 2: _("%(rank)dnd choice"), 3: _("%(rank)drd choice")}
    special = None if rank % 100 in (11, 12, 13) else endings.get(rank % 10)
    return (special or _("%(rank)dth choice")) % {"rank": rank}


@register.simple_tag
def command() -> str:
    """Return the command by which an admin runs Rightseat on this server."""
    return ".venv/bin/python manage.py" if settings.IS_CHECKOUT else "rightseat"


@register.inclusion_tag("common/round_nav.html", takes_context=True)
def round_nav(context: Context) -> dict[str, Any]:
    """Render the round's menu, with the page's section marked."""
    return {
        "round": context["round"],
        "section": context.get("section"),
        "groups": round_links(context["round"], context["user"]),
    }
