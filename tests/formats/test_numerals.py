"""A number of another language is read as its author means it, or refused. It never becomes a variable."""

import re
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactcheb import InputError, prove, to_chebyshev
from exactcheb.algebra.rationals import to_fmpq, to_fraction
from exactcheb.formats.numerals import BINARY32, BINARY64


def single(text):
    return Fraction(float(np.float32(text)))


# Each spelling with its value, or with the cause for which it is refused.
LANGUAGES = {
    "C": {
        "1.0f": 1,
        "0.1F": single("0.1"),
        "1.f": 1,
        ".5f": Fraction(1, 2),
        "1e-3f": single("1e-3"),
        "16777217.0f": 16777216,
        "1e-45f": Fraction(1, 2**149),
        "1e39f": "overflows binary32",
        "0x1.8p-2f": Fraction(3, 8),
        "0x1.000001p0f": 1,
        "0X1P+4": 16,
        "0x1.8p1L": 3,
        "1.5l": Fraction(3, 2),
        "0.1L": "depends on the platform",
        "10UL": 10,
        "10ll": 10,
        "10u": "write the number as 10",
        "10L": "write the number as 10",
        "10uz": "write the number as 10",
        "0x1F": 31,
        "0x1Fu": 31,
        "0b101": 5,
        "017": "octal",
        "1'000'000": 10**6,
        "1.0f32": "C and Julia",
        "1e3f64": 1000,
        "0.1df": "word or a product",
        "M_PI": "constant of a programming language",
    },
    "Fortran": {
        "1.5d0": Fraction(3, 2),
        "0.1D-3": Fraction(1e-4),
        "1d-3": Fraction(1e-3),
        "2.d+02": 200,
        "2d0": "write the number as 2",
        "1.0q0": "write the number as 1",
        "1.5_dp": Fraction(3, 2),
        "0.1_wp": "depends on the platform or on a declaration",
        "0.1_real32": single("0.1"),
        "0.1_real64": Fraction(0.1),
        "3_int64": 3,
        "1.0_8": "kind of Fortran",
        "1.5E+03": 1500,
        "1.5 e-3": "without a space",
    },
    "Julia": {
        "1.5f0": Fraction(3, 2),
        "1f-3": single("1e-3"),
        "2f0": "write the number as 2",
        "0.5f-3": "C and Julia",
        "1_000": 1000,
        "0.000_001": Fraction(1, 10**6),
        "0o17": 15,
        "1//3": Fraction(1, 3),
        "2im": "imaginary",
        "1.5f0im": "imaginary",
        "Inf32": "constant of a programming language",
        "ℯ": "constant of a programming language",
    },
    "MATLAB": {
        "1D3": 1000,
        "2i": "imaginary",
        "1.5e3j": "imaginary",
        "1d3i": "imaginary",
        "0x1Fu8": 31,
        "0xFFs8": "unsigned suffix",
        "0b101u16": 5,
        "Inf": "not a finite number",
    },
    "Mathematica": {
        "1.5*^-3": Fraction(3, 2000),
        "1.5`": Fraction(3, 2),
        "1.5`20.": Fraction(3, 2),
        "1.5``10*^2": 150,
        "16^^FF": 255,
        "2^^101.1*^-1": Fraction(11, 4),
        "2^^12": "in a base 2",
        "1e2*^3": "two exponents",
        "EulerGamma": "constant of a programming language",
    },
    "Maple": {".5e-3": Fraction(1, 2000), "1.e3": 1000, "Float(1,-3)": "not a known function", "2I": "imaginary"},
    "Sollya": {
        "1b-40": Fraction(1, 2**40),
        "1B+3": 8,
        "1234567b-20": Fraction(1234567, 2**20),
        "3b-2": "write the number as 3/4",
        "1b3": "write the number as 8",
        "1.5b-3": "whole number",
        "0x1.8": Fraction(3, 2),
        "0x3ff0000000000000": "bits of a double",
        "1.01_2": "base of Sollya",
        "infty": "constant of a programming language",
    },
    "Python": {
        "1_000.000_1": Fraction("1000.0001"),
        "1_0": "without '_'",
        "0x_FF": 255,
        "0b1_0000": 16,
        "0O17": 15,
        "007": 7,
        "1j": "imaginary",
        "1e3J": "imaginary",
        "0x_1": "write the number as 1",
    },
}


@pytest.mark.parametrize(
    ("numeral", "expected"),
    [pytest.param(*row, id=f"{language}-{row[0]}") for language, rows in LANGUAGES.items() for row in rows.items()],
)
@pytest.mark.parametrize("frame", ["t + {}", "{}*t^0", "t^2 - (-{}) - t^2"])
def test_spelling(frame, numeral, expected):
    if isinstance(expected, str):
        with pytest.raises(InputError, match=re.escape(expected)):
            to_chebyshev(frame.format(numeral))
    else:
        p = to_chebyshev(frame.format(numeral))
        assert (p.variables, p(0)) == (("t",), expected)


