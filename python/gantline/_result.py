"""The answer to a model."""

from __future__ import annotations

import enum
import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, cast

from . import _hints, _native, _overruns, _preview, _queries
from ._chart import Chart, Load, View
from ._colours import Colouring
from ._errors import RequestError, UnknownNameError, quoted, unknown_name, warn
from ._files import Path
from ._guard import Guarded
from ._handles import Resource
from ._names import Ref, name_of
from ._operators import Condition, Linear
from ._overruns import Dispatcher, Simulation
from ._rows import PresentTask, ScheduledTask, scheduled_task
from ._unmet import Unmet, unmet_of
from ._values import Items, MostlyInt, Whole

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

    from ._model import Model

PICKLE_VERSION = 1
UNTITLED = "Schedule"


def check_pickle(state: Mapping[str, Any]) -> None:
    if state["version"] > PICKLE_VERSION:
        raise RequestError(f"the pickle is of version {state['version']}; it needs a newer Gantline")


def score(value: Any) -> Any:
    """An objective or a bound, from JSON."""
    return tuple(value) if isinstance(value, list) else value


def _ranks(value: Any) -> tuple[int, ...]:
    return () if value is None else value if isinstance(value, tuple) else (value,)


class Status(str, enum.Enum):
    """What a solve established. Each equals its name in lower case, such as `"optimal"`."""

    OPTIMAL = "optimal"
    """The schedule is proved to be the best."""
    FEASIBLE = "feasible"
    """There is a schedule, and no proof that it is the best."""
    INFEASIBLE = "infeasible"
    """It is proved that no schedule exists."""
    UNKNOWN = "unknown"
    """There is neither a schedule nor a proof."""
    UNMET = "unmet"
    """Only with `best_effort`: there is a schedule, but it misses hard dates of the model."""

    def __str__(self) -> str:
        return str(self.value)

    def __eq__(self, other: object) -> bool:
        if type(other) is str and other != other.lower() and other.upper() in type(self).__members__:
            warn([f"a status is never {quoted(other)}; write {quoted(other.lower())}"])
        return str.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__


@dataclass(frozen=True)
class Why:
    """Why a model has no schedule: a few of its tasks have none under a few of its rules.

    Attributes:
        sentences: The clash for people to read. `str()` gives one on each line.
        tasks: The names of the tasks that take part.
        members: The rules that clash, each as in the JSON result.
        minimal: Whether it is proved that the clash needs each of them.
    """

    sentences: tuple[str, ...]
    tasks: tuple[str, ...]
    members: tuple[Mapping[str, Any], ...]
    minimal: bool

    def __str__(self) -> str:
        return "\n".join(self.sentences)


class Step(NamedTuple):
    """How a search stood after so many seconds, in the first rank of the objective."""

    seconds: float
    objective: int | None
    bound: int | None


