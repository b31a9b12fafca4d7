"""Ranges and models hold Arb's values, and each term of an error is needed to within a factor of two."""

from fractions import Fraction

import pytest
from flint import arb, ctx, fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactcheb import LimitError
from exactcheb.algebra import elementary, polynomials
from exactcheb.algebra.expansions import Expansions
from exactcheb.algebra.models import Models
from exactcheb.algebra.ranges import INFINITY, Range, only
from exactcheb.algebra.rationals import to_fmpq
from exactcheb.problem.evaluation import Evaluation
from exactcheb.problem.facts import ConstrainedCell
from exactcheb.problem.formulas import OPERANDS, Call, Poly

X, Y = polynomials.ring(2).gens()
# Arb's own functions, and for each an edge of its domain or a place where its formula changes.
UNARY = {
    **{name: (getattr(arb, name), 0) for name in ("sqrt", "exp", "log", "sin", "cos", "atan")},
    **{name: (getattr(arb, name), 0) for name in ("sinh", "cosh", "tanh", "asinh")},
    "abs": (abs, 0),
    "tan": (arb.tan, Fraction(355, 226)),
    "asin": (arb.asin, 1),
    "acos": (arb.acos, -1),
}
BINARY = {
    "+": arb.__add__,
    "*": arb.__mul__,
    "/": arb.__truediv__,
    "^": lambda u, v: arb(0) if u == 0 and v > 0 else (v * u.log()).exp(),
    "min": arb.min,
    "max": arb.max,
    "atan2": lambda y, x: arb("nan") if x == y == 0 else arb.atan2(y, x),
}


@pytest.fixture(autouse=True)
def precise():
    with ctx.workprec(1200):
        yield


@st.composite
def sides(draw, edge=0):
    """Wide, tiny, far off, or at the edge, on either side of it."""
    width = Fraction(draw(st.integers(1, 64)), 8) / 2 ** draw(st.sampled_from([0, 0, 2, 5, 30, 200]))
    near = edge + draw(st.sampled_from([0, width / 2**20, width / 7, -width, -width - width / 2**20, -width / 2]))
    lower = draw(st.sampled_from([near, near, Fraction(draw(st.integers(-24, 24)), 16), 4001, -(10**30), 10**30]))
    return to_fmpq(Fraction(lower)), to_fmpq(lower + width)


shares = st.sampled_from([0, 1]) | st.integers(0, 64).map(lambda k: fmpq(k, 64))
steps = st.tuples(st.integers(0, 9), st.sampled_from([8, 40, 56, 57, 300]), st.none() | shares, st.integers(0, 9))


def assert_enclosed(call, function, box, step, share_list):
    degree, bits, centred, keep = step
    centre = None if centred is None else tuple(a + (b - a) * centred for a, b in box)
    try:
        evaluation = Evaluation(ConstrainedCell.closed(box), [call], min(degree, 3) if centre else degree, bits, centre)
        value = evaluation.values[call]
        tops = {sign: evaluation.upper_bound(evaluation.total(((fmpq(sign), call),)), keep) for sign in (1, -1)}
    except LimitError:
        return
    for pair in share_list if value else ():
        point = [a + (b - a) * share for (a, b), share in zip(box, pair, strict=True)]
        true = function(*(arb(polynomials.evaluate(operand.polynomial, point)) for operand in call.operands))
        is_on_edge = call.operator in ("asin", "acos") and abs(point[0]) == 1
        assert true.is_finite() or is_on_edge or max(map(abs, point)) > 4000
        lo, hi = value.range
        assert (lo == -INFINITY or not true < lo) and (hi == INFINITY or not true > hi)
        for sign, top in tops.items():
            assert top is None or not sign * true > polynomials.evaluate(top, point)


def test_every_operator_is_tested():
    assert {*UNARY, *BINARY, "pi", "ite"} == OPERANDS.keys()


@pytest.mark.parametrize("name", UNARY)
@settings(max_examples=120)
@given(data=st.data(), step=steps, share_list=st.lists(st.tuples(shares, shares), min_size=3, max_size=3))
def test_a_function_lies_in_its_range_and_below_its_top(name, data, step, share_list):
    function, edge = UNARY[name]
    operand = data.draw(st.sampled_from([X, X, X + Y**2 / 9, X * Y]))
    box = data.draw(sides(edge)), (fmpq(0), fmpq(1))
    assert_enclosed(Call(name, (Poly(operand),)), function, box, step, share_list)


@pytest.mark.parametrize("name", BINARY)
@settings(max_examples=120)
@given(
    box=st.tuples(sides(), sides()), step=steps, share_list=st.lists(st.tuples(shares, shares), min_size=3, max_size=3)
)
def test_so_does_one_of_two_operands(name, box, step, share_list):
    assert_enclosed(Call(name, (Poly(X), Poly(Y))), BINARY[name], box, step, share_list)


