"""From a certificate's JSON to its typed content. A file may use only the rules that its version has."""

from collections.abc import Callable
from typing import Any, NamedTuple

from flint import fmpq_mpoly

from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.series import Series, Square
from exactcheb.certificate import steps, syntax
from exactcheb.certificate.claims import (
    CANDIDATE_KEYS,
    METHODS,
    BoundClaim,
    Candidate,
    Centre,
    Content,
    Eigenvector,
    Evidence,
    ExtremumClaim,
    ProvedClaim,
    RefutedClaim,
)
from exactcheb.certificate.steps import Proof, Step
from exactcheb.certificate.syntax import Invalid, require
from exactcheb.errors import InputError, LimitError
from exactcheb.problem.boxes import Box
from exactcheb.problem.problems import Claim, Inequality, Problem
from exactcheb.problem.relations import RELATIONS


class _File(NamedTuple):
    version: int
    box: Box
    polynomials: list[fmpq_mpoly]
    claim: Any
    evidence: Any


def read(data: bytes | str) -> Content:
    """Raise `Invalid` if the syntax is broken, and `InputError` if this is no certificate or is past a limit."""
    _, version, problem, claim, evidence = syntax.fields(
        syntax.load(data), "the certificate", "format", "version", "problem", "claim", "evidence"
    )
    variables, sides, listed = syntax.fields(problem, "the problem", "variables", "box", "polynomials")
    box = _box(variables, sides)
    listed = [syntax.polynomial(each, "a polynomial", len(box)) for each in syntax.sequence(listed, "polynomials")]
    return KINDS[syntax.tag(claim, "the claim", "kind", KINDS)](_File(version, box, listed, claim, evidence))


def _box(variables: object, sides: object) -> Box:
    names = syntax.sequence(variables, "variables")
    require(all(isinstance(name, str) for name in names), "the name of a variable must be a string")
    ends = [syntax.point(side, "a side", 2) for side in syntax.sequence(sides, "the box", len(names))]
    try:
        return Box(tuple(names), tuple((lower, upper) for lower, upper in ends))
    except LimitError:
        raise
    except InputError as error:
        raise Invalid(str(error)) from None


def _bound(file: _File) -> BoundClaim:
    problem = _only_problem(file)
    method = syntax.tag(file.claim, "the claim", "method", METHODS)
    extra = ["centre"] if method == "jackson" else []
    _, _, r, lower, upper, *_ = syntax.fields(file.claim, "the claim", "kind", "method", "r", "lower", "upper", *extra)
    r, lower, upper = syntax.natural(r, "r"), syntax.rational(lower, "lower"), syntax.rational(upper, "upper")
    return BoundClaim(problem, method, r, lower, upper, _bound_evidence(file, method))


def _bound_evidence(file: _File, method: str) -> Evidence:
    dimension = len(file.box)
    if method == "jackson":
        syntax.fields(file.evidence, "the evidence")
        return Centre(syntax.point(file.claim["centre"], "the centre", dimension))
    if keys := CANDIDATE_KEYS.get(method):
        listed = zip(keys, syntax.fields(file.evidence, "the evidence", *keys), strict=True)
        return Candidate(list(zip(*(syntax.index(value, key, dimension) for key, value in listed), strict=True)))
    subset, vector, symmetries, blocks = syntax.fields(
        file.evidence, "the evidence", "subset", "vector", "symmetries", "blocks"
    )
    return Eigenvector(
        syntax.subset(subset, "the subset", dimension),
        syntax.terms(vector, "the vector", dimension),
        [syntax.index(each, "a symmetry", dimension) for each in syntax.sequence(symmetries, "symmetries")],
        [syntax.subset(each, "a block", dimension) for each in syntax.sequence(blocks, "blocks")],
    )


def _extremum(file: _File) -> ExtremumClaim:
    problem = _only_problem(file)
    kind, lower, upper = syntax.fields(file.claim, "the claim", "kind", "lower", "upper")
    lower, upper = syntax.rational(lower, "lower"), syntax.rational(upper, "upper")
    point, proof = syntax.fields(file.evidence, "the evidence", "point", "proof")
    return ExtremumClaim(problem, kind, lower, upper, _point(file, point), _proof(file, proof))


def _inequalities(file: _File) -> ProvedClaim:
    claim = _conjunction(file)
    (proofs,) = syntax.fields(file.evidence, "the evidence", "proofs")
    return ProvedClaim(
        claim, [_proof(file, each) for each in syntax.sequence(proofs, "proofs", len(claim.inequalities))]
    )


def _counterexample(file: _File) -> RefutedClaim:
    return RefutedClaim(_conjunction(file), _point(file, *syntax.fields(file.evidence, "the evidence", "point")))


KINDS: dict[str, Callable[[_File], Content]] = {
    "bound": _bound,
    "minimum": _extremum,
    "maximum": _extremum,
    "inequalities": _inequalities,
    "counterexample": _counterexample,
}


def _only_problem(file: _File) -> Problem:
    require(len(file.polynomials) == 1, "this kind of claim takes exactly one polynomial")
    return Problem(file.polynomials[0], file.box)


def _point(file: _File, value: object) -> Point:
    return syntax.point(value, "the point", len(file.box))


def _conjunction(file: _File) -> Claim:
    _, listed = syntax.fields(file.claim, "the claim", "kind", "inequalities")
    inequalities = []
    for each in syntax.sequence(listed, "inequalities"):
        left, relation, right = syntax.fields(each, "an inequality", "left", "relation", "right")
        left, right = (
            file.polynomials[syntax.natural(side, "the position of a side", len(file.polynomials))]
            for side in (left, right)
        )
        inequalities.append(Inequality(left, syntax.word(relation, "a relation", RELATIONS), right))
    require(bool(inequalities), "the claim has no inequality")
    return Claim(tuple(inequalities), file.box)


def _proof(file: _File, value: object) -> Proof:
    known = {kind.rule: kind for kind in STEPS if kind.since <= file.version}
    proof = []
    for step in syntax.sequence(value, "a proof"):
        kind = known[syntax.tag(step, "a step", "rule", known)]
        readers = STEPS[kind]
        _, *values = syntax.fields(step, f"a {kind.rule} step", "rule", *readers)
        fields = {
            key: reader(value, f"the {key} of a {kind.rule} step", len(file.box))
            for (key, reader), value in zip(readers.items(), values, strict=True)
        }
        proof.append(kind(**fields))
    return proof


def _squares(value: object, what: str, dimension: int) -> tuple[Square[Series], ...]:
    listed = (syntax.fields(each, "a square", "weight", "subset", "root") for each in syntax.sequence(value, what))
    return tuple(
        Square(
            syntax.rational(weight, "the weight of a square"),
            syntax.subset(subset, "a square's subset", dimension),
            Series(syntax.polynomial(root, "a square's root", dimension)),
        )
        for weight, subset, root in listed
    )


# The keys of each step, and their readers: reader(value, what to call it, number of variables).
STEPS: dict[type[Step], dict[str, Callable[[object, str, int], object]]] = {
    steps.Bernstein: {},
    steps.Split: {"axis": syntax.natural, "at": lambda value, what, _: syntax.rational(value, what)},
    steps.Monotone: {"axis": syntax.natural, "face": lambda value, what, _: syntax.word(value, what, steps.FACES)},
    steps.Concave: {"axis": syntax.natural},
    steps.Squares: {"squares": _squares},
    steps.Factor: {"constant": lambda value, what, _: syntax.rational(value, what), "root": syntax.polynomial},
    steps.Sum: {"part": syntax.polynomial},
}
