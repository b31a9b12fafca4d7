"""The rule for the method `jackson`, whose bound is an integral that ball arithmetic encloses."""

from exactcheb import limits
from exactcheb.algebra import balls, kernel
from exactcheb.certificate.claims import BoundClaim, Centre
from exactcheb.certificate.syntax import require
from exactcheb.errors import LimitError


def check(claim: BoundClaim, evidence: Centre) -> None:
    problem, r, lower, upper, centre = claim.problem, claim.r, claim.lower, claim.upper, evidence.point
    limits.R.enforce(r)
    require(r >= len(problem.box), "r is below the number of variables")
    require(problem.box.contains(centre), "the centre is outside the box")
    degrees = kernel.split_degree(r, len(problem.box))
    surviving = kernel.surviving_terms(problem.series, degrees, problem.box.to_unit(centre))
    if not any(map(any, surviving)):
        require(lower <= problem.series.mean <= upper, "the integral is outside the claim")
        return
    require(lower < upper, "`lower` is not below `upper`")
    enough = 4 * (lower.height_bits() + upper.height_bits() + problem.series.norm.height_bits()) + 4096
    precision = 64
    while precision <= enough:
        with balls.precision(precision):
            below, above = balls.ends(kernel.jackson_integral_ball(surviving, degrees))
        if lower < below and above < upper:
            return
        require(lower < above and below < upper, "the integral is outside the claim")
        precision *= 2
    raise LimitError(f"{enough:,} bits of precision do not separate the integral from an end of the claim")
