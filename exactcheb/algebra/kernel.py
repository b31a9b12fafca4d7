"""The Jackson kernel in ball arithmetic: the part of it that the checker relies on."""

from collections.abc import Sequence
from math import prod

from flint import arb, fmpq, fmpz_poly

from exactcheb.algebra import polynomials
from exactcheb.algebra.polynomials import Index
from exactcheb.algebra.series import Series
from exactcheb.errors import InputError


def jackson_ball(r: int, k: int) -> arb:
    """Enclose g_k^r at the current precision. It is exactly 1 for k = 0, and 0 for k > r."""
    if k == 0 or k > r:
        return arb(int(k == 0))
    sine, cosine = arb.sin_cos_pi_fmpq(fmpq(1, r + 2))
    sine_k, cosine_k = arb.sin_cos_pi_fmpq(fmpq(k, r + 2))
    return ((r + 2 - k) * cosine_k + sine_k * cosine / sine) / (r + 2)


def split_degree(r: int, dimension: int) -> Index:
    """Return the degrees r_i of the proof of Theorem 3.6: as equal as can be, with sum r - n.

    >>> split_degree(13, 3)
    (4, 3, 3)
    """
    if r < dimension:
        raise InputError(f"r is {r}, but the density H_r needs r >= {dimension}, the number of variables")
    each, extra = divmod(r - dimension, max(dimension, 1))
    return tuple(each + (axis < extra) for axis in range(dimension))


def surviving_terms(series: Series, degrees: Index, centre: Sequence[fmpq]) -> dict[Index, fmpq]:
    """Return the nonzero f_alpha T_alpha(centre) whose Jackson factors are not zero for these degrees."""
    pairs = zip(series.degrees, centre, strict=True)
    polynomials.enforce_size(0, 1, sum(degree * t.height_bits() for degree, t in pairs))
    values = {
        index: coefficient * prod(fmpz_poly.chebyshev_t(k)(t) for k, t in zip(index, centre, strict=True) if k)
        for index, coefficient in series.terms()
        if all(k <= degree for k, degree in zip(index, degrees, strict=True))
    }
    return {index: value for index, value in values.items() if value}


def jackson_integral_ball(surviving: dict[Index, fmpq], degrees: Index) -> arb:
    """Enclose the integral of f against H at the current precision, given `surviving_terms` (Lemma 3.5)."""
    total = arb(0)
    for index, value in surviving.items():
        total += prod((jackson_ball(r, k) for r, k in zip(degrees, index, strict=True) if k), start=arb(value))
    return total
