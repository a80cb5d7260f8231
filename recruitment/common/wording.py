"""Numbers, names, lists and times as people read them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, reduce
from itertools import count

from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import pgettext

from matching_engine import Applicant, Position, RoundData
from matching_engine.exact import rounded_to_step
from recruitment.common.bidi import set_apart
from recruitment.common.numbers import format_number


def score_text(value: Fraction | Decimal | float | None, places: int = 2) -> str:
    """Write a score or total, rounded and without trailing zeros: 25.3, 41, 3.33."""
    if value is None:
        return ""
    steps = math.floor(abs(Fraction(value)) * 10**places + Fraction(1, 2))  # halves go up
    return format_number(Decimal(steps if value >= 0 else -steps).scaleb(-places))


def decimals_to_distinguish(
    values: Iterable[Fraction | Decimal | int | None], least: int = 2
) -> int:
    """Return the fewest decimal places at which `score_text` shows unequal values as unequal.

    More places are not always enough too: 0.1249 and 0.1251 differ at two, and not at three.
    """
    distinct = {value.as_integer_ratio() for value in values if value is not None}
    return next(
        places
        for places in count(least)
        if len({rounded_to_step(top * 10**places, bottom, 1) for top, bottom in distinct})
        == len(distinct)
    )


def plain_text(value: object) -> str:
    """Write any value as text: a Decimal in plain digits, and None as nothing."""
    if isinstance(value, Decimal):
        return format_number(value)
    return "" if value is None else str(value)


def named(name: str, identifier: str) -> str:
    """Return "Name (identifier)", as every page shows a person or a position."""
    return f"{set_apart(name)} ({set_apart(identifier)})" if name else set_apart(identifier)


def label(subject: Applicant | Position) -> str:
    """Return "Name (identifier)" for one of the engine's applicants or positions."""
    return named(subject.name, subject.id)


@dataclass(frozen=True)
class Labels:
    """A round's labels by identifier, made when first asked for."""

    data: RoundData

    @cached_property
    def applicants(self) -> dict[str, str]:
        return {each.id: label(each) for each in self.data.applicants}

    @cached_property
    def positions(self) -> dict[str, str]:
        return {each.id: label(each) for each in self.data.positions}

    def pair(self, applicant: str, position: str) -> dict[str, str]:
        """Return both labels, as a sentence's placeholders. An unknown identifier is kept as is."""
        return {
            "who": self.applicants.get(applicant, applicant),
            "position": self.positions.get(position, position),
        }


def listed(items: Iterable[object]) -> str:
    """Join the items with the list comma of the user's language."""
    return pgettext("between the items of a list", ", ").join(
        set_apart(str(each)) for each in items
    )


def paragraph(*sentences: str) -> str:
    """Join the sentences that are not empty. Chinese puts no space between them."""
    pattern = pgettext("two sentences", "%(first)s %(second)s")
    return reduce(
        lambda first, second: pattern % {"first": first, "second": second},
        [each for each in sentences if each] or [""],
    )


def day_text(moment: datetime) -> str:
    """Write a local day as "5 March 2027"."""
    pattern = pgettext("a day, in the letters of Django's date filter", "j F Y")
    return date_format(timezone.localtime(moment), pattern)


def time_text(moment: datetime, *, seconds: bool = False) -> str:
    """Write a local time as "5 March 2027, 09:30 (UTC+8)". A name like CST would be ambiguous."""
    return _with_time(day_text(moment), moment, "%H:%M:%S" if seconds else "%H:%M")


def deadline_text(moment: datetime) -> str:
    """Write a local time to keep in mind, as "Friday 5 March 2027, 23:59 (UTC+1)"."""
    pattern = pgettext("a day, in the letters of Django's date filter", "l j F Y")
    return _with_time(date_format(timezone.localtime(moment), pattern), moment, "%H:%M")


def _with_time(day: str, moment: datetime, clock: str) -> str:
    local = timezone.localtime(moment)
    parts = {"day": day, "time": local.strftime(clock), "zone": _offset_text(local)}
    return pgettext("a deadline", "%(day)s, %(time)s (%(zone)s)") % parts


def _offset_text(local: datetime) -> str:
    offset = f"{local:%z}"
    sign, hours, minutes = offset[0], int(offset[1:3]), offset[3:5]
    shift = f"{sign}{hours}:{minutes}".removesuffix(":00") if local.utcoffset() else ""
    return f"UTC{shift}"
