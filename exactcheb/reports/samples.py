"""A sample from the density of a table's one bound, and its description in words or as CSV."""

import csv
from concurrent.futures import Executor
from fractions import Fraction
from typing import TextIO

from exactcheb.algebra.rationals import decimal_text, exact_decimal, rational_text, short_text
from exactcheb.api.bounds import Bound, BoundTable
from exactcheb.api.densities import Sample, require_density, sample_arguments
from exactcheb.api.inputs import as_problem
from exactcheb.problem.notation import ROOM, abridged, name_text, point_text


def drawn(table: BoundTable, count: int, seed: int, executor: Executor) -> tuple[Bound, Sample]:
    """What would be refused is refused before the bound is computed."""
    require_density(table.methods[0])
    sample_arguments(count, seed, as_problem(table.polynomial))
    (result,) = table.solve(executor)
    return result, result.density.sample(count, seed=seed)


def write_csv(sample: Sample, file: TextIO) -> None:
    heading = "f"
    while heading in sample.variables:
        heading += "_"
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow([*map(name_text, sample.variables), heading])  # A spreadsheet would run a bare =A1.
    for point, value in zip(sample.points, sample.values, strict=True):
        writer.writerow([*map(_coordinate_text, point), decimal_text(value, 17, "up")])


def _coordinate_text(x: Fraction) -> str:
    """Write a decimal, which any reader of CSV takes, unless that would not be exact."""
    return exact_decimal(x) or rational_text(x)


def description(result: Bound, sample: Sample, seed: int, f: str) -> str:
    error = sample.standard_error
    spread = "" if error is None else f" (standard error {decimal_text(error, 2, 'nearest')})"
    value = short_text(sample.best_value)
    return "\n".join(
        [
            f"a sample of size {len(sample.points):,} with seed {seed}, from {result.method} at r = {result.r}.",
            f"Mean of {f}: {decimal_text(sample.mean_value, 6, 'nearest')}{spread},"
            f" which estimates the bound {decimal_text(result.upper, 6, 'up')}.",
            f"Best point: {point_text(sample.best_point.values(), sample.variables, brief=True)}",
            f"There {f} = {value} exactly." if len(value) <= ROOM else f"There {f} = {abridged(value)}.",
            f"Hence min {f} <= {decimal_text(sample.best_value, 12, 'up')}.",
        ]
    )
