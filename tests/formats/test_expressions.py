import re

import pytest
import sympy

from exactcheb.errors import InputError
from exactcheb.formats import polynomial_sympy
from tests.formats.reading import read_problem

SPELLINGS = {
    "3*x^2 - 1 | x": [
        "3x^2-1",
        "3*x**2 - 1;",
        "3·x²−1",
        "3\xa0×\xa0x²\u2009–\u20091",
        "３𝑥＾２－１",
        "3.*x.^2 - 1; % MATLAB",
        "f = @(x) 3*x.^2 - 1",
        "f(x) = 3 x^2 - 1",
        "f[x_] := 3 x^2 - 1",
        "y = -1 + 3x x",
        r"$3\,x^{2} - 1$.",
        r"\[ 3 \cdot \left( x \right)^2 - 1 \]",
        "\\begin{align*} f(x) &= 3x^2 \\\\ &- 1 \\end{align*}",
        r"\tfrac32 T_2(x) + \frac{1}{2}",
        "3//2*ChebyshevT[2, x] + 1//2",
        "1.5 chebyshevt(2, x) + ½",
        "3/4 U₂(x) - .25",
        "0x1.8p1*x^2 - 10*^-1",
        "3*x^2 ...\n - 1",
        "3*x^2 \\\n - 1",
        "+3*x^+2 + -1",
    ],
    "x1^2*x2 + x10 | x1, x2, x10": ["x_1^2x_2 + x_{10}", "x₁²x₂ + x₁₀", "x[1]^2*x[2] + x[10]", "f(x) = x1^2 x2 + x10"],
    "x^2 - 1 | x": ["(x+1)(x-1)", "x(x+1) - [x+1]", "{x+1}*(x-1)"],
    "x*y + x | x, y": ["x(y+1)", "x y + x"],
    "-x^2 | x": ["-x^2", "x*-x", "--(-x)^2*-1"],
    "1/8*x | x": ["2^-3x", "2⁻³x", "x/2/4", "1/8 x", r"\frac{x}{8}", "125e-3x", "x/2^3"],
    "x^8 | x": ["x^2^3", "(x^2)^4", "x^(2*4)", "x^8.0"],
    "256/125*x | x": ["2.048x"],
    "E + I + N + S + lambda | E, I, N, S, lambda": ["N + E + I + S + lambda"],
    "2*α1*β | α1, β": [r"2\alpha_1\beta", "2 α₁ β"],
    "2*x_max | x_max": ["x_max + x_{max}"],
    "0 | x, y": ["x - x + 0*y", "f(x, y) = 0", "x^0 - T_0(y)"],
    "61 | ": ["T_3(2) + U_2(3)", "f = 61"],
    '"a b"*"pi" | a b, pi': ['"pi"*"a b"', "“pi” “a b”"],
    'x + "xy" + y | x, xy, y': ['x + "xy" + y'],
    'x + x1 + "x2" | x, x1, x2': ["x + x1 + x2"],
    "2*speed | speed": ["2 speed", "2*speed", r"2\mathit{speed}"],
}


@pytest.mark.parametrize(("text", "expected"), [(t, e) for e, texts in SPELLINGS.items() for t in texts])
def test_spelling(problem, text, expected):
    assert problem(text) == expected


NEAR_MISSES = {
    "not a polynomial function": ["sin(x)", "Sin[x]", "sqrt(3)", r"\sqrt{3}", r"\mathrm{exp}(x)"],
    "irrational": ["pi", "2*Pi*x", "π", r"2\pi x"],
    "division by a variable": ["1/x", r"\frac{1}{x}", "1/(x - x + 1)"],
    "division by zero": ["x/0", "0^-1", "x/(1 - 1)"],
    "fractional exponent": ["x^0.5", "2^(1/2)"],
    "negative exponent": ["x^-1", "x⁻¹"],
    "variable in an exponent": ["y^x"],
    "comma inside a number": ["0,5*x", "(0,5)*x", "1,000x"],
    "write (1/2)*x": ["1/2x", "1//3x", "1/2(x+1)", "6/2 (1+2)"],
    "between two integers": ["x//2", "2^3//4", "1/2//3", "x // comment"],
    "may be a product": ["xy + x + y", "uv + u + v", "x1x2", "2πx", "ax^2 + bx + c", "x_ix_j"],
    "may be a word or a product": ["2uv", "x unless y", r"\frac{1}{2} + uv"],
    "may be a power": ["3x2 + 2x"],
    "not a known function": ["f(x)", "g(x + 1)", "T2(x)", "P_2(2x - 1)", "g(x, y)", "Rational(1,3)"],
    "x1 for an index": ["x(1) + x(2)"],
    "needs its argument": ["T_1 + T_2", "T_2^2(x)"],
    "degree of T": ["ChebyshevT[2.5, x]", "ChebyshevT[n, x]"],
    "in brackets": ["sin x", "2*max"],
    "ambiguous beside the variable": ["2e1 + e1", "e + 2e-1"],
    "operator is missing": ["1 000", "x 2", "(x+1)2", "1.2.3"],
    "whole number before a fraction": ["2½", r"2\frac{1}{2}"],
    "MATLAB": ["x.^2.^3"],
    "one spelling": ["alpha + α", "x + х"],
    "garbled": ["xÂ² + 1", "3Â·x", "x âˆ’ 1"],
    "write out every term": ["1 + x + ... + x^5", "1 + x + ...\n + x^5", r"\sum_j x_j"],
    "abs is not a polynomial function": ["|x|"],
    "not a finite number": ["inf", "x + NaN"],
    "can only begin": ["x + minimize"],
    "never closed": ["(x", '"x'],
    "closes no bracket": ["x)"],
    "does not match": ["(x]"],
    "is missing here": ["x +", "x^"],
    "not among the parameters": ["f(x) = x + y"],
    "unexpected": ["x ~ y", "x @ y", "x ? y"],
    "subscript": ['__import__("os")'],
}


@pytest.mark.parametrize(("text", "cause"), [(t, c) for c, texts in NEAR_MISSES.items() for t in texts])
def test_near_miss(text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read_problem(text)


@pytest.mark.parametrize(
    ("text", "place"),
    [("x + 1/y", "column 6: "), ("x²\xa0− sin(x)", "column 6: "), ("# note\nx\n  + 2 ? 3", "line 3, column 7: ")],
)
def test_error_points_at_the_fault(text, place):
    with pytest.raises(InputError, match=f"^{place}"):
        read_problem(text)


def test_a_side_by_name_settles_a_doubtful_name(problem):
    assert problem("x + vx", box={"x": "-1:1", "vx": "-1:1"}) == '"vx" + x | vx, x'
    with pytest.raises(InputError, match="may be a product"):
        read_problem("x + vx", box="-1:1")


@pytest.mark.parametrize("argument", ["x", "2*x - 1", "x**2/3", "x + y/2", "x*y", "-3/2", "1", "x - x + 2"])
@pytest.mark.parametrize("kind", ["chebyshevt", "chebyshevu"])
def test_chebyshev_series_agree_with_sympy(kind, argument):
    text = " ".join(f"{c}*{kind}({k}, {argument})" for k, c in [(0, "2"), (1, "-1"), (5, "+3/7"), (6, "+1"), (5, "-2")])
    read = read_problem(text)
    assert sympy.expand(polynomial_sympy(read.polynomial, read.box.variables) - sympy.sympify(text)) == 0
