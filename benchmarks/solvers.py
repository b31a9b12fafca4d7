"""exactcheb beside z3 and SCIP, each as a whole process, on files, folders of them, or JSON lists.

A file holds a claim or an objective. An entry of a list has a `name`, a `sense` ("min" or "max"), an `expression`, a
`box`, and perhaps `constraints` and a `best_known` value. For an objective, exactcheb certifies both ends, z3 is given
the outer end that the tolerance allows and has to prove it, and SCIP has to close the same gap in floats.
"""

import argparse
import json
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks import rivals
from benchmarks.measuring import print_table, run_python
from exactcheb import InputError, formats, to_chebyshev
from exactcheb.algebra.rationals import to_fmpq
from exactcheb.problem.domains import ConstrainedClaim, ConstrainedProblem, Domain
from exactcheb.problem.formulas import Atom, Poly, number
from exactcheb.problem.problems import Claim, Problem

TOLERANCE = Fraction(1, 10**6)
SUFFIXES = (".txt", ".smt2", ".nl", ".fpcore")
OPEN, UNASKED, WRONG = "-", "", "WRONG"


class Task(NamedTuple):
    name: str
    path: Path
    sense: str | None = None
    known: float | None = None


def tasks(paths: Sequence[Path], folder: Path) -> Iterator[Task]:
    for path in paths:
        if path.is_dir():
            yield from (Task(each.stem, each) for each in sorted(path.iterdir()) if each.suffix in SUFFIXES)
        elif path.suffix != ".json":
            yield Task(path.stem, path)
        for entry in json.loads(path.read_text()) if path.suffix == ".json" else ():
            sides = [f"{name} in [{lower}, {upper}]" for name, (lower, upper) in entry["box"].items()]
            constraints = [f"subject to {each}" for each in entry.get("constraints", ())]
            file = Path(tempfile.mkdtemp(dir=folder), "problem.txt")
            file.write_text("\n".join([entry["expression"], *sides, *constraints]))
            yield Task(entry["name"], file, f"{entry['sense']}imize", entry.get("best_known"))


def row(options: argparse.Namespace, task: Task) -> list[object]:
    try:
        return [task.name, *on_claim(options, task, formats.read_question(task.path).claim)]
    except InputError as as_claim:
        try:
            return [task.name, *on_objective(options, task)]
        except InputError:
            return [task.name, "", f"refused: {as_claim}"[:80], OPEN, UNASKED, UNASKED]


def ours(command: str, task: Task, seconds: float) -> tuple[dict, str]:
    run = run_python("-m", "exactcheb", command, task.path, "--json", "--time-limit", seconds)
    is_decided = run.code in (0, 1) and run.seconds <= seconds
    return json.loads(run.output or "{}"), f"{run.seconds:.2f}" if is_decided else OPEN


def on_claim(options: argparse.Namespace, task: Task, claim: Claim | ConstrainedClaim) -> list[object]:
    claim = ConstrainedClaim.of(claim) if isinstance(claim, Claim) else claim
    (record, own), z3 = ours("prove", task, options.seconds), UNASKED
    if "z3" not in options.without:
        holds, taken = rivals.z3_on(claim, options.seconds)
        contradicts = record.get("status") == ("refuted" if holds else "proved")
        z3 = OPEN if holds is None else WRONG if contradicts else f"{taken:.2f}"
    return [len(claim.domain.sides), record.get("status", "undecided"), own, z3, UNASKED]


def on_objective(options: argparse.Namespace, task: Task) -> list[object]:
    sense, problem = task.sense or sense_of(task.path), formats.read_objective(task.path).problem
    sign, (record, own) = 1 if sense == "minimize" else -1, ours(sense, task, options.seconds)
    outer, inner = (record.get(end) and Fraction(record[end]) for end in ("lower", "upper")[::sign])
    if task.known is not None and outer is not None and sign * (outer - task.known) > 1e-5 * max(1, abs(task.known)):
        own = WRONG  # A published optimum is feasible only to about 1e-6.
    scale = 1
    if isinstance(problem, Problem):
        scale = min(1, sum(map(abs, to_chebyshev(task.path).terms.values())))
        problem = ConstrainedProblem(Poly(problem.polynomial), Domain.of(problem.box))
    best, z3, scip = inner if inner is not None else task.known, UNASKED, UNASKED
    gap = TOLERANCE * max(abs(Fraction(best or 0)), scale)
    if best is not None and "z3" not in options.without:
        level = number(to_fmpq(Fraction(best) - sign * gap), len(problem.domain.sides))
        claim = ConstrainedClaim(Atom(problem.objective, ">=" if sign > 0 else "<=", level), problem.domain)
        holds, taken = rivals.z3_on(claim, options.seconds)
        z3 = f"{taken:.2f}" if holds else OPEN
    if "scip" not in options.without and (answer := rivals.scip_on(problem, sense, float(gap), options.seconds)):
        # SCIP's constraints hold to 1e-6 only, so its bound may be well outside ours, but not past a feasible value.
        is_wrong = None not in (answer[0], inner) and sign * (answer[0] - inner) > 10 * gap
        scip = OPEN if answer[0] is None else WRONG if is_wrong else f"{answer[1]:.2f}"
    ends = ", ".join("?" if end is None else f"{float(end):.8g}" for end in (outer, inner)[::sign])
    return [len(problem.domain.sides), f"[{ends}]", own, z3, scip]


def sense_of(path: Path) -> str:
    try:
        formats.read_objective(path, direction="minimize")
    except InputError:
        return "maximize"
    return "minimize"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, default=[Path(__file__).parent / "problems"])
    parser.add_argument("--seconds", type=float, default=10, help="for each run (default 10)")
    parser.add_argument("--without", nargs="+", choices=["z3", "scip"], default=[])
    parser.add_argument("--jobs", type=int, default=1, help="problems to run at once (default 1)")
    options = parser.parse_args()
    for rival, module in (("z3", "z3"), ("scip", "pyscipopt")):
        if rival not in options.without:
            __import__(module)  # Without it, every problem would count as lost.
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(options.jobs) as pool:
        rows = list(pool.map(partial(row, options), tasks(options.paths, Path(folder))))
    solved = [sum(each[column] not in (OPEN, UNASKED, WRONG) for each in rows) for column in (3, 4, 5)]
    print_table(["problem", "n", "answer", "exactcheb", "z3", "SCIP"], [*rows, ["**solved**", "", "", *solved]])


if __name__ == "__main__":
    main()
