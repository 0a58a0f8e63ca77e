"""Models from pandas tables."""

from __future__ import annotations

import inspect
import string
from collections.abc import Collection, Iterator, Mapping
from typing import Any, get_args

from ._builder import Builder
from ._codec import AMOUNT_KEYS, Row
from ._errors import ModelError, blamed, quoted, suggestion
from ._frames import cell_name, cell_names, is_given, is_zero, listed_names, number, pandas, rows_of
from ._names import is_known
from ._routings import ROUTING_COLUMNS, merged, sequenced
from ._values import LinkType, Mode

_TASK_COLUMNS = [*list(inspect.signature(Builder.add_task).parameters)[1:], "predecessors"]
_RESOURCE_COLUMNS = [
    *list(inspect.signature(Builder.add_resource).parameters)[1:],
    "kind",
    "initial",
    "period",
    "deliveries",
]
_LINK_COLUMNS = ["from", "to", "type", "min", "max", "when"]
_SYNONYMS = {"task": "name", "resource": "machine"}


def fill(model: Builder, tasks: pandas.DataFrame, resources: Any, links: pandas.DataFrame | None, columns: Any) -> None:
    if resources is not None:
        _add_resources(model, resources)
    # A resource's own column comes before a role of the same name.
    amounts = [resource.name for resource in model.resources]
    roles = [column for column in ROUTING_COLUMNS if column not in amounts]
    tasks = _with_roles(tasks, columns, amounts)
    is_long = {role for role in roles if role in getattr(tasks, "columns", ())}
    rows = list(_named_rows(tasks, "tasks", [*_TASK_COLUMNS, *roles, *amounts], is_named="job" not in is_long))
    follows: list[tuple[str, str]] = []
    if is_long & {"job", "step"}:
        rows, follows = sequenced(rows, has_names="name" in tasks.columns)
    if "machine" in is_long:
        _add_machines(model, rows)
    names = {name for name, _ in rows}
    predecessors = {}
    for name, ways in _tasks(rows, is_long):
        try:
            fields = _fields(model, ways, amounts, is_long)
            predecessors[name] = fields.pop("predecessors", ())
            if "spans" in fields:
                fields["spans"] = listed_names(fields["spans"], names)
            model.add_task(name, **fields)
        except (ModelError, TypeError) as error:
            raise blamed(f"task {quoted(name)}", error) from None
    for first, second in follows:
        model.add_end_before_start(first, second)
    for name, cell in predecessors.items():
        if isinstance(cell, Mapping):
            raise ModelError(f'task {quoted(name)}: "predecessors" holds only names; lags go in the table of links')
        for first in listed_names(cell, predecessors):
            model.add_end_before_start(first, name)
    if links is not None:
        for label, row in rows_of(links, "links", _LINK_COLUMNS):
            if row:
                _add_link(model, label, row)


def _with_roles(tasks: Any, columns: Any, resources: Collection[str]) -> Any:
    """The table with each column named for what it holds."""
    if not isinstance(tasks, pandas.DataFrame):
        return tasks
    headings = [cell_name(column) for column in tasks.columns]
    given = {cell_name(heading): role for heading, role in ({} if columns is None else columns).items()}
    for heading in given.keys() - headings:
        raise ModelError(f"columns: the tasks have no column {quoted(heading)}{suggestion(heading, headings)}")
    roles = [given.get(heading, heading) for heading in headings]
    kept = [position for position, role in enumerate(roles) if role is not None]
    named = [role if role in resources else _SYNONYMS.get(role, role) for role in roles if role is not None]
    return tasks.iloc[:, kept].set_axis(named, axis="columns")


def _add_resources(model: Builder, resources: Any) -> None:
    if isinstance(resources, pandas.DataFrame):
        for name, row in _named_rows(resources, "resources", _RESOURCE_COLUMNS):
            if "skills" in row:
                row["skills"] = listed_names(row["skills"], known=())
            model._add_resource(name, row)
    elif hasattr(resources, "items"):
        for name, capacity in resources.items():
            model.add_resource(cell_name(name), capacity)
    else:
        raise ModelError(f"the resources must be a DataFrame or a dict of capacities, not {type(resources).__name__}")


