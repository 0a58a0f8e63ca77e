"""The rows of a schedule."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import TYPE_CHECKING, Any


@dataclass(frozen=True, slots=True)
class ScheduledTask:
    """Where a result puts a task. If it is left out or there is no schedule, this is false, and its times are `None`.

    Attributes:
        name: The task's name.
        start, end: It occupies `[start, end)`.
        mode: The position of the picked mode, from 0.
        mode_name: That mode's name, if it has one.
        uses: The amount of each resource that it uses in that mode, with those that are assigned to it.
        pieces: The `(start, end)` pairs in which it works: one, unless it pauses. A blocking task may end later.
        start_date, end_date: If the model has a start date. They are dates if its unit is whole days, and the end is
            then the last day of work; otherwise they are moments.
        assigned: For each need of its mode, the names of the resources that meet it.
        id: What the planner's file that it was read from calls it.
    """

    name: str
    start: int | None = None
    end: int | None = None
    mode: int | None = None
    mode_name: str | None = None
    uses: Mapping[str, int] = field(default_factory=dict, hash=False)
    pieces: tuple[tuple[int, int], ...] = ()
    start_date: date | None = None
    end_date: date | None = None
    assigned: tuple[tuple[str, ...], ...] = ()
    id: str | None = field(default=None, repr=False, compare=False)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            # A row from an older pickle leaves these slots empty.
            defaults = {"assigned": (), "id": None}
            return defaults[name] if name in defaults else object.__getattribute__(self, name)

    @property
    def present(self) -> bool:
        """Whether it is carried out."""
        return self.start is not None

    @property
    def duration(self) -> int | None:
        """The time worked, without its pauses."""
        return sum(end - start for start, end in self.pieces) if self.present else None

    def __bool__(self) -> bool:
        return self.present


def scheduled_task(row: Mapping[str, Any], mode_name: str | None, uses: list[tuple[str, int]]) -> ScheduledTask:
    """From a row of the JSON result."""
    if row.get("absent"):
        return ScheduledTask(row["name"])
    start, end = row["start"], row["end"]
    pieces = tuple((since, until) for since, until in row.get("pieces", ((start, end),)))
    dates = _moment(row.get("start_date")), _moment(row.get("end_date"))
    assigned = tuple(map(tuple, row.get("assigned", ())))
    mode = row.get("mode", 0)
    return ScheduledTask(row["name"], start, end, mode, mode_name, dict(uses), pieces, *dates, assigned, row.get("id"))


def _moment(text: str | None) -> date | None:
    # Python's dates end with the year 9999, and a model's need not.
    if text is None or text.index("-") > len("9999"):
        return None
    return datetime.fromisoformat(text) if "T" in text else date.fromisoformat(text)
