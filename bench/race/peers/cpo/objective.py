"""The terms of the objective."""

from typing import Any

from .encoding import Encoding, Variables


def add(encoding: Encoding) -> None:
    cp = encoding.cp
    cp.minimize(cp.sum([weight * _term(encoding, name) for name, weight in encoding.model.ranks[0].items()]))


def _term(encoding: Encoding, name: str) -> Any:
    cp = encoding.cp
    if name == "makespan":
        return cp.max([cp.end_of(variables.interval) for variables in encoding.tasks])
    shares = [share for variables in encoding.tasks for share in _shares(cp, name, variables)]
    return cp.sum(encoding.terms[name] + shares or [0])


def _shares(cp: Any, name: str, variables: Variables) -> list[Any]:
    """What one task adds to a term that is a sum. An absent task is taken to end on its date."""
    task, interval = variables.task, variables.interval
    if name == "completion" and task.weight:
        return [task.weight * cp.end_of(interval)]
    if name == "tardiness" and task.due is not None:
        return [task.weight * cp.max(0, cp.end_of(interval, task.due) - task.due)]
    if name == "earliness" and task.due_from is not None:
        return [task.early_weight * cp.max(0, task.due_from - cp.end_of(interval, task.due_from))]
    if name == "late_tasks" and task.due is not None:
        return [task.weight * (cp.end_of(interval, task.due) > task.due)]
    if name == "cost":
        options = zip(task.modes, variables.modes, strict=True)
        skipped = [task.skip_cost * (1 - cp.presence_of(interval))] if task.skip_cost else []
        return skipped + [mode.cost * cp.presence_of(option) for mode, option in options if mode.cost]
    return []
