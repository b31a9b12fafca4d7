"""Reading SMT-LIB 2 scripts over the reals: of what they assert, one part is the goal, and the rest is the domain."""

from collections.abc import Sequence

from flint import fmpq

from exactcheb.formats.drafts import Draft, located
from exactcheb.formats.sexp.script import Script
from exactcheb.formats.source import Source
from exactcheb.problem import conditions
from exactcheb.problem.conditions import Restriction
from exactcheb.problem.expressions import Comparison, Condition, Expression, Node, variables_in
from exactcheb.problem.intervals import End, Interval

_TRUTH_SIDE = Interval(End(fmpq(0)), End(fmpq(1)))


def read_smtlib(source: Source, *, claim: bool) -> Draft:
    """Read a script. Its claim is the negation of its goal, so that proved means unsat."""
    script = Script(source)
    with located(source, graph := script.graph):
        script.read()
        asserted = conditions.conjuncts(graph, script.assertions)
        parts = [each for each in asserted if not conditions.is_trivial(graph, each)]
        found = conditions.restrictions(graph, parts)
        goal: Node
        if script.objective is not None and claim:
            raise source.error(None, "the script has an objective, not a goal to refute: use minimize or maximize")
        if script.objective is not None:
            goal = script.objective
        elif (place := _place_of_goal(found)) is not None:
            goal, _ = graph.negate(parts.pop(place)), found.pop(place)
        elif claim:
            goal = graph.join("or", [])
        else:
            message = (
                "the script asserts no goal beside the bounds on its variables; if one is the goal, assert it last"
            )
            raise source.error(None, message)
        draft = Draft(graph, goal, variables_in([goal, *parts]), source, has_default_box=False, status=script.is_unsat)
        draft.restrict(parts, found)
        draft.truths = script.truths.intersection(draft.variables)
        draft.sides |= {name: draft.sides.get(name, Interval()).meet(_TRUTH_SIDE) for name in sorted(draft.truths)}
        if isinstance(goal, Condition) and not claim:
            draft.goal = _slack(draft, goal)
    return draft


def _place_of_goal(found: Sequence[Restriction | None]) -> int | None:
    """Return the last assertion that is no bound; or the last of all, if it does more than complete a side."""
    if None in found:
        return len(found) - 1 - found[::-1].index(None)
    bounds = [each for each in found if each]
    earlier = [each.interval for each in bounds[:-1] if each.variable == bounds[-1].variable]
    last = bounds[-1].interval if bounds else Interval()
    repeats_an_end = any((side.lower and last.lower) or (side.upper and last.upper) for side in earlier)
    return None if not bounds or all(last) or (earlier and not repeats_an_end) else len(found) - 1


def _slack(draft: Draft, claim: Condition) -> Expression:
    """Return the side that the claim says is greater, minus the other."""
    (first, *others) = conditions.conjuncts(draft.graph, [claim]) or [claim]
    if others or not isinstance(first, Comparison) or first.relation in ("==", "!="):
        raise draft.error(claim, "the goal has several inequalities, so no one polynomial; use 'prove'")
    left, right = first.operands
    return draft.graph.subtract(left, right) if ">" in first.relation else draft.graph.subtract(right, left)
