"""The checks that Theorems 3.3 and 3.6 share, and f^(r) from a numeric eigensolver."""

import numpy as np
from scipy.linalg import eigvalsh

import exactcheb
from proofs.tools import blocks, enclosure_at_most, ends


def gram(example, r, subset):
    return exactcheb.gram_matrices(example.problem, r, subset=[example.names[i] for i in subset])


def float_bound(example, r):
    """Return the least generalised eigenvalue of the blocks, in floating point."""
    pencils = (gram(example, r, subset) for subset in blocks(example.n, r))
    return min(eigvalsh(np.array(each.A, float), np.array(each.B, float))[0] for each in pencils)


def certified_gap(f, r):
    """Enclose f^(r) - min f, from certified enclosures of both."""
    bound, minimum = exactcheb.bound(f, r), exactcheb.minimize(f)
    return bound.lower - minimum.upper, bound.upper - minimum.lower


def check_certified(example, r, theorem):
    bounds = exactcheb.error_bound(example.problem, r)
    assert bounds.theorem == theorem
    assert enclosure_at_most(certified_gap(example.problem, r), ends(bounds.error_bound))


def check_chain(example, r, degrees):
    """Check min f <= f^(r) <= the Jackson integral <= min f + the error bound.

    The middle step can be an equality, which no enclosure shows, so f^(r) is a float here.
    """
    integral = exactcheb.JacksonKernel(degrees).integral(example.problem, example.minimiser)
    rounding = 1e-10 * float(example.problem.series.norm)
    assert float(example.minimum) - rounding <= float_bound(example, r) <= float(integral) + rounding
    bound = exactcheb.error_bound(example.problem, r).error_bound
    assert enclosure_at_most(ends(integral - example.minimum), ends(bound))
