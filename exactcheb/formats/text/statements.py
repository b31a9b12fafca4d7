"""The role of each statement of a text: the objective or claim, a definition, a side or a constraint."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from exactcheb.formats.drafts import Draft
from exactcheb.formats.source import Source
from exactcheb.formats.text import slips
from exactcheb.formats.text.bare_lists import refuse_bare_lists
from exactcheb.formats.text.definitions import Definitions
from exactcheb.formats.text.grammar import parse
from exactcheb.formats.text.meaning import Meaning
from exactcheb.formats.text.sides import add_sides, subjects
from exactcheb.formats.text.tokens import scan
from exactcheb.formats.text.tree import Chain, Form, Logic, Statement, Sum, Tree, form_of, start_of
from exactcheb.problem.expressions import Condition, Node

# These end a line of text, though not a comment of SMT-LIB.
_OTHER_LINE_ENDS = re.compile("[\x85\u2028\u2029]")


def read_text(source: Source, *, claim: bool, named: Collection[str]) -> Draft:
    """`named` are the names to which the caller gives a side. `claim` says which kind of goal is wanted."""
    source = replace(source, text=_OTHER_LINE_ENDS.sub("\n", source.text))
    tokens, declarations = scan(source)
    slips.refuse_mistyped_built_in(source, tokens)
    refuse_bare_lists(source, tokens)
    statements, quantified = parse(source, tokens)
    roles = _Roles(source, statements, declarations.variables, claim)
    goal = roles.goal()
    sides = [(part, each) for each in roles.sides if each is not goal for part in _conjuncts(each.body)]
    declared = {*named, *declarations.variables}
    declared.update(token.text for token in (*quantified, *(name for side, _ in sides for name in subjects(side))))
    meaning = Meaning(source, roles.definitions, declared, declarations.vectors)
    says_where = bool(quantified) or any(token.kind == "=>" for token in tokens)
    draft = Draft(meaning.graph, meaning.statement(goal), [], source, has_default_box=not says_where)
    draft.constraints = [_constraint(meaning, each, draft.goal) for each in roles.others if each is not goal]
    draft.variables, draft.doubts = meaning.doubts.variables, meaning.doubts.errors()
    is_constrained = bool(draft.constraints) and not isinstance(draft.goal, Condition)
    add_sides(draft, meaning, [(side, is_constrained or each.after is not None) for side, each in sides])
    draft.firm |= {
        name.text for side, each in sides if each.after in ("subject", "below") for name in subjects(side)
    } & draft.sides.keys()
    draft.rescaled, draft.defined = meaning.rescaled, set(roles.definitions.by_name)
    _set_direction(draft, goal)
    _refuse_unused(meaning, goal)
    return draft


def read_conditions(source: Source, *, named: Collection[str]) -> Draft:
    """Read a text in which every statement is a constraint. The draft's goal says nothing."""
    source = replace(source, text=_OTHER_LINE_ENDS.sub("\n", source.text))
    tokens, declarations = scan(source)
    statements, _ = parse(source, tokens, is_subject=True)
    if not statements:
        raise source.error(None, "there is no condition")
    for each in statements:
        if each.name or each.parameters or each.direction:
            raise source.error(each.at, "only conditions can stand here")
    meaning = Meaning(source, declared={*named, *declarations.variables}, vectors=declarations.vectors)
    draft = Draft(meaning.graph, meaning.graph.join("and", []), [], source)
    draft.constraints = [_constraint(meaning, each, draft.goal) for each in statements]
    draft.variables, draft.doubts = meaning.doubts.variables, meaning.doubts.errors()
    return draft


def _conjuncts(tree: Tree) -> list[Tree]:
    return tree.parts if isinstance(tree, Logic) and tree.sign.kind == "and" else [tree]


