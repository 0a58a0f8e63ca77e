"""A CP Optimizer model under construction."""

from collections import defaultdict
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, NamedTuple

from ...model import Model, Need, Task

# Calendars and capacities are stated up to here, and no task ends later.
END_OF_TIME = 10**9


@dataclass
class Variables:
    task: Task
    interval: Any
    # An interval for each mode.
    modes: list[Any]
    # For each mode and each of its needs, an interval for each candidate.
    assigned: list[list[dict[str, Any]]] = field(default_factory=list)

    def on(self, resource: str) -> list[Any]:
        """The intervals of which one is present if it uses the resource."""
        named = [option for mode, option in zip(self.task.modes, self.modes, strict=True) if resource in mode.uses]
        return named + [picks[resource] for needs in self.assigned for picks in needs if resource in picks]


class User(NamedTuple):
    """One way in which a task may hold a resource."""

    task: Task
    interval: Any
    amount: int


class Encoding:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.api: Any = import_module("docplex.cp.model")
        self.cp = self.api.CpoModel()
        self.tasks: list[Variables] = []
        # By resource and criticality level.
        self.users: defaultdict[tuple[str, int], list[User]] = defaultdict(list)
        # For each stock: an interval and an amount.
        self.events: defaultdict[str, list[tuple[Any, int]]] = defaultdict(list)
        self.needs: list[tuple[Need, Any]] = []
        self.sequences: dict[str, Any] = {}
        # What the resources add to each term of the objective.
        self.terms: defaultdict[str, list[Any]] = defaultdict(list)

    def count_present(self, intervals: list[Any]) -> Any:
        return self.cp.sum([self.cp.presence_of(interval) for interval in intervals])
