"""Changeovers, from each of the forms in which people hold them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from ._clock import from_numpy
from ._errors import ModelError, quoted
from ._names import Name, name_of
from ._values import Changeover, Matrix, Setup

_Entry = tuple[Any, Any, Any]
_FORMS = '{("red", "white"): 5}, {"red": {"white": 5}}, a DataFrame or a square array'


def setup_matrix(
    families: Iterable[Name], times: Matrix, *, costs: Matrix | None = None
) -> dict[tuple[Name, Name], Changeover]:
    """Names the rows and the columns of a square array, for `setups=`. A row is the family before the changeover.

    >>> setup_matrix(["red", "white"], [[0, 5], [1, 0]])
    {('red', 'white'): 5, ('white', 'red'): 1}
    """
    names = list(families)
    if len(set(map(name_of, names))) < len(names):
        raise ModelError(f"a family is listed twice in {names!r}")
    setups = {(before, after): time for before, after, time in _cells(times, names)}
    for before, after, cost in () if costs is None else _cells(costs, names):
        known = setups.get((before, after), 0)
        setups[before, after] = replace(known, cost=cost) if isinstance(known, Setup) else Setup(known, cost=cost)
    return setups


def setup_fields(given: Any) -> Iterator[dict[str, Any]]:
    """The keys of each changeover."""
    for before, after, setup in _entries(given):
        yield {"from": before, "to": after, **(vars(setup) if isinstance(setup, Setup) else {"time": setup})}


def _entries(given: Any) -> Iterator[_Entry]:
    if hasattr(given, "columns"):
        from ._frames import setup_entries

        yield from (entry for entry in setup_entries(given) if not _is_blank(entry[2]))
    elif hasattr(given, "items"):
        for key, value in given.items():
            if hasattr(value, "items"):
                yield from ((key, after, setup) for after, setup in value.items())
            elif isinstance(key, tuple) and len(key) == 2:
                yield key[0], key[1], value
            else:
                raise ModelError(f"expected a pair of families, not {quoted(key)}; setups are {_FORMS}")
    else:
        yield from _cells(given, None)


def _cells(matrix: Any, families: list[Any] | None) -> Iterator[_Entry]:
    """Without names, the families count from 0."""
    if hasattr(matrix, "columns"):
        raise ModelError("a DataFrame names its own families, by its index and its columns; give it as setups=")
    rows = [_row(row) for row in _row(matrix)]
    names = range(len(rows)) if families is None else families
    for length in {len(rows), *map(len, rows)} - {len(names)}:
        raise ModelError(
            f"the matrix of setups must have {len(names)} rows and columns, one for each family, not {length}"
        )
    for before, row in zip(names, rows, strict=True):
        for after, cell in zip(names, row, strict=True):
            if isinstance(cell, str):
                raise ModelError(f"the matrix of setups holds the text {quoted(cell)}; setups are {_FORMS}")
            if not _is_blank(cell):
                yield before, after, cell


def _row(given: Any) -> list[Any]:
    if isinstance(given, str | Mapping) or not isinstance(given, Iterable):
        raise ModelError(f"expected the setups as {_FORMS}, not {given!r}")
    return list(from_numpy(given))


def _is_blank(cell: Any) -> bool:
    """Zero, `None` or NaN."""
    return not cell or cell != cell
