"""A Cholesky factorisation in integers of any length, whose rounding errors are known exactly."""

from math import isqrt
from operator import mul
from typing import NamedTuple

from exactcheb import clock, limits, memory
from exactcheb.algebra.arrays import Integers
from exactcheb.pencils.envelopes import Envelope


class LongFactor(NamedTuple):
    """A lower triangular integer G, each row from its first column, and what N = G G' + E leaves in E."""

    first_columns: list[int]
    rows: list[list[int]]
    # For each row, E's diagonal entry minus the absolute values of its others.
    dominance: list[int]

    def solve(self, right_side: list[int]) -> list[int]:
        """Return the x with G G' x = right_side, rounding each quotient down."""
        x: list[int] = []
        for first, row, value in zip(self.first_columns, self.rows, right_side, strict=True):
            x.append((value - sum(map(mul, row, x[first:]))) // row[-1])
        for i in reversed(range(len(x))):
            first, row = self.first_columns[i], self.rows[i]
            x[i] = solved = x[i] // row[-1]
            x[first:i] = [value - entry * solved for value, entry in zip(x[first:i], row, strict=False)]
        return x


def long_cholesky(envelope: Envelope, values: Integers, shift: int) -> LongFactor | None:
    """Factor the integer matrix N, keeping about `shift` on E's diagonal; None if a pivot is not positive."""
    first_columns = envelope.first_columns.tolist()
    words = int(values[envelope.diagonal].max()).bit_length() // 128 + 1
    widths = [i - first + 1 for i, first in enumerate(first_columns)]
    limits.EXACT_OPERATIONS.enforce(sum(width * width for width in widths) // 2 * words**2)
    memory.require(sum(widths) * (40 + 9 * words), "a factorisation past double precision")

    rows: list[list[int]] = []
    dominance: list[int] = []
    for i, first in enumerate(first_columns):
        clock.checkpoint()
        entries = slice(envelope.row_starts[i], envelope.row_starts[i + 1])
        given = dict(zip(envelope.columns[entries].tolist(), values[entries].tolist(), strict=True))
        row: list[int] = []
        errors = 0
        for j in range(first, i):
            start = max(first, first_columns[j])
            known = sum(map(mul, row[start - first :], rows[j][start - first_columns[j] :]))
            entry, error = divmod(given.get(j, 0) - known, rows[j][-1])
            row.append(entry)
            errors += error
            dominance[j] -= error
        remaining = given[i] - sum(map(mul, row, row))
        if remaining <= shift:
            return None
        row.append(isqrt(remaining - shift))
        rows.append(row)
        dominance.append(remaining - row[-1] ** 2 - errors)
    return LongFactor(first_columns, rows, dominance)
