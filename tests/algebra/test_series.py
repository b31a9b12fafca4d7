from collections import defaultdict

import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from exactcheb.algebra import polynomials
from exactcheb.algebra.series import Series, basis_product

indices = st.tuples(st.integers(0, 5), st.integers(0, 5))
series = st.dictionaries(indices, st.builds(fmpq, st.integers(-9, 9), st.integers(1, 4)), max_size=5).map(
    lambda terms: Series.from_terms(2, terms)
)


@given(series, series)
def test_the_product_by_the_rule_and_through_monomials(left, right):
    terms = defaultdict(fmpq)
    for alpha, a in left.terms():
        for beta, b in right.terms():
            for gamma in (reached := basis_product(alpha, beta)):
                terms[gamma] += a * b / len(reached)
    assert left * right == Series.from_terms(2, terms)
    assert (left * right).mean == left.inner(right)


@given(series, st.integers(0, 6), st.integers(0, 6))
def test_a_series_on_a_box(f, i, j):
    sides = [(fmpq(0), fmpq(3)), (fmpq(-1, 2), fmpq(1))]
    assert Series.of(f.polynomial(sides), sides) == f
    value = polynomials.evaluate(f.polynomial(sides), [fmpq(i, 2), fmpq(j - 2, 4)])
    assert f.lower_bound <= value <= f.mean + f.radius


def test_a_series_does_not_mix_with_monomials():
    x = polynomials.ring(1).gen(0)
    with pytest.raises(TypeError):
        x * Series.of(x)
