"""The commands `constants` and `jackson`."""

from fractions import Fraction

import exactcheb
from exactcheb import Enclosure, ErrorBound, InputError, PiSquaredMultiple, limits
from exactcheb.cli.options import Commands, Options, add_command, add_json, natural, orders
from exactcheb.cli.output import Exit, print_json
from exactcheb.cli.problems import add_problem, given, name_problem
from exactcheb.reports import descriptions
from exactcheb.reports.numbers import integer_text

_JSON_DIGITS = 30


def register(commands: Commands) -> None:
    command = add_command(commands, "constants", "give the paper's constants and error bounds", constants)
    add_problem(command, optional=True)
    command.add_argument("-d", help="give psi(D), c_D and C_D, without a problem")
    command.add_argument("-r", help="bound f^(R) - min f, for one R or for FIRST:LAST[:STEP]")
    command.add_argument("--error", help="give the least r that guarantees f^(r) - min f <= ERROR")
    add_json(command)

    command = add_command(commands, "jackson", "give the Jackson coefficients g_k^r", jackson)
    command.add_argument("-r", required=True, help="the degree: one R, or FIRST:LAST[:STEP]")
    command.add_argument(
        "--digits", help=f"significant digits (default {descriptions.DIGITS}, or {_JSON_DIGITS} with --json)"
    )
    command.add_argument("--exact", action="store_true", help="add each coefficient's closed form")
    add_json(command)


def constants(options: Options) -> Exit:
    if options.d is not None:
        if given(options, "problem", "r", "error"):
            raise InputError("-d stands alone: give either -d D, or a PROBLEM, whose degree is then d")
        _print_degree_constants(natural(options.d, "-d"), options.json)
    elif options.problem is None:
        raise InputError("give -d D or a PROBLEM (see 'exactcheb constants --help')")
    elif options.r is not None and options.error is not None:
        raise InputError("give either -r, for the error at that r, or --error, for the least r that meets it")
    else:
        _print_problem_constants(options)
    return Exit.CERTIFIED


def _print_degree_constants(d: int, as_json: bool) -> None:
    # As strings, c and C survive readers that hold numbers in doubles or refuse long integers.
    c, big_c = integer_text(exactcheb.c_d(d)), integer_text(exactcheb.C_d(d))
    if as_json:
        print_json({"d": d, "psi": exactcheb.psi(d), "c": c, "C": big_c})
    else:
        print(f"psi({d}) = {exactcheb.psi(d)}\nc_{d} = {c}\nC_{d} = {big_c}")


def _print_problem_constants(options: Options) -> None:
    all_r = orders(options.r) if options.r is not None else ()
    f = exactcheb.to_chebyshev(options.problem, **given(options))  # Standard input is read once.
    constant = exactcheb.C_f(f)
    least = exactcheb.least_r(f, options.error) if options.error is not None else None
    name_problem(f, is_data=options.json)
    if options.json:
        if least:
            found = {"error": least.error, "theorem": least.theorem, "r": least.r, "sharp_r": least.sharp_r}
            print_json({"C_f": _record(constant), **found})
        elif not all_r:
            print_json({"C_f": _record(constant)})
        for r in all_r:
            print_json(_bounds_record(exactcheb.error_bound(f, r)))
        return
    letter = descriptions.letter_of(f)
    print(f"C_{letter} = {constant}")
    if least:
        print(*descriptions.least_r(least, letter), sep="\n")
    for r in all_r:
        print(*descriptions.error_bound(exactcheb.error_bound(f, r), letter), sep="\n")


def _bounds_record(bounds: ErrorBound) -> dict[str, object]:
    return {
        "r": bounds.r,
        "theorem": bounds.theorem,
        "C_f": _record(bounds.C_f),
        "error_bound": None if bounds.error_bound is None else _record(bounds.error_bound),
        "reason": bounds.reason,
        "sharp_error_bound": _record(bounds.sharp_error_bound),
        "split": dict(zip(bounds.variables, bounds.split, strict=True)),
    }


def _record(enclosure: Enclosure) -> dict[str, Fraction]:
    record = {"lower": enclosure.lower, "upper": enclosure.upper}
    if isinstance(enclosure, PiSquaredMultiple):
        record["over_pi_squared"] = enclosure.coefficient
    return record


def jackson(options: Options) -> Exit:
    digits = _JSON_DIGITS if options.json else descriptions.DIGITS
    if options.digits is not None:
        digits = natural(options.digits, "--digits")
        if digits == 0:
            raise InputError("--digits is 0, but must be 1 or more")
    all_r = orders(options.r)
    limits.PRINTED_DIGITS.enforce((all_r[-1] + 1) * digits)
    for r in all_r:
        rows = (
            (g.enclose(digits), str(g.to_sympy()) if options.exact else None) for g in exactcheb.jackson_coefficients(r)
        )
        if options.json:
            print_json({"r": r, "g": [_record(g) | ({"exact": form} if form else {}) for g, form in rows]})
        else:
            for k, (g, form) in enumerate(rows):
                print(f"g_{k}^{r} {descriptions.coefficient(g, form, digits)}")
    return Exit.CERTIFIED
