"""The range of a polynomial on a box, piece by piece. A parabola is one piece, so (x - a)^2 is never negative."""

from collections.abc import Sequence
from functools import cache, lru_cache, reduce
from itertools import starmap
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from exactcheb import limits
from exactcheb.algebra import polynomials, sparse
from exactcheb.algebra.ranges import ONE, ZERO, Range, only


class _Pieces(NamedTuple):
    """Each parabola is b (x + shift)^2. The other terms are also split by sign, in the `axes` alone."""

    parabolas: list[tuple[int, fmpq, fmpq]]
    terms: list[tuple[sparse.Powers, fmpq]]
    axes: tuple[int, ...]
    rising: fmpq_mpoly
    falling: fmpq_mpoly


def polynomial_range(polynomial: fmpq_mpoly, box: Sequence[Range]) -> Range:
    pieces = _pieces(sparse.Identical(polynomial))
    ends = (end for axis in polynomials.active_axes(polynomial) for end in box[axis] if isinstance(end, fmpq))
    limits.enforce_bits(polynomials.total_degree(polynomial) * max((end.height_bits() for end in ends), default=0))
    total, sides = only(ZERO), [box[axis] for axis in pieces.axes]
    for axis, shift, b in pieces.parabolas:
        total = total.plus(box[axis].plus(only(shift)).power(2).scaled(b))
    if sides and all(side.is_finite and side.lo >= 0 for side in sides):  # Then every monomial rises.
        least, most = ([side[end] for side in sides] for end in (0, 1))
        return total.plus(
            Range(pieces.rising(*least) + pieces.falling(*most), pieces.rising(*most) + pieces.falling(*least))
        )
    power = cache(lambda axis, k: box[axis].power(k))
    for powers, coefficient in pieces.terms:
        total = total.plus((reduce(Range.times, starmap(power, powers)) if powers else only(ONE)).scaled(coefficient))
    return total


@lru_cache(maxsize=256)
def _pieces(key: sparse.Identical) -> _Pieces:
    terms, parabolas = dict(sparse.terms(key.polynomial)), []
    for axis in polynomials.active_axes(key.polynomial):
        if b := terms.pop(((axis, 2),), None):
            parabolas.append((axis, shift := terms.pop(((axis, 1),), ZERO) / (2 * b), b))
            terms[()] = terms.get((), ZERO) - b * shift**2
    compact, axes = polynomials.compacted(sparse.polynomial(key.polynomial.context(), terms.items()))
    rising = sparse.polynomial(compact.context(), (term for term in sparse.terms(compact) if term[1] > 0))
    return _Pieces(parabolas, list(terms.items()), axes, rising, compact - rising)
