"""The proofs that make a `Zero` a witness: the signs for Poincaré-Miranda, and that its zeros are what is wanted."""

from dataclasses import replace

from flint import fmpq

from exactcheb.algebra import polynomials
from exactcheb.algebra.series import Series
from exactcheb.certificate.refutations import Cases, Empty, Move, Multiple, Region
from exactcheb.certificate.steps import Squares
from exactcheb.minimum.constrained.parts import weighted
from exactcheb.minimum.constrained.rounding import Zero
from exactcheb.minimum.squares.exact_linear import solve_any
from exactcheb.problem.domains import Domain
from exactcheb.problem.facts import ConstrainedCell, Fact
from exactcheb.problem.formulas import Atom, Formula, negation, subformulas
from exactcheb.problem.intervals import End, Interval


def region_witness(zero: Zero, domain: Domain, wanted: Formula) -> Region | None:
    """Return the witness that some feasible point of the box satisfies `wanted`, if the simplest proofs show it."""
    if not all(domain.is_in_sides([side[end] for side in zero.sides]) for end in (0, 1)):
        return None
    for axis, equation in zip(zero.axes, zero.equations, strict=True):
        for end, signed in zip(zero.sides[axis], (-equation, equation), strict=True):
            if Series.of(signed, [*zero.sides[:axis], (end, end), *zero.sides[axis + 1 :]]).lower_bound < 0:
                return None
    refuter = _Refuter(zero)
    refutations = [steps for each in (domain.constraint, wanted) if (steps := refuter.refutation(negation(each)))]
    signs = [([Squares()], [Squares()])] * len(zero.axes)
    return Region(zero.sides, zero.axes, zero.equations, signs, refutations) if len(refutations) == 2 else None


class _Refuter:
    """Refutes a formula on the zeros of the equations, one comparison at a time."""

    def __init__(self, zero: Zero) -> None:
        self._zero = zero
        self._fixed = {axis: a for axis, (a, b) in enumerate(zero.sides) if a == b}
        box = ConstrainedCell.of([Interval(End(a), End(b)) for a, b in zero.sides])
        self._cell = box.knowing(*(Fact(equation, "==") for equation in zero.equations))
        self._found: dict[str, tuple[fmpq, list[fmpq]] | None] = {}

    def refutation(self, formula: Formula) -> list[Move] | None:
        false: set[Formula] = set()
        for each in subformulas([formula]):
            if isinstance(each, Atom):
                cases = (replace(each, relation=">"), replace(each, relation="<")) if each.relation == "!=" else [each]
                is_false = all(self._empty(Fact.that(case.difference, case.relation), 0) for case in cases)
            else:
                is_false = (any if each.connective == "and" else all)(part in false for part in each.parts)
            false |= {each} if is_false else set()
        return self._steps(formula, false) if formula in false else None

    def _steps(self, formula: Formula, false: set[Formula]) -> list[Move]:
        def is_false(case: Formula) -> bool:
            if isinstance(case, Atom) and case.relation != "!=":
                return self._empty(Fact.that(case.difference, case.relation), 0) is not None
            return case in false

        steps: list[Move] = []
        pending = [(self._cell, formula)]
        while pending:
            before, assumed = pending.pop()
            cell = before.assuming(assumed)
            empties = (self._empty(cell.facts[k], k) for k in range(len(before.facts), len(cell.facts)))
            if empty := next(filter(None, empties), None):
                steps.append(empty)
                continue
            choice = next(
                k for k in range(len(before.choices), len(cell.choices)) if all(map(is_false, cell.choices[k]))
            )
            steps.append(Cases(choice))
            pending += ((cell, case) for case in reversed(cell.choices[choice]))
        return steps

    def _empty(self, fact: Fact, position: int) -> Empty | None:
        key = f"{fact.polynomial} {fact.relation}"
        if key not in self._found:
            self._found[key] = self._weights(fact)
        if (found := self._found[key]) is None:
            return None
        dimension, (sign, weights) = len(self._zero.sides), found
        multiples = [
            Multiple(2 * dimension + k, polynomials.ring(dimension).constant(-weight))
            for k, weight in enumerate(weights)
            if weight
        ]
        step = weighted(dimension, [(position, sign)])
        return replace(step, multiples=[*step.multiples, *multiples])

    def _weights(self, fact: Fact) -> tuple[fmpq, list[fmpq]] | None:
        """The fact fails all over the box, or is a combination of the equations and strict. Return the weights."""
        polynomial = polynomials.substitute(fact.polynomial, self._fixed)
        series = Series.of(polynomial, self._zero.sides)
        if not fact.holds_with(series.mean + series.radius) and fact.relation != "==":
            return fmpq(1), []
        if fact.relation == "==":
            return (fmpq(1 if series.mean < 0 else -1), []) if abs(series.mean) > series.radius else None
        weights = solve_any(self._zero.equations, polynomial) if fact.relation == ">" else None
        return None if weights is None else (fmpq(1), weights)
