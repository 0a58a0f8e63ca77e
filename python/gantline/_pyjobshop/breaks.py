"""The breaks that PyJobShop keeps where Gantline would not."""

from __future__ import annotations

from collections import defaultdict

from .draft import Draft, Row
from .source import Source


def add_breaks(source: Source, draft: Draft) -> None:
    """The tasks must have their jobs' release dates already."""
    stand_ins: dict[int, Row] = {}
    waits = _least_waits(source)
    for task in range(len(source.task_names)):
        _add_unused_breaks(source, draft, task, stand_ins)
        if any(mode.duration == 0 and source.breaks(mode) for mode in source.modes(task)):
            _start_outside_breaks(source, draft, task, waits.get(task))


def _least_waits(source: Source) -> dict[int, int]:
    """For each task that a timing constraint can push later: a time before which it does not start."""
    waits: dict[int, int] = defaultdict(int)
    for (origin, target), lag in source.lags.items():
        is_sure = not target.is_end and not source.data.tasks[origin.task].optional
        work = min(mode.duration for mode in source.modes(origin.task)) if origin.is_end else 0
        waits[target.task] = max(waits[target.task], work + lag if is_sure else 0)
    return waits


def _start_outside_breaks(source: Source, draft: Draft, task: int, wait: int | None) -> None:
    """PyJobShop lets no task start in a break, even one without work. A project's dummy tasks take the fast forms."""
    row, modes = draft.tasks[task], source.modes(task)
    breaks = source.breaks(modes[0])
    if not row["optional"] and all(source.breaks(mode) == breaks for mode in modes):
        if wait or row["release"] > 0 or breaks[0][0] == 0:
            # The unit before its start keeps out of the breaks, each moved one unit earlier.
            moved = [(max(start - 1, 0), end - 1) for start, end in breaks]
            probe = draft.add_helper(f"{row['name']} starts outside breaks", 1, breaks=moved)
            draft.add_link(row["name"], probe["name"], "SF", 0, 0)
            return
        is_dummy = all(mode.duration == 0 and source.machines.isdisjoint(mode.resources) for mode in modes)
        if is_dummy and wait is None and not row["earliest_end"] and not source.weights["total_earliness"]:
            # Nothing gains from a later time than 0.
            row["deadline"] = 0
            return
    for mode in source.data.task2modes(task):
        if source.data.modes[mode].duration == 0 and source.breaks(source.data.modes[mode]):
            _pick_stretch(source, draft, mode)


def _add_unused_breaks(source: Source, draft: Draft, task: int, stand_ins: dict[int, Row]) -> None:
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


def _pick_stretch(source: Source, draft: Draft, index: int) -> None:
    """In one mode, by a choice among the stretches between breaks. Only the complete searches make that choice well."""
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
