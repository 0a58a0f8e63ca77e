"""What the peers' models work out from a model."""

from collections import Counter
from itertools import product

from ..model import UNLIMITED, Interval, Mode, Model, Need, Point, Resource, Task

# With more sets of candidates than this, their unions are too many to help.
MOST_SETS_TO_JOIN = 6


def horizon(model: Model) -> int:
    """The model's own, or the last fixed date plus the longest that all tasks can take one after another."""
    if model.horizon < UNLIMITED:
        return model.horizon
    resources = model.resources.values()
    setup = max((entry.time for resource in resources for entry in resource.all_setups), default=0)
    lags: Counter[tuple[int, Point]] = Counter()
    for link in model.links:
        tail, head = (link.first, link.points[0]), (link.second, link.points[1])
        lags[tail] = max(lags[tail], link.least)
        lags[head] = max(lags[head], -(link.most or 0))
    total = setup
    for position, task in enumerate(model.tasks):
        longest = max(mode.least for mode in task.modes)
        from_start, from_end = lags[position, "S"], max(setup, lags[position, "F"])
        # A task that stretches can lie on one path twice, with its start and with its end.
        if any(mode.least < mode.most for mode in task.modes):
            total += max(longest, from_start) + from_end
        else:
            total += max(longest + from_end, from_start)
    dates = [max(task.release, task.earliest_end, task.due_from or 0) for task in model.tasks]
    dates += [end for task in model.tasks for _, end in task.breaks]
    dates += [interval[1] for resource in resources for interval in (*resource.breaks, *resource.changes)]
    return total + max(dates, default=0)


def held_lengths(task: Task, mode: Mode) -> list[int]:
    """The least time for which it holds its resources, at each criticality level."""
    return mode.levels or [1 if task.spans else mode.least]


def candidates(mode: Mode, need: Need) -> list[str]:
    return [name for name in need.candidates if name not in mode.uses]


def pieces(model: Model, task: Task, mode: Mode, start: int, end: int) -> list[Interval]:
    """The work of a task that pauses over breaks."""
    edges = [start, *(time for closed in model.breaks(task, mode.uses) if start < closed[0] < end for time in closed)]
    return [*zip(edges[::2], [*edges[1::2], end], strict=True)] if start < end else []


def pools(model: Model) -> list[frozenset[str]]:
    """Sets of candidates whose summed capacity makes a useful implied resource."""
    sets = {frozenset(need.candidates) for task in model.tasks for mode in task.modes for need in mode.needs}
    unions = {one | other for one, other in product(sets, sets)} if len(sets) <= MOST_SETS_TO_JOIN else set()
    return sorted(filter(None, sets | unions | {frozenset[str]().union(*sets)}), key=sorted)


def fixed_loads(resource: Resource, limit: int) -> tuple[int, list[tuple[Interval, int]]]:
    """A changing capacity as a constant one, and the loads that take up the difference until `limit`."""
    top = max([resource.capacity, *(change.capacity for change in resource.changes)])
    loads, time = [], 0
    for start, end, capacity in resource.changes:
        loads += [((time, start), top - resource.capacity), ((start, end), top - capacity)]
        time = end
    loads.append(((time, limit), top - resource.capacity))
    return top, [((start, end), amount) for (start, end), amount in loads if start < end and amount]


def are_setups_pairwise(model: Model, resource: Resource, shortest: dict[str | None, int]) -> bool:
    """Whether it is exact to keep a setup between any two users, neighbours or not.

    `shortest` has the least duration of each family.
    """
    if resource.first_setups or resource.attached_setups or "setup_time" in model.ranks[0]:
        return False
    if any(setup.cost or setup.forbidden for setup in resource.all_setups):
        return False
    times = Counter({pair: setup.time for pair, setup in resource.setups.items()})
    return all(
        time <= times[before, between] + shortest[between] + times[between, after]
        for ((before, after), time), between in product(times.items(), shortest)
    )
