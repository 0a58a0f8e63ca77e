"""The answer to a model."""

from __future__ import annotations

import enum
import json
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _native, _overruns
from ._errors import RequestError, unknown_name, warn
from ._files import Path
from ._handles import Task
from ._overruns import Dispatcher, Simulation
from ._rows import ScheduledTask, scheduled_task
from ._unmet import Unmet, unmet_of
from ._values import Items, Score, name_of

if TYPE_CHECKING:
    import pandas

    from ._model import Model

PICKLE_VERSION = 1
UNTITLED = "Schedule"


def check_pickle(state: Mapping[str, Any]) -> None:
    if state["version"] > PICKLE_VERSION:
        raise RequestError(f"the pickle is of version {state['version']}; it needs a newer Gantline")


def score(value: Any) -> Any:
    """An objective or a bound, from JSON."""
    return tuple(value) if isinstance(value, list) else value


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
        return self.value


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


class Result:
    """The answer to a model as it then was, or the best answer so far. Every schedule has passed the checker.

    `result[task]` is where a task is put, `print(result)` shows the command's report, and a notebook draws a chart.
    """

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
        if self.makespan is None:
            return {name: ScheduledTask(name) for name in self._outcome.task_names()}
        rows = zip(self._whole["tasks"], self._outcome.picked_modes(), strict=True)
        return {row["name"]: scheduled_task(row, *picked) for row, picked in rows}

    @property
    def status(self) -> Status:
        """What was established."""
        return Status(self._summary["status"])

    @property
    def objective(self) -> Score | None:
        """The schedule's objective: a tuple if that is ranked, and `None` without a schedule."""
        objective: Score | None = score(self._summary["objective"])
        return objective

    @property
    def bound(self) -> Score | None:
        """No schedule has a lower objective."""
        bound: Score | None = score(self._summary["bound"])
        return bound

    @property
    def terms(self) -> dict[str, int]:
        """The value of each term of the objective, before its weight. Empty without a schedule."""
        return dict(self._outcome.term_values())

    @cached_property
    def makespan(self) -> int | None:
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
    def tasks(self) -> tuple[ScheduledTask, ...] | None:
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

    def __getitem__(self, task: Task | str) -> ScheduledTask:
        name = name_of(task)
        if name not in self._rows:
            raise unknown_name("task", name, self._rows)
        return self._rows[name]

    def __contains__(self, task: Task | str) -> bool:
        """Whether the schedule carries the task out."""
        return bool(self._rows.get(name_of(task)))

    def __iter__(self) -> Iterator[ScheduledTask]:
        """The tasks that are carried out, in the model's order."""
        return filter(None, self._rows.values())

    def __bool__(self) -> bool:
        """Whether there is a schedule."""
        return self.makespan is not None

    def simulate(
        self,
        *,
        overruns: Items[Task | str, int] | None = None,
        durations: Items[Task | str, int] | None = None,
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

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each task, with the attributes of `ScheduledTask` as columns. It needs pandas.

        The dates are there only if the model has a start date, and `assigned` only if it has needs.
        """
        from ._frames import result_frame

        return result_frame(
            list(self._rows.values()), has_dates="start_date" in self._summary, has_needs=self._outcome.has_needs()
        )

    def __repr__(self) -> str:
        return f"<Result {self.status}: objective {self.objective}, bound {self.bound}, {self.seconds} s>"

    def __str__(self) -> str:
        return self._outcome.report().rstrip("\n")

    def _repr_svg_(self) -> str:
        return self.render("svg").decode()

    def __getstate__(self) -> dict[str, Any]:
        files = {"model": self._outcome.model().to_json(), "result": self._json}
        labels = {"title": self._title, "notes": self._notes, "replanned": self._replanned, "imported": self._imported}
        return {"version": PICKLE_VERSION, **files, **labels}

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        check_pickle(state)
        self._json = state["result"]
        sentences = self._whole.get("why", {}).get("sentences")
        model = _native.compile_json(state["model"])[0]
        self._outcome = _native.Outcome.read(model, self._json.encode(), "the pickle", sentences)
        self._title, self._notes, self._replanned = state["title"], state["notes"], state["replanned"]
        self._imported = state.get("imported", False)
