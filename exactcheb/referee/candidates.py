"""Upper bounds: beta and grid."""

from fractions import Fraction
from functools import lru_cache
from math import comb, prod
from typing import Any

from exactcheb.referee.basics import MAX_STEPS, ONE, ZERO, Box, Poly, afford, height, paired, require
from exactcheb.referee.polynomials import collect, degrees, evaluate, integers, least_entry, rescale
from exactcheb.referee.syntax import fields, read_index


@lru_cache(maxsize=4096)
def beta_means(beta: int, eta: int, degree: int) -> list[Fraction]:
    means = [ONE]
    for j in range(degree):
        means.append(means[-1] * Fraction(beta + 1 + j, beta + eta + 2 + j))
    return means


def check_beta(f: Poly, box: Box, method: str, r: int, ends: list[Fraction], evidence: Any) -> None:
    n, (lower, upper) = len(box), ends
    beta, eta = (read_index(value, n) for value in fields(evidence, "beta", "eta"))
    require(n == 0 or sum(beta) + sum(eta) == r, "beta and eta do not add up to r")
    p, d = rescale(f, [(a, b - a) for a, b in box]), degrees(f, n)
    candidates = comb(r + 2 * n - 1, r) if n else 1
    afford("the number of candidates", candidates * (1 + max(d, default=0)), MAX_STEPS // 10)

    def integrate(g: Poly, axis: int, b: int, e: int) -> Poly:
        means = beta_means(b, e, d[axis])  # g has lost the axes before this one
        return collect((index[1:], c * means[index[0]]) for index, c in g.items())

    named = p
    for axis in range(n):
        named = integrate(named, axis, beta[axis], eta[axis])
    require(named.get((), ZERO) <= upper, "the named candidate exceeds upper")
    pending = [(p, 0, r)]
    while pending:
        g, axis, left = pending.pop()
        if axis == n:
            require(g.get((), ZERO) >= lower, "a candidate is below lower")
            continue
        for spent in [left] if axis == n - 1 else range(left + 1):
            pending += [(integrate(g, axis, b, spent - b), axis + 1, left - spent) for b in range(spent + 1)]


def check_grid(f: Poly, box: Box, method: str, r: int, ends: list[Fraction], evidence: Any) -> None:
    n, (lower, upper) = len(box), ends
    numerators = read_index(fields(evidence, "numerators")[0], n)
    require(r >= 1 and all(k <= r for k in numerators), "the numerators name no point of a grid")
    point = [a + (b - a) * k / r for k, (a, b) in paired(numerators, box)]
    require(evaluate(f, point) <= upper, "the named candidate exceeds upper")
    tables, d = [], degrees(f, n)
    bits = sum(k * (height(*side) + height(r)) for k, side in paired(d, box))
    afford("the grid", prod(r + 1 for k in d if k) + r * sum(d), bits=bits)
    for (a, b), top in paired(box, d):
        nodes, q = integers([a + (b - a) * j / r for j in range(r + 1 if top else 1)])
        tables.append(([[x**k * q ** (top - k) for x in nodes] for k in range(top + 1)], q**top))
    require(least_entry(f, tables) >= lower, "a candidate is below lower")
