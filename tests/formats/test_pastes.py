"""Text as it is pasted from programs and papers: definitions, declarations, directions and quantifiers."""

import re

import pytest

from exactcheb import InputError, LimitError, bound, limits, maximize, minimize
from tests.formats.reading import read_claim, read_problem

PROBLEMS = {
    "x^4 + x^2 | x": [
        "g = x^2\nh = g + 1\nf = g*h",
        "f = g*h; g = x^2; h = g + 1",
        "g*(g + 1) where g = x^2",
        "sq(t) = t^2\nf(x) = sq(sq(x)) + sq(x)",
        "sq[t_] := t^2\nsq[sq[x]] + sq[x]",
        "sq = @(t) t.^2;\nf = @(x) sq(x).*(sq(x) + 1);",
        "p = x^2; p = p + 1; p = p*x^2",
        "const float one = 1.0f;\nfloat y = x*x; /* squared */\ndouble r = fma(y, y, one*y);",
        "pow(x, 4) + powf(x, 2)",
        "np.power(x, 4) + std::fma(x, x, 0)",
        "f = x^4 + x^2\nunused = y\nminimize f",
        "n = 4; x^n + x^(n/2)",
        "minimize x^4 + x^2",
        "Maximize:\n  x^4 + x^2",
        "min (x^2 + 1)*x^2",
        "minimize f(x) = x^4 + x^2",
    ],
    "x*y^2 + 1 | x, y": [
        "syms x y\nxy^2 + 1",
        "syms x y z real; f = xy^2 + 1",
        "var('x y')\nxy^2 + 1",
        'var("x, y"); yxy + 1',
        "from sympy import *\nx, y = symbols('x y', real=True)\nf = x*y**2 + 1",
        "import sympy as sp\nx = sp.Symbol('x')\ny = sp.Symbol('y')\nx*y**2 + 1",
        "using DynamicPolynomials\n@polyvar x y  # two\nf = x*y^2 + 1",
        "sdpvar x y\nxy^2 + 1",
        "x = sdpvar(1,1); y = sdpvar(1);\nx*y^2 + 1",
        "f(x, y) = xy^2 + 1",
        "xy^2 + 1\nx in [-1, 1]\ny in [-1, 1]",
    ],
    "x1^2 + x2 | x1, x2": [
        "@polyvar x[1:2]\nx[1]^2 + x[2]",
        "x = sdpvar(2,1);\nf = x(1)^2 + x(2)",
        "x1, x2 = symbols('x1:3')\nx1x1 + x2",
        "f(x) = x1^2 + x2; minimize f(x)",
    ],
    "a^2*b - a*b^2 | a, b": ["syms a b\nab(a-b)", "f(a, b) = ab(a-b)", r"f(a, b) = ab\left(a - b\right)"],
    "x^2 | x [-2, 2]": ["a = 2\nf = x^2\n-a <= x <= a", "f = x^2; a = 2; x in [-a, a]", "x^2 for all x in [-2, 2]"],
    'x + "xy" | x, xy': ["syms x xy\nxy + x"],
    "pow + var | pow, var": ["pow + var"],
}


@pytest.mark.parametrize(("text", "expected"), [(t, e) for e, texts in PROBLEMS.items() for t in texts])
def test_problem(problem, text, expected):
    assert problem(text) == expected


