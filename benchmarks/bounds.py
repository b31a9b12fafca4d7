"""Certified `bound` beside the paper's uncertified method."""

from functools import partial

from benchmarks.baseline import dense_bound
from benchmarks.measuring import best_time, print_table
from exactcheb import Bound, bound
from exactcheb.pencils import sparsity

CASES = [("motzkin", 120), ("three-hump-camel", 160), ("rosenbrock:3", 40), ("rosenbrock:6", 14)]


def cold_bound(f: str, r: int) -> Bound:
    sparsity.pattern.cache_clear()
    sparsity.moves.cache_clear()
    return bound(f, r)


def main() -> None:
    rows = []
    for f, r in CASES:
        result = cold_bound(f, r)
        runs = [dense_bound(f, r) for _ in range(3)]
        if not result.lower - 1e-9 <= runs[0].value <= result.upper + 1e-9:
            raise SystemExit(f"{f}: the baseline gives {runs[0].value}, outside {result}")
        assembly, solve = min(run.assembly_seconds for run in runs), min(run.solve_seconds for run in runs)
        ours = best_time(partial(cold_bound, f, r))
        times = (f"{seconds:.2f}" for seconds in (assembly, solve, ours))
        rows.append([f"`{f}`", r, *times, f"{(assembly + solve) / ours:.1f}", f"{solve / ours:.1f}"])
    print_table(
        [
            "problem",
            "r",
            "baseline assembly (s)",
            "baseline solve (s)",
            "certified (s)",
            "ratio",
            "ratio to the solve alone",
        ],
        rows,
    )


if __name__ == "__main__":
    main()
