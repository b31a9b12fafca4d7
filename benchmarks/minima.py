"""`minimize` beside z3 and SCIP on the public problems, each as a whole process.

Needs `pip install z3-solver pyscipopt`. exactcheb finds the minimum and certifies both sides. z3 is given the
lower end that the tolerance allows and has to prove it. SCIP has to close the same gap, in floats.
"""

import json
import subprocess
import sys
import time
from fractions import Fraction
from pathlib import Path

from benchmarks.measuring import print_table, run_python
from exactcheb import formats, to_chebyshev
from exactcheb.algebra.rationals import to_fmpq
from exactcheb.problem.problems import Claim, Inequality

SECONDS = 10
TOLERANCE = Fraction(1, 10**6)

Z3 = """
import sys, z3
solver = z3.SolverFor("QF_NRA")
solver.from_string(sys.stdin.read())
print(solver.check())
"""

SCIP = """
import json, math, sys, pyscipopt
box, terms, gap = json.load(sys.stdin)
model = pyscipopt.Model()
model.hideOutput()
model.setParam("limits/absgap", gap)
x = [model.addVar(lb=lower, ub=upper) for lower, upper in box]
value = model.addVar(lb=None)
model.addCons(value >= pyscipopt.quicksum(c * math.prod(v**k for v, k in zip(x, a) if k) for a, c in terms))
model.setObjective(value)
model.optimize()
print(json.dumps([model.getStatus(), model.getDualbound()]))
"""


def run_script(script: str, given: str) -> tuple[str | None, float]:
    """Return the last line printed, or None on a time-out or failure, and the seconds taken."""
    start = time.perf_counter()
    try:
        run = subprocess.run(
            [sys.executable, "-c", script], input=given, capture_output=True, text=True, timeout=SECONDS, check=True
        )
    except subprocess.SubprocessError:
        return None, time.perf_counter() - start
    return run.stdout.splitlines()[-1], time.perf_counter() - start


def with_z3(path: Path, level: Fraction) -> str:
    problem = formats.read_problem(path)
    claim = Claim((Inequality(problem.polynomial, ">=", 0 * problem.polynomial + to_fmpq(level)),), problem.box)
    answer, seconds = run_script(Z3, formats.claim_smtlib(claim))
    return f"{seconds:.2f}" if answer == "unsat" else "-"


def with_scip(path: Path, lower: Fraction, upper: Fraction, gap: Fraction) -> str:
    f = to_chebyshev(path)
    answer, seconds = run_script(
        SCIP, json.dumps([list(f.box.values()), list(f.monomial_terms.items()), gap], default=float)
    )
    status, dual_bound = json.loads(answer) if answer else (None, None)
    if status not in ("optimal", "gaplimit"):
        return "-"
    # SCIP's constraints hold to 1e-6 only, so ten gaps are allowed on either side.
    return f"{seconds:.2f}" if lower - 10 * gap <= dual_bound <= upper + 10 * gap else "wrong"


def main() -> None:
    import pyscipopt  # noqa: F401  (Without them, every problem would count as lost.)
    import z3  # noqa: F401

    rows = []
    for path in sorted((Path(__file__).parent / "problems").glob("*.txt")):
        run = run_python("-m", "exactcheb", "minimize", path, "--json", "--time-limit", SECONDS)
        lower, upper = (Fraction(json.loads(run.output)[end]) for end in ("lower", "upper"))
        f = to_chebyshev(path)
        gap = TOLERANCE * max(abs(upper), min(1, sum(map(abs, f.terms.values()))))
        ours = f"{run.seconds:.2f}" if run.code == 0 else "-"
        degree = max(map(sum, f.terms))
        rows.append(
            [path.stem, len(f.variables), degree, ours, with_z3(path, upper - gap), with_scip(path, lower, upper, gap)]
        )
    solved = [sum(row[column] not in ("-", "wrong") for row in rows) for column in (3, 4, 5)]
    print_table(["problem", "n", "degree", "exactcheb", "z3", "SCIP"], [*rows, ["**solved**", "", "", *solved]])


if __name__ == "__main__":
    main()
