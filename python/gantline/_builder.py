"""The half of `Model` that builds and changes it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal

from . import _native
from ._codec import from_json
from ._document import Document
from ._errors import ModelError, warn
from ._handles import Resource, Task
from ._values import (
    Amounts,
    Calendar,
    Duration,
    Intervals,
    Link,
    LinkType,
    Mode,
    Objective,
    Split,
    States,
    Time,
    name_of,
)


class Builder:
    """Holds a model in up to three forms, and makes each from another only when it is needed."""

    def __init__(self) -> None:
        self._document: Document | None = Document()
        self._source: str | None = None
        self._compiled: _native.Model | None = None

    def _text(self) -> str:
        if self._source is not None:
            return self._source
        return self._compile().to_json() if self._document is None else self._document.to_json()

    def _parts(self) -> Document:
        if self._document is None:
            self._document = Document.parse(self._text())
        return self._document

    def _edit(self) -> Document:
        document = self._parts()
        self._source = self._compiled = None
        return document

    def _compile(self) -> _native.Model:
        if self._compiled is None:
            self._compiled, notes = _native.compile_json(self._text())
            warn(notes)
        return self._compiled

    def add_resource(
        self,
        name: str,
        capacity: int = 1,
        *,
        changes: Iterable[tuple[Time, Time, int]] | None = None,
        breaks: Intervals | None = None,
        setups: Mapping[tuple[str, str], int] | None = None,
        calendar: Calendar | None = None,
        whole: int | None = None,
    ) -> Resource:
        """Adds a renewable resource, such as a machine or a crew.

        Args:
            name: Unique among resources.
            capacity: The units that tasks may hold at one instant.
            changes: `(start, end, capacity)` for stretches with another capacity.
            breaks: `(start, end)` pairs in which no task that uses it works.
            setups: For a capacity of 1: the time between a task of one family and the next task, if that is of
                another, as in `{("red", "white"): 5}`.
            calendar: When it works, within the model's calendar.
            whole: The amount that makes one person or machine, such as 100 for percent. Only for output.
        """
        limits = {"capacity": capacity, "changes": changes, "breaks": breaks, "setups": setups}
        return self._add_resource(name, {**limits, "calendar": calendar, "whole": whole})

    def add_stock(self, name: str, initial: int = 0, *, capacity: int | None = None) -> Resource:
        """Adds a stock, which tasks consume at their start and produce at their end.

        Its level stays from 0 to `capacity`. A budget, or any non-renewable resource, is one that nothing produces.
        """
        return self._add_resource(name, {"kind": "stock", "initial": initial, "capacity": capacity})

    def add_energy(self, name: str, *, period: int, capacity: int) -> Resource:
        """Adds a resource of which use times time worked adds up to at most `capacity` in each `period`."""
        return self._add_resource(name, {"kind": "energy", "period": period, "capacity": capacity})

    def add_state(self, name: str) -> Resource:
        """Adds a resource that is in one state at a time, which all the tasks that hold it must accept."""
        return self._add_resource(name, {"kind": "state"})

    def _add_resource(self, name: str, fields: Mapping[str, object]) -> Resource:
        self._edit().put_resource(name, fields)
        return Resource(self, name)

    def add_task(
        self,
        name: str,
        duration: Duration | None = None,
        uses: Amounts | None = None,
        *,
        provides: Amounts | None = None,
        consumes: Amounts | None = None,
        produces: Amounts | None = None,
        states: States | None = None,
        cost: int | None = None,
        modes: Iterable[Mode] | None = None,
        release: Time | None = None,
        deadline: Time | None = None,
        due: Time | None = None,
        weight: int | None = None,
        optional: bool | None = None,
        skip_cost: int | None = None,
        family: str | None = None,
        breaks: Intervals | None = None,
        split: Split | Literal["breaks"] | None = None,
        outline: Sequence[str] | None = None,
        calendar: Calendar | None = None,
    ) -> Task:
        """Adds a task. Resources may be given by name, and with a calendar a date may stand for a time.

        Args:
            name: Unique among tasks.
            duration: The time worked: a number, a `Range`, `Levels` or `Uncertain`.
            uses: Of renewable and energy resources: `{crew: 3}`, or for one unit each `crane` or `[crane, crew]`.
            provides: Added to renewable resources while it works.
            consumes: Taken from stocks at its start.
            produces: Added to stocks at its end.
            states: The states that it accepts, as in `{oven: ["hot", "warm"]}`.
            cost: Enters only the objective.
            modes: In place of `duration` to `cost`: alternatives, of which the solver picks one.
            release: It starts no earlier.
            deadline: It ends no later.
            due: Enters only the objective.
            weight: Its weight in the objective; 1 by default.
            optional: Whether the solver may leave it out.
            skip_cost: What leaving it out adds to the `cost` term.
            family: For setups.
            breaks: `(start, end)` pairs in which it does not work.
            split: `"breaks"` to pause over breaks, or a `Split` to pause at any time.
            outline: The summary tasks that it stands under, the outermost first. Only for output.
            calendar: When it works, within the model's calendar.

        Raises:
            ModelError: The task is not well formed. The model is then as it was.
        """
        fields = {
            "name": name,
            "duration": duration,
            "uses": uses,
            "provides": provides,
            "consumes": consumes,
            "produces": produces,
            "states": states,
            "cost": cost,
            "modes": modes,
            "release": release,
            "deadline": deadline,
            "due": due,
            "weight": weight,
            "optional": optional,
            "skip_cost": skip_cost,
            "family": family,
            "breaks": breaks,
            "split": split,
            "outline": outline,
            "calendar": calendar,
        }
        self._edit().add_task(name, fields)
        return Task(self, name)

    def add_end_before_start(self, first: Task | str, second: Task | str, min: int = 0, max: int | None = None) -> Link:
        """`second` starts from `min` to `max` after `first` ends. A lag may be negative; `max=0` allows no wait."""
        return self._link(first, second, "FS", min, max)

    def add_start_before_start(
        self, first: Task | str, second: Task | str, min: int = 0, max: int | None = None
    ) -> Link:
        """`second` starts from `min` to `max` after `first` starts."""
        return self._link(first, second, "SS", min, max)

    def add_end_before_end(self, first: Task | str, second: Task | str, min: int = 0, max: int | None = None) -> Link:
        """`second` ends from `min` to `max` after `first` ends."""
        return self._link(first, second, "FF", min, max)

    def add_start_before_end(self, first: Task | str, second: Task | str, min: int = 0, max: int | None = None) -> Link:
        """`second` ends from `min` to `max` after `first` starts."""
        return self._link(first, second, "SF", min, max)

    def _link(self, first: Task | str, second: Task | str, kind: LinkType, least: int, most: int | None) -> Link:
        return self._edit().add_link(Link(name_of(first), name_of(second), kind, least, most))

    def add_one_of(self, tasks: Iterable[Task | str]) -> None:
        """Of these optional tasks, exactly one is present."""
        if isinstance(tasks, Task | str):
            raise ModelError(f"the one_of list: expected a list of tasks, not {tasks!r}")
        self._edit().add_one_of(tuple(map(name_of, tasks)))

    def remove(self, part: Task | Resource | Link) -> None:
        """Removes a link, a task with its links and its places in `one_of`, or a resource that no task names."""
        document = self._edit()
        if isinstance(part, Task):
            document.remove_task(part.name)
        elif isinstance(part, Resource):
            document.remove_resource(part.name)
        elif part in document.links:
            document.links.remove(part)
        else:
            raise ModelError(f"{part!r} is no task, resource or link of the model")

    def task(self, name: Task | str) -> Task:
        """This model's task of that name."""
        self._parts().task(name_of(name))
        return Task(self, name_of(name))

    def resource(self, name: Resource | str) -> Resource:
        """This model's resource of that name."""
        self._parts().resource(name_of(name))
        return Resource(self, name_of(name))

    @property
    def tasks(self) -> tuple[Task, ...]:
        """In the order in which they were added."""
        return tuple(Task(self, name) for name in self._parts().tasks)

    @property
    def resources(self) -> tuple[Resource, ...]:
        """In the order in which they were added."""
        return tuple(Resource(self, name) for name in self._parts().resources)

    @property
    def links(self) -> tuple[Link, ...]:
        """In the order in which they were added."""
        return tuple(self._parts().links)

    @property
    def one_of(self) -> tuple[tuple[str, ...], ...]:
        """The names in each list given to `add_one_of`."""
        return tuple(self._parts().one_of)

    @property
    def objective(self) -> Objective:
        """What is minimised: a term, a dict of weights, or a list of these, of which the first counts most.

        The terms are `makespan` (the default), `completion`, `tardiness`, `earliness`, `late_tasks`, `max_lateness`,
        `cost` and `end:NAME`. The command line's spelling, such as `"makespan+10*tardiness,cost"`, may be set too.
        """
        objective: Objective = from_json("objective", self._parts().settings.get("objective", "makespan"))
        return objective

    @objective.setter
    def objective(self, objective: Objective) -> None:
        self._edit().set("objective", objective)

    @property
    def horizon(self) -> Time | None:
        """A deadline for every task. None is needed."""
        return self._parts().settings.get("horizon")

    @horizon.setter
    def horizon(self, horizon: Time | None) -> None:
        self._edit().set("horizon", horizon)

    @property
    def calendar(self) -> Calendar | None:
        """What times mean in real dates."""
        calendar: Calendar | None = from_json("calendar", self._parts().settings.get("calendar"))
        return calendar

    @calendar.setter
    def calendar(self, calendar: Calendar | None) -> None:
        self._edit().set("calendar", calendar)
