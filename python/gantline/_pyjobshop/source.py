"""PyJobShop's data, with what the steps of a conversion ask of them. Its parts are known by their indices."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import gantline

from .admission import TERMS, TIMINGS, problem_data, whole
from .draft import MAX_NUMBER, Fact, claim, quoted

# PyJobShop's MAX_VALUE, which stands for no limit.
_UNLIMITED = 2**42


class Point(NamedTuple):
    task: int
    is_end: bool


class Source:
    """The facts that it gives name the tasks and resources as the draft has them."""

    def __init__(self, given: object) -> None:
        self.data = data = problem_data(given)
        self.task_names = _names(data.tasks)
        self.resource_names = _names(data.resources)
        self.job_names = _names(data.jobs)
        self.machines = frozenset[int](data.machine_idcs)
        self.consumables = frozenset[int](data.consumable_idcs)

    @cached_property
    def weights(self) -> dict[str, int]:
        """Of each term of the objective."""
        objective = self.data.objective
        return {term: whole(getattr(objective, f"weight_{term}"), f"the objective's weight_{term}") for term in TERMS}

    @cached_property
    def job_weights(self) -> list[int]:
        jobs = zip(self.data.jobs, self.job_names, strict=True)
        return [whole(job.weight, f"the weight of job {quoted(name)}") for job, name in jobs]

    def modes(self, task: int) -> list[Any]:
        return [self.data.modes[mode] for mode in self.data.task2modes(task)]

    def modes_on(self, resource: int) -> list[Any]:
        return [self.data.modes[mode] for mode in self.data.resource2modes(resource)]

    def users(self, resource: int) -> list[int]:
        return sorted({mode.task for mode in self.modes_on(resource)})

    def instants(self, machine: int) -> set[int]:
        """Its users that may take no time on it."""
        return {mode.task for mode in self.modes_on(machine) if mode.duration == 0}

    def always_names(self, task: int, resource: int) -> bool:
        return all(resource in mode.resources for mode in self.modes(task))

    def held(self, mode: Any) -> dict[int, int]:
        """What becomes the mode's `uses`. It holds a machine whatever its demand."""
        demands = zip(mode.resources, mode.demands, strict=True)
        amounts = {resource: 1 if resource in self.machines else demand for resource, demand in demands}
        return {resource: amount for resource, amount in amounts.items() if amount and resource not in self.consumables}

    def breaks(self, mode: Any) -> list[tuple[int, int]]:
        """Those of all the resources that it names, in order. They may overlap."""
        resources = (self.data.resources[resource] for resource in mode.resources)
        return sorted((start, end) for resource in resources for start, end in resource.breaks)

    def present(self, task: int | None) -> Fact:
        """`None` is the lack of a condition."""
        return {"task": self.task_names[task]} if task is not None and self.data.tasks[task].optional else True

    def in_mode(self, mode: int) -> Fact:
        task = self.data.modes[mode].task
        modes = self.data.task2modes(task)
        return self.present(task) if len(modes) == 1 else {"task": self.task_names[task], "mode": modes.index(mode)}

    def in_any(self, task: int, modes: Sequence[int]) -> list[Fact]:
        """Facts of which one holds just if the task is in one of these modes of its own."""
        return [self.present(task)] if len(modes) == len(self.data.task2modes(task)) else list(map(self.in_mode, modes))

    def on(self, task: int, machine: int) -> Fact:
        return self.present(task) if self.always_names(task, machine) else self._on(task, machine)

    def on_if_present(self, task: int, machine: int) -> Fact:
        """As the condition of a link, which lapses anyway if the task is absent."""
        return self.always_names(task, machine) or self._on(task, machine)

    def _on(self, task: int, machine: int) -> Fact:
        return {"task": self.task_names[task], "on": self.resource_names[machine]}

    def title(self, kind: str, tasks: Sequence[int]) -> str:
        """The name of a rule, for explanations."""
        shown = [self.task_names[task] for task in tasks[:3]] + ["…"] * (len(tasks) > 3)
        return f"{kind}({', '.join(shown)})"

    @cached_property
    def lags(self) -> dict[tuple[Point, Point], int]:
        """The least time from one point to another, by all the timing constraints."""
        lags: dict[tuple[Point, Point], int] = {}
        for kind in TIMINGS:
            first, relation, second = kind.split("_")
            for task1, task2, delay in getattr(self.data.constraints, kind):
                # PyJobShop checks only some of the kinds.
                for task in {task1, task2}:
                    if not 0 <= task < len(self.task_names):
                        raise gantline.ModelError(f"{kind}: no task has the index {task}")
                origin, target = Point(task1, first == "end"), Point(task2, second == "end")
                lags[origin, target] = max(delay, lags.get((origin, target), delay))
                if relation == "at":
                    lags[target, origin] = max(-delay, lags.get((target, origin), -delay))
        return lags

    @cached_property
    def setups(self) -> dict[int, dict[tuple[int, int], int]]:
        """For each machine, those above 0 between its users. Of two for one pair, the later counts."""
        listed: dict[int, dict[tuple[int, int], int]] = {machine: {} for machine in sorted(self.machines)}
        for setup in self.data.constraints.setup_times:
            listed[setup.machine][setup.task1, setup.task2] = setup.duration
        for machine, times in listed.items():
            users = set(self.users(machine))
            listed[machine] = {pair: time for pair, time in times.items() if time and users.issuperset(pair)}
        return listed

    @cached_property
    def horizon(self) -> int:
        """If there is a schedule, a best one ends by this time.

        After the last date, a unit of time can be cut out unless it holds work, or a lag or a setup that is tight.
        """
        data = self.data
        dates = [date for task in data.tasks for date in (task.earliest_start, task.earliest_end)]
        dates += [date for job in data.jobs for date in (job.release_date, job.due_date or 0)]
        dates += [end for resource in data.resources for _, end in resource.breaks]
        work = sum(int(max(mode.duration for mode in self.modes(task))) for task in range(len(data.tasks)))
        lags = sum(int(lag) for lag in self.lags.values() if lag > 0)
        setup = max((time for times in self.setups.values() for time in times.values()), default=0)
        return int(max([0, *dates])) + work + lags + len(data.tasks) * int(setup)

    def limit(self, time: int) -> int | None:
        """A latest time, or `None` for one that stands for no limit."""
        return None if time >= _UNLIMITED or time > MAX_NUMBER and time >= self.horizon else time


def _names(parts: Sequence[Any]) -> list[str]:
    """The first to bear a name keeps it. The others get their index, and those without one their kind and index."""
    firsts = {str(part.name): index for index, part in reversed(list(enumerate(parts))) if part.name != ""}
    taken = set(firsts)
    names = []
    for index, part in enumerate(parts):
        name = str(part.name)
        is_first = firsts.get(name) == index
        names.append(name if is_first else claim(f"{name or type(part).__name__.lower()} {index}", taken))
    return names
