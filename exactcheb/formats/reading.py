"""From whatever the user has to a `Problem` or a `Claim`: read a draft, settle its box, and expand it."""

from typing import cast

from exactcheb.errors import InputError
from exactcheb.formats.boxes import read_side, settle_box
from exactcheb.formats.drafts import Direction, Draft, located
from exactcheb.formats.sexp.smtlib_writer import claim_smtlib, problem_smtlib
from exactcheb.formats.sources import Reading, draft_of, loaded
from exactcheb.problem import conditions
from exactcheb.problem.conditions import End
from exactcheb.problem.expansion import expand
from exactcheb.problem.expressions import Condition, Expression
from exactcheb.problem.problems import Claim, Inequality, Problem

_AS_IT_IS = Reading()


def read_problem(given: object, reading: Reading = _AS_IT_IS, *, direction: Direction | None = None) -> Problem:
    """Read a polynomial and its box, for a caller that will go in this direction. docs/input.md lists the inputs.

    >>> problem = read_problem("3x² − y/2", Reading(box="0:1"))
    >>> problem.box.variables, problem.polynomial
    (('x', 'y'), 3*x0^2 - 1/2*x1)
    """
    if isinstance(given, Problem) and reading.box is None and reading.basis is None:
        return given
    draft = draft_of(loaded(given), reading, claim=False)
    if direction and draft.direction not in (None, direction):
        sought = f"{direction[:3]}imum"
        raise draft.source.error(
            None, f"the input says {draft.direction}, but this bounds the {sought}: delete the word, or negate"
        )
    return _problem(draft, reading, ordered=isinstance(given, Problem))


def read_claim(given: object, reading: Reading = _AS_IT_IS, *, within: object = None) -> Claim:
    """Read inequalities and their box; or, with `within`, a polynomial that is claimed to stay in that interval."""
    draft = draft_of(loaded(given), reading, claim=within is None)
    if within is not None:
        lower, upper = cast(tuple[End, End], read_side(within, "the interval of within", reading.floats))
        graph, objective = draft.graph, _objective(draft, "within takes a polynomial, but this is an inequality")
        parts = [
            graph.compare(graph.number(lower.value), "<" if lower.open else "<=", objective),
            graph.compare(objective, "<" if upper.open else "<=", graph.number(upper.value)),
        ]
        draft.goal = graph.join("and", parts)
    return _claim(draft, reading, ordered=isinstance(given, Problem | Claim))


def as_smtlib(given: object, reading: Reading) -> tuple[str, Problem | Claim]:
    """Return a script for the claim or else the problem that the input is, and what was read."""
    given = loaded(given)
    try:
        draft = draft_of(given, reading, claim=True)
    except InputError as as_claim:
        try:
            draft = draft_of(given, reading, claim=False)
        except InputError:
            raise as_claim from None
    if isinstance(draft.goal, Condition):
        claim = _claim(draft, reading)
        return claim_smtlib(claim), claim
    problem = _problem(draft, reading)
    return problem_smtlib(problem, draft.direction or "minimize"), problem


def _objective(draft: Draft, complaint: str) -> Expression:
    if isinstance(draft.goal, Condition):
        raise draft.error(draft.goal, complaint)
    return draft.goal


def _require_box(draft: Draft) -> None:
    for constraint in draft.constraints:
        raise draft.error(
            constraint,
            "this condition is not a side, such as '-2 <= x <= 2', so the domain is not a box, and only a box can "
            "constrain the variables; if it is to be proved too, join it to the claim with 'and'",
        )


def _problem(draft: Draft, reading: Reading, *, ordered: bool = False) -> Problem:
    objective = _objective(draft, "a polynomial was expected, but this is an inequality; 'prove' takes those")
    _require_box(draft)
    box = settle_box(draft, reading.box, reading.floats, ordered=ordered)
    with located(draft.source, draft.graph):
        return Problem(expand([objective], box.variables)[0], box)


def _claim(draft: Draft, reading: Reading, *, ordered: bool = False) -> Claim:
    if not isinstance(draft.goal, Condition):
        raise draft.source.error(
            None, "a claim needs an inequality, as in 'x^2 >= 0', but this is a polynomial; or give --within LOW:HIGH"
        )
    _require_box(draft)
    with located(draft.source, draft.graph):
        parts = conditions.inequalities(draft.graph, draft.goal)
        box = settle_box(draft, reading.box, reading.floats, ordered=ordered)
        sides = expand([side for left, _, right in parts for side in (left, right)], box.variables)
    return Claim(tuple(map(Inequality, sides[::2], [relation for _, relation, _ in parts], sides[1::2])), box)
