"""The densities h_r and H_r, exactly: their coefficients, their sums of squares, and integrals against them.

Points are in [-1, 1]^n. `degrees` holds the r_i, one for each variable.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from itertools import product
from math import lcm, prod
from operator import mul

from flint import fmpq, fmpq_poly, fmpz_poly

from exactcheb import limits
from exactcheb.algebra import polynomials
from exactcheb.algebra.bases import univariate_to_chebyshev
from exactcheb.algebra.kernel import surviving_terms
from exactcheb.algebra.polynomials import Index
from exactcheb.algebra.series import Series, Square
from exactcheb.jackson.coefficients import JacksonCoefficient
from exactcheb.jackson.cosines import CosineSum, constant, total

# A Chebyshev series with algebraic coefficients, none of them 0.
AlgebraicSeries = dict[Index, CosineSum]


def density(degrees: Index, centre: Sequence[fmpq]) -> AlgebraicSeries:
    """Return H of (3.3), the product of the h_r of (2.15)."""
    _enforce_product(degrees, centre, 1)
    return _tensor(_univariate_density(r, y) for r, y in zip(degrees, centre, strict=True))


def squares(degrees: Index, centre: Sequence[fmpq]) -> list[Square[AlgebraicSeries]]:
    """Return squares that sum to H, each of degree at most 2 sum ceil(r_i / 2) (Lemma 3.4)."""
    _enforce_product([(r + 1) // 2 for r in degrees], centre, prod(4 if r % 2 else 2 for r in degrees if r))
    factors = [_univariate_squares(r, y) for r, y in zip(degrees, centre, strict=True)]
    return [
        Square(
            prod((square.weight for square in choice), start=fmpq(1)),
            tuple(axis for axis, square in enumerate(choice) if square.subset),
            _tensor(square.root for square in choice),
        )
        for choice in product(*factors)
    ]


def smooth(series: Series, degrees: Index) -> AlgebraicSeries:
    """Return sum f_alpha g_alpha T_alpha: at each point, the integral of f against H centred there."""
    return _damped(dict(series.terms()), degrees)


def integral(series: Series, degrees: Index, centre: Sequence[fmpq]) -> CosineSum:
    """Return the integral of f against H (proof of Lemma 3.5)."""
    return total(_damped(surviving_terms(series, degrees, centre), degrees).values())


def evaluate(series: AlgebraicSeries, point: Sequence[fmpq]) -> CosineSum:
    used = [{index[axis] for index in series} for axis in range(len(point))]
    bits = sum(max(ks, default=0) * t.height_bits() for ks, t in zip(used, point, strict=True))
    polynomials.enforce_size(0, sum(len(c.terms) for c in series.values()), bits)
    values = [{k: fmpz_poly.chebyshev_t(k)(t) for k in ks} for ks, t in zip(used, point, strict=True)]
    return total(
        coefficient.scaled(prod((row[k] for row, k in zip(values, index, strict=True)), start=fmpq(1)))
        for index, coefficient in series.items()
    )


def _damped(terms: Mapping[Index, fmpq], degrees: Index) -> AlgebraicSeries:
    """Multiply each term by its Jackson coefficients, which are positive up to r_i and 0 beyond."""
    kept = {index: c for index, c in terms.items() if all(k <= r for k, r in zip(index, degrees, strict=True))}
    most = lcm(*(r + 2 for r in degrees))
    limits.TERMS.enforce(sum(min(most, prod(k // 2 + 1 for k in index)) for index in kept))
    return {
        index: reduce(mul, (JacksonCoefficient(r, k) for r, k in zip(degrees, index, strict=True) if k), constant(c))
        for index, c in kept.items()
    }


def _univariate_density(r: int, y: fmpq) -> AlgebraicSeries:
    factors = ((k, (2 if k else 1) * fmpz_poly.chebyshev_t(k)(y)) for k in range(r + 1))
    return {(k,): JacksonCoefficient(r, k).scaled(factor) for k, factor in factors if factor}


def _univariate_squares(r: int, y: fmpq) -> list[Square[AlgebraicSeries]]:
    """Decompose h_r.

    Let x = cos u, y = cos v and t = pi / (r + 2), and let m run from -r/2 to r/2 in steps of 1. Then
    h_r = 2 (C^2 + S^2) / (r + 2), with C = sum cos(mt) cos(mu) cos(mv) and S = sum cos(mt) sin(mu) sin(mv).
    """
    weight, one = fmpq(2, r + 2), fmpz_poly([1])
    levels = range(r // 2 + 1)  # The floor of |m|.
    if r % 2 == 0:
        # cos(mu) = T_m(x) and sin(mu) = sin(u) U_(m-1)(x).
        parts = [
            ((), weight, one, [fmpz_poly.chebyshev_t(m) for m in levels]),
            ((0,), weight * (1 - y * y), one, [_chebyshev_u(m - 1) for m in levels]),
        ]
    else:
        # cos(mu) and sin(mu) are sqrt((1 +- x)/2) (U_l -+ U_(l-1)), and 2 (1 +- x) = (1 +- x)^2 + (1 - x^2).
        parts = []
        for sign in (1, -1):
            basis = [_chebyshev_u(level) - sign * _chebyshev_u(level - 1) for level in levels]
            share = weight * (1 + sign * y) / 8
            parts += [((), share, fmpz_poly([1, sign]), basis), ((0,), share, one, basis)]
    found = (Square(share, subset, _root(r, y, factor, basis)) for subset, share, factor, basis in parts if share)
    return [square for square in found if square.root]


def _root(r: int, y: fmpq, factor: fmpz_poly, basis: Sequence[fmpz_poly]) -> AlgebraicSeries:
    """Return factor(x) times the sum over m of cos(mt) b(x) b(y), where b is basis[floor |m|]."""
    cosines: defaultdict[Index, list[tuple[int, fmpq]]] = defaultdict(list)
    for level, polynomial in enumerate(basis):
        twice_m = 2 * level + r % 2
        value = (2 if twice_m else 1) * polynomial(y)
        for k, c in enumerate(univariate_to_chebyshev(fmpq_poly(factor * polynomial)).coeffs()):
            cosines[k,].append((twice_m, c * value))
    root = {index: CosineSum(2 * (r + 2), terms) for index, terms in cosines.items()}
    return {index: coefficient for index, coefficient in root.items() if coefficient.sign()}


def _chebyshev_u(k: int) -> fmpz_poly:
    return fmpz_poly.chebyshev_u(k) if k >= 0 else fmpz_poly()


def _tensor(factors: Iterable[AlgebraicSeries]) -> AlgebraicSeries:
    """Multiply series in different variables."""
    result: AlgebraicSeries = {(): constant(1)}
    for factor in factors:
        result = {(*left, *right): a * b for left, a in result.items() for right, b in factor.items()}
    return result


def _enforce_product(degrees: Sequence[int], centre: Sequence[fmpq], copies: int) -> None:
    """Refuse that many products of series of these degrees. A coefficient of T_k has about k/2 cosines."""
    products = copies * prod((r + 2) ** 2 // 4 for r in degrees)
    limits.COSINE_PRODUCTS.enforce(products)
    angles = lcm(*(r + 2 for r in degrees))
    bits = sum(r * y.height_bits() for r, y in zip(degrees, centre, strict=True))
    polynomials.enforce_size(0, min(products, copies * angles * prod(r + 1 for r in degrees)), bits)
