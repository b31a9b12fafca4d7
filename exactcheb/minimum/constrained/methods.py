"""The methods that cost more than a linear program, as a ladder that each node climbs while its credit lasts."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import inf
from typing import NamedTuple

from exactcheb import clock
from exactcheb.algebra.polynomials import Point
from exactcheb.certificate.refutations import Empty
from exactcheb.minimum.constrained import alone, moments
from exactcheb.minimum.constrained.identities import Identity
from exactcheb.minimum.constrained.moments import MomentRelaxation, Shape
from exactcheb.minimum.constrained.outcomes import Leaf, Outcome
from exactcheb.minimum.constrained.parts import Part

_EXTRA_DEGREES = 4


class Method(NamedTuple):
    """The effort is an estimate of seconds."""

    effort: float
    run: Callable[[], Outcome]
    shape: Shape | None = None


def ladder(part: Part, start: Part, exact: Sequence[int] | None, touching: Sequence[Point]) -> list[Method]:
    """Return the methods, the cheapest last. The exact ones use the facts at the positions `exact`, if it is given."""
    methods = [Method(effort, partial(semidefinite, part, shape), shape) for effort, shape in moments.shapes(part)]
    if exact is not None:
        methods += (
            Method(effort, partial(_closing, attempt))
            for effort, attempt in _exact(part, start, tuple(exact), touching)
        )
    # This goes by the whole limit, and not by the time left, so that a search that ends is reproducible.
    most = max(clock.current().seconds / 4, 1)
    return sorted((each for each in methods if each.effort < most), key=lambda each: each.effort)[::-1]


def semidefinite(part: Part, shape: Shape) -> Outcome:
    return MomentRelaxation(part, shape).bound()


def _exact(
    part: Part, start: Part, positions: tuple[int, ...], touching: Sequence[Point]
) -> Iterator[tuple[float, Callable[[], Empty | None]]]:
    yield 1e-3 * len(positions), partial(alone.by_coefficients, part, positions)
    if part.goal is not None and part.goal in positions:
        yield from ((rounds * 2e-3, partial(alone.by_search, part, part.goal, rounds)) for rounds in (50, 1000))
    highest = max((part.cell.facts[position].degree for position in positions), default=0)
    for degree in (0, *range(2, max(highest, 1) + _EXTRA_DEGREES + 1)) if highest > 1 else (0,):
        identity = Identity(start, positions, degree)
        if (effort := identity.effort) == inf and degree:
            return
        yield effort, partial(identity.step, touching)


def _closing(attempt: Callable[[], Empty | None]) -> Outcome:
    step = attempt()
    return Outcome(None if step is None else Leaf(None, lambda: [step]))
