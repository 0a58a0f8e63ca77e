"""Resources, and tasks with their modes. Each keeps its index in the draft."""

from __future__ import annotations

from typing import Any

from .draft import MAX_NUMBER, Draft, Row, negated
from .source import Source


def add_resources(source: Source, draft: Draft) -> None:
    for index, (resource, name) in enumerate(zip(source.data.resources, source.resource_names, strict=True)):
        if index in source.machines:
            draft.add_resource(name, breaks=resource.breaks or None)
        elif index in source.consumables:
            draft.add_resource(name, kind="stock", initial=_capacity(source, index))
        else:
            draft.add_resource(name, capacity=_capacity(source, index), breaks=resource.breaks or None)


def _capacity(source: Source, resource: int) -> int:
    """One that stands for no limit becomes all that could be asked for."""
    capacity: int = source.data.resources[resource].capacity
    demands = (int(mode.demands[mode.resources.index(resource)]) for mode in source.modes_on(resource))
    return capacity if capacity <= MAX_NUMBER else min(capacity, sum(demands))


def add_tasks(source: Source, draft: Draft) -> None:
    for index in range(len(source.task_names)):
        _add_task(source, draft, index)


def _add_task(source: Source, draft: Draft, index: int) -> None:
    task, modes = source.data.tasks[index], source.modes(index)
    # Idle time may run through breaks. Without any, an open range says the same, and more searches take it.
    is_blocking = bool(task.allow_idle) and any(map(source.breaks, modes))
    row = draft.add_task(
        source.task_names[index],
        [_mode(source, mode, is_open=task.allow_idle and not is_blocking) for mode in modes],
        release=max(task.earliest_start, 0),
        earliest_end=task.earliest_end if task.earliest_end > 0 else None,
        optional=bool(task.optional),
        blocking=is_blocking,
        split="breaks" if task.allow_breaks else None,
    )
    if min(task.latest_start, task.latest_end) < 0:
        draft.add_clause(source.title("a latest time below 0", [index]), [negated(source.present(index))])
    else:
        row.update(latest_start=source.limit(task.latest_start), deadline=source.limit(task.latest_end))


def _mode(source: Source, mode: Any, is_open: bool) -> Row:
    names = source.resource_names
    demands = zip(mode.resources, mode.demands, strict=True)
    consumes = {names[resource]: demand for resource, demand in demands if demand and resource in source.consumables}
    return {
        "name": str(mode.name) or None,
        "duration": {"min": mode.duration} if is_open else mode.duration,
        "uses": {names[resource]: amount for resource, amount in source.held(mode).items()},
        "consumes": consumes or None,
    }
