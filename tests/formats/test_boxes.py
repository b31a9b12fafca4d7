import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import fmpq

from exactcheb.errors import InputError
from exactcheb.formats import read_number, read_point, read_subset, read_tolerance
from tests.formats.reading import read_claim, read_problem

x, y = sympy.symbols("x y")
BOX = read_problem("x + y", box=(0, 1)).box


@pytest.mark.parametrize(
    "box", [(0, 0.5), "0:1/2", ["0:.5"], ("0", "2^-1"), "[0, 0.5]", [0, Fraction(1, 2)], np.array([0, 0.5])]
)
def test_one_side_for_all(problem, box):
    assert problem("x + y", box=box) == "x + y | x [0, 1/2], y [0, 1/2]"


@pytest.mark.parametrize(
    "box",
    [
        ["y=-1/2:3", "x=0:1"],
        "x=0:1,y=-0.5:3",
        "x in [0, 1], y in [-1/2, 3]",
        ["0:1", "y=-1/2:3"],
        {x: sympy.Interval(0, 1), "y": "-1/2:3"},
        [(0, 1), (Decimal("-0.5"), 3)],
        np.array([[0, 1], [-0.5, 3]]),
    ],
)
def test_a_side_for_each(problem, box):
    assert problem("y + x", box=box) == "x + y | x [0, 1], y [-1/2, 3]"


def test_names_in_any_spelling(problem):
    assert problem(r"x_1 + \lambda", box=["x_1=0:1", "lambda=0:2"]) == "x1 + λ | x1 [0, 1], λ [0, 2]"
    assert problem(sympy.Symbol("x_1"), box={"x1": (0, 1)}) == '"x_1" | x_1 [0, 1]'


def test_given_box_overrides_the_text(problem):
    text = "x + y\nx in (0, 1)\ny in (0, 2)"
    assert problem(text, box="3:4") == "x + y | x [3, 4], y [3, 4]"
    assert problem(text, box=["x=3:4", "a=5:6"]) == "x + y | a [5, 6], x [3, 4], y (0, 2)"
    with pytest.raises(InputError, match="spelling and case"):
        read_problem(text, box=["X=3:4"])
    with pytest.raises(InputError, match="spelling and case"):
        read_problem("speed\nspeed in [0, 1]", box=["spede=3:4"])


def test_problem_and_claim_take_a_new_box(problem, claim):
    read = read_problem("x - y^2")
    assert read_problem(read) is read
    assert problem(read, box={"y": (0, 1), "a": (2, 3)}) == "-y^2 + x | a [2, 3], x, y [0, 1]"
    assert claim(read_claim("x < y"), box=(0, 1)) == "x < y | x [0, 1], y [0, 1]"


@pytest.mark.parametrize(
    ("box", "cause"),
    [
        (["x=0:1"], "y is missing"),
        (["x=0:1", "x=0:2"], "two sides"),
        (["0:1", "2:3"], "NAME=LOW:HIGH"),
        ("1:0", "reversed"),
        ("0,1", "LOW:HIGH"),
        ("0,5:1", "comma inside a number"),
        ("0:inf", "finite"),
        ("0:x", "number was expected"),
        ((0, float("inf")), "finite"),
        ((0, 0.1), 'floats="decimal"'),
        ((0, 1, 2), "pair"),
        ([(0, 1)], "one side for each variable"),
        ({0, 1}, "must be (low, high)"),
        ({0: (0, 1)}, "by its name"),
    ],
)
def test_refused_box(box, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read_problem("x + y", box=box)


@pytest.mark.parametrize("point", ["x=1,y=1/2", "y = .5, x = 1", "1,1/2", "(1, 1/2)", {y: 0.5, "x": 1}, [1, "1/2"]])
def test_point(point):
    assert read_point(point, BOX) == (1, fmpq(1, 2))


@pytest.mark.parametrize("point", ["1/2", "x=1/2", "(1/2)", "(1)/(2)", 0.5, [Fraction(1, 2)]])
def test_point_in_one_variable(point):
    assert read_point(point, read_problem("x").box) == (fmpq(1, 2),)


@pytest.mark.parametrize(
    ("point", "cause"),
    [
        ("2,0", "outside"),
        ("1", "each variable"),
        ("0,5,0,5", "each variable"),
        ("x=1", "each variable"),
        ("x=0,5,y=1", "all its coordinates or none"),
        ("x=1,x=1", "twice"),
        ("x=1,z=1", "names z"),
        ((0.1, 0), "floats="),
    ],
)
def test_refused_point(point, cause):
    with pytest.raises(InputError, match=cause):
        read_point(point, BOX)


def test_subset():
    assert [read_subset(each, BOX) for each in ("y,x", "", "{y}", [y], {"x"}, x)] == [
        (0, 1),
        (),
        (1,),
        (1,),
        (0,),
        (0,),
    ]
    for subset, cause in [([1], "by its name"), (1, "by its name"), ("1", "not the name"), ("z", "names z")]:
        with pytest.raises(InputError, match=cause):
            read_subset(subset, BOX)


@pytest.mark.parametrize("tenth", [0.1, np.float64(0.1), np.float32(0.1), sympy.Float(0.1), sympy.Float("0.1", 30)])
def test_a_float_is_read_only_as_asked(tenth):
    with pytest.raises(InputError, match='floats="exact"'):
        read_number(tenth, "c")
    assert read_number(-tenth, "c", floats="decimal") == fmpq(-1, 10)
    exact = sympy.Rational(tenth if isinstance(tenth, sympy.Float) else float(tenth))
    assert read_number(-tenth, "c", floats="exact") == -fmpq(exact.p, exact.q)


@pytest.mark.parametrize("value", [True, None, 1j, Decimal("NaN"), sympy.oo, sympy.sqrt(2), "x - x", ""])
def test_refused_number(value):
    with pytest.raises(InputError, match=r"^the offset is "):
        read_number(value, "the offset")


def test_tolerance():
    for value in ("1e-8", "10^-8", 1e-8, Decimal("1e-8"), Fraction(1, 10**8)):
        assert read_tolerance(value) == fmpq(1, 10**8)
    for value, cause in [("nan", "finite"), (float("nan"), "finite"), (0, "positive"), ("1e-20000", "limit")]:
        with pytest.raises(InputError, match=cause):
            read_tolerance(value)
