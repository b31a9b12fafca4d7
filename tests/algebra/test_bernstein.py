from fractions import Fraction
from math import comb, prod

import numpy as np
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from exactcheb import formats
from exactcheb.algebra.bernstein import Tensor
from exactcheb.algebra.cells import Cell
from exactcheb.algebra.rationals import to_fraction
from tests.strategies import examples


def fresh(example):
    problem = formats.read_problem(example.terms, formats.Reading(example.box))
    return Cell.fresh(problem.polynomial, problem.box.sides)


def coefficients(tensor):
    return [tensor.scale * entry for entry in tensor.integers.ravel()]


@given(examples(), st.fractions(0, 1, max_denominator=9))
def test_coefficients_rebuild_the_polynomial(example, u):
    cell = fresh(example)
    degrees = [d for d in cell.degrees if d]
    total = sum(
        entry * prod(comb(d, k) * u**k * (1 - u) ** (d - k) for d, k in zip(degrees, place[1:], strict=True))
        for place, entry in np.ndenumerate(cell.tensor.integers)
    )
    assert total * to_fraction(cell.tensor.scale) == example([a + u * (b - a) for a, b in example.box])


@given(examples(), st.data())
def test_handed_down_coefficients_equal_those_made_anew(example, data):
    cell = fresh(example)
    for _ in range(4):
        if not any(cell.degrees):
            break
        axis = data.draw(st.sampled_from(np.flatnonzero(cell.degrees).tolist()))
        lower, upper = cell.sides[axis]
        share = data.draw(st.sampled_from([Fraction(1, 2), Fraction(2, 7)]))
        halves = cell.split(axis, lower + fmpq(*share.as_integer_ratio()) * (upper - lower))
        children = [*halves, cell.face(axis, 0), cell.face(axis, 1), cell.derivative(axis), -cell]
        for child in children:
            assert coefficients(child.tensor) == coefficients(Tensor.of(child.polynomial, child.sides, child.degrees))
        cell = data.draw(st.sampled_from(children))
