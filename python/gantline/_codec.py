"""Python values as parts of the JSON model. Whether they are valid is for the library's reader to say."""

from __future__ import annotations

import json
from collections.abc import Callable, Container, Iterable, Mapping, Set
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from ._clock import DAY, MINUTE, Clock, from_numpy
from ._clock import date_text as date_text
from ._errors import ModelError, quoted
from ._facts import fact_rows, summand_rows
from ._names import Named, is_known, listed, name_of
from ._operators import Linear
from ._setups import setup_fields
from ._values import Calendar, Levels, Mode, Need, Range, Split, Uncertain

Row = dict[str, Any]

AMOUNT_KEYS = ("uses", "provides", "consumes", "produces")
RESOURCE_KEYS = (*AMOUNT_KEYS, "states")
TIME_KEYS = ("release", "deadline", "due", "latest_start", "earliest_end", "due_from")
_LENGTH_KEYS = (
    *("min", "max", "best", "worst", "min_piece", "max_piece", "min_pause", "max_pause"),
    *("period", "time", "start", "end", "horizon"),
)


def _plain(value: Any) -> object:
    """What stands in JSON for a value that has no form of its own there."""
    value = from_numpy(value)
    if value is None:
        raise ModelError("a date or a length of time is missing (NaT); for none, give None")
    if isinstance(value, date):
        return date_text(value)
    if isinstance(value, Calendar):
        return _calendar(value)
    if isinstance(value, Range | Uncertain | Levels | Split | Mode):
        raise ModelError(f"{value!r} has no meaning here")
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Decimal) and value.is_finite() and value == value.to_integral_value():
        return float(value)
    if isinstance(value, timedelta):
        raise ModelError(f"{value!r} is a length of time, which has no meaning here")
    if isinstance(value, Linear):
        raise ModelError(
            f"{value!r} is not known before a solve; state it as a rule, as in model.add(b.start >= a.end)"
        )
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


def _calendar(calendar: Calendar) -> Row:
    row = {key: value for key, value in vars(calendar).items() if value is not None}
    if "exceptions" in row:
        days = _items(row["exceptions"], "the exceptions as a dict of days and shifts")
        row["exceptions"] = {date_text(day): shifts for day, shifts in days}
    unit = from_numpy(row.get("unit"))
    if isinstance(unit, timedelta):
        if unit % MINUTE or unit > DAY:
            raise ModelError(f"a timedelta as the unit must be whole minutes, and a day at most, not {unit!r}")
        row["unit"] = "day" if unit == DAY else unit // MINUTE
    return row


def _items(given: Any, expected: str) -> Iterable[tuple[Any, Any]]:
    if not hasattr(given, "items"):
        raise ModelError(f"expected {expected}, not {given!r}")
    return list(given.items())


def _by_name(pairs: Iterable[tuple[Any, Any]]) -> Row:
    named: Row = {}
    for name, value in ((_name(resource), value) for resource, value in pairs):
        if name in named:
            raise ModelError(f"the resource {quoted(name)} is listed twice")
        named[name] = value
    return named


def _states(given: Any) -> Row:
    pairs = _items(given, 'the states as a dict such as {oven: ["hot", "warm"]}')
    return _by_name((resource, [states] if isinstance(states, str) else states) for resource, states in pairs)


def _labelled(keys: tuple[str, ...], values: Any, expected: str) -> Row:
    if not isinstance(values, tuple | list) or len(values) != len(keys):
        raise ModelError(f"expected {expected}, not {values!r}")
    return dict(zip(keys, values, strict=True))


def _name(ref: object) -> str:
    name: object = name_of(ref)
    if not isinstance(name, str):
        raise ModelError(f"expected a task, a resource or its name, not {name!r}")
    return name


