"""The constants of Lemmas 2.1 and 2.2, and the error bounds of Theorems 3.3 and 3.6.

Whatever is a rational multiple of pi^2 is given by that rational.
"""

from dataclasses import dataclass
from math import isqrt

from flint import arb, fmpq, fmpz

from exactcheb.algebra.balls import ends, precision
from exactcheb.algebra.series import Series
from exactcheb.jackson.cosines import sign_of_nonzero


def psi(k: int) -> int:
    """Return the m for which x^(k-2m) has the largest coefficient in T_k (Lemma 2.1).

    Integer arithmetic throughout: the ceiling's argument is itself an integer at k = 11, 134, ...

    >>> [psi(k) for k in (4, 5, 11, 12)]
    [0, 1, 1, 2]
    """
    if k <= 4:
        return 0
    # For an integer a, the ceiling of (a - s)/8 is that of (a - floor(s))/8.
    return -((isqrt(8 * k * k - 7) - (4 * k - 5)) // 8)


def largest_coefficient(d: int) -> int:
    """Return c_d of (2.12), the largest absolute coefficient of T_d."""
    if d == 0:
        return 1
    m = psi(d)
    return int(fmpz.bin_uiui(d - m, m) * d * 2 ** (d - 1 - 2 * m) // (d - m))


def damping_constant(d: int) -> int:
    """Return C_d of Lemma 2.2.

    >>> damping_constant(6)
    3492
    """
    return d * d * (1 + 2 * largest_coefficient(d))


def error_constant(series: Series, *, with_constant_term: bool) -> fmpq:
    """Return C_f / pi^2. Theorem 3.6 counts the constant term f_0, and Theorem 3.3 does not."""
    norm = series.norm if with_constant_term else series.radius
    return norm * damping_constant(series.total_degree) / 2


@dataclass(frozen=True)
class Theorem:
    """That f^(r) - min f <= pi^2 * constant * factor / (r + 1)^2 for every r >= first_r."""

    number: str
    constant: fmpq
    factor: int
    first_r: int
    condition: str

    @classmethod
    def about(cls, series: Series) -> "Theorem":
        """Return Theorem 3.3 for a series in one variable, and Theorem 3.6 for one in more."""
        n, d = series.dimension, series.total_degree
        if n <= 1:
            return cls("3.3", error_constant(series, with_constant_term=False), 1, d, "r >= d")
        return cls("3.6", error_constant(series, with_constant_term=True), n**3, n * (d + 2), "r >= n(d + 2)")

    def bound(self, r: int) -> fmpq | None:
        """Return the bound over pi^2, or None where the theorem says nothing."""
        return self.constant * self.factor / (r + 1) ** 2 if r >= self.first_r else None

    def least_r(self, error: fmpq) -> int:
        """Return the least r at which the theorem bounds the error by this positive number."""
        ratio = self.constant * self.factor / error
        if ratio == 0:
            return self.first_r
        with precision(int(ratio.ceil().bit_length()) // 2 + 64):
            r = max(int(ends(arb.pi() * arb(ratio).sqrt())[0].floor()), self.first_r)
        # The condition is r + 1 >= pi sqrt(ratio). As pi^2 is irrational, the sides are never equal.
        while _is_below_pi_squared((r + 1) ** 2 / ratio):
            r += 1
        return r


def _is_below_pi_squared(value: fmpq) -> bool:
    return sign_of_nonzero(lambda: arb.pi() ** 2 - value) > 0
