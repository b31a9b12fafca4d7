"""S-expressions."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from exactcheb import limits
from exactcheb.formats.source import UNKNOWN_ENCODING, Source, is_undecoded


class Atom(NamedTuple):
    text: str
    at: int
    quote: str = ""  # '"' for a string, "|" for a quoted symbol


@dataclass(slots=True, eq=False)
class Form:
    """A list in brackets, of `length` tokens in all."""

    items: list["Atom | Form"]
    at: int
    length: int = 0

    @property
    def head(self) -> str | None:
        first = self.items[0] if self.items else None
        return first.text if isinstance(first, Atom) and first.quote != '"' else None

    @property
    def keyword(self) -> str | None:
        """The head, unless bars make it an ordinary symbol: |let| is not let."""
        return self.head if self.head is not None and not self.items[0].quote else None  # type: ignore[union-attr]


Item = Atom | Form


def parse(source: Source, string: str) -> list[Item]:
    """Return the top-level items. `string` is the pattern of a string, in which the two formats differ."""
    pattern = rf";.*|[\s\ufeff]+|(?P<string>{string})|(?P<quoted>\|[^|]*+\|)"
    pattern += r'|(?P<atom>[^\s()\[\];"|,]+|,)|(?P<sign>.)'
    stack = [Form([], 0)]
    for count, match in enumerate(match for match in re.finditer(pattern, source.text) if match.lastgroup):
        limits.TOKENS.enforce(count)
        text, at = match[0], match.start()
        if match.lastgroup in ("atom", "quoted") and is_undecoded(text):
            raise source.error(at, UNKNOWN_ENCODING)
        if match.lastgroup != "sign":
            stack[-1].items.append(Atom(text, at) if match.lastgroup == "atom" else Atom(text[1:-1], at, text[0]))
        elif text in "([":
            limits.NESTING.enforce(len(stack))
            stack.append(Form([], at, -count))
        elif text not in ")]":
            raise source.error(at, f"this {text!r} is never closed")
        elif len(stack) == 1 or source.text[stack[-1].at] + text not in ("()", "[]"):
            raise source.error(at, f"this {text!r} closes no bracket of its kind")
        else:
            form = stack.pop()
            form.length += count
            stack[-1].items.append(form)
    if len(stack) > 1:
        raise source.error(stack[-1].at, "this bracket is never closed")
    return stack[0].items
