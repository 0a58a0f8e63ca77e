"""Dates and lengths of time as the whole numbers of a model. The library's calendar does the counting."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from datetime import date, datetime, timedelta
from typing import Any

from . import _native
from ._errors import ModelError, warn
from ._names import is_numpy
from ._wording import NEEDS_CALENDAR, NEEDS_START

MINUTE = timedelta(minutes=1)
DAY = timedelta(days=1)


def date_text(day: str | date) -> str:
    if not isinstance(day, date):
        return day
    if not isinstance(day, datetime):
        return day.isoformat()
    if day != day:
        raise ModelError("a date is missing (NaT); for none, give None")
    if day.tzinfo is not None:
        raise ModelError(f"{day} has a time zone, and a model's dates have none")
    if day.second or day.microsecond:
        raise ModelError(f"{day} has seconds, and a model's dates go to the minute")
    return day.isoformat(timespec="minutes")


def moment_of(text: str | None) -> date | None:
    """From the text of a JSON result."""
    # Python's dates end with the year 9999, and a model's need not.
    if text is None or text.index("-") > len("9999"):
        return None
    return datetime.fromisoformat(text) if "T" in text else date.fromisoformat(text)


def from_numpy(value: Any) -> Any:
    """NumPy's moments and lengths of time as Python's. In some units, `tolist` alone would give bare numbers."""
    if not (is_numpy(value, "M") or is_numpy(value, "m")) or not hasattr(value, "astype"):
        return value
    kind, _, unit = str(value.dtype).partition("[")
    if unit == "ns]":
        return value.astype(f"{kind}[us]").tolist()
    if kind == "timedelta64" and unit in ("Y]", "M]", ""):
        raise ModelError(f"{value!r} is a length of time that is no fixed number of days")
    return value.tolist()


def is_date(value: object) -> bool:
    return isinstance(value, date) or isinstance(value, str) and "-" in value[1:]


class Clock:
    """A model's calendar.

    Attributes:
        counted: Whether `"lengths"` or `"dates"` have become numbers by it, which another calendar would falsify.
    """

    def __init__(self, calendar: Mapping[str, Any] | None = None, counted: Iterable[str] = ()) -> None:
        self._calendar = calendar
        self._native: _native.Clock | None = None
        self.counted = frozenset(counted)

    def _compiled(self) -> _native.Clock | None:
        if self._native is None and self._calendar is not None:
            self._native = _native.compile_json(json.dumps({"calendar": self._calendar, "tasks": []}))[0].clock()
        return self._native

    def _measures(self) -> tuple[int, int] | None:
        clock = self._compiled()
        return None if clock is None else (clock.unit_minutes(), clock.day_minutes())

    def replaced(self, calendar: Mapping[str, Any] | None) -> Clock:
        other = Clock(calendar, self.counted)
        if "dates" in self.counted and calendar != self._calendar:
            raise ModelError("dates in breaks or rules were counted by the present one; set the calendar before them")
        if "lengths" in self.counted and other._measures() != self._measures():
            raise ModelError("timedeltas were counted in the present unit; set the calendar before them")
        return other

    def length(self, value: Any) -> Any:
        """A `timedelta` in units of working time. Any other value is for the library to judge."""
        if type(value) is int:
            return value
        value = from_numpy(value)
        if not isinstance(value, timedelta):
            return value
        measures = self._measures()
        if measures is None:
            raise ModelError(f"{value!r} is a length of time; {NEEDS_CALENDAR}, or give a whole number of units")
        unit, day = measures
        # On an axis of working days, a day is a working day, however few hours it has.
        counts_days = unit % day == 0
        units, rest = divmod(value, unit // day * DAY if counts_days else unit * MINUTE)
        if rest:
            name = f"{unit // day} working day{'s' * (unit > day)}" if counts_days else f"{unit} min"
            raise ModelError(
                f"{value!r} is not a whole number of the model's units of {name}; round it, or give the Calendar a "
                "finer unit"
            )
        if value and not counts_days and not value % DAY and day * MINUTE < DAY:
            warn([f"a day of a timedelta counts as 24 hours of work, though a working day has {day / 60:g}"])
        self.counted |= {"lengths"}
        return int(units)

    def intervals(self, given: Iterable[Any]) -> list[Any]:
        return [self._interval(from_numpy(entry)) for entry in given]

    def _interval(self, entry: Any) -> Any:
        if is_date(entry):
            entry = (entry, entry)
        if isinstance(entry, str) or not isinstance(entry, Iterable) or isinstance(entry, Mapping | range):
            return entry
        times = [self.length(time) for time in entry]
        if len(times) != 2 or not any(map(is_date, times)):
            return times
        first, last = times
        if is_date(first) and is_date(last):
            return self._dated(first).covering(date_text(first), date_text(last))
        raise ModelError(f"{entry!r} mixes a date and a number; give two of either")

    def window(self, point: str, day: str | date) -> tuple[int, int]:
        """The first and the last time that put a task's `"start"` or `"end"` on a date, or at a moment."""
        clock = self._dated(day)
        return (clock.starts_on if point == "start" else clock.ends_on)(date_text(day))

    def _dated(self, day: str | date) -> _native.Clock:
        clock = self._compiled()
        if clock is None or not clock.has_dates():
            raise ModelError(f"the date {date_text(day)} {NEEDS_START}")
        self.counted |= {"dates"}
        return clock
