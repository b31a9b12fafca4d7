import re
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import fmpq

from exactcheb.errors import InputError
from tests.formats.reading import read_claim, read_problem

x, y = sympy.symbols("x y")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (3, "3 | "),
        (Fraction(-1, 3), "-1/3 | "),
        (Decimal("0.1"), "1/10 | "),
        ({}, "0 | "),
        ({0: "0.1", np.int64(2): 0.5}, "1/2*x^2 + 1/10 | x"),
        ({(1, 0, 0): 1, (0, 2, 0): Fraction(1, 3)}, "1/3*x2^2 + x1 | x1, x2, x3"),
        (x, "x | x"),
        ((x - y / 2) ** 2, "x^2 - x*y + 1/4*y^2 | x, y"),
        (0.25 * x**2.0, "1/4*x^2 | x"),
        (sympy.Poly(y * x**2, x), "x^2*y | x, y"),
        (sympy.Poly(y, y, x), "y | x, y"),
        (sympy.chebyshevt(2, x - 1, evaluate=False), "2*x^2 - 4*x + 1 | x"),
        (np.poly1d([2, 0, 1]), "2*x^2 + 1 | x"),
        (np.polynomial.Chebyshev([0, 0, 1], domain=[0, 2], symbol="t"), "2*t^2 - 4*t + 1 | t [0, 2]"),
        (np.polynomial.Legendre([0]), "0 | x"),
    ],
)
def test_object(problem, source, expected):
    assert problem(source) == expected


@pytest.mark.parametrize("kind", ["Polynomial", "Chebyshev", "Legendre", "Laguerre", "Hermite", "HermiteE"])
@pytest.mark.parametrize("domain", [(0.1, 0.7), (3, -2)])
def test_series_agrees_with_numpy(kind, domain):
    series = getattr(np.polynomial, kind)([0.3, -1, 0.7, 0, 2.1, -0.9], domain=domain, window=(-0.5, 2))
    read = read_problem(series, floats="decimal")
    assert [float(end) for end in read.box.sides[0]] == pytest.approx(sorted(domain))
    for k in range(6):
        assert float(read.polynomial(fmpq(k, 8))) == pytest.approx(series(k / 8), rel=1e-11)
    assert read_problem(series, floats="decimal", box=(5, 6)).polynomial == read.polynomial


def test_deep_sympy_expression():
    horner = x
    for _ in range(2000):
        horner = sympy.Add(sympy.Mul(x, horner, evaluate=False), 1, evaluate=False)
    assert read_problem(horner).polynomial(fmpq(1)) == 2001


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (0.1 * x, 'floats="exact"'),
        (np.polynomial.Polynomial([0.1]), 'floats="exact"'),
        (np.polynomial.Polynomial([1j]), "rational"),
        (np.polynomial.Polynomial([1], domain=[1, 1]), "single point"),
        (sympy.sin(x), "sin(x)"),
        (sympy.pi * x, "pi"),
        (sympy.sqrt(2) * x, "in 2^0.5"),
        (1 / x, "negative exponent"),
        (sympy.Poly(x + 3, modulus=5), "rationals"),
        (sympy.Poly(sympy.sin(x)), "sin(x)"),
        (x + sympy.Symbol("x", real=True), "both named x"),
        (sympy.Symbol("n", integer=True), "reals"),
        (x >= 0, "'prove'"),
        ({-1: 1}, "exponent"),
        ({1.0: 1}, "exponent"),
        ({1: 1, (1,): 1}, "same number"),
        ({(1, 0): 1, (1,): 1}, "same number"),
        ([1, 2], "basis="),
        (None, "dictionary"),
        (True, "rational"),
    ],
)
def test_refused(source, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read_problem(source)


def test_unknown_reading_of_floats():
    with pytest.raises(InputError, match="floats is 'binary'"):
        read_problem("x", floats="binary")


def test_relations(claim):
    assert claim(x**2 > y) == "x^2 > y | x, y"
    assert claim(sympy.And(x <= 1, y >= x)) == "y >= x and x <= 1 | x, y"
    real = sympy.Symbol("x", real=True)
    for source, cause in [
        (real**2 >= 0, "evaluate=False"),
        (1 > 2, "evaluate=False"),
        (x, "inequality"),
        ({0: 1}, "inequality"),
    ]:
        with pytest.raises(InputError, match=cause):
            read_claim(source)


def test_reading_imports_no_heavy_library():
    code = (
        "import sys; from exactcheb.formats import *; read_problem({1: 0.5}, Reading([(0, 1)]));"
        "print(sorted({'numpy', 'sympy'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"


def test_objects_that_know_their_variables(problem):
    _, b, a = sympy.ring("b, a", sympy.QQ)
    assert problem(b**2 + a / 2) == "b^2 + 1/2*a | a, b"
    assert problem(sympy.ring("t", sympy.QQ[y])[1] * y) == "t*y | t, y"
    assert problem(0 * a) == "0 | a, b"
    assert problem(np.poly1d([2, 0, 1], variable="z")) == "2*z^2 + 1 | z"


@pytest.mark.parametrize(
    "source",
    [
        3 * sympy.ring("x", sympy.GF(5))[1],
        sympy.ring("x", sympy.GF(5)[y])[1] * 3,
        sympy.Poly(3 * x * y, x, domain=sympy.GF(5)[y]),
        sympy.Poly(3 * x * y, x, domain=sympy.GF(5).frac_field(y)),
        {1: sympy.GF(5)(3)},
        {1: sympy.polys.domains.modularinteger.ModularIntegerFactory(5, sympy.ZZ, True, None)(3)},
    ],
    ids=repr,
)
def test_a_finite_field_is_not_the_rationals(source):
    with pytest.raises(InputError, match="rational"):
        read_problem(source)


def test_a_users_function_is_not_the_one_of_its_name():
    with pytest.raises(InputError, match="not among"):
        read_problem(sympy.Function("pow")(x, 2))


def test_a_bounded_absolute_value(claim):
    assert claim(abs(x - y) < 2) == "-2 < x - y and x - y < 2 | x, y"
