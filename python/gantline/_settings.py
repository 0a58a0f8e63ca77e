"""The limits and settings of a search, and how a search ends."""

from __future__ import annotations

import numbers
import operator
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

from ._errors import InternalError, Interrupted, RequestError

_Raw = TypeVar("_Raw")
_Answer = TypeVar("_Answer")

MOST_UNSIGNED = 2**64 - 1
MOST_SIGNED = 2**63 - 1
_MOST_THREADS = 1024


class Event(Protocol):
    """Such as a `threading.Event`."""

    def is_set(self) -> bool: ...


def whole(keyword: str, number: Any, least: int = 0, most: int = MOST_SIGNED) -> int:
    """`number` as an `int`, which may also be written as `1e6` or come from NumPy."""
    is_whole = number.is_integer() if isinstance(number, float) else hasattr(number, "__index__")
    if not is_whole or isinstance(number, bool) or not least <= number <= most:
        limit = f"from {least} to {most}" if most < MOST_SIGNED or is_whole and number > most else f"of {least} or more"
        raise RequestError(f"{keyword}: expected a whole number {limit}, not {number!r}")
    return int(number) if isinstance(number, float) else operator.index(number)


def says_stop(returned: Any) -> bool:
    """Whether a callback returned `True`, be it NumPy's. Other true values, such as what `write` returns, are not."""
    return returned is True or getattr(returned, "dtype", None) == "bool" and returned.shape == () and bool(returned)


@dataclass(kw_only=True)
class Settings:
    """The native module reads these, and checks the names among them."""

    time_limit: float | None = 60.0
    work_limit: Any = None
    threads: Any = 0
    seed: Any = 0
    method: str = "auto"
    irs_variant: int | None = None
    budget_ratio: int | None = None
    search: str = "auto"
    propagation: str = "auto"
    plan: bool = False
    why: bool = True
    best_effort: bool = False
    stop: Event | None = None
    _began: float = field(default_factory=time.monotonic, init=False)

    def __post_init__(self) -> None:
        limit: object = self.time_limit
        if limit is not None and not (isinstance(limit, numbers.Real) and float(limit) >= 0):
            raise RequestError(f"time_limit: expected a number of seconds or None, not {limit!r}")
        if self.stop is not None and not hasattr(self.stop, "is_set"):
            raise RequestError(f"stop: expected a threading.Event, not {self.stop!r}")
        self.threads = whole("threads", self.threads, most=_MOST_THREADS)
        self.seed = whole("seed", self.seed, most=MOST_UNSIGNED)
        if self.work_limit is not None:
            self.work_limit = whole("work_limit", self.work_limit, most=MOST_UNSIGNED)
        if self.irs_variant is not None:
            self.irs_variant = whole("irs_variant", self.irs_variant, 1, 3)
        if self.budget_ratio is not None:
            self.budget_ratio = whole("budget_ratio", self.budget_ratio, 1, 2**32 - 1)
        self.method, self.search, self.propagation = str(self.method), str(self.search), str(self.propagation)
        self.plan, self.why = bool(self.plan), bool(self.why)
        self.best_effort = bool(self.best_effort)

    @property
    def time_left(self) -> float | None:
        """The limit covers the whole call, and so the time that it took to hand the model over."""
        return None if self.time_limit is None else max(0.0, self.time_limit - (time.monotonic() - self._began))


def conclude(ending: tuple[_Raw | None, BaseException | None], make: Callable[[_Raw], _Answer]) -> _Answer:
    """The answer of a native search. It is made even if an exception cut the search short, and Ctrl-C carries it."""
    raw, raised = ending
    if raw is None:
        raise raised or InternalError("internal fault: a search ended with neither an answer nor an error")
    answer = make(raw)
    if type(raised) is KeyboardInterrupt:
        raise Interrupted(answer)
    if raised is not None:
        raise raised
    return answer
