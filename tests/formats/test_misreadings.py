"""Text that has a tempting wrong reading. Each is read as its author means it, or refused with the cause."""

import re

import numpy as np
import pytest
import sympy

from exactcheb import InputError, minimize, prove
from tests.formats.reading import read_claim, read_problem

READ = {
    "c=2\n%{\nc = c+3\n%}\nc*x^2": "2*x^2 | x",
    "x^2 #= c =# + 1": "x^2 + 1 | x",
    "#=====\nx^2\n#=====#": "x^2 | x",
    "#define the objective\nx^2": "x^2 | x",
    "f = x^2; // squared": "x^2 | x",
    "a = 2\n\n-a*x^2": "-2*x^2 | x",
    "f = x^2\n-3*x": "x^2 - 3*x | x",
    "g = x\nf = g^2\n  -3*x": "x^2 - 3*x | x",
    "clear all\nsyms x\nf = x^2": "x^2 | x",
    "f = lambda x: x**2 - x": "x^2 - x | x",
    "double p = 1.0/2 + x * 1/2;": "1/2*x + 1/2 | x",
    "y^2 where y = x + 1": "x^2 + 2*x + 1 | x",
    "x\\left[y + 1\\right]": "x*y + x | x, y",
    "2x+3b-2": "3*b + 2*x - 2 | b, x",
    "5b-3y": "5*b - 3*y | b, y",
    "3u^2-2u": "3*u^2 - 2*u | u",
    "2L+2W": "2*L + 2*W | L, W",
}
REFUSED = {
    "f[x_] := x^2 + 5\nf[x] - f[1]": "write a call as f(1)",
    "x[[1]]^2 + x[[2]]^2": "write x1 for an index",
    "x[i+1] - x[i]": "write x1 for an index",
    "f = @(x) x{1} + x{2}": "write x1 for an index",
    "x[-1] + x": "write x1 for an index",
    "x(i+1) - x(i-1)": "not a known function",
    "c = [0.5, 2]\nf = c[0] + c[1]*x\nx in [0, 1]": "the values of the entries",
    "a = 2\nb = 3\n\n# objective\n-a*x^2 + x": "or begin a statement",
    "c = sym(2);\nf = c*x^2": "only if it lists names",
    "c = sym('pi');\nf = c*x^2": "only if it lists names",
    "syms f(x)\nf(x) + x": "only if it lists names",
    "x = sdpvar(²,1)\nx": "only if it lists names",
    "from math import e\ne*x": "imports the constant e",
    "#define C 3\nC*x": "preprocessor",
    "#if 0\nx^2\n#else\n-x\n#endif": "preprocessor",
    "syms x y\nf = x^2 + y;\ny = 3;\nf": "either could be meant",
    "x^2 + y^2, y = 2*x": "may be a constraint",
    "x + y where y = 2*x": "may be a constraint",
    "double p = 1.0 + x*(0.5 + x*(1/6));": "C rounds 1/6 down",
    "0.1(6)*x": "repeating digits",
    "1.5x10^3*x^2": "sign of multiplication",
    "2x + 2f0": "another language",
    "2x + 3b-40": "another language",
}
LISTS = {
    "np.array([[1, 2], [3, 4]])": "4*x1*x2 + 3*x1 + 2*x2 + 1 | x1, x2",
    "[[1 2];[3 4]]": "4*x1*x2 + 3*x1 + 2*x2 + 1 | x1, x2",
    "array([[1., 2., 3.]])": "3*x^2 + 2*x + 1 | x",
    "double c[3] = {\n1.0, // x^0\n2.0, // x^1\n3.0 // x^2\n}; // Taylor": "3*x^2 + 2*x + 1 | x",
    "c0,c1,c2\n1,2,3": "3*x^2 + 2*x + 1 | x",
}
REFUSED_LISTS = {
    **{f"{first}\n1\n3": "" for first in ("O.5", "l.5", "pi/2", "M_PI", "None", "null", "N/A", "coef\n", "#####")},
    "1\n########\n3": "spreadsheet's error",
    "1\n-1.#IND00\n2": "spreadsheet's error",
    "\t1\t2": "empty line or cell",
    "c2,c1,c0\n1,2,3": "titles do not number",
    "a1,a3,a5\n1,2,3": "titles do not number",
    "1,0.5\n3,0.25\n5,0.1": "its degree",
    "2 0.5\n1 0.25\n0 0.1": "its degree",
    "0 5\n1 2": "its degree",
    "1.0E+00-2.0E+00 3.0E+00": "fields that touch",
    "double c[2][2] = {1.0, 2.0, 3.0, 4.0};": "sizes",
    "double c[] = {1, 1/2, 1/6};": "C rounds 1/2 down",
    "[1, 2]\nx in [0, 1]": "--box",
}


@pytest.mark.parametrize("text", READ)
def test_read(problem, text):
    assert problem(text) == READ[text]


@pytest.mark.parametrize("text", REFUSED)
def test_refused(text):
    with pytest.raises(InputError, match=re.escape(REFUSED[text])):
        read_problem(text)


@pytest.mark.parametrize("text", LISTS)
def test_list(problem, text):
    assert problem(text, basis="monomial") == LISTS[text]


@pytest.mark.parametrize("text", REFUSED_LISTS)
def test_refused_list(text):
    with pytest.raises(InputError, match=re.escape(REFUSED_LISTS[text]) or None):
        read_problem(text, basis="monomial")


def test_titles_may_descend(problem):
    assert problem("c2,c1,c0\n1,2,3", basis="descending") == "x^2 + 2*x + 3 | x"


@pytest.mark.parametrize("text", ["eps = 1\n-eps <= x^3 - x <= eps", "p(x) = x^3 - x\n-1 <= p(x) <= 1"])
def test_a_claim_that_begins_with_a_sign_follows_its_definition(text):
    assert read_claim(text) == read_claim("-1 <= x^3 - x <= 1")


def test_one_variable_in_two_spellings():
    with pytest.raises(InputError, match="one spelling"):
        prove([sympy.Symbol("x_1") >= 0, "x_1 <= 5"])


@pytest.mark.parametrize("source", [[np.timedelta64(1, "s")], range(10**30)])
def test_odd_arrays(source):
    with pytest.raises(InputError):
        read_problem(source, basis="monomial")


def test_a_damaged_npy_header(tmp_path):
    np.save(path := tmp_path / "c.npy", [1.0, 2.0])
    path.write_bytes(path.read_bytes().replace(b"}", b" "))
    with pytest.raises(InputError, match="NumPy can load"):
        read_problem(path, basis="monomial")


def test_a_shortened_number_keeps_its_size():
    said = repr(minimize("x", box="2^600/3^380:2"))
    assert "x in [(about 0.2050787232), 2]" in said
    assert "at x = (about 0.2050787232)" in said
