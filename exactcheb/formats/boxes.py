"""The `box` argument, joined with an input's own sides."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from exactcheb.algebra.sides import UNIT_SIDE
from exactcheb.errors import InputError, shown
from exactcheb.formats.arguments import as_sequence, comma_items, listing, variable_named
from exactcheb.formats.drafts import Draft, located, narrow
from exactcheb.formats.ends import irrational_end, rounded_outwards
from exactcheb.formats.python.symbolic import is_sympy, read_sympy
from exactcheb.formats.scalars import is_instance, read_number
from exactcheb.formats.text.meaning import read_expression
from exactcheb.problem import conditions
from exactcheb.problem.boxes import Box
from exactcheb.problem.conditions import IrrationalEnd, Restriction
from exactcheb.problem.expressions import Condition, Expression
from exactcheb.problem.intervals import End, Interval
from exactcheb.problem.names import natural_key, skeleton, split_subscript
from exactcheb.problem.notation import name_text

_UNIT = Interval(*map(End, UNIT_SIDE))
_NAMED = re.compile(r"(.+)(?:=|\s[iI][nN]\b|∈)([^=]*)", re.DOTALL)


class Settled(NamedTuple):
    """The variables in their order, each with its side, which may be infinite. `defaulted` ones were given none."""

    sides: dict[str, Interval]
    defaulted: set[str]
    # The conditions that the sides do not express.
    constraints: list[Condition]

    @property
    def defaulted_names(self) -> tuple[str, ...]:
        return tuple(name for name in self.sides if name in self.defaulted)

    @property
    def is_box(self) -> bool:
        return not self.constraints and all(map(all, self.sides.values()))


def settle(draft: Draft, box: object, floats: str | None, *, ordered: bool = False, outwards: bool = False) -> Settled:
    """Join an input's sides and constraints with the caller's `box`.

    With `ordered`, variables keep their order. With `outwards`, an irrational end is rounded, and is no constraint.
    """
    own = list(dict.fromkeys([*draft.variables, *draft.sides]))
    variables = own if ordered else sort_names(own)
    common, given = _read_box(box, [name for name in variables if name not in draft.truths], floats)
    _refuse_doubtful(draft, given)
    callers = (dict.fromkeys(set(variables) - draft.truths, common) if common else {}) | given
    sides, defaulted = draft.sides | callers, set() if common else draft.defaulted - given.keys()
    constraints = conditions.conjuncts(draft.graph, draft.constraints)
    sides = {name: rounded_outwards(side) for name, side in sides.items()} if outwards else sides
    for name in sort_names(sides):
        exact = Interval(*(end if isinstance(end, IrrationalEnd) else None for end in sides[name]))
        sides[name] = Interval(*(None if isinstance(end, IrrationalEnd) else end for end in sides[name]))
        constraints += conditions.bounds(draft.graph, Restriction(name, exact))
    narrowed = sort_names(draft.firm & callers.keys())
    if constraints or (
        not outwards and any(isinstance(end, IrrationalEnd) for name in narrowed for end in draft.sides[name])
    ):
        kept = {name: side for name, side in sides.items() if name not in defaulted}
        sides, defaulted = dict.fromkeys(draft.rescaled, _UNIT) | kept, set()
        constraints += (each for name in narrowed for each in draft.bounds_of(name))
        with located(draft.source, draft.graph):
            constraints = narrow(sides, constraints, conditions.restrictions(draft.graph, constraints))
    elif not sides and draft.has_default_box:
        sides, defaulted = dict.fromkeys(variables, _UNIT), set(variables) - draft.rescaled
    for named in (draft.sides, given):
        _refuse_near_miss(draft, named, variables if named is given else draft.variables)
    if extra := [name for name in given if name not in own]:
        variables = sort_names([*variables, *extra])
    return Settled({name: sides.get(name, Interval()) for name in variables}, defaulted, constraints)


def finite_box(draft: Draft, settled: Settled) -> Box:
    """Return the box of the sides, or refuse a variable that lacks an end."""
    ends = [_ends(draft, name, settled.sides) for name in settled.sides]
    return Box(
        tuple(settled.sides),
        tuple((lower.value, upper.value) for lower, upper in ends),
        frozenset((axis, i) for axis, side in enumerate(ends) for i, end in enumerate(side) if end.open),
        settled.defaulted_names,
    )


def _refuse_doubtful(draft: Draft, given: Collection[str]) -> None:
    for name in sort_names(draft.defined.intersection([*draft.sides, *given])):
        raise draft.source.error(
            None, f"{name} stands before '=' and has a side too: for an equation, write '==' or 'subject to' before it"
        )
    for name in sort_names(draft.truths.intersection(given)):
        raise draft.source.error(None, f"{name_text(name)} is a truth value, and takes no side")
    for name, error in draft.doubts.items():
        if name not in given and name not in draft.sides:
            raise error


def named_in(box: object, floats: str | None) -> list[str]:
    """Return the names to which the argument gives a side, before the variables are known."""
    with suppress(InputError):  # Sides by position name nothing, and a fault is reported when the box is settled.
        return list(_read_box(box, [], floats)[1])
    return []


def _ends(draft: Draft, name: str, sides: Mapping[str, Interval]) -> tuple[End, End]:
    lower, upper = sides[name]
    if lower and upper:
        return lower, upper
    if lower or upper or not draft.has_default_box:
        missing = "upper bound" if lower else "lower bound" if upper else "bounds"
        cause = f"has no {missing}, and the box must be finite"
    else:
        twins = [other for other in sides if other.casefold() == name.casefold() and any(sides[other])]
        cause = (
            f"has no side, but {name_text(twins[0])} has, and names are case-sensitive"
            if twins
            else "is missing from the box, which must name every variable or none"
        )
    raise draft.source.error(None, f"{name_text(name)} {cause}: give it a side, such as {name_text(name)}=0:1")


def _refuse_near_miss(draft: Draft, named: Collection[str], variables: Collection[str]) -> None:
    """Refuse a side for an unknown name that resembles a variable for which none is named."""
    unnamed = [name for name in variables if name not in named]
    for name in named:
        if name not in variables and (meant := resembled(name, unnamed)):
            raise draft.source.error(
                None,
                f"the box has a side for {name_text(name)}, which is not a variable, "
                f"and none for {name_text(meant)}: names must agree in spelling and case",
            )


def resembled(name: str, variables: Sequence[str]) -> str | None:
    import difflib

    def folded(text: str) -> str:
        return skeleton(text).casefold().replace("_", "")

    stem, digits = split_subscript(folded(name))
    for variable in variables:
        other_stem, other_digits = split_subscript(folded(variable))
        if digits.lstrip("0") == other_digits.lstrip("0") and (
            stem == other_stem
            or (len(stem) > 3 and difflib.SequenceMatcher(None, stem, other_stem).quick_ratio() >= 0.8)
        ):
            return variable
    return None


def _read_box(box: object, variables: Sequence[str], floats: str | None) -> tuple[Interval | None, dict[str, Interval]]:
    """Return the side for all variables, if there is one, and the sides given by name."""
    if box is None:
        return None, {}
    if isinstance(box, Box):
        return None, box_intervals(box)
    if isinstance(box, Mapping):
        return None, _named_sides(box.items(), variables, floats)
    if is_instance(box, "sympy", "Interval"):
        return read_side(box, "the box", floats), {}
    items = [box] if isinstance(box, str) else as_sequence(box)
    if items is None:
        raise InputError(f'box is {shown(box)}, but must be (low, high), "low:high" or a mapping of names to those')
    if all(isinstance(item, str) for item in items) and (
        len(items) != 2 or any(re.search(r"[:=,]", item) for item in items)
    ):
        return _read_words(items, variables, floats)
    if not any(as_sequence(item) is not None or is_instance(item, "sympy", "Interval") for item in items):
        return read_side(items, "the box", floats), {}
    if len(items) != len(variables):
        raise InputError(f"the box must have one side for each variable, not {len(items)} in all: {listing(variables)}")
    return None, {
        name: read_side(item, f"the side of {name_text(name)}", floats)
        for name, item in zip(variables, items, strict=True)
    }


def sort_names(names: Iterable[str]) -> list[str]:
    """Sort variables naturally: x2 before x10."""
    return sorted(names, key=natural_key)


def box_intervals(box: Box) -> dict[str, Interval]:
    return {
        name: Interval(*(End(value, (axis, i) in box.open_ends) for i, value in enumerate(side)))
        for axis, (name, side) in enumerate(zip(box.variables, box.sides, strict=True))
    }


def _read_words(
    words: Sequence[str], variables: Sequence[str], floats: str | None
) -> tuple[Interval | None, dict[str, Interval]]:
    """Read the values of --box."""
    pairs, common = [], []
    for word in words:
        items = comma_items(word)
        for item in items if all(map(_NAMED.fullmatch, items)) and items else [word]:
            if match := _NAMED.fullmatch(item):
                pairs.append((match[1].strip(), match[2]))
            else:
                common.append(read_side(item, "the box", floats))
    if len(common) > 1:
        raise InputError("the box has several sides without a name: write each as NAME=LOW:HIGH")
    return (common[0] if common else None), _named_sides(pairs, variables, floats)


def _named_sides(
    pairs: Iterable[tuple[object, object]], variables: Sequence[str], floats: str | None
) -> dict[str, Interval]:
    sides = {}
    for key, value in pairs:
        name = variable_named(key, variables)
        if name in sides:
            raise InputError(f"the box has two sides for {name_text(name)}")
        sides[name] = read_side(value, f"the side of {name_text(name)}", floats)
    return sides


def read_side(value: Any, what: str, floats: str | None) -> Interval:
    opens = False, False
    if is_instance(value, "sympy", "Interval"):
        ends, opens = [value.start, value.end], (bool(value.left_open), bool(value.right_open))
    elif isinstance(value, str):
        ends = value.split(":")
        if len(ends) == 1 and (match := re.fullmatch(r"\s*([\[(])(.*)([\])])\s*", value, re.DOTALL)):
            ends, opens = comma_items(match[2]), (match[1] == "(", match[3] == ")")
    else:
        ends = as_sequence(value) or []
    if len(ends) != 2:
        form = "LOW:HIGH, such as -1:1" if isinstance(value, str) else "a pair (low, high)"
        raise InputError(f"{what} is {shown(value)}, but must be {form}")
    lower, upper = (_read_end(ends[end], end, opens[end], what, floats) for end in (0, 1))
    if lower.value > upper.value:
        low, high = (
            shown(ends[k] if isinstance(end, IrrationalEnd) else end.value) for k, end in enumerate((lower, upper))
        )
        raise InputError(f"{what} is reversed: its lower end {low} is above its upper end {high}")
    return Interval(lower, upper)


def _read_end(value: Any, end: int, is_open: bool, what: str, floats: str | None) -> End:
    try:
        return End(read_number(value, f"the {('lower', 'upper')[end]} end of {what}", floats=floats), is_open)
    except InputError:
        with suppress(InputError):
            written = (
                read_sympy(value, floats).goal
                if is_sympy(value)
                else read_expression(value)
                if isinstance(value, str)
                else None
            )
            if isinstance(written, Expression) and (found := irrational_end(written, end, is_open=is_open)):
                return found
        raise
