"""Whatever is written reads back equal, and no text makes a reader fail in any way but ours."""

import contextlib

import pytest
import sympy
from flint import fmpq
from hypothesis import example, given, settings
from hypothesis import strategies as st

from exactcheb import formats, prove
from exactcheb.algebra import polynomials
from exactcheb.algebra.sides import UNIT_SIDE
from exactcheb.errors import InputError
from exactcheb.formats import sort_names
from exactcheb.problem import notation
from exactcheb.problem.boxes import Box
from exactcheb.problem.problems import Claim, Inequality, Problem
from exactcheb.problem.relations import RELATIONS
from tests.formats.reading import read_claim, read_problem

AWKWARD = [
    *("x", "y", "xy", "x1", "x2", "x_1", "x_1a_b", "T", "T2", "T_2", "e", "E", "e1", "f", "dx", "speed"),
    *("pi", "in", "sin", "booth", "boot", "alpha", "α", "α2", "ϕ", "µ", "𝑥", "a b", "1", "-", "a\\b", "a”b", "｝"),
    *("50%", "#", '"', "$x$", "t*", "Â·", "let", "assert", "M_PI", "pow", "b", "var"),
]
any_name = st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=4).filter(str.isprintable)
rationals = st.builds(fmpq, st.integers(-(10**6), 10**6), st.sampled_from([1, 1, 2, 3, 1000, 10**9]))


@st.composite
def problems(draw, names=any_name, degree=4):
    variables = sort_names(draw(st.sets(names, max_size=3)))
    sides = [tuple(sorted(draw(st.tuples(rationals, rationals)))) for _ in variables]
    indices = st.tuples(*[st.integers(0, degree)] * len(variables))
    terms = draw(st.dictionaries(indices, rationals, max_size=5))
    return Problem(polynomials.from_terms(len(variables), terms), Box(tuple(variables), tuple(sides)))


def with_sides(text, box):
    return "\n".join([text, *notation.side_lines(box)])


@given(problems())
@settings(max_examples=150)
def test_text_and_latex(problem):
    polynomial, box = problem.polynomial, problem.box
    for write in (notation.polynomial_text, formats.polynomial_latex):
        text = write(polynomial, box.variables)
        assert read_problem(with_sides(text, box)) == problem
    # Without sides, no name can lean on its box to be taken for a variable.
    used = polynomials.active_axes(polynomial)
    assert read_problem(formats.polynomial_latex(polynomial, box.variables)).box.variables == tuple(
        box.variables[axis] for axis in used
    )
    unit = Problem(polynomial, Box(box.variables, (UNIT_SIDE,) * len(box)))
    assert read_problem(formats.with_box(notation.polynomial_text(polynomial, box.variables), unit.box, used)) == unit
    for write in (notation.series_text, formats.series_latex):
        assert read_problem(with_sides(write(problem.series, box), box)).series == problem.series


@given(problems())
def test_sympy(problem):
    box = problem.box
    assert read_problem(formats.polynomial_sympy(problem.polynomial, box.variables), box=box) == problem
    assert read_problem(formats.series_sympy(problem.series, box), box=box).series == problem.series


def test_sympy_series_is_not_expanded():
    problem = read_problem("3*T_2(2x - 1)", box="0:1")
    expected = 3 * sympy.chebyshevt(2, 2 * sympy.Symbol("x") - 1, evaluate=False)
    assert formats.series_sympy(problem.series, problem.box) == expected


smt_names = st.sampled_from(["x", "y", "f", "f_", "x_1", "α", "a b", "1", "t*", "assert", "pow", ";"])


