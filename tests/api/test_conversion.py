import pickle
from fractions import Fraction
from math import comb

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from exactcheb import InputError, LimitError, UndecidedError, bound, gram_matrices, prove, to_chebyshev
from tests.strategies import dense_pencil, examples, quadrature, rationals


@given(examples(most_degree=6))
def test_conversion_agrees_with_sympy(example):
    series = to_chebyshev(example.terms, box=example.box)
    t = sympy.symbols(f"t:{len(example.box)}")
    rebuilt = sum(c * sympy.prod(map(sympy.chebyshevt, index, t)) for index, c in series.terms.items())
    x = [(sympy.Rational(a + b) + each * (b - a)) / 2 for each, (a, b) in zip(t, example.box, strict=True)]
    assert sympy.expand(rebuilt - example(x)) == 0
    assert all(series.terms.values())


@given(examples(most_degree=90, most_variables=1, flat_sides=False) | examples(flat_sides=False))
def test_text_reads_back(example):
    series = to_chebyshev(example.terms, box=example.box)
    read_back = to_chebyshev(str(series))
    assert read_back.monomial_terms == {index: c for index, c in example.terms.items() if c}


@given(examples(flat_sides=False))
def test_sympy_and_latex_output_read_back(example):
    series = to_chebyshev(example.terms, box=example.box)
    assert to_chebyshev(series.to_sympy(), box=dict(series.box)) == series
    assert to_chebyshev(series.to_latex(), box=dict(series.box)) == series


def test_high_degree_against_the_binomial_formula():
    terms = to_chebyshev("x^2001").terms
    assert terms == {(2001 - 2 * k,): Fraction(comb(2001, k), 2**2000) for k in range(1001)}
    assert to_chebyshev("T_2001(x)").terms == {(2001,): 1}


def test_high_degree_in_several_variables():
    series = to_chebyshev("T_100(2*x - 1)*T_3(y) - T_71(2*x - 1)/3 + T_80(y)", box={"x": (0, 1), "y": (-1, 1)})
    assert series.terms == {(100, 3): 1, (71, 0): Fraction(-1, 3), (0, 80): 1}


def test_sparse_input_stays_sparse():
    assert len(to_chebyshev("+".join(f"x{i}^4*x{i + 1}" for i in range(1, 200))).terms) == 3 * 199


def test_a_conversion_that_would_explode_is_refused():
    with pytest.raises(LimitError, match="terms"):
        to_chebyshev("*".join(f"x{i}^20" for i in range(1, 21)))
    with pytest.raises(LimitError, match="terms"):  # Each term alone would pass.
        to_chebyshev("+".join(f"(x{i}*y{i}*z{i})^60" for i in range(10, 30)), box=(0, 1))


@given(examples(most_variables=2), st.data())
def test_arithmetic(example, data):
    p = to_chebyshev(example.terms, box=example.box)
    other = data.draw(st.dictionaries(st.tuples(*[st.integers(0, 3)] * len(example.box)), rationals, min_size=1))
    q = to_chebyshev(other, box=example.box)
    point = [data.draw(rationals) for _ in example.box]
    assert p(point) == p(*point) == p(dict(zip(p.variables, point, strict=True))) == example(point)
    assert (2 * p * q - q**2 / 3 + (1 - p))(point) == 2 * p(point) * q(point) - q(point) ** 2 / 3 + 1 - p(point)
    t, weights = quadrature(len(example.box), 5)
    products = example.on_unit_box(t) * type(example)(other, example.box).on_unit_box(t)
    assert float(p.inner(q)) == pytest.approx(weights @ products, abs=1e-11 * (1 + abs(products).max()))


def test_operands_in_other_variables_are_joined():
    assert to_chebyshev("x10") * to_chebyshev("x2 + 1") == to_chebyshev("x10*(x2 + 1)")
    with pytest.raises(InputError, match="different sides for x"):
        to_chebyshev("x") + to_chebyshev("x", box=(0, 1))
    with pytest.raises(InputError, match=r"0\.1"):
        to_chebyshev("x") * 0.1


def test_equality_and_comparisons():
    p = to_chebyshev("x^2 - y", box=(2, 3))
    assert p - p == 0 == to_chebyshev("0") and len({p - p + 3, 3, to_chebyshev("3")}) == 1
    assert p != to_chebyshev("x^2 - y") and p != 0 and p != "x^2 - y"
    assert [prove(claim).status for claim in (p >= 1, p > 1, p <= 7, p < p + 1)] == [
        "proved",
        "refuted",
        "proved",
        "proved",
    ]
    with pytest.raises(UndecidedError, match="pass it to `prove`"):
        prove(0 <= p <= 1)


def test_a_polynomial_is_frozen_picklable_and_keeps_its_box():
    p = to_chebyshev("x^2 + 10^5000", box=(0, 1))
    assert p.terms and pickle.loads(pickle.dumps(p)) == p
    assert len({p, p + 0}) == 1
    with pytest.raises(TypeError):
        p.terms[(0,)] = 1
    assert bound(p - 10**5000, 0).upper == Fraction(3, 8)


@given(examples(), st.integers(0, 8), st.data())
def test_gram_entries_agree_with_gauss_chebyshev_quadrature(example, r, data):
    subset = sorted(data.draw(st.sets(st.sampled_from(range(len(example.box))), max_size=r // 2)))
    matrices = gram_matrices(example.terms, r, subset=[example.names[axis] for axis in subset], box=example.box)
    assert len(set(matrices.index)) == comb(len(example.box) + r // 2 - len(subset), len(example.box))
    a, b = dense_pencil(example, matrices.index, subset)
    size = 1 + sum(map(abs, to_chebyshev(example.terms, box=example.box).terms.values()))
    assert np.allclose(np.array(matrices.A, float), a, rtol=0, atol=1e-12 * size)
    assert np.allclose(np.array(matrices.B, float), b, rtol=0, atol=1e-13)


def test_an_empty_block_has_empty_matrices():
    matrices = gram_matrices("booth", 3, subset="x1,x2")
    assert matrices.index == matrices.A == matrices.B == ()
