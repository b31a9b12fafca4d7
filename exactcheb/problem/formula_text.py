"""Terms, formulas and domains as text. A long part that is used twice gets a name, or the text could be endless."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from flint import fmpq

from exactcheb.problem import notation
from exactcheb.problem.domains import Domain
from exactcheb.problem.formulas import Atom, Call, Compound, Formula, Node, Poly, axes_of, nodes_below, number_in
from exactcheb.problem.notation import ROOM, number_text

_MOST_BRIEF_LINES = 12
_LONGEST_REPEATED = 60
_MOST_NODES_OF_END = 12
# How tightly a text holds together.
_JUNCTION, _COMPARISON, _SUM, _PRODUCT, _POWER, _WHOLE = range(6)


class _Text(NamedTuple):
    """Nested lists of strings, which are joined only once, however deep the node is."""

    pieces: list[Any]
    binding: int
    length: int

    @classmethod
    def of(cls, binding: int, *parts: "str | _Text") -> "_Text":
        pieces = [part if isinstance(part, str) else part.pieces for part in parts]
        return cls(pieces, binding, sum(len(part) if isinstance(part, str) else part.length for part in parts))

    def at_least(self, binding: int) -> "_Text":
        return self if self.binding >= binding else _Text.of(_WHOLE, "(", self, ")")

    def __str__(self) -> str:
        pending, written = list[Any]([self.pieces]), list[str]()
        while pending:
            if isinstance(piece := pending.pop(), str):
                written.append(piece)
            else:
                pending += reversed(piece)
        for place, (piece, after) in enumerate(pairwise(written)):
            if piece == " + " and after.startswith("-"):
                written[place : place + 2] = " - ", after[1:]
        return "".join(written)


def node_text(root: Node, variables: Sequence[str], *, brief: bool = False, mark: str = "") -> str:
    """Write a node. The parts of a junction, and the named parts, get a line each if one would not hold them.

    The names begin with the `mark`, so that two texts in one statement have none in common.
    """
    nodes, texts, named = nodes_below([root]), dict[Node, _Text](), list[str]()
    uses = Counter(operand for node in nodes for operand in node.operands)
    for node in nodes:
        operands = [texts[each] for each in node.operands]
        texts[node] = text = _polynomial(node, variables, brief) if isinstance(node, Poly) else _written(node, operands)
        if uses[node] > 1 and text.length > _LONGEST_REPEATED:
            named.append(f"where <{mark}{len(named) + 1}> is {text}")
            texts[node] = _Text.of(_WHOLE, f"<{mark}{len(named)}>")
    lines = [str(texts[root]), *named]
    if isinstance(root, Compound) and root.parts:
        first, *others = (str(texts[part].at_least(_COMPARISON)) for part in root.parts)
        lines[:1] = first, *(f"{root.connective} {other}" for other in others)
    if sum(map(len, lines)) < 80:
        return " ".join(lines)
    if brief and not isinstance(root, Poly) and (len(lines) > _MOST_BRIEF_LINES or sum(map(len, lines)) > 4 * ROOM):
        kept = [line if len(line) <= ROOM else f"{line[:ROOM].rpartition(' ')[0]} ..." for line in lines[:3]]
        counts = {"comparison": Atom, "operation": Call}
        size = (
            notation.counted(n, noun)
            for noun, kind in counts.items()
            if (n := sum(isinstance(node, kind) for node in nodes))
        )
        lines = [*kept, f"... (shortened: {', '.join(size)})"]
    return "\n  ".join(lines)


def _polynomial(poly: Poly, variables: Sequence[str], brief: bool) -> _Text:
    text = notation.polynomial_text(poly.polynomial, variables, brief=brief)
    is_whole = re.fullmatch(r'[\w.]+|"(?:[^"\\]|\\.)*"', text)
    return _Text.of(_WHOLE if is_whole else _PRODUCT if len(poly.terms) == 1 and text[0] != "-" else _SUM, text)


def _written(node: Call | Atom | Compound, operands: Sequence[_Text]) -> _Text:
    if isinstance(node, Atom):
        return _Text.of(_COMPARISON, operands[0], f" {node.relation} ", operands[1])
    if isinstance(node, Compound):
        if not operands:
            return _Text.of(_WHOLE, "true" if node.connective == "and" else "false")
        return _Text.of(_JUNCTION, *_between(f" {node.connective} ", [each.at_least(_COMPARISON) for each in operands]))
    if node.operator == "+":
        return _Text.of(_SUM, *_between(" + ", operands))
    if node.operator == "*" and (weight := number_in(node.operands[0])) is not None:
        factor = "-" if weight == -1 else f"{operands[0]}*"
        return _Text.of(_SUM if weight < 0 else _PRODUCT, factor, operands[1].at_least(_PRODUCT))
    if node.operator in ("*", "/", "^"):
        binding = _POWER if node.operator == "^" else _PRODUCT
        left, right = (
            operands[0].at_least(_WHOLE if binding == _POWER else binding),
            operands[1].at_least(binding + (node.operator != "*")),
        )
        return _Text.of(binding, left, node.operator, right)
    return _Text.of(_WHOLE, node.operator, *(["(", *_between(", ", operands), ")"] if operands else []))


def _between(separator: str, texts: Sequence[_Text]) -> list[str | _Text]:
    return list[str | _Text](part for text in texts for part in (separator, text))[1:]


def with_constant_ends(domain: Domain) -> tuple[dict[tuple[int, int], Atom], Formula]:
    """Take from the constraint each comparison such as x <= pi/4 that supplies an end which x's side lacks.

    Return those by axis and end, 0 for the lower, and what is left of the constraint.
    """
    whole = domain.constraint
    parts = whole.parts if isinstance(whole, Compound) and whole.connective == "and" else (whole,)
    ends: dict[tuple[int, int], Atom] = {}
    for part in parts:
        if (place := _end_given_by(part)) and domain.sides[place[0]][place[1]] is None:
            ends.setdefault(place, part)  # type: ignore[arg-type]
    rest = tuple(part for part in parts if part not in ends.values())
    return ends, whole if not ends else rest[0] if len(rest) == 1 else Compound("and", rest)


def _end_given_by(part: Formula) -> tuple[int, int] | None:
    if not (isinstance(part, Atom) and part.relation[0] in "<>" and isinstance(part.left, Poly) and part.left.axes):
        return None
    axis, below = part.left.axes[0], nodes_below([part.right])
    is_end = part.left.terms == [(((axis, 1),), fmpq(1))] and len(below) <= _MOST_NODES_OF_END and not axes_of(below)
    return (axis, int(part.relation[0] == "<")) if is_end else None


def domain_text(domain: Domain, *, brief: bool = False) -> str:
    """Write the words that say which points are feasible."""
    (constants, rest), pieces = with_constant_ends(domain), []

    def end_text(axis: int, which: int) -> tuple[str, bool]:
        if atom := constants.get((axis, which)):
            return node_text(
                atom.right, domain.variables, brief=brief, mark=f"e{axis}.{which}."
            ), "=" not in atom.relation
        end = domain.sides[axis][which]
        return (number_text(end.value), end.open) if end else (("-inf", "inf")[which], True)

    for axis, name in enumerate(notation.names_text(domain.variables)):
        (lower, is_open_below), (upper, is_open_above) = end_text(axis, 0), end_text(axis, 1)
        pieces.append(f"{name} in {'[('[is_open_below]}{lower}, {upper}{'])'[is_open_above]}")
    where = f"for {notation.listing(pieces, ROOM if brief else None)}" if pieces else "with no variables"
    constraint = node_text(rest, domain.variables, brief=brief, mark="c")
    return where if constraint == "true" else f"{where}\nsubject to {constraint}"