@given(problems(smt_names, degree=70), st.lists(st.sampled_from(RELATIONS), min_size=1, max_size=2), st.data())
def test_smtlib_and_claims(problem, relations, data):
    box = problem.box
    inequalities = tuple(Inequality(problem.polynomial, each, 0 * problem.polynomial + 1) for each in relations)
    assert read_claim(with_sides(notation.claim_text(Claim(inequalities, box)), box)) == Claim(inequalities, box)
    ends = [(axis, end) for axis, (a, b) in enumerate(box.sides) for end in (0, 1) if a < b]
    box = Box(box.variables, box.sides, frozenset(end for end in ends if data.draw(st.booleans())))
    assert read_problem(formats.problem_smtlib(Problem(problem.polynomial, box))) == Problem(problem.polynomial, box)
    script = formats.claim_smtlib(Claim(inequalities, box))
    if problem.polynomial.is_constant():  # An assertion that is plainly true is dropped.
        assert prove(script).status == prove(Claim(inequalities, box)).status
    else:
        assert read_claim(script) == Claim(inequalities, box)


def test_names_that_smtlib_cannot_spell_stay_distinct():
    written = formats.problem_smtlib(read_problem('"a|b" + 2*"a_b" + 3*"and"'))
    assert read_problem(written) == read_problem('"a_b_" + 2*"a_b" + 3*"and_"')


SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
# The frame, the minus sign, a coefficient, the product sign, and the k-th power of the i-th variable.
STYLES = {
    "Python": ("{}", "-", "{}/{}", "*", lambda i, k: f"x{i}**{k}"),
    "implicit": ("f(x) = {}", "-", "({}/{})", " ", lambda i, k: f"x{i}^{k}"),
    "Unicode": ("{}", "−", "{}÷{}", "·", lambda i, k: "x" + i.translate(SUBSCRIPTS) + k.translate(SUPERSCRIPTS)),
    "LaTeX": (r"$\left({}\right)$", "-", r"\tfrac{{{}}}{{{}}}", "", lambda i, k: f"x_{i}^{{{k}}}"),
    "MATLAB": ("p = {};", "-", "{}./{}", ".*", lambda i, k: f"x{i}.^{k}"),
    "Julia": ("{}", "-", "{}//{}", "*", lambda i, k: f"x[{i}]^{k}"),
    "Mathematica": ("{};", "-", "({}/{})", " ", lambda i, k: f"ChebyshevT[1, x{i}]^{k}"),
}


@pytest.mark.parametrize("style", STYLES)
@given(problem=problems(st.sampled_from(["x1", "x2", "x10"]), degree=12))
def test_every_spelling(style, problem):
    frame, minus, ratio, times, power = STYLES[style]
    names = problem.box.variables
    text = "0" + "".join(
        f" {minus if c < 0 else '+'} "
        + times.join([ratio.format(abs(c.p), c.q), *(power(x[1:], str(k)) for x, k in zip(names, index, strict=True))])
        for index, c in polynomials.terms(problem.polynomial)
    )
    if style != "implicit" or (names and problem.polynomial != 0):  # else the x of f(x) is a variable
        assert read_problem(frame.format(text), box=problem.box) == problem


PIECES = [
    *'xyeT012.+-*/^()[]{},;:=<>_\\"|#&@ \n²½≤∈π',
    *("x_1", "T_2", "<=", " in ", " and ", " for ", "[0, 1]", r"\frac", r"\left(", "1e9", "motzkin", "f(x)="),
    *("(FPCore (x) ", ":pre ", "(assert ", "(declare-const x Real)", "(let (", "(<= 0 x 1)", "(not ", "(* x x)"),
]


@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
@settings(max_examples=500)
@example("x\0")
@example("x + \ud800")
def test_arbitrary_text_is_read_or_refused(text):
    """Any exception but ours fails the test, and what is read must survive being written."""
    with contextlib.suppress(InputError):
        read_claim(text + " ")
    box = read_problem("x").box
    for read in (formats.read_point, formats.read_subset, formats.read_number):
        with contextlib.suppress(InputError):
            read(text, "a number" if read is formats.read_number else box)
    for source, sides in ((text + " ", None), ("x", text)):
        try:
            problem = read_problem(source, box=sides)
        except InputError:
            continue
        written = notation.polynomial_text(problem.polynomial, problem.box.variables)
        assert read_problem(with_sides(written, problem.box)).polynomial == problem.polynomial
