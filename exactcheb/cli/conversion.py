"""The commands `convert` and `gram`."""

import exactcheb
from exactcheb.cli.options import Commands, Options, add_command, add_json, natural
from exactcheb.cli.output import Exit, note, print_json
from exactcheb.cli.problems import add_problem, given, name_problem
from exactcheb.reports import conversions, descriptions


def register(commands: Commands) -> None:
    convert = add_command(commands, "convert", "convert exactly to or from the Chebyshev basis", run_convert)
    add_problem(convert)
    convert.add_argument("--to", choices=["chebyshev", "monomial"], default="chebyshev", help="the basis to write in")
    form = convert.add_mutually_exclusive_group()
    add_json(form)
    form.add_argument("--latex", action="store_true", help="print LaTeX")
    form.add_argument("--sympy", action="store_true", help="print a SymPy expression")
    form.add_argument("--smtlib", action="store_true", help="print the problem, or a claim, as SMT-LIB")

    gram = add_command(commands, "gram", "print the exact matrices A^I and B^I of the paper's (4.3)", run_gram)
    add_problem(gram)
    gram.add_argument("-r", required=True, help="the degree of the density")
    gram.add_argument("--subset", default="", metavar="x1,x2", help="the variables of I (default: none)")
    add_json(gram)


def run_convert(options: Options) -> int:
    styles: tuple[conversions.Style, ...] = ("json", "latex", "sympy", "smtlib")
    style: conversions.Style = next((each for each in styles if getattr(options, each)), "text")
    text, remarks = conversions.converted(options.problem, options.to, style, **given(options))
    print(text, flush=True)
    note(*remarks)
    return Exit.CERTIFIED


def run_gram(options: Options) -> int:
    f = exactcheb.to_chebyshev(options.problem, **given(options))
    matrices = exactcheb.gram_matrices(f, natural(options.r, "-r"), subset=options.subset)
    name_problem(f, is_data=options.json)
    if options.json:
        print_json(vars(matrices))
    else:
        print(*descriptions.gram(matrices), sep="\n")
    return Exit.CERTIFIED
