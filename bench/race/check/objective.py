"""The value of a schedule."""

from ..answer import Value
from ..model import Model, Resource
from . import logic
from .placed import Placed, Present, batches, changeovers, profile, users


def value(model: Model, present: Present) -> Value:
    terms = _time_terms([*present.values()]) | _spending_terms(model, present)
    for position, task in enumerate(model.tasks):
        terms[f"end:{task.name}"] = present[position].end if position in present else 0
    terms |= {name: logic.total(summands, present) for name, summands in model.measures.items()}
    values = [sum(weight * terms[term] for term, weight in rank.items()) for rank in model.ranks]
    return values if model.is_ranked else values[0]


def _time_terms(placed: list[Placed]) -> dict[str, int]:
    late = [(it.end - it.task.due, it.task.weight) for it in placed if it.task.due is not None]
    early = [(it.task.due_from - it.end, it.task.early_weight) for it in placed if it.task.due_from is not None]
    return {
        "makespan": max((it.end for it in placed), default=0),
        "completion": sum(it.task.weight * it.end for it in placed),
        "tardiness": sum(weight * max(0, by) for by, weight in late),
        "earliness": sum(weight * max(0, by) for by, weight in early),
        "late_tasks": sum(weight for by, weight in late if by > 0),
        "max_lateness": max((by for by, _ in late), default=0),
    }


def _spending_terms(model: Model, present: Present) -> dict[str, int]:
    by_name = users(present)
    runs = [(resource, by_name[name]) for name, resource in model.resources.items()]
    setups = [setup for resource, run in runs for setup, _, _ in changeovers(resource, run)]
    costs = [
        *(placed.mode.cost for placed in present.values()),
        *(task.skip_cost for position, task in enumerate(model.tasks) if position not in present),
        *(resource.rate * _running_time(resource, run) for resource, run in runs),
        *(setup.cost for setup in setups),
    ]
    return {
        "cost": sum(costs),
        "setup_time": sum(setup.time for setup in setups),
        "peak": sum(resource.peak_weight * _peak(resource, run) for resource, run in runs),
    }


def _running_time(resource: Resource, run: list[Placed]) -> int:
    if resource.kind == "batch":
        return sum(end - start for (start, end), _ in batches(resource, run))
    return sum(placed.uses[resource.name] * placed.work for placed in run)


def _peak(resource: Resource, run: list[Placed]) -> int:
    loads = ((held, placed.uses[resource.name]) for placed in run for held in placed.held())
    return max((load for _, load in profile(loads)), default=0)
