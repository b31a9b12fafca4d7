"""A Dask cluster as an executor, checked before it gets any work.

A worker that cannot unpickle a task shuts down, and Dask then waits for another for ever. So what is sent are
closures, which Dask pickles by value, and which import this package only inside a `try`.
"""

import hashlib
import pickle
import sys
from collections.abc import Callable
from concurrent.futures import Executor, Future
from functools import cache
from math import inf
from pathlib import Path
from typing import Any

from exactcheb import memory
from exactcheb.errors import InputError


class Cluster(Executor):
    def __init__(self, executor: Executor, client: Any) -> None:
        """Raise `InputError` if the scheduler or a worker has no exactcheb, or another."""
        self._executor, survey = executor, _survey()
        self._release = survey()["release"]
        found = client.run(survey)
        places = {f"the worker {address}": each for address, each in found.items()}
        places = {f"the scheduler {client.scheduler.address}": client.run_on_scheduler(survey), **places}
        faults = [
            f"{place} has {each['release']}" for place, each in places.items() if each["release"] != self._release
        ]
        if faults:
            raise InputError(f"this process has {self._release}, but {'; '.join(faults)}: install the same everywhere")
        self.remote_workers = [memory.Worker(address, each["threads"], each["free"]) for address, each in found.items()]

    def submit(self, task: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        expected, packed, survey = self._release, pickle.dumps((task, args, kwargs)), _survey()

        def exactcheb_task() -> Any:
            if (release := survey()["release"]) != expected:  # It has joined since the check.
                raise ImportError(f"a worker has {release}, and this process has {expected}")
            task, args, kwargs = pickle.loads(packed)
            return task(*args, **kwargs)

        return self._executor.submit(exactcheb_task)


def _survey() -> Callable[..., dict[str, Any]]:
    def survey(dask_worker: Any = None) -> dict[str, Any]:
        try:
            import exactcheb
        except Exception as error:
            return {"release": f"no exactcheb ({error})"}
        try:
            from exactcheb.cluster import describe
        except ImportError:
            return {"release": f"exactcheb {getattr(exactcheb, '__version__', '')} (another build)"}
        return describe(dask_worker)

    return survey


def describe(worker: Any) -> dict[str, Any]:
    """Describe the process that this runs in, given its worker; Dask may also pass its scheduler."""
    if not hasattr(worker, "memory_manager"):
        return {"release": _release()}
    free = min(memory.available(), worker.memory_manager.memory_limit or inf)
    return {"release": _release(), "threads": worker.state.nthreads, "free": free}


@cache
def _release() -> str:
    """Two builds can share a version number, so a digest of the source is part of the name."""
    version = sys.modules["exactcheb"].__version__
    sources = sorted(
        hashlib.sha256(path.read_text("utf-8").encode()).digest() for path in Path(__file__).parent.rglob("*.py")
    )
    return f"exactcheb {version} (build {hashlib.sha256(b''.join(sources)).hexdigest()[:8]})"
