"""The density that the certificate of a bound names."""

from exactcheb.algebra.kernel import split_degree
from exactcheb.certificate.claims import BoundClaim, Candidate, Centre
from exactcheb.hierarchies.densities.measures import Measure
from exactcheb.hierarchies.densities.products import BetaFactor, BetaProduct, JacksonFactor, JacksonProduct
from exactcheb.hierarchies.densities.squares import SquareMixture


def density_in(claim: BoundClaim) -> SquareMixture | BetaProduct | JacksonProduct:
    """Take an accepted claim of any method but the grid. A side of zero width gets the factor 1."""
    evidence, box = claim.evidence, claim.problem.box
    wide = [lower < upper for lower, upper in box.sides]
    if isinstance(evidence, Candidate):
        exponents = zip(evidence.choices, wide, strict=True)
        return BetaProduct([BetaFactor(beta * used, eta * used) for (beta, eta), used in exponents])
    if isinstance(evidence, Centre):
        kernels = zip(split_degree(claim.r, len(box)), box.to_unit(evidence.point), wide, strict=True)
        return JacksonProduct([JacksonFactor(r * used, y) for r, y, used in kernels])
    measure: Measure = "lebesgue" if claim.method == "lebesgue" else "chebyshev"
    return SquareMixture(claim.problem.series, measure, evidence.subset, evidence.vector)
