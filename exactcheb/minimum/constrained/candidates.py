"""The products from which `first_bounds` chooses: facts, faces, and squares that can outweigh a nonlinear term."""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations, islice, product
from math import prod

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from exactcheb import clock
from exactcheb.algebra import polynomials, sparse
from exactcheb.algebra.rationals import binary_exponent
from exactcheb.algebra.sparse import Powers
from exactcheb.certificate.refutations import Product
from exactcheb.minimum.constrained.parts import Part
from exactcheb.minimum.constrained.rows import face_products

_ONE = fmpq(1)
_TANGENTS = (0, 1, -1, 16, -16)
_MOST_PAIRS = 2000
_MOST_FACE_PRODUCTS = 64


def likely_sizes(part: Part, facts: Sequence[int]) -> list[fmpq]:
    """Guess how large each variable is: where it has no bounds, as large as its powers need to outweigh lower terms."""
    exponents: dict[int, list[int]] = {axis: [] for axis in part.unbounded}
    for position in facts:
        terms = dict(sparse.terms(part.cell.facts[position].polynomial))
        largest: dict[int, fmpq] = {}
        for powers, value in terms.items():
            largest[sparse.degree(powers)] = max(abs(value), largest.get(sparse.degree(powers), abs(value)))
        leading = {powers[0][0]: (powers[0][1], value) for powers, value in reversed(terms.items()) if len(powers) == 1}
        for axis in leading.keys() & exponents.keys():
            k, value = leading[axis]
            lower = [binary_exponent(size / value) // (k - degree) for degree, size in largest.items() if degree < k]
            exponents[axis] += [max(lower)] if lower else []
    return [
        fmpq(2) ** sorted(found)[len(found) // 2] if (found := exponents.get(axis)) else max(map(abs, side)) or _ONE
        for axis, side in enumerate(part.sides)
    ]


def in_units(polynomial: fmpq_mpoly, sizes: Sequence[fmpq]) -> dict[Powers, fmpq]:
    return {powers: value * prod(sizes[axis] ** k for axis, k in powers) for powers, value in sparse.terms(polynomial)}


def candidates(part: Part, facts: Sequence[int], sizes: Sequence[fmpq]) -> Iterator[Product]:
    cell, ring = part.cell, polynomials.ring(len(part.faces))
    faces = {
        axis: [face for face, end in zip(part.faces[axis], cell.sides[axis], strict=True) if end is not None]
        for axis in {axis for position in facts for axis in cell.facts[position].axes} | {*part.axes}
    }
    yield Product(_ONE, [], [ring.constant(1)])
    yield from (Product(_ONE, [position]) for position in chain(facts, *faces.values()))
    terms = dict.fromkeys(powers for position in facts for powers, _ in sparse.terms(cell.facts[position].polynomial))
    free = set(part.unbounded)  # A term in the other variables is bounded as it stands.
    nonlinear = [powers for powers in terms if sparse.degree(powers) > 1 and any(axis in free for axis, _ in powers)]
    for powers in nonlinear:
        clock.checkpoint()
        halves, odd = tuple((i, k // 2) for i, k in powers if k > 1), tuple((i, 1) for i, k in powers if k % 2)
        if prod(k + 1 for _, k in powers) <= _MOST_FACE_PRODUCTS:
            yield from (Product(_ONE, each) for each in face_products(powers, faces))
        if halves and 2 ** len(odd) <= _MOST_FACE_PRODUCTS:
            size = prod((sizes[axis] ** k for axis, k in halves), start=_ONE)
            for each, at in product(face_products(odd, faces), (0 * size, size, -size)):
                yield Product(_ONE, each, [_monomial(ring, halves) - at])
    roots = {str(root): root for root in _roots(part, facts, nonlinear)}.values()
    for root in roots:
        size = max((abs(value) for powers, value in in_units(root, sizes).items() if powers), default=_ONE)
        yield from (Product(_ONE, [], [root - at * size]) for at in _TANGENTS)
    linear = [each for each in facts if cell.facts[each].degree == 1 and cell.facts[each].relation != "=="]
    if nonlinear:
        pairs = chain(combinations(linear, 2), product(linear, chain(*faces.values())))
        yield from (Product(_ONE, pair) for pair in islice(pairs, _MOST_PAIRS))


def _roots(part: Part, facts: Sequence[int], monomials: Sequence[Powers]) -> Iterator[fmpq_mpoly]:
    """Yield polynomials whose squares, with their tangents, may bound these monomials."""
    ring = polynomials.ring(len(part.faces))
    for powers in monomials:
        factors = [ring.gen(axis) for axis, k in powers for _ in range(min(k, 16))]
        for axis, k in powers:
            yield from (ring.gen(axis) ** j for j in range(1, min(k // 2, 8) + 1))
            # 2 a b is at most a^2 + b^2.
            yield from (
                ring.gen(axis) ** j + sign * ring.gen(axis) ** (j + 1)
                for j in range(1, min(k // 2, 8))
                for sign in (1, -1)
            )
        if len(powers) > 1 and len(factors) <= 8:
            a, b = prod(factors[::2], start=ring.constant(1)), prod(factors[1::2], start=ring.constant(1))
            c, d = (
                prod(factors[: len(factors) // 2], start=ring.constant(1)),
                prod(factors[len(factors) // 2 :], start=ring.constant(1)),
            )
            yield from (a, b, a + b, a - b, c + d, c - d)
    for fact in (part.cell.facts[position] for position in facts):
        if fact.degree == 2:
            yield from _completed_squares(fact.polynomial)


def _completed_squares(quadratic: fmpq_mpoly) -> Iterator[fmpq_mpoly]:
    """Yield linear polynomials whose squares make up the quadratic's terms of degree 2, where it has such squares."""
    for axis in polynomials.active_axes(quadratic):
        clock.checkpoint()
        slope = quadratic.derivative(axis)
        if curvature := polynomials.constant_term(slope.derivative(axis)):
            yield slope / curvature
            quadratic -= slope**2 / (2 * curvature)


def _monomial(ring: fmpq_mpoly_ctx, powers: Powers) -> fmpq_mpoly:
    return sparse.polynomial(ring, [(powers, _ONE)])
