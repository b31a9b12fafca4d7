import csv
from fractions import Fraction

import pytest

from exactcheb import bound, to_chebyshev


def test_json_holds_the_sample_that_Python_gives(run):
    record = run("sample", "-x^2 + y", "-r", 6, "-n", 20, "--seed", 4, "--box", "0:2", "--json").json
    sample = bound("-x^2 + y", 6, box=(0, 2)).density.sample(20, seed=4)
    assert [tuple(map(Fraction, point)) for point in record["points"]] == list(sample.points)
    assert {name: Fraction(x) for name, x in record["best_point"].items()} == sample.best_point
    assert Fraction(record["best_value"]) == sample.best_value == min(map(Fraction, record["values"]))
    assert (record["method"], record["r"], record["seed"], record["variables"]) == ("schmudgen", 6, 4, ["x", "y"])


def test_csv_has_exact_points_and_values_rounded_up(run):
    box = ["--box", "f=0:1/3", "--box", "x=1000:1001"]
    heading, *rows = csv.reader(run("sample", "f*x^2", "-r", 4, "-n", 30, *box, "--csv").out.splitlines())
    sample = bound("f*x^2", 4, box={"f": (0, "1/3"), "x": (1000, 1001)}).density.sample(30)
    assert heading == ["f", "x", "f_"]
    for (f, x, value), point, exact in zip(rows, sample.points, sample.values, strict=True):
        assert (Fraction(f), Fraction(x)) == point
        assert "/" not in x
        assert 0 <= Fraction(value) - exact < exact / 10**15


@pytest.mark.parametrize("method", ["schmudgen", "chebyshev", "lebesgue", "beta", "jackson"])
def test_the_text_gives_the_exact_value_at_its_point(run, method):
    outcome = run("sample", "booth", "-r", 8, "-n", 1, "--method", method)
    point, value = outcome.out.splitlines()[-3:-1]
    assert outcome.code == 0
    assert to_chebyshev("booth")(point.removeprefix("Best point: ")) == Fraction(value.split()[3])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--method", "grid"], "grid has no density"),
        (["--method", "best"], "must be one of"),
        (["-n", "0"], "at least 1"),
        (["-n", "-3"], "-n is '-3'"),
        (["-n", "99999999999"], "past the limit"),
        (["--seed", "1.5"], "--seed is '1.5'"),
        (["--at", "0"], "centre"),
        (["-r", "2:6"], "-r is '2:6'"),
        (["--json", "--csv"], "not allowed"),
    ],
)
def test_bad_input(run, arguments, cause):
    outcome = run("sample", "x", "-r", 4, *arguments)
    assert (outcome.code, outcome.out) == (2, "")
    assert cause in outcome.err
