"""Long tables: the rows of one task are its modes, and the tasks of one job follow one another."""

from __future__ import annotations

import dataclasses
import itertools
import numbers
from typing import Any

from ._codec import Row
from ._errors import ModelError, quoted
from ._frames import cell_name
from ._names import name_of
from ._values import Mode

ROUTING_COLUMNS = ("job", "step", "machine", "amount", "mode")
_MODE_KEYS = {field.name for field in dataclasses.fields(Mode)}
# Repeated on each row of a job, these would count once for each of its tasks.
_JOB_KEYS = ("due", "due_from", "weight", "early_weight")


def sequenced(rows: list[tuple[str, Row]], has_names: bool) -> tuple[list[tuple[str, Row]], list[tuple[str, str]]]:
    """The rows under their tasks' names, and the pairs of tasks that follow one another.

    Without names of its own, a task is named `(job, step)`, where the step is by default its position in the job.
    """
    jobs: dict[str, dict[str, list[Row]]] = {}
    job_of: dict[str, str | None] = {}
    named, has_steps = [], any("step" in row for _, row in rows)
    for label, row in rows:
        subject = f"task {quoted(label)}" if has_names else f"row {label} of the tasks"
        if "job" not in row and (not has_names or "step" in row):
            raise ModelError(f'{subject}: its "job" is empty')
        if "job" in row and has_steps and "step" not in row:
            raise ModelError(f'{subject}: its "step" is empty')
        job = cell_name(row["job"]) if "job" in row else None
        tasks = {} if job is None else jobs.setdefault(job, {})
        name = label if has_names else cell_name((row["job"], row.get("step", len(tasks))))
        if job_of.setdefault(name, job) != job:
            hint = 'if that column holds the steps of each job, name it step, as in columns={"task": "step"}'
            raise ModelError(f"{subject}: it is in two jobs; {hint}")
        tasks.setdefault(name, []).append(row)
        named.append((name, row))
    follows: list[tuple[str, str]] = []
    for job, tasks in jobs.items():
        order = _in_order(job, tasks)
        follows += itertools.pairwise(order)
        _leave_to_last([tasks[name] for name in order])
    return named, follows


def _in_order(job: str, tasks: dict[str, list[Row]]) -> list[str]:
    """By their steps if those are numbers, and otherwise as in the table."""
    steps: dict[str, Any] = {name: rows[0].get("step") for name, rows in tasks.items()}
    if not all(isinstance(step, numbers.Real) for step in steps.values()):
        return list(tasks)
    order = sorted(tasks, key=steps.__getitem__)
    for first, second in itertools.pairwise(order):
        if steps[first] == steps[second]:
            raise ModelError(
                f"job {quoted(job)}: {quoted(first)} and {quoted(second)} have the same step, {name_of(steps[first])}"
            )
    return order


def _leave_to_last(tasks: list[list[Row]]) -> None:
    """If all rows of a job have the same due date and weight, those are the job's, and only its last task counts."""
    rows = [row for task in tasks for row in task]
    given = {key: [row[key] for row in rows if key in row] for key in _JOB_KEYS}
    for values in filter(None, given.values()):
        if len(values) < len(rows) or not all(_same(value, values[0]) for value in values):
            return
    for row in rows:
        for key in _JOB_KEYS:
            row.pop(key, None)
    for task in tasks[:-1]:
        task[0]["weight"] = 0
    tasks[-1][0].update({key: values[0] for key, values in given.items() if values})


def merged(rows: list[Row]) -> tuple[Row, list[Row] | None]:
    """What a task's rows share, and its modes if it has several. In a row, `name` is that of the mode."""
    fields: Row = {}
    for row in rows:
        for key in row.keys() - _MODE_KEYS:
            if not _same(fields.setdefault(key, row[key]), row[key]):
                raise ModelError(f"its rows differ in {quoted(key)}: {fields[key]!r} and {row[key]!r}")
    # A wide table that is melted has a row without a duration for each machine that cannot do the task.
    ways = [row for row in rows if "duration" in row] or rows[:1]
    modes = [{key: row[key] for key in row.keys() & _MODE_KEYS} for row in ways]
    if len(modes) == 1:
        return {**fields, **{key: value for key, value in modes[0].items() if key != "name"}}, None
    names = [mode.get("name") for mode in modes]
    for name in names:
        if names.count(name) > 1:
            which = "without a machine" if name is None else f"for {quoted(name)}"
            raise ModelError(f'it has two rows {which}; tell them apart by a column "mode", or by "step"')
    return fields, modes


def _same(first: Any, second: Any) -> bool:
    return first is second or (first == second) is True
