"""Why a term has no good model: a branch that is not decided, or a call that may be undefined."""

from collections.abc import Sequence

from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.rationals import decimal_text
from exactcheb.errors import InputError
from exactcheb.problem.evaluation import Evaluation, Truth, at_point
from exactcheb.problem.formula_text import node_text
from exactcheb.problem.formulas import Atom, Call, Compound, Formula, Node, number, number_in
from exactcheb.problem.notation import ROOM, listing, name_text, point_text
from exactcheb.problem.ordering import in_order

_SHORT_BITS = 64
_POWERS = ": unless its exponent is a fixed whole number, a power needs a positive base"


def relevant(evaluation: Evaluation, roots: Sequence[Node]) -> list[Node]:
    """List what the roots depend on, without the branches and the parts that are decided not to matter."""
    truths = evaluation.truths

    def operands(node: Node) -> Sequence[Node]:
        if isinstance(node, Call) and node.operator == "ite":
            test, then, otherwise = node.operands
            return {Truth.TRUE: [then], Truth.FALSE: [otherwise], Truth.OPEN: node.operands, None: [test]}[truths[test]]
        return () if truths.get(node) in (Truth.TRUE, Truth.FALSE) else node.operands

    return in_order(roots, operands)


def undecided(evaluation: Evaluation, nodes: Sequence[Node], dimension: int) -> list[tuple[Formula, Node]]:
    """Return the conditions that would decide the branches, each with the node that calls for it."""
    found: list[tuple[Formula, Node]] = []
    for node in nodes:
        if isinstance(node, Atom) and evaluation.truths[node] is Truth.OPEN:
            found.append((node, node))
        if not isinstance(node, Call) or not (value := evaluation.values[node]) or node.operator == "ite":
            continue
        if node.operator in ("min", "max") and {-1, 1} <= {*evaluation.order(*node.operands)}:
            found.append((Atom(node.operands[0], ">=", node.operands[1]), node))
        if node.operator == "abs" or (node.operator == "atan2" and value.jumps):
            operand = evaluation.values[node.operands[0]]
            if operand and operand.range.lo < 0 and (operand.range.hi > 0 or node.operator == "atan2"):
                found.append((Atom(node.operands[0], ">=", number(0, dimension)), node))
    return found


def culprits(evaluation: Evaluation, nodes: Sequence[Node]) -> list[Call]:
    """Return the calls that have no value, though their operands have."""
    calls = (node for node in nodes if isinstance(node, Call) and node.operator != "ite")
    return [call for call in calls if not evaluation.values[call] and all(map(evaluation.values.get, call.operands))]


def outside_domain(call: Call, dimension: int) -> Formula:
    """Return the condition under which a call is undefined, where its operands are defined."""
    u, v, zero = call.operands[0], call.operands[-1], number(0, dimension)
    match call.operator:
        case "sqrt" | "log":
            return Atom(u, "<" if call.operator == "sqrt" else "<=", zero)
        case "/":
            return Atom(v, "==", zero)
        case "tan":
            return Atom(Call("cos", (u,)), "==", zero)
        case "asin" | "acos":
            return Compound("or", (Atom(u, "<", number(-1, dimension)), Atom(u, ">", number(1, dimension))))
        case "atan2":
            return Compound("and", (Atom(u, "==", zero), Atom(v, "==", zero)))
    if (exponent := number_in(v)) is not None:
        return Atom(u, "==" if exponent.q == 1 else "<" if exponent > 0 else "<=", zero)
    return Compound("or", (Atom(u, "<", zero), Compound("and", (Atom(u, "<=", zero), Atom(v, "<=", zero)))))


def refuse_if_undefined(evaluation: Evaluation, root: Node, point: Point, variables: Sequence[str]) -> None:
    """The root has no truth at the point of this evaluation. Say so, unless that is for want of digits."""
    for call in culprits(evaluation, relevant(evaluation, [root])):
        outside = outside_domain(call, len(point))
        if at_point(point, [outside], evaluation.on.bits).truths[outside] is Truth.TRUE:
            text, about = near(call, point, variables)
            is_real_power = call.operator == "^" and number_in(call.operands[1]) is None
            is_short = all(x.height_bits() <= _SHORT_BITS for x in point)
            where = f" at {point_text(point, variables, brief=True)}" if is_short else f" near {about}"
            raise InputError(f"{text} is undefined{where if point else ''}{_POWERS * is_real_power}")


def near(call: Node, point: Point, variables: Sequence[str]) -> tuple[str, str]:
    """Word a call, and a point to a few digits."""
    pieces = [f"{name_text(name)} = {decimal_text(x, 10, 'nearest')}" for name, x in zip(variables, point, strict=True)]
    return node_text(call, variables, brief=True), listing(pieces, ROOM)
