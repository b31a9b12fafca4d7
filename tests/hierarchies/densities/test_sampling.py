"""Samples follow their density. The seeds are fixed, so each statistical test gives one answer."""

from fractions import Fraction
from statistics import mean, stdev

import numpy as np
import pytest
from scipy.stats import kstest

from exactcheb import InputError, LimitError, bound, to_chebyshev
from exactcheb.hierarchies.densities import floating

METHODS = ["schmudgen", "chebyshev", "lebesgue", "beta", "jackson"]


def deviations(result, count, seed):
    sample = result.density.sample(count, seed=seed)
    return float((sample.mean_value - result.upper) / sample.standard_error)


@pytest.mark.parametrize(
    ("f", "r", "method", "box", "subset_size"),
    [
        ("motzkin", 16, "schmudgen", None, 0),
        ("motzkin", 12, "schmudgen", None, 1),
        ("motzkin", 120, "schmudgen", None, 1),
        ("x^2 + y^2", 6, "schmudgen", None, 1),
        ("styblinski-tang:3", 8, "schmudgen", None, 3),
        ("rosenbrock:3", 10, "chebyshev", None, 0),
        ("motzkin", 14, "lebesgue", None, 0),
        ("styblinski-tang:6", 6, "lebesgue", None, 0),
        ("x^3 - x*y + y^2", 10, "lebesgue", {"x": (0, 3), "y": ("-1/3", 2)}, 0),
        ("booth", 12, "beta", None, 0),
        ("booth", 21, "jackson", (0, 1), 0),
    ],
)
def test_the_mean_of_f_matches_the_bound(f, r, method, box, subset_size):
    result = bound(f, r, method=method, box=box)
    assert len(result.subset or ()) == subset_size
    assert abs(deviations(result, 5000, seed=1)) < 3


@pytest.mark.parametrize("method", ["schmudgen", "lebesgue"])
def test_over_many_seeds_the_error_is_one_standard_error(method):
    result = bound("booth", 6, method=method)
    errors = [deviations(result, 200, seed) for seed in range(100)]
    assert abs(mean(errors)) < 0.35
    assert 0.8 < stdev(errors) < 1.25


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("f", ["motzkin", "x^2*y + y^2*z + z^2*x + 3*(x^2 + y^2 + z^2)", "x + y^2"])
def test_each_coordinate_follows_its_exact_marginal(f, method):
    h = bound(f, 6, method=method).density
    points = np.array(h.sample(3000, seed=2).points, float)
    levels = np.linspace(0, 1, 20_001)
    t = -np.cos(np.pi * levels) if h.measure == "chebyshev" else 2 * levels - 1
    for name, column in zip(h.variables, points.T, strict=True):
        heights = sum(float(c) * np.cos(k * np.arccos(t)) for (k,), c in h.marginal(name).terms.items())
        assert kstest(np.interp(column, t, np.cumsum(heights) / heights.sum()), "uniform").pvalue > 0.001


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("f", "r", "box"),
    [
        ("x*y - z", 6, {"x": ("1/3", "10/7"), "y": (2, 2), "z": (-5, 0), "unused": (1, 2)}),
        ("x", 40, {"x": (10**400, 10**400 + 1)}),
        ("10^-500 * x^2", 4, {"x": (-1, 1)}),
        ("5", 0, None),
    ],
)
def test_points_are_rationals_of_the_box_with_exact_values(f, r, box, method):
    sample, polynomial = bound(f, r, method=method, box=box).density.sample(50, seed=3), to_chebyshev(f, box=box)
    assert len(sample.points) == 50
    for point, value in zip(sample.points, sample.values, strict=True):
        assert value == polynomial(point)
        for x, (a, b) in zip(point, polynomial.box.values(), strict=True):
            assert type(x) is Fraction
            assert a < x < b or a == x == b
    assert polynomial(sample.best_point) == sample.best_value == min(sample.values)
    assert sample.mean_value == mean(sample.values)


def test_the_standard_error():
    h = bound("booth", 4).density
    sample = h.sample(16)
    assert float(sample.standard_error) == pytest.approx(stdev(sample.values) / 4, rel=1e-5)
    assert h.sample(1).standard_error is None
    assert bound("3", 2).density.sample(5).standard_error == 0


def test_the_seed_alone_decides_the_points(monkeypatch):
    first = bound("motzkin", 12).density.sample(40, seed=5)
    monkeypatch.setattr(floating, "_FLOATS_AT_ONCE", 50)
    h = bound("motzkin", 12).density
    assert h.sample(40, seed=6) != first == h.sample(40, seed=5)


@pytest.mark.parametrize(("count", "seed"), [(0, 0), (-1, 0), (2.0, 0), (1, -1), (1, None), (1, "1")])
def test_bad_arguments(count, seed):
    with pytest.raises(InputError, match="must be"):
        bound("x", 2).density.sample(count, seed=seed)


def test_too_many_points():
    with pytest.raises(LimitError, match="number of samples"):
        bound("x", 2).density.sample(10**9)
