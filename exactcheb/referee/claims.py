"""Claims. Each function returns what has been proved; `shown` holds the polynomials as text."""

from fractions import Fraction
from typing import Any

from exactcheb.referee.basics import MAX_R, Box, Poly, afford, paired, require
from exactcheb.referee.candidates import check_beta, check_grid
from exactcheb.referee.jackson import check_jackson
from exactcheb.referee.pencils import check_pencil
from exactcheb.referee.polynomials import evaluate, minus, read_poly, show
from exactcheb.referee.proofs import proof_value
from exactcheb.referee.syntax import choice, fields, items, natural, rational, read_names, read_point


def check_bound(f: Poly, shown: str, box: Box, claim: Any, evidence: Any) -> str:
    checks = dict.fromkeys(["schmudgen", "chebyshev", "lebesgue"], check_pencil)
    checks |= {"beta": check_beta, "grid": check_grid}
    method, centred = choice(claim, "method", [*checks, "jackson"]), ""
    fields(claim, "kind", "method", "r", "lower", "upper", *(["centre"] if method == "jackson" else []))
    r, ends = natural(claim["r"]), [rational(claim["lower"]), rational(claim["upper"])]
    afford("r", r, MAX_R)
    if method == "jackson":
        fields(evidence)
        centre = read_point(claim["centre"], box)
        check_jackson(f, box, r, ends, centre)
        centred = f" centred at ({', '.join(map(str, centre))})"
    else:
        checks[method](f, box, method, r, ends, evidence)
    return (
        f"the {method} bound of order {r}{centred} for {shown} lies in [{ends[0]}, {ends[1]}], so the "
        f"minimum is at most {ends[1]} (the lower end says nothing about the minimum)"
    )


def check_extremum(f: Poly, shown: str, box: Box, claim: Any, evidence: Any) -> str:
    kind, lower, upper = fields(claim, "kind", "lower", "upper")
    lower, upper, (point, proof) = rational(lower), rational(upper), fields(evidence, "point", "proof")
    g, floor, ceiling = (f, lower, upper) if kind == "minimum" else (minus({}, f), -upper, -lower)
    require(evaluate(g, read_point(point, box)) <= ceiling, "the value at the point does not reach the claim")
    require(proof_value(g, box, proof) >= floor, "the value of the proof does not reach the claim")
    return f"the {kind} of {shown} lies in [{lower}, {upper}]"


def check_inequalities(polynomials: list[Poly], shown: list[str], box: Box, claim: Any, evidence: Any) -> str:
    kind, inequalities = fields(claim, "kind", "inequalities")
    require(items(inequalities), "there are no inequalities")
    slacks, strict, texts = [], [], []
    for inequality in inequalities:
        left, right, _ = fields(inequality, "left", "right", "relation")
        left, right = natural(left, len(polynomials)), natural(right, len(polynomials))
        relation = choice(inequality, "relation", [">=", ">", "<=", "<"])
        larger, smaller = (left, right) if relation in (">=", ">") else (right, left)
        slacks.append(minus(polynomials[larger], polynomials[smaller]))
        strict.append(relation in (">", "<"))
        texts.append(f"{shown[left]} {relation} {shown[right]}")

    def satisfies(k: int, value: Fraction) -> bool:
        return value > 0 if strict[k] else value >= 0

    if kind == "inequalities":
        for k, proof in enumerate(items(fields(evidence, "proofs")[0], len(slacks))):
            require(satisfies(k, proof_value(slacks[k], box, proof)), f"proof {k} falls short")
        return f"it is true everywhere that {' and '.join(texts)}"
    point = read_point(fields(evidence, "point")[0], box)
    broken = [k for k, slack in enumerate(slacks) if not satisfies(k, evaluate(slack, point))]
    require(broken, "every inequality holds at the point")
    where = f"number {broken[0] + 1} fails at ({', '.join(map(str, point))})"
    return f"it is NOT true everywhere that {' and '.join(texts)}: {where}"


def check_document(document: Any) -> str:
    _, _, problem, claim, evidence = fields(document, "format", "version", "problem", "claim", "evidence")
    names, sides, polynomials = map(items, fields(problem, "variables", "box", "polynomials"))
    names = read_names(names)
    box = [(rational(a), rational(b)) for a, b in (items(side, 2) for side in items(sides, len(names)))]
    require(all(a <= b for a, b in box), "a side of the box is empty")
    polynomials = [read_poly(p, len(box)) for p in polynomials]
    shown = [show(p, names) for p in polynomials]
    kind = choice(claim, "kind", ["bound", "minimum", "maximum", "inequalities", "counterexample"])
    if kind in ("inequalities", "counterexample"):
        proved = check_inequalities(polynomials, shown, box, claim, evidence)
    else:
        require(len(polynomials) == 1, "the claim takes exactly one polynomial")
        proved = (check_bound if kind == "bound" else check_extremum)(polynomials[0], shown[0], box, claim, evidence)
    ranges = ", ".join(f"{name} in [{a}, {b}]" for name, (a, b) in paired(names, box))
    return f"on the box {ranges or 'with no variables'}, {proved}"
