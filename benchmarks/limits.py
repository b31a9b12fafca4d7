"""How long whole processes take under a time limit, on a JSON list of problems.

Each problem has a `name`, a `sense` ("min" or "max"), an `expression`, a `box` and a `best_known` value.
Usage: python -m benchmarks.limits PROBLEMS.json [SECONDS]
"""

import json
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

from benchmarks.measuring import print_table, run_python


def row(problem: dict, limit: float, folder: Path) -> list[object]:
    sides = [f"{name} in [{lower}, {upper}]" for name, (lower, upper) in problem["box"].items()]
    (path := folder / "problem.txt").write_text("\n".join([problem["expression"], *sides]))
    command = ["-m", "exactcheb", f"{problem['sense']}imize", path, "--certificate", folder / "proof.json"]
    run = run_python(*command, "--json", "--time-limit", limit)
    measured = [problem["name"], len(sides), f"{run.seconds:.1f}", f"{run.seconds / limit:.2f}"]
    if not run.output:
        return [*measured, "-", "-", "none"]
    lower, upper = (float(Fraction(json.loads(run.output)[end])) for end in ("lower", "upper"))
    # The best known value is attained, up to its rounding, so the outer end cannot be past it.
    known = problem["best_known"]
    excess = lower - known if problem["sense"] == "min" else known - upper
    is_valid = run_python("-m", "exactcheb", "verify", folder / "proof.json").code == 0
    verdict = "WRONG" if not is_valid or excess > 1e-4 * max(1, abs(known)) else "wide" if run.code else "converged"
    return [*measured, f"{lower:.7g}", f"{upper:.7g}", verdict]


def main() -> None:
    problems, limit = json.loads(Path(sys.argv[1]).read_text()), float(sys.argv[2]) if sys.argv[2:] else 5.0
    with tempfile.TemporaryDirectory() as folder:
        rows = [row(problem, limit, Path(folder)) for problem in problems]
    print_table(["problem", "n", "seconds", "of the limit", "lower", "upper", "enclosure"], rows)


if __name__ == "__main__":
    main()
