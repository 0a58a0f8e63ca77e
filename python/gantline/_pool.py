"""Solves handed to an executor, whatever its kind, and their answers as they come back."""

from __future__ import annotations

import math
import os
import queue
import socket
import threading
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from typing import Any, NamedTuple, Protocol

from ._errors import Interrupted, RequestError
from ._model import Model
from ._result import Result

# On Windows, Ctrl-C gets through only between two waits.
_POLL_SECONDS = 0.1


class DaskClient(Protocol):
    """A `dask.distributed.Client`. Dask itself is never imported here."""

    def get_executor(self, **options: Any) -> Any: ...

    def nthreads(self) -> Any: ...


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def slots(executor: Executor | DaskClient | None) -> int | None:
    """How many solves run at once, if that can be told."""
    if executor is not None and hasattr(executor, "nthreads"):
        return sum(executor.nthreads().values()) or None
    # The standard executors have no public name for their size.
    return int(getattr(executor, "_max_workers", 0)) or None


def check_options(options: Mapping[str, Any]) -> None:
    """Raises here, once, what every solve would raise."""
    for name in sorted(options.keys() & {"stop", "resume", "progress"}):
        raise RequestError(f"{name}: it cannot be shared by several solves")
    # An empty model is solved at once. An objective or a warm start may name tasks, so each model judges those.
    trial: dict[str, Any] = {**options, "objective": None, "warm_start": None}
    Model().solve(**trial)


class _Deadline(NamedTuple):
    """A time by `time.time()`, which the processes of one host share."""

    host: str
    time: float

    def seconds_left(self) -> float:
        """Another host's clock may differ, so there the solve's own limit has to do."""
        return max(0.0, self.time - time.time()) if socket.gethostname() == self.host else math.inf


class Pool:
    """Leaving its `with` block ends the solves, and leaves the caller's executor open."""

    def __init__(self, executor: Executor | DaskClient | None, at_once: int) -> None:
        """`at_once` sizes the pool of threads that stands in for a missing executor."""
        self._executor: Executor
        self._is_own = executor is None
        if executor is None:
            self._executor = ThreadPoolExecutor(at_once, "gantline")
        elif hasattr(executor, "get_executor"):
            # Two solves of one model are two tasks, since a time limit makes their results differ.
            self._executor = executor.get_executor(pure=False)
        elif hasattr(executor, "submit"):
            self._executor = executor
        else:
            raise RequestError(f"executor: expected a concurrent.futures.Executor or a Dask client, not {executor!r}")
        self._defaults: dict[str, Any] = {"threads": max(1, cores() // at_once) if self._is_own else 1}
        # An event reaches only the solves of this process.
        self._stop = threading.Event() if type(self._executor) is ThreadPoolExecutor else None
        self._pending: dict[Future[Result], int] = {}
        self._done: queue.SimpleQueue[Future[Result]] = queue.SimpleQueue()

    def submit(self, key: int, model: Model, options: Mapping[str, Any], until: float = math.inf) -> None:
        """A solve that has to wait for its turn still ends when `time.monotonic()` passes `until`."""
        deadline = _Deadline(socket.gethostname(), time.time() + until - time.monotonic())
        # A copy, since a solve sets `last_result`; and within a `partial`, which Dask does not look into.
        call = partial(_solve, model.copy(), {**self._defaults, **options, "stop": self._stop}, deadline=deadline)
        try:
            future = self._executor.submit(call)
        except BrokenExecutor as error:
            future = Future()
            future.set_exception(error)
        self._pending[future] = key
        future.add_done_callback(self._done.put)

    def answers(self, until: float = math.inf) -> Iterator[tuple[int, Result | Exception]]:
        """Each key with its answer, until none is pending or `time.monotonic()` passes `until`."""
        while self._pending and (left := until - time.monotonic()) > 0:
            try:
                future = self._done.get(timeout=min(left, _POLL_SECONDS))
            except queue.Empty:
                continue
            if future in self._pending:
                answer = _answer(future)
                yield self._pending.pop(future), answer

    def drop_waiting(self) -> None:
        """Forgets the solves that have not begun. Only the standard executors are known to tell which those are."""
        if isinstance(self._executor, ThreadPoolExecutor | ProcessPoolExecutor):
            self._pending = {future: key for future, key in self._pending.items() if not future.cancel()}

    def stop(self) -> list[tuple[int, Result | Exception]]:
        """Cancels what has not begun, and gives the best so far of the solves that can be stopped."""
        pending, self._pending = self._pending, {}
        begun = [future for future in pending if not future.cancel()]
        if self._stop is not None:
            self._stop.set()
        return [(pending[future], _answer(future)) for future in begun if self._stop is not None or future.done()]

    def __enter__(self) -> Pool:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        if self._is_own:
            self._executor.shutdown()


def _solve(model: Model, options: Mapping[str, Any], *, deadline: _Deadline) -> Result:
    left = deadline.seconds_left()
    if left < math.inf:
        options = {**options, "time_limit": min(options["time_limit"], left)}
    return model.solve(**options)


def _answer(future: Future[Result]) -> Result | Exception:
    if future.cancelled():
        return CancelledError("the executor cancelled this solve")
    error = future.exception()
    if error is None:
        return future.result()
    # Ctrl-C at a terminal also reaches the processes of a pool.
    if isinstance(error, Interrupted) and isinstance(error.result, Result):
        return error.result
    return error if isinstance(error, Exception) else CancelledError(f"the solve ended with {error!r}")
