"""The top of an expression as text, so that a message can name the part that it is about."""

from exactcheb.problem.expressions import Comparison, Junction, Node, Number, Operation, Variable
from exactcheb.problem.notation import abridged, name_text, number_text

_MOST_OPERANDS = 4
_BINDING = {"+": 1, "-": 2, "*": 3, "/": 3, "^": 4}


def excerpt(node: Node, depth: int = 3) -> str:
    """Write the upper levels of a node, and "..." for what is below them.

    >>> x = Variable("x")
    >>> excerpt(Operation("/", (x, Operation("+", (x, Operation("sin", (x,), False)), False)), False))
    'x/(x + sin(x))'
    """
    if isinstance(node, Number):
        return abridged(number_text(node.value))
    if isinstance(node, Variable):
        return name_text(node.name)
    if depth == 0:
        return "..."
    operands = node.operands[:_MOST_OPERANDS]
    parts = [excerpt(operand, depth - 1) for operand in operands] + ["..."] * (len(node.operands) > len(operands))
    if isinstance(node, Comparison):
        return f" {node.relation} ".join(parts)
    if isinstance(node, Junction):
        return f"{node.connective}({', '.join(parts)})"
    name = node.operator if isinstance(node, Operation) else type(node).__name__.lower()
    if name == "+":
        return " + ".join(parts).replace("+ -", "- ")
    if name not in _BINDING:
        return f"{name}({', '.join(parts)})" if parts else name
    for place, operand in enumerate(operands):
        is_leading_sign = place == 0 and name in "*/" and isinstance(operand, Operation) and operand.operator == "-"
        if _binding(operand) <= _BINDING[name] and parts[place] != "..." and not is_leading_sign:
            parts[place] = f"({parts[place]})"
    return f"-{parts[0]}" if name == "-" else name.join(parts)


def _binding(node: Node) -> int:
    if isinstance(node, Number) and (node.value < 0 or "/" in number_text(node.value)):
        return 2
    return _BINDING.get(node.operator, 5) if isinstance(node, Operation) else 5
