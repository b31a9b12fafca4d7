import json
from fractions import Fraction

import mpmath
import pytest
from flint import fmpq

from exactcheb import LimitError, UndecidedError, bound, formats, memory
from exactcheb.hierarchies import eigenvalues
from exactcheb.hierarchies.symmetries import symmetries
from exactcheb.pencils.orbits import subset_orbit


def holds(result, value):
    return (
        mpmath.mpf(result.lower.numerator) / result.lower.denominator
        <= value
        <= mpmath.mpf(result.upper.numerator) / result.upper.denominator
    )


def overlap(first, second):
    return first.lower <= second.upper and second.lower <= first.upper


def test_motzkin_at_twelve():
    result = bound("motzkin", 12)
    assert result.lower <= Fraction("0.8098230878") <= result.upper
    assert result.subset == ("x1",)


@pytest.mark.parametrize(
    ("r", "digits"), [(1, 40), (2, 40), (3, 40), (10, 40), (51, 40), (400, 40), (12, 1000), (1000, 8)]
)
def test_the_closed_form_for_x(r, digits):
    result = bound("x", r, tol=f"1e-{digits}")
    assert result.upper - result.lower <= Fraction(1, 10**digits)
    with mpmath.workdps(digits + 30):
        assert holds(result, -mpmath.cospi(mpmath.mpf(1) / (r - r % 2 + 2)))


def test_order_zero_is_the_mean():
    result = bound("motzkin", 0)
    assert result.lower == result.upper == 13


@pytest.mark.parametrize(
    ("f", "box"),
    [("x^3 + 0*y", None), ("x^3", {"x": (-1, 1), "z": (2, 5)}), ("x^3*y - y + 1", {"x": (-1, 1), "y": (1, 1)})],
)
def test_unused_variables_and_flat_sides_change_nothing(f, box):
    assert overlap(bound(f, 8, box=box, tol="1e-20"), bound("x^3", 8, tol="1e-20"))


def test_a_bound_near_zero_under_huge_coefficients_meets_the_absolute_tolerance():
    result = bound("10^400*(x + 1/2)", 1).upper, bound("10^400*(T_2(x) + 1/2)", 2)
    assert result[0] == Fraction(10**400, 2)
    assert result[1].lower <= 0 <= result[1].upper <= result[1].lower + Fraction(1, 10**8)


@pytest.mark.parametrize("gap", [10, 14, 18, 30])
@pytest.mark.parametrize("tilt", ["x1", "x1^2", "-x1^2", "x1*x2"])
def test_eigenvalues_and_blocks_closer_than_doubles_can_tell(gap, tilt):
    """Motzkin's ties, within a block and between blocks, are broken by a tiny term."""
    result = bound(f"64*x1^4*x2^2 + 64*x1^2*x2^4 - 48*x1^2*x2^2 + 1 + ({tilt})/10^{gap}", 14, tol="1e-45")
    assert result.upper - result.lower <= Fraction(1, 10**45)
    assert abs(result.upper - bound("motzkin", 14, tol="1e-45").upper) <= Fraction(1, 10**gap)


@pytest.mark.parametrize(
    ("f", "r", "method", "value"),
    [
        ("motzkin", 120, "schmudgen", "0.028865818008"),
        ("rosenbrock:6", 14, "schmudgen", "845.19305623"),
        ("styblinski-tang:10", 10, "schmudgen", "-40.74211233"),
        # Printed as -146.7906 by de Klerk, Laurent and Sun, arXiv:1411.6867.
        ("styblinski-tang:10", 10, "lebesgue", "-146.790568"),
    ],
)
def test_sizes_past_the_papers(f, r, method, value):
    result = bound(f, r, method=method)
    assert result.lower <= Fraction(value) <= result.upper


def test_a_wrong_proposal_is_never_returned(monkeypatch):
    monkeypatch.setattr(eigenvalues, "decimal_ends", lambda _, value, __: (value + fmpq(1, 10**6), value + 1))
    with pytest.raises(UndecidedError, match="did not accept"):
        bound("motzkin", 12)


def test_a_problem_too_large_for_memory_is_refused_with_the_estimate(monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 10**8)
    with pytest.raises(LimitError, match=r"order 80,601 would need about \d+\.\d GB of memory, and 0\.1 GB is free"):
        bound("booth", 800)


@pytest.mark.parametrize(
    ("f", "orbit_of_first_pair"),
    [
        ("styblinski-tang:5", 10),
        ("rosenbrock:4", 1),
        ("x1*x2 + x2*x3 + x3*x4", 2),
        ("x1*x2^2 + x2*x3^2 + x3*x4^2 + x4*x5^2 + x5*x1^2", 5),
        ("x1*x2 + x3*x4 + x5*x6 + 0*x7", 3),
    ],
)
def test_the_whole_group_of_symmetries_is_found(f, orbit_of_first_pair):
    assert len(subset_orbit((0, 1), symmetries(formats.read_problem(f).series))) == orbit_of_first_pair


def test_symmetric_blocks_are_factored_once():
    evidence = json.loads(bound("styblinski-tang:6", 6).certificate.text)["evidence"]
    assert evidence["blocks"] == [[], [0], [0, 1], [0, 1, 2]]


def test_sides_take_part_in_symmetry():
    assert symmetries(formats.read_problem("x^2 + y^2", formats.Reading({"x": (0, 1), "y": (0, 2)})).series) == []
