"""Playing a result under other durations, and carrying a plan out."""

from __future__ import annotations

import json
import numbers
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from . import _native
from ._errors import RequestError, quoted, unknown_name
from ._guard import Guarded
from ._names import Ref, name_of
from ._settings import MOST_UNSIGNED, conclude, whole
from ._values import MAX_NUMBER, Items, Printed, Whole


class _Positions:
    """The native module knows tasks by position."""

    def __init__(self, outcome: _native.Outcome) -> None:
        self.names = outcome.task_names()
        self._by_name = {name: position for position, name in enumerate(self.names)}

    def of(self, task: Ref) -> int:
        name = name_of(task)
        if name not in self._by_name:
            raise unknown_name("task", name, self.names)
        return self._by_name[name]


@dataclass(frozen=True)
class Spread:
    """The makespans of a simulation's runs. 95% of them are within `p95`."""

    min: int
    median: int
    mean: float
    p95: int
    max: int


@dataclass(frozen=True)
class Simulation(Printed):
    """What happened in the runs of `Result.simulate`. `print()` shows the command's report.

    Attributes:
        runs, failed_runs: The number of runs, and of those that broke a rule.
        planned: The result's makespan; for uncertain durations, the guaranteed one.
        makespan: Over the runs.
        drops: For mixed criticality: the number of runs that dropped each task.
        sample: The first run that broke a rule, or else the first run, as in the JSON form: its `tasks`, `switches`,
            `dropped` and `violations`.
    """

    runs: int
    failed_runs: int
    planned: int
    makespan: Spread
    drops: Mapping[str, int] | None = field(repr=False)
    sample: Mapping[str, list[Any]] = field(repr=False)


def simulate(
    outcome: _native.Outcome,
    overruns: Items[Ref, Whole],
    durations: Items[Ref, Whole],
    runs: int | None,
    probability: object,
    seed: int,
) -> Simulation:
    positions = _Positions(outcome)

    def by_position(what: str, lengths: Items[Ref, Whole]) -> list[tuple[int, int]]:
        return [
            (positions.of(task), whole(f"the {what} of {quoted(name_of(task))}", length, most=MAX_NUMBER))
            for task, length in lengths.items()
        ]

    if probability is not None and not isinstance(probability, numbers.Real):
        raise RequestError(f"overrun_probability: expected a number from 0 to 1, not {probability!r}")
    choices = {
        "overruns": by_position("overrun", overruns),
        "durations": by_position("duration", durations),
        "runs": None if runs is None else whole("runs", runs),
        "overrun_probability": probability,
        "seed": whole("seed", seed, most=MOST_UNSIGNED),
    }
    return conclude(_native.simulate(outcome, choices), lambda printed: _simulation(*printed))


def _simulation(text: str, report: str) -> Simulation:
    root = json.loads(text)
    drops = {row["name"]: row["runs"] for row in root["drops"]} if "drops" in root else None
    spread = Spread(*(root["makespan"][key] for key in ("min", "median", "mean", "p95", "max")))
    return Simulation(text, report, root["runs"], root["failed_runs"], root["planned"], spread, drops, root["sample"])


class Ready(NamedTuple):
    """A task that may start now, and must by `latest`. Another start or end may bring that forward."""

    task: str
    latest: int


class Dispatcher(Guarded):
    """Carries out a plan: told what has started and ended, it says what may start, and by when it must.

    Report events in the order of time, and the ends of an instant before its starts. Whoever starts each task while
    it is ready keeps every rule and the guaranteed makespan. A call that raises changes nothing.
    """

    def __init__(self, outcome: _native.Outcome) -> None:
        """Dispatchers come from `Result.dispatch`, not from here."""
        self._dispatcher = _native.Dispatcher(outcome)
        self._positions = _Positions(outcome)

    def ready(self, now: Whole) -> list[Ready]:
        """The tasks that may start at `now`, the most urgent first."""
        ready = self._dispatcher.ready(whole("now", now))
        return [Ready(self._positions.names[position], latest) for position, latest in ready]

    def started(self, task: Ref, time: Whole) -> None:
        """Reports a start. Raises `RequestError` unless the task was ready then."""
        self._dispatcher.started(self._positions.of(task), whole("time", time))

    def ended(self, task: Ref, time: Whole) -> None:
        """Reports an end. Raises `RequestError` unless that gives the task a duration that the model allows."""
        self._dispatcher.ended(self._positions.of(task), whole("time", time))

    @property
    def next_start(self) -> int | None:
        """When a task is next ready, unless an end comes first. `None` if none can be before the next end."""
        return self._dispatcher.next_start()

    @property
    def finished(self) -> bool:
        """Whether every task has ended."""
        return self._dispatcher.is_finished()
