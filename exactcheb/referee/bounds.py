"""Version 2: the upper bound U of the calls of a step `model` or `expand`."""

from fractions import Fraction
from typing import Any

from exactcheb.referee.basics import MAX_MODEL_DEGREE, MAX_PRECISION, ZERO, afford, require
from exactcheb.referee.cells import Branch
from exactcheb.referee.evaluation import Evaluation
from exactcheb.referee.expansions import ExactModels
from exactcheb.referee.intervals import INF, Interval
from exactcheb.referee.models import RoundedModels
from exactcheb.referee.nodes import Call, parts_first
from exactcheb.referee.sparse import Lines, Sparse, constant_term, shifted
from exactcheb.referee.syntax import items, natural, rational
from exactcheb.referee.values import Arithmetic


def read_bits(value: Any) -> int:
    require(natural(value) >= 2, "the precision is below 2 bits")
    afford("the precision", value, MAX_PRECISION)
    return int(value)


def model_frame(step: Any, box: list[Interval], axes: list[int], degree: int, bits: int) -> tuple[Any, Lines]:
    keep = natural(step["keep"])
    lines = {i: ((box[i].lo + box[i].hi) / 2, (box[i].hi - box[i].lo) / 2) for i in axes}
    return RoundedModels(axes, degree, bits, keep) if degree else None, lines


def expand_frame(step: Any, box: list[Interval], axes: list[int], degree: int, bits: int) -> tuple[Any, Lines]:
    c = [rational(x) for x in items(step["centre"], len(box))]
    require(degree >= 1, "the degree of an expansion is 0")
    require(all(box[i].lo <= c[i] <= box[i].hi for i in axes), "the centre is outside the box")
    lines = {i: (c[i], max(box[i].hi - c[i], c[i] - box[i].lo)) for i in axes}
    return ExactModels({i: (c[i] == box[i].lo) - (c[i] == box[i].hi) for i in axes}, degree), lines


def upper_bound(cell: Branch, calls: dict[Call, Fraction], step: Any) -> Sparse:
    box, nodes, degree, bits = cell.box, parts_first(*calls), natural(step["degree"]), read_bits(step["bits"])
    afford("the degree of a model", degree, MAX_MODEL_DEGREE)
    named = {axis for node in nodes if isinstance(node, Sparse) for axis in node.axes}
    axes = [i for i in sorted(named) if box[i].finite and box[i].lo < box[i].hi]
    models, lines = (model_frame if step["rule"] == "model" else expand_frame)(step, box, axes, degree, bits)
    on = Arithmetic(box, bits, models, lines | {i: (box[i].lo, ZERO) for i in named if box[i].lo == box[i].hi})
    values, total = Evaluation(on, nodes, cell.known).values, on.number(0)
    for call, weight in calls.items():
        require(call in values, f"a call of {call.operator} has no value on the cell")
        total = on.add(total, on.scale(weight, values[call]))
    if total.model is not None:
        return shifted(models.top(total.model), {i: (-c / h, 1 / h) for i, (c, h) in lines.items()})
    require(total.range.hi is not INF, "the calls have no finite upper bound")
    return constant_term(total.range.hi)
