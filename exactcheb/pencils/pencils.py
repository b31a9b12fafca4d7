"""A sparse symmetric pencil (A, B) with B diagonal and positive, held exactly in integers."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from flint import fmpq, fmpq_mat

from exactcheb import clock
from exactcheb.algebra.arrays import Integers, Positions, integer_type, shifted
from exactcheb.algebra.rationals import binary_exponent
from exactcheb.pencils.envelopes import LEAST_TILE, Envelope


@dataclass(frozen=True)
class Pencil:
    """Up to a common positive factor, B = diag(masses) and A = values / denominator + constant * B.

    `values` lists the lower triangle at `rows` and `columns`, sorted, with the whole diagonal present.
    `radius` bounds |f - constant| on the box, so the eigenvalues are within that of `constant`.
    """

    indices: Positions
    rows: Positions
    columns: Positions
    values: Integers
    masses: Integers
    denominator: int
    constant: fmpq
    radius: fmpq

    def __len__(self) -> int:
        return len(self.masses)

    @cached_property
    def envelope(self) -> Envelope:
        return Envelope(self.rows, self.columns)

    def parts(self) -> Iterator["Pencil"]:
        """Split along the diagonal wherever no entry crosses. Sign symmetries of f show up as such cuts."""
        lowest_from = np.minimum.accumulate(self.envelope.first_columns[::-1])[::-1]
        cuts = [*np.flatnonzero(lowest_from == np.arange(len(self))).tolist(), len(self)]
        start = 0
        for stop, following in zip(cuts[1:], [*cuts[2:], None], strict=True):
            clock.checkpoint()
            if following is None or following - start > LEAST_TILE:  # Small parts are cheaper together.
                yield self._between(start, stop)
                start = stop

    def _between(self, start: int, stop: int) -> "Pencil":
        entries = slice(*self.envelope.row_starts[[start, stop]])
        return replace(
            self,
            indices=self.indices[start:stop],
            rows=self.rows[entries] - start,
            columns=self.columns[entries] - start,
            values=self.values[entries],
            masses=self.masses[start:stop],
        )

    def rayleigh_quotient(self, vector: Integers) -> fmpq:
        """Return q'Aq / q'Bq exactly, for a nonzero vector q of Python integers."""
        nonzero = vector != 0
        met = nonzero[self.rows] & nonzero[self.columns]
        rows, columns = self.rows[met], self.columns[met]
        products = vector[rows] * vector[columns] * self.values[met].astype(object)
        numerator = 2 * products.sum() - products[rows == columns].sum()
        return self.constant + fmpq(numerator, self.denominator * (vector * vector * self.masses).sum())

    def dense(self, level: fmpq) -> fmpq_mat:
        """Return a positive multiple of A - level * B."""
        matrix = fmpq_mat(len(self), len(self))
        offset = (self.constant - level) * self.denominator
        for i, j, value in zip(self.rows.tolist(), self.columns.tolist(), self.values.tolist(), strict=True):
            matrix[i, j] = matrix[j, i] = value + (offset * self.masses[i] if i == j else 0)
        return matrix

    @cached_property
    def balance(self) -> Positions:
        """Exponents e with masses / 4^e in [1/4, 1): scaling row and column by 2^-e brings B near 1."""
        lengths = np.array([mass.bit_length() for mass in self.masses], np.intp)
        return (lengths + 1) // 2

    def scale(self, level: fmpq) -> int:
        """Return an s such that 2^s exceeds every eigenvalue of denominator * (A - level * B, B) in size."""
        bound = (self.radius + abs(self.constant - level)) * self.denominator
        return binary_exponent(bound) + 1 if bound else 0

    def fixed_point(self, level: fmpq, bits: int) -> Integers:
        """Return the lower triangle of 2^bits M, each entry rounded down to an integer.

        M is denominator * (A - level * B) / 2^scale, balanced, so it is congruent to A - level * B. By
        Cauchy-Schwarz its entries are less than 1 in size.
        """
        shifts = bits - self.scale(level) - self.balance[self.rows] - self.balance[self.columns]
        diagonal = self.envelope.diagonal
        result_type = integer_type(2**bits)
        off_diagonal = self.values.astype(np.result_type(result_type, self.values.dtype))
        off_diagonal[diagonal] = 0
        result = shifted(off_diagonal, shifts).astype(result_type, copy=False)
        offset = (self.constant - level) * self.denominator
        numerators = self.values[diagonal].astype(object) * int(offset.q) + self.masses * int(offset.p)
        result[diagonal] = shifted(numerators, shifts[diagonal]) // int(offset.q)
        return result
