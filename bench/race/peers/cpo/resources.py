"""Capacities, setups and stocks."""

from collections.abc import Callable
from typing import Any

from ...model import UNLIMITED, Resource, Setup, Task
from .. import derived
from .encoding import END_OF_TIME, Encoding, User


def add(encoding: Encoding) -> None:
    cp, model = encoding.cp, encoding.model
    for (name, _), users in encoding.users.items():
        _add_renewable(encoding, model.resources[name], users)
    for pool in derived.pools(model):
        inside = [(need, option) for need, option in encoding.needs if pool.issuperset(need.candidates)]
        if inside:
            load = cp.sum([cp.pulse(option, need.count * need.amount) for need, option in inside])
            cp.add(load <= sum(model.resources[name].capacity for name in pool))
    for name, events in encoding.events.items():
        _add_stock(encoding, model.resources[name], events)


def _add_renewable(encoding: Encoding, resource: Resource, users: list[User]) -> None:
    cp = encoding.cp
    capacity, fixed = derived.fixed_loads(resource, END_OF_TIME)
    if resource.all_setups:
        _add_setups(encoding, resource, users)
    elif capacity == 1:
        encoding.sequences[resource.name] = cp.sequence_var([user.interval for user in users])
        cp.add(cp.no_overlap(encoding.sequences[resource.name]))
    if max(user.amount for user in users) == capacity == 1 and not fixed and not resource.peak_weight:
        return
    most = capacity
    if resource.peak_weight:
        most = cp.integer_var(0, capacity)
        encoding.terms["peak"].append(resource.peak_weight * most)
    pulses = [cp.pulse(user.interval, user.amount) for user in users] + [cp.pulse(*load) for load in fixed]
    cp.add(cp.sum(pulses) <= most)


def _add_setups(encoding: Encoding, resource: Resource, users: list[User]) -> None:
    """A type is a family. First setups follow an empty interval at time 0, which has a type of its own."""
    cp = encoding.cp
    examples = {user.task.family: user.task for user in users}
    type_of = {family: number for number, family in enumerate(examples)}
    intervals, types = [user.interval for user in users], [type_of[user.task.family] for user in users]
    kinds: list[Task | None] = [*examples.values()]
    if resource.first_setups:
        intervals.append(cp.interval_var(start=0, size=0))
        types.append(len(kinds))
        kinds.append(None)
    sequence = encoding.sequences[resource.name] = cp.sequence_var(intervals, types=types)
    times = [[resource.setup(before, after).time if after else 0 for after in kinds] for before in kinds]
    cp.add(cp.no_overlap(sequence, times, True))
    if resource.first_setups:
        cp.add(cp.first(sequence, intervals[-1]))

    def amounts(of: Callable[[Setup], int]) -> list[Any]:
        """For each user: that figure of the setup before it, and 0 if it is absent or nothing precedes it."""
        if not any(map(of, resource.all_setups)):
            return []
        return [
            cp.element(
                [*(of(resource.setup(before, user.task)) for before in kinds), 0],
                cp.type_of_prev(sequence, user.interval, len(kinds), len(kinds)),
            )
            for user in users
        ]

    for is_forbidden in amounts(lambda setup: int(setup.forbidden)):
        cp.add(is_forbidden == 0)
    encoding.terms["cost"] += amounts(lambda setup: setup.cost)
    encoding.terms["setup_time"] += amounts(lambda setup: setup.time)


def _add_stock(encoding: Encoding, stock: Resource, events: list[tuple[Any, int]]) -> None:
    cp = encoding.cp
    if all(amount < 0 for _, amount in events):
        cp.add(stock.initial + cp.sum([amount * cp.presence_of(option) for option, amount in events]) >= 0)
        return
    level = cp.step_at(0, stock.initial)
    for option, amount in events:
        level = level + cp.step_at_end(option, amount) if amount > 0 else level - cp.step_at_start(option, -amount)
    cp.add(level >= 0)
    if stock.capacity < UNLIMITED:
        cp.add(level <= stock.capacity)
