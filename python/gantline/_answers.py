"""The answers of `Model.explain` and `Model.pareto`."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ._result import Result, Why, score
from ._values import MostlyInt, Printed


@dataclass(frozen=True)
class Gain:
    """With one more unit of `resource`, `objective` can be reached. It is `proved` if no better one can."""

    resource: str
    objective: MostlyInt
    proved: bool


@dataclass(frozen=True)
class Explanation(Printed):
    """Why a model has no schedule, or what holds its schedule back. `print()` shows the command's report.

    Attributes:
        result: The result that is explained.
        slack: How much later each task can start without harm; `None` for an absent one. Empty without a schedule.
        critical_chain: The names of the tasks that lead to the last end without slack, first to last.
        gains: One for each resource that can have another unit.
    """

    result: Result
    slack: Mapping[str, MostlyInt] = field(repr=False)
    critical_chain: tuple[str, ...] = field(repr=False)
    gains: tuple[Gain, ...] = field(repr=False)

    @property
    def why(self) -> Why | None:
        """Why there is no schedule, and how far each rule of the clash must give."""
        return self.result.why


@dataclass(frozen=True)
class Point:
    """One trade-off: its two values, whether it is `proved` that nothing dominates it, and its schedule."""

    objective: tuple[int, int]
    proved: bool
    result: Result


@dataclass(frozen=True)
class Front(Printed):
    """The schedules that no other beats in both of two objectives. It iterates over its points.

    Attributes:
        points: By rising first objective.
        complete: Whether it is proved that no point is missing. With no points, the model is then infeasible.
        seconds: The time taken.
    """

    points: tuple[Point, ...]
    complete: bool
    seconds: float

    def __iter__(self) -> Iterator[Point]:
        return iter(self.points)

    def __len__(self) -> int:
        return len(self.points)


def explanation(result: Result, text: str, report: str) -> Explanation:
    root = json.loads(text)
    slack = {row["name"]: row["slack"] for row in root.get("slack", ())}
    gains = tuple(Gain(row["resource"], score(row["objective"]), row["proved"]) for row in root.get("gains", ()))
    return Explanation(text, report, result, slack, tuple(root.get("critical_chain", ())), gains)


def front(results: Sequence[Result], text: str, report: str) -> Front:
    root = json.loads(text)
    rows = zip(root["points"], results, strict=True)
    points = tuple(Point(score(row["objective"]), row["proved"], result) for row, result in rows)
    return Front(text, report, points, root["complete"], root["seconds"])
