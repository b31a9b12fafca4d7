"""The bounds `beta`, `grid` and `jackson`, which are explicit means of f."""

from flint import fmpq

from exactcheb.algebra import balls, kernel
from exactcheb.algebra.polynomials import Point
from exactcheb.algebra.rationals import power_of_ten_below, round_down, round_up
from exactcheb.certificate.claims import Candidate, Centre
from exactcheb.hierarchies.estimates import Estimate
from exactcheb.pencils.candidates import CANDIDATES, least_mean, terms_on_unit_cube
from exactcheb.problem.problems import Problem


def best_candidate(problem: Problem, method: str, r: int) -> Estimate:
    candidates = CANDIDATES[method](len(problem.box), r)
    value, choices = least_mean(terms_on_unit_cube(problem, candidates), candidates)
    if method == "beta":
        return Estimate(value, value, Candidate(choices))
    point = problem.box.from_unit([fmpq(2 * numerator - r, r) for (numerator,) in choices])
    return Estimate(value, value, Candidate(choices), point)


def jackson_integral(problem: Problem, r: int, centre: Point, tol: fmpq) -> Estimate:
    degrees = kernel.split_degree(r, len(problem.box))
    surviving = kernel.surviving_terms(problem.series, degrees, problem.box.to_unit(centre))
    if not any(map(any, surviving)):
        mean = problem.series.mean
        return Estimate(mean, mean, Centre(centre), centre)
    precision = 64
    while True:
        with balls.precision(precision):
            below, above = balls.ends(kernel.jackson_integral_ball(surviving, degrees))
        unit = power_of_ten_below(problem.aimed_width(above, tol) / 5)
        if above - below < unit / 4:
            # The claim has to hold strictly, so the ends keep clear of the ball.
            return Estimate(
                round_down(below - unit / 8, unit), round_up(above + unit / 8, unit), Centre(centre), centre
            )
        precision *= 2
