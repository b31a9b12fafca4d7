"""z3 and SCIP, each as a whole process on one of our problems. Needs `pip install z3-solver pyscipopt`."""

import json
import sys

from benchmarks.measuring import run_program
from exactcheb import formats
from exactcheb.problem.domains import ConstrainedClaim, ConstrainedProblem
from exactcheb.problem.formulas import Atom, Call, Node, Poly, nodes_below

_Z3 = """
import sys, z3
script = sys.stdin.read()
solver = z3.SolverFor("QF_NRA") if "QF_NRA" in script else z3.Solver()
solver.from_string(script)
print(solver.check())
"""

_SCIP = """
import json, math, operator, sys, pyscipopt as scip
sides, nodes, objective, sense, gap, seconds = json.load(sys.stdin)
model = scip.Model()
model.hideOutput()
model.setParams({"limits/absgap": gap, "limits/time": seconds})
x, values = [model.addVar(lb=lower, ub=upper) for lower, upper in sides], []
table = {"+": lambda *u: sum(u), "*": operator.mul, "/": operator.truediv, "^": operator.pow, "abs": abs}
for head, operands in nodes:
    if head == "terms":
        values.append(sum(c * math.prod(x[i] ** k for i, k in powers) for powers, c in operands))
    elif head[0] in "<>=":
        difference = scip.Expr() + values[operands[0]] - values[operands[1]]
        values.append(model.addCons({"<": operator.le, ">": operator.ge, "=": operator.eq}[head[0]](difference, 0)))
    else:
        values.append(head == "and" or (table.get(head) or getattr(scip, head))(*(values[k] for k in operands)))
value = model.addVar(lb=None)
model.addCons(value >= values[objective] if sense == "minimize" else value <= values[objective])
model.setObjective(value, sense)
model.optimize()
print(json.dumps([model.getStatus(), model.getDualbound()]))
"""
_SCIP_READS = {
    "terms",
    "and",
    ">=",
    ">",
    "<=",
    "<",
    "==",
    "+",
    "*",
    "/",
    "^",
    "abs",
    "sqrt",
    "exp",
    "log",
    "sin",
    "cos",
}


def z3_on(claim: ConstrainedClaim, seconds: float) -> tuple[bool | None, float]:
    """Return whether z3 finds that the claim holds, and its time."""
    answer, taken = run_program([sys.executable, "-c", _Z3], formats.claim_smtlib(claim), seconds)
    return {"unsat": True, "sat": False}.get(answer.strip()), taken


def scip_on(problem: ConstrainedProblem, sense: str, gap: float, seconds: float) -> tuple[float | None, float] | None:
    """Return SCIP's bound if it closes the gap, and its time; or None if the problem cannot be put to it."""
    nodes = nodes_below([problem.objective, problem.domain.constraint])
    places = {node: place for place, node in enumerate(nodes)}
    listed = [
        [_head(node), node.terms if isinstance(node, Poly) else [places[each] for each in node.operands]]
        for node in nodes
    ]
    if not _SCIP_READS.issuperset(head for head, _ in listed):
        return None
    sides = [[end and end.value for end in side] for side in problem.domain.sides]
    given = json.dumps([sides, listed, places[problem.objective], sense, gap, seconds], default=float)
    answer, taken = run_program([sys.executable, "-c", _SCIP], given, seconds)
    status, bound = json.loads(answer.splitlines()[-1]) if answer else (None, None)
    return bound if status in ("optimal", "gaplimit") else None, taken


def _head(node: Node) -> str:
    if isinstance(node, Poly | Call):
        return "terms" if isinstance(node, Poly) else node.operator
    return node.relation if isinstance(node, Atom) else node.connective
