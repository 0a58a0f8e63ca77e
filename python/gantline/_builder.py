"""The half of `Model` that builds and changes it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

from . import _native
from ._decoding import from_json
from ._document import Document
from ._errors import ModelError, warn
from ._facts import Added, Facts, Rule
from ._guard import Guarded
from ._handles import Resource, Task
from ._names import Name, Ref, name_of
from ._values import (
    Amounts,
    Calendar,
    Deliveries,
    Duration,
    Goal,
    Intervals,
    Length,
    Link,
    LinkType,
    Mode,
    MostlyInt,
    Needs,
    Objective,
    Setups,
    Split,
    States,
    Time,
    Whole,
)


class Builder(Guarded):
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
        if self._source is not None or self._compiled is not None:
            self._source = self._compiled = None
        return document

    def _compile(self) -> _native.Model:
        if self._compiled is None:
            self._compiled, notes = _native.compile_json(self._text())
            warn(notes)
        return self._compiled

    def add_resource(
        self,
        name: Name,
        capacity: Whole = 1,
        *,
        changes: Iterable[tuple[Time, Time, Whole]] | None = None,
        breaks: Intervals | None = None,
        setups: Setups | None = None,
        calendar: Calendar | None = None,
        whole: Whole | None = None,
        attached_setups: bool | None = None,
        skills: Iterable[Name] | None = None,
        rate: Whole | None = None,
        peak_weight: Whole | None = None,
    ) -> Resource:
        """Adds a renewable resource, such as a machine or a crew.

        Args:
            name: Unique among resources: a text, an integer or a tuple of them.
            capacity: The units that tasks may hold at one instant.
            changes: `(start, end, capacity)` for stretches with another capacity.
            breaks: `(start, end)` pairs in which no task that uses it works. With a calendar they may be dates, of
                which the last is included, and a single date stands for its day.
            setups: For a capacity of 1: the time between a task of one family and the next task, if that is of
                another, as in `{("red", "white"): 5}`. `(None, "red")` is the setup of the first task, and a `Setup` in
                place of the time gives a cost or forbids the changeover. A matrix will do too: `{"red": {"white": 5}}`,
                a DataFrame with the earlier families as its index, or an array for the families 0, 1 and so on.
            calendar: When it works, within the model's calendar.
            whole: The amount that makes one person or machine, such as 100 for percent. Only for output.
            attached_setups: Whether a setup runs just before the task that needs it, and may not touch a break.
            skills: What a `Need` can ask for.
            rate: What each unit adds to the `cost` term for each unit of time that a user works.
            peak_weight: The weight of the most that is in use at one time, in the `peak` term.
        """
        fields = {
            "capacity": capacity,
            "changes": changes,
            "breaks": breaks,
            "setups": setups,
            "calendar": calendar,
            "whole": whole,
            "attached_setups": attached_setups,
            "skills": skills,
            "rate": rate,
            "peak_weight": peak_weight,
        }
        return self._add_resource(name, fields)

    def add_batch(
        self,
        name: Name,
        capacity: Whole = 1,
        *,
        breaks: Intervals | None = None,
        setups: Setups | None = None,
        calendar: Calendar | None = None,
        whole: Whole | None = None,
        attached_setups: bool | None = None,
        skills: Iterable[Name] | None = None,
        rate: Whole | None = None,
        peak_weight: Whole | None = None,
    ) -> Resource:
        """Adds an oven or a bath. Tasks that overlap on it have the same start, end and family, and fit `capacity`.

        The arguments are as for `add_resource`. Setups are between batches, and `rate` is paid once for each unit of
        time in which it runs.
        """
        fields = {
            "kind": "batch",
            "capacity": capacity,
            "breaks": breaks,
            "setups": setups,
            "calendar": calendar,
            "whole": whole,
            "attached_setups": attached_setups,
            "skills": skills,
            "rate": rate,
            "peak_weight": peak_weight,
        }
        return self._add_resource(name, fields)

    def add_stock(
        self, name: Name, initial: Whole = 0, *, capacity: Whole | None = None, deliveries: Deliveries | None = None
    ) -> Resource:
        """Adds a stock, which tasks consume at their start and produce at their end.

        Its level stays from 0 to `capacity`. A budget, or any non-renewable resource, is one that nothing produces.
        `deliveries` are `(time, amount)` pairs, of which a negative amount is a demand.
        """
        fields = {"kind": "stock", "initial": initial, "capacity": capacity, "deliveries": deliveries}
        return self._add_resource(name, fields)

    def add_energy(self, name: Name, *, period: Length, capacity: Whole) -> Resource:
        """Adds a resource of which use times time worked adds up to at most `capacity` in each `period`."""
        return self._add_resource(name, {"kind": "energy", "period": period, "capacity": capacity})

    def add_state(self, name: Name) -> Resource:
        """Adds a resource that is in one state at a time, which all the tasks that hold it must accept."""
        return self._add_resource(name, {"kind": "state"})

    def _add_resource(self, given: Name, fields: Mapping[str, object]) -> Resource:
        name = name_of(given)
        self._edit().put_resource(name, fields)
        return Resource(self, name)

    def add_task(
        self,
        name: Name,
        duration: Duration | None = None,
        uses: Amounts | None = None,
        *,
        provides: Amounts | None = None,
        consumes: Amounts | None = None,
        produces: Amounts | None = None,
        states: States | None = None,
        cost: Whole | None = None,
        modes: Iterable[Mode] | None = None,
        release: Time | None = None,
        deadline: Time | None = None,
        due: Time | None = None,
        weight: Whole | None = None,
        optional: bool | None = None,
        skip_cost: Whole | None = None,
        family: Name | None = None,
        breaks: Intervals | None = None,
        split: Split | Literal["breaks"] | None = None,
        outline: Sequence[str] | None = None,
        calendar: Calendar | None = None,
        needs: Needs | None = None,
        latest_start: Time | None = None,
        earliest_end: Time | None = None,
        due_from: Time | None = None,
        early_weight: Whole | None = None,
        blocking: bool | None = None,
        spans: Iterable[Ref] | None = None,
    ) -> Task:
        """Adds a task. Resources may be given by name.

        With a calendar, a date may stand for a time, and a `timedelta` for a length.

        Args:
            name: Unique among tasks: a text, an integer or a tuple of them, such as `(job, step)`.
            duration: The time worked: a number, a `Range`, `Levels` or `Uncertain`.
            uses: Of renewable and energy resources: `{crew: 3}`, or for one unit each `crane` or `[crane, crew]`.
            provides: Added to renewable resources while it works.
            consumes: Taken from stocks at its start.
            produces: Added to stocks at its end.
            states: The states that it accepts, as in `{oven: ["hot", "warm"]}`.
            cost: Enters only the objective.
            modes: In place of `duration` to `cost`, and of `needs`: alternatives, of which the solver picks one.
            release: It starts no earlier.
            deadline: It ends no later.
            due: Enters only the objective. A negative one is overdue.
            weight: Its weight in the objective; 1 by default.
            optional: Whether the solver may leave it out.
            skip_cost: What leaving it out adds to the `cost` term.
            family: For setups.
            breaks: `(start, end)` pairs in which it does not work.
            split: `"breaks"` to pause over breaks, or a `Split` to pause at any time.
            outline: The summary tasks that it stands under, the outermost first. Only for output.
            calendar: When it works, within the model's calendar.
            needs: One `Need` or several, for which the solver picks resources.
            latest_start: It starts no later.
            earliest_end: It ends no earlier.
            due_from: It is early if it ends before this; `due` by default.
            early_weight: Its weight in the `earliness` term; `weight` by default.
            blocking: Whether it may hold its resources on after its work. It ends when it lets go.
            spans: In place of `duration`: its members, as for `add_span`.

        Raises:
            ModelError: The task is not well formed. The model is then as it was.
        """
        name = name_of(name)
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
            "needs": needs,
            "latest_start": latest_start,
            "earliest_end": earliest_end,
            "due_from": due_from,
            "early_weight": early_weight,
            "blocking": blocking,
            "spans": spans,
        }
        self._edit().add_task(name, fields)
        return Task(self, name)

    def add_span(
        self,
        name: Name,
        members: Iterable[Ref] = (),
        uses: Amounts | None = None,
        *,
        needs: Needs | None = None,
        cost: Whole | None = None,
        release: Time | None = None,
        deadline: Time | None = None,
        latest_start: Time | None = None,
        earliest_end: Time | None = None,
        due: Time | None = None,
        weight: Whole | None = None,
        due_from: Time | None = None,
        early_weight: Whole | None = None,
        skip_cost: Whole | None = None,
        family: Name | None = None,
        outline: Sequence[str] | None = None,
    ) -> Task:
        """Adds a job, a phase or a hammock: a task from the start of its first member to the end of its last.

        It is absent exactly when they all are, and ignores breaks. `members` may name tasks that are added later, and
        `add_members` on the span adds more. The other arguments are as for `add_task`.
        """
        return self.add_task(
            name,
            spans=members,
            uses=uses,
            needs=needs,
            cost=cost,
            release=release,
            deadline=deadline,
            latest_start=latest_start,
            earliest_end=earliest_end,
            due=due,
            weight=weight,
            due_from=due_from,
            early_weight=early_weight,
            skip_cost=skip_cost,
            family=family,
            outline=outline,
        )

    def add_end_before_start(
        self, first: Ref, second: Ref, min: Length = 0, max: Length | None = None, *, when: Facts | None = None
    ) -> Link:
        """`second` starts from `min` to `max` after `first` ends. A lag may be negative; `max=0` allows no wait.

        With `when`, this link, like the other three kinds, lapses unless all of those facts hold.
        """
        return self._link(first, second, "FS", min, max, when)

    def add_start_before_start(
        self, first: Ref, second: Ref, min: Length = 0, max: Length | None = None, *, when: Facts | None = None
    ) -> Link:
        """`second` starts from `min` to `max` after `first` starts."""
        return self._link(first, second, "SS", min, max, when)

    def add_end_before_end(
        self, first: Ref, second: Ref, min: Length = 0, max: Length | None = None, *, when: Facts | None = None
    ) -> Link:
        """`second` ends from `min` to `max` after `first` ends."""
        return self._link(first, second, "FF", min, max, when)

    def add_start_before_end(
        self, first: Ref, second: Ref, min: Length = 0, max: Length | None = None, *, when: Facts | None = None
    ) -> Link:
        """`second` ends from `min` to `max` after `first` starts."""
        return self._link(first, second, "SF", min, max, when)

    def _link(
        self,
        first: Ref,
        second: Ref,
        kind: LinkType,
        least: Any,
        most: Any,
        when: Facts | None = None,
    ) -> Link:
        return self._edit().add_link(Link(name_of(first), name_of(second), kind, least, most), when)

    def add_one_of(self, tasks: Iterable[Ref]) -> None:
        """Of these optional tasks or spans, exactly one is present."""
        if isinstance(tasks, Task | str):
            raise ModelError(f"the one_of list: expected a list of tasks, not {tasks!r}")
        names = tuple(map(name_of, tasks))
        if not all(isinstance(name, str) for name in names):
            raise ModelError("the one_of list: expected tasks; for one of several facts, write add(sum(facts) == 1)")
        self._edit().add_one_of(names)

    def remove(self, part: Task | Resource | Link | Rule | Added) -> None:
        """Removes a link, a rule, a task with its links and its places in `one_of` and in spans, or a resource.

        It also takes what `add` has returned.

        Raises:
            ModelError: A rule, a measure, a link's condition or the objective names it, or a task names the resource.
        """
        document = self._edit()
        if isinstance(part, Task):
            document.remove_task(part.name)
        elif isinstance(part, Resource):
            document.remove_resource(part.name)
        elif isinstance(part, Rule):
            document.remove_rule(part)
        elif isinstance(part, Added):
            for member in part:
                self.remove(member)
        elif part in document.links:
            document.links.remove(part)
        else:
            raise ModelError(f"{part!r} is no task, resource or link of the model")

    def task(self, name: Ref) -> Task:
        """This model's task of that name."""
        self._parts().task(name_of(name))
        return Task(self, name_of(name))

    def resource(self, name: Ref) -> Resource:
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
        `cost`, `setup_time`, `peak`, `end:NAME` and the name of each measure. The command line's spelling, such as
        `"makespan+10*tardiness,cost"`, may be set too, and so may an expression such as `a.end + 2 * b.end`, alone, as
        a rank or as a key among weights. That becomes a measure named `(expression)`.
        """
        objective: Objective = from_json("objective", self._parts().settings.get("objective", "makespan"))
        return objective

    @objective.setter
    def objective(self, objective: Goal) -> None:
        self._edit().set("objective", objective)

    @property
    def horizon(self) -> MostlyInt:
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
