"""Chebyshev series with rational coefficients, and the rule 2 T_a T_b = T_(a+b) + T_|a-b| that multiplies them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, product
from math import prod
from typing import Generic, NamedTuple, TypeVar

from flint import fmpq, fmpq_mpoly, fmpq_poly

from exactcheb.algebra import bases, polynomials, sparse
from exactcheb.algebra.polynomials import Index
from exactcheb.algebra.sides import UNIT_SIDE, Side, unit_lines

Root = TypeVar("Root")


@dataclass(frozen=True)
class Series:
    """The sum of coefficient * T_alpha(t), where T_alpha(t) is the product of the T_(alpha_i)(t_i).

    >>> t = Series.from_terms(1, {(1,): fmpq(1)})
    >>> dict((t * t).terms())
    {(2,): 1/2, (0,): 1/2}
    """

    # FLINT's sparse polynomial serves as an array only: its own product would be the wrong one.
    _coefficients: fmpq_mpoly

    @classmethod
    def from_terms(cls, dimension: int, terms: Mapping[Index, fmpq]) -> "Series":
        return cls(polynomials.from_terms(dimension, terms))

    @classmethod
    def of(cls, polynomial: fmpq_mpoly, sides: Sequence[Side] | None = None) -> "Series":
        """Expand a polynomial in the unit coordinates of a box, by default [-1, 1]^n."""
        sides = sides or [UNIT_SIDE] * polynomial.context().nvars()
        polynomial = polynomials.substitute(polynomial, {i: a for i, (a, b) in enumerate(sides) if a == b})
        return cls(bases.to_chebyshev(polynomial, [fmpq_poly([(a + b) / 2, (b - a) / 2]) for a, b in sides]))

    def polynomial(self, sides: Sequence[Side] | None = None) -> fmpq_mpoly:
        """Return the polynomial that has this series on a box, by default [-1, 1]^n."""
        return bases.from_chebyshev(self._coefficients, unit_lines(sides or [UNIT_SIDE] * self.dimension))

    @property
    def dimension(self) -> int:
        return self._coefficients.context().nvars()

    @property
    def degrees(self) -> Index:
        return polynomials.degrees(self._coefficients)

    @property
    def total_degree(self) -> int:
        return polynomials.total_degree(self._coefficients)

    @property
    def active_axes(self) -> tuple[int, ...]:
        return polynomials.active_axes(self._coefficients)

    def terms(self) -> Iterator[tuple[Index, fmpq]]:
        """Yield the nonzero terms, highest first in lexicographic order."""
        return polynomials.terms(self._coefficients)

    def sparse_terms(self) -> Iterator[tuple[sparse.Powers, fmpq]]:
        return sparse.terms(self._coefficients)

    def __getitem__(self, index: Index) -> fmpq:
        return self._coefficients[index]

    @property
    def mean(self) -> fmpq:
        """The constant term, which is the integral under the Chebyshev measure."""
        return polynomials.constant_term(self._coefficients)

    @cached_property
    def norm(self) -> fmpq:
        """The sum of the absolute coefficients. As |T_alpha| <= 1, it bounds the series."""
        return sum(map(abs, self._coefficients.coeffs()), fmpq(0))

    @property
    def radius(self) -> fmpq:
        """The same without the constant term, which bounds how far the series is from its mean."""
        return self.norm - abs(self.mean)

    @property
    def lower_bound(self) -> fmpq:
        return self.mean - self.radius

    def __sub__(self, other: "Series") -> "Series":
        return Series(self._coefficients - other._coefficients)

    def __mul__(self, other: "Series") -> "Series":
        # Through monomials, FLINT's product is far faster than `basis_product` term by term.
        return Series.of(polynomials.multiply(self.polynomial(), other.polynomial()))

    def inner(self, other: "Series") -> fmpq:
        """Return the mean of the product."""
        return sum((value * other[index] * mass(index) for index, value in self.terms()), fmpq(0))

    def embedded(self, axes: Sequence[int], dimension: int) -> "Series":
        """Return the series in more variables, its variable i becoming the variable axes[i]."""
        return Series(polynomials.embedded(self._coefficients, axes, dimension))


def product_degrees(a: int, b: int) -> tuple[int, ...]:
    """Return the k such that T_a T_b is the mean of the T_k."""
    return (a + b, abs(a - b)) if a and b else (a + b,)


def basis_product(alpha: Index, beta: Index) -> list[Index]:
    """Return the gamma such that T_alpha T_beta is the mean of the T_gamma. There are 2^m of them."""
    return list(product(*map(product_degrees, alpha, beta)))


def mass(index: Index) -> fmpq:
    """Return the mean of T_index^2."""
    return fmpq(1, 2 ** sum(k > 0 for k in index))


class Square(NamedTuple, Generic[Root]):
    """weight * root^2, times 1 - t_i^2 for each axis i of the subset. It is nonnegative if the weight is."""

    weight: fmpq
    subset: tuple[int, ...]
    root: Root


def box_weight(dimension: int, subset: Sequence[int]) -> fmpq_mpoly:
    """Return the product of 1 - t_i^2 over the subset, in monomials."""
    polynomials.enforce_size(dimension, 2 ** len(subset), 0)
    ring = polynomials.ring(dimension)
    return prod((1 - ring.gen(axis) ** 2 for axis in subset), start=ring.constant(1))


def sum_of_squares(dimension: int, squares: Sequence[Square[Series]]) -> Series:
    """Add in monomials, so that only the sum is converted back."""

    def weighted(square: Square[Series]) -> fmpq_mpoly:
        root = square.root.polynomial()
        return polynomials.multiply(polynomials.multiply(root, root), root.context().constant(square.weight))

    products = (
        polynomials.multiply(polynomials.add_all(dimension, map(weighted, group)), box_weight(dimension, subset))
        for subset, group in groupby(squares, key=lambda square: square.subset)
    )
    return Series.of(polynomials.add_all(dimension, products))
