"""The commands `minimize`, `maximize` and `prove`."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import partial

from exactcheb import Extremum, Verdict, maximize, minimize, prove
from exactcheb.cli.options import Commands, Options, Parser, add_command, add_json, timed
from exactcheb.cli.output import Exit, note, print_json, progress_bar
from exactcheb.cli.problems import add_certificate, add_problem, given, require_output, saving
from exactcheb.reports.numbers import gap_text

_EXITS = {"proved": Exit.CERTIFIED, "refuted": Exit.REFUTED, "undecided": Exit.UNDECIDED}


def register(commands: Commands) -> None:
    for name, what in (("minimize", "minimum"), ("maximize", "maximum")):
        command = add_command(commands, name, f"enclose the {what} from both sides", partial(run_extremum, name))
        add_problem(command)
        command.add_argument("--tol", help="the relative width to reach (default 1e-6)")
        command.add_argument("--hint", metavar="POINT", help="a point to start from, such as x=1,y=1/2")
        _add_search_options(command)
    command = add_command(commands, "prove", "prove or refute an inequality, or any condition", run_prove)
    add_problem(command, metavar="CLAIM")
    command.add_argument("--within", metavar="LOW:HIGH", help="CLAIM is a polynomial, claimed to stay in this interval")
    _add_search_options(command)


def _add_search_options(command: Parser) -> None:
    command.add_argument(
        "--subject-to", action="append", metavar="CONDITION", help="a constraint, such as 'x + y <= 1'; repeatable"
    )
    command.add_argument("--time-limit", metavar="SECONDS", help="when to settle for less (default 60)")
    add_certificate(command)
    add_json(command)


def run_extremum(name: str, options: Options) -> int:
    require_output(options, options.certificate)
    with timed(options), _watching() as progress:
        search = minimize if name == "minimize" else maximize
        result = search(options.problem, progress=progress, **given(options, "subject_to", "tol", "hint", "time_limit"))
    record = {key: getattr(result, key) for key in ("lower", "upper", "point", "converged", "feasible", "region")}
    _report(options, result, record, f"Certified. {result}")
    if result.feasible is False:
        return Exit.REFUTED
    return Exit.CERTIFIED if result.converged else Exit.UNDECIDED


def run_prove(options: Options) -> int:
    require_output(options, options.certificate)
    with timed(options), _watching() as progress:
        verdict = prove(options.problem, progress=progress, **given(options, "subject_to", "within", "time_limit"))
    reached = vars(verdict.slack) if verdict.slack else {"lower": None, "upper": None}
    record = {key: getattr(verdict, key) for key in ("status", "counterexample", "feasible", "region")}
    record |= {**reached, "reason": verdict.reason} if verdict.reason else {}
    _report(options, verdict, record, repr(verdict))
    return _EXITS[verdict.status]


def _report(options: Options, result: Extremum | Verdict, record: dict[str, object], text: str) -> None:
    with saving(options, result.certificate):
        if options.json:
            print_json({**record, "statement": result.statement})
            note(*result.remarks)
        else:
            print(text)


@contextmanager
def _watching() -> Iterator[Callable[[Fraction | float, Fraction | float], bool]]:
    """Show the gap closing on a terminal, and turn a first Ctrl-C into a request to stop searching."""
    interrupted = False

    def interrupt(*_: object) -> None:
        nonlocal interrupted
        interrupted = True
        signal.signal(signal.SIGINT, signal.default_int_handler)

    def progress(lower: Fraction | float, upper: Fraction | float) -> bool:
        if interrupted:
            bar.clear()
            print("exactcheb: checking what has been reached; Ctrl-C again abandons it", file=sys.stderr)
        elif not bar.disable:
            bar.set_description_str(f"searching {gap_text(lower, upper)}", refresh=False)
            bar.update()
        return interrupted

    in_main_thread = threading.current_thread() is threading.main_thread()
    previous = signal.signal(signal.SIGINT, interrupt) if in_main_thread else None
    try:
        with progress_bar(bar_format="{elapsed} {desc}", miniters=1) as bar:
            yield progress
    finally:
        if previous is not None:
            signal.signal(signal.SIGINT, previous)
