"""The segments of an .nl file, and the model that they make together."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from flint import fmpq

from exactcheb.errors import shown
from exactcheb.formats.drafts import Direction, Draft
from exactcheb.formats.nl.header import read_header
from exactcheb.formats.nl.lines import Line, Lines
from exactcheb.formats.nl.names import variable_names
from exactcheb.formats.nl.terms import TermReader
from exactcheb.formats.source import Source
from exactcheb.problem.expressions import Condition, Expression, Graph, variables_in
from exactcheb.problem.intervals import End, Interval

_BOUND_SHAPES = {"0": "<0> <lower> <upper>", "1": "<1> <upper>", "2": "<2> <lower>", "3": "<3>", "4": "<4> <value>"}
_NO_LOWER = re.compile(r"-inf(?:inity)?", re.IGNORECASE)
_NO_UPPER = re.compile(r"\+?inf(?:inity)?", re.IGNORECASE)
# These suffixes restrict the feasible set. The others are advice to a solver.
_SOS_SUFFIXES = ("sos", "sosno", "sosref", "ref")

_Coefficients = dict[int, fmpq]


class _Bounds(NamedTuple):
    interval: Interval
    at: int


def read_nl(source: Source) -> Draft:
    reader = _Reader(source)
    for line in reader.lines:
        reader.segment(line)
    reader.require_complete()
    return reader.draft()


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.lines = Lines(source)
        self.header = read_header(self.lines)
        self.graph = Graph()
        self.names = variable_names(source, self.header)
        self.variables: dict[int, Expression] = dict(enumerate(map(self.graph.variable, self.names)))
        self.terms = TermReader(self.lines, self.graph, self.variables)
        self.direction: Direction | None = None
        # What the segments hold, by their titles such as "C0" and "r".
        self.titles: set[str] = set()
        self.nonlinear: dict[str, Expression] = {}
        self.linear: dict[str, _Coefficients] = {}
        self.logical: dict[str, Condition] = {}
        self.bounds: dict[str, list[_Bounds]] = {"r": [], "b": []}

    def segment(self, line: Line) -> None:
        header = self.header
        match letter := line.text[0]:
            case "C":
                (index,) = line.counts("C<constraint>")
                title = self._title(line, index, range(header.constraints))
                self.nonlinear[title] = self.terms.expression()
            case "O":
                index, sense = line.counts("O<objective> <sense>")
                title = self._title(line, index, range(header.objectives))
                if sense > 1:
                    raise line.error(f"the sense is {sense}, but must be 0 (minimize) or 1 (maximize)")
                self.direction = "maximize" if sense else "minimize"
                self.nonlinear[title] = self.terms.expression()
            case "L":
                (index,) = line.counts("L<constraint>")
                title = self._title(line, index, range(header.logical_constraints))
                self.logical[title] = self.graph.placed(self.terms.condition(), line.at)
            case "V":
                index, count, _ = line.counts("V<index> <terms> <use>")
                self._title(line, index, self._defined_indices())
                coefficients = self._coefficients(count, self.variables)
                self.variables[index] = self._sum(self.terms.expression(), coefficients)
            case "J" | "G":
                index, count = line.counts(f"{letter}<index> <terms>")
                title = self._title(line, index, range(header.constraints if letter == "J" else header.objectives))
                self.linear[title] = self._coefficients(count, range(header.variables))
            case "r" | "b":
                line.fields(letter)
                self._record(line, letter)
                count = header.constraints if letter == "r" else header.variables
                self.bounds[letter] = [_bounds(self.lines.take("a line of bounds")) for _ in range(count)]
            case "k" | "K":
                self._record(line, "k")
                self._skip(line.counts(f"{letter}<columns>")[0], "<count>")
            case "x" | "d":
                self._skip(line.counts(f"{letter}<values>")[0], "<index> <value>")
            case "S":
                _, length, name = line.fields("S<kind> <values> <name>")
                if name in _SOS_SUFFIXES and line.count(length):
                    raise line.error(f"SOS constraints (the suffix {shown(name)}) are not read")
                self._skip(line.count(length), "<index> <value>")
            case "F":
                raise line.error("imported functions are not read")
            case _:
                raise line.unexpected("the start of a segment")

    def _defined_indices(self) -> range:
        return range(self.header.variables, self.header.variables + self.header.defined_variables)

    def _title(self, line: Line, index: int, announced: range) -> str:
        title = f"{line.text[0]}{index}"
        if index not in announced:
            raise line.error(f"the counts in the header leave no room for a segment {title}")
        self._record(line, title)
        return title

    def _record(self, line: Line, title: str) -> None:
        if title in self.titles:
            raise line.error(f"this is the second segment {title}")
        self.titles.add(title)

    def _skip(self, count: int, shape: str) -> None:
        """Pass over lines that do not affect the model, making sure that no segment is among them."""
        for _ in range(count):
            line = self.lines.take(f"'{shape}'")
            line.count(line.fields(shape)[0])

    def _coefficients(self, count: int, known: Collection[int]) -> _Coefficients:
        coefficients: _Coefficients = {}
        for _ in range(count):
            line = self.lines.take("a linear term")
            variable, coefficient = line.fields("<variable> <coefficient>")
            if (index := line.count(variable)) not in known:
                raise line.error(f"there is no variable v{index}")
            if index in coefficients:
                raise line.error(f"v{index} has two coefficients in one segment")
            coefficients[index] = line.number(coefficient)
        return coefficients

    def require_complete(self) -> None:
        """The format has no end mark, so the counts in the header are all that can show a loss."""
        header = self.header
        for letter, indices in (
            ("V", self._defined_indices()),
            ("C", range(header.constraints)),
            ("L", range(header.logical_constraints)),
            ("O", range(header.objectives)),
        ):
            for index in indices:
                if f"{letter}{index}" not in self.titles:
                    raise self.lines.cut_short(f"the segment {letter}{index} is missing")
        for letter, count in (("r", header.constraints), ("b", header.variables)):
            if count and letter not in self.titles:
                raise self.lines.cut_short(f"the segment {letter} is missing")
        for letter, announced in (("J", header.jacobian_terms), ("G", header.gradient_terms)):
            found = sum(len(terms) for title, terms in self.linear.items() if title[0] == letter)
            if found == announced or (letter == "J" and found + self._terms_left_out_by_scip() == announced):
                continue
            evidence = f"the {letter} segments have {found} terms in all, but the header says {announced}"
            raise self.lines.cut_short(evidence) if found < announced else self.source.error(None, evidence)

    def _terms_left_out_by_scip(self) -> int:
        """SCIP writes no k, and no J for a nonlinear constraint, whose variables it counts all the same."""
        if not self.header.may_be_from_scip or "k" in self.titles:
            return 0
        rows = [index for index in range(self.header.constraints) if f"J{index}" not in self.linear]
        return sum(len(variables_in([self.nonlinear[f"C{index}"]])) for index in rows)

    def draft(self) -> Draft:
        graph, header = self.graph, self.header
        objective = self._sum(self.nonlinear.get("O0", graph.number(0)), self.linear.get("G0", {}))
        draft = Draft(graph, objective, self.names, self.source, direction=self.direction, has_default_box=False)
        for name, bounds in zip(self.names, self.bounds["b"], strict=True):
            if bounds.interval.is_empty:
                draft.constraints += self._comparisons(graph.variable(name), bounds)
            elif bounds.interval != Interval():
                draft.sides[name] = bounds.interval
        for index, bounds in enumerate(self.bounds["r"]):
            body = self._sum(self.nonlinear[f"C{index}"], self.linear.get(f"J{index}", {}))
            draft.constraints += self._comparisons(body, bounds)
        draft.constraints += [self.logical[f"L{index}"] for index in range(header.logical_constraints)]
        draft.firm = set(draft.sides)
        return draft

    def _sum(self, nonlinear: Expression, coefficients: _Coefficients) -> Expression:
        """A coefficient 0 only marks a variable of the nonlinear part, and a nonlinear part 0 only fills a place."""
        graph = self.graph
        terms = [
            self.variables[index] if factor == 1 else graph.apply("*", graph.number(factor), self.variables[index])
            for index, factor in coefficients.items()
            if factor
        ]
        return graph.apply("+", *(terms if terms and nonlinear is graph.number(0) else [nonlinear, *terms]))

    def _comparisons(self, body: Expression, bounds: _Bounds) -> Sequence[Condition]:
        graph, (lower, upper) = self.graph, bounds.interval
        if lower and lower == upper:
            return [graph.compare(body, "==", graph.number(lower.value), bounds.at)]
        below = [graph.compare(body, ">=", graph.number(lower.value), bounds.at)] if lower else []
        above = [graph.compare(body, "<=", graph.number(upper.value), bounds.at)] if upper else []
        return below + above


def _bounds(line: Line) -> _Bounds:
    kind = line.text[0]
    if kind == "5":
        raise line.error("complementarity constraints are not read")
    if kind not in _BOUND_SHAPES or (fields := line.fields(_BOUND_SHAPES[kind]))[0] != kind:
        raise line.unexpected("a line of bounds, which begins with 0, 1, 2, 3 or 4,")
    lower = End(line.number(fields[1])) if kind in "024" and not _NO_LOWER.fullmatch(fields[1]) else None
    upper = End(line.number(fields[-1])) if kind in "014" and not _NO_UPPER.fullmatch(fields[-1]) else None
    return _Bounds(Interval(lower, upper), line.at)
