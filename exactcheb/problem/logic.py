"""From conditions as they were written to formulas: `not` moves into the comparisons, and their sides are expanded."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple, cast

from exactcheb.problem.branches import Brancher
from exactcheb.problem.expansion import expand
from exactcheb.problem.expressions import Comparison, Condition, Graph, Junction
from exactcheb.problem.formulas import Atom, Compound, Connective, Formula
from exactcheb.problem.ordering import in_order
from exactcheb.problem.relations import NEGATED


class _Literal(NamedTuple):
    """That a condition holds, or that it does not."""

    condition: Condition
    holds: bool

    @property
    def connective(self) -> Connective | None:
        if isinstance(self.condition, Comparison):
            return None
        return "and" if (self.condition.connective == "and") == self.holds else "or"


def formula_of(graph: Graph, condition: Condition, variables: Sequence[str]) -> Formula:
    """Raise `Unsupported` if some side is no polynomial."""
    opened = cache(Brancher(graph).opened)

    def literal(condition: Condition, holds: bool) -> _Literal:
        while isinstance(condition, Junction) and condition.connective == "not":
            condition, holds = condition.operands[0], not holds
        return _Literal((isinstance(condition, Comparison) and opened(condition)) or condition, holds)

    @cache
    def parts_of(whole: _Literal) -> list[_Literal]:
        operands = whole.condition.operands if isinstance(whole.condition, Junction) else ()
        return [literal(part, whole.holds) for part in operands]

    root = literal(condition, True)
    listed = in_order([root], parts_of)
    uses = Counter(part for each in listed for part in parts_of(each))
    sides = [*dict.fromkeys(side for each, _ in listed if isinstance(each, Comparison) for side in each.operands)]
    expanded = dict(zip(sides, expand(sides, variables), strict=True))
    # An `and` that stands only in an `and` is merged into it, and likewise an `or`.
    merged = {
        part for each in listed for part in parts_of(each) if part.connective == each.connective and uses[part] == 1
    }
    made: dict[_Literal, Formula] = {}
    for each in listed:
        if isinstance(each.condition, Comparison):
            (left, right), relation = each.condition.operands, each.condition.relation
            made[each] = Atom(expanded[left], relation if each.holds else NEGATED[relation], expanded[right])
        elif each not in merged:
            reached = in_order(parts_of(each), lambda part: parts_of(part) if part in merged else ())
            made[each] = Compound(cast(Connective, each.connective), tuple(made[p] for p in reached if p not in merged))
    return made[root]
