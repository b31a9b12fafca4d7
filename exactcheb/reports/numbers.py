"""Exact numbers as JSON and on a progress line. `verify` uses this file, so it loads no other report."""

import json
from collections.abc import Mapping
from fractions import Fraction

from exactcheb.algebra.rationals import decimal_text, rational_text


def json_line(record: Mapping[str, object]) -> str:
    """Write one object on one line, with each `Fraction` as a string."""
    return json.dumps(record, default=_json_value)


def _json_value(value: object) -> object:
    if isinstance(value, Fraction):
        return rational_text(value)
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"{type(value).__name__} has no JSON form")


def integer_text(value: int) -> str:
    """Python itself refuses to print over 4,300 digits."""
    return rational_text(value)


def gap_text(lower: Fraction | float, upper: Fraction | float) -> str:
    """An end that is a float is infinite."""
    low = lower if isinstance(lower, float) else decimal_text(lower, 12, "down")
    high = upper if isinstance(upper, float) else decimal_text(upper, 12, "up")
    if isinstance(lower, float) or isinstance(upper, float):
        return f"[{low}, {high}]"
    return f"[{low}, {high}], gap {decimal_text(upper - lower, 2, 'up')}"
