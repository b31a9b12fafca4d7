"""What holds for every method, and each method against a computation of its own."""

import pickle
from fractions import Fraction
from itertools import product
from math import comb, prod

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import roots_jacobi

from exactcheb import InputError, LimitError, bound, minimize, referee, to_chebyshev, verify
from exactcheb.certificate.claims import METHODS
from tests.strategies import examples, least_eigenvalue, quadrature

every_method = pytest.mark.parametrize("method", METHODS)
orders = st.integers(3, 9)


def size(example):
    return sum(map(abs, to_chebyshev(example.terms, box=example.box).terms.values()))


@every_method
@settings(max_examples=12)
@given(examples(), orders, st.sampled_from(["1e-3", "1e-8", "1e-25"]))
def test_a_bound_meets_its_tolerance_and_both_checkers_accept_it(method, example, r, tol):
    result = bound(example.terms, r, method=method, box=example.box, tol=tol)
    assert 0 <= result.upper - result.lower <= Fraction(tol) * max(abs(result.upper), min(1, size(example)))
    assert verify(result.certificate).statement == result.statement
    assert method in referee.check(result.certificate.text)


@every_method
@settings(max_examples=8)
@given(examples(most_variables=2), orders)
def test_a_bound_lies_between_the_minimum_and_the_maximum(method, example, r):
    result = bound(example.terms, r, method=method, box=example.box)
    assert minimize(example.terms, box=example.box).lower <= result.upper
    assert result.lower <= size(example)


@every_method
def test_a_bound_is_of_use(method):
    """Sound but useless answers, such as the mean over the box, fail here."""
    assert bound("booth", 40, method=method).upper < bound("booth", 2, method=method).lower / 3


@every_method
@pytest.mark.parametrize(("f", "value"), [("0", 0), ("-7/3", Fraction(-7, 3)), ("x - x + 10^400", 10**400)])
def test_a_constant_is_its_own_bound(method, f, value):
    result = bound(f, 4, method=method)
    assert result.lower == result.upper == value


@every_method
@pytest.mark.parametrize("exponent", [400, -400])
def test_a_bound_scales_past_the_range_of_doubles(method, exponent):
    plain, scale = bound("booth", 6, method=method), Fraction(10) ** exponent
    scaled = bound(to_chebyshev("booth") * scale, 6, method=method)
    assert scaled.lower / scale <= plain.upper and plain.lower <= scaled.upper / scale
    assert (scaled.upper - scaled.lower) / scale < Fraction(1, 10**4)


@every_method
def test_results_are_frozen_and_picklable(method):
    result = bound("booth", 4, method=method)
    assert pickle.loads(pickle.dumps(result)) == result
    assert (type(result.lower), type(result.upper), result.method, result.r) == (Fraction, Fraction, method, 4)
    assert ("says nothing about min f" if result.lower < result.upper else "only an upper bound") in repr(result)
    with pytest.raises(AttributeError):
        result.upper = 0


@pytest.mark.parametrize("method", ["schmudgen", "chebyshev", "lebesgue"])
@given(examples(), st.integers(0, 9))
def test_the_enclosure_holds_the_least_eigenvalue_of_the_papers_dense_pencil(method, example, r):
    least = least_eigenvalue(example, method, r)
    result, noise = bound(example.terms, r, method=method, box=example.box), 1e-11 * (1 + size(example))
    assert result.lower - noise <= least <= result.upper + noise


@pytest.mark.parametrize("method", ["schmudgen", "chebyshev", "lebesgue"])
@settings(max_examples=15)
@given(examples(), st.integers(0, 10))
def test_a_bound_never_rises_with_r(method, example, r):
    first, second = (bound(example.terms, each, method=method, box=example.box) for each in (r, r + 1))
    assert second.lower <= first.upper
    assert r % 2 or (first.lower, first.upper) == (second.lower, second.upper)


@given(examples(), st.integers(1, 5))
def test_grid_against_brute_force(example, r):
    result = bound(example.terms, r, method="grid", box=example.box)
    assert result.lower == result.upper == min(map(example, example.grid(r))) == example(list(result.point.values()))