@pytest.mark.parametrize(
    ("function", "centre", "lower", "upper", "degree"),
    [
        *((f, 1, "99/100", "101/100", d) for f in ("inv", "sqrt", "log", "exp") for d in (1, 2, 7)),
        ("inv", 1, "1/10", "19/10", 5),
        ("inv", -1, "-19/10", "-1/10", 5),
        ("exp", 0, "-1/2", "1/2", 3),
        ("sin", 0, "-1/2", "1/2", 4),
        ("cos", 0, "-1/2", "1/2", 5),
        ("atan", 0, "-1/10", "1/10", 4),
    ],
)
def test_taylors_remainder_holds_and_half_of_it_does_not(function, centre, lower, upper, degree):
    u = Range(fmpq(lower), fmpq(upper))
    series = elementary.taylor(function, fmpq(centre), u, degree, 200)
    shares_used = []
    for x in u:
        true = 1 / arb(x) if function == "inv" else getattr(arb(x), function)()
        miss = true - sum(each.lo * (x - centre) ** k for k, each in enumerate(series.coefficients))
        shares_used.append(abs(miss) / (series.remainder * abs(x - centre) ** (degree + 1)))
    assert any(share > 0.51 for share in shares_used) and not any(share > 1 for share in shares_used)


UNIT = [(fmpq(-1), fmpq(1))] * 2
ARITHMETICS = {
    "words": lambda degree: Models(UNIT, (0, 1), degree, 50),
    "integers": lambda degree: Models(UNIT, (0, 1), degree, 120),
    "expansions": lambda degree: Expansions(UNIT, (0, 1), degree, (fmpq(0), fmpq(0))),
}
# Each makes one term of an error all of it, or nearly. It takes the arithmetic, and returns the model and its
# greatest value, which is at (1, 1).
SHARP = {
    "a constant's width": lambda on: (on.constant(Range(fmpq(-1), fmpq(1))), 1),
    "a polynomial's tail": lambda on: (on.polynomial(X**3), 1),
    "the errors of a sum": lambda on: (on.add(*[on.constant(Range(fmpq(-1), fmpq(1)))] * 2), 2),
    "the left error": lambda on: (on.multiply(on.constant(Range(fmpq(-1), fmpq(1))), on.polynomial(X + Y)), 2),
    "the right error": lambda on: (on.multiply(on.polynomial(X + Y), on.constant(Range(fmpq(-1), fmpq(1)))), 2),
    "both errors": lambda on: (on.multiply(*[on.constant(Range(fmpq(-3), fmpq(3)))] * 2), 9),
    "a product's tail": lambda on: (on.multiply(on.polynomial(X**2), on.polynomial(X)), 1),
    "the remainder": lambda on: (on.remainder(fmpq(5), fmpq(2), on.polynomial(X + Y)), 40),
    "an error in the remainder": lambda on: (on.remainder(fmpq(5), fmpq(2), on.constant(Range(fmpq(-2), fmpq(2)))), 40),
}


@pytest.mark.parametrize("arithmetic", ARITHMETICS)
@pytest.mark.parametrize("term", SHARP)
def test_each_term_of_an_error_is_attained(arithmetic, term):
    on = ARITHMETICS[arithmetic](2)
    model, greatest = SHARP[term](on)
    for bound in (polynomials.evaluate(on.top(model), [fmpq(1), fmpq(1)]), on.bounds(model).hi):
        assert greatest <= bound < greatest * fmpq(1001, 1000)


@pytest.mark.parametrize("centre", [None, (fmpq(0), fmpq(0))])
def test_a_functions_model_has_its_whole_remainder(centre):
    call, end = Call("exp", (Poly(X),)), fmpq(1, 10)
    evaluation = Evaluation(ConstrainedCell.closed([(-end, end)] * 2), [call], 3, 56, centre)
    top = polynomials.evaluate(evaluation.upper_bound(evaluation.values[call]), [end, end])
    assert 0 < top - arb(end).exp() < end**4 / 24 / 4


def test_the_terms_that_are_not_kept_go_into_the_error():
    on = ARITHMETICS["words"](2)
    assert 1 <= polynomials.evaluate(on.top(on.lowered(on.polynomial(X**2), 1)), [fmpq(0), fmpq(0)]) < fmpq(101, 100)


def test_rounding_costs_a_unit_for_each_coefficient():
    """Each of the three loses nearly all of its unit."""
    on, nearly = Models(UNIT, (0, 1), 1, 8), fmpq(1, 4) - fmpq(1, 2**40)
    for model in (on.polynomial(nearly * (1 + X + Y)), on.constant(only(nearly))):
        greatest = 3 * nearly if any(model.norms[1:]) else nearly
        assert greatest <= polynomials.evaluate(on.top(model), [fmpq(1), fmpq(1)]) <= greatest + fmpq(1, 100)
