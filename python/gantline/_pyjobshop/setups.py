"""Setups between tasks, as setups between families."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence

from .draft import Draft, quoted
from .source import Source

Times = Mapping[tuple[int, int], int]


def changeovers(source: Source, machine: int) -> Times:
    """Its setups between two different tasks."""
    return {pair: time for pair, time in source.setups[machine].items() if pair[0] != pair[1]}


def add_setups(source: Source, draft: Draft, tables: Mapping[int, Times]) -> None:
    """Tasks share a family if no machine's table tells them apart."""
    signatures = defaultdict(list)
    for machine, times in tables.items():
        for task, twin in _first_twins(times).items():
            signatures[task].append((machine, twin))
    names: dict[tuple[tuple[int, int], ...], str] = {}
    families = {task: names.setdefault(tuple(signatures[task]), f"F{len(names) + 1}") for task in sorted(signatures)}
    for task, family in families.items():
        draft.tasks[task]["family"] = family
    for machine, times in tables.items():
        merged = {(families[first], families[second]): time for (first, second), time in times.items()}
        rows = [{"from": first, "to": second, "time": time} for (first, second), time in merged.items()]
        draft.resources[machine]["setups"] = rows
    if tables and source.weights["total_setup_time"]:
        draft.objective["setup_time"] = source.weights["total_setup_time"]


def _first_twins(times: Times) -> dict[int, int]:
    """For each task of the table, the first one that could change places with it and leave the table as it is."""
    rows: dict[int, dict[int, int]] = defaultdict(dict)
    columns: dict[int, dict[int, int]] = defaultdict(dict)
    for (first, second), time in times.items():
        rows[first][second] = columns[second][first] = time

    def are_twins(one: int, other: int) -> bool:
        swap = {one: other, other: one}
        return all(
            lines[other].get(swap.get(task, task)) == time
            for lines in (rows, columns)
            for task, time in lines[one].items()
        )

    firsts: dict[tuple[Sequence[int], ...], list[int]] = defaultdict(list)
    twins = {}
    for task in sorted(rows.keys() | columns.keys()):
        # Twins have the same times, in some order.
        candidates = firsts[tuple(tuple(sorted(lines[task].values())) for lines in (rows, columns))]
        twins[task] = next((first for first in candidates if are_twins(first, task)), task)
        if twins[task] == task:
            candidates.append(task)
    return twins


def charge_own_setups(source: Source, draft: Draft) -> None:
    """The OR-Tools model counts the setup from a task to itself on each machine that the task could use and does not."""
    weight = source.weights["total_setup_time"]
    charged = []
    for machine, times in source.setups.items():
        for task in source.users(machine):
            cost, row = weight * int(times.get((task, task), 0)), draft.tasks[task]
            if not cost or source.on(task, machine) is True:
                continue
            charged.append(task)
            if row["optional"]:
                draft.charge(row, cost, "skip_cost")
            for mode, mode_row in zip(source.modes(task), row["modes"], strict=True):
                if machine not in mode.resources:
                    draft.charge(mode_row, cost)
    if charged:
        draft.notes.append(
            "as in PyJobShop's solver, but not its Solution, the setup from a task to itself counts on each machine "
            f"that the task is not on: {quoted(source.task_names[charged[0]])} has one"
        )
