"""The present tasks of a schedule, and what they do on a resource."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..answer import Schedule
from ..model import Interval, Mode, Model, Pauses, Point, Resource, Setup, Task


@dataclass
class Placed:
    task: Task
    mode_number: int
    start: int
    end: int
    pieces: list[Interval]
    # With what is assigned to its needs.
    uses: dict[str, int]

    @property
    def mode(self) -> Mode:
        return self.task.modes[self.mode_number]

    @property
    def work(self) -> int:
        return sum(end - start for start, end in self.pieces)

    def time(self, point: Point) -> int:
        return self.start if point == "S" else self.end

    def held(self, level: int = 0) -> list[Interval]:
        """When it holds its resources, at a criticality level counted from 0."""
        if self.mode.levels:
            return [(self.start, self.start + length) for length in self.mode.levels[level : level + 1]]
        if level > 0 or self.end <= self.start:
            return []
        if isinstance(self.task.split, Pauses) and not self.task.split.holds:
            return self.pieces
        return [(self.start, self.end)]


# By the task's position in the model.
Present = dict[int, Placed]


def place(model: Model, schedule: Schedule) -> Present:
    present = {}
    for position, (task, at) in enumerate(zip(model.tasks, schedule, strict=True)):
        if at is None:
            continue
        mode = task.modes[at.mode]
        assigned = {name: need.amount for need, names in zip(mode.needs, at.assigned, strict=True) for name in names}
        whole = [(at.start, at.end)] if at.start < at.end else []
        pieces = whole if at.pieces is None else at.pieces
        present[position] = Placed(task, at.mode, at.start, at.end, pieces, mode.uses | assigned)
    return present


def users(present: Present) -> defaultdict[str, list[Placed]]:
    """For each resource, the tasks that use it for some time, by their start."""
    found = defaultdict(list)
    for placed in sorted(present.values(), key=lambda placed: placed.start):
        for name in placed.uses if placed.start < placed.end else ():
            found[name].append(placed)
    return found


def changeovers(resource: Resource, run: list[Placed]) -> Iterator[tuple[Setup, int, Placed]]:
    """For each task or batch: its setup, the end of the one before, and one of its tasks."""
    before, free = None, 0
    for placed in {placed.start: placed for placed in run}.values() if resource.all_setups else ():
        yield resource.setup(before, placed.task), free, placed
        before, free = placed.task, placed.end


def batches(resource: Resource, run: list[Placed]) -> Counter[tuple[Interval, str | None]]:
    """The load of each batch, by its times and family."""
    loads: Counter[tuple[Interval, str | None]] = Counter()
    for placed in run:
        loads[(placed.start, placed.end), placed.task.family] += placed.uses[resource.name]
    return loads


def levels(events: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """The running sum of timed amounts, once all those of an instant are counted."""
    steps: Counter[int] = Counter()
    for time, amount in events:
        steps[time] += amount
    level = 0
    for time in sorted(steps):
        level += steps[time]
        yield time, level


def profile(loads: Iterable[tuple[Interval, int]]) -> Iterator[tuple[int, int]]:
    """The sum of the loads from each time at which one starts or ends."""
    return levels(event for (start, end), amount in loads for event in ((start, amount), (end, -amount)))


def overlap(one: Interval, other: Interval) -> int:
    return max(0, min(one[1], other[1]) - max(one[0], other[0]))
