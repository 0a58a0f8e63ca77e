"""The terms of the objective."""

from typing import Any

from .encoding import Encoding, Variables


def add(encoding: Encoding) -> None:
    encoding.cp.minimize(sum(weight * _term(encoding, name) for name, weight in encoding.model.ranks[0].items()))


def _term(encoding: Encoding, name: str) -> Any:
    if name == "makespan":
        makespan = encoding.new_time()
        encoding.cp.add_max_equality(makespan, [_end(encoding, variables) for variables in encoding.tasks] or [0])
        return makespan
    return sum(encoding.terms[name]) + sum(_share(encoding, name, variables) for variables in encoding.tasks)


def _share(encoding: Encoding, name: str, variables: Variables) -> Any:
    """What one task adds to a term that is a sum."""
    task = variables.task
    if name == "completion" and task.weight:
        return task.weight * _end(encoding, variables)
    if name == "tardiness" and task.due is not None:
        return task.weight * _positive_part(encoding, variables.end - task.due, encoding.limit - task.due, variables)
    if name == "earliness" and task.due_from is not None:
        return task.early_weight * _positive_part(encoding, task.due_from - variables.end, task.due_from, variables)
    if name == "late_tasks" and task.due is not None:
        is_late = encoding.new_flag()
        encoding.require(variables.end <= task.due, ~is_late, variables.present)
        return task.weight * is_late
    if name == "cost":
        picked = sum(mode.cost * chosen for mode, chosen in zip(task.modes, variables.modes, strict=True))
        return picked + task.skip_cost * (1 - variables.present)
    return 0


def _end(encoding: Encoding, variables: Variables) -> Any:
    if variables.present is True:
        return variables.end
    return _positive_part(encoding, variables.end, encoding.limit, variables)


def _positive_part(encoding: Encoding, value: Any, most: int, variables: Variables) -> Any:
    """Minimising brings it to 0 for an absent task."""
    part = encoding.cp.new_int_var(0, max(most, 0), "")
    if variables.present is True:
        encoding.cp.add_max_equality(part, [value, 0])
    else:
        encoding.require(part >= value, variables.present)
    return part
