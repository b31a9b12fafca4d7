"""What a valid certificate proves, in words. Long numbers are rounded outwards, which keeps it true."""

from flint import fmpq

from exactcheb.algebra.rationals import decimal_text, interval_text, short_text
from exactcheb.certificate.claims import (
    BoundClaim,
    Centre,
    ConstrainedExtremum,
    Content,
    ExtremumClaim,
    Fails,
    Holds,
    ProvedClaim,
    RefutedClaim,
)
from exactcheb.certificate.refutations import Exact, Witness
from exactcheb.problem.domains import ConstrainedClaim, Domain
from exactcheb.problem.formula_text import domain_text, node_text, with_constant_ends
from exactcheb.problem.formulas import Atom, Call, Node, Term, is_false, nodes_below, number_in
from exactcheb.problem.notation import box_text, claim_text, letter, point_text, setting

_BOUND_NAMES = {
    "schmudgen": "{f}^({r})",
    "lebesgue": "the Lebesgue bound of degree {r}",
    "chebyshev": "the Chebyshev sum-of-squares bound of degree {r}",
    "beta": "the beta bound of degree {r}",
    "grid": "the grid bound with denominator {r}",
    "jackson": "the Jackson bound of degree {r}",
}
_CONTINUOUS_ON_CLOSED_DOMAIN = {
    *("pi", "+", "*", "min", "max", "abs", "sqrt", "exp"),
    *("sin", "cos", "asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh"),
}


def statement(content: Content, *, brief: bool = False) -> str:
    """With `brief`, a polynomial, a box or a point that would fill the screen is shortened."""
    if isinstance(content, BoundClaim):
        return f"{setting(content.problem, brief=brief)}\n{_bound(content, brief)}"
    if isinstance(content, ExtremumClaim):
        return f"{setting(content.problem, brief=brief)}\n{_extremum(content, brief)}"
    if isinstance(content, ConstrainedExtremum):
        return _constrained_extremum(content, brief)
    if isinstance(content, Holds | Fails):
        return _constrained_claim(content, brief)
    claim, box = claim_text(content.claim, brief=brief), box_text(content.claim.box, brief=brief)
    if isinstance(content, ProvedClaim):
        return f"{claim}\nholds everywhere on the box {box}."
    return f"It is false that {claim}\neverywhere on the box {box}:\n{_failure(content, brief)}"


def _bound(claim: BoundClaim, brief: bool) -> str:
    f, where = letter(claim.problem.box.variables), ""
    name = _BOUND_NAMES[claim.method].format(f=f, r=claim.r)
    if isinstance(claim.evidence, Centre):
        where = f", centred at {point_text(claim.evidence.point, claim.problem.box.variables, brief=brief)},"
    if exact := _exact(claim.lower, claim.upper):
        return f"{name}{where} is {exact}.\nIt is only an upper bound: min {f} <= {short_text(claim.upper)}."
    low, high = interval_text(claim.lower, claim.upper)
    return (
        f"{name}{where} lies in [{low}, {high}].\n"
        f"Hence min {f} <= {high}.\n"
        f"The lower end bounds only {name}: it says nothing about min {f}."
    )


def _extremum(claim: ExtremumClaim, brief: bool) -> str:
    f, where = letter(claim.problem.box.variables), point_text(claim.point, claim.problem.box.variables, brief=brief)
    reached = "attained"
    if claim.problem.box.excludes(claim.point):
        reached, where = "approached", f"{where}, which is on an excluded end: this is said of the closed box"
    if exact := _exact(claim.lower, claim.upper):
        return f"{claim.kind[:3]} {f} is {exact},\n{reached} at {where}."
    low, high = interval_text(claim.lower, claim.upper)
    inner = f"<= {high}" if claim.kind == "minimum" else f">= {low}"
    return f"{low} <= {claim.kind[:3]} {f} <= {high},\nand {f} {inner} at {where}."


def _failure(refuted: RefutedClaim, brief: bool) -> str:
    truths = refuted.claim.truths_at(refuted.point)
    subject = f"its inequality number {truths.index(False) + 1}" if len(truths) > 1 else "it"
    return f"{subject} fails at {point_text(refuted.point, refuted.claim.box.variables, brief=brief)}."


