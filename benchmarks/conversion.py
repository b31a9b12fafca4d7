"""Exact conversion to the Chebyshev basis beside SymPy's `Poly` and NumPy's inexact `poly2cheb`."""

import random
from fractions import Fraction

import numpy as np
import sympy
from sympy.external.gmpy import GROUND_TYPES

from benchmarks.measuring import best_time, print_table
from exactcheb import to_chebyshev
from exactcheb.algebra.polynomials import indices_up_to
from exactcheb.algebra.series import Series
from exactcheb.formats import read_problem

CASES = [(1, 1000), (4, 20), (1, 10_000)]
MOST_DEGREE_FOR_OTHERS = 1000


def with_sympy(polynomial: sympy.Poly) -> sympy.Poly:
    """In each variable in turn, take off the leading term with the matching multiple of T_k."""
    gens = polynomial.gens
    for x in gens:
        rest = polynomial.reorder(x, *(other for other in gens if other != x))
        rest = rest.eject(*rest.gens[1:]) if len(gens) > 1 else rest
        twice = sympy.Poly(2 * x, x, domain=rest.domain)
        chebyshev = [twice.one, sympy.Poly(x, x, domain=rest.domain)]
        while len(chebyshev) <= rest.degree():
            chebyshev.append(twice * chebyshev[-1] - chebyshev[-2])
        series = {}
        while rest:
            k = rest.degree()
            series[(k,)] = rest.rep.LC() * rest.domain.convert(sympy.QQ(1, 2 ** max(k - 1, 0)))
            rest -= chebyshev[k].mul_ground(series[(k,)])
        result = sympy.Poly.from_dict(series, x, domain=rest.domain)
        polynomial = (result.inject() if len(gens) > 1 else result).reorder(*gens)
    return polynomial


def with_numpy(array: np.ndarray) -> np.ndarray:
    for axis in range(array.ndim):
        array = np.apply_along_axis(_padded_poly2cheb, axis, array)
    return array


def _padded_poly2cheb(fibre: np.ndarray) -> np.ndarray:
    series = np.polynomial.chebyshev.poly2cheb(fibre)
    return np.pad(series, (0, len(fibre) - len(series)))


def to_poly(terms: dict) -> sympy.Poly:
    return sympy.Poly.from_dict(terms, *sympy.symbols(f"x:{len(next(iter(terms)))}"), domain=sympy.QQ)


def measured(dimension: int, degree: int) -> list[list[object]]:
    """Time each side twice: between its own representations, and between dictionaries of rationals."""
    generator = random.Random(0)
    terms = {
        index: Fraction(generator.randint(1, 99) * generator.choice([1, -1]), generator.randint(1, 9))
        for index in indices_up_to(dimension, degree)
    }
    problem, name = read_problem(terms), f"n = {dimension}, degree {degree:,}"
    alone = best_time(lambda: Series.of(problem.polynomial, problem.box.sides))
    whole = best_time(lambda: to_chebyshev(terms).terms)
    if degree > MOST_DEGREE_FOR_OTHERS:
        return [[name, "conversion alone", f"{alone:.3f}"]]
    polynomial = to_poly(terms)
    if with_sympy(polynomial).as_dict() != to_chebyshev(terms).terms:
        raise SystemExit("SymPy's result differs")
    array = np.zeros((degree + 1,) * dimension)
    array[tuple(np.array(list(terms)).T)] = list(terms.values())
    their_alone = best_time(lambda: with_sympy(polynomial))
    their_whole = best_time(lambda: with_sympy(to_poly(terms)).as_dict())
    inexact = best_time(lambda: with_numpy(array))
    return [
        [
            name,
            "conversion alone",
            f"{alone:.3f}",
            f"{their_alone:.2f}",
            f"{their_alone / alone:.1f}",
            f"{inexact:.3f}",
        ],
        [name, "dictionary to dictionary", f"{whole:.3f}", f"{their_whole:.2f}", f"{their_whole / whole:.1f}"],
    ]


def main() -> None:
    print(f"SymPy's ground types: {GROUND_TYPES}\n")
    rows = [row for case in CASES for row in measured(*case)]
    print_table(["dense polynomial", "timed", "exactcheb (s)", "SymPy (s)", "ratio", "NumPy, inexact (s)"], rows)


if __name__ == "__main__":
    main()
