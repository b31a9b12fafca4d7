"""Putting the body of an input's own function in the place of each call."""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from exactcheb import limits
from exactcheb.formats.source import Steps

Value = TypeVar("Value")


class Inliner(Generic[Value]):
    """Reads a body once for each list of arguments. A few lines can double that at every level, so it is limited."""

    def __init__(self) -> None:
        self.active: list[Hashable] = []  # the functions being read, the innermost last
        self.called: set[Hashable] = set()
        self._values: dict[Hashable, Value] = {}
        self._tokens = 0

    def call(
        self, function: Hashable, arguments: Hashable, tokens: int, read: Callable[[], Steps[Value]]
    ) -> Steps[Value]:
        """`tokens` is the length of the body. Reading it the first time is paid for by the size of the input."""
        if (function, arguments) not in self._values:
            self._tokens += tokens * (function in self.called)
            limits.INLINED_TOKENS.enforce(self._tokens)
            self.called.add(function)
            self.active.append(function)
            limits.NESTING.enforce(len(self.active))
            self._values[function, arguments] = yield read()
            self.active.pop()
        return self._values[function, arguments]
