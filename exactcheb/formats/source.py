"""Text being read, and errors that point into it."""

from collections.abc import Generator, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeAlias, TypeVar

from exactcheb.errors import InputError, LimitError

T = TypeVar("T")
# A function that would recurse yields the inner call instead, and is sent its result.
Steps: TypeAlias = Generator[Any, Any, T]

UNKNOWN_ENCODING = "this character is not UTF-8, and its code page is unknown: save the text as UTF-8"


@dataclass(frozen=True)
class Source:
    """Text with "\\n" for line ends, and the file that it came from. Both are empty for a Python object."""

    text: str = ""
    origin: str = ""

    def error(self, at: int | None, message: str) -> InputError:
        """Return the error for a fault at this offset, or in the text as a whole."""
        place = [self.origin] if self.origin else []
        if at is not None and self.text:
            if self.origin or "\n" in self.text:
                place.append(f"line {self.line(at)}")
            place.append(f"column {at - self.text.rfind(chr(10), 0, at)}")
        return InputError(f"{', '.join(place)}: {message}" if place else message)

    @contextmanager
    def at(self, at: int | None, prefix: str = "") -> Iterator[None]:
        """Give this place to an error raised by code that does not know it."""
        try:
            yield
        except LimitError:
            raise
        except InputError as error:
            raise self.error(at, f"{prefix}{error}") from None

    def line(self, at: int) -> int:
        return self.text.count("\n", 0, at) + 1


def run(steps: Steps[T]) -> T:
    """Run nested calls on a stack of our own, so that the depth of the input never meets Python's limit."""
    stack: list[Steps[Any]] = [steps]
    result: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as stop:
            stack.pop()
            result = stop.value
    return result  # type: ignore[no-any-return]


def is_undecoded(text: str) -> bool:
    """Decide whether the text holds a byte that could not be decoded, which stands as a lone surrogate."""
    return not text.isascii() and any("\udc80" <= character <= "\udcff" for character in text)
