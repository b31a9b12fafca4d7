"""What a certificate of version 2 claims, tested at points in Arb's balls. It shares nothing with the checkers."""

import operator
from functools import reduce
from itertools import product
from math import prod

from flint import arb, ctx, fmpq

RELATIONS = {">=": "ge", ">": "gt", "<=": "le", "<": "lt", "==": "eq", "!=": "ne"}
OPPOSITE = {">=": "<", ">": "<=", "<=": ">", "<": ">=", "==": "!=", "!=": "=="}
OPERATORS = {"+": lambda *terms: reduce(operator.add, terms), "*": operator.mul, "/": operator.truediv}
OPERATORS |= {"^": operator.pow, "abs": abs, "min": arb.min}


def truth(left, relation, right):
    """It is None where the balls do not tell."""
    told = [getattr(operator, RELATIONS[each])(left, right) for each in (relation, OPPOSITE[relation])]
    return told[0] if any(told) and left.is_finite() and right.is_finite() else None


def values_at(nodes, point):
    values = []
    for node in nodes:
        if isinstance(node, list):
            values.append(arb(sum((fmpq(c) * prod(point[i] ** k for i, k in powers) for c, powers in node), fmpq(0))))
        elif "operator" in node:
            function = OPERATORS.get(node["operator"]) or getattr(arb, node["operator"])
            values.append(function(*(values[k] for k in node["operands"])))
        elif "relation" in node:
            values.append(truth(values[node["left"]], node["relation"], values[node["right"]]))
        else:
            parts, decisive = [values[k] for k in node["parts"]], node["connective"] == "or"
            values.append(decisive if decisive in parts else None if None in parts else not decisive)
    return values


def assert_true(document):
    """No point of a grid contradicts the claim, and neither does its witness."""
    problem, claim, witness = document["problem"], document["claim"], document["evidence"].get("witness", {})
    lines = []
    for opening, low, high, closing in problem["box"]:
        a, b = fmpq(low.replace("inf", "3")), fmpq(high.replace("inf", "3"))
        lines.append([a + (b - a) * fmpq(k, 12) for k in range(opening == "(", 13 - (closing == ")"))])

    def compared(values, end):
        return truth(values[claim["objective"]], ">=" if end == "lower" else "<=", arb(fmpq(claim[end])))

    outer, inner = ("lower", "upper") if claim["kind"] == "minimum" else ("upper", "lower")
    with ctx.workprec(300):
        for values in (values_at(problem["nodes"], point) for point in product(*lines)):
            if values[problem["constraint"]] and claim["kind"] != "fails":
                assert (
                    values[claim["condition"]] if claim["kind"] == "holds" else compared(values, outer)
                ) is not False
        if "point" in witness:
            values = values_at(problem["nodes"], [*map(fmpq, witness["point"])])
            shown = not values[claim["condition"]] if claim["kind"] == "fails" else compared(values, inner)
            assert False not in (values[problem["constraint"]], shown)
