"""A schedule as the library lays it out for its HTML page: each resource's lanes and load, and each task's marks.

It is read from the data in that page, so that tables and plots agree with the page, and need not know what a
batch, a level or a calendar does to a load.
"""

from __future__ import annotations

import bisect
import itertools
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias, cast

from ._errors import unknown_name
from ._names import Ref, listed, name_of
from ._rows import PresentTask, ScheduledTask
from ._values import MostlyInt

View: TypeAlias = Literal["resource", "task"]
Pairs: TypeAlias = Sequence[Sequence[int]]

_OPENING, _CLOSING = b'id="chart-data">', b"</script>"


class Load(NamedTuple):
    """A stretch `[start, end)` in which nothing changes on a resource.

    Attributes:
        used: The units in use, the level of a stock, or the energy that is spent in the period.
        capacity: `None` for a stock without a limit.
        in_break: Whether the resource has a break. A task that pauses over it still counts as using it.
    """

    start: int
    end: int
    used: int
    capacity: MostlyInt
    in_break: bool


class Mark(NamedTuple):
    """A shape in a task's row. `kind` is its class in the page, such as `work`, `setup` or `due`."""

    kind: str
    start: int
    end: int


@dataclass(frozen=True)
class Track:
    """One resource. In a lane, each visit is a task with the start and the end of its hold."""

    name: str
    kind: str
    lanes: Sequence[Sequence[tuple[PresentTask, int, int]]]
    breaks: Pairs = ()
    setups: Pairs = ()
    used: Pairs = ()
    capacity: Pairs = ()

    def sequence(self) -> tuple[PresentTask, ...]:
        rows = {row.name: row for lane in self.lanes for row, _, _ in lane}
        return tuple(sorted(rows.values(), key=lambda row: (row.start, row.end)))

    def load(self, until: int) -> tuple[Load, ...]:
        if not self.used:
            return ()
        resting = [(time, is_start) for pair in self.breaks for time, is_start in zip(pair, (1, 0), strict=True)]
        series = (self.used, self.capacity, resting)
        times = sorted({step[0] for steps in series for step in steps if step[0] < until} | {until})
        return tuple(
            Load(start, end, _at(self.used, start), _at(self.capacity, start), bool(_at(resting, start)))
            for start, end in itertools.pairwise(times)
        )

    def utilisation(self, until: int) -> float | None:
        if self.kind in ("stock", "state"):
            return None
        working = [load for load in self.load(until) if not load.in_break]
        offered = sum((load.end - load.start) * (load.capacity or 0) for load in working)
        return sum((load.end - load.start) * load.used for load in working) / offered if offered else 0.0


def _at(steps: Pairs, time: int) -> MostlyInt:
    position = bisect.bisect_right(steps, time, key=lambda step: step[0])
    return steps[position - 1][1] if position else None


class Chart:
    """The page's data, with the result's own rows and names.

    Attributes:
        span: The axis runs from 0 to this: the makespan, or a little more for a due date.
        scales: For a model with dates: ticks and headings, from the finest to the coarsest.
        idle: The lanes of the tasks that hold no resource.
        spans: The members of each span.
    """

    def __init__(self, page: bytes, model: Mapping[str, Any], rows: Sequence[ScheduledTask]) -> None:
        # The page escapes the quotes in users' text, so the opening occurs once. Without tasks it has no chart.
        text = page.partition(_OPENING)[2].partition(_CLOSING)[0]
        data = json.loads(text) if text else {}
        resources = [resource for resource in model.get("resources", ()) if not resource.get("helper")]
        self.rows = cast(Sequence[PresentTask], rows)
        self.span: int = data.get("span", 1)
        self.scales: Sequence[Mapping[str, Any]] = data.get("scales", ())
        shown = {row.name for row in rows}
        spans = (task for task in model["tasks"] if "spans" in task)
        self.spans: dict[str, list[str]] = {span["name"]: [it for it in span["spans"] if it in shown] for span in spans}
        self._kinds = [kind["name"] for kind in data.get("kinds", ())]
        self._calendars = data.get("calendars", ())
        self._tasks = {row.name: task for row, task in zip(rows, data.get("tasks", ()), strict=False)}
        groups = data.get("groups") or [{"lanes": ()}] * (len(resources) + 1)
        loads = data.get("loads") or [{}] * len(resources)
        parts = zip(resources, groups, loads, strict=False)
        self.tracks = {resource["name"]: self._track(resource, group, load) for resource, group, load in parts}
        self.idle = self._track({"name": "no resource"}, groups[-1], {})

    def _track(self, resource: Mapping[str, Any], group: Mapping[str, Any], load: Mapping[str, Any]) -> Track:
        lanes = [[(self.rows[task], start, end) for task, start, end in lane] for lane in group["lanes"]]
        series = (load.get(key, ()) for key in ("setups", "used", "capacity"))
        return Track(resource["name"], resource.get("kind", "renewable"), lanes, self._breaks(group), *series)

    def _breaks(self, owner: Mapping[str, Any]) -> Pairs:
        return [pair for position in owner.get("calendars", ()) for pair in self._calendars[position]]

    def track(self, resource: Ref) -> Track:
        name = name_of(resource)
        if name not in self.tracks:
            raise unknown_name("resource", name, self.tracks)
        return self.tracks[name]

    def picked(self, resources: object) -> list[Track]:
        """Of one resource or several, or of all for `None`."""
        return [self.track(one) for one in listed(self.tracks if resources is None else resources, self.tracks)]

    def marks(self, task: str) -> Iterator[Mark]:
        return (Mark(self._kinds[kind], start, end) for kind, start, end, *_ in self._tasks[task]["marks"])

    def breaks_of(self, task: str) -> Pairs:
        return self._breaks(self._tasks[task])

    def ticks(self, pixels: float) -> list[tuple[int, str]] | None:
        """For an axis of that width, if the model has dates. A heading goes on a second line, where it has room."""
        per_unit = pixels / self.span
        scale = next((scale for scale in self.scales if scale["step"] * per_unit >= scale["room"]), None)
        if scale is None:
            return None
        ticks = _spaced(scale["ticks"], 0.7 * scale["room"] / per_unit)
        times = [time for time, _ in ticks]
        nearest = ((bisect.bisect_left(times, time), text) for time, text in scale["headings"])
        placed = [(times[position], text) for position, text in nearest if position < len(times)]
        widest = max((len(text) for _, text in placed), default=0)
        headings = dict(_spaced(placed, 7 * widest / per_unit))
        return [(time, f"{text}\n{headings[time]}" if time in headings else text) for time, text in ticks]


def _spaced(labels: Sequence[Sequence[Any]], room: float) -> list[tuple[int, str]]:
    """Of labels that would overlap, the later one stays, since a period that is cut short is the first."""
    kept: list[tuple[int, str]] = []
    for time, text in reversed(labels):
        if not kept or kept[-1][0] - time >= room:
            kept.append((time, text))
    return kept[::-1]
