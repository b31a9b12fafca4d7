"""The ten lines that begin an .nl file. Some features of a model, such as integrality, show nowhere else."""

from dataclasses import dataclass

from exactcheb import limits
from exactcheb.formats.nl.lines import Line, Lines


@dataclass(frozen=True)
class Header:
    variables: int
    constraints: int
    objectives: int
    logical_constraints: int
    defined_variables: int
    jacobian_terms: int
    gradient_terms: int
    longest_name: int
    # SCIP writes through AMPL's library NLW2, which shows in the wording of a comment.
    may_be_from_scip: bool


def read_header(lines: Lines) -> Header:
    lines.take("the header")  # The options concern the exchange with a solver.
    sizes, (variables, constraints, objectives, _, _, logical_constraints) = _counts(lines, 3, 6)
    limits.VARIABLES.enforce(variables)
    if objectives > 1:
        raise sizes.error(f"the model has {objectives} objectives, and only one is read: drop the others")
    line, nonlinear = _counts(lines, 2, 6)
    if any(nonlinear[2:4]):
        raise line.error("complementarity constraints are not read")
    line, network = _counts(lines, 2, 2)
    if any(network):
        raise line.error("network constraints (nodes) are not read")
    _counts(lines, 2, 3)
    line, (arcs, functions, _, _) = _counts(lines, 2, 4)
    if arcs:
        raise line.error("network variables (arcs) are not read")
    if functions:
        raise line.error("imported functions are not read")
    line, discrete = _counts(lines, 2, 5)
    if count := sum(discrete):
        raise line.error(f"integer and binary variables are not read, and the model has {count}")
    _, (jacobian_terms, gradient_terms) = _counts(lines, 2, 2)
    _, (_, longest_name) = _counts(lines, 2, 2)
    _, defined = _counts(lines, 5, 5)
    return Header(
        variables,
        constraints,
        objectives,
        logical_constraints,
        sum(defined),
        jacobian_terms,
        gradient_terms,
        longest_name,
        may_be_from_scip="algcons" in sizes.comment,
    )


def _counts(lines: Lines, least: int, most: int) -> tuple[Line, list[int]]:
    """Read a line of the header. The counts that a writer may leave out are 0."""
    line = lines.take("the rest of the header")
    counts = line.all_counts()
    if not least <= len(counts) <= most:
        raise line.unexpected(f"a line of the header with {least if least == most else f'{least} to {most}'} counts")
    return line, counts + [0] * (most - len(counts))
