"""The conditions under which a search runs."""

from collections.abc import Callable

from exactcheb import clock, parallel
from exactcheb.clock import Clock


def run_until_stopped(search: Callable[[], None], timer: Clock) -> None:
    with timer.until_stopped():
        clock.checkpoint()  # Setting up BLAS takes time too.
        with parallel.serial_blas:
            search()
