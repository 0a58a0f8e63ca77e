"""The parts of the JSON model as Python values."""

from __future__ import annotations

from collections.abc import Callable
from types import MappingProxyType
from typing import Any

from ._codec import Row
from ._values import Calendar, Levels, Mode, Need, Range, Setup, Split, Uncertain


def _frozen(value: Any) -> Any:
    """A change to a copy would be lost without a word, so what is read from a model cannot be changed."""
    if isinstance(value, list):
        return tuple(map(_frozen, value))
    if isinstance(value, dict):
        return MappingProxyType({key: _frozen(inner) for key, inner in value.items()})
    return value


def _fields(row: Row) -> Row:
    return {key: from_json(key, value) for key, value in row.items() if value is not None}


def _duration(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    fields = _fields(value)
    return (Levels if "levels" in fields else Range if "min" in fields else Uncertain)(**fields)


def _setup(row: Row) -> int | Setup:
    setup = Setup(row.get("time") or 0, cost=row.get("cost") or 0, forbidden=bool(row.get("forbidden")))
    return setup if setup.cost or setup.forbidden else setup.time


_FROM_JSON: dict[str, Callable[[Any], object]] = {
    "duration": _duration,
    "modes": lambda modes: tuple(Mode(**_fields(mode)) for mode in modes),
    "split": lambda split: split if isinstance(split, str) else Split(**_fields(split)),
    "calendar": lambda calendar: Calendar(**_fields(calendar)),
    "changes": lambda changes: tuple((one["start"], one["end"], one["capacity"]) for one in changes),
    "setups": lambda setups: MappingProxyType({(one.get("from"), one["to"]): _setup(one) for one in setups}),
    "deliveries": lambda deliveries: tuple((one["time"], one["amount"]) for one in deliveries),
    "needs": lambda needs: tuple(Need(**_fields(need)) for need in needs),
}


def from_json(key: str, value: object) -> Any:
    """The Python form of the value of `key`."""
    convert: Callable[[Any], object] = _FROM_JSON.get(key, _frozen)
    return None if value is None else convert(value)
