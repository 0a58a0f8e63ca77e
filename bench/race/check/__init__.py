"""Holds an answer against its model. It shares no code with Gantline."""

from ..answer import SCHEDULED, Answer, Schedule, Value, ranks
from ..model import Model
from . import logic, objective, resources, tasks
from .placed import place


def value(model: Model, schedule: Schedule) -> Value:
    return objective.value(model, place(model, schedule))


def faults(model: Model, answer: Answer) -> list[str]:
    """Everything wrong with an answer that can be seen without solving."""
    schedule, bound = answer.schedule, answer.bound
    if answer.error is not None:
        return [answer.error]
    if answer.status not in SCHEDULED:
        return [f"status {answer.status} with a schedule"] if schedule else []
    if schedule is None or len(schedule) != len(model.tasks):
        return ["the result does not list every task"]
    if found := [*tasks.choice_faults(model, schedule)]:
        return found
    present = place(model, schedule)
    found = [*tasks.faults(model, present), *logic.faults(model, present), *resources.faults(model, present)]
    actual = objective.value(model, present)
    if actual != answer.objective:
        found.append(f"the objective is {actual}, not {answer.objective}")
    elif (bound is not None and ranks(bound) > ranks(actual)) or (answer.status == "optimal" and bound != actual):
        found.append(f"bound {bound} does not fit objective {actual} and status {answer.status}")
    return found
