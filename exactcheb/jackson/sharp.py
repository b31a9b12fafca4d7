"""The sharper error bound, with d^2 in place of C_d, and the best way to share r among the variables.

For even r_i with sum at most r, f^(r) - min f <= sum_i w_i loss(r_i), where
w_i = sum_alpha |f_alpha| alpha_i^2 and loss(s) = 1 - cos(pi / (s + 2)).

The numbers 1 and cos(pi / (s + 2)), s = 2, 4, 6, ..., are linearly independent over the rationals: each has a
component on the even primitive characters modulo 2(s + 2), and those before it have none. So two rational
combinations of them that look different are different, and raising the precision tells them apart.
"""

import heapq
from bisect import bisect_left
from collections.abc import Sequence

from flint import arb, fmpq

from exactcheb.algebra.balls import ends, precision
from exactcheb.algebra.polynomials import Index
from exactcheb.algebra.series import Series
from exactcheb.jackson.cosines import enclose_nonzero, sign_of_nonzero

Weights = Sequence[fmpq]


def axis_weights(series: Series) -> list[fmpq]:
    """Return the w_i."""
    weights = [fmpq(0)] * series.dimension
    for index, coefficient in series.terms():
        for axis, k in enumerate(index):
            if k:
                weights[axis] += abs(coefficient) * k * k
    return weights


def best_split(weights: Weights, r: int) -> Index:
    """Return even r_i with sum at most r that make the bound least. Of equals, earlier variables get more.

    The loss is convex, so it is optimal to take the r/2 steps of 2 that gain most, and all but at most 4n of
    those are known in advance. The time is O(n log n), however large r is.

    >>> best_split([fmpq(1), fmpq(1000), fmpq(0)], 41)
    (2, 38, 0)
    """
    if not any(weights):
        return (0,) * len(weights)
    with precision(r.bit_length() + 64):
        # Step m = 0, 1, ... of axis i gains (pi^2/4) w_i / x^3, for some x between m + 1 and m + 3. Let the
        # shares be proportional to the cube roots of the w_i, with sum r/2. Fewer than r/2 steps have
        # x <= share, and they gain more than all others. The steps with m + 3 <= share are among them.
        roots = _cube_roots(weights)
        scale = (r // 2) / sum(roots, arb(0))
        split = [2 * max(int(ends(root * scale)[0].floor()) - 2, 0) for root in roots]
        steps = [_Step(axis, weight, split[axis]) for axis, weight in enumerate(weights) if weight]
        heapq.heapify(steps)
        for _ in range((r - sum(split)) // 2):
            best = steps[0]
            split[best.axis] += 2
            heapq.heapreplace(steps, _Step(best.axis, best.weight, split[best.axis]))
    return tuple(split)


def enclose_bound(weights: Weights, split: Index, digits: int) -> tuple[fmpq, fmpq]:
    """Enclose the bound for this split. The ends are equal if it is rational."""
    if not any(split):
        return (sum(weights, fmpq(0)),) * 2
    return enclose_nonzero(lambda: _bound_ball(weights, split), digits)


def least_r(weights: Weights, error: fmpq) -> int:
    """Return the least r at which the bound, with the best split, is at most this positive number."""
    if sum(weights, fmpq(0)) <= error:
        return 0

    def suffices(steps: int) -> bool:
        split = best_split(weights, 2 * steps)
        return steps > 0 and sign_of_nonzero(lambda: error - _bound_ball(weights, split)) > 0

    # With loss(s) <= pi^2 / (2 (s + 2)^2), these steps suffice, and are within a few n of the least that do.
    with precision(int((max(weights) / error).ceil().bit_length()) // 2 + 128):
        enough = int(ends(arb.pi() * (sum(_cube_roots(weights), arb(0)) ** 3 / (8 * error)).sqrt())[1].ceil())
    gap = len(weights)
    while suffices(too_few := max(enough - gap, 0)):
        enough, gap = too_few, 2 * gap
    return 2 * (too_few + bisect_left(range(too_few, enough), True, key=suffices))


def _cube_roots(weights: Weights) -> list[arb]:
    return [arb(weight).root(3) if weight else arb(0) for weight in weights]


def _loss(s: int) -> arb:
    return 2 * arb.sin_pi_fmpq(fmpq(1, 2 * (s + 2))) ** 2


def _bound_ball(weights: Weights, split: Index) -> arb:
    return sum((weight * _loss(s) for weight, s in zip(weights, split, strict=True)), arb(0))


class _Step:
    """Raising one r_i by 2. The step that gains most sorts first."""

    def __init__(self, axis: int, weight: fmpq, start: int) -> None:
        self.axis, self.weight, self.start = axis, weight, start
        self.rough_gain = self.gain()

    def gain(self) -> arb:
        # loss(s) - loss(s + 2) as a product, which does not cancel.
        s = self.start
        angle = fmpq(1, (s + 2) * (s + 4))
        return 2 * self.weight * arb.sin_pi_fmpq(angle) * arb.sin_pi_fmpq((s + 3) * angle)

    def __lt__(self, other: "_Step") -> bool:
        if self.start == other.start:
            return (other.weight, self.axis) < (self.weight, other.axis)
        if not self.rough_gain.overlaps(other.rough_gain):
            return bool(self.rough_gain > other.rough_gain)
        return sign_of_nonzero(lambda: self.gain() - other.gain()) > 0
