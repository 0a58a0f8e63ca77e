"""The model, and what can be asked of it."""

from __future__ import annotations

import copy
import io
import json
import os
from collections.abc import Callable, Mapping, Sequence
from datetime import date, timedelta
from typing import TYPE_CHECKING, Any

from . import _answers, _hints, _native
from ._answers import Explanation, Front
from ._codec import date_text
from ._errors import RequestError, warn
from ._files import Path, Readable, content_of
from ._names import Name
from ._progress import Progress
from ._result import PICKLE_VERSION, UNTITLED, Result, check_pickle
from ._rules import RuleBuilder
from ._settings import Event, Settings, conclude, says_stop, whole
from ._starts import WarmStart, completed
from ._values import Calendar, Goal, Items, Rank, Time, Whole
from ._wording import with_arguments

if TYPE_CHECKING:
    import pandas

Callback = Callable[[Result], object]


class Model(RuleBuilder):
    """Tasks, the resources that they share, the links and rules between them and what to minimise.

    Time is whole numbers from 0. A part that is not well formed raises `ModelError` at the call that adds it. A
    model that cannot be met is no error: its result is infeasible, and says why.

    Attributes:
        notes: The assumptions that were made in reading it from a file.
        last_result: The result of its latest `solve` or `replan`, even if Ctrl-C or an exception ended that.
    """

    _HINTS = _hints.MODEL

    def __init__(
        self, *, objective: Goal | None = None, horizon: Time | None = None, calendar: Calendar | None = None
    ) -> None:
        """An empty model. Each argument is also an attribute that can be set later."""
        super().__init__()
        self.notes: tuple[str, ...] = ()
        self.last_result: Result | None = None
        self._title = UNTITLED
        for key, value in (("calendar", calendar), ("horizon", horizon), ("objective", objective)):
            if value is not None:
                self._edit().set(key, value)

    @classmethod
    def _of(cls, compiled: _native.Model, title: str, notes: Sequence[str]) -> Model:
        model = cls()
        model._document, model._compiled, model._title = None, compiled, title
        model.notes = tuple(map(with_arguments, notes))
        return model

    @classmethod
    def from_json(cls, text: str) -> Model:
        """A model from its JSON form. For a file, see `gantline.read`."""
        from ._reading import read

        read_model = read(io.StringIO(text), format="json")
        model = cls._of(read_model._compile(), UNTITLED, read_model.notes)
        model._source = text.removeprefix("\ufeff")
        return model

    @classmethod
    def from_pandas(
        cls,
        tasks: pandas.DataFrame,
        resources: pandas.DataFrame | Items[Name, Whole] | None = None,
        links: pandas.DataFrame | None = None,
        *,
        columns: Items[Name, str | None] | None = None,
        objective: Goal | None = None,
        horizon: Time | None = None,
        calendar: Calendar | None = None,
    ) -> Model:
        """A model from tables, in which an empty cell takes the default and an unknown column is an error.

        Args:
            tasks: Columns named as the arguments of `add_task`; without `name`, the index gives the names. A column
                named as a resource holds the amounts used, and `predecessors` a name, a list of them, or a text
                such as `"dig, pour"`. With a column `machine` or `resource`, a task has a row for each machine that can
                do it. With `job`, the tasks of each job follow one another, by `step` or else in the table's order.
            resources: Capacities by name, or columns named as the attributes of `Resource`.
            links: The columns `from` and `to`, and perhaps `type`, `min` and `max`.
            columns: What the columns of `tasks` hold, such as `{"order": "job", "customer": None}`. `None` skips one.
            objective, horizon, calendar: As for `Model()`.
        """
        from ._tables import fill

        model = cls(horizon=horizon, calendar=calendar)
        fill(model, tasks, resources, links, columns)
        if objective is not None:
            model.objective = objective
        return model

    def copy(self) -> Model:
        """A model that can be changed without changing this one."""
        other = type(self).__new__(type(self))
        vars(other).update(vars(self), _document=self._document and self._document.copy(), last_result=None)
        return other

    def validate(self) -> None:
        """Raises `ModelError` if parts that are each well formed do not combine. Every verb does this first."""
        self._compile()

    def solve(
        self,
        *,
        time_limit: float | None = 60.0,
        work_limit: Whole | None = None,
        threads: Whole = 0,
        seed: Whole = 0,
        objective: Goal | None = None,
        method: str = "auto",
        irs_variant: int | None = None,
        budget_ratio: int | None = None,
        search: str = "auto",
        propagation: str = "auto",
        plan: bool = False,
        why: bool = True,
        best_effort: bool = False,
        resume: Result | None = None,
        warm_start: WarmStart | None = None,
        progress: bool = False,
        callback: Callback | None = None,
        stop: Event | None = None,
    ) -> Result:
        """Finds the best schedule, or the best answer within the limits. Other threads run meanwhile.

        Args:
            time_limit: The most seconds for the whole call, or `None`.
            work_limit: The most counted work, at roughly a microsecond a unit. With one thread and the same seed, it
                gives the same schedule every time.
            threads: 0 takes one for each core.
            seed: Seeds every random choice.
            objective: In place of the model's own.
            method, irs_variant, budget_ratio, search, propagation: The algorithm, as on the command line.
            plan: Also gives an ordinary model an order, under which its schedule can absorb delays.
            why: Whether to look for the reason when there is no schedule.
            best_effort: If the model cannot be met, gives a schedule that misses the fewest hard dates, by the least.
                Its status is `unmet`, and `Result.unmet` lists the misses.
            resume: A result of this same model, from whose schedule and bound the search goes on. Of one from
                `read_result`, only the schedule is used.
            warm_start: A schedule to begin from, whole or in part: starts by task, a DataFrame with `name`, `start` and
                perhaps `mode` or `machine`, or a result of any version of the model. It binds nothing.
            progress: Whether to show the time, the objective and the bound meanwhile, in a terminal or a notebook.
            callback: Is given the best answer so far at each better schedule or bound, on the calling thread. If it
                returns `True`, the search stops. If it raises, the search stops and the exception propagates.
            stop: A `threading.Event` with which another thread can stop the search.

        Raises:
            Interrupted: On Ctrl-C. Its `result` is the best so far, and so is `last_result`.
        """
        settings = Settings(
            time_limit=time_limit,
            work_limit=work_limit,
            threads=threads,
            seed=seed,
            method=method,
            irs_variant=irs_variant,
            budget_ratio=budget_ratio,
            search=search,
            propagation=propagation,
            plan=plan,
            why=why,
            best_effort=best_effort,
            stop=stop,
        )
        compiled = self._aiming_at(objective)
        warn(compiled.objective_slips(objective is not None))
        start = None if resume is None else _resumed(resume, compiled)
        if warm_start is not None:
            if resume is not None:
                raise RequestError("warm_start: give either this or resume")
            start = self._warmed(compiled, warm_start, settings)
        return self._search(compiled, settings, callback, progress, resume=start)

    def _warmed(self, compiled: _native.Model, warm_start: WarmStart, settings: Settings) -> _native.Outcome | None:
        self.last_result = None
        schedule, raised = completed(compiled, warm_start, settings)
        if raised is not None:
            so_far = schedule or _as_outcome(io.StringIO('{"status": "unknown"}'), compiled)
            self.last_result = result = self._result(so_far)
            conclude((result, raised), lambda _: result)
        return schedule

    def replan(
        self,
        earlier: Result | Path | Readable,
        now: Time = 0,
        *,
        objective: Goal | None = None,
        progress: bool = False,
        callback: Callback | None = None,
        **options: Any,
    ) -> Result:
        """Solves a changed model again. Among equally good schedules, it prefers one that moves few tasks.

        Args:
            earlier: A result of an earlier version of the model, or its JSON file. Tasks are matched by name.
            now: What started before this time or date keeps its start, and nothing else starts before it.
            objective, progress, callback, options: As for `solve`, but for `resume` and `warm_start`.
        """
        settings, compiled = Settings(**options), self._aiming_at(objective)
        warn(compiled.objective_slips(objective is not None))
        time = compiled.time_of(date_text(now)) if isinstance(now, str | date) else whole("now", self._length(now))
        return self._search(compiled, settings, callback, progress, earlier=(*_result_json(earlier), time))

    def _length(self, given: object) -> object:
        return self._parts().clock.length(given) if isinstance(given, timedelta) else given

    def _search(
        self,
        compiled: _native.Model,
        settings: Settings,
        callback: Callback | None,
        progress: bool,
        resume: _native.Outcome | None = None,
        earlier: tuple[bytes, str, int] | None = None,
    ) -> Result:
        def keep(outcome: _native.Outcome) -> Result:
            self.last_result = result = Result(outcome, self._title, self.notes, replanned=earlier is not None)
            return result

        def listen(so_far: _native.Outcome) -> bool:
            display.best = so_far
            return callback is not None and says_stop(callback(keep(so_far)))

        if callback is not None and not callable(callback):
            raise RequestError(f"callback: expected a function of the best result so far, not {callback!r}")
        self.last_result = None
        with Progress(progress, settings.time_limit) as display:
            listener = listen if progress or callback is not None else None
            ending, notes = _native.solve(compiled, settings, resume, earlier, listener)
            display.best = ending[0] or display.best
        warn(notes)
        return conclude(ending, keep)

    def explain(
        self,
        result: Result | Path | Readable | None = None,
        *,
        objective: Goal | None = None,
        time_limit: float | None = 60.0,
        work_limit: Whole | None = None,
        threads: Whole = 0,
        seed: Whole = 0,
        stop: Event | None = None,
    ) -> Explanation:
        """Says why there is no schedule and how far each rule must give, or what holds a schedule back.

        Without a `result` that has a schedule, it first solves the model with half of the limits. Of a `Result` that
        is replanned, a point of a trade-off or of another model, only the schedule is used. The other arguments, and
        Ctrl-C, are as for `solve`.
        """
        settings = Settings(time_limit=time_limit, work_limit=work_limit, threads=threads, seed=seed, stop=stop)
        compiled = self._aiming_at(objective)
        if not isinstance(result, Result):
            given, imported = (None, False) if result is None else (_as_outcome(result, compiled), True)
        elif result._conditional or not compiled.is_same(result._outcome.model()):
            given, imported = _without_claims(result, compiled), False
        else:
            given, imported = _as_outcome(result, compiled), result._imported
        ending = _native.explain(compiled, settings, given)
        return conclude(ending, lambda raw: _answers.explanation(self._result(raw[0], imported), raw[1], raw[2]))

    def pareto(
        self,
        objectives: str | Sequence[Rank] | None = None,
        *,
        time_limit: float | None = 60.0,
        work_limit: Whole | None = None,
        threads: Whole = 0,
        seed: Whole = 0,
        stop: Event | None = None,
    ) -> Front:
        """Lists the trade-offs between two objectives, such as `["makespan", "cost"]`, or the model's two ranks.

        The limits cover all points together. They, and Ctrl-C, are as for `solve`.
        """
        settings = Settings(time_limit=time_limit, work_limit=work_limit, threads=threads, seed=seed, stop=stop)
        compiled = self._aiming_at(objectives)
        warn(compiled.objective_slips(True))
        ending = _native.pareto(compiled, settings)
        return conclude(ending, lambda raw: _answers.front(list(map(self._result, raw[0])), raw[1], raw[2]))

    def check(self, result: Result | Path | Readable, *, objective: Goal | None = None) -> list[str]:
        """Each way in which a result, or a JSON result from any solver, breaks this model. Empty if it is valid.

        Tasks are matched by name. If the result was found with another `objective`, give that again.
        """
        return _as_outcome(result, self._aiming_at(objective)).violations()

    def read_result(self, source: Path | Readable, *, objective: Goal | None = None) -> Result:
        """Reads a JSON result of this model. Raises `RequestError` if it does not pass `check`."""
        return self._result(self._checked(source, objective), imported=True)

    def _checked(self, source: Path | Readable, objective: Goal | None) -> _native.Outcome:
        outcome = _as_outcome(source, self._aiming_at(objective))
        for violation in outcome.violations():
            raise RequestError(f"the result does not fit the model: {violation}")
        return outcome

    def write(self, path: Path) -> None:
        """Writes the format that the extension names, as `gantline convert -o` does, whole or not at all.

        What the format cannot hold is a `Note`.
        """
        warn(_native.write(self._compile(), os.fspath(path)))

    def render(self, format: str) -> bytes:
        """The content of a file in `format`: an extension such as `"csv"`, or a name as for `convert --to`."""
        content, notes = _native.render(self._compile(), format)
        warn(notes)
        return content

    def to_json(self) -> str:
        """The JSON model, as `gantline convert` prints it."""
        return self._compile().to_json()

    def _aiming_at(self, objective: Goal | None) -> _native.Model:
        if objective is None:
            return self._compile()
        if isinstance(objective, str):
            return self._compile().with_objective(objective)
        variant = self.copy()
        variant.objective = objective
        return variant._compile()

    def _result(self, outcome: _native.Outcome, imported: bool = False) -> Result:
        return Result(outcome, self._title, self.notes, imported=imported)

    def __repr__(self) -> str:
        count = self._compile().task_count() if self._document is None else len(self._document.tasks)
        return f"<Model of {count} task{'' if count == 1 else 's'}>"

    def __copy__(self) -> Model:
        return self.copy()

    def __deepcopy__(self, memo: dict[int, Any]) -> Model:
        other = memo[id(self)] = self.copy()
        vars(other).update(copy.deepcopy(self._added_attributes(), memo))
        return other

    def _added_attributes(self) -> dict[str, Any]:
        """Those of a subclass, or that the user has set."""
        own = vars(Model())
        return {name: value for name, value in vars(self).items() if name not in own}

    def __getstate__(self) -> dict[str, Any]:
        labels = {"title": self._title, "notes": self.notes, "attributes": self._added_attributes()}
        counted = [] if self._document is None else sorted(self._document.clock.counted)
        return {"version": PICKLE_VERSION, "model": self._text(), "counted": counted, **labels}

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        check_pickle(state)
        Model.__init__(self)
        self._document, self._source, self._title, self.notes = None, state["model"], state["title"], state["notes"]
        vars(self).update(state["attributes"])
        if state.get("counted"):
            self._parts().clock.counted = frozenset(state["counted"])


