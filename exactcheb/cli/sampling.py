"""The command `sample`."""

import sys

from exactcheb import BoundTable
from exactcheb.cli.options import Commands, Options, add_command, add_json, natural
from exactcheb.cli.output import Exit, print_json
from exactcheb.cli.problems import add_problem, given, name_problem
from exactcheb.cli.workers import add_workers, counted, workers
from exactcheb.reports import descriptions, samples


def register(commands: Commands) -> None:
    command = add_command(commands, "sample", "draw points from the density of a bound", run_sample)
    add_problem(command)
    command.add_argument("-r", required=True, metavar="R", help="the degree of the density")
    command.add_argument("--method", default="schmudgen", metavar="M", help="as for bound, but not grid")
    command.add_argument("--at", metavar="POINT", help="the centre for jackson (default: a near-minimiser)")
    command.add_argument("-n", default="1000", metavar="COUNT", help="the number of points (default 1000)")
    command.add_argument("--seed", default="0", metavar="S", help="the same seed gives the same points (default 0)")
    form = command.add_mutually_exclusive_group()
    add_json(form)
    form.add_argument("--csv", action="store_true", help="print every point, with the value of f last")
    add_workers(command)


def run_sample(options: Options) -> Exit:
    r, count, seed = natural(options.r, "-r"), natural(options.n, "-n"), natural(options.seed, "--seed")
    table = BoundTable(options.problem, [r], methods=[options.method], **given(options, "at"))
    with workers(options) as executor, counted(executor, "block") as counting:
        result, sample = samples.drawn(table, count, seed, counting)
    name_problem(table.polynomial, is_data=options.json or options.csv)
    if options.json:
        keys = ("variables", "best_point", "best_value", "mean_value", "standard_error", "points", "values")
        setting = {"method": result.method, "r": r, "seed": seed, "lower": result.lower, "upper": result.upper}
        print_json(setting | {key: getattr(sample, key) for key in keys})
    elif options.csv:
        samples.write_csv(sample, sys.stdout)
    else:
        print(samples.description(result, sample, seed, descriptions.letter_of(table.polynomial)))
    return Exit.CERTIFIED
