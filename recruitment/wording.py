"""Numbers, names, lists and times as people read them."""

import math
from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from fractions import Fraction

from django.utils import timezone
from django.utils.translation import pgettext

from matching_engine import Applicant, Position
from recruitment.numbers import format_number


def score_text(value: Fraction | Decimal | float | None, places: int = 2) -> str:
    """A score or total without trailing zeros: 25.3, 41, 3.33."""
    if value is None:
        return ""
    steps = math.floor(abs(Fraction(value)) * 10**places + Fraction(1, 2))  # halves go up
    return format_number(Decimal(steps if value >= 0 else -steps).scaleb(-places))


def plain_text(value: object) -> str:
    if isinstance(value, Decimal):
        return format_number(value)
    return "" if value is None else str(value)


def label(subject: Applicant | Position) -> str:
    """As every page names it: "Name (identifier)"."""
    return f"{subject.name} ({subject.id})" if subject.name else subject.id


def listed(items: Iterable[object]) -> str:
    """With the language's own list comma."""
    return pgettext("between the items of a list", ", ").join(map(str, items))


def moment(at: datetime) -> str:
    """Such as "2026-03-01 09:30 UTC+8". An abbreviation like CST names several zones."""
    local = timezone.localtime(at)
    offset = f"{local:%z}"
    sign, hours, minutes = offset[0], int(offset[1:3]), offset[3:5]
    shift = f"{sign}{hours}:{minutes}".removesuffix(":00") if local.utcoffset() else ""
    return f"{local:%Y-%m-%d %H:%M} UTC{shift}"
