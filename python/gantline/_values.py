"""The plain values of which a model is made. A field has the name of its key in the JSON model.

A field is typed as a model gives it back. The `__init__` that only checkers see says what may be put in.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import date, timedelta
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Protocol, SupportsIndex, TypeAlias, TypeVar

from ._names import Name, Ref

if TYPE_CHECKING:
    from ._facts import Fact
    from ._operators import Linear

MAX_NUMBER = 10**10

_Key_co = TypeVar("_Key_co", covariant=True)
_Value_co = TypeVar("_Value_co", covariant=True)


class Items(Protocol[_Key_co, _Value_co]):
    """A mapping. Unlike `Mapping`, it lets a `dict[Resource, int]` stand where the keys may also be names."""

    def items(self) -> Iterable[tuple[_Key_co, _Value_co]]: ...


class Array(Protocol):
    """A NumPy array or a DataFrame."""

    @property
    def ndim(self) -> int: ...


# NumPy's integers are whole numbers too.
Whole: TypeAlias = SupportsIndex
Length: TypeAlias = Whole | timedelta
Time: TypeAlias = Length | str | date
# An `int` in all but rare cases, such as `None` without a schedule. Checkers allow arithmetic and a test for those.
MostlyInt: TypeAlias = int | Any
# mypy joins the mixed keys or values of a dict to `object`.
Amounts: TypeAlias = Ref | Iterable[Ref] | Items[object, Whole]
States: TypeAlias = Items[Ref, str | Iterable[str]]
Intervals: TypeAlias = Iterable[Iterable[Time] | date]
Days: TypeAlias = str | date
Sum: TypeAlias = str | Mapping[str, int]
Objective: TypeAlias = Sum | Sequence[Sum]
Rank: TypeAlias = "str | Items[object, object] | Linear | Literal[0]"
# An objective as it may be given. `sum()` of no expressions is 0.
Goal: TypeAlias = "Rank | Sequence[Rank]"
LinkType: TypeAlias = Literal["FS", "SS", "FF", "SF"]


@dataclass(frozen=True)
class Range:
    """A duration that the solver picks, from `min` to `max` inclusive. `Range(5)` has no upper end."""

    min: int
    max: int | None = None

    if TYPE_CHECKING:

        def __init__(self, min: Length, max: Length | None = None) -> None: ...


@dataclass(frozen=True)
class Uncertain:
    """A duration that nobody picks. With one of these, the answer is a plan and a guaranteed makespan."""

    best: int
    worst: int

    if TYPE_CHECKING:

        def __init__(self, best: Length, worst: Length) -> None: ...


@dataclass(frozen=True)
class Levels:
    """A duration for each level of criticality, from the normal one up, as in `Levels([2, 4, 6])`."""

    levels: Sequence[int]

    if TYPE_CHECKING:

        def __init__(self, levels: Iterable[Length]) -> None: ...


Duration: TypeAlias = Length | Range | Uncertain | Levels


@dataclass(frozen=True)
class Need:
    """Lets the solver pick resources for a task: `Need([lathe, mill])` or `Need(skill="weld", count=2)`.

    A task gets no resource twice, nor one in its `uses`.

    Attributes:
        any_of: The renewable resources to pick from.
        skill: In place of `any_of`: picks from the resources that have this skill.
        count: How many are assigned.
        amount: The units that the task uses of each.
    """

    any_of: Iterable[Ref] | None = None
    _: KW_ONLY
    skill: str | None = None
    count: int = 1
    amount: int = 1

    if TYPE_CHECKING:

        def __init__(
            self, any_of: Iterable[Ref] | None = None, *, skill: Name | None = None, count: Whole = 1, amount: Whole = 1
        ) -> None: ...

    def __post_init__(self) -> None:
        # One need often serves many tasks, and a generator would be empty for all but the first.
        if isinstance(self.any_of, Iterator):
            object.__setattr__(self, "any_of", tuple(self.any_of))


@dataclass(frozen=True)
class Setup:
    """A changeover that is more than a time, as a value in `setups`.

    Attributes:
        time: The least time between the two tasks.
        cost: What it adds to the `cost` term each time that it happens.
        forbidden: Whether it may not happen at all.
    """

    time: int = 0
    _: KW_ONLY
    cost: int = 0
    forbidden: bool = False

    if TYPE_CHECKING:

        def __init__(self, time: Length = 0, *, cost: Whole = 0, forbidden: bool = False) -> None: ...


Needs: TypeAlias = Need | Iterable[Need]
Changeover: TypeAlias = Length | Setup
Matrix: TypeAlias = Iterable[Iterable[Changeover | None]] | Array
Setups: TypeAlias = Items[object, object] | Matrix
Deliveries: TypeAlias = Iterable[tuple[Time, Whole]] | Items[Time, Whole]


@dataclass(frozen=True)
class Mode:
    """One way to carry out a task. The fields are as in `Model.add_task`, so `Mode(3, lathe)` uses the lathe."""

    duration: MostlyInt
    uses: Amounts | None = None
    _: KW_ONLY
    name: str | None = None
    provides: Amounts | None = None
    consumes: Amounts | None = None
    produces: Amounts | None = None
    states: States | None = None
    cost: int | None = None
    needs: Needs | None = None

    if TYPE_CHECKING:

        def __init__(
            self,
            duration: Duration,
            uses: Amounts | None = None,
            *,
            name: str | None = None,
            provides: Amounts | None = None,
            consumes: Amounts | None = None,
            produces: Amounts | None = None,
            states: States | None = None,
            cost: Whole | None = None,
            needs: Needs | None = None,
        ) -> None: ...


@dataclass(frozen=True, kw_only=True)
class Split:
    """Lets a task pause at any time. `Split()` sets no limit.

    Attributes:
        min_piece, max_piece: The length of each piece.
        min_pause, max_pause: The length of each pause.
        min_pauses, max_pauses: The number of pauses.
        required: `(start, end)` pairs throughout which it must work.
        holds: Whether it keeps its renewable and state resources in a pause.
    """

    min_piece: int | None = None
    max_piece: int | None = None
    min_pause: int | None = None
    max_pause: int | None = None
    min_pauses: int | None = None
    max_pauses: int | None = None
    required: Iterable[Sequence[int]] | None = None
    holds: bool = False

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            min_piece: Length | None = None,
            max_piece: Length | None = None,
            min_pause: Length | None = None,
            max_pause: Length | None = None,
            min_pauses: Whole | None = None,
            max_pauses: Whole | None = None,
            required: Intervals | None = None,
            holds: bool = False,
        ) -> None: ...


@dataclass(frozen=True)
class Calendar:
    """What a model's times mean in real dates, or, by `week` to `exceptions`, when a resource or a task works.

    Attributes:
        start: The date or moment of time 0.
        unit: `"day"` (the default), `"hour"`, `"minute"`, a number of minutes or a `timedelta`, all of working time.
        day_minutes: The working minutes that count as a day.
        week: The working days, such as `"mon-sat"`, or the shifts of each, such as `{"mon-fri": ["07:00-16:00"]}`.
        hours: The shifts of each working day, such as `["08:00-12:00", "13:00-17:00"]`.
        holidays: Dates, or ranges such as `"2027-12-24..2027-12-31"`.
        exceptions: Other shifts on some days.
        assumed_start: Without `start`: where in the week time 0 lies, for the calendars of resources and tasks.
    """

    start: Days | None = None
    _: KW_ONLY
    assumed_start: Days | None = None
    unit: Literal["day", "hour", "minute"] | Length | None = None
    day_minutes: int | None = None
    week: str | Sequence[str] | Mapping[str, Sequence[str]] | None = None
    hours: Sequence[str] | None = None
    holidays: Iterable[Days] | None = None
    exceptions: Items[Days, Sequence[str]] | None = None


class Link(NamedTuple):
    """Says `min` <= (the point of `second`) - (the point of `first`) <= `max`.

    Attributes:
        first, second: The names of the tasks.
        type: The finish or start of `first`, then that of `second`.
    """

    first: str
    second: str
    type: LinkType = "FS"
    min: int = 0
    max: int | None = None

    @property
    def when(self) -> tuple[Fact, ...]:
        """The link lapses unless all of these hold."""
        return ()


@dataclass(frozen=True)
class Printed:
    """An answer that the command prints in two ways."""

    _json: str = field(repr=False)
    _report: str = field(repr=False)

    def to_json(self) -> str:
        """As the command prints it with `--json`."""
        return self._json

    def __str__(self) -> str:
        return self._report.rstrip("\n")
