"""The JSON model that a conversion writes."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from numbers import Real
from typing import Any, TypeAlias

Row: TypeAlias = dict[str, Any]
# A fact that is settled is a bool. It is left out, so that a rule that always holds leaves the model plain.
Fact: TypeAlias = Row | bool

MAX_NUMBER = 10**10


def negated(fact: Fact) -> Fact:
    return not fact if isinstance(fact, bool) else {**fact, "not": not fact.get("not")}


def quoted(name: str) -> str:
    return json.dumps(name, ensure_ascii=False)


def claim(name: str, taken: set[str]) -> str:
    """Takes `name`, or else the first of `name (2)`, `name (3)` and so on that is free."""
    free, number = name, 1
    while free in taken:
        number += 1
        free = f"{name} ({number})"
    taken.add(free)
    return free


class Draft:
    """Each task has a list of `modes` here, even a span. A key whose value is `None` is left out."""

    def __init__(self) -> None:
        self.resources: list[Row] = []
        self.tasks: list[Row] = []
        self.links: list[Row] = []
        self.one_of: list[list[str]] = []
        self.rules: list[Row] = []
        self.objective: dict[str, int] = {}
        self.horizon: int | None = None
        self.notes: list[str] = []
        self._task_names: set[str] = set()
        self._resource_names: set[str] = set()

    def add_resource(self, name: str, **keys: object) -> Row:
        self.resources.append({"name": claim(name, self._resource_names), **keys})
        return self.resources[-1]

    def add_task(self, name: str, modes: list[Row], **keys: object) -> Row:
        self.tasks.append({"name": claim(name, self._task_names), "modes": modes, **keys})
        return self.tasks[-1]

    def add_helper(self, name: str, duration: int | Row = 0, **keys: object) -> Row:
        """A task that uses nothing and weighs nothing."""
        return self.add_task(name, [{"duration": duration}], weight=0, **keys)

    def add_switch(self, name: str) -> Fact:
        """A fact that the solver is free to set."""
        return {"task": self.add_helper(name, optional=True, deadline=0)["name"]}

    def add_choice(self, name: str, costs: Sequence[int]) -> list[Fact]:
        """A fact for each cost, of which exactly one holds and is paid."""
        if list(costs) == [0]:
            return [True]
        row = self.add_task(name, [{"duration": 0} for _ in costs], weight=0, deadline=0)
        for mode, cost in zip(row["modes"], costs, strict=True):
            self.charge(mode, cost)
        return [{"task": row["name"], "mode": position} for position in range(len(costs))]

    def charge(self, row: Row, amount: int, key: str = "cost") -> None:
        """Adds an amount, which is already weighted, to the objective."""
        if amount:
            row[key] = row.get(key, 0) + amount
            self.objective["cost"] = 1

    def add_link(
        self, first: str, second: str, kind: str, least: int = 0, most: int | None = None, when: Iterable[Fact] = ()
    ) -> None:
        conditions = _open_conditions(when)
        if conditions is not None:
            row = {"from": first, "to": second, "type": kind, "min": least, "max": most, "if": conditions or None}
            self.links.append(row)

    def add_clause(self, name: str, any_of: Sequence[Fact], when: Iterable[Fact] = ()) -> None:
        conditions = _open_conditions(when)
        if conditions is not None and True not in any_of:
            facts = [fact for fact in any_of if fact is not False]
            self.rules.append({"name": name, "any_of": facts, "if": conditions or None})

    def add_equivalence(self, name: str, first: Fact, second: Fact, when: Sequence[Fact] = ()) -> None:
        if first != second:
            self.add_clause(name, [second], [first, *when])
            self.add_clause(name, [first], [second, *when])

    def add_sum(
        self,
        name: str,
        summands: Sequence[tuple[int, Fact]],
        least: int | None = None,
        most: int | None = None,
        when: Iterable[Fact] = (),
    ) -> None:
        """Each summand is a factor with a fact, or with a time such as `{"end": name}`."""
        settled = sum(factor for factor, quantity in summands if quantity is True)
        rows = [{**quantity, "times": factor} for factor, quantity in summands if isinstance(quantity, dict) and factor]
        least, most = (None if limit is None else limit - settled for limit in (least, most))
        if not rows:
            self.add_clause(name, [(least or 0) <= 0 <= (most or 0)], when)
        elif (conditions := _open_conditions(when)) is not None:
            self.rules.append({"name": name, "sum": rows, "min": least, "max": most, "if": conditions or None})

    def to_json(self) -> str:
        model = {
            "resources": list(map(_given, self.resources)),
            "tasks": list(map(_task_json, self.tasks)),
            "links": list(map(_given, self.links)),
            "one_of": self.one_of,
            "rules": list(map(_given, self.rules)),
            "horizon": self.horizon,
            "objective": self.objective or {"makespan": 0},
        }
        # PyJobShop's data often hold NumPy's numbers.
        return json.dumps(_given(model), default=lambda number: number.tolist())

    def misfits(self) -> Iterator[str]:
        """Says where a number is beyond what a model can hold. The reader would give a place in the text."""
        parts = [
            *((f"resource {quoted(row['name'])}", row) for row in self.resources),
            *((f"task {quoted(row['name'])}", row) for row in self.tasks),
            *((f"the lag from {quoted(row['from'])} to {quoted(row['to'])}", row) for row in self.links),
            *((f"rule {quoted(row['name'])}", row) for row in self.rules),
            ("the objective", {**self.objective, "the horizon for weighted max_tardiness": self.horizon}),
        ]
        for subject, row in parts:
            for key, number in _numbers("", row):
                if abs(number) > MAX_NUMBER or number % 1 != 0:
                    yield f"{subject}: {key} has {number}, and numbers must be whole and at most {MAX_NUMBER}"


def _numbers(key: str, value: object) -> Iterator[tuple[str, Any]]:
    """Each with the nearest key above it."""
    if isinstance(value, dict):
        for inner_key, inner in value.items():
            yield from _numbers(inner_key, inner)
    elif isinstance(value, list | tuple):
        for inner in value:
            yield from _numbers(key, inner)
    elif isinstance(value, Real):
        yield key, value


def _open_conditions(when: Iterable[Fact]) -> list[Fact] | None:
    """Those that are not settled, or `None` if one never holds."""
    facts: list[Fact] = [fact for fact in when if fact is not True]
    return None if False in facts else facts


def _given(row: Row) -> Row:
    return {key: value for key, value in row.items() if value is not None}


def _task_json(row: Row) -> Row:
    modes = list(map(_given, row["modes"]))
    is_simple = len(modes) == 1 and "name" not in modes[0]
    return _given({**row, **modes[0], "modes": None} if is_simple else {**row, "modes": modes})
