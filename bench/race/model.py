"""A model as docs/model.md defines it. Tasks are referred to by position, and resources by name."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Interval = tuple[int, int]
# S for start, F for finish.
Point = str

UNLIMITED = 2**40


@dataclass(frozen=True)
class Setup:
    time: int = 0
    cost: int = 0
    forbidden: bool = False


class Change(NamedTuple):
    start: int
    end: int
    capacity: int


@dataclass
class Resource:
    name: str
    kind: Literal["renewable", "batch", "stock", "energy", "state"] = "renewable"
    capacity: int = 1
    changes: list[Change] = field(default_factory=list)
    breaks: list[Interval] = field(default_factory=list)
    setups: dict[tuple[str | None, str | None], Setup] = field(default_factory=dict)
    first_setups: dict[str | None, Setup] = field(default_factory=dict)
    attached_setups: bool = False
    rate: int = 0
    peak_weight: int = 0
    initial: int = 0
    # Each is a time and an amount.
    deliveries: list[tuple[int, int]] = field(default_factory=list)
    period: int = 1

    @property
    def all_setups(self) -> list[Setup]:
        return [*self.setups.values(), *self.first_setups.values()]

    def setup(self, before: "Task | None", task: "Task") -> Setup:
        """What precedes `task` if it directly follows `before`, or comes first."""
        if before is None:
            return self.first_setups.get(task.family, Setup())
        return self.setups.get((before.family, task.family), Setup())


@dataclass
class Need:
    candidates: list[str]
    count: int = 1
    amount: int = 1


@dataclass
class Mode:
    least: int
    most: int
    uses: dict[str, int] = field(default_factory=dict)
    consumes: dict[str, int] = field(default_factory=dict)
    produces: dict[str, int] = field(default_factory=dict)
    provides: dict[str, int] = field(default_factory=dict)
    states: dict[str, list[str]] = field(default_factory=dict)
    needs: list[Need] = field(default_factory=list)
    cost: int = 0
    # The duration at each criticality level, if it has levels.
    levels: list[int] = field(default_factory=list)


@dataclass
class Pauses:
    """The limits on a task that may pause at any time. Each is a least and a most."""

    piece: tuple[int, int]
    pause: tuple[int, int]
    count: tuple[int, int]
    required: list[Interval]
    holds: bool


@dataclass
class Task:
    name: str
    modes: list[Mode]
    release: int = 0
    deadline: int = UNLIMITED
    latest_start: int = UNLIMITED
    earliest_end: int = 0
    due: int | None = None
    weight: int = 1
    due_from: int | None = None
    early_weight: int = 1
    optional: bool = False
    skip_cost: int = 0
    family: str | None = None
    breaks: list[Interval] = field(default_factory=list)
    split: Pauses | Literal["breaks"] | None = None
    blocking: bool = False
    spans: list[int] = field(default_factory=list)

    @property
    def may_be_absent(self) -> bool:
        return self.optional or bool(self.spans)


@dataclass
class Fact:
    task: int
    mode: int | None = None
    on: str | None = None
    negated: bool = False


class Moment(NamedTuple):
    task: int
    point: Point


class Summand(NamedTuple):
    of: Fact | Moment
    times: int


@dataclass
class Link:
    first: int
    second: int
    # The two points that the lag runs between.
    points: str = "FS"
    least: int = 0
    most: int | None = None
    when: list[Fact] = field(default_factory=list)


@dataclass
class Rule:
    """Each kind fills the fields that it needs."""

    kind: Literal["any_of", "sum", "all_or_none", "same", "different", "consecutive", "same_order"]
    when: list[Fact] = field(default_factory=list)
    facts: list[Fact] = field(default_factory=list)
    summands: list[Summand] = field(default_factory=list)
    least: int | None = None
    most: int | None = None
    tasks: list[int] = field(default_factory=list)
    resources: list[str] = field(default_factory=list)
    lists: list[list[int]] = field(default_factory=list)


@dataclass
class Model:
    tasks: list[Task] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    resources: dict[str, Resource] = field(default_factory=dict)
    horizon: int = UNLIMITED
    one_of: list[list[int]] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    measures: dict[str, list[Summand]] = field(default_factory=dict)
    # The objective: for each rank, the weight of each term.
    ranks: list[dict[str, int]] = field(default_factory=lambda: [{"makespan": 1}])
    is_ranked: bool = False

    def breaks(self, task: Task, used: Iterable[str]) -> tuple[Interval, ...]:
        """When a task that uses these resources cannot work: sorted, and apart from each other."""
        if task.spans:
            return ()
        listed = {*task.breaks, *(interval for name in used for interval in self.resources[name].breaks)}
        merged: list[Interval] = []
        for start, end in sorted(listed):
            if merged and start <= merged[-1][1]:
                merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
            elif start < end:
                merged.append((start, end))
        return tuple(merged)
