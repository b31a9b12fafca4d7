"""The rule for the methods `beta` and `grid`, whose bounds are the least of finitely many means of f."""

from exactcheb.certificate.claims import BoundClaim, Candidate
from exactcheb.certificate.syntax import require
from exactcheb.pencils.candidates import CANDIDATES, least_mean, mean, terms_on_unit_cube


def check(claim: BoundClaim, named: Candidate) -> None:
    require(claim.method != "grid" or claim.r >= 1, "the grid needs r >= 1")
    candidates = CANDIDATES[claim.method](len(claim.problem.box), claim.r)
    require(candidates.admits(named.choices), f"the evidence names no candidate of order {claim.r}")
    terms = terms_on_unit_cube(claim.problem, candidates)
    require(mean(terms, candidates, named.choices) <= claim.upper, "the named candidate's value is above `upper`")
    require(least_mean(terms, candidates)[0] >= claim.lower, "a candidate's value is below `lower`")
