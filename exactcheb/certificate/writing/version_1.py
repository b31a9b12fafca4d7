"""Writing version 1: claims about polynomials on a box."""

from collections.abc import Iterable

from flint import fmpq

from exactcheb.algebra import sparse
from exactcheb.algebra.polynomials import Index
from exactcheb.certificate.claims import (
    CANDIDATE_KEYS,
    BoundClaim,
    BoxContent,
    Candidate,
    Centre,
    ExtremumClaim,
    ProvedClaim,
)
from exactcheb.certificate.writing.layout import Line, Record, plain
from exactcheb.problem.boxes import Box
from exactcheb.problem.problems import Problem


def record(content: BoxContent) -> Record:
    box, listed, claim, evidence = _parts(content)
    problem = {"variables": box.variables, "box": box.sides, "polynomials": [_term_lines(each) for each in listed]}
    evidence = plain(evidence, lambda terms: _terms((sparse.index_of(powers, len(box)), c) for powers, c in terms))
    return {"version": 1, "problem": problem, "claim": claim, "evidence": evidence}


def _parts(content: BoxContent) -> tuple[Box, list[Problem], Record, Record]:
    if isinstance(content, BoundClaim):
        return content.problem.box, [content.problem], *_bound(content)
    if isinstance(content, ExtremumClaim):
        claim: Record = {"kind": content.kind, "lower": content.lower, "upper": content.upper}
        evidence = {"point": content.point, "proof": list(content.proof)}
        return content.problem.box, [content.problem], claim, evidence
    box, inequalities = content.claim.box, content.claim.inequalities
    sides = [Problem(side, box) for each in inequalities for side in (each.left, each.right)]
    listed = [{"left": 2 * k, "relation": each.relation, "right": 2 * k + 1} for k, each in enumerate(inequalities)]
    if isinstance(content, ProvedClaim):
        return box, sides, {"kind": "inequalities", "inequalities": listed}, {"proofs": [*map(list, content.proofs)]}
    return box, sides, {"kind": "counterexample", "inequalities": listed}, {"point": content.point}


def _bound(content: BoundClaim) -> tuple[Record, Record]:
    claim = {"kind": "bound", "method": content.method, "r": content.r, "lower": content.lower, "upper": content.upper}
    evidence = content.evidence
    if isinstance(evidence, Centre):
        return claim | {"centre": evidence.point}, {}
    if isinstance(evidence, Candidate):
        keys = enumerate(CANDIDATE_KEYS[content.method])
        return claim, {key: [choice[place] for choice in evidence.choices] for place, key in keys}
    return claim, evidence._asdict() | {"vector": _terms(evidence.vector.items())}


def _terms(terms: Iterable[tuple[Index, fmpq]]) -> list[Record]:
    return [{"index": index, "coefficient": coefficient} for index, coefficient in terms]


def _term_lines(problem: Problem) -> list[Line]:
    """Write runs of zeros whole: in many variables, they are nearly all of the file."""
    lines = []
    for powers, coefficient in problem.terms:
        pieces, done = [], 0
        for axis, k in powers:
            pieces.append(f"{'0, ' * (axis - done)}{k}, ")
            done = axis + 1
        index = "".join(pieces) + "0, " * (len(problem.box) - done)
        lines.append(Line(f'{{"index": [{index[:-2]}], "coefficient": "{coefficient}"}}'))
    return lines
