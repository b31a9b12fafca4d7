"""The largest errors of polynomial approximations, beside Sollya's `supnorm`, each as a whole process.

Each entry of the JSON list has a `name`, a `polynomial`, a `function` of x, a `side`, an `error` ("absolute" or
"relative"), its value `largest_error`, and `function_has_a_zero`. With a zero, a relative error is undefined there, so
the claim is proved at 1.0001 times the value and refuted at 0.9999 times it; the time is that of the slower.
Usage: python -m benchmarks.errors ERRORS.json
"""

import json
import re
import sys
from fractions import Fraction
from pathlib import Path

from benchmarks.measuring import print_table, run_program, run_python

SECONDS = 120


def ours(entry: dict) -> list[str]:
    p, f, value = entry["polynomial"], entry["function"], entry["largest_error"]
    options = ["--box", ":".join(entry["side"]), "--json", "--time-limit", SECONDS]
    if entry["function_has_a_zero"]:
        claims = (f"abs({p} - ({f})) <= {factor}*{value}*abs({f})" for factor in (1.0001, 0.9999))
        runs = [run_python("-m", "exactcheb", "prove", claim, *options) for claim in claims]
        return [", ".join(json.loads(run.output)["status"] for run in runs), f"{max(run.seconds for run in runs):.1f}"]
    error = f"abs(({p})/({f}) - 1)" if entry["error"] == "relative" else f"abs({p} - ({f}))"
    run = run_python("-m", "exactcheb", "maximize", error, *options)
    lower, upper = (Fraction(json.loads(run.output)[end]) for end in ("lower", "upper"))
    is_met = upper - lower <= upper / 10**6 and abs(upper / Fraction(value) - 1) < 1e-5
    return [f"[{float(lower):.7e}, {float(upper):.7e}]", f"{run.seconds:.1f}" if is_met else "-"]


def sollyas(entry: dict) -> str:
    p, f, side = entry["polynomial"], entry["function"], ";".join(entry["side"])
    script = f"prec = 300!; print(supnorm({p}, {f}, [{side}], {entry['error']}, 1e-6)); quit;"
    answer, seconds = run_program(["sollya", "--nocolor"], script, SECONDS)
    return f"{seconds:.1f}" if re.search(r"^\[[0-9]", answer, re.MULTILINE) else "-"


def main() -> None:
    rows = [[entry["name"], *ours(entry), sollyas(entry)] for entry in json.loads(Path(sys.argv[1]).read_text())]
    print_table(["function", "largest error", "exactcheb", "Sollya"], rows)


if __name__ == "__main__":
    main()
