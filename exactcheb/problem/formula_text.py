"""Formulas and domains as text. A part that is used twice gets a name, or the text could be exponentially long."""

from collections import Counter, deque
from collections.abc import Sequence

from exactcheb.problem import notation
from exactcheb.problem.domains import Domain
from exactcheb.problem.formulas import Atom, Compound, Formula, subformulas
from exactcheb.problem.notation import ROOM, number_text

_MOST_BRIEF_PARTS = 12


def formula_text(formula: Formula, variables: Sequence[str], *, brief: bool = False) -> str:
    """Write a formula. Its outermost parts get a line each, if one would not hold them."""
    listed = subformulas([formula])
    uses = Counter(part for each in listed for part in each.parts)
    shared = [each for each in listed if isinstance(each, Compound) and each.parts and uses[each] > 1]
    texts: dict[Formula, str] = {each: f"<{number}>" for number, each in enumerate(shared, 1)}
    for each in listed:
        if isinstance(each, Atom):
            left, right = (notation.polynomial_text(side, variables, brief=brief) for side in (each.left, each.right))
            texts[each] = f"{left} {each.relation} {right}"
        elif not each.parts:
            texts[each] = "true" if each.connective == "and" else "false"
    if not isinstance(formula, Compound) or not formula.parts:
        return texts[formula]
    lines = [_written([part], texts) for part in formula.parts]
    lines[1:] = (f"{formula.connective} {line}" for line in lines[1:])
    lines += (f"where {texts[each]} is {_written(_opened(each), texts)}" for each in shared)
    if sum(map(len, lines)) < 80:
        return " ".join(lines)
    if brief and (len(lines) > _MOST_BRIEF_PARTS or sum(map(len, lines)) > 4 * ROOM):
        kept = [line if len(line) <= ROOM else f"{line[:ROOM].rpartition(' ')[0]} ..." for line in lines[:3]]
        count = notation.counted(sum(isinstance(each, Atom) for each in listed), "comparison")
        lines = [*kept, f"... (shortened: {count})"]
    return "\n  ".join(lines)


def _opened(compound: Compound) -> list[Formula | str]:
    pieces = (piece for part in compound.parts for piece in (f" {compound.connective} ", part))
    return ["(", *list[Formula | str](pieces)[1:], ")"]


def _written(pieces: Sequence[Formula | str], texts: dict[Formula, str]) -> str:
    pending, written = deque(pieces), []
    while pending:
        piece = pending.popleft()
        if isinstance(piece, Compound) and piece not in texts:
            pending.extendleft(reversed(_opened(piece)))
        else:
            written.append(piece if isinstance(piece, str) else texts[piece])
    return "".join(written)


def sides_text(domain: Domain, *, brief: bool = False) -> str:
    pieces = []
    for name, (lower, upper) in zip(notation.names_text(domain.variables), domain.sides, strict=True):
        below = "[("[lower.open] + number_text(lower.value) if lower else "(-inf"
        above = number_text(upper.value) + "])"[upper.open] if upper else "inf)"
        pieces.append(f"{name} in {below}, {above}")
    return notation.listing(pieces, ROOM if brief else None)


def domain_text(domain: Domain, *, brief: bool = False) -> str:
    """Write the words that say which points are feasible."""
    where = f"for {sides_text(domain, brief=brief)}" if domain.variables else "with no variables"
    constraint = formula_text(domain.constraint, domain.variables, brief=brief)
    return where if constraint == "true" else f"{where}\nsubject to {constraint}"
