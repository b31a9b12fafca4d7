"""The blocks whose least eigenvalue is a bound (Theorem 4.2), in the basis where B is diagonal.

A *block* is the pencil (A^I, B^I) of one subset I of the variables.
"""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from math import comb, lcm, prod

import numpy as np
from flint import fmpq

from exactcheb import clock, limits, memory, parallel
from exactcheb.algebra.arrays import Integers, Positions, integer_type
from exactcheb.algebra.polynomials import Index
from exactcheb.algebra.rationals import common_denominator
from exactcheb.pencils import sparsity
from exactcheb.pencils.envelopes import Envelope
from exactcheb.pencils.families import Family, inverse_mass
from exactcheb.pencils.pencils import Pencil
from exactcheb.problem.problems import Problem

Subset = tuple[int, ...]

# For each method, the basis outside the subset, then the basis inside it if subsets are allowed.
FAMILIES: dict[str, tuple[Family, ...]] = {"schmudgen": ("T", "U"), "chebyshev": ("T",), "lebesgue": ("P",)}


@dataclass(frozen=True)
class Blocks:
    """All blocks of one method at one r. Subsets name the problem's axes; a pencil's indices, the active ones."""

    families: tuple[Family, ...]
    half_r: int
    axes: tuple[int, ...]
    constant: fmpq
    radius: fmpq
    exponents: tuple[Index, ...]
    coefficients: tuple[fmpq, ...]

    @classmethod
    def of(cls, problem: Problem, method: str, r: int) -> "Blocks":
        """Describe the blocks, or raise `LimitError` if they are too many or too large."""
        limits.R.enforce(r)
        series = problem.series
        axes = series.active_axes
        terms = {
            tuple(index[axis] for axis in axes): coefficient for index, coefficient in series.terms() if any(index)
        }
        blocks = cls(FAMILIES[method], r // 2, axes, series.mean, series.radius, tuple(terms), tuple(terms.values()))
        limits.MATRIX_ORDER.enforce(blocks.order)
        limits.BLOCKS.enforce(sum(comb(len(axes), size) for size in blocks.subset_sizes))
        limits.MATRIX_ENTRIES.enforce(blocks._couplings)
        memory.require(blocks._assembly_bytes, f"assembling a matrix of order {blocks.order:,}")
        return blocks

    @property
    def order(self) -> int:
        """The order of the largest block, that of the empty subset."""
        return comb(len(self.axes) + self.half_r, self.half_r)

    @property
    def subset_sizes(self) -> range:
        return range(min(len(self.axes), self.half_r) + 1 if len(self.families) > 1 else 1)

    def subsets(self) -> Iterator[Subset]:
        """Yield the admissible subsets, the smaller first."""
        for size in self.subset_sizes:
            yield from combinations(self.axes, size)

    def admits(self, subset: Subset) -> bool:
        return len(subset) in self.subset_sizes and set(subset) <= set(self.axes)

    def family(self, axis: int, subset: Subset) -> Family:
        return self.families[axis in subset]

    @cached_property
    def _couplings(self) -> int:
        return sparsity.most_couplings(self.exponents, self.families, len(self.axes), self.half_r)

    @property
    def _assembly_bytes(self) -> int:
        bits = max((coefficient.height_bits() for coefficient in self.coefficients), default=0)
        if "P" in self.families:  # The common denominator holds every odd number up to r, a few times.
            bits += 8 * self.half_r * min(len(self.axes), self.half_r)
        return self._couplings * (60 + bits // 8) + self.order * len(self.axes) * 32

    def require_memory(self, executor: Executor | None = None) -> int:
        """Return the bytes that the largest block takes, or raise `LimitError` if a worker lacks them."""
        pattern = self._pattern(self.half_r)
        # A factor in floats, and its two integer limbs.
        size = self._assembly_bytes + 3 * 8 * Envelope(pattern.rows, pattern.columns).size
        memory.require(size, f"factoring a matrix of order {self.order:,}", parallel.workers_of(executor))
        return size

    def _pattern(self, degree: int) -> sparsity.Pattern:
        return sparsity.pattern(self.exponents, self.families, len(self.axes), degree)

    def pencil(self, subset: Subset) -> Pencil:
        """Assemble the block of an admissible subset exactly.

        If f phi_gamma is the sum of K[beta, gamma] phi_beta, then A = B K, and K is a sum of products of moves.
        """
        degree = self.half_r - len(subset)
        pattern = self._pattern(degree)
        families = [self.family(axis, subset) for axis in self.axes]
        masses = _masses(pattern.indices, families, degree)
        tables = [
            {axis: sparsity.moves(self.families, exponent[axis], degree) for axis in contribution.moves}
            for exponent, contribution in zip(self.exponents, pattern.contributions, strict=True)
        ]
        numerators, denominator = common_denominator(
            coefficient / prod(table.denominator for table in term.values())
            for coefficient, term in zip(self.coefficients, tables, strict=True)
        )
        # A term reaches an entry at most once, so this bounds every partial sum and product below.
        bound = masses.max() * (
            1
            + sum(
                abs(numerator) * prod(table.largest_weight for table in term.values())
                for numerator, term in zip(numerators, tables, strict=True)
            )
        )
        values = np.zeros(len(pattern.rows), integer_type(bound))
        for numerator, term, (entries, taken) in zip(numerators, tables, pattern.contributions, strict=True):
            clock.checkpoint()
            product: Integers | int = numerator
            for axis, table in term.items():
                product = product * table.weights[families[axis]].take(taken[axis]).astype(values.dtype, copy=False)
            values[entries] += product
        values *= masses.astype(values.dtype)[pattern.rows]
        return Pencil(
            pattern.indices,
            pattern.rows,
            pattern.columns,
            values,
            masses,
            denominator,
            self.constant,
            self.radius,
        )


def _masses(indices: Positions, families: Sequence[Family], degree: int) -> Integers:
    """Return Python integers proportional to the diagonal of B."""
    tables = {family: [inverse_mass(family, k) for k in range(degree + 1)] for family in set(families)}
    inverses = np.ones(len(indices), integer_type(prod(max(tables[family]) for family in families)))
    for axis, family in enumerate(families):
        inverses *= np.array(tables[family], inverses.dtype)[indices[:, axis]]
    masses: Integers = lcm(*set(inverses.tolist())) // inverses.astype(object)
    return masses
