"""What all figures share: their colours, and the passage from exact numbers to an axis in floats."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from exactcheb.algebra.arrays import Floats
from exactcheb.algebra.rationals import decimal_text, to_fraction
from exactcheb.errors import InputError
from exactcheb.problem.boxes import Box

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
_LARGEST = 10**150


def chebyshev_grid(r: int, least: int, most: int) -> Floats:
    """Return Chebyshev points, which resolve a polynomial near the ends too."""
    return -np.cos(np.linspace(0, np.pi, min(max(4 * r + 1, least), most)))


def coordinates(set_label: Callable[..., object], box: Box, axis: int, grid: Floats) -> Floats:
    """Label an axis, and map the grid to its side, if floats can resolve that."""
    name, (lower, upper) = box.variables[axis], map(to_fraction, box.sides[axis])
    name = name if len(name) <= 40 else f"{name[:39]}…"
    size = max(abs(lower), abs(upper))
    resolved = size < _LARGEST and upper - lower > max(size / 10**10, Fraction(1, _LARGEST))
    set_label(name if resolved else f"{name}, mapped to [−1, 1]", parse_math=False)
    return float(lower) + (grid + 1) * float((upper - lower) / 2) if resolved else grid


def drawable(value: Fraction) -> float:
    if abs(value) > _LARGEST or 0 < abs(value) * _LARGEST < 1:
        raise InputError(f"cannot draw the value {decimal_text(value, 3, 'nearest')}, too large or too small: scale f")
    return float(value)