def names_of(given: Any) -> list[str]:
    """Of a list of tasks or of resources."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise ModelError(f"expected a list, not {given!r}")
    names = [_name(ref) for ref in given]
    return sorted(names) if isinstance(given, Set) else names


def _skills(given: Any) -> list[str]:
    return [name_of(skill) for skill in listed(sorted(given, key=str) if isinstance(given, Set) else given)]


class Encoder:
    """Needs the model's clock for lengths of time, and its names to tell a tuple that is a name from a list."""

    def __init__(self, clock: Clock, resources: Container[str], tasks: Container[str]) -> None:
        self.clock = clock
        self._resources = resources
        self._tasks = tasks

    def row(self, fields: Mapping[str, Any]) -> Row:
        """The fields that are given, ready for `encode`."""
        return self._formed(fields, _FORMS)

    def rule_row(self, fields: Mapping[str, Any]) -> Row:
        """As `row`, for the keys of a rule, and with plain numbers."""
        row: Row = json.loads(encode(self._formed(fields, _RULE_FORMS)))
        return row

    def _formed(self, fields: Mapping[str, Any], forms: Mapping[str, _Form]) -> Row:
        given = ((key, value) for key, value in fields.items() if value is not None)
        return {key: forms[key](self, value) if key in forms else value for key, value in given}

    def length(self, given: Any) -> Any:
        length = self.clock.length(given)
        return given if length is None else length

    def _duration(self, given: Any) -> Any:
        if isinstance(given, Range | Uncertain | Levels):
            return self.row(vars(given))
        if isinstance(given, tuple | list | range) or getattr(given, "shape", ()) != ():
            raise ModelError(_several_durations(given))
        if (
            isinstance(given, Named)
            or isinstance(given, Mapping)
            and any(is_known(key, self._resources) for key in given.keys() - {"min", "max", "best", "worst", "levels"})
        ):
            raise ModelError(
                f"the duration is {given!r}; write add_task(name, 3, lathe), or for a choice of machines "
                "modes=[Mode(3, lathe), Mode(5, mill)]"
            )
        return self.length(given)

    def _levels(self, given: Any) -> Any:
        return [self.length(level) for level in given] if isinstance(given, Iterable) else given

    def _amounts(self, given: Any) -> Row:
        if isinstance(given, Named | str) or is_known(given, self._resources):
            return {name_of(given): 1}
        if hasattr(given, "items"):
            return _by_name(given.items())
        if isinstance(given, Need):
            raise ModelError(f"give {given!r} as needs=")
        if not isinstance(given, Iterable):
            raise ModelError(f"expected a resource, a list of them, or a dict of their amounts, not {given!r}")
        entries = sorted(given, key=str) if isinstance(given, Set) else list(given)
        if any(isinstance(entry, tuple | list) and not is_known(entry, self._resources) for entry in entries):
            raise ModelError(
                f"expected a list of resources, or for amounts a dict such as {{crew: 3}}, not {entries!r}"
            )
        return _by_name((resource, 1) for resource in entries)

    def _modes(self, given: Any) -> list[Row]:
        modes = list(given) if isinstance(given, Iterable) else None
        if modes is None or not all(isinstance(mode, Mode) for mode in modes):
            raise ModelError(f"the modes must be a list of Mode, as in [Mode(3, lathe), Mode(5, mill)], not {given!r}")
        return [self.row(vars(mode)) for mode in modes]

    def _needs(self, given: Any) -> list[Row]:
        needs = listed(given)
        if not all(isinstance(need, Need) for need in needs):
            raise ModelError(f'expected needs such as Need([lathe, mill]) or Need(skill="weld"), not {given!r}')
        return [self.row(vars(need)) for need in needs]

    def _split(self, given: Any) -> Any:
        return self.row(vars(given)) if isinstance(given, Split) else given

    def _intervals(self, given: Any) -> Any:
        if isinstance(given, str | Mapping) or not isinstance(given, Iterable):
            raise ModelError(f"expected a list of (start, end) pairs, not {given!r}")
        return self.clock.intervals(sorted(given, key=str) if isinstance(given, Set) else given)

    def _changes(self, given: Any) -> list[Row]:
        keys = ("start", "end", "capacity")
        return [self.row(_labelled(keys, one, "each change as (start, end, capacity)")) for one in given]

    def _deliveries(self, given: Any) -> list[Row]:
        pairs = given.items() if hasattr(given, "items") else given
        return [self.row(_labelled(("time", "amount"), one, "each delivery as (time, amount)")) for one in pairs]

    def _setups(self, given: Any) -> list[Row]:
        return [self.row(fields) for fields in setup_fields(given)]

    def _facts(self, given: Any) -> list[Row]:
        return fact_rows(listed(given, self._tasks))

    def _summands(self, given: Any) -> list[Row]:
        return summand_rows(listed(given), self.clock)


def _several_durations(given: Any) -> str:
    if isinstance(given, range):
        return f"the duration is {given!r}; for one that the solver picks, write Range(min, max)"
    numbers = ", ".join(map(str, given)) if len(given) == 2 else "2, 5"
    return (
        f"the duration is {given!r}; write Range({numbers}) to let the solver pick, Uncertain({numbers}) if nobody "
        f"picks, Levels([{numbers}]) for levels of criticality, or modes= for alternatives"
    )


_Form = Callable[[Encoder, Any], object]


def _alone(form: Callable[[Any], object]) -> _Form:
    return lambda _, given: form(given)


_FORMS: dict[str, _Form] = {
    **dict.fromkeys(AMOUNT_KEYS, Encoder._amounts),
    **dict.fromkeys((*TIME_KEYS, *_LENGTH_KEYS), Encoder.length),
    **dict.fromkeys(("breaks", "required"), Encoder._intervals),
    **dict.fromkeys(("family", "skill", "from", "to"), _alone(name_of)),
    **dict.fromkeys(("any_of", "spans"), _alone(names_of)),
    "duration": Encoder._duration,
    "levels": Encoder._levels,
    "modes": Encoder._modes,
    "needs": Encoder._needs,
    "split": Encoder._split,
    "changes": Encoder._changes,
    "deliveries": Encoder._deliveries,
    "setups": Encoder._setups,
    "states": _alone(_states),
    "skills": _alone(_skills),
}

_RULE_FORMS: dict[str, _Form] = {
    **dict.fromkeys(("all_or_none", "same", "different", "consecutive", "among"), _alone(names_of)),
    **dict.fromkeys(("any_of", "if"), Encoder._facts),
    **dict.fromkeys(("min", "max"), Encoder.length),
    "name": _alone(name_of),
    "sum": Encoder._summands,
    "same_order": _alone(lambda lists: [names_of(tasks) for tasks in lists]),
}
