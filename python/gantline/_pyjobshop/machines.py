"""What only machines have: setups, `no_idle`, `consecutive`, `same_sequence` and a place for tasks of length 0.

Gantline's own setups and rules pass over a task of length 0, and PyJobShop's do not.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple

from .draft import Draft, Fact, negated, quoted
from .setups import add_setups, changeovers, charge_own_setups
from .source import Source
from .successions import Successions, add_successions


class _Pairing(NamedTuple):
    """A `same_sequence` constraint. By default, a task is listed once for each of its modes on the machine."""

    machines: tuple[int, int]
    lists: tuple[list[int], list[int]]

    @property
    def is_one_to_one(self) -> bool:
        first, second = self.lists
        pairs = set(zip(first, second, strict=False))
        return len(first) == len(second) and len(pairs) == len(set(first)) == len(set(second))


def add_sequencing(source: Source, draft: Draft) -> None:
    machines = sorted(source.machines)
    pairings = [_pairing(source, constraint) for constraint in source.data.constraints.same_sequence]
    tables = {machine: times for machine in machines if (times := changeovers(source, machine))}
    by_family = {machine: times for machine, times in tables.items() if not source.instants(machine)}
    add_setups(source, draft, by_family)
    charge_own_setups(source, draft)

    sequenced = tables.keys() | {machine for _, _, machine in _consecutives(source)}
    spelled = {machine for machine in sequenced if source.instants(machine)}
    spelled.update(
        machine for pairing in pairings if not _is_same_order(source, pairing) for machine in pairing.machines
    )
    no_idle = [machine for machine in machines if source.data.resources[machine].no_idle]
    spelled.update(machine for machine in no_idle if machine in tables or _has_elastic_user(source, machine))
    weight = source.weights["total_setup_time"]
    successions = {
        machine: add_successions(source, draft, machine, 0 if machine in by_family else weight)
        for machine in sorted(spelled)
    }

    _order_instants(source, draft, [machine for machine in machines if machine not in spelled])
    for machine in no_idle:
        if machine not in spelled:
            _add_no_idle(source, draft, machine)
    for first, second, machine in _consecutives(source):
        _add_consecutive(source, draft, (first, second), machine, successions.get(machine))
    for pairing in pairings:
        _add_same_sequence(source, draft, pairing, successions)


def _order_instants(source: Source, draft: Draft, machines: list[int]) -> None:
    """A task of length 0 may not lie inside another on its machine."""
    names = source.task_names
    orders: dict[tuple[int, int], Fact] = {}
    for machine in machines:
        # A length of 1 has no inside.
        long = {mode.task for mode in source.modes_on(machine) if mode.duration > 1 or _is_elastic(source, mode)}
        pairs = {(min(pair), max(pair)) for pair in product(source.instants(machine), long) if pair[0] != pair[1]}
        for first, second in sorted(pairs):
            if (first, second) not in orders:
                orders[first, second] = draft.add_switch(f"{names[first]} before {names[second]}")
            both = [source.on_if_present(first, machine), source.on_if_present(second, machine)]
            draft.add_link(names[first], names[second], "FS", when=[orders[first, second], *both])
            draft.add_link(names[second], names[first], "FS", when=[negated(orders[first, second]), *both])


def _is_elastic(source: Source, mode: Any) -> bool:
    """Whether its task may last longer than its duration."""
    task = source.data.tasks[mode.task]
    return bool(task.allow_idle or task.allow_breaks and source.breaks(mode))


def _has_elastic_user(source: Source, machine: int) -> bool:
    return any(_is_elastic(source, mode) for mode in source.modes_on(machine))


def _add_no_idle(source: Source, draft: Draft, machine: int) -> None:
    """Its tasks lie within a stretch that is only as long as their work."""
    data, users = source.data, source.users(machine)
    if len(users) < 2:
        return
    work = [(data.modes[mode].duration, source.in_mode(mode)) for mode in data.resource2modes(machine)]
    is_settled = all(fact is True for _, fact in work)
    name = f"{source.resource_names[machine]} runs"
    stretch = draft.add_helper(name, sum(length for length, _ in work) if is_settled else {"min": 0})["name"]
    if not is_settled:
        title = f"no_idle({source.resource_names[machine]})"
        draft.add_sum(title, [*work, (1, {"start": stretch}), (-1, {"end": stretch})], 0, 0)
    for task in users:
        when = [source.on_if_present(task, machine)]
        draft.add_link(stretch, source.task_names[task], "SS", when=when)
        draft.add_link(source.task_names[task], stretch, "FF", when=when)


def _consecutives(source: Source) -> Iterator[tuple[int, int, int]]:
    """Each pair of tasks, with each machine that both may use."""
    for first, second in source.data.constraints.consecutive:
        shared = source.machines.intersection(source.data.task2resources(first), source.data.task2resources(second))
        yield from ((first, second, machine) for machine in sorted(shared))


def _add_consecutive(
    source: Source, draft: Draft, pair: tuple[int, int], machine: int, follows: Successions | None
) -> None:
    title = source.title("consecutive", pair)
    both = [source.on(task, machine) for task in pair]
    if pair[0] == pair[1]:
        draft.add_clause(title, [], both)
    elif follows is not None:
        draft.add_clause(title, [follows[pair]], both)
    else:
        names = [source.task_names[task] for task in pair]
        draft.rules.append({"name": title, "consecutive": names, "on": source.resource_names[machine]})


def _pairing(source: Source, constraint: Any) -> _Pairing:
    def listed(machine: int, tasks: list[int] | None) -> list[int]:
        return sorted(mode.task for mode in source.modes_on(machine)) if tasks is None else tasks

    machine1, machine2, tasks1, tasks2 = constraint
    return _Pairing((machine1, machine2), (listed(machine1, tasks1), listed(machine2, tasks2)))


def _is_same_order(source: Source, pairing: _Pairing) -> bool:
    """Whether `same_order` can state it. That rule goes by starts, and knows nothing of machines."""
    stay = all(source.always_names(task, machine) for machine in pairing.machines for task in source.users(machine))
    return pairing.is_one_to_one and stay and not any(map(source.instants, pairing.machines))


def _add_same_sequence(source: Source, draft: Draft, pairing: _Pairing, successions: dict[int, Successions]) -> None:
    title = f"same_sequence({', '.join(source.resource_names[machine] for machine in pairing.machines)})"
    if _is_same_order(source, pairing):
        lists = [list(dict.fromkeys(tasks)) for tasks in pairing.lists]
        draft.rules.append({"name": title, "same_order": [[source.task_names[it] for it in tasks] for tasks in lists]})
        for first, second in zip(*lists, strict=True):
            draft.add_equivalence(title, source.present(first), source.present(second))
        return
    if not pairing.is_one_to_one:
        draft.notes.append(
            f"as in PyJobShop's solver, {quoted(title)} lists a task once for each of its modes, and so does not pair "
            "the tasks one to one; give tasks1 and tasks2"
        )
    firsts, seconds = (successions[machine] for machine in pairing.machines)
    arcs = zip(*(product(tasks, tasks) for tasks in pairing.lists), strict=False)
    for first_arc, second_arc in dict.fromkeys(arcs):
        draft.add_equivalence(title, firsts[first_arc], seconds[second_arc])
