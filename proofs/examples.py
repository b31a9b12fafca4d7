"""Hypothesis strategies for rational points and polynomials on [-1, 1]^n."""

from dataclasses import dataclass
from fractions import Fraction

from flint import fmpq_mpoly
from hypothesis import strategies as st

from exactcheb.algebra import polynomials
from exactcheb.algebra.rationals import to_fmpq
from exactcheb.algebra.sides import UNIT_SIDE
from exactcheb.problem.boxes import Box
from exactcheb.problem.problems import Problem

coordinates = st.fractions(-1, 1, max_denominator=12)
coefficients = st.builds(Fraction, st.integers(-20, 20).filter(bool), st.integers(1, 6))


@dataclass(frozen=True)
class Example:
    """A polynomial f that is not constant, with a point where it is least if one is known."""

    f: fmpq_mpoly
    minimiser: tuple[Fraction, ...] | None = None
    minimum: Fraction | None = None

    @property
    def n(self):
        return self.f.context().nvars()

    @property
    def d(self):
        return polynomials.total_degree(self.f)

    @property
    def names(self):
        return tuple(f"x{i + 1}" for i in range(self.n))

    @property
    def problem(self):
        """f in a form that the library takes, with all n variables even if some do not occur."""
        return Problem(self.f, Box(self.names, (UNIT_SIDE,) * self.n))


def points(n):
    return st.tuples(*[coordinates] * n)


def _polynomials(n, degree):
    indices = st.sampled_from(polynomials.indices_up_to(n, degree)[::-1])
    terms = st.dictionaries(indices, coefficients.map(to_fmpq), min_size=1, max_size=5)
    return terms.map(polynomials.ring(n).from_dict)


@st.composite
def any_polynomials(draw, dimensions, degree):
    n = draw(st.sampled_from(dimensions))
    return Example(draw(_polynomials(n, degree).filter(lambda f: not f.is_constant())))


@st.composite
def with_known_minimiser(draw, dimensions, degree):
    """Draw c + p^2 + sum_i w_i q_i, where p and the q_i vanish at a point and w_i q_i >= 0 on the box."""
    n = draw(st.sampled_from(dimensions))
    point, minimum = draw(points(n)), draw(coefficients)
    p = draw(_polynomials(n, degree // 2))
    f = to_fmpq(minimum) + (p - p(*map(to_fmpq, point))) ** 2
    for x, y in zip(polynomials.ring(n).gens(), map(to_fmpq, point), strict=True):
        q = 1 - x * y if abs(y) == 1 else (x - y) ** 2
        f += to_fmpq(abs(draw(coefficients))) * q * (1 + x * to_fmpq(draw(coordinates)) if degree > 2 else 1)
    return Example(f, point, minimum)
