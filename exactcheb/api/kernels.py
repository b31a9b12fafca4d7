"""The Jackson kernel: its coefficients, its densities, and what it does to a polynomial."""

from collections.abc import Mapping, Sequence, Sized
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq_poly

from exactcheb import limits
from exactcheb.algebra import polynomials
from exactcheb.algebra.polynomials import Index, Point
from exactcheb.algebra.rationals import to_fraction
from exactcheb.algebra.sides import UNIT_SIDE
from exactcheb.api.algebraic import AlgebraicNumber, AlgebraicPolynomial
from exactcheb.api.inputs import (
    Basis,
    BoxLike,
    FloatReading,
    PointLike,
    PolynomialLike,
    as_natural,
    as_problem,
)
from exactcheb.errors import InputError
from exactcheb.formats import read_point
from exactcheb.jackson import coefficients, densities
from exactcheb.problem.boxes import Box


def jackson_coefficients(r: int) -> tuple[AlgebraicNumber, ...]:
    """Return g_0^r, ..., g_r^r of (2.11) as exact numbers.

    >>> jackson_coefficients(2)
    (<AlgebraicNumber 1>, <AlgebraicNumber ~0.707106781186548>, <AlgebraicNumber 1/4>)
    """
    r = as_natural(r, "r", limits.R)
    return tuple(AlgebraicNumber(coefficients.JacksonCoefficient(r, k)) for k in range(r + 1))


class KernelSquare(NamedTuple):
    """A positive weight times root^2, times 1 - x^2 for each variable x of the subset."""

    subset: tuple[str, ...]
    weight: Fraction
    root: AlgebraicPolynomial


Square = KernelSquare  # its name in released pickles


@dataclass(frozen=True)
class JacksonKernel:
    """The Jackson kernel of degree r in every variable, or of degrees (r_1, ..., r_n).

    >>> kernel = JacksonKernel(2)
    >>> kernel.density(1)
    <AlgebraicPolynomial 1 + ~1.4142135623731*T_1(x) + 1/2*T_2(x)>
    >>> kernel.integral("x^2", at=0)
    <AlgebraicNumber 3/8>
    """

    r: int | Sequence[int]

    def __post_init__(self) -> None:
        if isinstance(self.r, Sequence) and not isinstance(self.r, str):
            object.__setattr__(self, "r", tuple(as_natural(each, "r", limits.R) for each in self.r))
        else:
            object.__setattr__(self, "r", as_natural(self.r, "r", limits.R))

    def P(self, k: int) -> tuple[Fraction, ...]:
        """Return the coefficients of 1, x, ..., x^k in P_k, where 1 - g_k^r = P_k(cos(pi / (r + 2)))."""
        return _fractions(coefficients.p_polynomial(*self._r_and_k(k)))

    def Q(self, k: int) -> tuple[Fraction, ...]:
        """Return the coefficients of 1, x, ..., x^(k-1) in Q_k = P_k / (1 - x) (Lemma 2.2)."""
        return _fractions(coefficients.q_polynomial(*self._r_and_k(k)))

    def density(self, at: PointLike, *, floats: FloatReading = None) -> AlgebraicPolynomial:
        """Return h_r of (2.15), or the product H of (3.3), centred at a rational point of [-1, 1]^n."""
        box, centre = _unit_centre(at, floats)
        return AlgebraicPolynomial(densities.density(self._degrees(box), centre), box)

    def decomposition(self, at: PointLike, *, floats: FloatReading = None) -> tuple[KernelSquare, ...]:
        """Return squares that sum to `density(at)`, as in Theorem 3.1 and Lemma 3.4.

        Those with one subset I make up sigma_I: in one variable, () gives sigma_0 and ("x",) gives sigma_1.
        """
        box, centre = _unit_centre(at, floats)
        return tuple(
            KernelSquare(
                tuple(box.variables[axis] for axis in subset),
                to_fraction(weight),
                AlgebraicPolynomial(root, box),
            )
            for weight, subset, root in densities.squares(self._degrees(box), centre)
        )

    def integral(
        self,
        f: PolynomialLike,
        at: PointLike,
        *,
        box: BoxLike | None = None,
        floats: FloatReading = None,
        name: str | None = None,
        basis: Basis = None,
    ) -> AlgebraicNumber:
        """Return the integral of f against the density centred at a rational point of the box.

        It is a mean of f, so it lies between min f and max f.
        """
        problem = as_problem(f, box, floats, name, basis)
        centre = problem.box.to_unit(read_point(at, problem.box, floats=floats))
        return AlgebraicNumber(densities.integral(problem.series, self._degrees(problem.box), centre))

    def smooth(
        self,
        f: PolynomialLike,
        *,
        box: BoxLike | None = None,
        floats: FloatReading = None,
        name: str | None = None,
        basis: Basis = None,
    ) -> AlgebraicPolynomial:
        """Return sum f_alpha g_alpha T_alpha, whose value at each point is `integral(f, point)`."""
        problem = as_problem(f, box, floats, name, basis)
        return AlgebraicPolynomial(densities.smooth(problem.series, self._degrees(problem.box)), problem.box)

    def _r_and_k(self, k: int) -> tuple[int, int]:
        if not isinstance(self.r, int):
            raise InputError(f"r is {self.r}, but P and Q need a single degree")
        k = as_natural(k, "k", limits.DEGREE)
        if k > self.r:
            raise InputError(f"k is {k}, but must be at most r, which is {self.r}")
        polynomials.enforce_size(1, k, 2 * k)
        return self.r, k

    def _degrees(self, box: Box) -> Index:
        if isinstance(self.r, int):
            return (self.r,) * len(box)
        if len(self.r) != len(box):
            raise InputError(f"r is {self.r}, but needs one degree for each of {len(box)} variables")
        return tuple(self.r)


def _unit_centre(at: PointLike, floats: FloatReading) -> tuple[Box, Point]:
    """Read a point of [-1, 1]^n. Its variables are x, or x1, x2, ..., unless a mapping names them."""
    if isinstance(at, Mapping):
        names = tuple(map(str, at))
    else:
        coordinates = at.split(",") if isinstance(at, str) else at
        count = len(coordinates) if isinstance(coordinates, Sized) else 1
        names = ("x",) if count == 1 else tuple(f"x{i + 1}" for i in range(count))
    box = Box(names, (UNIT_SIDE,) * len(names))
    return box, read_point(at, box, floats=floats)


def _fractions(polynomial: fmpq_poly) -> tuple[Fraction, ...]:
    return tuple(map(to_fraction, polynomial.coeffs()))
