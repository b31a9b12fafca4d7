"""Version 2: the wording of what has been proved."""

from collections import Counter
from functools import cache
from typing import Union

from exactcheb.referee.basics import MAX_BYTES, afford, paired
from exactcheb.referee.conditions import Comparison, Condition, Junction, parts_first
from exactcheb.referee.polynomials import show
from exactcheb.referee.problems import Problem, Side
from exactcheb.referee.sparse import dense

Piece = Union[str, Condition]  # of a sentence


def show_side(side: Side) -> str:
    return f"{side.opening}{'-inf' if side.a is None else side.a}, {'inf' if side.b is None else side.b}{side.closing}"


def show_sides(names: list[str], sides: list[Side]) -> str:
    return ", ".join(f"{name} in {show_side(side)}" for name, side in paired(names, sides)) or "with no variables"


class Wording:
    """Writes out conditions. A junction that is used twice gets a label, lest the text grow exponentially."""

    def __init__(self, problem: Problem, sentence: list[Piece]) -> None:
        roots = [piece for piece in sentence if not isinstance(piece, str)]
        parts = [part for c in parts_first(*roots) if isinstance(c, Junction) for part in c.parts]
        shared = {c for c, uses in Counter(roots + parts).items() if uses > 1 and isinstance(c, Junction) and c.parts}
        self.labels = {c: f"#{k}" for k, c in enumerate(problem.conditions) if c in shared}
        self.polynomial = cache(lambda p: show(dense(p, len(problem.names)), problem.names))

    def pieces(self, condition: Condition) -> list[Piece]:
        if isinstance(condition, Comparison):
            return [self.polynomial(condition.left), f" {condition.relation} ", self.polynomial(condition.right)]
        if not condition.parts:
            return ["true" if condition.connective == "and" else "false"]
        joined: list[Piece] = []
        for part in condition.parts:
            joined += [f" {condition.connective} ", part]
        return ["(", *joined[1:], ")"]

    def write(self, pieces: list[Piece]) -> str:
        text, length, pending = [], 0, pieces[::-1]
        while pending:
            piece = pending.pop()
            if isinstance(piece, str):
                text.append(piece)
                length += len(piece)
                afford("the statement", length, MAX_BYTES)
            else:
                pending += [self.labels[piece]] if piece in self.labels else self.pieces(piece)[::-1]
        return "".join(text)


def statement(problem: Problem, proved: list[Piece]) -> str:
    box = show_sides(problem.names, problem.sides)
    sentence: list[Piece] = [f"on the box {box}, subject to ", problem.constraint, ": ", *proved]
    wording = Wording(problem, sentence)
    for junction, label in wording.labels.items():
        sentence += [f"; {label} stands for ", *wording.pieces(junction)]
    return wording.write(sentence)
