"""What `minimize`, `maximize` and `prove` share: their default, and their reasons for stopping."""

from typing import Literal, TypeVar

from flint import fmpq

Kind = Literal["minimum", "maximum"]

End = TypeVar("End", fmpq, fmpq | None)

DEFAULT_TIME_LIMIT = 60

STOPPED = "the search was stopped; more time may help"
UNCHECKED = "checking what the search found would have passed the time limit; more time may help"
TOO_LARGE = "the search met a limit on size"


def oriented(kind: Kind, lower: End, upper: End) -> tuple[End, End]:
    """A search minimises, so a maximum is searched for as the minimum of -f."""
    return (lower, upper) if kind == "minimum" else (upper and -upper, lower and -lower)
