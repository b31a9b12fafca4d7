"""The lines of an .nl file, and the numbers on them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from flint import fmpq

from exactcheb import limits
from exactcheb.errors import InputError, shown
from exactcheb.formats.numerals import DECIMAL, numeral_value
from exactcheb.formats.source import Source

_LINE = re.compile(r"^[ \t]*+([^#\n \t][^#\n]*+)#?(.*+)", re.MULTILINE)
_FIELD = re.compile(r"[^ \t]++")
_COUNT = re.compile(r"[0-9]{1,18}")
_NUMBER = re.compile(rf"([-+]?)({DECIMAL})")


@dataclass(frozen=True, slots=True)
class Line:
    source: Source
    at: int
    text: str
    comment: str

    def error(self, message: str) -> InputError:
        return self.source.error(self.at, message)

    def unexpected(self, wanted: str) -> InputError:
        return self.error(f"{wanted} was expected, not {shown(self.text)}")

    def fields(self, shape: str) -> list[str]:
        """Return a field for each word of a shape such as "J<constraint> <terms>", without the leading letter."""
        fields = _FIELD.findall(self.text, shape[0].isalpha())
        if len(fields) != shape.count("<"):
            raise self.unexpected(f"'{shape}'")
        return fields

    def count(self, field: str) -> int:
        if not _COUNT.fullmatch(field):
            raise self.error(f"a whole number, 0 or more, was expected, not {shown(field)}")
        return int(field)

    def counts(self, shape: str) -> list[int]:
        return [self.count(field) for field in self.fields(shape)]

    def all_counts(self) -> list[int]:
        return [self.count(field) for field in _FIELD.findall(self.text)]

    def number(self, field: str) -> fmpq:
        if not (match := _NUMBER.fullmatch(field)):
            raise self.error(f"a finite decimal number was expected, not {shown(field)}")
        value = numeral_value(match[2])
        return -value if match[1] == "-" else value


class Lines:
    """The lines that hold more than a comment. A loop and `take` draw on the same supply."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._rest = self._split()

    def __iter__(self) -> Iterator[Line]:
        return self._rest

    def take(self, wanted: str) -> Line:
        if (line := next(self._rest, None)) is None:
            raise self.cut_short(f"{wanted} was expected")
        return line

    def cut_short(self, evidence: str) -> InputError:
        return self._source.error(len(self._source.text.rstrip()), f"the file seems cut short: {evidence}")

    def _split(self) -> Iterator[Line]:
        for count, match in enumerate(_LINE.finditer(self._source.text), 1):
            limits.TOKENS.enforce(count)
            if match.end(1) == len(self._source.text):
                raise self.cut_short("the last line has no line end, so it may have lost digits")
            yield Line(self._source, match.start(1), match[1].rstrip(" \t"), match[2])
