"""Telling what a word or a numeral was meant as, by the other names in the text. What stays in doubt is refused."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise

from exactcheb.errors import InputError, shown
from exactcheb.formats.source import Source
from exactcheb.formats.text import catalogue
from exactcheb.formats.text.literals import Literal
from exactcheb.formats.text.tokens import Token
from exactcheb.problem import names

UNKNOWN_FUNCTION = "is not a known function (define it first, as in g(x) = x^2)"

# The letters that are used together as variables.
_NEIGHBOURS = {a + b for run in ("abcd", "efg", "ijk", "lm", "pqr", "uv") for a, b in pairwise(run + run[::-1])}
_CONSTANT = re.compile(
    r"M_(?:E|PI|LOG|LN|SQRT|[12]_)\w*|L?DBL_\w+|FLT_\w+|HUGE_VAL[FL]?|(?:Inf|NaN)(?:16|32|64)|realm(?:ax|in)|[ℯⅇⅈ]"
    r"|infty|EulerGamma|GoldenRatio|Indeterminate"
)


def close_built_in(text: str) -> str | None:
    """Return the built-in problem of which the text may be a misspelling."""
    text = text.lower()
    if not 4 <= len(text) <= 30:
        return None
    if text in ("camel", "styblinski"):
        return next(name for name in names.BUILT_INS if text in name)
    import difflib

    return next(iter(difflib.get_close_matches(text, names.BUILT_INS, 1, 0.8)), None)


def is_foreign_constant(name: str) -> bool:
    return bool(_CONSTANT.fullmatch(name))


def doubtful(variables: Collection[str], *, all_written: bool = False) -> dict[str, str]:
    """Return the names that are read as variables only in quotes or with a side, each with what it may be."""
    found = names.mistakable(variables, all_written=all_written)
    for name in variables:
        if is_foreign_constant(name):
            found[name] = "may be a constant of a programming language: write its value"
        elif name not in found and (built_in := close_built_in(name)):
            found[name] = f"may be the built-in problem {built_in}, mistyped"
    return found


def refuse_mistyped_built_in(source: Source, tokens: Sequence[Token]) -> None:
    """Catch `three-hump-camle` and `rosenbrok:3`, before they are taken for differences or statements."""
    for before, token in pairwise([Token("break", "", 0), *tokens]):
        if token.kind == "name" and len(token.text) > 3 and before.kind in ("relation", "break", "direction"):
            match = re.compile(r"[A-Za-z]+(?:-[A-Za-z]+){1,2}|[A-Za-z]+(?=:(?!=))").match(source.text, token.at)
            if match and (close := close_built_in(match[0])):
                raise source.error(
                    token.at,
                    f"{shown(match[0])} is not a built-in problem; did you mean {close}? (all: {catalogue.LISTING})",
                )


def factors_of(word: str, declared: Collection[str]) -> list[str] | None:
    """Split a word that is not declared into letters that are, each with any digits, if that can be done.

    >>> factors_of("ax1", {"a", "x1"}), factors_of("ax", {"a", "x1"})
    (['a', 'x1'], None)
    """
    pieces = re.findall(r".[0-9]*", word)
    return pieces if len(pieces) > 1 and word not in declared and all(piece in declared for piece in pieces) else None


def is_vouched_for(hidden: str, known: Collection[str], variables: Collection[str]) -> bool:
    """Decide whether a name inside a numeral is `known`, or has a relative among the variables: b has a, b1 has b2."""
    stem, digits = names.split_subscript(hidden)
    related = (names.split_subscript(name) for name in variables)
    return hidden in known or any(
        (other == stem or (other + stem).lower() in _NEIGHBOURS) and bool(its_digits) == bool(digits)
        for other, its_digits in related
    )


def is_product_beside_products(literal: Literal) -> bool:
    """A text with 3x is not C, Fortran or Sollya, so its 2u or 3b-2 is a product. But it may be Julia, or complex."""
    return bool(re.fullmatch("[0-9]++(?:[uUlL]|[bBdDqQ][-+][0-9])", literal.text))


def ambiguous_number(
    literal: Literal, known: Collection[str], variables: Collection[str], has_products: bool
) -> str | None:
    """Return why a numeral that is likely a number may be a product all the same, or None.

    Every language writes 2e1, so only the name e1 itself tells against that. The other spellings come from
    languages without products such as 3x, and a text that `has_products` is in none of them.
    """
    hidden = literal.hides
    if hidden in known or (hidden.isalpha() and any(letter in known for letter in hidden)):
        beside = f"the variable {hidden if hidden in known else next(filter(known.__contains__, hidden))}"
    elif hidden[0] in "eE":
        return None
    elif has_products and hidden.isalpha():
        beside = "products without '*'"
    elif is_vouched_for(hidden, known, variables):
        beside = f"variables named like {hidden}"
    else:
        return None
    return f"{shown(literal.text)} is ambiguous beside {beside}: write a product with '*', a number as 0.5 or 5*10^-1"


def ambiguous_product(literal: Literal) -> str:
    """Word the doubt about a product that may be a numeral."""
    try:
        reading = f"write the number as {shown(literal.value())}"
    except InputError as error:
        reading = f"as a number, {error}"
    product = f"for the product, put '*' before {literal.hides}"
    return f"{shown(literal.text)} may be a number of another language, or a product: {product}; {reading}"
