"""Reads benchmark files without Gantline, so that a fault in its readers shows as a wrong answer."""

import json
from importlib import import_module
from pathlib import Path
from typing import Any

from . import RaceError
from .model import Link, Mode, Model, Task

PROJECT_FORMATS = {".sm": "psplib", ".mm": "psplib", ".sch": "rcpsp_max", ".rcp": "patterson"}

# For each job, its steps; for each step, the machines that can do it and their durations.
Jobs = list[list[list[tuple[int, int]]]]


def read(path: Path) -> Model:
    suffix = path.suffix.lower()
    try:
        if suffix == ".json":
            return _from_json(json.loads(path.read_text(encoding="utf-8")))
        if suffix in PROJECT_FORMATS:
            return _project(import_module("psplib").parse(path, PROJECT_FORMATS[suffix]))
        if suffix == ".fjs":
            return _shop(import_module("fjsplib").read(path).jobs)
        return _shop(_jobs(path.read_text(encoding="utf-8")))
    except (ValueError, LookupError, TypeError, StopIteration) as cause:
        raise RaceError(f"{path}: not a benchmark file that the race reads: {cause!r}") from cause


def _project(instance: Any) -> Model:
    def mode(source: Any) -> Mode:
        made = Mode([source.duration])
        for k, amount in enumerate(source.demands):
            if amount:
                (made.uses if instance.resources[k].renewable else made.consumes)[f"r{k}"] = amount
        return made

    tasks = [Task([mode(m) for m in activity.modes]) for activity in instance.activities]
    tasks[0].deadline = 0
    links = [
        Link(i, j, "SS", activity.delays[n]) if activity.delays else Link(i, j)
        for i, activity in enumerate(instance.activities)
        for n, j in enumerate(activity.successors)
    ]
    model = Model(tasks, links, {})
    for k, resource in enumerate(instance.resources):
        (model.capacities if resource.renewable else model.stocks)[f"r{k}"] = resource.capacity
    return model


def _jobs(text: str) -> Jobs:
    """The OR-Library layout, in which `-1 -1` may end a job."""
    rows = [list(map(int, line.split())) for line in text.splitlines() if line.split() and line[0] != "#"]
    return [[[step] for step in zip(row[::2], row[1::2], strict=True) if step[0] >= 0] for row in rows[1:]]


def _shop(jobs: Jobs) -> Model:
    model = Model([], [], {})
    for job in jobs:
        for position, step in enumerate(job):
            if position:
                model.links.append(Link(len(model.tasks) - 1, len(model.tasks)))
            model.tasks.append(Task([Mode([time], {f"m{machine}": 1}) for machine, time in step]))
            model.capacities.update((f"m{machine}", 1) for machine, _ in step)
    return model


def _from_json(source: Any) -> Model:
    """Gantline's JSON model, as far as the mixed-criticality files use it."""
    _allow([source], "version", "resources", "tasks", "links")
    resources, links = source.get("resources", []), source.get("links", [])
    _allow(resources, "name", "capacity")
    _allow(source["tasks"], "name", "duration", "uses", "release", "deadline")
    _allow(links, "from", "to", "type", "min", "max")

    def task(row: Any) -> Task:
        lengths = [row["duration"]] if isinstance(row["duration"], int) else row["duration"]["levels"]
        return Task([Mode(lengths, row.get("uses", {}))], row.get("release", 0), row.get("deadline"))

    index = {row["name"]: position for position, row in enumerate(source["tasks"])}
    return Model(
        [task(row) for row in source["tasks"]],
        [Link(index[k["from"]], index[k["to"]], k.get("type", "FS"), k.get("min", 0), k.get("max")) for k in links],
        {resource["name"]: resource.get("capacity", 1) for resource in resources},
    )


def _allow(objects: list[Any], *keys: str) -> None:
    if unknown := {key for found in objects for key in found} - set(keys):
        raise ValueError(f"the peers' models do not cover {', '.join(sorted(unknown))}")