@given(examples(), st.integers(0, 4))
def test_beta_against_gauss_jacobi_quadrature(example, r):
    def mean(exponents):
        rules = [roots_jacobi(3, eta, beta) for beta, eta in zip(exponents[::2], exponents[1::2], strict=True)]
        weights = np.array([prod(each) for each in product(*(w / w.sum() for _, w in rules))])
        return weights @ example.on_unit_box(np.array(list(product(*(nodes for nodes, _ in rules)))))

    least = min(mean(each) for each in product(range(r + 1), repeat=2 * len(example.box)) if sum(each) == r)
    result = bound(example.terms, r, method="beta", box=example.box)
    assert result.lower == result.upper
    assert float(result.upper) == pytest.approx(least, abs=1e-11 * (1 + size(example)))


@pytest.mark.parametrize("method", ["beta", "grid"])
def test_batches_of_candidates_lose_none(method, monkeypatch):
    whole = bound("rosenbrock:3", 7, method=method).upper
    monkeypatch.setattr("exactcheb.pencils.candidates._VALUES_AT_ONCE", 50)
    assert bound("rosenbrock:3", 7, method=method).upper == whole


@pytest.mark.parametrize(
    ("f", "method", "value"),
    [
        ("booth", "beta", "454/3"),
        ("booth", "grid", "26/9"),
        ("motzkin", "beta", "751/735"),
        ("motzkin", "grid", "281/729"),
    ],
)
def test_exact_values_at_order_six(f, method, value):
    result = bound(f, 6, method=method)
    assert result.lower == result.upper == Fraction(value)


@pytest.mark.parametrize(("method", "count"), [("grid", 41**6), ("beta", comb(51, 11))])
def test_a_long_enumeration_is_refused_with_its_size(method, count):
    with pytest.raises(LimitError, match=f"{count:,}"):
        bound("rosenbrock:6", 40, method=method)


@given(examples(most_variables=2, flat_sides=False), st.integers(2, 14), st.fractions(0, 1, max_denominator=8))
def test_jackson_against_quadrature_of_the_density(example, r, share):
    dimension = len(example.box)
    t, weights = quadrature(dimension, 12)
    for axis in range(dimension):
        degree = (r - 1 - axis) // dimension
        a = np.sin(np.arange(1, degree + 2) * np.pi / (degree + 2))
        g = np.correlate(a, a, "full")[degree:] / (a @ a)
        series = 2 * g * np.cos(np.arange(degree + 1) * np.arccos(float(2 * share - 1)))
        weights = weights * (np.polynomial.chebyshev.chebval(t[:, axis], series) - 1)
    at = [a + share * (b - a) for a, b in example.box]
    result, noise = bound(example.terms, r, method="jackson", box=example.box, at=at), 1e-11 * (1 + size(example))
    assert result.lower - noise <= weights @ example.on_unit_box(t) <= result.upper + noise


def test_jackson_is_centred_at_a_minimiser_by_default():
    assert bound("booth", 20, method="jackson").point == {"x1": Fraction(1, 10), "x2": Fraction(3, 10)}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"r": -1}, "r is -1"),
        ({"r": 2.0}, "whole number"),
        ({"r": True}, "whole number"),
        ({"r": 2, "method": "lasserre"}, "must be one of schmudgen"),
        ({"r": 2, "tol": 0}, "toler"),
        ({"r": 2, "at": (0, 0)}, "jackson"),
        ({"r": 0, "method": "grid"}, "r >= 1"),
        ({"r": 1, "method": "jackson"}, "r >= 2"),
        ({"r": 4, "method": "jackson", "at": (0, 2)}, "outside"),
        ({"r": 10**7}, "limit"),
        ({"r": 5000}, "order of a matrix"),
    ],
)
def test_bad_arguments_name_their_cause(options, cause):
    with pytest.raises(InputError, match=cause):
        bound("booth", **options)
