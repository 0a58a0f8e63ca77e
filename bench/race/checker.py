"""Holds an answer against its model. It shares no code with any solver."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from .model import SCHEDULED, Answer, Model, Placement


def faults(model: Model, answer: Answer) -> list[str]:
    """Everything wrong with an answer that can be seen without solving."""
    schedule, claimed, bound = answer.schedule, answer.objective, answer.bound
    if answer.error is not None:
        return [answer.error]
    if answer.status not in SCHEDULED:
        return [f"status {answer.status} with a schedule"] if schedule else []
    if schedule is None or len(schedule) != len(model.tasks):
        return ["the result does not list every task"]
    if any(not 0 <= at.mode < len(task.modes) for task, at in zip(model.tasks, schedule, strict=True)):
        return ["a task runs in a mode that it does not have"]
    found = [*_task_faults(model, schedule), *_link_faults(model, schedule), *_resource_faults(model, schedule)]
    makespan = max((at.end for at in schedule), default=0)
    if makespan != claimed:
        found.append(f"the objective is {makespan}, not {claimed}")
    elif (bound is not None and bound > makespan) or (answer.status == "optimal" and bound != makespan):
        found.append(f"bound {bound} does not fit objective {claimed} and status {answer.status}")
    return found


def _task_faults(model: Model, schedule: list[Placement]) -> Iterator[str]:
    for index, (task, at) in enumerate(zip(model.tasks, schedule, strict=True)):
        if at.end - at.start != task.modes[at.mode].duration:
            yield f"task {index} works {at.end - at.start}, not {task.modes[at.mode].duration}"
        if at.start < task.release:
            yield f"task {index} starts before its release"
        if task.deadline is not None and at.end > task.deadline:
            yield f"task {index} ends after its deadline"


def _link_faults(model: Model, schedule: list[Placement]) -> Iterator[str]:
    for link in model.links:
        first, second = schedule[link.first], schedule[link.second]
        lag = second.end if link.points[1] == "F" else second.start
        lag -= first.end if link.points[0] == "F" else first.start
        if lag < link.least or (link.most is not None and lag > link.most):
            yield f"{link} has lag {lag}"


def _resource_faults(model: Model, schedule: list[Placement]) -> Iterator[str]:
    steps: defaultdict[tuple[str, int], Counter[int]] = defaultdict(Counter)
    consumed: Counter[str] = Counter()
    for task, at in zip(model.tasks, schedule, strict=True):
        mode = task.modes[at.mode]
        consumed.update(mode.consumes)
        for level, length in enumerate(mode.lengths):
            for name, amount in mode.uses.items():
                steps[name, level][at.start] += amount
                steps[name, level][at.start + length] -= amount
    for (name, level), changes in steps.items():
        load = 0
        for time in sorted(changes):
            load += changes[time]
            if load > model.capacities[name]:
                yield f"{name} is overloaded at {time} (level {level + 1})"
                break
    yield from (f"{name} is overdrawn" for name, amount in consumed.items() if amount > model.stocks[name])
