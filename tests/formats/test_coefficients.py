import io
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

import exactcheb
from exactcheb import ChebyshevPolynomial, InputError, to_chebyshev
from tests.formats.reading import read_problem


def saved(save, array, **options):
    file = io.BytesIO()
    save(file, np.array(array), **options)
    return file.getvalue()


FILES = {
    "savetxt": saved(np.savetxt, [1, 2, 3]),
    "savetxt with a header": saved(np.savetxt, [1, 2, 3], header="c"),
    "savetxt of a row": saved(np.savetxt, [[1, 2, 3]], delimiter=","),
    "npy": saved(np.save, [1.0, 2.0, 3.0]),
    "npy of a column": saved(np.save, [[1], [2], [3]]),
    "npy of singles": saved(np.save, np.array([1, 2, 3], ">f4")),
    "Excel's CSV": b"1\r\n2\r\n3\r\n",
    "Excel's CSV in UTF-8": b"\xef\xbb\xbf1\r\n2\r\n3\r\n",
    "Excel's Unicode text": "1\r\n2\r\n3\r\n".encode("utf-16"),
    "Excel's CSV with a title": b'"Coefficient"\r\n1\r\n2.00E+00\r\n3\r\n',
    "Excel's CSV with empty cells": b"1,,\r\n2,,\r\n3,,\r\n,,\r\n",
    "Excel's row": b"sep=;\r\nc0;c1;c2\r\n1;2;3\r\n",
    "MATLAB's save -ascii": b"   1.0000000e+00   2.0000000e+00   3.0000000e+00\n",
}


@pytest.mark.parametrize("name", FILES)
def test_a_saved_column(name, run):
    Path("c").write_bytes(FILES[name])
    assert run("convert", "c", "--basis", "chebyshev", "--to", "monomial").out == "6*x^2 + 2*x - 2\n"
    refused = run("maximize", "c")
    assert refused.code == 2 and "--basis" in refused.err


LISTS = {
    "3*x^2 - 2*x + 1 | x": [
        *("[1, -2, 3]", "1 -2 +3", "1,-2,3", "1;-2;3", "1\t-2\t3", "1\n-2\n3\n\n", "(1, -2, 3)", "{1, -2, 3}"),
        *(
            "p = [1 -2 3];",
            "[1; -2; 3]",
            "[1 -2 3]'",
            "[1\n -2\n 3]",
            "[[1], [-2], [3]]",
            "[1, -2,\n 3,]",
            "[1. -2.\n 3.]",
        ),
        *("array([ 1., -2.,  3.])", "np.array([2/2, -2^1, 1 + 2])", "c(1, -2, 3)", "[|1, -1b1, 3b0|]", '"1","-2","3"'),
        *("static const float c[] = {1.0f, -0x1p1f, 3.f};", "1d0, -2d0, 3d0", "# a\n1 # b\n−2\n3", "[1 -2 ...\n 3]"),
    ],
    "4*x1*x2 + 3*x1 + 2*x2 + 1 | x1, x2": [
        *("[[1,2],[3,4]]", "[[1 2]\n [3 4]]", "[1 2; 3 4]", "[1, 2\n 3, 4]", "{{1, 2}, {3, 4}}"),
        *("1 2\n3 4", "1, 2\n3, 4", "1.0,2.0\n3.0,4.0", "1;2\n3;4"),
    ],
    "1/10 | x": ["0.1", "[0.1]"],
}


