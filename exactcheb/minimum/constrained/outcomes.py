"""What a relaxation says about a part: a bound with its step, and where the relaxation is furthest from the truth."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from math import prod
from typing import NamedTuple

import numpy as np
from flint import fmpq

from exactcheb.algebra.arrays import Floats
from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.rationals import to_fmpq
from exactcheb.certificate.refutations import Move, Product
from exactcheb.minimum.constrained.lifting import Forms, Lifting, Row
from exactcheb.minimum.constrained.parts import Part


class Leaf(NamedTuple):
    """Steps that refute a part at any level up to the bound, or at all levels if that is None.

    They are made only if the certificate needs them.
    """

    bound: fmpq | None
    steps: Callable[[], Sequence[Move]]

    def after(self, first: Sequence[Move]) -> "Leaf":
        return Leaf(self.bound, lambda: [*first, *self.steps()])

    def reaches(self, level: fmpq | None) -> bool:
        return self.bound is None or (level is not None and self.bound >= level)


class Outcome(NamedTuple):
    leaf: Leaf | None
    # The relaxation's point, and for each axis how much it has to do with the relaxation's error.
    point: Point | None = None
    errors: Floats | None = None


def bounding_leaf(part: Part, bound: fmpq, steps: Callable[[], Sequence[Move]]) -> Leaf:
    """A bound refutes its own level only if the goal is strict. If that is not so, the level is 0."""
    is_tie = bound == 0 and part.goal is not None and not part.cell.is_strict([part.goal])
    return Leaf(fmpq(-1) if is_tie else bound, steps)


def leaf_of(forms: Forms, weights: Floats) -> Leaf | None:
    """Return what the multipliers show: that there is no point, or else a bound on the objective."""
    used = np.flatnonzero(weights)
    step = partial(_step, forms.lifting, [forms.rows[k] for k in used], weights[used].tolist())
    if forms.bound(0 * forms.objective, weights) > 0:
        return Leaf(None, partial(step, None))
    objective, goal = forms.lifting.objective, forms.lifting.part.goal
    if goal is None:
        return None
    bound = objective.constant + to_fmpq(forms.bound(forms.objective, weights)) * fmpq(2) ** objective.exponent
    return bounding_leaf(forms.lifting.part, bound, partial(step, goal))


def _step(lifting: Lifting, rows: list[Row], weights: list[float], goal: int | None) -> list[Move]:
    if goal is None:
        return [lifting.step(rows, weights)]
    step = lifting.step(rows, weights, lifting.objective.exponent)
    return [replace(step, products=[Product(fmpq(1), [goal]), *step.products])]


def outcome_at(forms: Forms, leaf: Leaf | None, moments: Floats, weights: Floats) -> Outcome:
    """`moments` are the values that the relaxation gives the monomials, and `weights` its multipliers."""
    lifting = forms.lifting
    t, errors, axes = np.zeros(len(lifting.part.faces)), np.zeros(len(lifting.part.faces)), lifting.part.axes
    t[axes] = moments[forms.columns([((axis, 1),) for axis in axes])].clip(-1, 1)
    pull = np.zeros(len(lifting.entries))
    np.add.at(pull, [row[0] for row in forms.rows], np.abs(weights))
    floor, at = 1e-3 * max(pull[lifting.facts].max(initial=0), 1e-3), t.tolist()
    weighed = [(lifting.objective, 1.0, False, True)]
    weighed += ((lifting.entries[k].polynomial, pull[k], lifting.entries[k].is_equation, False) for k in lifting.facts)
    for polynomial, weight, is_equation, is_objective in weighed:
        true = np.array([prod(at[axis] ** k for axis, k in powers) for powers in polynomial.powers])
        value = true @ polynomial.values
        is_violated = not is_objective and (abs(value) > 1e-9 if is_equation else value < -1e-9)
        if weight := weight + floor * is_violated:
            gaps = weight * np.abs((moments[forms.columns(polynomial.powers)] - true) * polynomial.values)
            for powers, gap in zip(polynomial.powers, gaps.tolist(), strict=True):
                for axis, _ in powers:
                    errors[axis] += gap
    return Outcome(leaf, lifting.frame.point(t), errors)
