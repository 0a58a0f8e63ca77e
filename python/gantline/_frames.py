"""Models from pandas tables, and results as one. Nothing else imports pandas."""

from __future__ import annotations

import inspect
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import datetime, time
from typing import Any, get_args

from ._builder import Builder
from ._codec import Row, to_row
from ._errors import ModelError, blamed, quoted, suggestion
from ._rows import ScheduledTask
from ._values import LinkType

try:
    import pandas
except ImportError as error:
    raise ImportError("tables need pandas, which Gantline's extra `pandas` installs: pip install pandas") from error

_TASK_COLUMNS = [*list(inspect.signature(Builder.add_task).parameters)[1:], "predecessors"]
_RESOURCE_COLUMNS = [*list(inspect.signature(Builder.add_resource).parameters)[1:], "kind", "initial", "period"]
_LINK_COLUMNS = ["from", "to", "type", "min", "max"]

_DTYPES = {
    "name": "string",
    "present": "bool",
    "start": "Int64",
    "end": "Int64",
    "duration": "Int64",
    "mode": "Int64",
    "mode_name": "string",
    "uses": "object",
    "pieces": "object",
}
_DATE_DTYPES = {"start_date": "datetime64[s]", "end_date": "datetime64[s]"}


def result_frame(rows: Sequence[ScheduledTask], has_dates: bool) -> pandas.DataFrame:
    dtypes = {**_DTYPES, **_DATE_DTYPES} if has_dates else _DTYPES
    columns = {key: pandas.Series([getattr(row, key) for row in rows], dtype=dtype) for key, dtype in dtypes.items()}
    return pandas.DataFrame(columns)


def fill(
    model: Builder,
    tasks: pandas.DataFrame,
    resources: pandas.DataFrame | Mapping[str, int] | None,
    links: pandas.DataFrame | None,
) -> None:
    if isinstance(resources, pandas.DataFrame):
        for name, row in _named_rows(resources, "resources", _RESOURCE_COLUMNS):
            model._add_resource(name, row)
    elif resources is not None:
        for name, capacity in resources.items():
            model.add_resource(_name(name), capacity)
    amounts = [resource.name for resource in model.resources if resource.name not in _TASK_COLUMNS]
    predecessors = {}
    for name, row in _named_rows(tasks, "tasks", _TASK_COLUMNS + amounts):
        predecessors[name] = row.pop("predecessors", ())
        _add_task(model, name, row)
    for name, listed in predecessors.items():
        for first in listed if pandas.api.types.is_list_like(listed) else [listed]:
            model.add_end_before_start(_name(first), name)
    if links is not None:
        for label, row in _rows(links, "links", _LINK_COLUMNS):
            _add_link(model, label, row)


def _add_task(model: Builder, name: str, row: Row) -> None:
    in_columns = {key: row.pop(key) for key in list(row) if key not in _TASK_COLUMNS}
    in_columns = {resource: amount for resource, amount in in_columns.items() if amount != 0}
    if in_columns:
        try:
            listed = to_row({"uses": row.get("uses")}).get("uses", {})
            for resource in listed.keys() & in_columns.keys():
                raise ModelError(f'the resource {quoted(resource)} is both in "uses" and in its own column')
        except (ModelError, TypeError) as error:
            raise blamed(f"task {quoted(name)}", error) from None
        row["uses"] = {**listed, **in_columns}
    if "family" in row:
        row["family"] = _name(row["family"])
    model.add_task(name, **row)


def _add_link(model: Builder, label: object, row: Row) -> None:
    place, kind, kinds = f"row {quoted(label)} of the links", row.get("type", "FS"), get_args(LinkType)
    if "from" not in row or "to" not in row:
        raise ModelError(f'{place}: a link needs "from" and "to"')
    if kind not in kinds:
        raise ModelError(f"{place}: the type {quoted(kind)} is not one of: {', '.join(kinds)}")
    model._link(_name(row["from"]), _name(row["to"]), kind, row.get("min", 0), row.get("max"))


def _named_rows(frame: pandas.DataFrame, what: str, known: Collection[str]) -> Iterator[tuple[str, Row]]:
    for label, row in _rows(frame, what, known):
        if "name" in frame.columns and "name" not in row:
            raise ModelError(f"row {quoted(label)} of the {what}: the name is empty")
        yield _name(row.pop("name", label)), row


def _rows(frame: pandas.DataFrame, what: str, known: Collection[str]) -> Iterator[tuple[object, Row]]:
    """Each row's label, and its cells that are not empty."""
    columns = [_name(column) for column in frame.columns]
    for column in columns:
        if column not in known:
            hint = suggestion(column, known) or f"; expected some of: {', '.join(known)}"
            raise ModelError(f"the {what} have an unknown column {quoted(column)}{hint}")
        if columns.count(column) > 1:
            raise ModelError(f"the {what} have two columns {quoted(column)}")
    # A column of dates has no type of its own, so one that holds only midnights is taken as days.
    cells = [_as_days([cell if _is_given(cell) else None for cell in frame[column].tolist()]) for column in frame]
    for label, *row in zip(frame.index, *cells, strict=True):
        yield label, {column: cell for column, cell in zip(columns, row, strict=True) if cell is not None}


def _is_given(cell: Any) -> bool:
    return not pandas.api.types.is_scalar(cell) or not (pandas.isna(cell) or cell == "")


def _as_days(cells: list[Any]) -> list[Any]:
    is_day = all(cell is None or isinstance(cell, datetime) and cell.timetz() == time() for cell in cells)
    return [cell and cell.date() for cell in cells] if is_day else cells


def _name(cell: Any) -> str:
    """An ID is a name too, even in a column that empty cells have turned into floats."""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)
