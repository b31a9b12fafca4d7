"""The beta and grid bounds: the least mean of f over a finite family of product measures on [0, 1]^n."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import comb, prod
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_poly

from exactcheb import clock, limits
from exactcheb.algebra import bases, polynomials
from exactcheb.algebra.arrays import Integers, Positions
from exactcheb.algebra.polynomials import Index
from exactcheb.algebra.rationals import common_denominator
from exactcheb.errors import InputError
from exactcheb.problem.problems import Problem

# A measure on one axis: the exponents (beta, eta) of a density, or the (numerator,) of a point.
Choice = tuple[int, ...]

_VALUES_AT_ONCE = 2_000_000


@dataclass(frozen=True)
class Candidates(ABC):
    """One choice for each axis, with costs that add up to `budget`."""

    dimension: int
    r: int

    @property
    @abstractmethod
    def count(self) -> int: ...

    @property
    @abstractmethod
    def budget(self) -> int: ...

    @abstractmethod
    def choices(self, cost: int) -> Iterator[Choice]: ...

    @abstractmethod
    def moment(self, choice: Choice, power: int) -> fmpq:
        """Return the mean of u^power."""

    @abstractmethod
    def admits(self, candidate: Sequence[Choice]) -> bool: ...


class BetaDensities(Candidates):
    @property
    def count(self) -> int:
        return comb(self.r + 2 * self.dimension - 1, self.r) if self.dimension else 1

    @property
    def budget(self) -> int:
        return self.r

    def choices(self, cost: int) -> Iterator[Choice]:
        return ((beta, cost - beta) for beta in range(cost + 1))

    def moment(self, choice: Choice, power: int) -> fmpq:
        beta, eta = choice
        return fmpq(comb(beta + power, power), comb(beta + eta + 1 + power, power))

    def admits(self, candidate: Sequence[Choice]) -> bool:
        return sum(map(sum, candidate)) == self.r or not candidate


@dataclass(frozen=True)
class GridPoints(Candidates):
    def __post_init__(self) -> None:
        if self.r < 1:
            raise InputError("r is 0, but the grid needs a denominator r >= 1")

    @property
    def count(self) -> int:
        return int((self.r + 1) ** self.dimension)

    @property
    def budget(self) -> int:
        return 0

    def choices(self, cost: int) -> Iterator[Choice]:
        return ((numerator,) for numerator in range(self.r + 1))

    def moment(self, choice: Choice, power: int) -> fmpq:
        return fmpq(choice[0], self.r) ** power

    def admits(self, candidate: Sequence[Choice]) -> bool:
        return all(numerator <= self.r for (numerator,) in candidate)


CANDIDATES: dict[str, type[Candidates]] = {"beta": BetaDensities, "grid": GridPoints}


def terms_on_unit_cube(problem: Problem, candidates: Candidates) -> dict[Index, fmpq]:
    """Return f in the monomials of u, or raise `LimitError` if the enumeration would be too long."""
    limits.R.enforce(candidates.r)
    limits.CANDIDATES.enforce(candidates.count)
    on_cube = bases.compose_lines(problem.polynomial, [fmpq_poly([a, b - a]) for a, b in problem.box.sides])
    bits = polynomials.coefficient_bits(on_cube) + polynomials.total_degree(on_cube) * candidates.r.bit_length()
    limits.CANDIDATE_TERMS.enforce(candidates.count * len(on_cube) * (1 + bits // 256))
    return dict(polynomials.terms(on_cube))


def mean(terms: dict[Index, fmpq], candidates: Candidates, candidate: Sequence[Choice]) -> fmpq:
    return sum((value * prod(map(candidates.moment, candidate, index)) for index, value in terms.items()), fmpq(0))


def least_mean(terms: dict[Index, fmpq], candidates: Candidates) -> tuple[fmpq, tuple[Choice, ...]]:
    """Return the least mean over all candidates, and one that attains it.

    The axes are integrated out one at a time, in integers, for a batch of partial candidates at once.
    """
    dimension, budget = candidates.dimension, candidates.budget
    if dimension == 0:
        return terms.get((), fmpq(0)), ()
    terms = terms or {(0,) * dimension: fmpq(0)}
    numerators, denominator = common_denominator(terms.values())
    costs = range(budget + 1) if dimension > 1 else [budget]
    priced = [(choice, cost) for cost in costs for choice in candidates.choices(cost)]
    choices, prices = [choice for choice, _ in priced], np.array([cost for _, cost in priced])
    tables = []
    for axis in range(dimension):
        powers = sorted({index[axis] for index in terms})
        bits = powers[-1] * candidates.r.bit_length() + 2 * len(costs)
        limits.POLYNOMIAL_BYTES.enforce(len(powers) * len(choices) * (bits // 8 + 8))
        moments, scale = common_denominator(candidates.moment(choice, k) for k in powers for choice in choices)
        tables.append(dict(zip(powers, np.array(moments, object).reshape(len(powers), -1), strict=True)))
        denominator *= scale

    start = {index: np.array([value], object) for index, value in zip(terms, numerators, strict=True)}
    pending = [_Batch(start, np.array([budget]), np.zeros((1, 0), np.intp))]
    least = []
    while pending:
        clock.checkpoint()
        batch = pending.pop()
        axis = batch.chosen.shape[1]
        if axis == dimension:
            place = batch.coefficients[()].argmin()
            least.append((batch.coefficients[()][place], batch.chosen[place].tolist()))
        elif len(batch.left) > 1 and len(batch.left) * len(prices) * len(batch.coefficients) > _VALUES_AT_ONCE:
            pending += batch.halves()
        else:
            pending.append(batch.extended(tables[axis], prices, last=axis == dimension - 1))
    value, chosen = min(least)
    return fmpq(value, denominator), tuple(choices[number] for number in chosen)


class _Batch(NamedTuple):
    """Partial candidates: for each, the polynomial in the later axes, the budget left, and its choices."""

    coefficients: dict[Index, Integers]
    left: Positions
    chosen: Positions

    def halves(self) -> list["_Batch"]:
        middle = len(self.left) // 2
        return [
            _Batch(
                {index: values[half] for index, values in self.coefficients.items()},
                self.left[half],
                self.chosen[half],
            )
            for half in (slice(middle), slice(middle, None))
        ]

    def extended(self, moments: dict[int, Integers], prices: Positions, *, last: bool) -> "_Batch":
        left = self.left[:, None] - prices
        old, new = np.nonzero(left == 0 if last else left >= 0)
        coefficients: dict[Index, Integers] = {}
        for index, values in self.coefficients.items():
            term = values[old] * moments[index[0]][new]
            coefficients[index[1:]] = coefficients[index[1:]] + term if index[1:] in coefficients else term
        return _Batch(coefficients, left[old, new], np.column_stack([self.chosen[old], new]))