def test_sides_given_by_name_declare_their_letters(problem):
    assert problem("xy", box=["x=0:1", "y=0:2"]) == "x*y | x [0, 1], y [0, 2]"
    assert problem("xy", box=["xy=0:1"]) == '"xy" | xy [0, 1]'


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("f = x^2\ng = x^3", "never used"),
        ("f = x^2\n3*x", "never used"),
        ("y = x; y = 1 - x; minimize y", "never used"),
        ("f = g; g = f", "defined by itself"),
        ("x = 2*x - 1; x^2", "defined by itself"),
        ("f(x) = f(x - 1)", "defined by itself"),
        ("g = x^2; f(x) = g + 1; f(2)", "the parameter of a function"),
        ("a = 1; f(x) = a*x; a = 2; f(y) + a", "more than once"),
        ("f(x) = x^2; f(x, y)", "takes 1 arguments"),
        ("f(x) = a*x; f(y)", "not among the parameters"),
        ("f(x) = x*x1", "not among the parameters"),
        ("x + y subject to y = 2*x", "not a box"),
        ("x + y s.t. x in [0, 1]\ny = 2*x", "not a box"),
        ("y = 2*x; x + y; y in [0, 1]", "for an equation, write"),
        ("f = x*y\nx + y <= 1", "not a box"),
        ("n = 2; x^n(1 - x)", "where this exponent ends"),
        ("syms x y; 1/xy", "ambiguous"),
        ("syms x; xy", "may be a product"),
        ("syms n integer\nn^2", "integer"),
        ("x = symbols('x', positive=True)\nx", "positive=True"),
        ("x = symbols('x1:4')\nx[1]", "one by one"),
        ("x = sdpvar(2)\nx(1)", "matrix"),
        ("x = sdpvar(2,1)\nx(3)", "no such entry"),
        ("@polyvar x[1:2]\nx^2", "is a vector"),
        ("x^2 for all x", "no bounds"),
        ("minimize x\nmaximize x", "only one objective"),
        ("max(x, y)", "max is not a polynomial"),
        ("pow(x)", "takes 2 arguments"),
        ("np.e*x", "unexpected"),
        (r"\sqrt[3]{x}", "root"),
        ("|2|x| - 1|", "may open or close"),
        ("f = x*x; f(2)", "ambiguous"),
    ],
)
def test_refused_problem(text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read_problem(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("for all x in [0, 1]: x^2 <= x", "x^2 <= x | x [0, 1]"),
        ("For all x, y in [0, 1], xy <= 1", "x*y <= 1 | x [0, 1], y [0, 1]"),
        ("for all x, x^2 <= x, x in [0, 1]", "x^2 <= x | x [0, 1]"),
        ("x^2 <= x for every 0 <= x <= 1", "x^2 <= x | x [0, 1]"),
        ("prove x^2 >= 0", "x^2 >= 0 | x"),
        ("p = x^2\nq = x^4\nq <= p", "x^4 <= x^2 | x"),
        ("f >= 0 where f = x^2", "x^2 >= 0 | x"),
        ("f = 0.5f*x; f < 1", "1/2*x < 1 | x"),
        ("a = 2; x <= a; x in [0, 1]", "x <= 2 | x [0, 1]"),
        ("|x^2 - 1| <= 1", "-1 <= x^2 - 1 and x^2 - 1 <= 1 | x"),
        ("y > abs(x)", "-y < x and x < y | x, y"),
        ("not (x^2 < 0 or x > 1)", "x^2 >= 0 and x <= 1 | x"),
        ("x*x == x^2", "x^2 <= x^2 and x^2 >= x^2 | x"),
        ("x + y in [-2, 2)", "-2 <= x + y and x + y < 2 | x, y"),
        ("x^2\n - 2\n > y", "x^2 - 2 > y | x, y"),
        ("x^2 >= 0, 0 <= x <= 1 and y = [1, 2]", "x^2 >= 0 | x [0, 1], y [1, 2]"),
    ],
)
def test_claim(claim, text, expected):
    assert claim(text) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("min x^2 <= 1/2", "takes a polynomial"),
        ("x = y >= 0", "equation"),
        ("x + y >= 0, z = x", "never used"),
    ],
)
def test_refused_claim(text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read_claim(text)


def test_the_direction_must_be_that_of_the_command():
    assert (minimize("minimize x").upper, maximize("maximize x").lower) == (-1, 1)
    for search, text in [(minimize, "maximize x"), (maximize, "min x"), (lambda f: bound(f, 2), "max x")]:
        with pytest.raises(InputError, match="the input says"):
            search(text)


def test_long_chains_of_definitions():
    chain = "p0 = x\n" + "".join(f"p{k + 1} = p{k} + p{k}\n" for k in range(3000))
    assert read_problem(chain).polynomial.coeffs() == [2**3000]


def test_functions_that_double_at_every_level_meet_a_limit(monkeypatch):
    monkeypatch.setattr(limits, "INLINED_TOKENS", limits.Limit("inlining", 1000))
    doubling = "g0(t) = t\n" + "".join(f"g{k + 1}(t) = g{k}(t + 1) + g{k}(2*t)\n" for k in range(60))
    with pytest.raises(LimitError, match="inlining"):
        read_problem(doubling)
