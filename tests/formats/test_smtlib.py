import re

import pytest

from exactcheb import prove
from exactcheb.errors import InputError
from tests.formats.reading import read_claim, read_problem

HEAD = """; A script.
(set-logic QF_NRA) (set-info :source |two
lines (|) (set-info :note "a ""quote"" ; (")
(declare-fun x () Real) (declare-const |y| Real) (declare-const unused Int)
(assert (and (<= (- 1) x) (<= x 1.0))) (assert (! (<= -1 y (/ 2 2)) :named side))
"""


@pytest.mark.parametrize(
    ("commands", "expected"),
    [
        ("(assert (< (* x x) y))", "x^2 >= y"),
        ("(assert (not (> (^ x 2) y))) (check-sat) (get-model) (exit) (nonsense)", "x^2 > y"),
        ("(assert (or (> (* x y) 1) (<= (- x y 1) 0)))", "x*y <= 1 and x - y - 1 > 0"),
        ("(assert (not (<= 0 (* x y) 1)))", "0 <= x*y and x*y <= 1"),
        ("(assert (distinct x y))", "x <= y and x >= y"),
        ("(assert (let ((x y) (y x)) (< x (* 2 y))))", "y >= 2*x"),
        ("(define-fun f ((y Real)) Real (* x y)) (assert (let ((x 7)) (< (f x) (f y))))", "7*x >= x*y"),
        ("(define-fun goal () Bool (>= x y)) (push 1) (assert (not goal)) (check-sat) (pop 1)", "x >= y"),
        ("(assert (< x (- 2)))", "x >= -2"),
    ],
)
def test_the_claim_is_the_negated_goal(claim, commands, expected):
    assert claim(HEAD + commands) == f"{expected} | x, y"


def test_bounds_in_other_forms(claim):
    implication = "(declare-const x Real) (assert (not (=> (< 0 x) (<= (* 2 x) 1) (> (* x x) 0))))"
    assert claim(implication) == "x^2 > 0 | x (0, 1/2]"
    assert claim("(declare-fun x () Real [0, 1.5]) (assert (< (pow x 2) 0))") == "x^2 >= 0 | x [0, 3/2]"


@pytest.mark.parametrize(
    ("commands", "expected"),
    [
        ("(minimize (* x y))", "x*y"),
        ("(maximize (* x y))", "x*y"),
        ("(assert (< (* x y) 2))", "x*y - 2"),
        ("(assert (> (* x y) 2))", "-x*y + 2"),
    ],
)
def test_objective(problem, commands, expected):
    assert problem(HEAD + commands) == f"{expected} | x, y"


@pytest.mark.parametrize(
    ("commands", "is_unsat"),
    [
        ("", False),
        ("(assert (< (+ x y) (- 1))) (assert (< (* x y) 0))", True),
        ("(assert (= (* x y) 1))", False),
        ("(assert (or (< x y) (and (< x 0) (< y 0))))", False),
        ("(declare-const z Real) (assert (< (* z z) 0))", True),
        ("(assert (> x 1)) (assert (< x y))", True),
        ("(push) (assert (< y x)) (pop) (assert (< x y))", False),
        ("(assert (< x y)) (check-sat-assuming (side))", False),
    ],
)
def test_any_script_is_a_claim(commands, is_unsat):
    assert bool(prove(HEAD + commands)) == is_unsat


def test_a_division_by_zero_is_never_passed_over():
    with pytest.raises(InputError, match="undefined"):
        prove(HEAD + "(assert (< (/ x 0) y))")