def _add_machines(model: Builder, rows: list[tuple[str, Row]]) -> None:
    """Once `resources` lists one of the machines, any that it does not list is taken for a slip."""
    machines = dict.fromkeys(cell_name(row["machine"]) for _, row in rows if "machine" in row)
    if not machines.keys() & {resource.name for resource in model.resources}:
        # M1, M2 and so on go by their numbers, and other machines as the table has them.
        is_series = len({name.rstrip(string.digits) for name in machines}) == 1
        for name in sorted(machines, key=lambda name: (len(name), name)) if is_series else machines:
            model.add_resource(name)


def _tasks(rows: list[tuple[str, Row]], is_long: Collection[str]) -> list[tuple[str, list[Row]]]:
    """Each task with its rows, of which it has several only in a table of machines or modes."""
    if "machine" not in is_long and "mode" not in is_long:
        return [(name, [row]) for name, row in rows]
    tasks: dict[str, list[Row]] = {}
    for name, row in rows:
        tasks.setdefault(name, []).append(row)
    return list(tasks.items())


def _fields(model: Builder, rows: list[Row], amounts: Collection[str], is_long: Collection[str]) -> Row:
    """The arguments of `add_task`, and `predecessors`."""
    for row in rows:
        for column in sorted(row.keys() & amounts & set(_TASK_COLUMNS)):
            raise ModelError(f"the column {quoted(column)} may mean an argument or a resource; rename the resource")
        roles = {role: row.pop(role) for role in is_long if role in row}
        _gather_amounts(model, row, roles)
        if "family" in row:
            row["family"] = cell_name(row["family"])
        if roles.keys() & {"mode", "machine"}:
            row["name"] = cell_name(roles.get("mode", roles.get("machine")))
    fields, modes = merged(rows)
    return fields if modes is None else {**fields, "modes": [Mode(**mode) for mode in modes]}


def _gather_amounts(model: Builder, row: Row, roles: Row) -> None:
    """Moves the row's machine, and the amounts in the resources' own columns, into `uses`."""
    document = model._parts()
    for key in row.keys() & AMOUNT_KEYS:
        cell = row[key]
        if hasattr(cell, "items"):
            row[key] = {cell_name(resource): amount for resource, amount in cell.items()}
        else:
            row[key] = [cell_name(cell)] if is_known(cell, document.resources) else cell_names(cell)
    in_columns = {key: number(row.pop(key)) for key in list(row) if key not in _TASK_COLUMNS}
    in_columns = {resource: amount for resource, amount in in_columns.items() if not is_zero(amount)}
    if "machine" in roles:
        machine = cell_name(roles["machine"])
        if machine in in_columns:
            raise ModelError(f"the resource {quoted(machine)} is both its machine and in its own column")
        in_columns[machine] = roles.get("amount", 1)
    elif "amount" in roles:
        raise ModelError('it has an "amount" but no "machine" or "resource"')
    if in_columns:
        listed = document.encoder.row({"uses": row.get("uses")}).get("uses", {})
        for resource in listed.keys() & in_columns.keys():
            raise ModelError(f'the resource {quoted(resource)} is both in "uses" and in its own column')
        row["uses"] = {**listed, **in_columns}


def _add_link(model: Builder, label: object, row: Row) -> None:
    place, kind, kinds = f"row {quoted(label)} of the links", row.get("type", "FS"), get_args(LinkType)
    if "from" not in row or "to" not in row:
        raise ModelError(f'{place}: a link needs "from" and "to"')
    if kind not in kinds:
        raise ModelError(f"{place}: the type {quoted(kind)} is not one of: {', '.join(kinds)}")
    model._link(cell_name(row["from"]), cell_name(row["to"]), kind, row.get("min", 0), row.get("max"), row.get("when"))


def _named_rows(
    frame: pandas.DataFrame, what: str, known: Collection[str], is_named: bool = True
) -> Iterator[tuple[str, Row]]:
    """Unless it `is_named`, a row without a column of names only has its label, for messages."""
    for label, row in rows_of(frame, what, known):
        name = row.pop("name", None) if "name" in frame.columns else label
        if is_given(name) and (is_named or row):
            yield cell_name(name), row
        elif row:
            raise ModelError(f"row {quoted(label)} of the {what}: the name is empty")
