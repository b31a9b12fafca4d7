"""From a point that is feasible to a tolerance to one that is feasible: a rational point, or a zero in a tiny box.

The point first steps off the inequalities that are active, in a direction that keeps the equations. Then most of its
coordinates are fixed at simple values, and the equations are solved for the others.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq, fmpq_mat, fmpq_mpoly
from scipy.sparse import csr_array

from exactcheb.algebra import polynomials
from exactcheb.algebra.arrays import Flags, Floats, Positions
from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.rationals import power_of_ten_below, round_down, simplest_between, to_fmpq
from exactcheb.algebra.sides import Side
from exactcheb.minimum.constrained.descent import System, independent_rows
from exactcheb.minimum.constrained.simplex import Program
from exactcheb.problem.facts import Fact

_ACTIVE = 1e-6
_NEWTON_STEPS = 8


class Zero(NamedTuple):
    """A box that should hold a common zero of the facts. Times the matrix, they are nearly x - centre on the axes."""

    sides: list[Side]
    axes: list[int]
    facts: list[Fact]
    matrix: list[list[fmpq]]


def simple_point(
    system: System, t: Floats, radius: float, pick: Callable[[fmpq, fmpq], fmpq] = simplest_between
) -> Point:
    """Return a simple point of the box that is this near in the frame. An end of a side attracts."""
    near = zip(system.frame.point(t - radius), system.frame.point(t + radius), system.sides, strict=True)
    return tuple(a if low <= a else b if high >= b else pick(low, high) for low, high, (a, b) in near)


def _readable_between(low: fmpq, high: fmpq) -> fmpq:
    """A fraction that is no simpler than chance would have it is harder to read than a decimal."""
    simplest = simplest_between(low, high)
    return simplest if simplest.q < 100 or low == high else round_down(high, power_of_ten_below(high - low))


def candidates(system: System, t: Floats, steps: Sequence[float]) -> Iterator[Point | Zero]:
    """Yield what may be feasible, a step of each of these lengths away."""
    values, slopes = system.values(t)[:-1], system.slopes(t)[:-1]
    sizes = np.maximum(np.abs(slopes).max(axis=1, initial=0), 1e-9)
    slopes, active = slopes / sizes[:, None], values < _ACTIVE * sizes
    # Staying on the linear constraints loses nothing, and keeps the point simple. But it may leave no freedom.
    are_flat = np.array(
        [fact.degree <= 1 and fact.relation == ">=" and not fact.calls for fact in system.originals], bool
    )
    tried: list[list[int]] = []
    for kept in (system.are_equations | (active & are_flat), system.are_equations):
        direction, gain, tight = _inwards(slopes, kept, active)
        if tight.tolist() not in tried:
            tried.append(tight.tolist())
            for step in steps:
                yield from _solved(system, t + step * direction, tight, step * gain / (8 * len(t) + 8))


def _inwards(slopes: Floats, kept: Flags, active: Flags) -> tuple[Floats, float, Positions]:
    """Return a direction in which the active inequalities grow, their least slope, and the rows that stay zero.

    Inequalities that allow no such direction are equations in disguise, and are kept at zero too.
    """
    kept, count = kept.copy(), slopes.shape[1]
    while (rows := np.flatnonzero(np.logical_or(kept, active))).size > kept.sum():
        matrix = csr_array(np.column_stack([slopes[rows], np.where(kept[rows], 0.0, -1.0)]))
        solution = Program(matrix, np.zeros(len(rows)), kept[rows], np.ones(count + 1)).least(-np.eye(count + 1)[-1])
        if solution and solution.point is not None and solution.point[-1] > 1e-5:
            return solution.point[:-1], float(solution.point[-1]), np.flatnonzero(kept)
        blocking = rows[(solution.multipliers > 1e-7) & ~kept[rows]] if solution else rows
        kept[blocking if blocking.size else rows] = True
    return np.zeros(count), 1.0, np.flatnonzero(kept)


def _solved(system: System, t: Floats, tight: Positions, radius: float) -> Iterator[Point | Zero]:
    point, slopes = list(simple_point(system, t, radius, _readable_between)), system.slopes(t)[tight]
    slopes = slopes / np.maximum(np.abs(slopes).max(axis=1, initial=0), 1e-9)[:, None]
    preference = np.ones(len(t))
    for fact, original in ((system.facts[row], system.originals[row]) for row in tight):
        if fact.degree == 1 and len(fact.axes) == 1 and not original.calls:
            (axis,) = fact.axes
            point[axis] = -polynomials.constant_term(fact.polynomial) / fact.polynomial.leading_coefficient()
            preference[axis] = 0
        # Equations that are linear in the unknowns have a rational solution.
        preference[[axis for axis, k in enumerate(polynomials.degrees(fact.polynomial)) if k > 1]] *= 0.5
    axes = sorted(independent_rows((slopes * np.where(preference, np.maximum(preference**4, 1e-3), 0)).T).tolist())
    rows = tight[independent_rows(slopes[:, axes])]
    fixed = {axis: x for axis, x in enumerate(point) if axis not in axes}
    equations = [polynomials.substitute(system.facts[row].polynomial, fixed) for row in rows]
    if len(rows) != len(axes) or not axes:
        yield tuple(point)
    elif all(polynomials.total_degree(each) <= 1 for each in equations) and not any(
        system.originals[row].calls for row in rows
    ):
        matrix = fmpq_mat([[polynomials.constant_term(each.derivative(axis)) for axis in axes] for each in equations])
        solution = matrix.solve(fmpq_mat([[-polynomials.constant_term(each)] for each in equations]))
        yield _with(point, axes, solution.entries())
    else:
        zero = _zero(system, tuple(point), rows, axes, equations, min(radius, 1e-12) / 1000)
        yield tuple(simplest_between(*side) for side in zero.sides)
        yield zero


def _zero(
    system: System, point: Point, rows: Positions, axes: list[int], equations: list[fmpq_mpoly], radius: float
) -> Zero:
    """Run Newton's method, with exact residuals so that it goes on where floats stop."""
    frame = system.frame
    radii = [power_of_ten_below(frame.scales[axis] * to_fmpq(radius)) for axis in axes]
    for _ in range(_NEWTON_STEPS):
        inverse = np.linalg.inv(system.slopes(frame.coordinates(point))[rows][:, axes]).tolist()
        matrix = [
            [
                frame.scales[axis] * to_fmpq(entry) / fmpq(2) ** system.exponents[row]
                for entry, row in zip(line, rows, strict=True)
            ]
            for axis, line in zip(axes, inverse, strict=True)
        ]
        changes = (fmpq_mat(matrix) * fmpq_mat([[polynomials.evaluate(each, point)] for each in equations])).entries()
        moves = list(zip(axes, changes, radii, strict=True))
        point = _with(point, axes, [round_down(point[axis] - change, size / 10) for axis, change, size in moves])
        if all(abs(change) <= size / 5 for _, change, size in moves):
            break
    sides = [(x, x) for x in point]
    for axis, size in zip(axes, radii, strict=True):
        sides[axis] = point[axis] - size, point[axis] + size
    return Zero(sides, axes, [system.originals[row] for row in rows], matrix)


def _with(point: Sequence[fmpq], axes: Sequence[int], values: Sequence[fmpq]) -> Point:
    new = dict(zip(axes, values, strict=True))
    return tuple(new.get(axis, x) for axis, x in enumerate(point))
