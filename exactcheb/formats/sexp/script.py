"""Running the commands of an SMT-LIB 2 script up to its one query."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar, NamedTuple

from flint import fmpq

from exactcheb.errors import InputError, shown
from exactcheb.formats.sexp.symbols import RESERVED_WORDS, THEORY_SYMBOLS
from exactcheb.formats.sexp.syntax import Atom, Form, Item, parse
from exactcheb.formats.sexp.terms import TermReader
from exactcheb.formats.source import Source, Steps, run
from exactcheb.problem.expressions import Condition, Expression, Node
from exactcheb.problem.folding import degree_as_written, rational_value
from exactcheb.problem.relations import Relation

_STRING = r'"(?:[^"]|"")*+"'
_WITHOUT_EFFECT = ("set-logic", "set-info", "set-option", "echo", "declare-sort")
_SORTS = ("Real", "Bool", "Int")
_STACK = ("push", "pop", "reset", "reset-assertions")


@dataclass(eq=False)
class _Declaration:
    """A variable, or a function with a body. `position` counts them: a body sees only the earlier ones."""

    position: int
    sort: str
    parameters: dict[str, str]  # with their sorts
    body: Item | None = None
    # That of a term which :named has given a name.
    value: Node | None = None


class _Level(NamedTuple):
    """How far the script had come at a push."""

    assertions: int
    declarations: int
    objective: Expression | None


class Script(TermReader):
    EQUALITIES: ClassVar[dict[str, Relation]] = {"=": "==", "distinct": "!="}
    BRANCH = "ite"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.assertions: list[Condition] = []
        self.objective: Expression | None = None
        # What the script's own :status says.
        self.is_unsat: bool | None = None
        # A Bool variable is read as a real one, which is true where it is above a half.
        self.truths: set[str] = set()
        self._declared: dict[str, _Declaration] = {}
        self._sorts: dict[str, str] = {}
        self._levels: list[_Level] = []

    def read(self) -> None:
        checked = False
        for command in parse(self.source, _STRING):
            if not isinstance(command, Form) or (head := command.keyword) is None:
                raise self.error(command, "a command in brackets was expected")
            if head == "exit":
                return
            if head == "set-info" and not checked:
                self._note_status([item.text for item in command.items[1:] if isinstance(item, Atom)])
            if head in _WITHOUT_EFFECT or head.startswith("get-") or (checked and head in (*_STACK, "eval")):
                continue
            if checked:
                raise self.error(command, "the script goes on after check-sat, but only one query can be read")
            checked = head in ("check-sat", "check-sat-using", "check-sat-assuming")
            if head == "check-sat":
                self.items(command, "(check-sat)", 1)
            elif head == "check-sat-assuming":
                assumed = self.items(self.items(command, "(check-sat-assuming (CONDITIONS))", 2)[1], "a list")
                self.assertions += [self.condition(run(self.term(item)), item) for item in assumed]
            elif head in _STACK:
                self._stack(head, command)
            elif not checked:
                self._command(head, command)

    def _note_status(self, words: Sequence[str]) -> None:
        if len(words) == 2 and words[0] == ":status":
            self.is_unsat = {"unsat": True, "sat": False}.get(words[1])

    def _stack(self, head: str, command: Form) -> None:
        """What is popped or reset is forgotten."""
        words = [item.text if isinstance(item, Atom) else "" for item in command.items[1:]]
        if len(words) > (head in ("push", "pop")) or not all(re.fullmatch("[0-9]{1,4}", word) for word in words):
            raise self.error(command, "(push N), (pop N), (reset) or (reset-assertions) was expected")
        count = int(words[0]) if words else 1
        if head == "push":
            self._levels += [_Level(len(self.assertions), len(self._declared), self.objective)] * count
            return
        if head == "pop" and count > len(self._levels):
            raise self.error(command, "this pops more levels than were pushed")
        if count:
            level = self._levels[-count] if head == "pop" else _Level(0, 0, None)
            del self._levels[-count if head == "pop" else 0 :], self.assertions[level.assertions :]
            self.objective = level.objective
            self._declared = {name: each for name, each in self._declared.items() if each.position < level.declarations}
        if head == "reset":
            self._sorts, self.is_unsat = {}, None

    def _command(self, head: str, command: Form) -> None:
        if head == "assert":
            item = self.items(command, "(assert CONDITION)", 2)[1]
            self.assertions.append(self.condition(run(self.term(item)), item))
        elif head in ("minimize", "maximize"):
            if self.objective is not None:
                raise self.error(command, "only one objective can be read")
            item = self.items(command, f"({head} TERM)", 2)[1]
            self.objective = self.number(run(self.term(item)), item)
        elif head in ("declare-fun", "declare-const"):
            self._declare(command, command.items[1:], head == "declare-fun")
        elif head == "define-fun":
            _, name, parameters, sort, body = self.items(command, "(define-fun NAME (PARAMETERS) SORT BODY)", 5)
            self._define(name, self.items(parameters, "a list of parameters"), sort, body)
        elif head == "define-sort":
            _, name, parameters, sort = self.items(command, "(define-sort NAME (PARAMETERS) SORT)", 4)
            if self.name(name) in _SORTS:
                raise self.error(name, "this sort belongs to SMT-LIB itself, and cannot be redefined")
            self._sorts[self.name(name)] = "not Real" if self.items(parameters, "a list") else self._resolved(sort)
        elif head == "define-const":
            _, name, sort, body = self.items(command, "(define-const NAME SORT BODY)", 4)
            self._define(name, [], sort, body)
        else:
            hint = "; SMT-LIB is case-sensitive" if head != head.lower() else ""
            raise self.error(command, f"the command {shown(head)} is not read{hint}")

    def name(self, item: Item) -> str:
        """+1 is a symbol, and the same as |+1|. Only where nothing binds it is it a number, as solvers have it."""
        if not isinstance(item, Atom) or item.quote == '"' or (not item.quote and item.text[0] in "0123456789:#"):
            raise self.error(item, "a name was expected")
        if item.text in THEORY_SYMBOLS or (item.text in RESERVED_WORDS - {"lambda"} and not item.quote):
            raise self.error(item, f"{shown(item.text)} belongs to SMT-LIB itself, and cannot be redefined")
        return item.text

    def _add(self, item: Item, sort: str, parameters: dict[str, str], body: Item | None) -> None:
        name = self.name(item)
        if name in self._declared:
            raise self.error(item, f"{shown(name)} is declared twice")
        self._declared[name] = _Declaration(len(self._declared), sort, parameters, body)

    def _declare(self, command: Form, items: list[Item], has_parameters: bool) -> None:
        if has_parameters and len(items) > 1 and self.items(items.pop(1), "()"):
            raise self.error(command, "an uninterpreted function has no values to bound")
        if len(items) not in (2, 3):
            raise self.error(command, "(declare-const NAME Real) or (declare-fun NAME () Real) was expected")
        self._add(items[0], self._resolved(items[1]), {}, None)
        if len(items) == 3:  # dReal's (declare-const x Real [0, 1])
            lower, comma, upper = self.items(items[2], "[LOW, HIGH]", 3)
            if not isinstance(comma, Atom) or comma.text != ",":
                raise self.error(items[2], "[LOW, HIGH] was expected")
            chain = Form([Atom("<=", command.at), lower, items[0], upper], command.at)
            self.assertions.append(self.condition(run(self.term(chain)), chain))

    def _define(self, name: Item, parameters: Sequence[Item], sort: Item, body: Item) -> None:
        pairs = [self.items(parameter, "a parameter (NAME SORT)", 2) for parameter in parameters]
        sorts = {self.name(parameter): self._sort(its_sort) for parameter, its_sort in pairs}
        if len(sorts) < len(pairs):
            raise self.error(name, "one parameter is listed twice")
        self._add(name, self._sort(sort), sorts, body)

    def _resolved(self, sort: Item) -> str:
        return self._sorts.get(sort.text, sort.text) if isinstance(sort, Atom) else "not Real"

    def _sort(self, item: Item) -> str:
        if self._resolved(item) not in _SORTS:
            raise self.error(item, "only functions of reals and conditions are read")
        return self._resolved(item)

    def _require_sort(self, value: Node, sort: str, item: Item, what: str) -> None:
        """No variable is an Int, so a term of that sort is a whole number."""
        if isinstance(value, Condition):
            found = "Bool"
        else:
            number = rational_value(value) if sort == "Int" and degree_as_written(value) == 0 else None
            found = "Int" if number is not None and number.q == 1 else "Real"
        if found != sort:
            raise self.error(item, f"{what} has the sort {found}, but is declared {sort}")

    def symbol(self, atom: Atom) -> Steps[Node | None]:
        if atom.text in self._declared:
            return (yield from self._use(atom, atom.text, []))
        if atom.text in ("true", "false"):
            return self.truth(atom.text == "true", atom)
        return self.graph.apply("pi", at=atom.at) if atom.text == "real.pi" else None

    def unknown(self, atom: Atom) -> InputError:
        return self.error(atom, f"{shown(atom.text)} is not declared")

    def special(self, head: str, form: Form) -> Steps[Node | None]:
        keyword = form.keyword if head in RESERVED_WORDS else None
        if keyword in ("forall", "exists"):
            raise self.error(form, "quantifiers are not read: declare the variables, and assert the negated goal")
        if keyword is None and self.scope.get(head):
            raise self.error(form, f"{shown(head)} is bound to a value here, and is no function")
        if keyword is None and head in self._declared:
            return (yield from self._use(form, head, (yield from self.operands(form))))
        if keyword == "!" and len(form.items) > 1:
            value: Node = yield self.term(form.items[1])
            for key, name in pairwise(form.items[2:]):
                if isinstance(key, Atom) and key.text == ":named" and not self.inliner.active:
                    self._add(name, "", {}, None)
                    self._declared[self.name(name)].value = value
            return value
        if head == "to_real" and len(form.items) == 2:
            return self.number((yield self.term(form.items[1])), form)
        return None

    def _variable(self, item: Item, name: str, sort: str) -> Node:
        if sort not in ("Real", "Bool"):
            raise self.error(item, f"{shown(name)} is {sort}, but only Real and Bool variables are read")
        x = self.graph.variable(name)
        if sort == "Real":
            self.truths.discard(name)  # It may have been a Bool before a pop.
            return x
        self.truths.add(name)
        return self.graph.compare(x, ">", self.graph.number(fmpq(1, 2)), item.at)

    def _use(self, item: Item, name: str, arguments: Sequence[Node]) -> Steps[Node]:
        declared = self._declared[name]
        if len(arguments) != len(declared.parameters):
            raise self.error(item, f"{shown(name)} takes {len(declared.parameters)} arguments, not {len(arguments)}")
        caller = self.inliner.active[-1] if self.inliner.active else None
        if isinstance(caller, _Declaration) and declared.position >= caller.position:
            raise self.error(item, f"{shown(name)} is used before its definition is complete")
        if declared.value is not None:
            return declared.value
        if declared.body is None:
            return self._variable(item, name, declared.sort)
        bindings = dict(zip(declared.parameters, arguments, strict=True))
        for parameter, sort in declared.parameters.items():
            self._require_sort(bindings[parameter], sort, item, f"the argument {shown(parameter)} of {shown(name)}")
        value = yield from self.inlined(declared, bindings, declared.body)
        self._require_sort(value, declared.sort, declared.body, f"the body of {shown(name)}")
        return value
