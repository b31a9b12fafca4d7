"""Certificates as dictionaries, to be tampered with."""

import json
from contextlib import suppress
from functools import cache
from pathlib import Path

from exactcheb import InputError, bound, referee, verify

# Files of every version of the format. Those of a released one are never edited or made again.
SAMPLES = sorted((Path(__file__).parent / "samples").glob("v*/*.json"))


@cache
def _bound_text(f, r, method, tol):
    return bound(f, r, method=method, tol=tol).certificate.text


def bound_document(f="motzkin", r=12, method="schmudgen", tol="1e-8"):
    return json.loads(_bound_text(f, r, method, tol))


def terms(*pairs):
    return [{"index": list(index), "coefficient": str(value)} for index, value in pairs]


def document(polynomials, box, claim, evidence):
    problem = {
        "variables": ["x", "y", "z"][: len(box)],
        "box": [[str(end) for end in side] for side in box],
        "polynomials": polynomials,
    }
    return {"format": "exactcheb-certificate", "version": 1, "problem": problem, "claim": claim, "evidence": evidence}


def nonnegative(polynomial, box, proof, relation=">="):
    claim = {"kind": "inequalities", "inequalities": [{"left": 0, "relation": relation, "right": 1}]}
    return document([polynomial, []], box, claim, {"proofs": [proof]})


def changed(document, path, value):
    """Return a copy with the entry at a path such as "claim.lower" replaced, or removed if the value is `...`."""
    copy = place = json.loads(json.dumps(document))
    *steps, last = (int(key) if key.lstrip("-").isdigit() else key for key in path.split("."))
    for key in steps:
        place = place[key]
    if value is ...:
        del place[last]
    else:
        place[last] = value
    return copy


def checked_by_both(document):
    """Return the second checker's statement, or raise its error, once the first has agreed with it."""
    text = json.dumps(document)
    try:
        statement = referee.check(text)
    except referee.Invalid:
        with suppress(InputError):  # A limit is no verdict, and no acceptance.
            assert not verify(text).valid
        raise
    assert (verdict := verify(text)).valid, verdict.reason
    return statement
