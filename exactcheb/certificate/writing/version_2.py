"""Writing version 2: claims about the points that satisfy constraints."""

from collections.abc import Iterable

from flint import fmpq, fmpq_mpoly

from exactcheb.algebra import sparse
from exactcheb.certificate.claims import ConstrainedContent, ConstrainedExtremum, Holds
from exactcheb.certificate.writing.layout import Record, plain
from exactcheb.problem.formulas import Atom, subformulas
from exactcheb.problem.intervals import Interval


def record(content: ConstrainedContent) -> Record:
    listed: list[fmpq_mpoly] = []
    places: dict[int, int] = {}

    def place(polynomial: fmpq_mpoly) -> int:
        if places.setdefault(id(polynomial), len(listed)) == len(listed):
            listed.append(polynomial)
        return places[id(polynomial)]

    if isinstance(content, ConstrainedExtremum):
        (objective, domain), (lower, upper) = content.problem, content.ends
        formulas = subformulas([domain.constraint])
        claim: Record = {"kind": content.kind, "objective": place(objective)}
        claim |= {"lower": "-inf" if lower is None else lower, "upper": "inf" if upper is None else upper}
        evidence = ({"witness": content.witness} if content.witness else {}) | {"refutation": list(content.refutation)}
    else:
        formula, domain = content.claim
        formulas = subformulas([formula, domain.constraint])
        claim = {"kind": "holds" if isinstance(content, Holds) else "fails", "condition": formulas.index(formula)}
        evidence = (
            {"refutation": list(content.refutation)} if isinstance(content, Holds) else {"witness": content.witness}
        )
    positions = {formula: position for position, formula in enumerate(formulas)}
    conditions = [
        {"left": place(each.left), "relation": each.relation, "right": place(each.right)}
        if isinstance(each, Atom)
        else {"connective": each.connective, "parts": [positions[part] for part in each.parts]}
        for each in formulas
    ]
    problem = {
        "variables": domain.variables,
        "box": tuple(map(_side, domain.sides)),
        "polynomials": plain(listed, _terms),
        "conditions": conditions,
        "constraint": positions[domain.constraint],
    }
    return {"version": 2, "problem": problem, "claim": claim, "evidence": plain(evidence, _terms)}


def _side(side: Interval) -> tuple[object, ...]:
    lower, upper = side
    below = ("[("[lower.open], lower.value) if lower else ("(", "-inf")
    return *below, *((upper.value, "])"[upper.open]) if upper else ("inf", ")"))


def _terms(terms: Iterable[tuple[sparse.Powers, fmpq]]) -> list[object]:
    return [(coefficient, powers) for powers, coefficient in terms]
