"""Which products make up the linear relaxation of a part.

Each nonlinear monomial gets the products of faces that reach it, which for x y are McCormick's inequalities. Where it
is affordable, linear constraints are multiplied by faces and by each other too.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, combinations, combinations_with_replacement, product
from math import comb, prod

from exactcheb.algebra import sparse
from exactcheb.algebra.sparse import Powers
from exactcheb.minimum.constrained.lifting import Lifting, Row

_MOST_HIGHER_ROWS = 300
_MOST_HANDELMAN_ROWS = 500
_MOST_DEGREE = 6
_MOST_PRODUCT_TERMS = 6000
_TANGENTS = (-2 / 3, -1 / 3, 0.0, 1 / 3, 2 / 3)


def nonlinear_terms(lifting: Lifting) -> dict[Powers, float]:
    """Return the nonlinear monomials, each with its largest coefficient."""
    sizes: dict[Powers, float] = {}
    for each in (lifting.objective, *(lifting.entries[entry].polynomial for entry in lifting.facts)):
        for powers, value in zip(each.powers, each.values, strict=True):
            if len(powers) > 1 or (powers and powers[0][1] > 1):
                sizes[powers] = max(sizes.get(powers, 0.0), abs(value))
    return sizes


def face_products(powers: Powers, faces: Mapping[int, Sequence[int]]) -> Iterator[tuple[int, ...]]:
    """Yield the products with k faces of each axis that the monomial has to the power k."""
    choices = product(*(combinations_with_replacement(faces[axis], k) for axis, k in powers))
    return (tuple(chain.from_iterable(choice)) for choice in choices)


def linear_rows(lifting: Lifting, *, tangents: bool = True, most_terms: int = _MOST_PRODUCT_TERMS) -> list[Row]:
    sizes = nonlinear_terms(lifting)
    rows: list[Row] = [(entry,) for entry in chain(lifting.facts, *lifting.faces.values())]
    room = _MOST_HIGHER_ROWS
    for powers in sorted(sizes, key=sizes.__getitem__, reverse=True):
        degree = sparse.degree(powers)
        room -= prod(k + 1 for _, k in powers) * (2 < degree <= _MOST_DEGREE)
        if degree == 2 or (degree <= _MOST_DEGREE and room >= 0):
            rows += face_products(powers, lifting.faces)
        if tangents and degree == 2 and len(powers) == 1:
            roots = (lifting.add_polynomial([(), ((powers[0][0], 1),)], [-at, 1.0]) for at in _TANGENTS)
            rows += ((root, root) for root in roots)
    return rows + _with_constraints(lifting, sizes, most_terms) + _higher_products(lifting, sizes)


def _higher_products(lifting: Lifting, sizes: Mapping[Powers, float]) -> list[Row]:
    """In few variables, take every product of linear inequalities that has the highest degree, as Handelman does."""
    degree, entries = max(map(sparse.degree, sizes), default=0), lifting.entries
    linear = [
        k
        for k in lifting.facts
        if not entries[k].is_equation and max(map(sparse.degree, entries[k].polynomial.powers)) == 1
    ]
    factors = [*linear, *chain(*lifting.faces.values())]
    if not linear or not 2 < degree <= _MOST_DEGREE or comb(len(factors) + degree - 1, degree) > _MOST_HANDELMAN_ROWS:
        return []
    return [row for row in combinations_with_replacement(factors, degree) if row[0] in linear]


def _with_constraints(lifting: Lifting, sizes: Mapping[Powers, float], room: int) -> list[Row]:
    """Multiply the linear constraints, first where that makes the fewest new monomials."""
    axes = sorted({axis for powers in sizes for axis, _ in powers})
    supports = {
        entry: [powers[0][0] for powers in lifting.entries[entry].polynomial.powers[1:]]
        for entry in lifting.facts
        if all(sparse.degree(powers) <= 1 for powers in lifting.entries[entry].polynomial.powers)
    }
    offers: list[tuple[float, int, list[Row]]] = []
    for (entry, support), axis in product(supports.items(), axes):
        known = sum(
            (((axis, 2),) if axis == other else tuple(sorted([(axis, 1), (other, 1)]))) in sizes for other in support
        )
        is_equation = lifting.entries[entry].is_equation
        factors = [lifting.monomial(((axis, 1),))] if is_equation else lifting.faces[axis]
        cost = len(support) * (1 if is_equation else 4)
        offers.append((-known / max(len(support), 1), cost, [(entry, factor) for factor in factors]))
    inequalities = [entry for entry in supports if not lifting.entries[entry].is_equation] if axes else []
    offers += ((0, len(supports[a]) * len(supports[b]) // 2, [(a, b)]) for a, b in combinations(inequalities, 2))
    rows: list[Row] = []
    for _, cost, offered in sorted(offers, key=lambda offer: offer[:2]):
        if (room := room - cost) >= 0:
            rows += offered
    return rows
