"""A CP-SAT model under construction. A literal that is certain is Python's `True`."""

from collections import defaultdict
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, NamedTuple

from ...model import Model, Need, Point, Task
from .. import derived


@dataclass
class Variables:
    task: Task
    start: Any
    end: Any
    present: Any
    # A literal for each mode.
    modes: list[Any]
    # For each mode and each of its needs, a literal for each candidate.
    assigned: list[list[dict[str, Any]]] = field(default_factory=list)

    def time(self, point: Point) -> Any:
        return self.start if point == "S" else self.end

    def uses(self, resource: str) -> Any:
        """1 or 0."""
        named = [chosen for mode, chosen in zip(self.task.modes, self.modes, strict=True) if resource in mode.uses]
        return sum(named) + sum(picks.get(resource, 0) for needs in self.assigned for picks in needs)


class User(NamedTuple):
    """One way in which a task may hold a resource."""

    variables: Variables
    interval: Any
    chosen: Any
    amount: int
    least_length: int


class Encoding:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.api: Any = import_module("ortools.sat.python.cp_model")
        self.cp = self.api.CpModel()
        self.limit = derived.horizon(model)
        self.tasks: list[Variables] = []
        # By resource and criticality level.
        self.users: defaultdict[tuple[str, int], list[User]] = defaultdict(list)
        # For each stock: a time, an amount and a literal.
        self.events: defaultdict[str, list[tuple[Any, int, Any]]] = defaultdict(list)
        self.needs: list[tuple[Need, Any]] = []
        # What the resources add to each term of the objective.
        self.terms: defaultdict[str, list[Any]] = defaultdict(list)

    def new_time(self, least: int = 0) -> Any:
        return self.cp.new_int_var(least, self.limit, "")

    def new_flag(self) -> Any:
        return self.cp.new_bool_var("")

    def new_choice(self, values: list[int]) -> Any:
        return self.cp.new_int_var_from_domain(self.api.Domain.from_values(values), "")

    def require(self, constraint: Any, *conditions: Any) -> None:
        self.cp.add(constraint).only_enforce_if([literal for literal in conditions if literal is not True])
