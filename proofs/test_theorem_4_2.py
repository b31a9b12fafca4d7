"""Theorem 4.2.

Statement. f^(r) is the least, over the subsets I, of

    lambda^I = max {lambda : A^I - lambda B^I is semidefinite} = the least eigenvalue of A^I x = lambda B^I x.

Argument. B^I is positive definite, being a Gram matrix of independent polynomials, so the two forms of
lambda^I agree. If A^I - lambda B^I is semidefinite for all I, then sum Tr(A^I M^I) >= lambda for all feasible
M of Lemma 4.1. An eigenvector x of the least lambda^I gives the feasible M^I = x x^T / (x^T B^I x) that
attains it. Subsets with 2|I| > r have empty matrices and take no part.
"""

from fractions import Fraction

from flint import fmpq_mat
from hypothesis import strategies as st

import exactcheb
from exactcheb.algebra import polynomials
from exactcheb.algebra.rationals import to_fmpq
from proofs.chains import float_bound, gram
from proofs.evidence import Statement, Wide
from proofs.examples import Example, any_polynomials, with_known_minimiser
from proofs.tools import blocks

theorem = Statement("Theorem 4.2")


def exact(rows):
    return fmpq_mat([[to_fmpq(entry) for entry in row] for row in rows])


def least_eigenvalue_sign(matrix):
    """Decide it for a symmetric matrix: det(x + M) has a positive root just if a coefficient is negative."""
    if matrix != matrix.transpose():
        raise ValueError("the matrix is not symmetric")
    coefficients = (-matrix).charpoly().coeffs()
    return -1 if min(coefficients) < 0 else int(coefficients[0] > 0)


def least_sign(example, r, shift):
    """Return the sign of min_I lambda^I - shift."""
    pencils = (gram(example, r, subset) for subset in blocks(example.n, r))
    return min(least_eigenvalue_sign(exact(each.A) - to_fmpq(shift) * exact(each.B)) for each in pencils)


@theorem.exhaustive(n=(1, 3), r=(0, Wide(8)))
def test_B_is_positive_definite(n, r):
    example = Example(polynomials.ring(n).gen(0))
    for subset in blocks(n, r):
        assert least_eigenvalue_sign(exact(gram(example, r, subset).B)) == 1


@theorem.sampled(example=with_known_minimiser([1, 2, 3], 4), r=st.integers(0, 6))
def test_the_minimum_of_f_is_dual_feasible(example, r):
    assert least_sign(example, r, example.minimum) >= 0


@theorem.sampled(example=any_polynomials([1, 2, 3], 4), r=st.integers(0, 6))
def test_the_certified_bound_encloses_the_least_eigenvalue(example, r):
    bound = exactcheb.bound(example.problem, r)
    assert least_sign(example, r, bound.lower) >= 0 >= least_sign(example, r, bound.upper)


@theorem.sampled(example=any_polynomials([1, 2], 5), r=st.integers(0, 12), floats=True)
def test_the_certified_bound_against_an_eigensolver(example, r):
    bound, rounding = exactcheb.bound(example.problem, r), 1e-10 * float(example.problem.series.norm)
    assert bound.lower - rounding <= float_bound(example, r) <= bound.upper + rounding


@theorem.false_neighbour(r=(0, 6))
def test_the_empty_subset_is_always_the_least(r):
    example = Example(polynomials.ring(1).gen(0) ** 2)
    matrices, shift = gram(example, r, ()), exactcheb.bound(example.problem, r).upper + Fraction(1, 100)
    assert least_eigenvalue_sign(exact(matrices.A) - to_fmpq(shift) * exact(matrices.B)) <= 0
