"""Results as pandas tables, with one observation in each row."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from ._clock import moment_of
from ._errors import RequestError, quoted
from ._frames import pandas

if TYPE_CHECKING:
    from ._result import Result

_DTYPES = {
    **dict.fromkeys(("name", "mode_name", "family", "resource", "kind"), "string"),
    **dict.fromkeys(("present", "in_break"), "bool"),
    **dict.fromkeys(("uses", "pieces", "assigned", "key"), "object"),
    **dict.fromkeys(("start_date", "end_date", "due_date"), "datetime64[s]"),
    **dict.fromkeys(("utilisation", "seconds"), "float64"),
}
_Columns = dict[str, Sequence[Any]]


def tidy_table(result: Result, table: str) -> pandas.DataFrame:
    if table not in _TABLES:
        raise RequestError(f"table: {quoted(table)} is not one of: {', '.join(_TABLES)}")
    columns = _TABLES[table](result)
    return pandas.DataFrame(
        {key: pandas.Series(cells, dtype=_DTYPES.get(key, "Int64")) for key, cells in columns.items()}
    )


def _attributes(rows: Sequence[Any], keys: Sequence[str]) -> _Columns:
    return {key: [getattr(row, key) for row in rows] for key in keys}


def _date_keys(result: Result) -> tuple[str, ...]:
    return ("start_date", "end_date") if "start_date" in result._summary else ()


def _dates(result: Result, stretches: list[tuple[int, int]]) -> _Columns:
    clock = result._outcome.model().clock()
    if clock is None or not clock.has_dates():
        return {}
    texts = clock.texts(stretches)
    return {key: [moment_of(pair[at]) for pair in texts] for at, key in enumerate(("start_date", "end_date"))}


def _keys(rows: Sequence[Any]) -> _Columns:
    """Names as they were given, to join with the user's own table."""
    keys = [row.key for row in rows]
    return {} if all(isinstance(key, str) for key in keys) else {"key": keys}


def _tasks(result: Result) -> _Columns:
    rows = list(result._rows.values())
    keys = ["name", "present", "start", "end", "duration", "mode", "mode_name", "uses", "pieces"]
    columns = _attributes(rows, [*keys, *["assigned"] * result._outcome.has_needs(), *_date_keys(result)])
    if any(row.due is not None for row in rows):
        columns |= _attributes(rows, ["due", "lateness", "tardiness"])
        # A due date at or before the start has no day on the axis.
        times = [max(0, row.due or 0) for row in rows]
        if days := _dates(result, [(time, time) for time in times]).get("end_date"):
            columns["due_date"] = [day if time else None for day, time in zip(days, times, strict=True)]
    if any(row.family is not None for row in rows):
        columns |= _attributes(rows, ["family"])
    return columns | _keys(rows)


def _assignments(result: Result) -> _Columns:
    held = [(row, resource, amount) for row in result for resource, amount in row.uses.items() if amount]
    held.sort(key=lambda entry: entry[0].start)
    rows = [row for row, _, _ in held]
    columns = _attributes(rows, ["name"]) | {
        "resource": [entry[1] for entry in held],
        "amount": [entry[2] for entry in held],
    }
    return columns | _attributes(rows, ["start", "end", "duration", *_date_keys(result)]) | _keys(rows)


def _load(result: Result) -> _Columns:
    tracks = result._chart.tracks.values() if result else ()
    entries = [(track.name, load) for track in tracks for load in track.load(result.makespan)]
    loads = [load for _, load in entries]
    columns = _attributes(loads, ["start", "end", "used", "capacity", "in_break"])
    return {"resource": [name for name, _ in entries], **columns, **_dates(result, [load[:2] for load in loads])}


def _resources(result: Result) -> _Columns:
    tracks = list(result._chart.tracks.values()) if result else []
    loads = [track.load(result.makespan) for track in tracks]
    return {
        "resource": [track.name for track in tracks],
        "kind": [track.kind for track in tracks],
        "tasks": [len(track.sequence()) for track in tracks],
        "peak": [max((load.used for load in own), default=None) for own in loads],
        "capacity": [max((load.capacity for load in own if load.capacity is not None), default=None) for own in loads],
        "utilisation": [track.utilisation(result.makespan) for track in tracks],
    }


_TABLES: dict[str, Callable[[Result], _Columns]] = {
    "tasks": _tasks,
    "assignments": _assignments,
    "load": _load,
    "resources": _resources,
    "history": lambda result: _attributes(result.history, ["seconds", "objective", "bound"]),
}
