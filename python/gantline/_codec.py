"""Python values to and from the JSON model. Whether they are valid is for the library's reader to say."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Mapping, Set
from datetime import date, datetime, timedelta
from decimal import Decimal
from types import MappingProxyType
from typing import Any

from ._errors import ModelError, quoted
from ._facts import fact_rows, summand_rows
from ._values import Calendar, Levels, Mode, Named, Need, Range, Setup, Split, Uncertain, name_of

Row = dict[str, Any]

AMOUNT_KEYS = ("uses", "provides", "consumes", "produces")
RESOURCE_KEYS = (*AMOUNT_KEYS, "states")


def date_text(day: str | date) -> str:
    if not isinstance(day, date):
        return day
    if not isinstance(day, datetime):
        return day.isoformat()
    if day.tzinfo is not None:
        raise ModelError(f"{day} has a time zone, and a model's dates have none")
    if day.second or day.microsecond:
        raise ModelError(f"{day} has seconds, and a model's dates go to the minute")
    return day.isoformat(timespec="minutes")


def _plain(value: Any) -> object:
    """What stands in JSON for a value that has no form of its own there."""
    if isinstance(value, date):
        return date_text(value)
    if isinstance(value, Range | Uncertain | Levels | Split | Calendar | Mode):
        return to_row(vars(value))
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Decimal) and value.is_finite() and value == value.to_integral_value():
        return float(value)
    # In some units, `tolist` gives NumPy's lengths of time and its moments as bare numbers.
    numpy_kind = getattr(getattr(value, "dtype", None), "kind", None)
    if isinstance(value, timedelta) or numpy_kind == "m":
        raise ModelError(f"{value!r} is a length of time; give a whole number of the model's units")
    if numpy_kind == "M" and str(value.dtype) == "datetime64[ns]":
        value = value.astype("datetime64[us]")
    # A NumPy number or array.
    if hasattr(value, "tolist"):
        return value.tolist()
    # The order of a set of strings differs from run to run, and would steer the search.
    if isinstance(value, Set):
        return sorted(value, key=str)
    if isinstance(value, Iterable) and not isinstance(value, bytes | range):
        return list(value)
    hint = "; for a duration that the solver picks, write Range(min, max)" if isinstance(value, range) else ""
    raise ModelError(f"{value!r} has no meaning in a model{hint}")


_encoder = json.JSONEncoder(default=_plain, allow_nan=False, separators=(",", ":"))


def encode(value: object) -> str:
    try:
        return _encoder.encode(value)
    except ValueError as error:
        if "Out of range float" in str(error):
            raise ModelError("a number is NaN or infinite; for no limit, give None") from None
        raise


def _by_name(pairs: Iterable[tuple[Any, Any]]) -> Row:
    named: Row = {}
    for resource, value in pairs:
        name = name_of(resource)
        if name in named:
            raise ModelError(f"the resource {quoted(name)} is listed twice")
        named[name] = value
    return named


def _amounts(given: Any) -> Row:
    if isinstance(given, Named | str):
        return {name_of(given): 1}
    if hasattr(given, "items"):
        return _by_name(given.items())
    if not isinstance(given, Iterable):
        raise ModelError(f"expected a resource, a list of them, or a dict of their amounts, not {given!r}")
    listed = list(given)
    if any(isinstance(entry, tuple | list) for entry in listed):
        raise ModelError(f"expected a list of resources, or for amounts a dict such as {{crew: 3}}, not {listed!r}")
    return _by_name((resource, 1) for resource in listed)


def _items(given: Any, expected: str) -> Iterable[tuple[Any, Any]]:
    if not hasattr(given, "items"):
        raise ModelError(f"expected {expected}, not {given!r}")
    return list(given.items())


def _states(given: Any) -> Row:
    listed = _items(given, 'the states as a dict such as {oven: ["hot", "warm"]}')
    return _by_name((resource, [states] if isinstance(states, str) else states) for resource, states in listed)


def _modes(given: Any) -> list[Row]:
    modes = list(given) if isinstance(given, Iterable) else None
    if modes is None or not all(isinstance(mode, Mode) for mode in modes):
        raise ModelError(f"the modes must be a list of Mode, not {given!r}")
    return [to_row(vars(mode)) for mode in modes]


def _labelled(keys: tuple[str, ...], values: Any, expected: str) -> Row:
    if not isinstance(values, tuple | list) or len(values) != len(keys):
        raise ModelError(f"expected {expected}, not {values!r}")
    return dict(zip(keys, values, strict=True))


def _changes(given: Any) -> list[Row]:
    return [_labelled(("start", "end", "capacity"), one, "each change as (start, end, capacity)") for one in given]


def _setups(given: Any) -> list[Row]:
    listed = _items(given, 'the setups as a dict such as {("red", "white"): 5}')
    return [
        {
            **_labelled(("from", "to"), pair, "a pair of families"),
            **(vars(setup) if isinstance(setup, Setup) else {"time": setup}),
        }
        for pair, setup in listed
    ]


def _deliveries(given: Any) -> list[Row]:
    listed = given.items() if hasattr(given, "items") else given
    return [_labelled(("time", "amount"), one, "each delivery as (time, amount)") for one in listed]


def names_of(given: Any) -> list[str]:
    """Of a list of tasks or of resources."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise ModelError(f"expected a list, not {given!r}")
    names = [name_of(ref) for ref in given]
    for name in names:
        if not isinstance(name, str):
            raise ModelError(f"expected a task, a resource or its name, not {name!r}")
    return sorted(names) if isinstance(given, Set) else names


def _needs(given: Any) -> list[Row]:
    needs = list(given) if isinstance(given, Iterable) else [given]
    if not all(isinstance(need, Need) for need in needs):
        raise ModelError(f'expected needs such as Need([lathe, mill]) or Need(skill="weld"), not {given!r}')
    return [to_row(vars(need)) for need in needs]


def _exceptions(given: Any) -> Row:
    return {date_text(day): shifts for day, shifts in _items(given, "the exceptions as a dict of days and shifts")}


_TO_JSON: dict[str, Callable[[Any], object]] = {
    **dict.fromkeys(AMOUNT_KEYS, _amounts),
    "states": _states,
    "modes": _modes,
    "changes": _changes,
    "setups": _setups,
    "exceptions": _exceptions,
    "deliveries": _deliveries,
    "needs": _needs,
    "any_of": names_of,
    "spans": names_of,
    "skills": lambda skills: [skills] if isinstance(skills, str) else skills,
}

_RULE_TO_JSON: dict[str, Callable[[Any], object]] = {
    **dict.fromkeys(("all_or_none", "same", "different", "consecutive", "among"), names_of),
    "any_of": fact_rows,
    "if": fact_rows,
    "sum": summand_rows,
    "same_order": lambda lists: [names_of(tasks) for tasks in lists],
}


def to_row(fields: Mapping[str, Any], forms: Mapping[str, Callable[[Any], object]] = _TO_JSON) -> Row:
    """The fields that are given, ready for `encode`."""
    return {key: forms[key](value) if key in forms else value for key, value in fields.items() if value is not None}


def to_rule_row(fields: Mapping[str, Any]) -> Row:
    """As `to_row`, for the keys of a rule, and with plain numbers."""
    row: Row = json.loads(encode(to_row(fields, _RULE_TO_JSON)))
    return row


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
