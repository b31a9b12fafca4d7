"""The density behind a bound, and points drawn from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, cast

from flint import fmpq, fmpq_mpoly

from exactcheb import formats, limits, memory, parallel
from exactcheb.algebra import bases, polynomials
from exactcheb.algebra.rationals import decimal_text, to_fmpq, to_fraction
from exactcheb.algebra.sides import unit_lines
from exactcheb.api.algebraic import AlgebraicNumber, AlgebraicPolynomial
from exactcheb.api.conversion import ChebyshevPolynomial
from exactcheb.api.inputs import (
    FloatReading,
    PointLike,
    VariablesLike,
    as_natural,
)
from exactcheb.api.results import FrozenMapping, named_point
from exactcheb.api.verification import Certificate
from exactcheb.certificate.claims import BoundClaim
from exactcheb.certificate.reading import read
from exactcheb.errors import InputError
from exactcheb.jackson.cosines import CosineSum
from exactcheb.problem import notation
from exactcheb.problem.boxes import Box
from exactcheb.problem.problems import Problem

if TYPE_CHECKING:
    from exactcheb.hierarchies.densities.floating import FloatMixture
    from exactcheb.hierarchies.densities.products import BetaProduct, JacksonProduct
    from exactcheb.hierarchies.densities.squares import SquareMixture

# Coordinates found in floats are rounded to one of this many steps along their side.
_SAMPLE_STEPS = 10**9
_MODE_STEPS = 10**5
_BYTES_PER_NUMBER = 250
_SEED = limits.Limit("the seed", 2**128 - 1)


@dataclass(frozen=True, repr=False)
class Sample:
    """Rational points of the box, with coordinates in the order of `variables`, and the exact value of f at each."""

    variables: tuple[str, ...]
    points: tuple[tuple[Fraction, ...], ...]
    values: tuple[Fraction, ...]

    @cached_property
    def best_value(self) -> Fraction:
        """The least of the values, so min f <= `best_value`."""
        return min(self.values)

    @cached_property
    def best_point(self) -> Mapping[str, Fraction]:
        return FrozenMapping(zip(self.variables, self.points[self.values.index(self.best_value)], strict=True))

    @cached_property
    def mean_value(self) -> Fraction:
        """The mean of the values, which estimates the bound."""
        return to_fraction(sum(map(to_fmpq, self.values), fmpq(0)) / len(self.values))

    @cached_property
    def standard_error(self) -> Fraction | None:
        """The estimated standard deviation of `mean_value`, to six digits. One point gives None."""
        count, mean = len(self.values), to_fmpq(self.mean_value)
        if count == 1:
            return None
        variance = sum(((to_fmpq(value) - mean) ** 2 for value in self.values), fmpq(0)) / (count * (count - 1))
        root = fmpq((variance.p * variance.q << 128).isqrt(), variance.q << 64)
        return Fraction(decimal_text(root, 6, "nearest"))

    def __repr__(self) -> str:
        where = notation.point_text(self.best_point.values(), self.variables, brief=True)
        return f"<Sample of size {len(self.points):,}: f <= {decimal_text(self.best_value, 12, 'up')} at {where}>"


@dataclass(frozen=True, repr=False)
class Density:
    """A polynomial h >= 0 on the box, of integral 1 under `measure`. The integral of f h is the bound.

    It is made by `Bound.density`. Its numbers are exact: rationals, or `AlgebraicNumber`s for the method
    "jackson". Only `mode` and the positions of a sample come from floats.

    >>> from exactcheb import bound
    >>> h = bound("x", 2, method="beta", box=(0, 1)).density
    >>> h.polynomial.monomial_terms == {(2,): 3, (1,): -6, (0,): 3}
    True
    >>> h("1/2"), h.mean, h.mode
    (Fraction(3, 4), {'x': Fraction(1, 4)}, {'x': Fraction(0, 1)})
    """

    method: str
    r: int
    _certificate: Certificate
    _problem: Problem = field(compare=False)

    def __post_init__(self) -> None:
        require_density(self.method)

    @property
    def variables(self) -> tuple[str, ...]:
        return self._problem.box.variables

    @property
    def measure(self) -> Literal["chebyshev", "lebesgue"]:
        """The measure on the box. Either one is scaled to have mass 1."""
        return "lebesgue" if self.method in ("lebesgue", "beta") else "chebyshev"

    @cached_property
    def polynomial(self) -> ChebyshevPolynomial | AlgebraicPolynomial:
        """The density, expanded. It may have up to binomial(n + r, n) terms."""
        return self.marginal(self.variables)

    def marginal(self, variables: VariablesLike) -> ChebyshevPolynomial | AlgebraicPolynomial:
        """Integrate out all but these variables. The result is a density for the same measure on their sides."""
        whole = self._problem.box
        axes = formats.read_subset(variables, whole)
        box = Box(tuple(whole.variables[axis] for axis in axes), tuple(whole.sides[axis] for axis in axes))
        marginal = self._exact.marginal(axes)
        if not isinstance(marginal, fmpq_mpoly):
            return AlgebraicPolynomial(marginal, box)
        return ChebyshevPolynomial._of(Problem(bases.compose_lines(marginal, unit_lines(box.sides)), box))

    def __call__(self, *coordinates: PointLike, floats: FloatReading = None) -> Fraction | AlgebraicNumber:
        """Evaluate exactly, at a point of the box: its coordinates, or one sequence or mapping of them."""
        box = self._problem.box
        point = formats.read_point(coordinates[0] if len(coordinates) == 1 else coordinates, box, floats=floats)
        return _public(self._exact.value(box.to_unit(point)))

    @cached_property
    def mean(self) -> Mapping[str, Fraction | AlgebraicNumber]:
        """The exact mean of each variable. If f is convex, its value there is at most the bound."""
        box = self._problem.box
        return FrozenMapping(
            (name, _public(self._exact.mean(axis)) * to_fraction((b - a) / 2) + to_fraction((a + b) / 2))
            for axis, (name, (a, b)) in enumerate(zip(box.variables, box.sides, strict=True))
        )

    @cached_property
    def mode(self) -> Mapping[str, Fraction]:
        """A point of the box where h is greatest: exactly so for "beta", and otherwise NOT certified.

        It comes from a local search in floats. `maximize(density.polynomial)` certifies a maximum.
        """
        with parallel.serial_blas:
            found = self._floating.mode()
        half = _MODE_STEPS // 2
        point = [t if isinstance(t, fmpq) else fmpq(round(t * half), half) for t in found]
        return named_point(self._problem.box.variables, self._problem.box.from_unit(point))

    def sample(self, count: int, *, seed: int = 0) -> Sample:
        """Draw independent points by the method of conditional distributions, and evaluate f exactly at each.

        >>> from exactcheb import bound
        >>> drawn = bound("booth", 20).density.sample(1000, seed=1)
        >>> len(drawn.points), drawn.best_value < 1
        (1000, True)
        """
        import numpy as np

        box, polynomial = self._problem.box, self._problem.polynomial
        count, seed = sample_arguments(count, seed, self._problem)
        with parallel.serial_blas:
            drawn = self._floating.draw(count, np.random.default_rng(seed))
        # No point lies on an end of a side, which the user may have excluded.
        steps = np.clip(np.rint((drawn + 1) * (_SAMPLE_STEPS / 2)), 1, _SAMPLE_STEPS - 1).astype(np.int64)
        lines = [(a, (b - a) / _SAMPLE_STEPS) for a, b in box.sides]
        points, values = [], []
        for row in steps:
            point = [start + k * step for (start, step), k in zip(lines, row.tolist(), strict=True)]
            points.append(tuple(map(to_fraction, point)))
            values.append(to_fraction(polynomials.evaluate(polynomial, point)))
        return Sample(box.variables, tuple(points), tuple(values))

    @cached_property
    def _exact(self) -> "SquareMixture | BetaProduct | JacksonProduct":
        from exactcheb.hierarchies.densities.evidence import density_in

        return density_in(cast(BoundClaim, read(self._certificate.text)))

    @cached_property
    def _floating(self) -> "FloatMixture | BetaProduct | JacksonProduct":
        from exactcheb.hierarchies.densities.floating import FloatMixture
        from exactcheb.hierarchies.densities.squares import SquareMixture

        with parallel.serial_blas:
            return FloatMixture(self._exact) if isinstance(self._exact, SquareMixture) else self._exact

    def __reduce__(self) -> tuple[Any, ...]:
        return Density, (self.method, self.r, self._certificate, self._problem)  # The caches hold FLINT's types.

    def __repr__(self) -> str:
        where = notation.box_text(self._problem.box, brief=True)
        return f"<Density of {self.method} at r = {self.r}, for the {self.measure.title()} measure on {where}>"


def require_density(method: str) -> None:
    if method == "grid":
        raise InputError("the method grid has no density: its bound is the value of f at one point")


def sample_arguments(count: object, seed: object, problem: Problem) -> tuple[int, int]:
    """Check the size and the seed of a sample, before any work."""
    size = as_natural(count, "the number of samples", limits.SAMPLES)
    if size == 0:
        raise InputError("the number of samples is 0, but must be at least 1")
    numbers = _BYTES_PER_NUMBER * (len(problem.box) + 1) + 8 * polynomials.total_degree(problem.polynomial)
    memory.require(size * numbers, f"a sample of {size:,} points")
    return size, as_natural(seed, "the seed", _SEED)


def marginal_on_grid(density: Density, axes: Sequence[int], grid: Any) -> Any:
    """Return an array of a marginal's values in floats, with each unit coordinate running over the grid."""
    with parallel.serial_blas:
        return density._floating.on_grid(list(axes), grid)


def _public(number: fmpq | CosineSum) -> Fraction | AlgebraicNumber:
    return to_fraction(number) if isinstance(number, fmpq) else AlgebraicNumber(number)
