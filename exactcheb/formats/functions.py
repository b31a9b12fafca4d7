"""The names under which languages and libraries know each function, and the nodes that they stand for."""

from collections.abc import Callable, Sequence

from exactcheb.errors import InputError
from exactcheb.problem.expressions import ARITIES, Expression, Graph

_SYNONYMS = {
    "ln": "log",
    "π": "pi",
    "pow": "^",
    "power": "^",
    **{f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan", "tan2", "sinh")},
    **{f"f{name}": name for name in ("abs", "min", "max")},
    **{f"chebyshev{bar}{kind}": kind.upper() for kind in "tu" for bar in ("", "_")},
}
# Functions that are written with the others: the number of arguments, and the formula.
_COMPOUNDS: dict[str, tuple[int, Callable[..., Expression]]] = {
    "fma": (3, lambda g, x, y, z: g.apply("+", g.apply("*", x, y), z)),
    "muladd": (3, lambda g, x, y, z: g.apply("+", g.apply("*", x, y), z)),
    "expm1": (1, lambda g, x: g.subtract(g.apply("exp", x), g.number(1))),
    "exp2": (1, lambda g, x: g.apply("^", g.number(2), x)),
    "log1p": (1, lambda g, x: g.apply("log", g.apply("+", g.number(1), x))),
    "log2": (1, lambda g, x: g.apply("/", g.apply("log", x), g.apply("log", g.number(2)))),
    "log10": (1, lambda g, x: g.apply("/", g.apply("log", x), g.apply("log", g.number(10)))),
    "cot": (1, lambda g, x: g.apply("/", g.apply("cos", x), g.apply("sin", x))),
    "hypot": (2, lambda g, x, y: g.apply("sqrt", g.apply("+", g.apply("*", x, x), g.apply("*", y, y)))),
}

FUNCTIONS = frozenset({*_SYNONYMS, *_COMPOUNDS, *(name for name in ARITIES if name[0].islower())})


def call(graph: Graph, name: str, arguments: Sequence[Expression], at: int | None) -> Expression:
    """Apply one of the `FUNCTIONS`. A wrong number of arguments raises an `InputError` without a place."""
    operator = _SYNONYMS.get(name, name)
    count = _COMPOUNDS[name][0] if name in _COMPOUNDS else ARITIES[operator]
    if len(arguments) != count and (count is not None or len(arguments) < 2):
        wanted = "2 or more arguments" if count is None else f"{count} argument{'s' * (count != 1)}"
        raise InputError(f"{name} takes {wanted}, not {len(arguments)}")
    if name in _COMPOUNDS:
        return graph.placed(_COMPOUNDS[name][1](graph, *arguments), at)
    return graph.apply(operator, *arguments, at=at)
