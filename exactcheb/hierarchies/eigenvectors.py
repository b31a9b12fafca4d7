"""The least eigenvalue of a pencil and its eigenvector: in floats, then past them if the tolerance asks."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from flint import fmpq
from scipy.linalg import eigh
from scipy.sparse import csr_array
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from exactcheb import clock
from exactcheb.algebra.arrays import Floats, Integers, shifted
from exactcheb.algebra.rationals import binary_exponent
from exactcheb.errors import UndecidedError
from exactcheb.pencils.envelopes import Factor, cholesky
from exactcheb.pencils.long_cholesky import LongFactor, long_cholesky
from exactcheb.pencils.pencils import Pencil

_BITS = 60
_DENSE_UP_TO = 160
# Doubles are trusted to this fraction of the pencil's radius, and no further.
RESOLUTION = fmpq(1, 2**44)


class FloatPencil:
    """The matrix C = B^(-1/2) (A - constant * B) B^(-1/2) / unit in floats. Its eigenvalues lie in (-1, 1)."""

    def __init__(self, pencil: Pencil) -> None:
        self.pencil = pencil
        self.unit = fmpq(2) ** pencil.scale(pencil.constant) / pencil.denominator
        self.root_masses = np.sqrt(_balanced_masses(pencil, _BITS).astype(float) * 2.0**-_BITS)
        scales = self.root_masses[pencil.rows] * self.root_masses[pencil.columns] * 2.0**_BITS
        self.values = pencil.fixed_point(pencil.constant, _BITS) / scales

    def is_above(self, level: fmpq) -> bool:
        """Tell whether all eigenvalues seem to exceed the level: one factorisation, and no eigenvector."""
        shift = (level - self.pencil.constant) / self.unit
        return shift <= -1 or (shift < 1 and self._factor(float(shift)) is not None)

    def least_eigenvector(self) -> Integers:
        """Return the eigenvector of the pencil, rounded to Python integers."""
        vector = self._least_eigenvector() / self.root_masses
        vector /= vector[np.argmax(np.abs(vector))]
        return _unbalanced(self.pencil, np.rint(vector * 2.0**40).astype(np.int64).astype(object))

    def _factor(self, shift: float) -> Factor | None:
        return cholesky(self.pencil.envelope, self.values, shift)

    @cached_property
    def _matrix(self) -> csr_array:
        lower = csr_array((self.values, self.pencil.columns, self.pencil.envelope.row_starts))
        lower.data = np.where(self.pencil.rows == self.pencil.columns, self.values / 2, self.values)
        return csr_array(lower + lower.T)

    def _least_eigenvector(self) -> Floats:
        """Lanczos locates the eigenvalue, and Lanczos on the inverse at shifts just below it finishes."""
        order = len(self.pencil)
        if order <= _DENSE_UP_TO or not self.values.any():
            return np.ravel(eigh(self._matrix.toarray(), subset_by_index=(0, 0))[1])
        # The start has no symmetry, so that it meets every eigenvector.
        vector = np.random.default_rng(0).standard_normal(order)
        # In many variables the spectrum is well separated and a factor is dear, so Lanczos goes all the way.
        dear = self.pencil.envelope.size > 20 * self._matrix.nnz and int(self.pencil.indices.max()) <= 24
        vector = _dominant_eigenvector(lambda x: x - self._matrix @ x, vector, 1e-13 if dear else 1e-3)
        for _ in range(12):
            image = self._matrix @ vector
            value = float(vector @ image)
            distance = float(np.linalg.norm(image - value * vector))
            if distance < 1e-12:
                break
            while (factor := self._factor(value - distance)) is None:
                distance *= 4
            vector = _dominant_eigenvector(factor.solve, vector, 1e-5)
        return vector


def _dominant_eigenvector(apply: Callable[[Floats], Floats], start: Floats, tolerance: float) -> Floats:
    def step(vector: Floats) -> Floats:
        clock.checkpoint()
        return apply(vector)

    operator = LinearOperator((len(start), len(start)), step, dtype=np.float64)
    try:
        vectors: Floats = eigsh(operator, 1, which="LA", v0=start, ncv=16, tol=tolerance, rng=0)[1]
    except ArpackError as error:
        raise UndecidedError(f"the search for the least eigenvalue failed: {error}") from None
    return vectors[:, 0]


def refined(pencil: Pencil, vector: Integers, accuracy: Callable[[fmpq], fmpq]) -> Integers:
    """Improve an eigenvector until its Rayleigh quotient q is within accuracy(q) of the least eigenvalue.

    This is inverse iteration in long integers. The shift rises towards the eigenvalue, and falls back on
    bisection when the iteration stalls on a cluster.
    """
    quotient = pencil.rayleigh_quotient(vector)
    below, distance = pencil.constant - 2 * pencil.radius, pencil.radius * RESOLUTION
    while quotient - below > accuracy(quotient):
        precision = 64 + max(0, binary_exponent(pencil.radius / accuracy(quotient)))
        distance = max(distance, accuracy(quotient) / 2)
        below, factor = _raised_shift(pencil, below, quotient, distance, precision)
        # A little of every eigenvector is mixed in, in case the floats settled on the wrong one.
        balanced = _normalised(shifted(vector, pencil.balance), precision) + _noise(len(pencil))
        masses = _balanced_masses(pencil, 2 * precision)
        for _ in range(16 + precision // 32):
            clock.checkpoint()
            balanced = _normalised(np.array(factor.solve((balanced * masses).tolist()), object), precision)
            vector = _unbalanced(pencil, balanced)
            previous, quotient = quotient, pencil.rayleigh_quotient(vector)
            distance = 16 * abs(previous - quotient)
            if distance < accuracy(quotient) / 16:
                break
    return vector


def _raised_shift(pencil: Pencil, below: fmpq, above: fmpq, distance: fmpq, precision: int) -> tuple[fmpq, LongFactor]:
    """Find a shift under the least eigenvalue, about `distance` from `above` and at least halfway there."""
    grid = fmpq(2) ** (binary_exponent(pencil.radius) - precision)
    while above - below > grid:
        distance = min(distance, (above - below) / 2)
        shift = ((above - distance) / grid).floor() * grid
        if factor := long_cholesky(pencil.envelope, pencil.fixed_point(shift, 2 * precision), 0):
            return shift, factor
        above = shift
        distance *= 2 ** max(1, binary_exponent((above - below + grid) / distance) // 2)
    raise UndecidedError("the least eigenvalue could not be bracketed")


def _balanced_masses(pencil: Pencil, bits: int) -> Integers:
    return shifted(pencil.masses, bits - 2 * pencil.balance)


def _unbalanced(pencil: Pencil, vector: Integers) -> Integers:
    return shifted(vector, pencil.balance.max() - pencil.balance)


def _normalised(vector: Integers, bits: int) -> Integers:
    return shifted(vector, np.full(len(vector), bits - int(np.abs(vector).max()).bit_length()))


def _noise(length: int) -> Integers:
    return np.random.default_rng(0).integers(-(2**16), 2**16, length).astype(object)
