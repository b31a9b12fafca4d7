"""FPCore, the format of FPBench. A core is read as a function of real numbers, without rounding."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from exactcheb.errors import InputError, shown
from exactcheb.formats.drafts import Draft, located
from exactcheb.formats.sexp.syntax import Atom, Form, Item, parse
from exactcheb.formats.sexp.terms import NUMERAL, TermReader
from exactcheb.formats.source import Source, Steps, run
from exactcheb.problem import conditions
from exactcheb.problem.expressions import Node, variables_in
from exactcheb.problem.relations import Relation

_STRING = r'"(?:[^"\\]|\\[\s\S])*+"'
_CONSTANTS = {
    "E": "(exp 1)",
    "LOG2E": "(/ 1 (log 2))",
    "LOG10E": "(/ 1 (log 10))",
    "LN2": "(log 2)",
    "LN10": "(log 10)",
    "PI": "(pi)",
    "PI_2": "(/ (pi) 2)",
    "PI_4": "(/ (pi) 4)",
    "M_1_PI": "(/ 1 (pi))",
    "M_2_PI": "(/ 2 (pi))",
    "M_2_SQRTPI": "(/ 2 (sqrt (pi)))",
    "SQRT2": "(sqrt 2)",
    "SQRT1_2": "(sqrt 1/2)",
}

_Properties = list[tuple[str, Item]]


@dataclass(eq=False)
class _Core:
    identifier: str | None  # by which other cores call it
    arguments: list[Item]
    properties: _Properties
    body: Item

    @property
    def names(self) -> list[str]:
        titles = [value.text for key, value in self.properties if key == ":name" and isinstance(value, Atom)]
        return titles if self.identifier is None else [*titles, self.identifier]


def read_fpcore(source: Source, name: str | None) -> Draft:
    reader = _Reader(source)
    reader.cores = [reader.core(item) for item in parse(source, _STRING)]
    core, graph = _choose(source, reader.cores, name), reader.graph
    reader.arguments = reader.parameters(core)
    reader.inliner.active.append(core)
    objective = reader.number(run(reader.term(core.body)), core.body)
    assumed = [reader.condition(run(reader.term(item)), item) for key, item in core.properties if key == ":pre"]
    draft = Draft(graph, objective, variables_in([objective, *assumed]), source, has_default_box=False)
    with located(source, graph):
        parts = conditions.conjuncts(graph, assumed)
        draft.restrict(parts, conditions.restrictions(graph, parts))
    return draft


def _choose(source: Source, cores: Sequence[_Core], name: str | None) -> _Core:
    """Return the core of this name, or at this position counted from 1."""
    if name is None and len(cores) == 1:
        return cores[0]
    chosen = [position for position, core in enumerate(cores, 1) if name in core.names]
    chosen = chosen or [position for position in range(1, len(cores) + 1) if str(position) == name]
    if len(chosen) == 1:
        return cores[chosen[0] - 1]
    if chosen:
        raise source.error(None, f"several cores are named {name!r}: give --name one of their positions, {chosen}")
    labels = [core.names[0] if core.names else str(position) for position, core in enumerate(cores, 1)]
    listing = ", ".join(map(shown, labels[:50])) + ", ..." * (len(labels) > 50)
    if name is None:
        raise source.error(None, f"there are {len(cores)} cores; choose one with --name: {listing}")
    import difflib

    close = difflib.get_close_matches(name, labels, 1)
    hint = f"did you mean {shown(close[0])}?" if close else f"the cores are {listing}"
    raise source.error(None, f"no core is named {shown(name)}; {hint}")


class _Reader(TermReader):
    EQUALITIES: ClassVar[dict[str, Relation]] = {"==": "==", "!=": "!="}
    BRANCH = "if"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.cores: list[_Core] = []
        self.arguments: list[str] = []

    def name(self, item: Item) -> str:
        if not isinstance(item, Atom) or item.quote == '"' or NUMERAL.fullmatch(item.text):
            raise self.error(item, "a name was expected")
        return item.text

    def core(self, item: Item) -> _Core:
        if not isinstance(item, Form) or (item.head or "").lower() != "fpcore" or len(item.items) < 3:
            raise self.error(item, "(FPCore (ARGUMENTS) PROPERTIES BODY) was expected")
        rest = item.items[1:]
        identifier = self.name(rest.pop(0)) if isinstance(rest[0], Atom) else None
        return _Core(identifier, self.items(rest[0], "a list of arguments"), *self._annotated(item, rest[1:]))

    def _annotated(self, form: Form, items: Sequence[Item]) -> tuple[_Properties, Item]:
        """Split `:key value ... item` into the properties and the item."""
        keys = [key.text for key in items[:-1:2] if isinstance(key, Atom) and key.text.startswith(":")]
        if len(items) != 2 * len(keys) + 1:
            raise self.error(form, "properties (:KEY VALUE) and then exactly one expression were expected")
        return list(zip(keys, items[1::2], strict=True)), items[-1]

    def _require_real(self, properties: _Properties) -> None:
        for key, value in properties:
            if key != key.lower() and key.lower() in (":pre", ":precision"):
                raise self.error(value, f"FPCore is case-sensitive, so {key} would have no effect: write {key.lower()}")
            if key == ":precision" and isinstance(value, Atom) and value.text == "integer":
                raise self.error(value, "integer precision is not read: variables range over the reals")

    def _unannotated(self, form: Form) -> Item:
        """Return the x of (! PROPERTIES x)."""
        properties, item = self._annotated(form, form.items[1:])
        self._require_real(properties)
        if ":pre" in dict(properties):
            raise self.error(form, "a precondition is read only as a property of the whole core")
        return item

    def parameters(self, core: _Core) -> list[str]:
        self._require_real(core.properties)
        names: list[str] = []
        for argument in core.arguments:
            if isinstance(argument, Form) and argument.head == "!":
                argument = self._unannotated(argument)
            if isinstance(argument, Form):
                raise self.error(argument, "a tensor is not read: every argument must be one real number")
            if self.name(argument) in names:
                raise self.error(argument, f"the argument {shown(argument.text)} is listed twice")
            names.append(argument.text)
        return names

    def symbol(self, atom: Atom) -> Steps[Node | None]:
        yield from ()
        if atom.text in self.arguments and len(self.inliner.active) == 1:
            return self.graph.variable(atom.text)
        if atom.text in ("TRUE", "FALSE"):
            return self.truth(atom.text == "TRUE", atom)
        if atom.text not in _CONSTANTS:
            return None
        # A reader of its own keeps a sibling core named exp out of E.
        constants = _Reader(Source(" " * atom.at + _CONSTANTS[atom.text]))
        constants.graph = self.graph
        return run(constants.term(parse(constants.source, _STRING)[0]))

    def unknown(self, atom: Atom) -> InputError:
        if atom.text in ("INFINITY", "NAN"):
            return self.error(atom, f"{atom.text} is not a finite number")
        return self.error(atom, f"{shown(atom.text)} is neither an argument nor bound by let")

    def special(self, head: str, form: Form) -> Steps[Node | None]:
        if siblings := [core for core in self.cores if core.identifier == head]:
            return (yield from self._call(form, siblings))
        if head == "!":
            return (yield self.term(self._unannotated(form)))  # type: ignore[no-any-return]
        shape = {"cast": "(cast X)", "digits": "(digits M E B)"}.get(head)
        if shape is None:
            return None
        items = self.items(form, shape, len(shape.split()))[1:]
        terms = [self.number(*each) for each in zip((yield from self.operands(form)), items, strict=True)]
        if head == "cast":
            return terms[0]
        return self.graph.apply("*", terms[0], self.graph.apply("^", terms[2], terms[1], at=form.at))

    def _call(self, form: Form, siblings: Sequence[_Core]) -> Steps[Node]:
        """A core of the file hides a built-in of its name. Its own precondition says nothing of the caller's domain."""
        core, names = siblings[0], self.parameters(siblings[0])
        if len(siblings) > 1 or core in self.inliner.active:
            cause = "is the name of several cores" if len(siblings) > 1 else "calls itself, and recursion is not read"
            raise self.error(form, f"{shown(form.head)} {cause}")
        arguments = yield from self.operands(form)
        if len(arguments) != len(names):
            raise self.error(form, f"the core {shown(form.head)} takes {len(names)} arguments, not {len(arguments)}")
        return (yield from self.inlined(core, dict(zip(names, arguments, strict=True)), core.body))
