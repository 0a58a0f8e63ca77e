"""Capacities, batches, setups and stocks."""

from collections import defaultdict
from dataclasses import replace
from itertools import combinations, permutations
from typing import Any

from ...model import Resource
from .. import derived
from .encoding import Encoding, User, Variables


def add(encoding: Encoding, circuits: bool) -> None:
    """Without `circuits`, setups are pairwise orders wherever that is exact."""
    model = encoding.model
    for (name, _), users in encoding.users.items():
        resource = model.resources[name]
        if resource.kind == "batch":
            users = _batch_leaders(encoding, resource, users)
            resource = replace(resource, capacity=1)
        _add_capacity(encoding, resource, users)
        if resource.all_setups:
            is_pairwise = not circuits and derived.are_setups_pairwise(model, resource, _shortest(users))
            (_add_pairs if is_pairwise else _add_circuit)(encoding, resource, users)
    for pool in derived.pools(model):
        inside = [(need, interval) for need, interval in encoding.needs if pool.issuperset(need.candidates)]
        amounts = [need.count * need.amount for need, _ in inside]
        capacity = sum(model.resources[name].capacity for name in pool)
        encoding.cp.add_cumulative([interval for _, interval in inside], amounts, capacity)
    for name, events in encoding.events.items():
        _add_stock(encoding, model.resources[name], events)


def _batch_leaders(encoding: Encoding, resource: Resource, users: list[User]) -> list[User]:
    """Each batch is led by its first user, which the others join."""
    leaders = []
    joins: defaultdict[int, list[Any]] = defaultdict(list)
    for position, user in enumerate(users):
        own, leads, size, guests = user.variables, encoding.new_flag(), encoding.new_time(), []
        for later, guest in enumerate(users[position + 1 :], position + 1):
            if guest.variables is not own and guest.variables.task.family == own.task.family:
                joined = encoding.new_flag()
                joins[later].append(joined)
                guests.append(guest.amount * joined)
                encoding.require(guest.variables.start == own.start, joined)
                encoding.require(guest.variables.end == own.end, joined)
        encoding.require(leads + sum(joins[position]) == user.chosen)
        encoding.require(sum(guests) <= (resource.capacity - user.amount) * leads)
        interval = encoding.cp.new_optional_interval_var(own.start, size, own.end, leads, "")
        leaders.append(User(own, interval, leads, 1, user.least_length))
        encoding.terms["cost"].append(resource.rate * size)
    return leaders


def _add_capacity(encoding: Encoding, resource: Resource, users: list[User]) -> None:
    cp = encoding.cp
    capacity, fixed = derived.fixed_loads(resource, encoding.limit)
    intervals = [user.interval for user in users]
    intervals += [cp.new_fixed_size_interval_var(start, end - start, "") for (start, end), _ in fixed]
    amounts = [user.amount for user in users] + [amount for _, amount in fixed]
    if resource.peak_weight:
        peak = cp.new_int_var(0, capacity, "")
        encoding.terms["peak"].append(resource.peak_weight * peak)
        cp.add_cumulative(intervals, amounts, peak)
    elif max(amounts) == capacity == 1:
        cp.add_no_overlap(intervals)
    else:
        cp.add_cumulative(intervals, amounts, capacity)


def _shortest(users: list[User]) -> dict[str | None, int]:
    longest_first = sorted(users, key=lambda user: -user.least_length)
    return {user.variables.task.family: user.least_length for user in longest_first}


def _add_pairs(encoding: Encoding, resource: Resource, users: list[User]) -> None:
    def follows(before: Variables, after: Variables) -> Any:
        return before.end + resource.setup(before.task, after.task).time <= after.start

    for one, other in combinations(users, 2):
        if one.variables is not other.variables:
            is_first = encoding.new_flag()
            encoding.require(follows(one.variables, other.variables), is_first, one.chosen, other.chosen)
            encoding.require(follows(other.variables, one.variables), ~is_first, one.chosen, other.chosen)


def _add_circuit(encoding: Encoding, resource: Resource, users: list[User]) -> None:
    """Node 0 stands before the first user and after the last."""
    arcs = [(0, 0, encoding.new_flag())]
    for node, user in enumerate(users, 1):
        arcs.append((node, 0, encoding.new_flag()))
        if user.chosen is not True:
            arcs.append((node, node, ~user.chosen))
    nodes: list[Variables | None] = [None, *(user.variables for user in users)]
    for (tail, before), (head, after) in permutations(enumerate(nodes), 2):
        if after is not None and before is not after:
            arcs.append((tail, head, _changeover(encoding, resource, before, after)))
    encoding.cp.add_circuit(arcs)


def _changeover(encoding: Encoding, resource: Resource, before: Variables | None, after: Variables) -> Any:
    """The literal for `after` directly following `before`."""
    setup, happens = resource.setup(before.task if before else None, after.task), encoding.new_flag()
    if setup.forbidden:
        encoding.require(happens == 0)
    encoding.require((before.end if before else 0) + setup.time <= after.start, happens)
    if setup.time and resource.attached_setups:
        barred = [[start + 1, end + setup.time - 1] for start, end in resource.breaks if start < end]
        allowed = encoding.api.Domain.from_intervals(barred).complement()
        encoding.cp.add_linear_expression_in_domain(after.start, allowed).only_enforce_if(happens)
    encoding.terms["setup_time"].append(setup.time * happens)
    encoding.terms["cost"].append(setup.cost * happens)
    return happens


def _add_stock(encoding: Encoding, stock: Resource, events: list[tuple[Any, int, Any]]) -> None:
    times, amounts, literals = zip(*events, strict=True)
    if max(amounts) < 0:
        encoding.require(stock.initial + sum(amount * chosen for _, amount, chosen in events) >= 0)
        return
    room = min(stock.capacity - stock.initial, sum(map(abs, amounts)))
    encoding.cp.add_reservoir_constraint_with_active(times, amounts, literals, -stock.initial, room)
