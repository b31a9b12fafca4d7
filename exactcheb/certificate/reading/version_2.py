"""Reading version 2: claims about the points that satisfy constraints."""

from functools import partial
from typing import Any

from flint import fmpq_mpoly

from exactcheb.certificate import syntax
from exactcheb.certificate.claims import ConstrainedContent, ConstrainedExtremum, Fails, Holds
from exactcheb.certificate.reading.proofs import read_proof
from exactcheb.certificate.refutations import (
    Cases,
    Cut,
    Empty,
    Exact,
    Multiple,
    Product,
    Refutation,
    Region,
    Substitute,
    Witness,
)
from exactcheb.certificate.steps import Proof
from exactcheb.certificate.syntax import require
from exactcheb.problem.domains import ConstrainedClaim, ConstrainedProblem, Domain
from exactcheb.problem.formulas import CONNECTIVES, Atom, Compound, Formula
from exactcheb.problem.intervals import End, Interval
from exactcheb.problem.relations import NEGATED, RELATIONS


def read(problem: object, claim: object, evidence: object) -> ConstrainedContent:
    file = _File(problem)
    kind = syntax.tag(claim, "the claim", "kind", ("minimum", "maximum", "holds", "fails"))
    if kind in ("minimum", "maximum"):
        return _extremum(file, claim, evidence)
    _, condition = syntax.fields(claim, "the claim", "kind", "condition")
    claimed = ConstrainedClaim(file.formula_at(condition), file.domain)
    if kind == "holds":
        return Holds(claimed, file.refutation(*syntax.fields(evidence, "the evidence", "refutation")))
    return Fails(claimed, file.witness(*syntax.fields(evidence, "the evidence", "witness")))


def _extremum(file: "_File", claim: object, evidence: object) -> ConstrainedExtremum:
    kind, objective, lower, upper = syntax.fields(claim, "the claim", "kind", "objective", "lower", "upper")
    outer, inner, infinite = (lower, upper, "inf") if kind == "minimum" else (upper, lower, "-inf")
    refutation, *witness = syntax.fields(evidence, "the evidence", "refutation", *["witness"] * (inner != infinite))
    return ConstrainedExtremum(
        ConstrainedProblem(file.polynomial_at(objective), file.domain),
        kind,
        syntax.rational(outer, "the outer end"),
        file.refutation(refutation),
        syntax.rational(inner, "the inner end") if witness else None,
        file.witness(*witness) if witness else None,
    )


def _side(value: object) -> Interval:
    opening, a, b, closing = syntax.sequence(value, "a side", 4)
    lower, upper = _end(a, opening, "-inf", ("[", "(")), _end(b, closing, "inf", ("]", ")"))
    require(not (lower and upper and lower.value > upper.value), "a side is reversed")
    return Interval(lower, upper)


def _end(value: object, bracket: object, infinite: str, brackets: tuple[str, str]) -> End | None:
    is_open = syntax.word(bracket, "a bracket of a side", brackets) == brackets[1]
    return None if is_open and value == infinite else End(syntax.rational(value, "an end of a side"), is_open)


class _File:
    """The problem, and the readers of what refers to it."""

    def __init__(self, problem: object) -> None:
        keys = "variables", "box", "polynomials", "conditions", "constraint"
        variables, box, listed, conditions, constraint = syntax.fields(problem, "the problem", *keys)
        names = syntax.names(variables)
        self._dimension = len(names)
        self._polynomials = [self._polynomial(each, "a polynomial") for each in syntax.sequence(listed, "polynomials")]
        self._formulas: list[Formula] = []
        for condition in syntax.sequence(conditions, "conditions"):
            self._formulas.append(self._formula(condition))
        sides = tuple(map(_side, syntax.sequence(box, "the box", len(names))))
        with syntax.invalid_if_refused():
            self.domain = Domain(names, sides, self.formula_at(constraint))

    def polynomial_at(self, position: object) -> fmpq_mpoly:
        return self._polynomials[syntax.natural(position, "the position of a polynomial", len(self._polynomials))]

    def formula_at(self, position: object) -> Formula:
        return self._formulas[syntax.natural(position, "the position of a condition", len(self._formulas))]

    def _polynomial(self, value: object, what: str) -> fmpq_mpoly:
        return syntax.sparse_polynomial(value, what, self._dimension)

    def _proof(self, value: object, _: str = "") -> Proof:
        return read_proof(value, self._dimension, syntax.sparse_polynomial)

    def _formula(self, value: object) -> Formula:
        if isinstance(value, dict) and "connective" in value:
            connective, parts = syntax.fields(value, "a junction", "connective", "parts")
            parts = tuple(map(self.formula_at, syntax.sequence(parts, "the parts of a junction")))
            return Compound(syntax.word(connective, "a connective", CONNECTIVES), parts)
        left, relation, right = syntax.fields(value, "a comparison", "left", "relation", "right")
        return Atom(self.polynomial_at(left), syntax.word(relation, "a relation", NEGATED), self.polynomial_at(right))

    def refutation(self, value: object) -> Refutation:
        axis = partial(syntax.natural, below=self._dimension)
        return syntax.steps(
            value,
            "a refutation",
            {
                Cut: {"axis": axis, "relation": partial(syntax.word, known=RELATIONS), "at": syntax.rational},
                Cases: {"choice": syntax.natural},
                Substitute: {"fact": syntax.natural, "axis": axis},
                Empty: {"products": self._products, "multiples": self._multiples, "proof": self._proof},
            },
        )

    def _products(self, value: object, what: str) -> list[Product]:
        return [
            Product(
                syntax.rational(weight, "the weight of a product"),
                [syntax.natural(fact, "a fact of a product") for fact in syntax.sequence(facts, "a product's facts")],
                [self._polynomial(root, "a root") for root in syntax.sequence(roots, "a product's roots")],
            )
            for weight, facts, roots in _rows(value, what, 3)
        ]

    def _multiples(self, value: object, what: str) -> list[Multiple]:
        return [
            Multiple(syntax.natural(fact, "the fact of a multiple"), self._polynomial(multiplier, "a multiplier"))
            for fact, multiplier in _rows(value, what, 2)
        ]

    def witness(self, value: object) -> Witness:
        if isinstance(value, dict) and "point" in value:
            return Exact(syntax.point(syntax.fields(value, "the witness", "point")[0], "the point", self._dimension))
        keys = "region", "axes", "equations", "signs", "refutations"
        region, axes, equations, signs, refutations = syntax.fields(value, "the witness", *keys)
        sides = (syntax.point(side, "a side", 2) for side in syntax.sequence(region, "the region", self._dimension))
        axes = syntax.subset(axes, "the region", self._dimension)
        return Region(
            [(lower, upper) for lower, upper in sides],
            axes,
            [self._polynomial(each, "an equation") for each in syntax.sequence(equations, "equations", len(axes))],
            [[*map(self._proof, pair)] for pair in _rows(syntax.sequence(signs, "signs", len(axes)), "signs", 2)],
            [*map(self.refutation, syntax.sequence(refutations, "the region's refutations", 2))],
        )


def _rows(value: object, what: str, length: int) -> list[list[Any]]:
    return [syntax.sequence(row, f"an entry of {what}", length) for row in syntax.sequence(value, what)]