class Result(Guarded):
    """The answer to a model as it then was, or the best answer so far. Every schedule has passed the checker.

    `result[task]` is where a task is put, `print(result)` shows the command's report, and a notebook draws a chart.
    """

    _HINTS = _hints.RESULT

    def __init__(
        self,
        outcome: _native.Outcome,
        title: str = UNTITLED,
        notes: Sequence[str] = (),
        *,
        replanned: bool = False,
        imported: bool = False,
    ) -> None:
        """Results come from `Model.solve` and `Model.read_result`, not from here."""
        self._outcome = outcome
        self._title = title
        self._notes = list(notes)
        self._replanned = replanned
        # A JSON result does not hold its model, so nothing shows that its status and bound are true of this one.
        self._imported = imported

    @cached_property
    def _json(self) -> str:
        return self._outcome.to_json()

    @cached_property
    def _whole(self) -> Any:
        return json.loads(self._json)

    @cached_property
    def _summary(self) -> Any:
        return json.loads(self._outcome.summary_json())

    @property
    def _conditional(self) -> bool:
        """Whether its claims hold only for a kept past or under a trade-off's cap. Old pickles lack the mark."""
        return bool(self._summary.get("conditional", self._replanned))

    @cached_property
    def _rows(self) -> dict[str, ScheduledTask]:
        labels = self._outcome.dues_and_families()
        if self.makespan is None:
            named = zip(self._outcome.task_names(), labels, strict=True)
            return {name: ScheduledTask(name, due=due, family=family) for name, (due, family) in named}
        rows = zip(self._whole["tasks"], self._outcome.picked_modes(), labels, strict=True)
        return {row["name"]: scheduled_task(row, picked, *label) for row, picked, label in rows}

    @cached_property
    def _steps(self) -> tuple[Step, ...]:
        return tuple(Step(*step) for step in self._outcome.history())

    @cached_property
    def _model_json(self) -> Any:
        return json.loads(self._outcome.model().to_json())

    @cached_property
    def _resource_names(self) -> set[str]:
        return {resource["name"] for resource in self._model_json.get("resources", ())}

    @cached_property
    def _chart(self) -> Chart:
        self._expect_schedule()
        page = _native.render((self._outcome, UNTITLED, []), "html")[0]
        return Chart(page, self._model_json, list(self._rows.values()))

    def _expect_schedule(self) -> None:
        if not self:
            hint = "see its why" if self.status is Status.INFEASIBLE else "give the solve more time"
            raise RequestError(f"the result is {self.status} and has no schedule; {hint}")

    @property
    def status(self) -> Status:
        """What was established."""
        return Status(self._summary["status"])

    @property
    def objective(self) -> MostlyInt:
        """The schedule's objective: a tuple if that is ranked, and `None` without a schedule."""
        return score(self._summary["objective"])

    @property
    def bound(self) -> MostlyInt:
        """No schedule has a lower objective."""
        return score(self._summary["bound"])

    @property
    def objectives(self) -> tuple[int, ...]:
        """The objective in each rank, even if there is only one. Empty without a schedule."""
        return _ranks(self.objective)

    @property
    def bounds(self) -> tuple[int, ...]:
        """The bound in each rank, even if there is only one. Empty if there is none."""
        return _ranks(self.bound)

    @property
    def gap(self) -> float | Any:
        """How far the bound lies below the objective, as a share of that, in the first rank where they differ.

        It is `None` without both.
        """
        if not self.objectives or not self.bounds:
            return None
        for objective, bound in zip(self.objectives, self.bounds, strict=True):
            if objective != bound:
                return (objective - bound) / max(1, abs(objective))
        return 0.0

    @property
    def history(self) -> tuple[Step, ...]:
        """Each better objective or bound, and last the answer.

        Plans, and models of over 2,000 tasks, have the earlier steps only with `progress` or a `callback`.
        """
        last = Step(self.seconds, *(ranks[0] if ranks else None for ranks in (self.objectives, self.bounds)))
        return (*(step._replace(seconds=min(step.seconds, last.seconds)) for step in self._steps), last)

    @property
    def terms(self) -> dict[str, int]:
        """The value of each term of the objective, before its weight. Empty without a schedule."""
        return dict(self._outcome.term_values())

    @cached_property
    def makespan(self) -> MostlyInt:
        """The schedule's last end, whatever the objective, or `None` without a schedule."""
        return self._outcome.makespan()

    @property
    def best_case(self) -> int | None:
        """For uncertain durations: the makespan when every task takes its best duration."""
        best_case: int | None = self._summary.get("best_case")
        return best_case

    @property
    def seconds(self) -> float:
        """The time taken."""
        return float(self._summary["seconds"])

    @property
    def statistics(self) -> dict[str, int]:
        """Summed over threads: the search's `conflicts`, and its `work` in the unit of `work_limit`."""
        return dict(self._summary["statistics"])

    @property
    def tasks(self) -> tuple[ScheduledTask, ...] | Any:
        """One for each task, in the model's order, or `None` without a schedule."""
        return None if self.makespan is None else tuple(self._rows.values())

    @property
    def order(self) -> tuple[tuple[str, str], ...] | None:
        """The plan, if there is one: in each pair, the second task starts no earlier than the first ends."""
        order = self._whole.get("order")
        return None if order is None else tuple((first, second) for first, second in order)

    @property
    def why(self) -> Why | None:
        """Why there is no schedule, if the status is infeasible."""
        why = self._whole.get("why") if self.status is Status.INFEASIBLE else None
        return why and Why(tuple(why["sentences"]), tuple(why["tasks"]), tuple(why["members"]), why["minimal"])

    @property
    def unmet(self) -> Unmet | None:
        """The hard dates that the schedule misses, if the status is unmet."""
        return unmet_of(self._summary.get("unmet"))

    @property
    def model(self) -> Model:
        """A copy of the model as it was solved, with numbers in place of any dates."""
        from ._model import Model

        return Model._of(self._outcome.model(), self._title, self._notes)

    def value(self, quantity: str | Linear | Condition | Literal[0]) -> int:
        """The schedule's value of any term or measure, in the objective or not, or of a time, a sum or a condition."""
        self._expect_schedule()
        return _queries.value(self, quantity)

    def sequence(self, resource: Ref) -> tuple[PresentTask, ...]:
        """The tasks that hold a resource for some time, in order of start."""
        return self._chart.track(resource).sequence()

    def load(self, resource: Ref) -> tuple[Load, ...]:
        """What is in use of a resource, or in stock, stretch by stretch from 0 to the makespan."""
        return self._chart.track(resource).load(self.makespan)

    def utilisation(self, resource: Ref) -> float:
        """The share of a resource's capacity that is in use, from 0 to the makespan and outside its breaks."""
        track = self._chart.track(resource)
        share = track.utilisation(self.makespan)
        if share is None:
            raise RequestError(f"{quoted(track.name)} is a {track.kind}, which has no utilisation; see load")
        return share

    def __getitem__(self, task: Ref) -> ScheduledTask:
        if isinstance(task, Resource) and task.name not in self._rows:
            raise UnknownNameError(f"{task!r} is no task; see sequence, load and utilisation")
        name = name_of(task)
        if isinstance(task, Linear):
            raise UnknownNameError(f"{task} is no task; for its number, write result.value(...)")
        if name not in self._rows:
            raise unknown_name("task", name, self._rows)
        return self._rows[name]

    def __contains__(self, task: Ref) -> bool:
        """Whether the schedule carries the task out."""
        return bool(self._rows.get(name_of(task)))

    def __iter__(self) -> Iterator[PresentTask]:
        """The tasks that are carried out, in the model's order."""
        return cast(Iterator[PresentTask], filter(None, self._rows.values()))

    def __bool__(self) -> bool:
        """Whether there is a schedule."""
        return self.makespan is not None

    def simulate(
        self,
        *,
        overruns: Items[Ref, Whole] | None = None,
        durations: Items[Ref, Whole] | None = None,
        runs: int | None = None,
        overrun_probability: float | None = None,
        seed: int = 0,
    ) -> Simulation:
        """Plays a mixed-criticality schedule or a plan under other durations.

        Args:
            overruns: How much longer than normal these tasks take.
            durations: How long these tasks take.
            runs: The number of runs with random durations: 1,000, or one without chance if any are given.
            overrun_probability: The chance that a task overruns: 0.1, but uncertain durations are drawn evenly.
            seed: Seeds the random durations.
        """
        return _overruns.simulate(self._outcome, overruns or {}, durations or {}, runs, overrun_probability, seed)

    def dispatch(self) -> Dispatcher:
        """A dispatcher at time 0, which carries out this result's plan."""
        return Dispatcher(self._outcome)

    def write(self, path: Path, *, title: str | None = None, fresh: bool = False) -> None:
        """Writes the format that the extension names, as `gantline solve -o` does, whole or not at all.

        What the format cannot hold is a `Note`. `title` heads a page or a chart. If the model was read from a
        planner's file of the same format and has not changed since, that file is written back, unless `fresh` is set.
        """
        content = (self._outcome, self._title if title is None else title, self._notes)
        warn(_native.write(content, os.fspath(path), fresh))

    def render(self, format: str, *, title: str | None = None, fresh: bool = False) -> bytes:
        """What `write` would put in a file whose extension is `format`, such as `"html"` or `"xlsx"`."""
        title = self._title if title is None else title
        content, notes = _native.render((self._outcome, title, self._notes), format, fresh)
        warn(notes)
        return content

    def to_json(self) -> str:
        """The JSON result, as `gantline solve --json` prints it."""
        return self._json

    def to_pandas(
        self, table: Literal["tasks", "assignments", "load", "resources", "history"] = "tasks"
    ) -> pandas.DataFrame:
        """A tidy table. It needs pandas. Dates are there only if the model has a start date.

        Args:
            table: `"tasks"` has a row for each task, with the attributes of `ScheduledTask` that the model gives a
                meaning. `"assignments"` has one for each task and resource that it uses, `"load"` one for each stretch
                of `load`, `"resources"` one for each resource with its peak and utilisation, and `"history"` one for
                each step.
        """
        from ._tidy import tidy_table

        return tidy_table(self, table)

    def plot_gantt(
        self,
        by: View = "resource",
        *,
        color: Colouring | None = None,
        tasks: Iterable[Ref] | None = None,
        resources: Ref | Iterable[Ref] | None = None,
        labels: bool = True,
        ax: Axes | None = None,
    ) -> Axes:
        """Draws the schedule with matplotlib, on `ax` or on a new figure that fits a screen.

        Args:
            by: A row for each `"resource"` or for each `"task"`. If no task holds a resource, it is by task.
            color: What tasks of one colour share: `"family"`, `"job"`, `"resource"` or `"late"`; or a dict or a
                function that gives each task's group. By default the family, or else the job.
            tasks, resources: Shows only these tasks, or only these resources and their tasks.
            labels: Whether to write names on the bars that have room for them.
        """
        from ._plots import gantt

        return gantt(self, by, color, tasks, resources, labels, ax)

    def plot_load(self, resources: Ref | Iterable[Ref] | None = None, *, ax: Axes | None = None) -> Axes:
        """Draws the load against the capacity, for one resource, several or all, each in a band of its own."""
        from ._plots import load

        return load(self, resources, ax)

    def plot_progress(self, *, ax: Axes | None = None) -> Axes:
        """Draws `history`: the objective and the bound over the time of the search."""
        from ._plots import progress

        return progress(self, ax)

    def __repr__(self) -> str:
        return f"<Result {self.status}: objective {self.objective}, bound {self.bound}, {self.seconds} s>"

    def __str__(self) -> str:
        return self._outcome.report().rstrip("\n")

    def _repr_svg_(self) -> str:
        return _preview.svg(self)

    def __getstate__(self) -> dict[str, Any]:
        files = {"model": self._outcome.model().to_json(), "result": self._json}
        labels = {"title": self._title, "notes": self._notes, "replanned": self._replanned, "imported": self._imported}
        return {"version": PICKLE_VERSION, **files, **labels, "history": list(map(tuple, self._steps))}

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        check_pickle(state)
        self._json = state["result"]
        sentences = self._whole.get("why", {}).get("sentences")
        model = _native.compile_json(state["model"])[0]
        self._outcome = _native.Outcome.read(model, self._json.encode(), "the pickle", sentences)
        self._title, self._notes, self._replanned = state["title"], state["notes"], state["replanned"]
        self._imported = state.get("imported", False)
        self._steps = tuple(Step(*step) for step in state.get("history", ()))
