"""Constraints and functions in each input format, by the text of what is read."""

from pathlib import Path

import pytest
import sympy

from exactcheb import InputError, formats, minimize, prove
from exactcheb.problem.formula_text import domain_text, node_text

x, y = sympy.symbols("x y")
REALS = "(declare-const x Real)(declare-const y Real)"
DISC = "x*y for x in [0, inf), y in (-inf, inf) subject to x^2 + y^2 <= 1"


def text_of(goal, domain):
    return " ".join(f"{node_text(goal, domain.variables)} {domain_text(domain)}".split())


def problem(source, **options):
    return text_of(*formats.read_objective(source, formats.Reading(**options)).problem)


def claim(source, **options):
    return text_of(*formats.read_question(source, formats.Reading(**options)).claim)


@pytest.mark.parametrize(
    ("source", "constraints"),
    [
        ("x*y", "x^2 + y^2 <= 1 and x >= 0"),
        ("x*y", ["x^2 + y^2 <= 1", "0 <= x"]),
        ("x*y subject to x^2 + y^2 <= 1, x >= 0", None),
        ("minimize x*y\nsubject to\n  x^2 + y^2 <= 1\n  x >= 0", None),
        ("x*y s.t. x² + y² ≤ 1", "not (x < 0)"),
        (x * y, [x**2 + y**2 <= 1, x >= 0]),
        ("(FPCore (x y) :pre (and (<= (+ (* x x) (* y y)) 1) (>= x 0)) (* x y))", None),
        (f"{REALS}(assert (>= x 0))(assert (<= (+ (* x x) (* y y)) 1))(minimize (* x y))", None),
    ],
)
def test_every_format_says_the_same(source, constraints):
    assert problem(source, subject_to=constraints) == DISC


@pytest.mark.parametrize(
    ("source", "read"),
    [
        ("x > 0 or y > 0 and x < 1", "x > 0 or (y > 0 and x < 1)"),
        ("not x > 0 or y == 0", "x <= 0 or y == 0"),
        ("x > 0 => y > 0 => x*y > 0", "x <= 0 or y <= 0 or x*y > 0"),
        ("x > 0\nand y > 0\nor x < -1/2", "(x > 0 and y > 0) or x < -0.5"),
        ("-sin^2(x) < ln(y + 2)", "-sin(x)^2 < log(y + 2)"),
        (r"\sqrt{|x|} \le \frac{1}{y + 2}", "sqrt(abs(x)) <= 1/(y + 2)"),
        ("np.arctan2(y, x + 2) < expm1(2)", "atan2(y, x + 2) < exp(2) - 1"),
    ],
)
def test_conditions(source, read):
    assert claim(source, box="-1:1") == f"{read} for x in [-1, 1], y in [-1, 1]"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("e^x >= 1 + x", "Euler"),
        ("exp(x) <= e", "Euler"),
        ("E*sin(x) <= 1", "Euler"),
        ("x >= 0 or y >= 0, and z >= 5", "add brackets"),
        ("x >= 0 subject to x <= -1/2 or x >= 1/2\nand x >= 0", "add brackets"),
        ("x >= 0 == y >= 0", "two readings"),
        ("x != y != z", "two readings"),
        ("LOG(x + 2) >= 0", "spreadsheets"),
        ("np.max(x, 0) >= 0", "np"),
        ("sin^-1(x) < 2", "needs its argument"),
        ("log^2(x + 2) < 2", "needs its argument"),
        (["x >= 0 subject to x^2 <= 1", "x >= 0"], "constraints of its own"),
    ],
)
def test_what_has_two_readings_is_refused(source, message):
    with pytest.raises(InputError, match=message):
        claim(source, box="1/2:1")


@pytest.mark.parametrize(
    ("source", "box"), [("sqrt(d^2 + e^2) >= 0", None), ('exp("e") >= 0', None), ("exp(e) >= 0", "e=0:1")]
)
def test_e_is_a_variable_where_that_is_clear(source, box):
    assert "e in [" in claim(source, box=box)


