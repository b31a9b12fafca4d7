"""Statements of a pasted program that only declare variables or load a library.

One rule serves `syms x y`, `var('x y')`, `x, y = sympy.symbols("x y")`, `@polyvar x[1:3]` and `x = sdpvar(3, 1)`:
a known keyword, followed by nothing but names, sizes and punctuation. The names before a "=", if there are any, are
the ones that the rest of the text uses.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from exactcheb import limits
from exactcheb.errors import InputError

_END = r" *+(?=[;\n#%]|\Z)"
_DECLARATION = re.compile(
    r"(?:[(\[]?(?P<targets>\w++(?: *+, *+\w++)*+),?[)\]]? *+= *+)?(?:\w++\.)*+"
    r"@?(?P<keyword>syms?|var|symbols|Symbol|polyvar|variables|sdpvar)(?P<rest>(?:[ (][\w ,'\"()\[\]:=]*+)?)" + _END
)
# Not declarations, but as little a part of the problem: a library, and the type before a definition.
_NOISE = re.compile(
    rf"(?:import [\w., ]++|from [\w.]++ import [\w*, ]++|using [A-Z][\w., ]++|(?:clear|close) all){_END}"
    r"|(?:(?:static|const|constexpr|long|double|float) ++)++(?=\w++ *+=(?P<typed>[^;\n]*+))"
)
_WHOLE_QUOTIENT = re.compile(r"(?:^|[-+(,{])\s*+([0-9]++ *+/ *+[0-9]++)(?![\w.])")
_ITEM = re.compile(r"(\w++)\[([0-9]{1,9}):([0-9]{1,9})\]|([^\W\d]++)([0-9]{0,9}):([0-9]{1,9})|[\w=:]++|[\[\]]")
_HARMLESS = ("real", "real=True")
_ASSUMPTIONS = ("positive", "negative", "nonnegative", "integer", "rational", "complex", "matrix", "clear")


@dataclass
class Declarations:
    """`vectors` are the names whose entries are variables, as x of x1, x2, x3."""

    variables: set[str] = field(default_factory=set)
    vectors: set[str] = field(default_factory=set)

    def read(self, text: str, at: int, name_of: Callable[[str], str | None]) -> int:
        """Take note of the declaration that begins here, and return its end; or `at`, if none does."""
        if noise := _NOISE.match(text, at):
            refuse_whole_quotient(noise["typed"] or "")
            if constant := re.search(r"\bimport .*\b([eEI])\b", noise[0]):
                raise InputError(f"this imports the constant {constant[1]}, which would be read as a variable here")
            return noise.end()
        match = _DECLARATION.match(text, at)
        if match is None:
            return at
        items = [item for item in _ITEM.finditer(match["rest"].replace(" = ", "=")) if item[0] not in _HARMLESS]
        for item in items:
            if item[0] in _ASSUMPTIONS or re.fullmatch(r"\w+=\w+", item[0]):
                raise InputError(f"a declaration with {item[0]} is not read: variables are real, and need sides")
        targets = re.findall(r"\w+", match["targets"] or "")
        sizes = [item[0] for item in items if re.fullmatch("[0-9]+", item[0])]
        if match["keyword"] == "sdpvar" and targets and len(sizes) == len(items):
            words, vectors = _sized(targets, sizes)
        elif (targets and not all(item[1] or item[4] or name_of(item[0]) for item in items)) or (
            match["rest"].startswith(" ") and re.search(r"\w\(", match["rest"])
        ):
            raise InputError("a declaration is read only if it lists names: write a constant as c = 2")
        else:
            words, vectors = _listed(targets, items)
        names = [name for word in words if (name := name_of(word))]
        if not names or len(names) < len(words):
            return at
        self.variables.update(names)
        self.vectors.update(vectors)
        return match.end()


def refuse_whole_quotient(c_code: str) -> None:
    if quotient := _WHOLE_QUOTIENT.search(c_code):
        raise InputError(f"C rounds {quotient[1]} down to a whole number: for the fraction, write it as in 1.0/2")


def _entries(vector: str, first: int, last: int) -> list[str]:
    limits.VARIABLES.enforce(last - first + 1)
    return [f"{vector}{k}" for k in range(first, last + 1)]


def _sized(targets: list[str], sizes: list[str]) -> tuple[list[str], list[str]]:
    """Read YALMIP's `x = sdpvar(rows, columns)`, in which one size means a square matrix."""
    if set(sizes) <= {"1"}:
        return targets, []
    if len(sizes) != 2 or "1" not in sizes or len(targets) > 1:
        raise InputError("a matrix of variables is not read: declare a vector, as in x = sdpvar(3, 1)")
    return _entries(targets[0], 1, max(int(size[:9]) for size in sizes)), targets


def _listed(targets: list[str], items: list[re.Match[str]]) -> tuple[list[str], list[str]]:
    words, vectors = [], []
    for item in items:
        if item[1]:  # Julia's x[1:3]
            words += _entries(item[1], int(item[2]), int(item[3]))
            vectors.append(item[1])
        elif item[4]:  # SymPy's x1:4, which leaves out its end
            words += _entries(item[4], int(item[5] or 0), int(item[6]) - 1)
        else:
            words.append(item[0])
    if len(targets) == 1 and words and words == _entries(targets[0], 0, len(words) - 1):
        return words, targets
    if targets and words and len(targets) != len(words):
        raise InputError(f"the declaration gives {len(words)} variables to {len(targets)} names: list them one by one")
    return (targets or words) if words else [], vectors
