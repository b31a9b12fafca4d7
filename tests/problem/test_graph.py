"""Every format gives the same graph, which keeps what was written."""

from itertools import product

import pytest
import sympy

from exactcheb.formats import Reading
from exactcheb.formats.sources import draft_of
from exactcheb.problem import conditions
from exactcheb.problem.excerpts import excerpt
from exactcheb.problem.expressions import ARITIES, Comparison, Junction, nodes_in

x, y = sympy.symbols("x y")
SCRIPT = "(declare-const x Real) (declare-const y Real) "


def draft(source, claim=False):
    return draft_of(source, Reading(), claim=claim)


def written(source, claim=False):
    return excerpt(draft(source, claim).goal, 9)


@pytest.mark.parametrize("text", ["x/x", "0*log(x)", "log(x)^0", "1/x - 1/x", "sqrt(x)^2", "e^0", "x - x", "2*pi"])
def test_nothing_is_simplified(text):
    assert written(text + " ") == text


@pytest.mark.parametrize("name", [name for name, count in ARITIES.items() if name[0].islower() and count != 0])
def test_every_function_in_every_format(name):
    arguments = [x] if ARITIES[name] == 1 else [x, y]
    text, term = f"{name}({', '.join(map(str, arguments))})", f"({name} {' '.join(map(str, arguments))})"
    sources = [text, f"{SCRIPT} (minimize {term})", f"(FPCore (x y) {term})"]
    if name != "sqrt":  # SymPy makes that a power.
        sources.append(getattr(sympy, name.title() if name in ("abs", "min", "max") else name)(*arguments))
    assert {written(source) for source in sources} == {text}


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("ln(x) + arctan(y)", "log(x) + atan(y)"),
        (r"\sqrt{x} + \sin\left(y\right)^2", "sqrt(x) + sin(y)^2"),
        ("2|x - |y| |", "2*abs(x - abs(y))"),
        ("Sin[x] ArcCos[y]", "sin(x)*acos(y)"),
        ("expm1(x)", "exp(x) - 1"),
        ("x^(1/3)", "x^(1/3)"),
        ("(FPCore (x) (* PI_4 E x))", "(pi/4)*exp(1)*x"),
        (SCRIPT + "(minimize (ite (< x y) x real.pi))", "choice(x < y, x, pi)"),
    ],
)
def test_other_spellings(source, expected):
    assert written(source) == expected


def test_equal_parts_are_one_node():
    goal = draft("sin(x + 1)*sin(x + 1) + (x + 1)").goal
    assert [excerpt(node) for node in nodes_in([goal])][:4] == ["x", "1", "x + 1", "sin(x + 1)"]
    assert len(nodes_in([goal])) == 6


def test_constraints_are_kept_beside_the_goal():
    read = draft("minimize x + y subject to x^2 + y^2 == 3, x*y >= 1 or x < 0, x in [0, 2], y in [0, 2]")
    assert [excerpt(each) for each in read.constraints] == ["x^2 + y^2 == 3", "or(x*y >= 1, x < 0)"]
    assert (read.direction, list(read.sides)) == ("minimize", ["x", "y"])


def holds(condition, signs):
    """Evaluate comparisons of a variable with 0, given the sign of each variable."""
    if isinstance(condition, Comparison):
        value = signs[condition.operands[0].name]
        return {"<": value < 0, ">": value > 0, "<=": value <= 0, ">=": value >= 0}[condition.relation]
    truths = [holds(part, signs) for part in condition.operands]
    return {"and": all(truths), "or": any(truths), "not": not any(truths)}[condition.connective]


@pytest.mark.parametrize(
    ("text", "term", "truth"),
    [
        ("A or B and not C", "(or A (and B (not C)))", lambda a, b, c: a or (b and not c)),
        ("A => B => C", "(=> A B C)", lambda a, b, c: not a or not b or c),
        ("not (A or B) => C", "(=> (not (or A B)) C)", lambda a, b, c: a or b or c),
        ("(A && B) ∨ (¬A ∧ C)", "(ite A B C)", lambda a, b, c: b if a else c),
        (None, "(xor A B C)", lambda a, b, c: a ^ b ^ c),
        (None, "(= A B C)", lambda a, b, c: a == b == c),
        (None, "(distinct A (or B C))", lambda a, b, c: a != (b or c)),
    ],
)
def test_connectives(text, term, truth):
    script = SCRIPT + f"(declare-const z Real) (assert (let ((A (> x 0)) (B (> y 0)) (C (> z 0))) (or false {term})))"
    claims = [Junction("not", (draft(script, claim=True).goal,))]
    if text:
        claims.append(draft(text.replace("A", "x > 0").replace("B", "y > 0").replace("C", "z > 0"), claim=True).goal)
    for claim, truths in product(claims, product([False, True], repeat=3)):
        signs = dict(zip("xyz", map(int, truths), strict=True))
        parts = conditions.conjuncts(draft("0").graph, [claim])
        assert holds(claim, signs) == all(holds(part, signs) for part in parts) == truth(*truths)
