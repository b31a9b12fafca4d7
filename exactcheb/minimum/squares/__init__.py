"""Lower bounds from sums of squares, proposed by a semidefinite program. `SquareSearch` is their interface."""

from exactcheb.minimum.squares.search import SquareSearch

__all__ = ["SquareSearch"]
