"""Rationals of any size as floats of moderate size, times a power of two; and what to do when that fails."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from flint import fmpq

from exactcheb.algebra.arrays import Floats
from exactcheb.algebra.rationals import binary_exponent
from exactcheb.errors import InputError, LimitError


def scaled_floats(values: Sequence[fmpq]) -> tuple[Floats, fmpq]:
    """Return the values divided by a unit that brings the largest near 1, and that unit."""
    unit = fmpq(2) ** max((binary_exponent(value) for value in values if value), default=0)
    return np.array([float(value / unit) if value else 0.0 for value in values], np.float64), unit


@contextmanager
def given_up_if_floats_fail() -> Iterator[None]:
    """Abandon an attempt that overflows, meets a singular matrix or passes a limit. That costs only time."""
    try:
        with np.errstate(all="raise", under="ignore"):
            yield
    except (ArithmeticError, ValueError) as error:
        if isinstance(error, InputError) and not isinstance(error, LimitError):
            raise
