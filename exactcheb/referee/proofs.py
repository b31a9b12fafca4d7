"""Proofs. A rule returns its children's cells, and the function that makes its value from theirs."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, product
from math import comb, prod
from operator import add, sub
from typing import Any, NamedTuple

from exactcheb.referee.basics import HALF, MAX_STEPS, ZERO, Box, Index, Invalid, Poly, afford, height, paired, require
from exactcheb.referee.polynomials import (
    chebyshev_series,
    collect,
    degrees,
    derivative,
    integers,
    least_entry,
    minus,
    put,
    read_poly,
    substitute,
)
from exactcheb.referee.syntax import choice, fields, items, natural, rational, read_subset


class Cell(NamedTuple):
    p: Poly
    box: Box
    d: Index


Reader = Callable[[Any, int], Poly]  # of terms, which each version writes in its own way
Outcome = tuple[list[Cell], Callable[[list[Fraction]], Fraction]]


def fresh(p: Poly, box: Box) -> Cell:
    for axis, (a, b) in enumerate(box):
        if a == b:
            p = substitute(p, axis, a)
    return Cell(p, box, degrees(p, len(box)))


def with_side(box: Box, axis: int, a: Fraction, b: Fraction) -> Box:
    return [*box[:axis], (a, b), *box[axis + 1 :]]


def face(cell: Cell, axis: int, x: Fraction) -> Cell:
    return Cell(substitute(cell.p, axis, x), with_side(cell.box, axis, x, x), put(cell.d, axis, 0))


def read_axis(value: Any, cell: Cell) -> int:
    axis = natural(value, len(cell.d))
    require(cell.d[axis] >= 1, "the axis has degree 0")
    return axis


def after_sign(values: list[Fraction]) -> list[Fraction]:
    require(values[0] >= 0, "the value of the first child is negative")
    return values[1:]


@lru_cache(maxsize=256)
def bernstein_table(a: Fraction, b: Fraction, d: int) -> tuple[list[list[int]], int]:
    """Coefficient j of x^k on [a, b] is that of z^j in (a + b z)^k (1 + z)^(d - k), over binomial(d, j)."""
    (low, high), q = integers([a, b])
    weights, common = integers([Fraction(1, comb(d, j)) for j in range(d + 1)])
    rows = [[comb(d, j) * q**d for j in range(d + 1)]]
    for _ in range(d):
        part = list(accumulate(rows[-1][:-1], lambda last, c: c - last))  # divided by 1 + z
        rows.append([(low * u + high * v) // q for u, v in paired([*part, 0], [0, *part])])
    return [[c * w for c, w in paired(row, weights)] for row in rows], common * q**d


def rule_bernstein(cell: Cell, step: Any, read: Reader) -> Outcome:
    fields(step, "rule")
    sides = [(a, b, d) for (a, b), d in paired(cell.box, cell.d)]
    count = prod(d + 1 for d in cell.d) + sum(d * d for d in cell.d)
    afford("a Bernstein tensor", count, bits=sum(d * height(a, b) for a, b, d in sides))
    value = least_entry(cell.p, [bernstein_table(*side) for side in sides])
    return [], lambda _: value


def rule_split(cell: Cell, step: Any, read: Reader) -> Outcome:
    _, axis, at = fields(step, "rule", "axis", "at")
    axis, at = read_axis(axis, cell), rational(at)
    a, b = cell.box[axis]
    require(a < at < b, "the cut is not inside the side")
    return [Cell(cell.p, with_side(cell.box, axis, *side), cell.d) for side in ((a, at), (at, b))], min


def rule_monotone(cell: Cell, step: Any, read: Reader) -> Outcome:
    axis = read_axis(fields(step, "rule", "axis", "face")[1], cell)
    slope, (a, b) = derivative(cell.p, axis), cell.box[axis]
    slope, x = (slope, a) if choice(step, "face", ["lower", "upper"]) == "lower" else (minus({}, slope), b)
    first = Cell(slope, cell.box, put(cell.d, axis, cell.d[axis] - 1))
    return [first, face(cell, axis, x)], lambda values: after_sign(values)[0]


def rule_concave(cell: Cell, step: Any, read: Reader) -> Outcome:
    axis = read_axis(fields(step, "rule", "axis")[1], cell)
    bend = minus({}, derivative(derivative(cell.p, axis), axis))
    first = Cell(bend, cell.box, put(cell.d, axis, max(cell.d[axis] - 2, 0)))
    return [first, *(face(cell, axis, x) for x in cell.box[axis])], lambda values: min(after_sign(values))


def chebyshev_products(pairs: list[tuple[Index, Index, Fraction]]) -> Iterator[tuple[Index, Fraction]]:
    """The terms of the sum of c T_alpha T_beta, by 2 T_j T_k = T_(j+k) + T_|j-k|."""
    total = 0
    for alpha, beta, c in pairs:
        options = [(j + k, abs(j - k)) if j and k else (j + k,) for j, k in paired(alpha, beta)]
        count = prod(map(len, options))
        total, share = total + count, c / count
        afford("a product of series", total)
        yield from ((index, share) for index in product(*options))


def sum_of_squares(squares: list[tuple[Fraction, Poly]]) -> Poly:
    """The series of the sum of weight * root^2, through its Gram matrix in integers."""
    roots = [integers(list(root.values())) for _, root in squares]
    weights, common = integers([w / q**2 for (w, _), (_, q) in paired(squares, roots)])
    afford("the squares", sum(len(root) ** 2 for _, root in squares), MAX_STEPS, height(common))
    afford("a root", max(len(root) for _, root in squares) ** 2)
    gram: dict[Index, dict[Index, int]] = defaultdict(lambda: defaultdict(int))
    for weight, (_, root), (numerators, _) in paired(weights, squares, roots):
        terms = sorted(paired(root, numerators))
        for position, (alpha, a) in enumerate(terms):
            row, twice = gram[alpha], 2 * weight * a
            row[alpha] += weight * a * a
            for beta, b in terms[position + 1 :]:
                row[beta] += twice * b
    pairs = [(alpha, beta, Fraction(c, common)) for alpha, row in gram.items() for beta, c in row.items()]
    return collect(chebyshev_products(pairs))


def rule_squares(cell: Cell, step: Any, read: Reader) -> Outcome:
    n, origin = len(cell.d), (0,) * len(cell.d)
    by_subset: dict[Index, list[tuple[Fraction, Poly]]] = defaultdict(list)
    for square in items(fields(step, "rule", "squares")[1]):
        weight, subset, root = fields(square, "weight", "subset", "root")
        require(rational(weight) >= 0, "a weight is negative")
        by_subset[read_subset(subset, n)].append((rational(weight), read(root, n)))
    terms = list(chebyshev_series(cell.p, cell.box).items())
    for subset, squares in by_subset.items():
        series = sum_of_squares(squares)
        for axis in subset:
            factor = [(origin, HALF), (put(origin, axis, 2), -HALF)]  # 1 - t^2
            series = collect(chebyshev_products([(a, b, c * w) for a, c in series.items() for b, w in factor]))
        terms += [(index, -c) for index, c in series.items()]
    value = sum((c if index == origin else -abs(c) for index, c in collect(terms).items()), ZERO)
    return [], lambda _: value


def divide_exactly(p: Poly, divisor: Poly, n: int) -> Poly:
    """Long division in lexicographic order."""
    quotient: Poly = {}
    rest, lead, room = dict(p), max(divisor), list(map(sub, degrees(p, n), degrees(divisor, n)))
    while rest:
        top = max(rest)
        shift, c = tuple(map(sub, top, lead)), rest[top] / divisor[lead]
        require(all(0 <= k <= most for k, most in paired(shift, room)), "root^2 is not a factor")
        quotient[shift] = c
        afford("a division", len(quotient) * (len(rest) + 50 * len(divisor)), MAX_STEPS, height(c))
        for index, w in divisor.items():
            target = tuple(map(add, index, shift))
            remainder = rest.pop(target, ZERO) - c * w
            if remainder:
                rest[target] = remainder
    return quotient


def rule_factor(cell: Cell, step: Any, read: Reader) -> Outcome:
    n, (_, constant, root) = len(cell.d), fields(step, "rule", "constant", "root")
    constant, root = rational(constant), read(root, n)
    require(root, "the root is zero")
    g = divide_exactly(divide_exactly(minus(cell.p, {(0,) * n: constant}), root, n), root, n)
    return [fresh(g, cell.box)], lambda values: after_sign([*values, constant])[0]


def rule_sum(cell: Cell, step: Any, read: Reader) -> Outcome:
    part = read(fields(step, "rule", "part")[1], len(cell.d))
    return [fresh(part, cell.box), fresh(minus(cell.p, part), cell.box)], lambda values: sum(values, ZERO)


RULES = {
    "bernstein": rule_bernstein,
    "split": rule_split,
    "monotone": rule_monotone,
    "concave": rule_concave,
    "squares": rule_squares,
    "factor": rule_factor,
    "sum": rule_sum,
}


def proof_value(p: Poly, box: Box, proof: Any, read: Reader = read_poly) -> Fraction:
    """Cells go forwards through the steps and values come backwards, so depth needs no recursion."""
    cells, done, number = [fresh(p, box)], [], 0
    values: list[Fraction] = []
    try:
        for number, step in enumerate(items(proof)):
            require(cells, "the list goes on after the tree ends")
            children, combine = RULES[choice(step, "rule", RULES)](cells.pop(), step, read)
            cells += reversed(children)
            done.append((number, len(children), combine))
        require(not cells, "the list ends before the tree does")
        while done:
            number, count, combine = done.pop()
            values.append(combine([values.pop() for _ in range(count)]))
    except Invalid as error:
        raise Invalid(f"step {number} of a proof: {error}") from None
    return values[0]
