import pickle
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactcheb import UndecidedError, minimize, prove, referee, to_chebyshev, verify
from tests.strategies import examples

TRUE = [
    ("(x-1/3)^2 + 1/10^30 > 0", None),
    ("(x^2-2)^2 + 1/10^300 > 0", (0, 2)),
    ("(x^2-2)^2 >= 0", (0, 2)),
    ("(x^3-x-1)^4 * (2-x) * x >= 0", (0, 2)),
    ("(x-y)^2 >= 0", None),
    ("x^2 + y^2 >= x*y", None),
    ("x^2 + y^2 + z^2 >= x*y + y*z + z*x", (-3, 7)),
    ("x^4 + y^4 + z^4 + w^4 >= 4*x*y*z*w", None),
    ("x^3 + y^3 + z^3 >= 3*x*y*z", (0, 1)),
    ("(x^2-2)^2 + (y^2-3)^2 >= 0", (0, 2)),
    ("(x^2-2)^2 + (x-y)^2 >= 0", (0, 2)),
    ("(x^2+y^2-1)^2 + (z-x*y)^2 >= 0", (-2, 2)),
    ("(x+10*y)^2 + 5*(z-w)^2 + (y-2*z)^4 + 10*(x-w)^4 >= 0", (-4, 5)),
    ("motzkin >= 0", None),
    ("x*y*z >= 0", (0, 1)),
    ("-1 <= T_9(x) <= 1", None),
    ("-1 <= T_3(x)*T_2(y) <= 1", None),
    ("x - x^3/6 <= x < 2", (0, 1)),
    ("0 >= 0", None),
    ("x*y > 1", {"x": (2, 2), "y": (1, 3)}),
]
FALSE = [
    ("(x-1/3)^2 - 1/10^30 >= 0", None),
    ("(x^2-2)^2 - 1/10^300 >= 0", (0, 2)),
    ("(x^2-2)^2 + (x-y)^2 >= 1/10^40", (0, 2)),
    ("(x-y)^2 * (x^2 + y^2 - 1/10^20) >= 0", None),
    ("x*y*z > 0", (0, 1)),
    ("(x - 123456789/987654322)^2 > 0", None),
    ("(x - 1234/567*y - 1/7)^2 > 0", None),
    ("-1 <= T_9(x) < 1", None),
    ("(3 + y^2/2 - 3*x*y)^2 > 0", {"x": (100, 101), "y": (0, 2)}),
    ("0 > 0", None),
]


@pytest.mark.parametrize(("claim", "box"), TRUE)
def test_true_claims_are_proved(claim, box):
    verdict = prove(claim, box=box)
    assert verdict.status == "proved" and verdict and verdict.counterexample is None
    assert "true everywhere" in referee.check(verdict.certificate.text)


@pytest.mark.parametrize(("claim", "box"), FALSE)
def test_false_claims_are_refuted(claim, box):
    verdict = prove(claim, box=box)
    assert verdict.status == "refuted" and not verdict
    assert "NOT true" in referee.check(verdict.certificate.text)


def test_a_counterexample_is_as_simple_as_can_be():
    assert prove("(x-1/3)^2 - 1/10^30 >= 0").counterexample == {"x": Fraction(1, 3)}


def test_a_claim_that_fails_only_at_an_irrational_point_is_undecided():
    verdict = prove("(x^2-2)^2 > 0", box=(0, 2), time_limit=None)
    assert verdict.status == "undecided" and verdict.slack.lower == 0 < verdict.slack.upper < 1e-20
    assert "min f" in verify(verdict.certificate).statement
    assert pickle.loads(pickle.dumps(verdict)) == verdict
    with pytest.raises(UndecidedError, match="neither true nor false"):
        bool(verdict)


def test_time_running_out_is_undecided():
    assert prove("motzkin >= 0", time_limit=0).status == "undecided"


@pytest.mark.parametrize(
    ("claim", "status"),
    [
        ("x > 0", "proved"),
        ("x >= 0", "proved"),
        ("x > 1/10^9", "refuted"),
        ("x*(x - 1/3)^2 > 0", "refuted"),
        ("0*x > 0", "refuted"),
    ],
)
def test_a_counterexample_respects_open_ends(claim, status):
    verdict = prove(f"{claim} for 0 < x < 1", time_limit=None)
    assert verdict.status == status
    assert status != "refuted" or 0 < verdict.counterexample["x"] < 1


@given(examples(), st.sampled_from([1, 9, 25]))
def test_claims_on_either_side_of_the_minimum(example, digits):
    f, margin = to_chebyshev(example.terms, box=example.box), Fraction(1, 10**digits)
    minimum = minimize(f, tol=margin / 10**6)
    text = str(f).splitlines()[0]
    assert prove(f"({text}) > {minimum.lower - margin}", box=dict(f.box)).status == "proved"
    refuted = prove(f"({text}) >= {minimum.upper + margin}", box=dict(f.box))
    assert example(refuted.counterexample.values()) < minimum.upper + margin


@given(examples(most_variables=1, flat_sides=False), examples(most_variables=1))
def test_every_true_claim_in_one_variable_is_proved(first, second):
    root, other = (to_chebyshev(each.terms, box=first.box) for each in (first, second))
    ((a, b),) = first.box
    text = str(root**2 * (1 + other**2)).splitlines()[0]
    assert prove(f"({text}) * (x1 - ({a})) * (({b}) - x1) >= 0", box=first.box, time_limit=None).status == "proved"
