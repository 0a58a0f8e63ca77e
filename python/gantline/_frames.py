"""Models from pandas tables, and results as one. Nothing else imports pandas."""

from __future__ import annotations

import inspect
import re
from collections.abc import Collection, Iterator, Mapping, Sequence, Set
from datetime import datetime, time
from typing import Any, get_args

from ._builder import Builder
from ._codec import AMOUNT_KEYS, Row, to_row
from ._errors import ModelError, blamed, quoted, suggestion
from ._rows import ScheduledTask
from ._values import LinkType, Named

try:
    import pandas
except ImportError as error:
    raise ImportError("tables need pandas, which Gantline's extra `pandas` installs: pip install pandas") from error

_TASK_COLUMNS = [*list(inspect.signature(Builder.add_task).parameters)[1:], "predecessors"]
_RESOURCE_COLUMNS = [
    *list(inspect.signature(Builder.add_resource).parameters)[1:],
    "kind",
    "initial",
    "period",
    "deliveries",
]
_LINK_COLUMNS = ["from", "to", "type", "min", "max", "when"]
# Not those of times, in which a text such as "20270301" may mean a date.
_NUMBER_COLUMNS = {"duration", "cost", "weight", "skip_cost", "capacity", "whole", "initial", "period", "min", "max"}
_NUMBER_COLUMNS |= {"early_weight", "rate", "peak_weight"}

# From here on a float stands for several whole numbers.
_LEAST_INEXACT = 2**53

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


def result_frame(rows: Sequence[ScheduledTask], has_dates: bool, has_needs: bool) -> pandas.DataFrame:
    dtypes = _DTYPES | ({"assigned": "object"} if has_needs else {}) | (_DATE_DTYPES if has_dates else {})
    columns = {key: pandas.Series([getattr(row, key) for row in rows], dtype=dtype) for key, dtype in dtypes.items()}
    return pandas.DataFrame(columns)


def fill(
    model: Builder,
    tasks: pandas.DataFrame,
    resources: pandas.DataFrame | Mapping[str, int] | None,
    links: pandas.DataFrame | None,
) -> None:
    if resources is not None:
        _add_resources(model, resources)
    amounts = [resource.name for resource in model.resources]
    ambiguous = set(amounts) & set(_TASK_COLUMNS)
    predecessors = {}
    rows = list(_named_rows(tasks, "tasks", _TASK_COLUMNS + amounts))
    names = {name for name, _ in rows}
    for name, row in rows:
        predecessors[name] = row.pop("predecessors", ())
        try:
            for column in sorted(ambiguous & row.keys()):
                raise ModelError(f"the column {quoted(column)} may mean an argument or a resource; rename the resource")
            if "spans" in row:
                row["spans"] = _listed_names(row["spans"], names)
            _add_task(model, name, row)
        except (ModelError, TypeError) as error:
            raise blamed(f"task {quoted(name)}", error) from None
    for name, cell in predecessors.items():
        if isinstance(cell, Mapping):
            raise ModelError(f'task {quoted(name)}: "predecessors" holds only names; lags go in the table of links')
        for first in _listed_names(cell, predecessors):
            model.add_end_before_start(first, name)
    if links is not None:
        for label, row in _rows(links, "links", _LINK_COLUMNS):
            if row:
                _add_link(model, label, row)


def _add_resources(model: Builder, resources: Any) -> None:
    if isinstance(resources, pandas.DataFrame):
        for name, row in _named_rows(resources, "resources", _RESOURCE_COLUMNS):
            if "skills" in row:
                row["skills"] = _listed_names(row["skills"], known=())
            model._add_resource(name, row)
    elif hasattr(resources, "items"):
        for name, capacity in resources.items():
            model.add_resource(_name(name), capacity)
    else:
        raise ModelError(f"the resources must be a DataFrame or a dict of capacities, not {type(resources).__name__}")


def _add_task(model: Builder, name: str, row: Row) -> None:
    for key in row.keys() & AMOUNT_KEYS:
        cell = row[key]
        is_amounts = hasattr(cell, "items")
        row[key] = {_name(resource): amount for resource, amount in cell.items()} if is_amounts else _names(cell)
    in_columns = {key: _number(row.pop(key)) for key in list(row) if key not in _TASK_COLUMNS}
    in_columns = {resource: amount for resource, amount in in_columns.items() if not _is_zero(amount)}
    if in_columns:
        listed = to_row({"uses": row.get("uses")}).get("uses", {})
        for resource in listed.keys() & in_columns.keys():
            raise ModelError(f'the resource {quoted(resource)} is both in "uses" and in its own column')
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
    model._link(_name(row["from"]), _name(row["to"]), kind, row.get("min", 0), row.get("max"), row.get("when"))


def _named_rows(frame: pandas.DataFrame, what: str, known: Collection[str]) -> Iterator[tuple[str, Row]]:
    for label, row in _rows(frame, what, known):
        name = row.pop("name", None) if "name" in frame.columns else label
        if _is_given(name):
            yield _name(name), row
        elif row:
            raise ModelError(f"row {quoted(label)} of the {what}: the name is empty")


def _rows(frame: pandas.DataFrame, what: str, known: Collection[str]) -> Iterator[tuple[object, Row]]:
    """Each row's label, and its cells that are not empty."""
    given: object = frame
    if not isinstance(given, pandas.DataFrame):
        raise ModelError(f"the {what} must be a DataFrame, not {type(given).__name__}")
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
        filled = ((column, cell) for column, cell in zip(columns, row, strict=True) if cell is not None)
        yield label, {column: _number(cell) if column in _NUMBER_COLUMNS else cell for column, cell in filled}


def _is_given(cell: Any) -> bool:
    if isinstance(cell, str):
        return bool(cell.strip())
    return not (pandas.api.types.is_scalar(cell) and pandas.isna(cell))


def _number(cell: Any) -> Any:
    """One bad cell turns a file's whole column into text, and the error should name that cell, not the first."""
    return int(cell) if isinstance(cell, str) and re.fullmatch(r"-?[0-9]{1,18}", cell.strip()) else cell


def _is_zero(cell: Any) -> bool:
    return pandas.api.types.is_scalar(cell) and cell == 0


def _as_days(cells: list[Any]) -> list[Any]:
    is_day = all(cell is None or isinstance(cell, datetime) and cell.timetz() == time() for cell in cells)
    return [cell and cell.date() for cell in cells] if is_day else cells


def _name(cell: Any) -> str:
    """An ID is a name too, even in a column that empty cells have turned into floats."""
    if not (isinstance(cell, float) and cell.is_integer()):
        return cell.name if isinstance(cell, Named) else str(cell)
    if abs(cell) >= _LEAST_INEXACT:
        raise ModelError(f"the ID {cell!r} may have lost digits as a float; keep its column as text")
    return str(int(cell))


def _listed_names(cell: Any, known: Collection[str]) -> list[str]:
    """As `_names`, but a text that is not a known name may hold several, as in "dig, pour"."""
    is_several = isinstance(cell, str) and cell not in known
    return _names([part.strip() for part in re.split("[,;]", cell)] if is_several else cell)


def _names(cell: Any) -> list[str]:
    """Of a cell that holds one name or a list."""
    names = [_name(entry) for entry in (cell if pandas.api.types.is_list_like(cell) else [cell]) if _is_given(entry)]
    # The order of a set differs from run to run, and would steer the search.
    return sorted(names) if isinstance(cell, Set) else names