@pytest.mark.parametrize(("text", "expected"), [(t, e) for e, texts in LISTS.items() for t in texts])
def test_text(problem, text, expected):
    assert problem(text, basis="monomial") == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0,75\n-0,5\n1", "comma inside a number"),
        ("0,75;-0,5", "comma inside a number"),
        ("0,75\t-0,5", "comma inside a number"),
        ("1,000", "comma inside a number"),
        ("1\xa0000\n2\xa0000", "thousands"),
        ("1\n(0.5)\n3", "in brackets is negative"),
        ("1\n#DIV/0!\n3", "spreadsheet's error"),
        ("#N/A,1\n2.5,3", "spreadsheet's error"),
        ("1\n\n3", "shift the degrees"),
        ("1\t\t3", "shift the degrees"),
        ("1,,3", "shift the degrees"),
        (",0\n0,1.5\n1,2.5", "shift the degrees"),
        ("k,c\n0,1.5\n2,2.5", "gives each coefficient its degree"),
        ("0 1.5\n1 2.5\n2 3.5", "gives each coefficient its degree"),
        ("[1 2\n 3 4]", "one list or the rows"),
        ("1, 2,\n3, 4,", "one list or the rows"),
        ("1 2\n3", "row 2 of the coefficients has 1"),
        ("[1 - 3 2]", "part all entries with commas"),
        ("[1, 2 -3]", "part all entries with commas"),
        ("[1., 2., ..., 9.]", "every term"),
        ("pi\n1", "irrational"),
        ("NaN\n1", "finite"),
        ("[1, 2j]", "imaginary"),
        ("x^2 + 1", "must be a list of numbers"),
        ("[1, 2)", "does not match"),
        ("[]", "empty"),
        ("# nothing", "empty"),
    ],
)
def test_refused_text(text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read_problem(text, basis="monomial")


@pytest.mark.parametrize(
    "source",
    [
        *(
            "0.75\n-0.5\n-0.125",
            "0.75\n-0.5\nx in [0, 1]",
            "1/3\n- 1/2",
            "# c\n\n-1\n+2",
            "c\n-0.5\n-0.25",
            "c\n0.5\n0.25",
        ),
        *("1 -3 +2", "1 2 3", "1,2,3", "(1 -3)", "{1 -3}", "[0, 1]", "p = [1 -3 +2];", "[1 -3]*x", "minimize 1 -3"),
        *([1, 2], (1, 2), np.ones(2)),
    ],
    ids=repr,
)
def test_a_bare_list_needs_its_basis(source):
    for read in (exactcheb.minimize, exactcheb.prove):
        with pytest.raises(InputError, match="--basis"):
            read(source)


def test_sums_of_numbers_are_no_lists(problem):
    sums = ["1 - 3", "1-3", "1 +\n-3", "(1 -3)*x^0", "x\n-1 - x - 1"]
    assert {problem(text).partition(" |")[0] for text in sums} == {"-2"}


floats = st.floats(-100, 100, width=32)


@given(arrays(np.float64, array_shapes(max_dims=3, min_side=2, max_side=3), elements=floats), st.data())
def test_arrays_agree_with_numpy(array, data):
    sides = [(k, 2 * k + 2) for k in range(array.ndim)]
    t = [data.draw(st.integers(-4, 4)) / 4 for _ in sides]
    x = [(a + b + each * (b - a)) / 2 for each, (a, b) in zip(t, sides, strict=True)]
    for basis, value, at, written in [
        ("chebyshev", np.polynomial.chebyshev.chebval, t, array),
        ("monomial", np.polynomial.polynomial.polyval, x, array),
        ("descending", np.polynomial.polynomial.polyval, x, np.flip(array)),
    ]:
        expected = array
        for coordinate in at:
            expected = value(coordinate, expected)
        p = to_chebyshev(written, basis=basis, box=sides)
        assert float(p(x)) == pytest.approx(expected, abs=1e-6)
        assert p == to_chebyshev(written.tolist(), basis=basis, box=sides)


def test_floats_are_exact_and_text_is_decimal():
    assert ChebyshevPolynomial([0.1]) == ChebyshevPolynomial(np.array([0.1])) == Fraction(0.1)
    assert ChebyshevPolynomial(np.array([0.1], np.float32)) == Fraction(float(np.float32(0.1)))
    tenths = [ChebyshevPolynomial("0.1"), ChebyshevPolynomial(["0.1"]), ChebyshevPolynomial([0.1], floats="decimal")]
    assert set(tenths) == {Fraction(1, 10)}


def test_other_arrays():
    p = to_chebyshev("1 + 2*T_1(x)")
    assert ChebyshevPolynomial(sympy.Matrix([1, 2])) == ChebyshevPolynomial({0: 1, 1: 2}) == p
    assert ChebyshevPolynomial(range(1, 3)) == ChebyshevPolynomial(np.ma.array([1, 2])) == p


class Residues(np.ndarray):
    """As the arrays over a finite field are."""


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        ([1, 2], {"basis": "legendre"}, "must be chebyshev"),
        ([1, 2], {"box": (1, 1)}, "single point"),
        ([[1, 2], [3]], {}, "row 2"),
        ([1, [2]], {}, "entry number 2"),
        ([1, True], {}, "entry number 2"),
        ([], {}, "empty"),
        ({1, 2}, {}, "must be a list"),
        ({1: 1}, {"basis": "descending"}, "cannot be descending"),
        (np.array([1, 2j]), {}, "real numbers"),
        (np.array([1, np.nan]), {}, "finite"),
        (np.ma.array([1, 2], mask=[0, 1]), {}, "entry number 2"),
        (np.array([1, 2]).view(Residues), {}, "Residues"),
        (np.poly1d([1, 2]), {}, "without a basis"),
        (np.polynomial.Chebyshev([1, 2]), {}, "without a basis"),
        (to_chebyshev("x"), {}, "without a basis"),
    ],
)
def test_refused_object(source, options, cause):
    with pytest.raises(InputError, match=cause):
        to_chebyshev(source, **{"basis": "chebyshev", **options})


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (saved(np.save, np.array([Fraction(1)], object)), "not an array of numbers"),
        (saved(np.save, [1.0, 2.0])[:-3], "not an array of numbers"),
        (saved(np.savez, [1.0]), "save it as CSV"),
    ],
    ids=["objects", "cut short", "archive"],
)
def test_refused_file(data, cause):
    Path("c").write_bytes(data)
    with pytest.raises(InputError, match=cause):
        read_problem("c", basis="monomial")


@pytest.mark.parametrize(
    "command",
    [
        "bound -r 2",
        "gram -r 2",
        "minimize",
        "maximize",
        "constants",
        "sample -r 2 -n 2",
        "prove --within -9:9",
        "convert --smtlib",
    ],
)
def test_every_command_takes_a_basis(command, run):
    listed = run(*command.split(), "3 2 1", "--basis", "descending", "--box", "0:1")
    assert (listed.code, listed.out) == (0, run(*command.split(), "3*x^2 + 2*x + 1", "--box", "0:1").out)


def test_within(run):
    outcomes = [run("prove", "[0, 0.5, 0.5]", "--basis", "chebyshev", "--within", side) for side in ("-1:1", "[-1, 1)")]
    assert [outcome.code for outcome in outcomes] == [0, 1]
    assert "-1 <= x^2 + 0.5*x - 0.5 <= 1" in outcomes[0].out
    for arguments, cause in [
        (["x", "--within", "1:0"], "reversed"),
        (["x > 0", "--within", "0:1"], "takes a polynomial"),
    ]:
        assert cause in run("prove", *arguments).err
