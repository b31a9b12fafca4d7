"""Reading SymPy's expressions, relations and polynomials. SymPy is imported only when it is used."""

from collections.abc import Mapping, Sequence
from typing import Any

from flint import fmpq

from exactcheb import limits
from exactcheb.algebra.polynomials import Index
from exactcheb.errors import InputError, shown
from exactcheb.formats import functions
from exactcheb.formats.drafts import Draft
from exactcheb.formats.scalars import is_instance, read_number
from exactcheb.formats.source import Steps, run
from exactcheb.problem.expressions import Choice, Condition, Graph, Node, Table, Variable

_OPERATORS = {"Add": "+", "Mul": "*", "Pow": "^", "UnevaluatedExpr": "*"}


def is_sympy(value: object) -> bool:
    """A `PolyElement` is a dictionary too, but one that knows its variables and its field."""
    return is_instance(value, "sympy", "Basic") or is_instance(value, "sympy.polys.rings", "PolyElement")


def read_sympy(value: Any, floats: str | None) -> Draft:
    reader = _Reader(floats)
    goal = run(reader.node(value))
    return Draft(reader.graph, goal, list(reader.symbols), has_default_box=not reader.has_hypothesis)


def already_decided(value: object) -> InputError:
    return InputError(
        f"the claim is the value {value}: Python or SymPy decided it, without the box, before it got here. "
        "Give it as a string, or as sympy.Ge(left, right, evaluate=False)"
    )


class _Reader:
    def __init__(self, floats: str | None) -> None:
        self.graph = Graph()
        self.symbols: dict[str, Any] = {}
        self.has_hypothesis = False
        self._floats = floats
        # By identity, since SymPy's hash recurses. Holding the expression keeps its id from being reused.
        self._read: dict[int, tuple[Any, Node]] = {}

    def node(self, expression: Any) -> Steps[Node]:
        if id(expression) not in self._read:
            self._read[id(expression)] = expression, (yield from self._convert(expression))
        return self._read[id(expression)][1]

    def _convert(self, expression: Any) -> Steps[Node]:
        import sympy

        if isinstance(expression, sympy.Symbol):
            return self._variable(expression)
        if isinstance(expression, sympy.Number):
            return self.graph.number(read_number(expression, "a number in the expression", floats=self._floats))
        if expression is sympy.pi:
            return self.graph.apply("pi")
        if expression is sympy.E:
            return self.graph.apply("exp", self.graph.number(1))
        if isinstance(expression, sympy.logic.boolalg.BooleanAtom):
            raise already_decided(expression)
        if isinstance(expression, sympy.Poly):
            return (yield from self._polynomial(expression, expression.gens, expression.domain))
        if isinstance(expression, sympy.polys.rings.PolyElement):
            return (yield from self._polynomial(expression, expression.ring.symbols, expression.ring.domain))
        if isinstance(expression, sympy.Piecewise):
            return (yield from self._piecewise(expression))
        if isinstance(expression, sympy.Xor | sympy.Equivalent | sympy.ITE):
            return (yield self.node(expression.to_nnf(simplify=False)))  # type: ignore[no-any-return]
        # A user's Function("sin") has the name, but is not the function.
        name = next(
            (kind.__name__ for kind in type(expression).__mro__ if kind is getattr(sympy, kind.__name__, None)), ""
        )
        is_logical, relation = name in ("And", "Or", "Not", "Implies"), getattr(expression, "rel_op", None)
        if not (is_logical or relation or name in _OPERATORS or name.lower() in functions.FUNCTIONS):
            raise InputError(f"{shown(expression)} is not among the operations and functions that are known")
        operands = []
        for argument in expression.args:
            operands.append((yield self.node(argument)))
            if isinstance(operands[-1], Condition) != is_logical:
                raise InputError(f"{shown(expression)} mixes conditions and numbers")
        if is_logical:
            return self._logic(name, operands)
        if relation:
            return self.graph.compare(operands[0], relation, operands[1])
        if name in _OPERATORS:
            return self.graph.apply(_OPERATORS[name], *operands)
        return functions.call(self.graph, name.lower(), operands, None)

    def _piecewise(self, expression: Any) -> Steps[Node]:
        *pieces, (last, otherwise) = expression.args
        if not (otherwise.is_Atom and not otherwise.is_Symbol and otherwise):
            raise InputError(f"{shown(expression)} may be undefined: end it with a piece whose condition is True")
        node = yield self.node(last)
        for value, test in reversed(pieces):
            condition, then = (yield self.node(test)), (yield self.node(value))
            if not isinstance(condition, Condition) or isinstance(then, Condition) or isinstance(node, Condition):
                raise InputError(f"{shown(expression)} mixes conditions and numbers")
            node = Choice((condition, then, node))
        return node  # type: ignore[no-any-return]

    def _logic(self, name: str, parts: Sequence[Condition]) -> Condition:
        self.has_hypothesis |= name == "Implies"
        if name == "Not":
            return self.graph.negate(parts[0])
        return (
            self.graph.imply(parts) if name == "Implies" else self.graph.join("and" if name == "And" else "or", parts)
        )

    def _polynomial(self, polynomial: Any, generators: Sequence[Any], domain: Any) -> Steps[Node]:
        if domain.characteristic():
            raise InputError(f"the polynomial is over {domain}, but must be over the rationals")
        if (domain.is_ZZ or domain.is_QQ) and all(x.is_Symbol for x in generators):
            # Take the terms as they are stored: `as_expr` would cost more than a whole conversion.
            stored = polynomial if isinstance(polynomial, Mapping) else polynomial.as_dict(native=True)
            terms: dict[Index, fmpq] = {
                index: fmpq(int(c.numerator), int(c.denominator)) for index, c in stored.items()
            }
            limits.enforce_bits(max((c.height_bits() for c in terms.values()), default=0))
            if (
                len({x.name for x in generators}) == len(generators)
                and min(map(min, filter(None, terms)), default=0) >= 0
            ):
                return Table("monomial", terms, tuple(map(self._variable, generators)))
        for generator in generators:
            yield self.node(generator)
        return (yield self.node(polynomial.as_expr()))  # type: ignore[no-any-return]

    def _variable(self, symbol: Any) -> Variable:
        if self.symbols.setdefault(symbol.name, symbol) != symbol:
            raise InputError(f"two different symbols are both named {symbol.name}: check their assumptions")
        if symbol.is_integer or symbol.is_real is False or not symbol.is_commutative:
            raise InputError(f"the symbol {symbol.name} must range over the reals: check its assumptions")
        return self.graph.variable(symbol.name)
