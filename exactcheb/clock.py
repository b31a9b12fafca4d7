"""Time limits. A `Clock` runs for a block of code, and each `checkpoint` in it may end that block.

Every costly step measures itself against a limit on size first, and that is a checkpoint too.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from math import inf

from exactcheb.errors import UndecidedError

now = time.monotonic
_POLL_SECONDS = 0.05


class OutOfTime(UndecidedError):
    """Unwinds the work to whoever set the clock. A step of a search takes effect whole or not at all."""


class Clock:
    """Allows `seconds`, counted from `started`. A clock that is made under another shares its start and its end.

    `poll` is called now and then, and stops the work by returning True or by raising.
    """

    def __init__(
        self, seconds: float = inf, poll: Callable[[], bool] | None = None, started: float | None = None
    ) -> None:
        outer = _running.get()
        self.seconds, self.reserved = seconds, 0.0
        self.started: float = started if started is not None else outer.started if outer else now()
        self._deadline: float = min(self.started + seconds, outer._deadline if outer else inf)
        self._poll, self._next_poll = poll, -inf
        self._is_stopped = False
        self._failure: BaseException | None = None

    @property
    def left(self) -> float:
        return self._deadline - self.reserved - now()

    @property
    def is_over(self) -> bool:
        return self._is_stopped or self.left <= 0

    def expired(self, ahead: float = 0.0) -> bool:
        """Decide whether to stop, rather than begin work of `ahead` seconds."""
        if self._poll and not self._is_stopped and now() >= self._next_poll:
            self._next_poll = now() + _POLL_SECONDS
            token = _running.set(None)  # The caller's code is not ours to stop.
            try:
                self._is_stopped = self._poll()
            except BaseException as error:  # It waits, or it might pass for a failure of the floats.
                self._is_stopped, self._failure = True, error
            finally:
                _running.reset(token)
        return self._is_stopped or self.left <= ahead

    @contextmanager
    def running(self) -> Iterator[None]:
        token = _running.set(self)
        try:
            yield
        finally:
            _running.reset(token)

    @contextmanager
    def until_stopped(self) -> Iterator[None]:
        """Run the block, and leave it quietly when the time is up."""
        with suppress(OutOfTime), self.running():
            yield
        if self._failure:
            raise self._failure


_running: ContextVar[Clock | None] = ContextVar("clock", default=None)


def current() -> Clock:
    return _running.get() or Clock()


def checkpoint(ahead: float = 0.0) -> None:
    """Raise `OutOfTime` unless there is time for work of `ahead` seconds."""
    if (clock := _running.get()) and clock.expired(ahead):
        raise OutOfTime("the time limit was reached")


@contextmanager
def checker_repeats(share: float) -> Iterator[None]:
    """Keep time back for the checker, which will take this share of the time that the block takes."""
    started = now()
    yield
    current().reserved += share * (now() - started)
