"""What an enclosure proves about a printed number. Every comparison is one of rationals."""

from decimal import Decimal
from fractions import Fraction
from math import floor
from typing import Literal

from exactcheb.api.results import Enclosure

Grade = Literal["agrees", "truncated", "differs", "undecided"]


def grade(printed: str, value: Enclosure) -> Grade:
    """Say whether the printed digits are the value's rounded to nearest, or else cut off, or neither.

    A printed 0 has no last digit, and agrees with 0 alone.

    >>> [grade(text, Enclosure(Fraction(2, 3), Fraction(2, 3))) for text in ("0.67", "0.66", "0.65")]
    ['agrees', 'truncated', 'differs']
    >>> grade("0.67", Enclosure(Fraction("0.664"), Fraction("0.666")))
    'undecided'
    """
    number = Fraction(printed)
    if printed == "0":
        if value.lower == value.upper == 0:
            return "agrees"
        return "undecided" if value.lower <= 0 <= value.upper else "differs"
    nearest = rounded(printed, value)
    if nearest is None:
        return "undecided"
    if Fraction(nearest) == number:
        return "agrees"
    cut = _same_digits(printed, value, Fraction(0))
    if cut is None:
        return "undecided"
    return "truncated" if Fraction(cut) == number else "differs"


def rounded(printed: str, value: Enclosure) -> Decimal | None:
    """Round to the printed number's last place, halves away from 0, or return None if the ends disagree."""
    return _same_digits(printed, value, Fraction(1, 2))


def _same_digits(printed: str, value: Enclosure, offset: Fraction) -> Decimal | None:
    """The rounding is monotone, so what both ends give, every number between them gives."""
    place = int(Decimal(printed).as_tuple().exponent)
    lower, upper = (
        floor(abs(end) / Fraction(10) ** place + offset) * (-1 if end < 0 else 1) for end in (value.lower, value.upper)
    )
    return Decimal(f"{lower}e{place}") if lower == upper else None
