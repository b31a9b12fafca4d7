"""The search for witnesses: any point at which a claim fails, or feasible points with ever lower values.

The descent sees only polynomials. Where there are functions it runs on their models, in boxes that close in on a point.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from flint import fmpq

from exactcheb.algebra import polynomials
from exactcheb.algebra.arrays import Floats
from exactcheb.algebra.models import WORD_BITS
from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.rationals import binary_exponent, power_of_ten_below, round_down, to_fmpq
from exactcheb.algebra.sides import Side
from exactcheb.minimum.constrained import judging, rounding
from exactcheb.minimum.constrained.choosing import resolved
from exactcheb.minimum.constrained.descent import System
from exactcheb.minimum.constrained.estimates import degrees_for
from exactcheb.minimum.constrained.judging import Found
from exactcheb.minimum.constrained.parts import Part
from exactcheb.minimum.constrained.rounding import Zero
from exactcheb.minimum.floats import given_up_if_floats_fail
from exactcheb.problem.domains import Domain
from exactcheb.problem.evaluation import Evaluation
from exactcheb.problem.facts import ConstrainedCell, Fact
from exactcheb.problem.formulas import Atom, Formula, negation, number

# What a local solution may be off by, relative to the sizes in its frame.
_ACCURACY = fmpq(1, 10**7)
_SHORT_BITS = 40
_ZOOM, _ZOOM_OF_MODELS = 2**10, 2**5
_MOST_ZOOMS, _MOST_ZOOMS_OF_CLAIM = 12, 4
_SIMPLE_RADII = (2.0**-4, 2.0**-8, 2.0**-13, 2.0**-20, 2.0**-27)


class WitnessSearch:
    """A witness shows that `denied` fails. The objective is the negative of the goal, if there is one.

    With `slack`, which says how much of a value may be given up, `denied` compares an objective with 0, and a witness
    shows that the value reaches some other number.
    """

    def __init__(
        self, domain: Domain, denied: Formula, slack: Callable[[Part, fmpq], fmpq] | None, *, has_goal: bool
    ) -> None:
        self._domain, self._denied, self._slack = domain, denied, slack
        self._goal = 2 * len(domain.sides) if has_goal else None
        self.best: Found | None = None
        # Simple points at which the goal is zero, and which are feasible or on the edge of it.
        self.touching: list[Point] = []
        # Rough seconds spent.
        self.effort, self.descents = 0.0, 0
        self._random = np.random.default_rng(0)
        self._last: tuple[object, System, fmpq, bool] | None = None
        self._tried: set[Point] = set()

    def offer(self, part: Part, candidate: Point | Zero, most: fmpq | None = None) -> bool:
        """Keep a candidate if it is the best so far. Return whether it is a witness, with a value up to `most`."""
        self.effort += (2e-3 if isinstance(candidate, Zero) else 1e-4) * len(part.origin.facts)
        value, bits, wanted = fmpq(0), 0, negation(self._denied)
        if self._slack and isinstance(self._denied, Atom) and self._goal is not None:
            upper = judging.upper_value(part.origin.facts[self._goal], candidate, partial(self._slack, part))
            if upper is None:  # The objective may be undefined there, and then no comparison of it has a truth.
                judging.witness_of(candidate, self._domain, wanted, bits, part.suspect)
                return False
            (value, bits), sign = upper, 1 if self._denied.relation == ">=" else -1
            wanted = Atom(self._denied.left, "<=" if sign > 0 else ">=", number(sign * value, len(part.sides)))
            if (most is not None and value > most) or (most is None and self.best and value >= self.best.value):
                return False
        witness = judging.witness_of(candidate, self._domain, wanted, bits, part.suspect)
        if witness and (self.best is None or value < self.best.value):
            self.best = Found(value, witness, candidate)
        return witness is not None

    def shorten(self, part: Part, most: fmpq) -> None:
        """Replace a point with long coordinates by the shortest decimals near it that have a value up to `most`."""
        best = self.best
        if not best or isinstance(point := best.candidate, Zero) or all(x.height_bits() <= _SHORT_BITS for x in point):
            return
        self.best, units = None, [power_of_ten_below(abs(x) or fmpq(1)) for x in point]
        try:
            for shift in (10**digits for digits in range(2, 16, 2)):
                pairs = zip(point, units, strict=True)
                if self.offer(part, tuple(round_down(x + u / shift / 2, u / shift) for x, u in pairs), most):
                    return
        finally:
            self.best = self.best or best

    def explore(self, part: Part) -> None:
        """Descend from a random point."""
        shares = map(to_fmpq, self._random.uniform(size=len(part.sides)).tolist())
        self.descend_from(part, tuple(a + share * (b - a) for share, (a, b) in zip(shares, part.sides, strict=True)))

    def descend_from(self, part: Part, start: Point) -> None:
        """Where the floats or the models are too coarse, go on in a smaller box round the point that they found."""
        start, self.descents = part.lifted(start), self.descents + 1
        cell, cases = resolved(part, start)
        has_calls = any(fact.calls for fact in cell.facts)
        sides = list(part.sides) if has_calls else part.outer_sides
        for step in part.definitions:
            sides[step.axis] = part.outer_sides[step.axis]
        for _ in range(_MOST_ZOOMS if self._slack else _MOST_ZOOMS_OF_CLAIM):
            if self._last is None or self._last[0] != (part.origin, cases, sides):
                self._last = (part.origin, cases, sides), *self._system(part, cell, sides)
            (_, system, error, is_coarse), t = self._last, None
            with given_up_if_floats_fail():
                before, t = system.effort, system.descend(system.frame.coordinates(start))
                self.effort += 2e-3 + system.effort - before
            if (
                t is None
                or not system.is_nearly_feasible(t)
                or not self._needs_zoom_after_rounding(part, system, t, error, is_coarse)
            ):
                return
            start, zoom = system.frame.point(t), _ZOOM_OF_MODELS if has_calls else _ZOOM
            nearby = zip(start, system.frame.scales, part.outer_sides, strict=True)
            sides = [(max(a, min(x, b) - s / zoom), min(b, max(x, a) + s / zoom)) for x, s, (a, b) in nearby]

    def _system(self, part: Part, cell: ConstrainedCell, sides: Sequence[Side]) -> tuple[System, fmpq, bool]:
        """Return the system on a box, without the facts that have no model.

        With it come the error in its objective, and whether the errors in its facts could spoil a point.
        """
        roots = [call for fact in cell.facts for _, call in fact.calls]
        shrunk = max(
            (
                binary_exponent((b - a) / (d - c))
                for (a, b), (c, d) in zip(part.outer_sides, sides, strict=True)
                if c < d
            ),
            default=0,
        )
        degree, bits = degrees_for(sum(a < b for a, b in sides))[0], WORD_BITS if shrunk < 8 else 4 * WORD_BITS
        evaluation = Evaluation(replace(cell, sides=tuple(sides)), roots, degree if roots else 0, bits)
        models, objective, error = evaluation.on.models, polynomials.ring(len(sides)).constant(0), fmpq(0)
        facts, originals, is_coarse = [], [], False
        for position, fact in enumerate(cell.facts):
            polynomial, its_error = fact.polynomial, fmpq(0)
            if fact.calls and models:
                if not (total := evaluation.total(fact.calls)) or not total.model:
                    continue
                polynomial += models.top(total.model) - (its_error := models.error(total.model))
                is_coarse |= position != self._goal and (
                    fact.relation == "==" or its_error * 2**40 > max(-total.range.lo, total.range.hi)
                )
            if position == self._goal:
                objective, error = -polynomial, its_error
            elif fact.calls or not (fact.degree == 0 and fact.holds_with(polynomials.constant_term(polynomial))):
                facts.append(Fact(polynomial, fact.relation) if fact.calls else fact)
                originals.append(fact)
        system = System(objective, facts, originals, sides)
        self.effort += system.effort + (2e-4 if bits == WORD_BITS else 1e-3) * len(evaluation.nodes)
        return system, error, is_coarse

    def _needs_zoom_after_rounding(
        self, part: Part, system: System, t: Floats, model_error: fmpq, is_coarse: bool
    ) -> bool:
        unit = fmpq(2) ** system.objective.exponent * bool(system.objective.radius)
        value = system.objective.constant + unit * to_fmpq(float(system.values(t)[-1]))
        error = unit * _ACCURACY + model_error
        if self._slack is None or part.suspect:
            if (value > error and not part.suspect) or self._round(
                part, system, t, None, [2.0**-k for k in (4, 10, 18, 26)]
            ):
                return False
            return is_coarse or (value >= -error and error > 0 and not self.touching)
        slack = self._slack(part, value)
        if self.best and value - (error if error > slack else -slack / 4) >= self.best.value:
            return False
        step = float(min(slack / unit, fmpq(1))) / 8 if unit else 1.0
        steps = sorted({max(min(step, 2.0**-k), 2.0**-40) / 2**j for k, j in ((6, 0), (20, 5))}, reverse=True)
        is_found = self._round(part, system, t, value + max(slack, error), steps)
        return error > slack > 0 or (is_coarse and not is_found)

    def _round(self, part: Part, system: System, t: Floats, most: fmpq | None, steps: Sequence[float]) -> bool:
        """Offer the points near t until one is a witness, and then the zeros."""
        if (mark := (*rounding.simple_point(system, t, 2.0**-16), *system.frame.scales)) in self._tried:
            return False
        self._tried.add(mark)
        self.effort += 1e-2
        for point in dict.fromkeys(rounding.simple_point(system, t, radius) for radius in _SIMPLE_RADII):
            if self.offer(part, point, most):
                return True
            if self._slack is None and point not in self.touching and self._touches(part, system.facts, point):
                self.touching.append(point)
        found: list[Point | Zero] = []
        with given_up_if_floats_fail():
            found += rounding.candidates(system, t, steps)
        zeros = [each for each in found if isinstance(each, Zero)]
        points: list[Point | Zero] = [each for each in found if not isinstance(each, Zero)]
        return any(
            self.offer(part, each, most) for each in [*points, *zeros[: None if system.are_equations.any() else 1]]
        )

    def _touches(self, part: Part, facts: Sequence[Fact], point: Point) -> bool:
        listed = facts if self._goal is None else [*facts, part.origin.facts[self._goal]]
        values = ((fact, polynomials.evaluate(fact.polynomial, point)) for fact in listed)
        return all(not value or fact.holds_with(value) for fact, value in values)
