"""What the benchmark sets need of a model, and a solver's answer to one. The objective is the makespan."""

from dataclasses import dataclass, field
from typing import NamedTuple

SCHEDULED = ("optimal", "feasible")
PROVED = ("optimal", "infeasible")


@dataclass
class Mode:
    # One duration for each criticality level; an ordinary task has one level.
    lengths: list[int]
    uses: dict[str, int] = field(default_factory=dict)
    consumes: dict[str, int] = field(default_factory=dict)

    @property
    def duration(self) -> int:
        return self.lengths[-1]


@dataclass
class Task:
    modes: list[Mode]
    release: int = 0
    deadline: int | None = None


@dataclass
class Link:
    first: int
    second: int
    # The points that the lag runs between, each S for start or F for finish.
    points: str = "FS"
    least: int = 0
    most: int | None = None


@dataclass
class Model:
    tasks: list[Task]
    links: list[Link]
    capacities: dict[str, int]
    stocks: dict[str, int] = field(default_factory=dict)

    def is_machine(self, resource: str, amounts: list[int]) -> bool:
        return max(amounts) == self.capacities[resource] == 1


class Placement(NamedTuple):
    start: int
    end: int
    mode: int


@dataclass
class Answer:
    # Besides a solver's own: "error", and "skipped" for a model that it refuses.
    status: str
    seconds: float
    objective: int | None = None
    bound: int | None = None
    schedule: list[Placement] | None = None
    error: str | None = None