@pytest.mark.parametrize("side", ["x in [0, 1]", "0 <= x <= 1", "x >= 0, x <= 1"])
def test_beside_other_constraints_a_box_only_narrows(side):
    assert "x in [0, 1], y in [-5, 5]" in problem(f"x*y\nsubject to\n{side}\nx + y <= 1", box="-5:5")


def test_sympys_other_connectives():
    assert prove(sympy.Xor(x > 0, x**3 <= 0)) and not prove(sympy.Equivalent(x > 0, x**2 > 0))


def test_two_irrational_ends_are_never_taken_for_one():
    assert claim("x <= 3 subject to x >= 0, x <= pi, x <= pi - 1e-60").endswith("[0, pi] subject to x <= pi - 1e-60")


@pytest.mark.parametrize("domain", ["x in [0, 0.25*pi]", "x in (-pi, sqrt(2))", "x in [1, pi] subject to x^2 < pi"])
def test_an_irrational_end_is_shown_as_one(domain):
    assert claim(f"sin(x) <= 1 for {domain}") == f"sin(x) <= 1 for {domain}"


def test_the_parts_of_a_claim_and_of_its_constraint_have_different_names():
    long = "sin(1000001*x^5 + 1000002*x^4 + 1000003*x^3 + 1000004*x^2 + 1000005*x)"
    read = claim(f"exp({long}) > atan({long})", subject_to=f"exp({long}) < 2 + {long}", box="0:1")
    assert "where <1> is" in read and "where <c1> is" in read


@pytest.mark.parametrize(
    ("commands", "status"),
    [
        ("(assert (> x 1))(assert (< x 0))(assert (> (* x y) 0))", "proved"),
        ("(assert false)", "proved"),
        ("(assert true)(assert (<= 0 x 1))(assert (<= 1 2))(assert (> (* x x) 2))", "proved"),
        ("(define-sort R () Real)(declare-const z R)(assert (! (<= 0 z 1) :named a))(assert (> (* z z) 1))", "proved"),
        ("(assert (<= 0 x 1))(assert (> (* x x) 0.5))(check-sat)(get-info :all-statistics)(reset)", "refuted"),
        ("(assert (<= 0 x 1))(push 1)(assert false)(pop 1)(assert (> (* x x) 0.5))(check-sat)", "refuted"),
        ("(declare-const p Bool)(assert (<= 0 x 1))(assert (= p (> x 2)))(assert p)", "proved"),
        ("(assert (<= (- 1) x 1))(assert (< (ite (< x 0) (- x) x) 0))", "proved"),
    ],
)
def test_smtlib_as_it_is_written(commands, status):
    assert prove(REALS + commands).status == status


@pytest.mark.parametrize(("status", "is_warned"), [("sat", True), ("unsat", False), ("unknown", False)])
def test_a_wrong_status_draws_a_warning(status, is_warned):
    verdict = prove(f"(set-info :status {status}){REALS}(assert (<= 0 x 1))(assert (> (* x x) 2))")
    assert verdict and any("Warning" in remark for remark in verdict.remarks) == is_warned


def test_a_model_of_ampl_is_minimised():
    header = "g3 1 1 0\n 2 1 1 0 0\n 1 0\n 0 0\n 2 0 0\n 0 0 0 1\n 0 0 0 0 0\n 2 2\n 1 6\n 0 0 0 0 0\n"
    body = "C0\no2\nv0\nv1\nO0 0\nn0\nr\n2 1\nb\n0 0 2\n0 0 2\nk1\n1\nJ0 2\n0 0\n1 0\nG0 2\n0 1\n1 1\n"
    Path("model.nl").write_text(header + body)
    Path("model.col").write_text("width\nheight\n")
    result = minimize("model.nl")
    assert result.lower <= 2 <= result.upper and result.converged and result.point.keys() == {"width", "height"}
