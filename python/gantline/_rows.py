"""The rows of a schedule."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import FrozenInstanceError, dataclass, field
from datetime import date
from typing import TYPE_CHECKING, Any

from ._clock import moment_of
from ._errors import quoted, suggestion
from ._names import key_of
from ._values import MostlyInt

# A row from an older pickle leaves these slots empty.
_ADDED = {"assigned": (), "due": None, "family": None, "id": None}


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
        due, family: As in the model, if it has them.
        id: What the planner's file that it was read from calls it.
    """

    name: str
    start: MostlyInt = None
    end: MostlyInt = None
    mode: MostlyInt = None
    mode_name: str | None = None
    uses: Mapping[str, int] = field(default_factory=dict, hash=False)
    pieces: tuple[tuple[int, int], ...] = ()
    start_date: date | Any = None
    end_date: date | Any = None
    assigned: tuple[tuple[str, ...], ...] = ()
    due: MostlyInt = field(default=None, compare=False, repr=False)
    family: str | None = field(default=None, compare=False, repr=False)
    id: str | None = field(default=None, repr=False, compare=False)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name in _ADDED:
                return _ADDED[name]
            hint = suggestion(name, [known for known in dir(type(self)) if not known.startswith("_")])
            if name in ("machine", "resource", "resources"):
                hint = "; its resources are the keys of uses"
            raise AttributeError(f"ScheduledTask has no attribute {quoted(name)}{hint}", name=None)

    @property
    def key(self) -> Any:
        """Its name as the integer or the tuple that it stands for, or else as it is."""
        return key_of(self.name)

    @property
    def present(self) -> bool:
        """Whether it is carried out."""
        return self.start is not None

    @property
    def duration(self) -> MostlyInt:
        """The time worked, without its pauses."""
        return sum(end - start for start, end in self.pieces) if self.present else None

    @property
    def lateness(self) -> MostlyInt:
        """`end - due`, which is negative if it is early, and `None` without either."""
        return None if self.end is None or self.due is None else self.end - self.due

    @property
    def tardiness(self) -> int:
        """How much it ends after its due date, or 0."""
        return max(0, self.lateness or 0)

    def __bool__(self) -> bool:
        return self.present


def _refuse_change(row: ScheduledTask, name: str, value: object) -> None:
    raise FrozenInstanceError(f"a result cannot be changed; to set {quoted(name)}, change the model and solve again")


# That of a frozen dataclass with slots fails obscurely on a name that is no field.
ScheduledTask.__setattr__ = _refuse_change  # type: ignore[assignment,method-assign]

if TYPE_CHECKING:

    class PresentTask(ScheduledTask):
        """To checkers, a `ScheduledTask` that is carried out. At run time it is that class."""

        start: int
        end: int
        mode: int

        @property
        def duration(self) -> int: ...

else:
    PresentTask = ScheduledTask


def scheduled_task(
    row: Mapping[str, Any], picked: tuple[str | None, list[tuple[str, int]]], due: int | None, family: str | None
) -> ScheduledTask:
    """From a row of the JSON result, and the name and the amounts of its mode."""
    if row.get("absent"):
        return ScheduledTask(row["name"], due=due, family=family, id=row.get("id"))
    start, end = row["start"], row["end"]
    pieces = tuple((since, until) for since, until in row.get("pieces", ((start, end),)))
    dates = moment_of(row.get("start_date")), moment_of(row.get("end_date"))
    assigned = tuple(map(tuple, row.get("assigned", ())))
    mode = row.get("mode", 0), picked[0], dict(picked[1])
    return ScheduledTask(row["name"], start, end, *mode, pieces, *dates, assigned, due, family, row.get("id"))