class _Roles:
    """Sorts the statements into definitions, those in the form of sides, and others."""

    def __init__(self, source: Source, statements: Sequence[Statement], symbols: Collection[str], claim: bool) -> None:
        self._source, self._claim = source, claim
        self._statements = [self._as_meant(each) for each in statements]
        self._refuse_equations()
        self.definitions = Definitions(source, self._statements, symbols)
        plain = [each for each in self._statements if not each.name]
        self.sides = [each for each in plain if self._is_side(each)]
        self.others = [each for each in plain if not self._is_side(each)]

    def _as_meant(self, statement: Statement) -> Statement:
        if statement.name is None:
            return statement
        if statement.parameters and not isinstance(statement.body, Sum):  # f(x) = x^2 >= 0
            return replace(statement, name=None)
        if not isinstance(statement.body, Sum):
            raise self._source.error(statement.at, "a name is defined as a condition here; for an equation, write '=='")
        return statement

    def _refuse_equations(self) -> None:
        """After a goal that speaks of both x and y, `y = 2*x` may constrain a variable as well as define a name."""
        mentioned: set[str] = set()
        for each in self._statements:
            name = each.name.text if each.name and not each.parameters else ""
            if name in mentioned and re.fullmatch("[xyz][0-9]*", name) and each.mentions & mentioned:
                message = f"this equation may be a constraint, or define {name}: write '==', or put it above its use"
                raise self._source.error(each.at, message)
            mentioned |= set() if each.name else each.mentions

    def _form(self, tree: Tree) -> Form | None:
        """A bound on a name that is defined is a claim or a constraint. With `in`, it is left to be refused."""
        form = form_of(tree)
        is_defined = form and form is not Form.MEMBER and any(name.text in self.definitions for name in subjects(tree))
        return None if is_defined else form

    def _is_side(self, statement: Statement) -> bool:
        is_marked = statement.direction or statement.parameters
        return not is_marked and all(map(self._form, _conjuncts(statement.body)))

    def goal(self) -> Statement:
        free = [each for each in self.others if not each.after]
        if all(each.after or each.name for each in self._statements):  # Only definitions stand above "subject to".
            free = [each for each in self.others if each.after == "below" and isinstance(each.body, Sum)]
        directed = [each for each in self._statements if each.direction]
        goal = next(iter(directed or free), None)
        if goal is None or (goal.name is None and not directed and self._has_objective_above(goal)):
            return self._outermost_definition() or self._claim_among_sides()
        if len(directed) > 1:
            raise self._source.error(directed[1].at, "only one objective or claim can be read")
        parts = _conjuncts(goal.body)
        for part in parts if len(parts) > 1 else ():
            if self._form(part) not in (None, Form.HALF):
                message = "after 'and', this may be a side or a part of the claim: write 'for' before a side"
                raise self._source.error(start_of(part), message)
        return goal

    def _has_objective_above(self, statement: Statement) -> bool:
        """In `f = x*y` and `x + y <= 1`, the second is a constraint unless a claim is wanted."""
        return not self._claim and not isinstance(statement.body, Sum) and self._outermost_definition() is not None

    def _outermost_definition(self) -> Statement | None:
        """Return the last definition that no other statement needs."""
        needed = set()
        for each in self._statements:
            is_member = each in self.sides and any(form_of(part) is Form.MEMBER for part in _conjuncts(each.body))
            own = {name.text for part in _conjuncts(each.body) for name in subjects(part)} if is_member else set()
            needed |= each.mentions - own - ({each.name.text} if each.name else set())
        defined = [each for each in self._statements if each.name]
        outermost = [each for each in defined if each.name and each.name.text not in needed]
        return next(reversed(outermost or ([] if self._claim else defined)), None)

    def _claim_among_sides(self) -> Statement:
        """Return the claim of a text such as `x >= 0`, in which every statement could be a side."""
        forms = {each: [form_of(part) for part in _conjuncts(each.body)] for each in self.sides if not each.after}
        free = [each for each in forms if Form.MEMBER not in forms[each]]
        candidates = [each for each in free if forms[each][0] is Form.HALF] or free
        if not candidates or not (self._claim or len(self._statements) == 1):
            missing = "inequality" if self._claim else "polynomial"
            cause = ", only a box" if self._statements else ": the input is empty"
            raise self._source.error(None, f"there is no {missing}{cause}")
        if len(candidates) > 1:
            message = "any of these inequalities may be the claim or a side: write each side as 'x in [0, 1]'"
            raise self._source.error(candidates[1].at, message)
        return candidates[0]


def _constraint(meaning: Meaning, statement: Statement, goal: Node) -> Condition:
    node = None if isinstance(statement.body, Sum) and not statement.after else meaning.statement(statement)
    if isinstance(node, Condition) and isinstance(goal, Condition) and not statement.after:
        message = "this condition may be a constraint or a part of the claim: write 'subject to' or 'and' before it"
        raise meaning.source.error(statement.at, message)
    if isinstance(node, Condition):
        return node
    if statement.after:
        raise meaning.source.error(statement.at, "a side or a constraint was expected, but this has no relation")
    if meaning.source.text[: statement.at].rstrip().endswith(":"):
        raise meaning.source.error(statement.at, "only one expression can be read; write a side as 'x in [0, 1]'")
    message = "a second expression begins here; to continue the first, put an operator between them"
    raise meaning.source.error(statement.at, message)


def _set_direction(draft: Draft, goal: Statement) -> None:
    if goal.direction and goal.direction.text != "prove":
        if isinstance(draft.goal, Condition):
            raise draft.source.error(goal.at, f"{goal.direction.text} takes a polynomial, but this is an inequality")
        draft.direction = "minimize" if goal.direction.text.startswith("min") else "maximize"


def _refuse_unused(meaning: Meaning, goal: Statement) -> None:
    """An unused definition may be a lost line or a constraint, unless the text says which ones it wants."""
    used = meaning.inliner.called
    is_explicit = bool(used) and (goal.direction is not None or isinstance(goal.body, Chain | Logic))
    for name, definitions in meaning.definitions.by_name.items():
        for definition in definitions:
            if definition not in used and not (is_explicit and len(definitions) == 1):
                raise meaning.source.error(
                    definition.at,
                    f"this definition of {name} is never used: delete it, or say what is wanted, as in 'minimize f'",
                )
