"""A warm start: some tasks' starts, which a short solve completes to a schedule."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any, TypeAlias

from . import _native
from ._clock import Clock, is_date
from ._codec import Row
from ._errors import ModelError, RequestError, UnsupportedError, quoted, unknown_name, warn
from ._names import Ref, name_of
from ._result import Result
from ._settings import Settings, whole
from ._values import MAX_NUMBER, Array, Items, Time

WarmStart: TypeAlias = Items[Ref, Time | None] | Array | Result

# Each of the two tries takes no more than this share of the limits.
_SHARE = 0.25


def completed(
    compiled: _native.Model, given: WarmStart, settings: Settings
) -> tuple[_native.Outcome | None, BaseException | None]:
    """A schedule without claims, and the exception that cut the search for it short. Spends some of `settings`."""
    root = json.loads(compiled.to_json())
    tasks = {task["name"]: task for task in root["tasks"]}
    if any("worst" in mode["duration"] for mode in _modes(tasks) if isinstance(mode.get("duration"), dict)):
        raise RequestError("warm_start: a model with uncertain durations gets a plan, not starts; use resume")
    rows = _rows(
        given, tasks, {resource["name"] for resource in root.get("resources", ())}, Clock(root.get("calendar"))
    )
    if not rows:
        return None, None
    if len(rows) == len(tasks) and (as_given := _schedule(compiled, [_ended(row, tasks) for row in rows])):
        return as_given, None
    for variant, note in (
        (_pinned, None),
        (_held_back, "no schedule was found that keeps all of the warm start, so some of its tasks start later"),
    ):
        found, raised = _first_schedule(variant(root, rows), settings)
        schedule = found and _schedule(compiled, json.loads(found.to_json())["tasks"])
        if schedule and note:
            warn([note])
        if schedule or raised:
            return schedule, raised
    warn(["no schedule was found with the warm start, so the search begins without it"])
    return None, None


def _modes(tasks: Mapping[str, Row]) -> Iterator[Row]:
    return (mode for task in tasks.values() for mode in task.get("modes") or (task,))


def _rows(given: Any, tasks: Mapping[str, Row], resources: set[str], clock: Clock) -> list[Row]:
    """As in a JSON result, but only `name` is sure to be there. `on` lists resources that the task is to use."""
    if isinstance(given, Result):
        # The model may have changed since.
        known = [dict(row) for row in given._whole.get("tasks") or () if row["name"] in tasks]
        for row in known:
            if row.get("mode", 0) >= len(tasks[row["name"]].get("modes") or (0,)):
                del row["mode"]
            if not resources.issuperset(name for team in row.get("assigned", ()) for name in team):
                del row["assigned"]
        return known
    if hasattr(given, "columns"):
        from ._frames import start_rows

        rows = start_rows(given)
    elif hasattr(given, "items"):
        pairs = given.dropna().items() if hasattr(given, "dropna") else given.items()
        rows = [{"name": name_of(task), "start": start} for task, start in pairs if start is not None]
    else:
        raise RequestError(
            f"warm_start: expected a dict of starts, a DataFrame or a Result, not {type(given).__name__}"
        )
    for row in rows:
        _check(row, tasks, resources, clock)
    return rows


def _check(row: Row, tasks: Mapping[str, Row], resources: set[str], clock: Clock) -> None:
    """Also turns its times and its mode into numbers."""
    if row["name"] not in tasks:
        raise unknown_name("task", row["name"], tasks)
    subject = f"of {quoted(row['name'])}"
    for name in [*row.get("on", ()), *(name for team in row.get("assigned", ()) for name in team)]:
        if name not in resources:
            raise unknown_name("resource", name, resources)
    for key in row.keys() & {"start", "end"}:
        row[key] = whole(f"warm_start: the {key} {subject}", _time(row[key], key, clock), most=MAX_NUMBER)
    if "mode" in row:
        names = [mode.get("name") for mode in tasks[row["name"]].get("modes", ())] or [None]
        position = names.index(row["mode"]) if row["mode"] in names else row["mode"]
        row["mode"] = whole(f"warm_start: the mode {subject}", position, most=len(names) - 1)


def _time(given: Any, point: str, clock: Clock) -> object:
    try:
        time: str | date = clock.length(given)
        return clock.window(point, time)[0] if is_date(time) else time
    except ModelError as error:
        raise RequestError(f"warm_start: {error}") from None


def _ended(row: Row, tasks: Mapping[str, Row]) -> Row:
    """With the end that follows from a fixed duration."""
    task = tasks[row["name"]]
    length = _fixed_length(task["modes"][row["mode"]] if "modes" in task and "mode" in row else task)
    return {"end": row["start"] + length, **row} if "start" in row and length is not None else row


def _fixed_length(mode: Row) -> int | None:
    duration = mode.get("duration")
    return duration.get("levels", [None])[-1] if isinstance(duration, dict) else duration


def _schedule(compiled: _native.Model, rows: list[Row]) -> _native.Outcome | None:
    """If these rows are a valid one."""
    if not all(row.get("absent") or "start" in row and "end" in row for row in rows):
        return None
    outcome = _native.Outcome.read(compiled, json.dumps({"tasks": rows}).encode(), "the warm start", None)
    return None if outcome.violations() else outcome


def _held_back(root: Row, rows: list[Row]) -> Row:
    """The model in which no task starts earlier than its row says."""
    starts = {row["name"]: row["start"] for row in rows if "start" in row}
    tasks = [task | {"release": max(task.get("release", 0), starts.get(task["name"], 0))} for task in root["tasks"]]
    return root | {"tasks": tasks}


def _pinned(root: Row, rows: list[Row]) -> Row:
    """The model in which each task is as its row says."""
    pinned = _held_back(root, rows)
    tasks, facts = {task["name"]: task for task in pinned["tasks"]}, []
    for row in rows:
        task, subject = tasks[row["name"]], {"task": row["name"]}
        if "start" in row:
            # A deadline, where that will do, leaves the model to the quickest searches.
            length = None if task.keys() & {"split", "blocking"} else _fixed_length(task)
            key, limit = ("latest_start", row["start"]) if length is None else ("deadline", row["start"] + length)
            task[key] = min(task.get(key, limit), limit)
        if row.get("absent") or task.get("optional"):
            facts.append(subject | {"not": bool(row.get("absent"))})
        if "mode" in row and "modes" in task:
            facts.append(subject | {"mode": row["mode"]})
        names = [*row.get("on", ()), *(name for team in row.get("assigned", ()) for name in team)]
        facts += [subject | {"on": name} for name in names if name not in task.get("uses", ())]
    return pinned | {"rules": [*root.get("rules", ()), *({"any_of": [fact]} for fact in facts)]}


def _first_schedule(root: Row, settings: Settings) -> tuple[_native.Outcome | None, BaseException | None]:
    seconds, work = settings.time_left, settings.work_limit
    trial = Settings(
        time_limit=None if seconds is None else seconds * _SHARE,
        work_limit=None if work is None else int(work * _SHARE),
        threads=settings.threads,
        seed=settings.seed,
        why=False,
        stop=settings.stop,
    )
    try:
        variant = _native.compile_json(json.dumps(root))[0]
        (outcome, raised), _ = _native.solve(variant, trial, None, None, lambda so_far: so_far.makespan() is not None)
    except (ModelError, UnsupportedError):
        # Such as rules beside levels of criticality.
        return None, None
    if outcome is None:
        return None, raised
    if work is not None:
        settings.work_limit = max(0, work - Result(outcome).statistics["work"])
    return (None if outcome.makespan() is None else outcome), raised
