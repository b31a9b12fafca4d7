"""The terms of a polynomial by their few factors, so that the cost does not grow with the number of variables."""

import operator
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import compress, starmap
from typing import TypeVar

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exactcheb import clock

Summand = TypeVar("Summand")

# Each variable of a term with its positive exponent, in the order of the variables.
Powers = tuple[tuple[int, int], ...]

# From here on, a full tuple of exponents for each term costs more than the detours below.
MANY_VARIABLES = 24

_POWER = re.compile(r"x([0-9]+)(?:\^([0-9]+))?")


def powers_of(index: Sequence[int]) -> Powers:
    return tuple([(axis, index[axis]) for axis in compress(_axes(len(index)), index)])


@cache
def _axes(dimension: int) -> list[int]:
    return list(range(dimension))


def degree(powers: Powers) -> int:
    return sum(k for _, k in powers)


def index_of(powers: Powers, dimension: int) -> tuple[int, ...]:
    index = [0] * dimension
    for axis, k in powers:
        index[axis] = k
    return tuple(index)


def terms(polynomial: fmpq_mpoly) -> Iterator[tuple[Powers, fmpq]]:
    """Yield the nonzero terms, highest first. The variables are x0, x1, ..., as in `polynomials.ring`."""
    if polynomial.context().nvars() < MANY_VARIABLES or polynomial.is_zero():
        listed = [powers_of(tuple(map(int, index))) for index in polynomial.monoms()]
    else:
        listed = _printed_powers(Identical(polynomial))
    return zip(listed, polynomial.coeffs(), strict=True)


@dataclass(frozen=True, eq=False)
class Identical:
    """A key that stands for this very polynomial. The package never changes one in place."""

    polynomial: fmpq_mpoly

    def __hash__(self) -> int:
        return id(self.polynomial)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Identical) and self.polynomial is other.polynomial


@lru_cache(maxsize=2)
def _printed_powers(key: Identical) -> list[Powers]:
    """Only its printed form gives a term without a Python object for each variable."""
    printed = re.split(" [-+] ", key.polynomial.str())
    return [tuple([(int(axis), int(k or 1)) for axis, k in _POWER.findall(term)]) for term in printed]


def polynomial(ring: fmpq_mpoly_ctx, listed: Iterable[tuple[Powers, fmpq]]) -> fmpq_mpoly:
    """Return the sum of terms that differ in their powers. The caller has bounded its size."""
    if ring.nvars() < MANY_VARIABLES:
        return ring.from_dict({index_of(powers, ring.nvars()): coefficient for powers, coefficient in listed})
    variable = cache(ring.gen)

    def term(powers: Powers, coefficient: fmpq) -> fmpq_mpoly:
        result = ring.constant(coefficient)
        for axis, k in powers:
            result *= variable(axis) if k == 1 else variable(axis) ** k
        return result

    return total(ring.constant(0), starmap(term, listed), operator.add)


def total(zero: Summand, summands: Iterable[Summand], add: Callable[[Summand, Summand], Summand]) -> Summand:
    """Return the sum, pairing summands of like size so that the time is close to linear."""
    stack: list[tuple[int, Summand]] = []
    for summand in summands:
        clock.checkpoint()
        count = 1
        while stack and stack[-1][0] == count:
            summand, count = add(stack.pop()[1], summand), 2 * count
        stack.append((count, summand))
    result = zero
    for _, partial in reversed(stack):
        result = add(result, partial)
    return result