@pytest.mark.parametrize(
    ("commands", "cause"),
    [
        ("(assert (< (* x y) unused))", "is Int"),
        ("(assert (< z 0))", "not declared"),
        ("(declare-const x Real)", "twice"),
        ("(declare-fun g (Real) Real)", "uninterpreted"),
        ("(assert (forall ((z Real)) (< z x)))", "quantifiers"),
        ("(define-fun f ((a Real)) Real (f a)) (assert (< (f x) y))", "before its definition"),
        ("(define-fun f ((a Real)) Real a) (assert (< (f x y) y))", "arguments"),
        ("(assert (let ((a 1) (a 2)) (< x a)))", "twice"),
        ("(assert (< x y)) (check-sat) (assert (< y 0))", "one query"),
        ("(minimize x)", "objective"),
    ],
)
def test_refused_claim(commands, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read_claim(HEAD + commands)


@pytest.mark.parametrize(
    ("commands", "cause"),
    [
        ("(assert (< x y)) (minimize x)", "not a box"),
        ("(minimize x) (minimize y)", "one objective"),
        ("(assert (or (< x y) (> x y)))", "several inequalities"),
    ],
)
def test_refused_problem(commands, cause):
    with pytest.raises(InputError, match=cause):
        read_problem(HEAD + commands)


@pytest.mark.parametrize("separator", ["\u2028", "\u2029", "\x85", "\f"])
def test_only_a_line_end_ends_a_comment(claim, separator):
    assert claim(f"{HEAD} ; not {separator} (assert (< x 0))\n(assert (< (* x x) y))") == "x^2 >= y | x, y"
    assert claim(f"{HEAD} ; yes\r(assert (< x 0))\r(assert (< (* x x) y))") == "x^2 >= y | x [-1, 0), y"


@pytest.mark.parametrize(
    ("commands", "expected"),
    [
        ("(define-const |+1| Real 5) (assert (< (* x y) +1))", "x*y >= 5"),
        ("(define-const -1 Real 5) (assert (< (* x y) |-1|))", "x*y >= 5"),
        ("(assert (let ((|.5| 7)) (< (* x y) .5)))", "x*y >= 7"),
        ("(define-const |1| Real 5) (assert (< (* x y 1) |1|))", "x*y >= 5"),
        ("(assert (|<| (|*| x y) +1))", "x*y >= 1"),
        ("(define-fun |let| ((a Real)) Real (* 2 a)) (assert (let ((b y)) (< (|let| x) b)))", "2*x >= y"),
        ("(define-fun pow ((a Real) (b Real)) Real (+ a b)) (assert (< (pow x 2) y))", "x + 2 >= y"),
        ("(define-fun n ((k Int)) Int (+ k 1)) (assert (< (* (to_real (n 2)) x) y))", "3*x >= y"),
        ("(define-fun never () Real (div 1 2)) (assert (< x y))", "x >= y"),
        ("(assert (> (abs (* x y)) 1))", "-1 <= x*y and x*y <= 1"),
    ],
)
def test_symbols_mean_what_the_standard_says(claim, commands, expected):
    assert claim(HEAD + commands) == f"{expected} | x, y"


@pytest.mark.parametrize(
    ("commands", "cause"),
    [
        ("(ASSERT (< x 0)) (assert (< x y))", "case-sensitive"),
        ("(assert (< x y)) (EXIT) (assert (< x 0))", "case-sensitive"),
        ("(|assert| (< x y))", "a command in brackets"),
        ("(assert (|let| ((a x)) (< a y)))", "'let' is not"),
        ("(assert (< (* x y) |1|))", "not declared"),
        ("(declare-const +1 Real) (declare-const |+1| Real)", "twice"),
        ("(define-fun + ((a Real) (b Real)) Real (- a b)) (assert (< (+ x y) 0))", "cannot be redefined"),
        ("(define-fun |<| ((a Real) (b Real)) Bool true)", "cannot be redefined"),
        ("(declare-const and Real)", "cannot be redefined"),
        ("(assert (let ((+ 1)) (< (+ x y) 0)))", "cannot be redefined"),
        ("(assert (let ((pow 1)) (< (pow x 2) y)))", "is no function"),
        ("(declare-const pow Real) (assert (< (pow x 2) y))", "takes 0 arguments"),
        ("(define-fun f () Bool (* x x)) (assert (< f y))", "the body of 'f' has the sort Real"),
        ("(define-fun f () Real (< x y)) (assert f)", "the body of 'f' has the sort Bool"),
        ("(define-fun f () Int 0.5) (assert (< (* f x) y))", "is declared Int"),
        ("(define-fun f ((a Int)) Real a) (assert (< (f x) y))", "the argument 'a' of 'f'"),
        ("(define-fun f ((a Bool)) Real 1) (assert (< (* x (f x)) y))", "the argument 'a' of 'f'"),
        ("(define-fun f () Real z) (declare-const z Real) (assert (< f y))", "before its definition"),
    ],
)
def test_what_the_standard_forbids(commands, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read_claim(HEAD + commands)
