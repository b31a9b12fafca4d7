import math
import pickle
from fractions import Fraction

import pytest

from exactcheb import InputError, UndecidedError, approximate, bound, referee, to_chebyshev, verify


def test_exp_is_nearly_as_good_as_can_be():
    p = approximate("exp(x)", degree=10)
    assert 2.5e-11 < p.error < 2.8e-11 and max(p.terms) == (10,)
    assert verify(p.certificate).statement == p.statement and referee.check(p.certificate.text)
    assert pickle.loads(pickle.dumps(p)).error == p.error


def test_a_tolerance_takes_the_least_degree():
    p = approximate("exp(x)", tol="1e-100")
    e = sum(Fraction(1, math.factorial(k)) for k in range(100))
    assert abs(p(1) - e) <= p.error <= Fraction(1, 10**100) < approximate("exp(x)", degree=max(p.terms)[0] - 1).error


@pytest.mark.parametrize(
    ("f", "true", "options"),
    [
        ("sin(x*y)", lambda x, y: math.sin(x * y), {"tol": 1e-4}),
        ("exp(x - 2*y)", lambda x, y: math.exp(x - 2 * y), {"degree": 5, "box": {"x": (0, 1), "y": (2, 3)}}),
        ("log(x) + y", lambda x, y: math.log(x) + y, {"degree": 3, "box": {"x": (1, 2), "y": (3, 3)}}),
        ("abs(x)", abs, {"degree": 6}),
        ("sqrt(x)", math.sqrt, {"tol": 0.1, "box": "0:1"}),
        ("sqrt(cos(x))", lambda x: math.sqrt(math.cos(x)), {"degree": 4, "box": "0:pi/4"}),
        ("x^5 + x", lambda x: x**5 + x, {"degree": 3}),
        ("atan(x)", math.atan, {"degree": 0}),
    ],
)
def test_the_error_is_true_and_nearly_reached(f, true, options):
    p = approximate(f, time_limit=None, **options)
    lines = [[a + (b - a) * Fraction(k, 20) for k in range(21)] for a, b in p.box.values()]
    points = [(x,) for x in lines[0]] if len(lines) == 1 else [(x, y) for x in lines[0] for y in lines[1]]
    assert p.error * 0.7 < max(abs(p(point) - true(*point)) for point in points) <= p.error <= options.get("tol", 1)


def test_a_polynomial_is_its_own_approximation():
    p = approximate("x^5 + x/3", degree=7)
    assert p.error == 0 and p == to_chebyshev("x^5 + x/3")


def test_the_result_goes_into_bound(run, tmp_path):
    p = approximate("exp(x)", degree=6, box="0:2")
    (tmp_path / "p.txt").write_text(run("approximate", "exp(x)", "--degree", 6, "--box", "0:2").out)
    assert bound(p, 8).upper == bound(tmp_path / "p.txt", 8).upper and 1 < bound(p, 8).upper < 1.1


def test_the_commands_json_is_that_of_convert(run, tmp_path):
    record = run("approximate", "cos(x)", "--tol", "1e-3", "--json", "--certificate", tmp_path / "c.json").json
    p = approximate("cos(x)", tol="1e-3")
    assert Fraction(record.pop("error")) == p.error and record.pop("statement") == verify(tmp_path / "c.json").statement
    assert record == run("convert", str(p), "--json").json


@pytest.mark.parametrize(
    ("f", "options", "message"),
    [
        ("exp(x)", {}, "a degree or a tolerance$"),
        ("exp(x)", {"degree": 2, "tol": 1}, "not both"),
        ("exp(x)", {"degree": -1}, "whole number"),
        ("exp(x)", {"tol": 0}, "positive"),
        ("sin(x)/x", {"degree": 4}, "undefined at x = 0"),
        ("log(x)", {"degree": 4}, "undefined near x = -"),
        ("exp(x) subject to x^2 <= 1", {"degree": 4}, "not a box"),
        ("exp(a*b*c*x*y*z)", {"degree": 20}, "points at which"),
    ],
)
def test_refusals(f, options, message):
    with pytest.raises(InputError, match=message):
        approximate(f, **options)


def test_no_bound_is_given_without_a_proof():
    with pytest.raises(UndecidedError):
        approximate("sin(40*x)", degree=30, time_limit=0)
