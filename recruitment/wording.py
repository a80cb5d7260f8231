"""Numbers and lists as people read them."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from django.utils.translation import pgettext

from recruitment.spreadsheets.numbers import format_number


def score_text(value: Fraction | Decimal | float | None, places: int = 2) -> str:
    """A score or total without trailing zeros: 25.3, 41, 3.33."""
    if value is None:
        return ""
    rounded = round(Fraction(value), places)
    return format_number(Decimal(rounded.numerator) / rounded.denominator)


def listed(items: Iterable[object]) -> str:
    """With the language's own list comma."""
    return pgettext("between the items of a list", ", ").join(map(str, items))
