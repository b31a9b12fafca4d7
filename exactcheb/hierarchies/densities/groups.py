"""Averages over the symmetries of f. The group may have n! elements, so nothing here lists it."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from operator import itemgetter
from typing import TypeVar

from flint import fmpq, fmpq_mpoly

from exactcheb import limits
from exactcheb.algebra import polynomials
from exactcheb.algebra.polynomials import Index
from exactcheb.algebra.series import Series
from exactcheb.pencils.orbits import orbit

Item = TypeVar("Item")
Terms = Mapping[Index, fmpq]


def shuffles(generators: Sequence[Index]) -> list[Callable[[tuple[Item, ...]], tuple[Item, ...]]]:
    """Return the generators as moves on indices or points."""
    return [itemgetter(*generator) for generator in generators]


def symmetrised(polynomial: fmpq_mpoly, generators: Sequence[Index]) -> fmpq_mpoly:
    """Average a polynomial over the group: each coefficient becomes the mean of those on its orbit.

    >>> x, y, z = polynomials.ring(3).gens()
    >>> symmetrised(2 * x + z, [(1, 0, 2)]) == x + y + z
    True
    """
    terms, moves = dict(polynomials.terms(polynomial)), shuffles(generators)
    averaged: dict[Index, fmpq] = {}
    for index in terms:
        if index not in averaged:
            images = orbit([index], moves, limits.TERMS.most)
            limits.TERMS.enforce(len(averaged) + len(images))
            total = sum((terms[image] for image in images if image in terms), fmpq(0))
            averaged |= dict.fromkeys(images, total / len(images))
    return polynomials.from_terms(polynomial.context().nvars(), averaged)


def stabiliser_chain(generators: Sequence[Index]) -> list[tuple[int, list[int]]]:
    """Return axes, the last first, each with the places of the generators that fix all axes before it.

    For the generators of `hierarchies.symmetries`, those generate the whole stabiliser of the earlier axes.
    """
    first_moved = [next(axis for axis, image in enumerate(generator) if axis != image) for generator in generators]
    return [
        (axis, [place for place, first in enumerate(first_moved) if first >= axis])
        for axis in sorted(set(first_moved), reverse=True)
    ]


def parity_classes(vector: Terms, series: Series) -> list[Terms]:
    """Split q into parts whose squares sum to the average of q^2 over the changes of sign that fix f.

    A product of two terms survives that average just if their parities differ by a sum of parities of f.
    """
    basis: list[int] = []

    def reduced(index: Index) -> int:
        parity = sum(1 << axis for axis, k in enumerate(index) if k % 2)
        for pivot in basis:
            parity = min(parity, parity ^ pivot)
        return parity

    for index, _ in series.terms():
        if parity := reduced(index):
            basis.append(parity)
    classes: defaultdict[int, dict[Index, fmpq]] = defaultdict(dict)
    for index, coefficient in vector.items():
        classes[reduced(index)][index] = coefficient
    return list(classes.values())
