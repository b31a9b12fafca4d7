"""The arithmetic and logic that FPCore and SMT-LIB have in common."""

import re
from collections.abc import Hashable, Mapping, Sequence
from functools import reduce
from itertools import combinations, pairwise
from typing import ClassVar, TypeVar

from exactcheb.errors import InputError, shown
from exactcheb.formats import functions
from exactcheb.formats.inlining import Inliner
from exactcheb.formats.numerals import DECIMAL, HEXADECIMAL, numeral_value
from exactcheb.formats.sexp.syntax import Atom, Form, Item
from exactcheb.formats.source import Source, Steps
from exactcheb.problem.expressions import Choice, Condition, Expression, Graph, Junction, Node
from exactcheb.problem.relations import RELATIONS, Relation

Operand = TypeVar("Operand")

NUMERAL = re.compile(rf"([-+]?)(?:({HEXADECIMAL}|{DECIMAL})|([0-9]+)/([0-9]+))")

_ARITHMETIC = ("+", "-", "*", "/", "^")
_LOGIC = ("and", "or", "not", "=>", "xor")


class TermReader:
    """Reads terms over the reals. A format adds its own names and forms by overriding `symbol` and `special`."""

    EQUALITIES: ClassVar[Mapping[str, Relation]]
    BRANCH: ClassVar[str]

    def __init__(self, source: Source) -> None:
        self.source, self.graph = source, Graph()
        self.scope: dict[str, list[Node]] = {}  # the bindings of each name, the innermost last
        self.inliner: Inliner[Node] = Inliner()

    def error(self, item: Item, message: str) -> InputError:
        return self.source.error(item.at, message)

    def name(self, item: Item) -> str:
        """Return a name that is being bound."""
        raise NotImplementedError

    def symbol(self, atom: Atom) -> Steps[Node | None]:
        """Return the value of a name that no `let` binds, or None if the atom is no name that is known."""
        raise NotImplementedError

    def special(self, head: str, form: Form) -> Steps[Node | None]:
        """Return the value of a form that only this format has, or None for any other."""
        raise NotImplementedError

    def unknown(self, atom: Atom) -> InputError:
        raise NotImplementedError

    def items(self, item: Item, shape: str, count: int | None = None) -> list[Item]:
        """Return the items of a list that should look like `shape`."""
        if not isinstance(item, Form) or count not in (None, len(item.items)):
            raise self.error(item, f"{shape} was expected")
        return item.items

    def number(self, value: Node, item: Item) -> Expression:
        if isinstance(value, Condition):
            raise self.error(item, "a real term was expected, but this is a condition")
        return value

    def condition(self, value: Node, item: Item) -> Condition:
        if not isinstance(value, Condition):
            raise self.error(item, "a condition was expected, but this is a real term")
        return value

    def truth(self, value: bool, atom: Atom) -> Condition:
        return self.graph.placed(Junction("and" if value else "or", ()), atom.at)

    def operands(self, form: Form) -> Steps[list[Node]]:
        values = []
        for item in form.items[1:]:
            values.append((yield self.term(item)))
        return values

    def inlined(self, function: Hashable, bindings: Mapping[str, Node], body: Item) -> Steps[Node]:
        def read() -> Steps[Node]:
            outer, self.scope = self.scope, {name: [value] for name, value in bindings.items()}
            value: Node = yield self.term(body)
            self.scope = outer
            return value

        length = body.length if isinstance(body, Form) else 1
        return (yield from self.inliner.call(function, tuple(bindings.values()), length, read))

    def term(self, item: Item) -> Steps[Node]:
        if isinstance(item, Atom):
            return (yield from self._atom(item))
        head = item.head
        if head is None:
            raise self.error(item, "an operator was expected after this bracket")
        if (value := (yield from self.special(head, item))) is not None:
            return value
        if item.keyword in ("let", "let*"):
            return (yield from self._let(item))
        if (
            head not in (*_ARITHMETIC, *_LOGIC, *RELATIONS, *self.EQUALITIES, self.BRANCH)
            and head not in functions.FUNCTIONS
        ):
            kind = "a loop, " if head in ("while", "while*", "for", "for*") else ""
            raise self.error(item, f"{shown(head)} is {kind}not among the operations and functions that are known")
        return self._applied(head, item, (yield from self.operands(item)))

    def _atom(self, atom: Atom) -> Steps[Node]:
        if atom.quote == '"':
            raise self.error(atom, "a name was expected")
        may_be_name = atom.quote or not atom.text[0].isdigit()
        if may_be_name and (bindings := self.scope.get(atom.text)):
            return bindings[-1]
        if may_be_name and (value := (yield from self.symbol(atom))) is not None:
            return value
        match = NUMERAL.fullmatch(atom.text)
        if match is None or (atom.quote and atom.text[0].isdigit()):
            raise self.unknown(atom)
        number: Expression = self.graph.number(numeral_value(match[2] or match[3]))
        if match[4]:
            number = self.graph.apply("/", number, self.graph.number(numeral_value(match[4])), at=atom.at)
        return self.graph.apply("-", number) if match[1] == "-" else number

    def _let(self, form: Form) -> Steps[Node]:
        _, bindings, body = self.items(form, "(let (BINDINGS) BODY)", 3)
        bound: list[tuple[str, Node]] = []
        for binding in self.items(bindings, "a list of bindings"):
            name, item = self.items(binding, "a binding (NAME TERM)", 2)
            bound.append((self.name(name), (yield self.term(item))))
            if form.head == "let*":
                self.scope.setdefault(bound[-1][0], []).append(bound[-1][1])
        if form.head == "let":
            if len(dict(bound)) < len(bound):
                raise self.error(bindings, "one name is bound twice")
            for key, value in bound:
                self.scope.setdefault(key, []).append(value)
        result: Node = yield self.term(body)
        for key, _ in bound:
            self.scope[key].pop()
        return result

    def _require(self, form: Form, least: int, most: int | None = None) -> None:
        count = len(form.items) - 1
        if count < least or count > (most or count):
            raise self.error(form, f"{form.head} cannot take {count} operand{'s' * (count != 1)}")

    def _applied(self, head: str, form: Form, operands: Sequence[Node]) -> Node:
        if head == self.BRANCH:
            return self._branch(form, operands)
        written = zip(operands, form.items[1:], strict=True)
        if head in _LOGIC or (head in self.EQUALITIES and operands and isinstance(operands[0], Condition)):
            return self._logic(head, form, [self.condition(*each) for each in written])
        terms = [self.number(*each) for each in written]
        if head in _ARITHMETIC:
            return self._arithmetic(head, form, terms)
        if head in functions.FUNCTIONS:
            with self.source.at(form.at):
                return functions.call(self.graph, head, terms, form.at)
        relation = self.EQUALITIES.get(head) or RELATIONS[RELATIONS.index(head)]
        parts = [
            self.graph.compare(left, relation, right, form.at) for left, right in self._pairs(form, terms, relation)
        ]
        return self.graph.join("and", parts, form.at)

    def _pairs(self, form: Form, operands: Sequence[Operand], relation: Relation) -> list[tuple[Operand, Operand]]:
        self._require(form, 2, 100 if relation == "!=" else None)
        return list(combinations(operands, 2) if relation == "!=" else pairwise(operands))

    def _arithmetic(self, head: str, form: Form, terms: Sequence[Expression]) -> Expression:
        graph = self.graph
        self._require(form, 2 if head in ("/", "^") else 1, 2 if head == "^" else None)
        if head == "/":
            return reduce(lambda left, right: graph.apply("/", left, right, at=form.at), terms)
        if head == "-" and len(terms) > 1:
            return graph.apply("+", terms[0], *(graph.apply("-", term) for term in terms[1:]))
        return graph.apply(head, *terms, at=form.at)

    def _logic(self, head: str, form: Form, parts: Sequence[Condition]) -> Condition:
        graph = self.graph
        if head in ("and", "or"):
            return graph.join("and" if head == "and" else "or", parts, form.at)
        if head == "not":
            self._require(form, 1, 1)
            return graph.negate(parts[0])
        self._require(form, 2)
        if head == "=>":
            return graph.imply(parts, form.at)
        if head == "xor":
            return reduce(lambda a, b: self._either(a, graph.negate(b), b, form), parts)
        relation = self.EQUALITIES[head]
        alike = [self._either(a, b, graph.negate(b), form) for a, b in self._pairs(form, parts, relation)]
        return graph.join("and", alike if relation == "==" else [*map(graph.negate, alike)], form.at)

    def _either(self, test: Condition, then: Condition, otherwise: Condition, form: Form) -> Condition:
        cases = [self.graph.imply(case, form.at) for case in ((test, then), (self.graph.negate(test), otherwise))]
        return self.graph.join("and", cases, form.at)

    def _branch(self, form: Form, operands: Sequence[Node]) -> Node:
        self._require(form, 3, 3)
        test, then, otherwise = self.condition(operands[0], form.items[1]), operands[1], operands[2]
        if isinstance(then, Condition):
            return self._either(test, then, self.condition(otherwise, form.items[3]), form)
        return self.graph.placed(Choice((test, then, self.number(otherwise, form.items[3]))), form.at)
