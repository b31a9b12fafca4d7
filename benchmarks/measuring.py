"""Timing calls and whole processes, and printing the results as Markdown."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

from tabulate import tabulate


def best_time(call: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return min(times)


class Process(NamedTuple):
    code: int
    output: str
    seconds: float
    megabytes: float


def run_python(*arguments: object) -> Process:
    """Run a new interpreter. Its peak memory is read as Linux reports it."""
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.PIPE, text=True) as child:
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    return Process(os.waitstatus_to_exitcode(status), output, time.perf_counter() - start, usage.ru_maxrss / 1000)


def run_program(command: Sequence[str], given: str, seconds: float) -> tuple[str, float]:
    """Return what a program prints for this input, or nothing if it runs out of time, and the seconds taken."""
    start = time.perf_counter()
    try:
        output = subprocess.run(
            command, input=given, capture_output=True, text=True, timeout=seconds, check=False
        ).stdout
    except subprocess.TimeoutExpired:
        output = ""
    return output, time.perf_counter() - start


def print_table(headers: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    print(tabulate(rows, headers, tablefmt="github", disable_numparse=True), end="\n\n", flush=True)
