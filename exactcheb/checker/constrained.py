"""Checking the claims of version 2: what a refutation must deny, and what a witness must show."""

from exactcheb.certificate.claims import ConstrainedContent, ConstrainedExtremum, Holds
from exactcheb.certificate.refutations import Exact, Refutation, Region, Witness
from exactcheb.certificate.syntax import require
from exactcheb.checker.proofs import value_of
from exactcheb.checker.refutations import refute
from exactcheb.problem.domains import Domain
from exactcheb.problem.facts import ConstrainedCell, Fact
from exactcheb.problem.formulas import Atom, Formula, holds_at, negation
from exactcheb.problem.intervals import End, Interval


def check(content: ConstrainedContent) -> None:
    if isinstance(content, ConstrainedExtremum):
        _extremum(content)
    elif isinstance(content, Holds):
        _everywhere(*content.claim, content.refutation)
    else:
        _somewhere(negation(content.claim.formula), content.claim.domain, content.witness)


def _extremum(claim: ConstrainedExtremum) -> None:
    (f, domain), is_minimum = claim.problem, claim.kind == "minimum"
    constant = f.context().constant
    if claim.inner is not None and claim.witness is not None:
        _somewhere(Atom(f, "<=" if is_minimum else ">=", constant(claim.inner)), domain, claim.witness)
    _everywhere(Atom(f, ">=" if is_minimum else "<=", constant(claim.outer)), domain, claim.refutation)


def _everywhere(formula: Formula, domain: Domain, refutation: Refutation) -> None:
    refute(ConstrainedCell.denying(formula, domain), refutation)


def _somewhere(formula: Formula, domain: Domain, witness: Witness) -> None:
    if isinstance(witness, Exact):
        require(domain.contains(witness.point), "the point is not feasible")
        require(holds_at(formula, witness.point), "the point does not show what is claimed")
        return
    for (lower, upper), side in zip(witness.region, domain.sides, strict=True):
        require(lower <= upper and side.contains(lower) and side.contains(upper), "the region is not in the box")
    _require_common_zero(witness)
    cell = ConstrainedCell.of([Interval(End(lower), End(upper)) for lower, upper in witness.region])
    zeros = cell.knowing(*(Fact(equation, "==") for equation in witness.equations))
    for wanted, refutation in zip((domain.constraint, formula), witness.refutations, strict=True):
        refute(zeros.assuming(negation(wanted)), refutation)


def _require_common_zero(witness: Region) -> None:
    """The hypotheses of the Poincaré-Miranda theorem."""
    for axis, equation, proofs in zip(witness.axes, witness.equations, witness.signs, strict=True):
        for end, signed, proof in zip(witness.region[axis], (-equation, equation), proofs, strict=True):
            face = [*witness.region[:axis], (end, end), *witness.region[axis + 1 :]]
            require(value_of(proof, signed, face) >= 0, "an equation is not shown to change sign across the region")
