"""Numbers as people read them."""

from decimal import Decimal
from fractions import Fraction

from recruitment.spreadsheets.numbers import format_number


def score_text(value: Fraction | Decimal | float | None, places: int = 2) -> str:
    """A score or total without trailing zeros: 25.3, 41, 3.33."""
    if value is None:
        return ""
    rounded = round(Fraction(value), places)
    return format_number(Decimal(rounded.numerator) / rounded.denominator)
