"""Oversized input is refused by a limit, and large ordinary input is read."""

from fractions import Fraction

import pytest
from flint import fmpq, fmpz

from exactcheb import limits
from exactcheb.algebra import polynomials
from exactcheb.errors import LimitError
from tests.formats.reading import read_claim, read_problem

SCRIPT = "(declare-const x Real) (assert (<= 0 x 1))"


def squarings(start):
    return f"{SCRIPT} (minimize (let ((a {start})) " + "(let ((a (* a a))) " * 60 + "a" + ")" * 62


OVERSIZED = {
    "tower": ("9^9^9", limits.DIGITS),
    "exponent": ("x^(2^64)", limits.DEGREE),
    "scientific": ("1e999999999", limits.DIGITS),
    "tiny": ("1e-" + "9" * 5000, limits.DIGITS),
    "wide power": ("(" + "+".join(f"x{i}" for i in range(40)) + ")^40", limits.TERMS),
    "long power": ("(x + 1)^100000", limits.POLYNOMIAL_BYTES),
    "brackets": ("(" * 100_000 + "x" + ")" * 100_000, limits.NESTING),
    "lists": ("(assert " + "(" * 100_000, limits.NESTING),
    "T": ("T_99999999999999(x)", limits.DEGREE),
    "T in two variables": ("T_3000(x + y)", limits.TERMS),
    "T of a number": ("T_100000(1e100)", limits.DIGITS),
    "let": (squarings("(+ x 1)"), limits.DEGREE),
    "constant let": (squarings("3"), limits.DIGITS),
    "many numbers": ("+".join(f"1e{190_000 + k}*x" for k in range(9000)), limits.EXPANSION_WORK),
    "variables": ("+".join(f"x{i}" for i in range(2000)), limits.VARIABLES),
    "name": ("v" * 300, limits.NAME_LENGTH),
    "dictionary": ({10**9: 1}, limits.DEGREE),
    "fraction": (Fraction(1, 2**700_000), limits.DIGITS),
}


@pytest.mark.parametrize("case", OVERSIZED)
def test_oversized(case):
    source, limit = OVERSIZED[case]
    with pytest.raises(LimitError, match=limit.quantity):
        read_problem(source)


DOUBLING = "(define-fun f0 ((a Real)) Real a)" + "".join(
    f"(define-fun f{i + 1} ((a Real)) Real (+ (f{i} (+ a 1)) (f{i} (* a 2))))" for i in range(60)
)


@pytest.mark.parametrize(
    ("limit", "most", "source"),
    [
        ("EXPANSION_WORK", 10**7, "+".join(f"(x + y + {k})^30" for k in range(1000))),
        ("EXPANSION_BYTES", 10**5, "".join(f"(x + y + {k})^30 + (" for k in range(100)) + "1" + ")" * 100),
        ("INLINED_TOKENS", 1000, f"{SCRIPT} {DOUBLING} (minimize (f60 x))"),
        ("TOKENS", 100, "x+" * 100 + "x"),
        ("TOKENS", 100, f"{SCRIPT} (minimize (+{' x' * 100}))"),
    ],
    ids=["work", "bytes", "inlining", "text", "script"],
)
def test_small_steps_add_up(monkeypatch, limit, most, source):
    monkeypatch.setattr(limits, limit, limits.Limit(limit, most))
    with pytest.raises(LimitError, match=limit):
        read_problem(source)


def test_opposite_factors_do_not_hide_the_size_of_a_product(monkeypatch):
    monkeypatch.setattr(limits, "TERM_PRODUCTS", limits.Limit("products", 2000))
    factor = read_problem("(x + y + 1)^10").polynomial
    with pytest.raises(LimitError, match="products"):
        polynomials.multiply(factor, -factor)


def test_long_sum():
    read = read_problem("+".join(f"x^{k}" for k in range(100_000)))
    assert len(read.polynomial) == 100_000


def test_long_coefficient():
    assert read_problem("9" * 5000 + "x").polynomial.coeffs() == [fmpz(10) ** 5000 - 1]


def test_horner_form_of_high_degree():
    expected = read_problem(dict.fromkeys(range(3001), 1)).polynomial
    assert read_problem("1+x*(" * 3000 + "1" + ")" * 3000).polynomial == expected
    assert read_problem(f"{SCRIPT} (minimize {'(+ 1 (* x ' * 3000} 1 {'))' * 3000})").polynomial == expected


def test_chebyshev_series_of_high_degree():
    read = read_problem(" + ".join(f"{k}*T_{k}(2*x - 1)" for k in range(2001)))
    assert (read.polynomial(fmpq(1)), read.polynomial(fmpq(0))) == (2001 * 1000, 1000)


def test_shared_terms_and_conditions_are_visited_once():
    doubling = "(let ((a (+ a a)) (c (and c c))) " * 200
    claim = read_claim(f"{SCRIPT} (assert (let ((a (* x x)) (c (< 0 x))) {doubling} (and c (< a 0)){')' * 202}")
    assert claim.inequalities[0].left.coeffs() == [2**200]
