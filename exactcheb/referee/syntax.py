"""Syntax. Every JSON value passes through one of these functions before it is used."""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from exactcheb.referee.basics import MAX_DIGITS, Box, Index, afford, require


def fields(value: Any, *keys: str) -> list[Any]:
    require(type(value) is dict and set(value) == set(keys), f"expected an object with the keys {list(keys)}")
    return [value[key] for key in keys]


def choice(value: Any, key: str, options: Iterable[str]) -> str:
    require(type(value) is dict and value.get(key) in list(options), f"{key} must be one of {list(options)}")
    return str(value[key])


def items(value: Any, length: int | None = None) -> list[Any]:
    require(type(value) is list, "expected a list")
    require(length in (None, len(value)), f"expected a list of length {length}")
    return list(value)


def integer(text: str) -> int:
    afford(f"a number of over {MAX_DIGITS} digits", len(text.lstrip("-")), MAX_DIGITS)
    return int(text)


def natural(value: Any, below: int | None = None) -> int:
    require(type(value) is int and value >= 0, "expected a natural number")
    require(below is None or value < below, f"expected an axis or position below {below}")
    return int(value)


def rational(value: Any) -> Fraction:
    require(type(value) is str and re.fullmatch("-?[0-9]+(/[0-9]+)?", value), "expected a rational")
    numerator, _, denominator = value.partition("/")
    require(denominator == "" or denominator.strip("0"), "a denominator is zero")
    return Fraction(integer(numerator), integer(denominator or "1"))


def read_subset(value: Any, n: int) -> Index:
    axes = [natural(axis, n) for axis in items(value)]
    require(axes == sorted(set(axes)), "a subset is not strictly increasing")
    return tuple(axes)


def read_index(value: Any, n: int) -> Index:
    return tuple(natural(k) for k in items(value, n))


def read_point(value: Any, box: Box) -> list[Fraction]:
    point = [rational(x) for x in items(value, len(box))]
    require(all(a <= x <= b for x, (a, b) in zip(point, box, strict=True)), "the point is outside the box")
    return point


def read_terms(value: Any, n: int) -> dict[Index, Fraction]:
    pairs = [fields(term, "index", "coefficient") for term in items(value)]
    terms = {read_index(index, n): rational(c) for index, c in pairs}
    require(len(terms) == len(pairs), "an index occurs twice")
    return terms
