"""Intervals whose ends may be excluded or infinite."""

from typing import NamedTuple

from flint import fmpq

from exactcheb.problem.relations import Relation


class End(NamedTuple):
    value: fmpq
    open: bool = False


class Interval(NamedTuple):
    """An end that is None is infinite."""

    lower: End | None = None
    upper: End | None = None

    @classmethod
    def where(cls, relation: Relation, value: fmpq) -> "Interval":
        """Return the x for which `x relation value` holds. The relation is not !=."""
        end = End(value, "=" not in relation)
        return cls(None if "<" in relation else end, None if ">" in relation else end)

    def meet(self, other: "Interval") -> "Interval":
        lowers = [end for end in (self.lower, other.lower) if end]
        uppers = [end for end in (self.upper, other.upper) if end]
        return Interval(max(lowers, default=None), min(uppers, key=lambda end: (end.value, not end.open), default=None))

    @property
    def is_empty(self) -> bool:
        if self.lower is None or self.upper is None:
            return False
        excluded = self.lower.open or self.upper.open
        return self.lower.value > self.upper.value or (self.lower.value == self.upper.value and excluded)

    def contains(self, x: fmpq) -> bool:
        return not self.meet(Interval(End(x), End(x))).is_empty
