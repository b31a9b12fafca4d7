"""The syntax tree of problem text. It says what was written; `meaning` says what the names in it stand for."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from exactcheb.formats.text.tokens import NAME_KINDS, Token


class Group(NamedTuple):
    """What stands between two brackets or two bars, parted by commas."""

    opening: Token
    items: list["Tree"]
    closing: Token


class Call(NamedTuple):
    r"""A word with what follows it: a bracket, or the two arguments of \frac. After a variable it is a product."""

    head: Token
    arguments: list["Token | Group"]


class Factor(NamedTuple):
    """`joint` is the "*", "/" or "//" before it, if there is one. `first` is its first token, which may be a sign."""

    joint: Token | None
    first: Token
    is_negative: bool
    base: Token | Group | Call
    caret: Token | None = None
    exponent: "Factor | None" = None


@dataclass(slots=True)
class Sum:
    """A sum of products. It `is_constant` if it has no names but those of constants defined before it."""

    products: list[list[Factor]]
    is_constant: bool


class Names(NamedTuple):
    """The `x, y` of `x, y in [0, 1]` and of `0 <= x, y <= 1`."""

    tokens: list[Token]


class Chain(NamedTuple):
    """Operands with a relation, "=" or "in" between each two."""

    operands: list[Sum | Names]
    signs: list[Token]


class Logic(NamedTuple):
    """The `sign` is "and", "or", "=>" or "not"."""

    sign: Token
    parts: list["Tree"]


Tree = Sum | Chain | Logic


@dataclass(eq=False)
class Statement:
    """`after` is the word of the kind "for" that governs it, or "below" if a "subject to" stands above it.

    With a `name` or `parameters` it is a definition. `mentions` are the names in its body, which has `length`
    tokens and stops at the offset `end`.
    """

    body: Tree
    at: int
    end: int
    length: int
    mentions: set[str]
    after: str | None = None
    direction: Token | None = None
    name: Token | None = None
    parameters: list[Token] | None = None


class Form(Enum):
    """The forms that a side can have."""

    MEMBER = auto()  # x in [0, 1]; or the interval alone, for every variable
    BETWEEN = auto()  # 0 <= x <= 1
    HALF = auto()  # x >= 0


def start_of(tree: Tree | Names) -> int:
    while not isinstance(tree, Sum | Names):
        tree = tree.operands[0] if isinstance(tree, Chain) else tree.parts[0]
    return tree.tokens[0].at if isinstance(tree, Names) else tree.products[0][0].first.at


def lone_base(tree: Tree | Names) -> Token | Group | Call | None:
    """Return the atom that the tree consists of, if it has no operator."""
    if not isinstance(tree, Sum) or len(tree.products) > 1 or len(tree.products[0]) > 1:
        return None
    (factor,) = tree.products[0]
    return None if factor.caret or factor.first.kind in ("+", "-") else factor.base


def lone_name(tree: Tree | Names) -> Token | None:
    base = lone_base(tree)
    return base if isinstance(base, Token) and base.kind in NAME_KINDS else None


def names_in(tree: Tree | Names) -> list[Token]:
    """Return the names in `x`, `x, y` or `(x, y)`, and none for anything else."""
    if isinstance(tree, Names):
        return tree.tokens
    base = lone_base(tree)
    found = [
        lone_name(item) for item in (base.items if isinstance(base, Group) and base.opening.kind == "(" else [tree])
    ]
    return [name for name in found if name] if all(found) else []


def is_interval(tree: Tree | Names) -> bool:
    """Decide whether the tree begins with `[a, b]`, for constants a and b."""
    if not isinstance(tree, Sum) or not tree.is_constant:
        return False
    first = tree.products[0][0]
    return first.first.text == "[" and isinstance(first.base, Group) and len(first.base.items) > 1


def form_of(tree: Tree) -> Form | None:
    """Return the form of side that the tree has, if any."""
    if not isinstance(tree, Chain):
        return Form.MEMBER if is_interval(tree) else None
    if any(sign.gap == "\n" for sign in tree.signs):  # A side has its relations on its own line.
        return None
    kinds = [sign.kind for sign in tree.signs]
    if kinds == ["in"] or (kinds == ["="] and is_interval(tree.operands[1])):
        return Form.MEMBER if names_in(tree.operands[0]) else None
    if not all(sign.text[0] in "<>" for sign in tree.signs):
        return None
    constant = [isinstance(operand, Sum) and operand.is_constant for operand in tree.operands]
    if constant == [True, False, True]:
        return Form.BETWEEN if names_in(tree.operands[1]) else None
    if constant in ([True, False], [False, True]):
        return Form.HALF if lone_name(tree.operands[constant.index(False)]) else None
    return None
