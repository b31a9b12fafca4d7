"""Products of a part's facts as linear forms in the monomials, and the way back from multipliers to an `empty` step.

In the part's frame every monomial lies in [-1, 1]. So whatever a combination of products leaves over is bounded by the
sum of its absolute coefficients, and the checker's Chebyshev norm is never larger than that.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from hashlib import blake2b
from typing import NamedTuple

import numpy as np
from flint import fmpq
from scipy.sparse import csr_array

from exactcheb import clock, limits
from exactcheb.algebra import polynomials
from exactcheb.algebra.arrays import Floats, Integers
from exactcheb.algebra.rationals import to_fmpq
from exactcheb.algebra.sparse import Powers
from exactcheb.certificate.refutations import Empty, Multiple, Product
from exactcheb.minimum.constrained.frames import Frame, Rounded
from exactcheb.minimum.constrained.parts import Part, by_norm

# The entries of a `Lifting` whose product is meant. With an equation among them it is zero, and else not negative:
# then the entries that are no facts come twice, as a square.
Row = tuple[int, ...]

# What rounding may cost, relative to the sizes of all that is added up.
ROUNDING = 2.0**-44


@cache
def key_of(powers: Powers) -> int:
    """Hash a monomial so that the key of a product is the sum of the keys. A collision would only spoil a proposal."""
    return sum(k * int.from_bytes(blake2b(b"%d" % axis, digest_size=6).digest()) for axis, k in powers) % 2**64


class _Entry(NamedTuple):
    polynomial: Rounded
    fact: int | None = None
    is_equation: bool = False


class Lifting:
    """The polynomials of one part, numbered from 1, with the constant 1 as the entry 0."""

    def __init__(self, part: Part) -> None:
        self.part, self.frame = part, Frame.around(part.sides)
        self.entries = [_Entry(Rounded([()], [1.0], 0, fmpq(1)))]
        # The entry of the fact at each position.
        self.numbers: dict[int, int] = {}
        facts = part.cell.facts
        self.facts = [self.add_fact(position, self.frame.rounded(facts[position].polynomial)) for position in part.live]
        self.faces = {
            axis: [
                self.add_fact(part.faces[axis][end], self.frame.face(axis, end, part.sides[axis][end]))
                for end in (0, 1)
            ]
            for axis in part.axes
        }
        objective = polynomials.ring(len(part.faces)).constant(0) if part.goal is None else -facts[part.goal].polynomial
        self.objective = self.frame.rounded(objective, by_variation=True)
        self._monomials: dict[Powers, int] = {(): 0}

    def add_fact(self, position: int, polynomial: Rounded) -> int:
        self.entries.append(_Entry(polynomial, position, self.part.cell.facts[position].relation == "=="))
        self.numbers[position] = len(self.entries) - 1
        return len(self.entries) - 1

    def add_polynomial(self, powers: list[Powers], values: list[float]) -> int:
        self.entries.append(_Entry(Rounded(powers, values, 0, fmpq(0))))
        return len(self.entries) - 1

    def monomial(self, powers: Powers) -> int:
        if powers not in self._monomials:
            self._monomials[powers] = self.add_polynomial([powers], [1.0])
        return self._monomials[powers]

    def is_equation(self, row: Row) -> bool:
        return self.entries[row[0]].is_equation

    def expanded(self, rows: Sequence[Row]) -> tuple[Integers, Integers, Floats]:
        """Multiply out all rows at once. Returns for each term its row, the key of its monomial, and its value."""
        clock.checkpoint()
        listed = [entry.polynomial for entry in self.entries]
        lengths = np.array([len(each.powers) for each in listed])
        all_keys = np.array([key_of(powers) for each in listed for powers in each.powers], np.uint64)
        all_values, starts = np.array([v for each in listed for v in each.values]), np.cumsum(lengths) - lengths
        width = max(map(len, rows), default=0)
        factors = np.array([row + (0,) * (width - len(row)) for row in rows], np.intp).reshape(len(rows), width)
        owners, keys, values = np.arange(len(rows)), np.zeros(len(rows), np.uint64), np.ones(len(rows))
        for column in factors.T:
            counts = lengths[column[owners]]
            limits.TERMS.enforce(int(counts.sum()))
            sources = np.repeat(np.arange(len(owners)), counts)
            picks = np.arange(len(sources)) + (starts[column[owners]] - np.cumsum(counts) + counts)[sources]
            owners, keys, values = owners[sources], keys[sources] + all_keys[picks], values[sources] * all_values[picks]
        return owners, keys, values

    def step(self, rows: Sequence[Row], weights: Sequence[float], exponent: int = 0) -> Empty:
        """Return the step whose sum is these multiples of the rows, times 2^exponent."""
        products: list[Product] = []
        multipliers: defaultdict[int, defaultdict[Powers, float]] = defaultdict(lambda: defaultdict(float))
        for row, weight in zip(rows, weights, strict=True):
            entries = [self.entries[entry] for entry in row if entry]
            others = [each.polynomial for each in entries if each.fact is None]
            if self.is_equation(row):
                multipliers[row[0]][others[0].powers[0] if others else ()] += weight
                continue
            shift = exponent - sum(each.polynomial.exponent for each in entries)
            roots = [self.frame.exact(zip(root.powers, root.values, strict=True)) for root in others[::2]]
            facts = [each.fact for each in entries if each.fact is not None]
            products.append(Product(to_fmpq(weight) * fmpq(2) ** shift, facts, roots))
        multiples = [
            Multiple(fact, self.frame.exact(terms.items(), exponent - polynomial.exponent))
            for entry, terms in multipliers.items()
            for polynomial, fact, _ in [self.entries[entry]]
            if fact is not None
        ]
        return by_norm(products, multiples)


class Forms:
    """Rows as a matrix. Its columns are the monomials that they and the objective reach, the constant first."""

    def __init__(self, lifting: Lifting, rows: Sequence[Row]) -> None:
        self.lifting, self.rows = lifting, list(rows)
        owners, keys, values = lifting.expanded(self.rows)
        own = np.array([key_of(powers) for powers in lifting.objective.powers], np.uint64)
        self._keys, columns = np.unique(np.concatenate([own, keys]), return_inverse=True)
        self.matrix = csr_array((values, (owners, columns[len(own) :])), shape=(len(self.rows), len(self._keys)))
        self.objective = np.zeros(len(self._keys))
        self.objective[columns[: len(own)]] = lifting.objective.values
        self.are_equations = np.array([lifting.is_equation(row) for row in self.rows], bool)
        self._sizes = np.bincount(owners, np.abs(values), len(self.rows))

    def columns(self, monomials: Sequence[Powers]) -> Integers:
        """The monomials must be among those reached."""
        return np.searchsorted(self._keys, np.array([key_of(powers) for powers in monomials], np.uint64))

    def bound(self, target: Floats, weights: Floats) -> float:
        """Return a number below target - sum of weight * row, all over the frame."""
        rest = target - weights @ self.matrix
        noise = ROUNDING * (np.abs(weights) @ self._sizes + np.abs(target).sum())
        return float(rest[0] - np.abs(rest[1:]).sum() - noise)

    def cleaned(self, multipliers: Floats) -> Floats:
        """Drop the multipliers that have the wrong sign, or are too small to be worth their place in a certificate."""
        weights = np.where(self.are_equations, multipliers, np.maximum(multipliers, 0))
        return np.where(np.abs(weights) > 1e-13 * np.abs(weights).max(initial=0), weights, 0)

    def step(self, weights: Floats, exponent: int = 0) -> Empty:
        used = np.flatnonzero(weights)
        return self.lifting.step([self.rows[k] for k in used], weights[used].tolist(), exponent)
