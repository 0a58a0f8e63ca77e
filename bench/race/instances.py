"""Reads benchmark files without Gantline, so that a fault in its readers shows as a wrong answer."""

import json
from importlib import import_module
from pathlib import Path
from typing import Any

from . import RaceError, json_model
from .model import UNLIMITED, Link, Mode, Model, Resource, Task

PROJECT_FORMATS = {".sm": "psplib", ".mm": "psplib", ".sch": "rcpsp_max", ".rcp": "patterson"}

# For each job, its steps; for each step, the machines that can do it and their durations.
Jobs = list[list[list[tuple[int, int]]]]


def read(path: Path) -> Model:
    suffix = path.suffix.lower()
    try:
        if suffix == ".json":
            return json_model.read(json.loads(path.read_text(encoding="utf-8")))
        if suffix in PROJECT_FORMATS:
            return _project(import_module("psplib").parse(path, PROJECT_FORMATS[suffix]))
        if suffix == ".fjs":
            return _shop(import_module("fjsplib").read(path).jobs)
        return _shop(_jobs(path.read_text(encoding="utf-8")))
    except (ValueError, LookupError, TypeError, AttributeError, StopIteration) as cause:
        raise RaceError(f"{path}: not a benchmark file that the race reads: {cause!r}") from cause


def _project(instance: Any) -> Model:
    def mode(source: Any) -> Mode:
        made = Mode(source.duration, source.duration)
        for k, amount in enumerate(source.demands):
            if amount:
                (made.uses if instance.resources[k].renewable else made.consumes)[f"r{k}"] = amount
        return made

    tasks = [Task(str(i), [mode(m) for m in activity.modes]) for i, activity in enumerate(instance.activities)]
    tasks[0].deadline = 0
    links = [
        Link(i, j, "SS", activity.delays[n]) if activity.delays else Link(i, j)
        for i, activity in enumerate(instance.activities)
        for n, j in enumerate(activity.successors)
    ]
    resources = [
        Resource(f"r{k}", capacity=source.capacity)
        if source.renewable
        else Resource(f"r{k}", "stock", UNLIMITED, initial=source.capacity)
        for k, source in enumerate(instance.resources)
    ]
    return Model(tasks, links, {resource.name: resource for resource in resources})


def _jobs(text: str) -> Jobs:
    """The OR-Library layout, in which `-1 -1` may end a job."""
    rows = [list(map(int, line.split())) for line in text.splitlines() if line.split() and line[0] != "#"]
    return [[[step] for step in zip(row[::2], row[1::2], strict=True) if step[0] >= 0] for row in rows[1:]]


def _shop(jobs: Jobs) -> Model:
    model = Model()
    for number, job in enumerate(jobs):
        for position, step in enumerate(job):
            if position:
                model.links.append(Link(len(model.tasks) - 1, len(model.tasks)))
            modes = [Mode(time, time, {f"m{machine}": 1}) for machine, time in step]
            model.tasks.append(Task(f"{number}.{position}", modes))
            model.resources.update((name, Resource(name)) for mode in modes for name in mode.uses)
    return model
