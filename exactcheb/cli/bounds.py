"""The command `bound`."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from exactcheb import Bound, BoundTable
from exactcheb.cli.options import Commands, Options, add_command, add_json, add_time_limit, orders, timed
from exactcheb.cli.output import Exit, note, print_json, with_progress
from exactcheb.cli.problems import (
    add_certificate,
    add_methods,
    add_problem,
    given,
    methods,
    name_problem,
    require_output,
)
from exactcheb.cli.workers import add_workers, counted, workers
from exactcheb.reports import descriptions, tables


def register(commands: Commands) -> None:
    command = add_command(commands, "bound", "enclose f^(r), an upper bound on the minimum", run_bound)
    add_problem(command)
    command.add_argument(
        "-r", required=True, metavar="R", help="the degree of the density, or FIRST:LAST[:STEP]; several with commas"
    )
    add_methods(command)
    command.add_argument("--tol", help="the relative width to reach (default 1e-8)")
    add_certificate(command)
    form = command.add_mutually_exclusive_group()
    add_json(form)
    form.add_argument("--csv", action="store_true", help="print a table as CSV")
    form.add_argument("--latex", action="store_true", help="print a table as LaTeX")
    add_time_limit(command)
    add_workers(command)


def run_bound(options: Options) -> int:
    with timed(options, options.time_limit):
        _print_bounds(options)
    return Exit.CERTIFIED


def _print_bounds(options: Options) -> None:
    chosen, degrees = methods(options), orders(options.r)
    several = len(chosen) > 1 or not options.r.strip().isdigit()
    require_output(options, options.certificate)
    table = BoundTable(options.problem, degrees, methods=chosen, **given(options, "tol", "at"))
    with workers(options, processes=table.is_long) as executor:
        if len(table.entries) == 1:
            with counted(executor, "block") as counting:
                results: Iterable[Bound] = list(table.solve(counting))
        else:
            results = with_progress(table.solve(executor), len(table.entries), "bound")
        if options.certificate is not None:
            results = _saved(results, Path(options.certificate), several)
        if options.json:
            note(*descriptions.remarks_on(table.polynomial))
            for result in results:
                print_json(_record(result))
        elif several or options.csv or options.latex:
            if options.csv:
                name_problem(table.polynomial, is_data=True)
            for line in tables.lines(table, results, "csv" if options.csv else "latex" if options.latex else "text"):
                print(line, flush=True)
        else:
            for result in results:
                print(descriptions.bound(result))


def _saved(results: Iterable[Bound], path: Path, several: bool) -> Iterator[Bound]:
    for result in results:
        own = path.with_name(f"{path.stem}-{result.method}-r{result.r}{path.suffix}") if several else path
        result.certificate.save(own)
        yield result


def _record(result: Bound) -> dict[str, object]:
    keys = ("method", "r", "lower", "upper", "subset", "point", "statement")
    return {key: getattr(result, key) for key in keys}
