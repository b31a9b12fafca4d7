"""From typed content to a certificate's JSON. Nothing relies on this file: the checker reads the text back."""

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mpoly

from exactcheb.algebra import polynomials
from exactcheb.algebra.polynomials import Index
from exactcheb.algebra.series import Series, Square
from exactcheb.certificate.claims import (
    CANDIDATE_KEYS,
    FORMAT,
    BoundClaim,
    Candidate,
    Centre,
    Content,
    ExtremumClaim,
    ProvedClaim,
)
from exactcheb.certificate.steps import Step
from exactcheb.problem.boxes import Box
from exactcheb.problem.problems import Problem

_Record = dict[str, Any]


def certificate_text(content: Content) -> str:
    """Return the file's text, in ASCII."""
    box, listed, claim, evidence = _parts(content)
    document = {
        "format": FORMAT,
        "version": _least_version(content),
        "problem": {
            "variables": box.variables,
            "box": box.sides,
            "polynomials": [_term_lines(each) for each in listed],
        },
        "claim": claim,
        "evidence": evidence,
    }
    return "".join([*_laid_out(_plain(document), ""), "\n"])


def _least_version(content: Content) -> int:
    """Take the oldest version that serves, so that copies of the second checker already sent out can read it."""
    proofs = content.proofs if isinstance(content, ProvedClaim) else []
    proofs = [content.proof] if isinstance(content, ExtremumClaim) else proofs
    return max((step.since for proof in proofs for step in proof), default=1)


def _parts(content: Content) -> tuple[Box, list[Problem], _Record, _Record]:
    if isinstance(content, BoundClaim):
        return content.problem.box, [content.problem], *_bound(content)
    if isinstance(content, ExtremumClaim):
        claim: _Record = {"kind": content.kind, "lower": content.lower, "upper": content.upper}
        evidence = {"point": content.point, "proof": list(content.proof)}
        return content.problem.box, [content.problem], claim, evidence
    box, inequalities = content.claim.box, content.claim.inequalities
    sides = [Problem(side, box) for each in inequalities for side in (each.left, each.right)]
    listed = [{"left": 2 * k, "relation": each.relation, "right": 2 * k + 1} for k, each in enumerate(inequalities)]
    if isinstance(content, ProvedClaim):
        return box, sides, {"kind": "inequalities", "inequalities": listed}, {"proofs": [*map(list, content.proofs)]}
    return box, sides, {"kind": "counterexample", "inequalities": listed}, {"point": content.point}


def _bound(content: BoundClaim) -> tuple[_Record, _Record]:
    claim = {"kind": "bound", "method": content.method, "r": content.r, "lower": content.lower, "upper": content.upper}
    evidence = content.evidence
    if isinstance(evidence, Centre):
        return claim | {"centre": evidence.point}, {}
    if isinstance(evidence, Candidate):
        keys = enumerate(CANDIDATE_KEYS[content.method])
        return claim, {key: [choice[place] for choice in evidence.choices] for place, key in keys}
    return claim, evidence._asdict() | {"vector": _terms(evidence.vector.items())}


def _terms(terms: Iterable[tuple[Index, fmpq]]) -> list[_Record]:
    return [{"index": index, "coefficient": coefficient} for index, coefficient in terms]


class _Line(NamedTuple):
    """JSON that is written already."""

    text: str


def _term_lines(problem: Problem) -> list[_Line]:
    """Write runs of zeros whole: in many variables, they are nearly all of the file."""
    lines = []
    for powers, coefficient in problem.terms:
        pieces, done = [], 0
        for axis, k in powers:
            pieces.append(f"{'0, ' * (axis - done)}{k}, ")
            done = axis + 1
        index = "".join(pieces) + "0, " * (len(problem.box) - done)
        lines.append(_Line(f'{{"index": [{index[:-2]}], "coefficient": "{coefficient}"}}'))
    return lines


def _plain(value: Any) -> Any:
    """Turn steps and polynomials into objects and lists. Rationals are left to the encoder."""
    if isinstance(value, fmpq_mpoly | Series):
        return _terms(value.terms() if isinstance(value, Series) else polynomials.terms(value))
    if isinstance(value, Step):
        return {"rule": value.rule, **_plain(vars(value))}
    if isinstance(value, Square):
        return _plain(value._asdict())
    if isinstance(value, dict):
        return {key: _plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple) and value and isinstance(value[0], fmpq_mpoly | Step | Square | list):
        return [*map(_plain, value)]
    return value


_encode = json.JSONEncoder(default=str).encode


def _laid_out(value: Any, indent: str) -> Iterator[str]:
    """Give each key of the outer objects a line, and each term or step."""
    inner = indent + "  "
    if isinstance(value, Mapping) and value and len(indent) < 4:
        brackets, entries = "{}", [(f'"{key}": ', entry) for key, entry in value.items()]
    elif isinstance(value, list) and value and isinstance(value[0], Mapping | list | _Line):
        brackets, entries = "[]", [("", entry) for entry in value]
    else:
        yield value.text if isinstance(value, _Line) else _encode(value)
        return
    for place, (key, entry) in enumerate(entries):
        yield f"{',' if place else brackets[0]}\n{inner}{key}"
        yield from _laid_out(entry, inner)
    yield f"\n{indent}{brackets[1]}"
