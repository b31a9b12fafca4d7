"""Claims and operands in Python."""

import pickle
from fractions import Fraction

import pytest
import sympy

import exactcheb
from exactcheb import ChebyshevPolynomial, InputError, UndecidedError, prove, to_chebyshev

p = ChebyshevPolynomial([0, 0, 0, 1])


def test_a_bounded_absolute_value():
    claims = [abs(p) <= 1, Fraction(1) >= abs(p), abs(p) < 1, abs(p - 1) <= 1, abs(p + 1) <= 1, abs(p) <= 1 + p * p]
    assert [bool(prove(claim)) for claim in claims] == [True, True, False, False, False, True]
    with pytest.raises(InputError, match="only from above"):
        prove(abs(p) >= 1)


def test_a_list_of_claims():
    q = to_chebyshev("y^2", box=(0, 2))
    assert prove([p >= -1, q <= 4, "x*y <= 2", sympy.Symbol("y") >= 0])
    assert prove((p >= -1, q < 4)).counterexample["y"] == 2
    assert prove(["y >= 2", "x <= 1"], box=[(0, 1), (2, 3)])
    with pytest.raises(UndecidedError, match="as a list"):
        prove(-1 <= p <= 1)


@pytest.mark.parametrize(
    ("claims", "cause"),
    [
        ([], "one or more"),
        ([p >= 0, "x"], "an inequality in each"),
        ([p >= 0, p], "an inequality in each"),
        ([p >= 0, True], "decided it"),
        ([p >= 0, to_chebyshev("x", box=(0, 1)) >= 0], "different sides for x"),
        ([p >= 0, "y > 0"], "y is missing from the box"),
    ],
)
def test_a_refused_list(claims, cause):
    with pytest.raises(InputError, match=cause):
        prove(claims)


def test_a_claim_pickles_and_reads_back():
    claim = abs(to_chebyshev("x*y", box={"x": "(0, 1]", "y": (0, 2)})) < 2
    for again in (pickle.loads(pickle.dumps(claim)), str(claim)):
        assert prove(again) == prove(claim)
    assert pickle.loads(pickle.dumps(claim)) == claim


def test_an_excluded_end_survives_arithmetic():
    x = to_chebyshev("x", box="(0, 1]")
    assert prove(x * x > x - x).status == "proved"


def test_a_float_operand_gets_advice_that_works():
    for attempt in (lambda: p * 0.9, lambda: 0.9 + p, lambda: p / 0.9, lambda: abs(p) <= 0.9):
        with pytest.raises(
            InputError, match=r'write Fraction\("0.9"\) or "0.9" for the decimal, or Fraction\(0.9\) for'
        ):
            attempt()
    assert (p * "0.9")(1) == (p * Fraction("0.9"))(1) == Fraction(9, 10) != (p * Fraction(0.9))(1) == 0.9


def test_the_constructor_takes_coefficients_and_nothing_else():
    assert ChebyshevPolynomial([1, 2, 3]) == to_chebyshev("6*x^2 + 2*x - 2")
    assert ChebyshevPolynomial([1, 2, 3], box=(0, 1)).terms == {(2,): 3, (1,): 2, (0,): 1}
    for other in ("x^2", None, 3, sympy.Symbol("x")):
        with pytest.raises(InputError, match="must be a list"):
            ChebyshevPolynomial(other)


def test_every_exported_name_loads_and_every_result_is_exported():
    assert all(getattr(exactcheb, name) is not None for name in exactcheb.__all__)
    assert sorted(" ".join(exactcheb._MODULES.values()).split()) == sorted(exactcheb.__all__)
    results = [exactcheb.error_bound("x", 2), exactcheb.least_r("x", 1), exactcheb.C_f("x"), p >= 0, abs(p)]
    results += [*exactcheb.JacksonKernel(1).decomposition(0), exactcheb.JacksonKernel(1).density(0)]
    assert all(getattr(exactcheb, type(each).__name__) is type(each) for each in results)
