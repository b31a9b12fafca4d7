"""A table of bounds, a row for each r and a column for each method, written row by row as they finish."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Literal

from exactcheb.algebra.rationals import interval_text
from exactcheb.api.bounds import Bound, BoundTable
from exactcheb.problem.notation import subset_text
from exactcheb.reports.descriptions import letter_of, remarks_on, setting

Style = Literal["text", "csv", "latex"]

_CAUTION = "each interval encloses an upper bound on min {f}. Its lower end says nothing about min {f}."
_COLUMN_WIDTH = 34


def lines(table: BoundTable, results: Iterable[Bound], style: Style) -> Iterator[str]:
    """Yield the lines for the results of a table, which come in its order. Decimals are rounded outwards."""
    f, pending = table.polynomial, iter(results)
    heading = [*remarks_on(f), *setting(f).split("\n"), _CAUTION.format(f=letter_of(f))]
    if style != "csv":
        yield from (f"% {line}" if style == "latex" else line for line in heading)
    # The entries say where a row ends, so it is written without waiting for the next row's first result.
    rows = (
        (r, {method: next(pending) for method, _ in row}) for r, row in groupby(table.entries, lambda entry: entry[1])
    )
    yield from {"text": _text, "csv": _csv, "latex": _latex}[style](rows, table.methods)


Rows = Iterable[tuple[int, dict[str, Bound]]]


def _text(rows: Rows, methods: Sequence[str]) -> Iterator[str]:
    def line(first: object, cells: Iterable[str]) -> str:
        return f"{first:>4}  " + "  ".join(cell.ljust(_COLUMN_WIDTH) for cell in cells).rstrip()

    with_subset = list(methods) == ["schmudgen"]
    yield line("r", [*methods, *["winning subset"] * with_subset])
    for r, row in rows:
        cells = ["[{}, {}]".format(*_ends(row[method])) if method in row else "-" for method in methods]
        yield line(r, [*cells, *(subset_text(row[method].subset or ()) for method in methods if with_subset)])


def _csv(rows: Rows, methods: Sequence[str]) -> Iterator[str]:
    yield ",".join(["r", *(f"{method}_{end}" for method in methods for end in ("lower", "upper"))])
    for r, row in rows:
        yield ",".join(
            [
                str(r),
                *(end for method in methods for end in (_ends(row[method]) if method in row else ("", ""))),
            ]
        )


def _latex(rows: Rows, methods: Sequence[str]) -> Iterator[str]:
    yield rf"\begin{{tabular}}{{r{'l' * len(methods)}}}"
    yield " & ".join(["$r$", *methods]) + r" \\ \hline"
    for r, row in rows:
        cells = [
            "$[{}, {}]$".format(*map(_latex_number, _ends(row[method]))) if method in row else "--"
            for method in methods
        ]
        yield " & ".join([str(r), *cells]) + r" \\"
    yield r"\end{tabular}"


def _ends(result: Bound) -> tuple[str, str]:
    return interval_text(result.lower, result.upper)


def _latex_number(decimal: str) -> str:
    mantissa, _, exponent = decimal.partition("e")
    return rf"{mantissa} \cdot 10^{{{int(exponent)}}}" if exponent else mantissa