digits = st.text("0123456789", min_size=1, max_size=7)
grouped = digits | st.builds("{}{}{}".format, digits, st.sampled_from("_'"), digits)
fractions = st.builds("{}.{}".format, grouped | st.just(""), digits) | digits.map("{}.".format)
signs = st.sampled_from(["", "+", "-"])
exponents = st.builds("{}{}".format, signs, st.integers(0, 40))
reals = fractions | st.builds("{}{}{}".format, grouped | fractions, st.sampled_from("eE"), exponents)
hexadecimals = st.from_regex(r"0[xX][0-9a-fA-F]{1,5}(\.[0-9a-fA-F]{1,4})?", fullmatch=True)
radixes = hexadecimals | st.from_regex(r"0[bB][01]{1,6}|0[oO][0-7]{1,4}", fullmatch=True)


def suffixed(bodies, suffixes):
    return st.builds("{}{}".format, bodies, st.sampled_from(["", *suffixes.split()]))


numerals = suffixed(
    suffixed(reals, "f F l L f16 f32 F64 f128 f32x df dd DL _dp _8 _real64")
    | suffixed(grouped | radixes, "u U l L ul UL lu ll LL ull ULL LLU uz wb _8 _i4")
    | suffixed(radixes, "u8 s16 u64")
    | suffixed(st.builds("{}p{}".format, hexadecimals, exponents), "f F l L f32")
    | st.builds("{}{}{}".format, digits | fractions, st.sampled_from("bBdDfqQ"), exponents)
    | st.builds("{}{}*^{}".format, digits | fractions, st.sampled_from(["", "`", "`20", "``3.5"]), exponents)
    | st.builds("{}^^{}".format, st.integers(2, 36), st.text("019afz", min_size=1, max_size=4)),
    "i j J I im",
)
frames = st.sampled_from(["{}", "t + {}", "{}*t", "t-{}*t^2", "({})*t", "t^2+{}+1", "3t + {}", "f(t) = {} + t", "t/{}"])


@given(frames, numerals)
@settings(max_examples=1000)
def test_no_numeral_adds_a_variable(frame, numeral):
    try:
        variables = to_chebyshev(frame.format(numeral) + " ").variables
    except InputError:
        return
    assert set(variables) <= {"t"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a^2+3b-2", "a^2 + 3*b - 2 | a, b"),
        ("x^2 + 3b - 2", "x^2 + 3*b - 2 | b, x"),
        ("b^2+3b-2", "b^2 + 3*b - 2 | b"),
        ("3b-2, b in [0, 1]", "3*b - 2 | b [0, 1]"),
        ("b = 5; x+3b-2", "x + 13 | x"),
        ("2u + 3v", "2*u + 3*v | u, v"),
        ("2b1 + b2", "2*b1 + b2 | b1, b2"),
        ("0x_1 + x_2", "x2 | x1, x2"),
        ("2u(1 - u)", "-2*u^2 + 2*u | u"),
        ("1b-2 + 3b-2*x", "3/4*x + 1/4 | x"),
        ("1.5d0*x + 2d0", "3/2*x + 2 | x"),
        ("f(x) = 0.5f*x", "1/2*x | x"),
        ("f = 0.5f*x", "1/2*x | x"),
        ("1.0f-2.0f*x", "-2*x + 1 | x"),
        ("1.5d0*c + h*0.5f", "3/2*c + 1/2*h | c, h"),
        ("1.5f0x^2", "3/2*x^2 | x"),
        ("x, x in [0, 1b-2]", "x | x [0, 1/4]"),
    ],
)
def test_the_rest_of_the_text_settles_a_letter(problem, text, expected):
    assert problem(text) == expected


def test_a_side_by_name_settles_a_letter(problem):
    assert problem("3b-2", box="b=0:1") == "3*b - 2 | b [0, 1]"
    assert problem("x", box="0:3b-2") == "x | x [0, 3/4]"
    with pytest.raises(InputError, match="ambiguous beside the variable f"):
        problem("0.5f", box="f=0:1")


@pytest.mark.parametrize(
    "text", ["f + 0.5f", "0.5f+0.5g", "c+1.5d-3", "a^2+1b-2", "2x + 1.5d-3", "0x1 + 2x2", "u + l + 2ul", "g(f) = 0.5f"]
)
def test_a_likely_number_beside_its_letter_is_refused(text):
    with pytest.raises(InputError, match="is ambiguous beside"):
        to_chebyshev(text)


def test_sollyas_precision_is_no_comment():
    with pytest.raises(InputError, match="precision"):
        to_chebyshev("x +\n%24%0.1*x\n+ 1")


def test_the_claims_that_were_once_misread():
    assert prove("1 - 0x1.8p-2f*x^2 >= 0.95", box="0:0.5").status == "refuted"
    assert prove("x^2 >= 1b-40").counterexample == {"x": 0}


@given(st.floats(0, 2.0**127, width=32), st.integers(-3, 3), st.integers(0, 30))
@settings(max_examples=300)
def test_rounding_to_binary32_agrees_with_numpy(near, step, shift):
    """The values are doubles on and beside the ties, so that NumPy rounds only once."""
    value = max(0.0, near + step * float(np.spacing(np.float32(near))) / 2**shift)
    with np.errstate(over="ignore"):
        expected = float(np.float32(value))
    rounded = BINARY32.nearest(to_fmpq(value))
    assert (np.inf if rounded is None else to_fraction(rounded)) == expected


@given(st.integers(0, 10**20), st.integers(-345, 280))
@settings(max_examples=300)
def test_rounding_to_binary64_agrees_with_python(mantissa, exponent):
    text = f"{mantissa}e{exponent}"
    assert to_fraction(BINARY64.nearest(to_fmpq(Fraction(text)))) == float(text)
