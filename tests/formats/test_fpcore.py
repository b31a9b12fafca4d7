import re

import pytest

from exactcheb.errors import InputError
from tests.formats.reading import read_claim, read_problem

CORES = r"""; Three cores.
(FPCore (x) :name "root; \"quoted\"" :pre (<= 0 x 1) (sqrt x))
(FPCore square (x) :name "the square" :cite (a b) :pre (<= 0 x 1) (* x x))
(FPCore (x) :pre (<= 0 x 1) (- x))
"""


def core(body, pre="(and (<= -1 x 1) (<= -1 y 1))", arguments="x y"):
    return f"(FPCore ({arguments}) :precision binary64 :pre {pre} {body})"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("(- (* 1/3 x x) (/ y 4e-1))", "1/3*x^2 - 5/2*y"),
        ("(let ([x y] [y x]) (- x (* 2 y)))", "-2*x + y"),
        ("(let* ([x y] [y x]) (- x (* 2 y)))", "-y"),
        ("(+ (let ([x 5]) x) x)", "x + 5"),
        ("(let ([E 2] [t* x]) (pow t* E))", "x^2"),
        ("(cast (! :precision binary32 (fma x y -0x1.8p1)))", "x*y - 3"),
        ("(+ 0x10 (digits 3 -1 2))", "35/2"),
    ],
)
def test_body(problem, body, expected):
    assert problem(core(body)) == f"{expected} | x, y"


@pytest.mark.parametrize(
    ("pre", "expected"),
    [
        ("(< 0 x 2)", "(0, 2)"),
        ("(>= 2 x -1/2)", "[-1/2, 2]"),
        ("(and (<= 0 x 5) (< x 5) (>= x 1) TRUE)", "[1, 5)"),
        ("(let ([r 3]) (and (not (< x (- r))) (<= (* -2 x) 8) (>= (- 1 (* 2 x)) 0)))", "[-3, 1/2]"),
        ("(== x 2)", "[2, 2]"),
    ],
)
def test_precondition(problem, pre, expected):
    assert problem(core("x", pre, "(! :precision binary32 x)")) == f"x | x {expected}"


def test_choosing_a_core(problem):
    assert problem(CORES, name="the square") == problem(CORES, name="square") == "x^2 | x [0, 1]"
    assert problem(CORES, name="3") == "-x | x [0, 1]"
    for source, name, cause in [
        (CORES, None, "3 cores"),
        (CORES, "the sqare", "did you mean 'the square'"),
        (CORES * 2, "square", "several"),
        ("x", "square", "not FPCore"),
    ]:
        with pytest.raises(InputError, match=cause):
            read_problem(source, name=name)


def test_an_unbounded_argument_needs_a_box(problem):
    with pytest.raises(InputError, match="x has no bounds"):
        read_problem("(FPCore (x) x)")
    assert problem("(FPCore (x unused) x)", box="0:1") == "x | x [0, 1]"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (core("x", "(and (<= 0 x 1) (<= 0 y 1) (<= (+ x y) 1))"), "not a box"),
        (core("x", "(and (<= 0 x 1) (!= x 0))"), "not a box"),
        (core("x", "(or (<= 0 x 1) (<= 2 x 3))"), "not a box"),
        (core("x", "(<= 0 x y 1)"), "not a box"),
        (core("x", "FALSE"), "not a box"),
        (core("x", "(<= 1 x 0)"), "empty"),
        (core("(! :pre (< x 0) x)"), "whole core"),
        (core("(exp x)"), "exp is not a polynomial"),
        (core("(if (< x 0) x y)"), "branch"),
        (core("(while TRUE () x)"), "loop"),
        (core("(/ 1 x)"), "division by a variable"),
        (core("(* PI x)"), "irrational"),
        (core("z"), "neither an argument"),
        (core("(< x y)"), "real term was expected"),
        (core("x y"), "exactly one expression"),
        (core("x", arguments="(x 3) y"), "tensor"),
        (core("x", arguments="(! :precision integer x) y"), "integer"),
        (core("(+ x y]"), "closes no bracket"),
        (core("(+ x y"), "never closed"),
    ],
)
def test_refused(text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read_problem(text)


def test_a_core_is_not_a_claim():
    with pytest.raises(InputError, match="needs an inequality"):
        read_claim(core("x"))


@pytest.mark.parametrize(
    ("siblings", "body", "expected"),
    [
        ("(FPCore fma (a b c) (- a c))", "(fma x 5 y)", "x - y"),
        ("(FPCore pow (a b) :pre (< a 0) (+ a b))", "(pow x 3)", "x + 3"),
        ("(FPCore + (a b) (* a b))", "(+ x y)", "x*y"),
        ("(FPCore sq (y) (* y y)) (FPCore quad (x) (sq (sq x)))", "(- (quad y) (sq x))", "y^4 - x^2"),
        ("", "(let ([TRUE 2] [pow y]) (pow pow TRUE))", "y^2"),
    ],
)
def test_a_name_of_the_file_hides_a_built_in(problem, siblings, body, expected):
    assert problem(core(body) + siblings, name="1") == f"{expected} | x, y"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(FPCore pow (x) :pre (<= 0 x 1) (pow x 2))", "recursion"),
        (core("(g x)") + "(FPCore g (a) a) (FPCore g (a) (- a))", "several cores"),
        (core("(g x y)") + "(FPCore g (a) a)", "takes 1 arguments"),
        (core("(g x)") + "(FPCore g (a) y)", "neither an argument"),
        (core("(g x)") + "(FPCore g (a) :precision integer a)", "integer"),
        ("(FPCore (x) :pre (<= 0 x 2) :PRE (<= 0 x 1) x)", "case-sensitive"),
    ],
)
def test_refused_call_or_property(text, cause):
    with pytest.raises(InputError, match=cause):
        read_problem(text, name="1")
