"""A cell of a proof: a polynomial on a box, with the degrees of its Bernstein expansion."""

from collections.abc import Sequence
from functools import cached_property
from typing import TypeVar

from flint import fmpq, fmpq_mpoly

from exactcheb.algebra import polynomials
from exactcheb.algebra.bernstein import Tensor, tensor_size
from exactcheb.algebra.polynomials import Index
from exactcheb.algebra.series import Series
from exactcheb.algebra.sides import Side

Entry = TypeVar("Entry")

_SMALL_SIZE = 1_000_000
_SMALL_OPERATIONS = 300_000_000


class Cell:
    """Invariant: `degrees` is at least the polynomial's own, and is 0 on every side of zero width."""

    def __init__(
        self, polynomial: fmpq_mpoly, sides: tuple[Side, ...], degrees: Index, tensor: Tensor | None = None
    ) -> None:
        self.polynomial, self.sides, self.degrees = polynomial, sides, degrees
        self._tensor = tensor

    @classmethod
    def fresh(cls, polynomial: fmpq_mpoly, sides: Sequence[Side]) -> "Cell":
        polynomial = polynomials.substitute(polynomial, {axis: a for axis, (a, b) in enumerate(sides) if a == b})
        return cls(polynomial, tuple(sides), polynomials.degrees(polynomial))

    @cached_property
    def size(self) -> int:
        """The number of Bernstein coefficients."""
        return tensor_size(self.degrees)

    @cached_property
    def is_small(self) -> bool:
        """Whether the tensor is made before a split and handed down, which is far cheaper than making it anew."""
        words = 1 + sum(self.degrees) // 32
        return self.size <= _SMALL_SIZE and self.size * max(self.degrees, default=0) * words <= _SMALL_OPERATIONS

    @property
    def tensor(self) -> Tensor:
        if self._tensor is None:
            self._tensor = Tensor.of(self.polynomial, self.sides, self.degrees)
        return self._tensor

    @property
    def tensor_bytes(self) -> int:
        return self._tensor.bytes if self._tensor else 0

    def forget_tensor(self) -> None:
        self._tensor = None

    def _tensor_to_hand_down(self) -> Tensor | None:
        return self.tensor if self.is_small else None

    def __neg__(self) -> "Cell":
        return Cell(-self.polynomial, self.sides, self.degrees, self._tensor and -self._tensor)

    def split(self, axis: int, at: fmpq) -> tuple["Cell", "Cell"]:
        """Cut the side of an axis with positive degree at an interior point."""
        lower, upper = self.sides[axis]
        tensor = self._tensor_to_hand_down()
        left, right = tensor.split(axis, (at - lower) / (upper - lower)) if tensor else (None, None)
        return (
            Cell(self.polynomial, _with(self.sides, axis, (lower, at)), self.degrees, left),
            Cell(self.polynomial, _with(self.sides, axis, (at, upper)), self.degrees, right),
        )

    def face(self, axis: int, end: int) -> "Cell":
        """Restrict an axis with positive degree to its lower (0) or upper (1) end."""
        at = self.sides[axis][end]
        tensor = self._tensor_to_hand_down()
        return Cell(
            polynomials.substitute(self.polynomial, {axis: at}),
            _with(self.sides, axis, (at, at)),
            _with(self.degrees, axis, 0),
            tensor and tensor.face(axis, end),
        )

    def derivative(self, axis: int) -> "Cell":
        if self.degrees[axis] == 0:
            return Cell(0 * self.polynomial, self.sides, self.degrees)
        lower, upper = self.sides[axis]
        tensor = self._tensor_to_hand_down()
        return Cell(
            self.polynomial.derivative(axis),
            self.sides,
            _with(self.degrees, axis, self.degrees[axis] - 1),
            tensor and tensor.derivative(axis, upper - lower),
        )

    def series(self) -> Series:
        return Series.of(self.polynomial, self.sides)


def _with(entries: tuple[Entry, ...], axis: int, entry: Entry) -> tuple[Entry, ...]:
    return (*entries[:axis], entry, *entries[axis + 1 :])
