"""Resources, and tasks with their modes and breaks. Each keeps its index in the draft."""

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
    stand_ins: dict[int, Row] = {}
    for index in range(len(source.task_names)):
        _add_task(source, draft, index)
        _add_breaks(source, draft, index, stand_ins)
    for index, mode in enumerate(source.data.modes):
        if mode.duration == 0 and source.breaks(mode):
            _start_outside_breaks(source, draft, index)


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


def _add_breaks(source: Source, draft: Draft, task: int, stand_ins: dict[int, Row]) -> None:
    """A mode keeps the breaks of a consumable, and of a resource of which it demands 0, though it uses neither.

    They become the task's own if all its modes have them, and otherwise those of a resource that is never short.
    """
    row = draft.tasks[task]
    own: set[tuple[int, int]] = set()
    for mode, mode_row in zip(source.modes(task), row["modes"], strict=True):
        held = source.held(mode)
        for resource in mode.resources:
            breaks = source.data.resources[resource].breaks
            if resource in held or not breaks:
                continue
            if source.always_names(task, resource):
                own.update(map(tuple, breaks))
                continue
            if resource not in stand_ins:
                name = f"breaks of {source.resource_names[resource]}"
                stand_ins[resource] = draft.add_resource(name, capacity=0, breaks=breaks)
            stand_ins[resource]["capacity"] += 1
            mode_row["uses"][stand_ins[resource]["name"]] = 1
    row["breaks"] = sorted(own) or None


def _start_outside_breaks(source: Source, draft: Draft, index: int) -> None:
    """PyJobShop lets no task start in a break, even one without work."""
    mode = source.data.modes[index]
    name = source.task_names[mode.task]
    stretches: list[tuple[int, int | None]] = []
    since = 0
    for start, end in source.breaks(mode):
        if since < start:
            stretches.append((since, start - 1))
        since = max(since, end)
    stretches.append((since, None))
    title = f"{name} starts outside breaks"
    for is_picked, (first, last) in zip(draft.add_choice(title, [0] * len(stretches)), stretches, strict=True):
        draft.add_sum(title, [(1, {"start": name})], first, last, when=[is_picked, source.in_mode(index)])
