"""What each kind of resource demands of its users."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from ..model import Model, Resource
from .placed import Placed, Present, batches, changeovers, levels, overlap, profile, users


def faults(model: Model, present: Present) -> Iterator[str]:
    runs = users(present)
    others = defaultdict(list)
    for placed in present.values():
        for name in {*placed.mode.provides, *placed.mode.consumes, *placed.mode.produces, *placed.mode.states}:
            others[name].append(placed)
    for name, resource in model.resources.items():
        for fault in (*_capacity_faults(resource, runs[name], others[name]), *_setup_faults(resource, runs[name])):
            yield f"{name} {fault}"


def _capacity_faults(resource: Resource, run: list[Placed], others: list[Placed]) -> Iterator[str]:
    match resource.kind:
        case "renewable":
            return _renewable_faults(resource, run, others)
        case "batch":
            return _batch_faults(resource, run)
        case "stock":
            return _stock_faults(resource, others)
        case "energy":
            return _energy_faults(resource, run)
        case "state":
            return _state_faults(resource, others)


def _renewable_faults(resource: Resource, run: list[Placed], providers: list[Placed]) -> Iterator[str]:
    fixed = [((start, end), resource.capacity - capacity) for start, end, capacity in resource.changes]
    fixed += [(piece, -placed.mode.provides[resource.name]) for placed in providers for piece in placed.pieces]
    for level in range(max([1, *(len(placed.mode.levels) for placed in run)])):
        loads = [(held, placed.uses[resource.name]) for placed in run for held in placed.held(level)]
        for time, load in profile(loads + fixed):
            if load > resource.capacity:
                yield f"is overloaded at {time} (level {level + 1})"
                break


def _batch_faults(resource: Resource, run: list[Placed]) -> Iterator[str]:
    loads = batches(resource, run)
    for ((start, _), _), load in loads.items():
        if load > resource.capacity:
            yield f"is too full at {start}"
    for before, after in pairwise(sorted(times for times, _ in loads)):
        if overlap(before, after):
            yield f"runs two batches at {after[0]}"


def _setup_faults(resource: Resource, run: list[Placed]) -> Iterator[str]:
    for setup, free, placed in changeovers(resource, run):
        during = (placed.start - setup.time, placed.start)
        if setup.forbidden:
            yield f"has a forbidden changeover to task {placed.task.name}"
        if during[0] < free:
            yield f"has too short a setup before task {placed.task.name}"
        if resource.attached_setups and any(overlap(during, closed) for closed in resource.breaks):
            yield f"is set up for task {placed.task.name} in a break"


def _stock_faults(resource: Resource, involved: list[Placed]) -> Iterator[str]:
    events = list(resource.deliveries)
    events += [(placed.start, -placed.mode.consumes.get(resource.name, 0)) for placed in involved]
    events += [(placed.end, placed.mode.produces.get(resource.name, 0)) for placed in involved]
    for time, change in levels(events):
        if not 0 <= resource.initial + change <= resource.capacity:
            yield f"stands at {resource.initial + change} at {time}"


def _energy_faults(resource: Resource, run: list[Placed]) -> Iterator[str]:
    spent: Counter[int] = Counter()
    for placed in run:
        for start, end in placed.pieces:
            for begin in range(start - start % resource.period, end, resource.period):
                spent[begin] += placed.uses[resource.name] * overlap((start, end), (begin, begin + resource.period))
    for begin, amount in spent.items():
        if amount > resource.capacity:
            yield f"is overspent in the period from {begin}"


def _state_faults(resource: Resource, holders: list[Placed]) -> Iterator[str]:
    holds = [(held, set(placed.mode.states[resource.name])) for placed in holders for held in placed.held()]
    # The states in common shrink only where a hold starts.
    for time in sorted({start for (start, end), _ in holds if start < end}):
        if not set.intersection(*(states for (start, end), states in holds if start <= time < end)):
            yield f"has no common state at {time}"
