"""A result in PyJobShop's terms."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import TYPE_CHECKING

import gantline

from .draft import quoted
from .source import Source

if TYPE_CHECKING:
    import pyjobshop  # type: ignore[import-untyped, unused-ignore]

_STATUSES = {"optimal": "OPTIMAL", "feasible": "FEASIBLE", "infeasible": "INFEASIBLE", "unknown": "TIME_LIMIT"}


def to_pyjobshop(result: gantline.Result, data: pyjobshop.ProblemData | pyjobshop.Model) -> pyjobshop.Result:
    """PyJobShop's `Result` for a result of `from_pyjobshop(data)`. Its `best` is the `Solution` that their plots take.

    Tasks are matched by name, so the model may have been saved or changed in between. Tasks that `data` lacks are left
    out. Of a ranked objective, the first rank is given.

    Raises:
        RequestError: The result lacks a task that `data` requires, or picks a mode that `data` lacks.
    """
    if not isinstance(result, gantline.Result):
        raise gantline.RequestError(f"result: expected a Result of Gantline, not {type(result).__name__}")
    source = Source(data)
    import pyjobshop

    tasks = [_scheduled(source, result, index) for index in range(len(source.task_names))] if result else []
    return pyjobshop.Result(
        objective=_first_rank(result.objective, math.inf),
        lower_bound=_first_rank(result.bound if result else None, 0.0),
        status=pyjobshop.SolveStatus[_STATUSES[result.status.value]],
        runtime=result.seconds,
        best=pyjobshop.Solution(source.data, tasks),
    )


def _first_rank(score: int | tuple[int, ...] | None, default: float) -> float:
    if score is None:
        return default
    return float(score[0] if isinstance(score, tuple) else score)


def _scheduled(source: Source, result: gantline.Result, index: int) -> pyjobshop.ScheduledTask:
    from pyjobshop import ScheduledTask

    name, task, modes = source.task_names[index], source.data.tasks[index], source.data.task2modes(index)
    if name not in result:
        if not task.optional:
            raise gantline.RequestError(f"the result does not fit the data: it does not carry out {quoted(name)}")
        return ScheduledTask(0, [], 0, 0, present=False)
    row = result[name]
    position, start, end = row.mode or 0, row.start or 0, row.end or 0
    if position >= len(modes):
        raise gantline.RequestError(f"the result does not fit the data: {quoted(name)} has no mode {position} there")
    mode = source.data.modes[modes[position]]
    paused = sum(later[0] - earlier[1] for earlier, later in pairwise(row.pieces))
    idle = max(0, end - start - paused - int(mode.duration)) if task.allow_idle else 0
    return ScheduledTask(modes[position], list(mode.resources), start, end, idle, paused)