def _result_json(result: Result | Path | Readable) -> tuple[bytes, str]:
    return (result.to_json().encode(), "the result") if isinstance(result, Result) else content_of(result)


def _as_outcome(result: Result | Path | Readable, compiled: _native.Model) -> _native.Outcome:
    return _native.Outcome.read(compiled, *_result_json(result), None)


def _without_claims(result: Result, compiled: _native.Model) -> _native.Outcome:
    """Only what the checker can confirm: the schedule and its objective."""
    fields = result._whole | {"status": "feasible" if result else "unknown", "bound": None}
    return _as_outcome(io.StringIO(json.dumps(fields)), compiled)


def _resumed(result: Result, compiled: _native.Model) -> _native.Outcome:
    """The solver trusts the bound, so one that speaks of anything else would end in a false proof."""
    if not isinstance(result, Result):
        hint = "for a file, use read_result, and for starts, warm_start"
        raise RequestError(f"resume: expected a Result, not {type(result).__name__}; {hint}")
    if result._replanned:
        raise RequestError("resume: the bound of a replanned result holds only while its past is kept; use replan")
    if not compiled.is_same(result._outcome.model()):
        raise RequestError("resume: the result is of another model or objective; after a change, use replan")
    return _without_claims(result, compiled) if result._imported else result._outcome
