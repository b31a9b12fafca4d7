"""Reading SMT-LIB 2 scripts over the reals: bounds on the variables, and one goal or objective."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from exactcheb.errors import InputError, shown
from exactcheb.formats.drafts import Draft, located
from exactcheb.formats.sexp.symbols import RESERVED_WORDS, THEORY_SYMBOLS
from exactcheb.formats.sexp.syntax import Atom, Form, Item, parse
from exactcheb.formats.sexp.terms import TermReader
from exactcheb.formats.source import Source, Steps, run
from exactcheb.problem import conditions
from exactcheb.problem.conditions import Interval, Restriction
from exactcheb.problem.expressions import Comparison, Condition, Expression, Node, variables_in
from exactcheb.problem.folding import degree_as_written, rational_value
from exactcheb.problem.relations import Relation

_STRING = r'"(?:[^"]|"")*+"'
_WITHOUT_EFFECT = ("set-logic", "set-info", "set-option", "echo", "push")


@dataclass(eq=False)
class _Declaration:
    """A variable, or a function with a body. `position` counts them: a body sees only the earlier ones."""

    position: int
    sort: str
    parameters: dict[str, str]  # with their sorts
    body: Item | None = None


def read_smtlib(source: Source, *, claim: bool) -> Draft:
    """Read a script. Its claim is the negation of its goal, so that proved means unsat."""
    script = _Script(source)
    with located(source, script.graph):
        script.read(parse(source, _STRING))
        graph, objective = script.graph, script.objective
        parts = conditions.conjuncts(graph, script.assertions)
        found = conditions.restrictions(graph, parts)
        goal: Node
        if objective is None:
            place = _place_of_goal(source, found)
            goal, _ = graph.negate(parts.pop(place)), found.pop(place)
        elif claim:
            raise source.error(None, "the script has an objective, not a goal to refute: use minimize or maximize")
        else:
            goal = objective
        draft = Draft(graph, goal, variables_in([goal, *parts]), source, has_default_box=False)
        draft.restrict(parts, found)
        if isinstance(goal, Condition) and not claim and not draft.constraints:
            draft.goal = _slack(draft, goal)
    return draft


def _place_of_goal(source: Source, found: Sequence[Restriction | None]) -> int:
    """Return the last assertion that is no bound; or the last of all, if it does more than complete a side."""
    if None in found:
        return len(found) - 1 - found[::-1].index(None)
    bounds = [each for each in found if each]
    earlier = [each.interval for each in bounds[:-1] if each.variable == bounds[-1].variable]
    last = bounds[-1].interval if bounds else Interval()
    repeats_an_end = any((side.lower and last.lower) or (side.upper and last.upper) for side in earlier)
    if not bounds or all(last) or (earlier and not repeats_an_end):
        raise source.error(
            None,
            "the script asserts no goal beside the bounds on its variables; if a bound is the goal, assert it last",
        )
    return len(found) - 1


def _slack(draft: Draft, claim: Condition) -> Expression:
    """Return the side that the claim says is greater, minus the other."""
    (first, *others) = conditions.conjuncts(draft.graph, [claim]) or [claim]
    if others or not isinstance(first, Comparison) or first.relation in ("==", "!="):
        raise draft.error(claim, "the goal has several inequalities, so no one polynomial; use 'prove'")
    left, right = first.operands
    return draft.graph.subtract(left, right) if ">" in first.relation else draft.graph.subtract(right, left)


class _Script(TermReader):
    EQUALITIES: ClassVar[dict[str, Relation]] = {"=": "==", "distinct": "!="}
    BRANCH = "ite"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.assertions: list[Condition] = []
        self.objective: Expression | None = None
        self._declared: dict[str, _Declaration] = {}

    def read(self, commands: Sequence[Item]) -> None:
        checked = False
        for command in commands:
            if not isinstance(command, Form) or (head := command.keyword) is None:
                raise self.error(command, "a command in brackets was expected")
            if head == "exit":
                return
            if head in _WITHOUT_EFFECT or head.startswith("get-") or (checked and head in ("pop", "eval")):
                continue
            if checked:
                raise self.error(command, "the script goes on after check-sat, but only one query can be read")
            checked = head in ("check-sat", "check-sat-using")
            if head == "check-sat":
                self.items(command, "(check-sat)", 1)
            elif not checked:
                self._command(head, command)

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
            raise self.error(command, "an uninterpreted function is not a polynomial")
        if len(items) not in (2, 3):
            raise self.error(command, "(declare-const NAME Real) or (declare-fun NAME () Real) was expected")
        self._add(items[0], items[1].text if isinstance(items[1], Atom) else "not Real", {}, None)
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

    def _sort(self, item: Item) -> str:
        if not isinstance(item, Atom) or item.text not in ("Real", "Bool", "Int"):
            raise self.error(item, "only functions of reals and conditions are read")
        return item.text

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
            return (yield self.term(form.items[1]))  # type: ignore[no-any-return]
        if head == "to_real" and len(form.items) == 2:
            return self.number((yield self.term(form.items[1])), form)
        return None

    def _use(self, item: Item, name: str, arguments: Sequence[Node]) -> Steps[Node]:
        declared = self._declared[name]
        if len(arguments) != len(declared.parameters):
            raise self.error(item, f"{shown(name)} takes {len(declared.parameters)} arguments, not {len(arguments)}")
        caller = self.inliner.active[-1] if self.inliner.active else None
        if isinstance(caller, _Declaration) and declared.position >= caller.position:
            raise self.error(item, f"{shown(name)} is used before its definition is complete")
        if declared.body is None:
            if declared.sort != "Real":
                raise self.error(item, f"{shown(name)} is {declared.sort}, but only Real variables are read")
            return self.graph.variable(name)
        bindings = dict(zip(declared.parameters, arguments, strict=True))
        for parameter, sort in declared.parameters.items():
            self._require_sort(bindings[parameter], sort, item, f"the argument {shown(parameter)} of {shown(name)}")
        value = yield from self.inlined(declared, bindings, declared.body)
        self._require_sort(value, declared.sort, declared.body, f"the body of {shown(name)}")
        return value
