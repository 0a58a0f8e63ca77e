"""The cells of pandas tables as Python values. Whatever needs pandas imports it from here."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Set
from datetime import date, datetime, time
from typing import Any

from ._codec import Row
from ._errors import ModelError, RequestError, quoted, suggestion
from ._names import LEAST_INEXACT, is_known, name_of
from ._values import Setup

try:
    import pandas as pandas
except ImportError as error:
    raise ImportError("tables need pandas, which Gantline's extra `pandas` installs: pip install pandas") from error

# Not those of times, in which a text such as "20270301" may mean a date.
_NUMBER_COLUMNS = {"duration", "cost", "weight", "skip_cost", "capacity", "whole", "initial", "period", "min", "max"}
_NUMBER_COLUMNS |= {"early_weight", "rate", "peak_weight", "amount", "step"}


def setup_entries(frame: pandas.DataFrame) -> Iterator[tuple[Any, Any, Any]]:
    """The two families and the changeover of each cell of a matrix, or of each row of a long table."""
    if {"from", "to"} <= set(frame.columns):
        for label, row in rows_of(frame, "setups", ("from", "to", "time", "cost", "forbidden")):
            if "to" in row:
                yield row.pop("from", None), row.pop("to"), Setup(**row)
            elif row:
                raise ModelError(f'row {quoted(label)} of the setups: it needs "to"')
        return
    befores = [cell_name(label) if is_given(label) else None for label in frame.index]
    afters = [cell_name(label) for label in frame.columns]
    if isinstance(frame.index, pandas.RangeIndex) and not set(befores) & set(afters):
        raise ModelError("the index of the table of setups must name the earlier families; use set_index")
    for before, cells in zip(befores, frame.itertuples(index=False), strict=True):
        yield from ((before, after, number(cell)) for after, cell in zip(afters, cells, strict=True) if is_given(cell))


def start_rows(frame: pandas.DataFrame) -> list[Row]:
    """For a warm start. Other columns are passed over, so that a result's own tables will do."""
    if "start" not in frame.columns:
        raise RequestError(f'warm_start: the table has no column "start"{suggestion("start", map(str, frame.columns))}')
    known = ("name", "task", "job", "step", "start", "end", "mode", "present", "assigned", "machine", "resource")
    rows: dict[str, Row] = {}
    for label, row in rows_of(frame[[column for column in known if column in frame.columns]], "starts", known):
        by_job = (row["job"], row["step"]) if "job" in row and "step" in row else label
        name = cell_name(row.get("name", row.get("task", by_job)))
        is_absent = not row.get("present", True)
        if is_absent or "start" in row:
            kept = rows.setdefault(name, {"name": name, "absent": is_absent, "on": []})
            if kept.get("start", row.get("start")) != row.get("start"):
                raise RequestError(f"warm_start: the table gives {quoted(name)} two starts")
            kept |= {key: row[key] for key in row.keys() & {"start", "end", "mode"}}
            kept["on"] += [cell_name(row[key]) for key in ("machine", "resource") if key in row]
            # A table that has been through a CSV file has only the text of a tuple.
            if isinstance(row.get("assigned"), tuple | list):
                kept["assigned"] = [cell_names(team) for team in row["assigned"]]
    return list(rows.values())


def rows_of(frame: pandas.DataFrame, what: str, known: Collection[str]) -> Iterator[tuple[object, Row]]:
    """Each row's label, and its cells that are not empty."""
    given: object = frame
    if not isinstance(given, pandas.DataFrame):
        raise ModelError(f"the {what} must be a DataFrame, not {type(given).__name__}")
    columns = [cell_name(column) for column in frame.columns]
    for column in columns:
        if column not in known:
            hint = suggestion(column, known) or f"; expected some of: {', '.join(known)}"
            hint += f" (columns={{{quoted(column)}: None}} skips it, or give it a role there)" * (what == "tasks")
            raise ModelError(f"the {what} have an unknown column {quoted(column)}{hint}")
        if columns.count(column) > 1:
            raise ModelError(f"the {what} have two columns {quoted(column)}")
    # A column of dates has no type of its own, so one that holds only midnights is taken as days.
    cells = [_as_days([cell if is_given(cell) else None for cell in frame[column].tolist()]) for column in frame]
    for label, *row in zip(frame.index, *cells, strict=True):
        filled = ((column, cell) for column, cell in zip(columns, row, strict=True) if cell is not None)
        yield label, {column: number(cell) if column in _NUMBER_COLUMNS else cell for column, cell in filled}


def is_given(cell: Any) -> bool:
    if isinstance(cell, str):
        return bool(cell.strip())
    return not (pandas.api.types.is_scalar(cell) and pandas.isna(cell))


def number(cell: Any) -> Any:
    """One bad cell turns a file's whole column into text, and the error should name that cell, not the first."""
    return int(cell) if isinstance(cell, str) and re.fullmatch(r"-?[0-9]{1,18}", cell.strip()) else cell


def is_zero(cell: Any) -> bool:
    return pandas.api.types.is_scalar(cell) and cell == 0


def _as_days(cells: list[Any]) -> list[Any]:
    is_day = all(cell is None or isinstance(cell, datetime) and cell.timetz() == time() for cell in cells)
    return [cell and cell.date() for cell in cells] if is_day else cells


def cell_name(cell: Any) -> str:
    """An ID is a name too, even in a column that empty cells have turned into floats."""
    if isinstance(cell, float) and cell.is_integer() and abs(cell) >= LEAST_INEXACT:
        raise ModelError(f"the ID {cell!r} may have lost digits as a float; keep its column as text")
    return str(cell if isinstance(cell, date) else name_of(cell))


def listed_names(cell: Any, known: Collection[str]) -> list[str]:
    """As `cell_names`, but a text that is not a known name may hold several, as in "dig, pour"."""
    if isinstance(cell, tuple) and is_known(cell, known):
        return [cell_name(cell)]
    is_several = isinstance(cell, str) and cell not in known
    return cell_names([part.strip() for part in re.split("[,;]", cell)] if is_several else cell)


def cell_names(cell: Any) -> list[str]:
    """Of a cell that holds one name or a list."""
    names = [cell_name(entry) for entry in (cell if pandas.api.types.is_list_like(cell) else [cell]) if is_given(entry)]
    # The order of a set differs from run to run, and would steer the search.
    return sorted(names) if isinstance(cell, Set) else names
