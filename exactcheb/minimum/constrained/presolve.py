"""The exact steps that need no relaxation: constant facts, bounds on one variable, and linear equations."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

from flint import fmpq

from exactcheb.algebra import polynomials
from exactcheb.certificate.refutations import Cut, Substitute
from exactcheb.minimum.constrained.parts import Branch, Part, beyond, weighted
from exactcheb.problem.facts import Fact


def simplified(part: Part) -> Branch | None:
    """Take in one fact that is constant or a bound, or one choice that leaves none."""
    for step in part.definitions:  # A case may bring a substituted variable back.
        if any(step.axis in part.cell.facts[position].axes for position in part.posed):
            return _substituted(part, step)
    for (lower, upper), faces in zip(part.cell.sides, part.faces, strict=True):
        if lower is not None and lower == upper and any(part.cell.is_strict([face]) for face in faces):
            return Branch([weighted(len(part.faces), [(face, fmpq(1)) for face in faces])], [])
    for position in part.live:
        fact = part.cell.facts[position]
        if fact.degree == 0:
            return _constant(part, position)
        if fact.degree == 1 and len(fact.axes) == 1:
            return _bound(part, position)
    return next((part.cases(choice) for choice in part.choices if len(part.cell.choices[choice]) < 2), None)


def _constant(part: Part, position: int) -> Branch:
    fact = part.cell.facts[position]
    value = polynomials.constant_term(fact.polynomial)
    if fact.holds_with(value):
        return Branch([], [part.without(position)])
    return Branch([weighted(len(part.faces), [(position, fmpq(-1 if value > 0 else 1))])], [])


def _bound(part: Part, position: int) -> Branch:
    """Make the fact an end of its variable's side, unless it says less than that end or contradicts the other."""
    fact, dimension = part.cell.facts[position], len(part.faces)
    (axis,), slope = fact.axes, fact.polynomial.leading_coefficient()
    at, is_strict = -polynomials.constant_term(fact.polynomial) / slope, fact.relation == ">"
    for end in (0, 1) if fact.relation == "==" else (int(slope < 0),):
        inward = 1 - 2 * end
        own, opposite = part.cell.sides[axis][end], part.cell.sides[axis][1 - end]
        is_open = [part.cell.facts[face].relation == ">" for face in part.faces[axis]]
        if opposite is not None and (inward * (at - opposite), is_strict or is_open[1 - end]) > (fmpq(0), False):
            return Branch([weighted(dimension, [(position, inward / slope), (part.faces[axis][1 - end], fmpq(1))])], [])
        if own is None or (inward * (at - own), is_strict) > (fmpq(0), is_open[end]):
            cut = Cut(axis, beyond(end, inclusive=is_strict), at)
            return part.narrowed(cut, fmpq(1), weighted(dimension, [(position, inward / slope)]))
    return Branch([], [part.without(position)])


def eliminated(part: Part, kept: Collection[int]) -> Branch | None:
    """Substitute a variable that a linear equation defines, unless that would fill a sparse problem or it is `kept`."""
    facts = part.cell.facts
    for position in part.live:
        equation = facts[position]
        if equation.relation != "==" or equation.degree != 1:
            continue
        others = [facts[each] for each in part.posed if each != position]
        nonlinear = [fact for fact in others if fact.degree > 1]
        axes = [axis for axis in equation.axes if axis in part.axes]
        is_dense = len(part.axes) <= 4 or any(fact.degree > 2 and set(axes) <= set(fact.axes) for fact in nonlinear)
        if not (is_dense or len(axes) <= 2) or not (axes := [axis for axis in axes if axis not in kept]):
            continue
        # The variable that moves the equation most loses least by being bounded through the others.
        axis = max(axes, key=partial(_sway, part, equation))
        step, live = Substitute(position, axis), (*part.without(position).live, *part.faces[axis])
        return _substituted(replace(part, live=live, definitions=(*part.definitions, step)), step)
    return None


def _sway(part: Part, equation: Fact, axis: int) -> fmpq:
    lower, upper = part.sides[axis]
    return abs(equation.polynomial.derivative(axis).leading_coefficient()) * (upper - lower)


def _substituted(part: Part, step: Substitute) -> Branch | None:
    value = part.cell.facts[step.fact].solved_for(step.axis)
    return (
        None
        if value is None
        else Branch([step], [replace(part, cell=part.cell.substituted(step.fact, step.axis, value))])
    )
