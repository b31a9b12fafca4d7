"""Proposing a Chebyshev series for a function: interpolate well past the degree, and truncate. Nothing is proved."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import ceil
from typing import Any, NamedTuple

import numpy as np
from flint import arb, ctx, fmpq, fmpz_mat
from numpy.polynomial.chebyshev import chebvander

from exactcheb import clock, limits
from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.ranges import ONE, ZERO, dyadic, floor_in
from exactcheb.algebra.rationals import binary_exponent, power_of_ten_below, round_down
from exactcheb.algebra.series import Series
from exactcheb.errors import UndecidedError
from exactcheb.minimum.constrained import troubles
from exactcheb.problem.boxes import Box
from exactcheb.problem.evaluation import at_point
from exactcheb.problem.formulas import Poly, Term, nodes_below, varying_axes

_LEAST_BITS = 96
# The last bits of a coefficient are noise.
_GUARD_BITS = 32
# An error that is still unseen at this precision is taken for none.
_BITS_PER_DEGREE, _BITS_AT_LEAST = 32, 400
# The points along an axis, per degree that is kept, in one variable and in two. More variables get two points extra.
_OVERSAMPLING = {1: 4, 2: 2}


class Fit(NamedTuple):
    series: Series
    # About the largest error. It may be too low for a function that is not smooth.
    error: fmpq


def value_at(f: Term, point: Point, variables: Sequence[str], bits: int) -> fmpq:
    """Return f at the point to about this many bits. Raise `InputError` if it is undefined there."""
    for working in (bits + _GUARD_BITS, 2 * bits + 4 * _GUARD_BITS, 4 * bits + 16 * _GUARD_BITS):
        evaluation = at_point(point, [f], min(working, limits.MODEL_BITS.most))
        if (value := evaluation.values[f]) is None:
            troubles.refuse_if_undefined(evaluation, f, point, variables)
        elif value.range.is_finite and (value.range.hi - value.range.lo) * 2**bits <= abs(value.range.lo):
            break
    if value is None or not value.range.is_finite:
        call, where = troubles.near(f, point, variables)
        raise UndecidedError(f"{call} may be undefined near {where}")
    lower: fmpq = value.range.lo
    return lower if value.range.excludes_zero else ZERO


def of_degree(f: Term, box: Box, degree: int) -> Fit:
    if isinstance(f, Poly):
        return _truncated(Series.of(f.polynomial, box.sides), degree, ZERO)
    bits, first = _LEAST_BITS, None
    while bits <= 2 * (_BITS_AT_LEAST + _BITS_PER_DEGREE * degree):
        series, noise = _interpolant(f, box, degree, bits)
        if (fit := _truncated(series, degree, noise)).error > 1000 * noise:
            return fit
        bits, first = 2 * bits, first or fit
    return first or fit


def within(f: Term, box: Box, tol: fmpq) -> Iterator[Fit]:
    """Yield fits that seem to meet the tolerance, in rising degree."""
    most, least, bits = 4, 0, _LEAST_BITS
    while True:
        if isinstance(f, Poly):
            series, noise = Series.of(f.polynomial, box.sides), ZERO
            most = series.total_degree
        else:
            series, noise = _interpolant(f, box, most, bits)
        if 1000 * noise > tol:
            bits += binary_exponent(noise / tol) + _GUARD_BITS
            continue
        for degree in range(least, most + 1):
            clock.checkpoint()
            # No function is smaller than half of one of its coefficients.
            if all(abs(c) <= 2 * tol for index, c in series.terms() if sum(index) == degree + 1):
                fit = _truncated(series, degree, noise)
                yield from [fit] if fit.error < tol * fmpq(39, 40) else []
        least, most = most + 1, ceil(1.5 * most)


def _interpolant(f: Term, box: Box, degree: int, bits: int) -> tuple[Series, fmpq]:
    """Return the series that has f's values at the zeros of T_count on each axis, and the noise in its terms."""
    axes = varying_axes(nodes_below([f]), box.sides)
    count = _OVERSAMPLING.get(len(axes), 1) * (degree + 1) + 2
    count += count % 2  # So the middle of the box, where a quotient is often undefined, is no node.
    limits.MODEL_DEGREE.enforce(degree)
    limits.INTERPOLATION_POINTS.enforce(count ** len(axes))
    with ctx.workprec(bits + _GUARD_BITS):
        cosines = [
            (arb.cos_pi_fmpq(fmpq(k, 2 * count)) * 2**bits).mid().floor().unique_fmpz() for k in range(4 * count)
        ]
    nodes = [(1 + dyadic(int(cosine), -bits)) / 2 for cosine in cosines[1 : 2 * count : 2]]
    lines = (
        [a + (b - a) * t for t in nodes] if axis in axes else [(a + b) / 2] for axis, (a, b) in enumerate(box.sides)
    )
    values = [value_at(f, point, box.variables, bits) for point in product(*lines)]
    exponent = binary_exponent(max(map(abs, values)) or ONE) - bits
    transform = fmpz_mat(
        [[cosines[k * (2 * j + 1) % (4 * count)] * (1 + (k > 0)) for j in range(count)] for k in range(count)]
    )
    entries: list[Any] = [floor_in(value, exponent) for value in values]
    for _ in axes:  # Each round transforms the first axis, and makes it the last.
        clock.checkpoint()
        image = transform * fmpz_mat(count, len(entries) // count, entries)
        entries = [entry // (count << bits) for entry in image.transpose().entries()]
    indices = product(range(count), repeat=len(axes))
    terms = {index: dyadic(int(c), exponent) for index, c in zip(indices, entries, strict=True) if abs(c) > 2**16}
    return Series.from_terms(len(axes), terms).embedded(axes, len(box)), dyadic(1, exponent + _GUARD_BITS)


def _truncated(series: Series, degree: int, noise: fmpq) -> Fit:
    """Keep the terms up to a total degree, with the decimal places that matter. Without noise they are exact."""
    kept = {index: c for index, c in series.terms() if sum(index) <= degree}
    error = _size(series - Series.from_terms(series.dimension, kept)) + noise
    if noise and kept:
        unit = power_of_ten_below(error / (200 * len(kept)))
        kept = {index: round_down(c + unit / 2, unit) for index, c in kept.items()}
    return Fit(Series.from_terms(series.dimension, kept), error)


def _size(series: Series) -> fmpq:
    """Return about the largest absolute value of a series."""
    axes, norm = series.active_axes, series.norm
    lengths = [series.degrees[axis] + 1 for axis in axes]
    if not axes or np.prod(lengths, dtype=float) > limits.INTERPOLATION_POINTS.most:
        return norm
    values = np.zeros(lengths)
    for index, coefficient in series.terms():
        values[tuple(index[axis] for axis in axes)] = float(coefficient / norm)
    for length in lengths:
        grid = np.cos(np.linspace(0, np.pi, 2 * ceil(length * 4 / len(axes) ** 1.5) + 1))
        values = np.tensordot(values, chebvander(grid, length - 1), (0, 1))
    return norm * dyadic(ceil(np.abs(values).max() * 2**40), -40)