def _constrained_extremum(claim: ConstrainedExtremum, brief: bool) -> str:
    (objective, domain), is_minimum = claim.problem, claim.kind == "minimum"
    f = letter(domain.variables)
    written = node_text(objective, domain.variables, brief=brief)
    posed = f"With {f} = {written}\n{domain_text(domain, brief=brief)},"
    if claim.inner is None or claim.witness is None:
        low, high = interval_text(claim.outer, claim.outer)
        bound = f">= {low}" if is_minimum else f"<= {high}"
        return f"{posed}\n{f} {bound} at every feasible point, if there is one."
    name = claim.kind[:3] if _is_attained(objective, domain) else "inf" if is_minimum else "sup"
    ends, where = sorted([claim.outer, claim.inner]), _witness(claim.witness, domain, brief)
    if exact := _exact(*ends):
        return f"{posed}\n{claim.kind[:3]} {f} is {exact},\nattained at {where}."
    low, high = interval_text(*ends)
    return f"{posed}\n{low} <= {name} {f} <= {high},\nand {f} {f'<= {high}' if is_minimum else f'>= {low}'} at {where}."


def _is_attained(objective: Term, domain: Domain) -> bool:
    """Decide whether all is continuous, closed and bounded. If not, the extremum may only be approached."""
    in_objective, in_constraint = nodes_below([objective]), nodes_below([domain.constraint])
    constants = with_constant_ends(domain)[0]
    ends = ((axis, which, end) for axis, side in enumerate(domain.sides) for which, end in enumerate(side))
    calls = (each for each in in_objective if isinstance(each, Call))
    return (
        all(call.operator not in ("ite", "atan2") for call in calls)
        and all(map(_keeps_closed, in_constraint))
        and all(not end.open if end else (axis, which) in constants for axis, which, end in ends)
    )


def _keeps_closed(node: Node) -> bool:
    if isinstance(node, Call) and node.operator == "^":
        return (number_in(node.operands[1]) or -1) > 0
    if isinstance(node, Call):
        return node.operator in _CONTINUOUS_ON_CLOSED_DOMAIN
    return not isinstance(node, Atom) or node.relation in (">=", "<=", "==")


def _constrained_claim(content: Holds | Fails, brief: bool) -> str:
    formula, domain = content.claim
    claim, where = node_text(formula, domain.variables, brief=brief), domain_text(domain, brief=brief)
    if isinstance(content, Holds):
        return f"No point is feasible\n{where}." if is_false(formula) else f"{claim}\nholds {where}."
    witness = _witness(content.witness, domain, brief)
    if is_false(formula):
        return f"Some point is feasible\n{where}:\nthere is one at {witness}."
    return f"It is false that {claim}\n{where}:\nit fails at {witness}."


def question(claim: ConstrainedClaim, *, brief: bool = False) -> str:
    """Word a claim that is not decided."""
    formula, domain = claim
    if is_false(formula):
        return f"It is not known whether any point is feasible\n{domain_text(domain, brief=brief)}."
    written = node_text(formula, domain.variables, brief=brief)
    return f"It is not known whether {written}\nholds {domain_text(domain, brief=brief)}."


def _witness(witness: Witness, domain: Domain, brief: bool) -> str:
    point = point_text(witness.point, domain.variables, brief=brief)
    if isinstance(witness, Exact):
        return point
    radius = decimal_text(max(((b - a) / 2 for a, b in witness.region), default=0), 2, "up")
    return f"a point within {radius}, in each coordinate, of\n{point}.\nThat centre itself need not be feasible"


def _exact(lower: fmpq, upper: fmpq) -> str | None:
    """Write an enclosure that is a single number, if that fits on a line."""
    text = short_text(upper)
    if lower != upper or len(text) > 80:
        return None
    is_long_ratio = "/" in text and len(text) > 4
    return f"exactly {text}" + (f" (about {decimal_text(upper, 10, 'nearest')})" if is_long_ratio else "")
