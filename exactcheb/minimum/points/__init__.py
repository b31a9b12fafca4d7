"""The search for the upper end: rational points at which a polynomial is small. `PointSearch` is its interface."""

from exactcheb.minimum.points.search import PointSearch, Witness

__all__ = ["PointSearch", "Witness"]
