"""The search under constraints: spatial branch and bound in floats, which leaves a refutation and a witness.

Its relaxations multiply constraints with each other (Sherali and Adams) and with squares (Lasserre), so that a dual
solution is an `empty` step as it stands. `ConstrainedSearch` and `Enclosing` are the interface.
"""

from exactcheb.minimum.constrained.driving import Enclosing, advance
from exactcheb.minimum.constrained.search import ConstrainedSearch

__all__ = ["ConstrainedSearch", "Enclosing", "advance"]
