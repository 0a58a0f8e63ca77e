"""Tasks and resources of a model, whose attributes read and change that model."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar, cast, overload

from . import _hints
from ._codec import Row, names_of
from ._decoding import from_json
from ._errors import ModelError, quoted, suggestion
from ._facts import Fact, Moment, Summand
from ._guard import Guarded
from ._names import Name, Named, Ref, name_of
from ._values import (
    Amounts,
    Calendar,
    Deliveries,
    Duration,
    Intervals,
    Length,
    Mode,
    MostlyInt,
    Need,
    Needs,
    Setups,
    Split,
    States,
    Time,
    Whole,
)

if TYPE_CHECKING:
    from ._builder import Builder

_Got = TypeVar("_Got")
_Given = TypeVar("_Given")


class _Key(Generic[_Got, _Given]):
    """An attribute that is a key of the JSON model. Setting it to `None` restores its default."""

    def __init__(self, default: object = None) -> None:
        self._default = default

    def __set_name__(self, owner: type, key: str) -> None:
        self._key = key

    @overload
    def __get__(self, part: None, owner: type) -> _Key[_Got, _Given]: ...
    @overload
    def __get__(self, part: _Part, owner: type) -> _Got: ...
    def __get__(self, part: _Part | None, owner: type) -> Any:
        if part is None:
            return self
        row = part._row()
        if self._key == "calendar" and isinstance(row.get("calendar"), str):
            row["calendar"] = part._model._parts().settings["calendars"][row["calendar"]]
        default = self._default(row) if callable(self._default) else self._default
        return from_json(self._key, default if row.get(self._key) is None else row[self._key])

    def __set__(self, part: _Part, value: _Given | None) -> None:
        part.update(**{self._key: value})


class _Part(Named, Guarded):
    __slots__ = ("_model",)
    _model: Builder

    def __init__(self, model: Builder, name: str) -> None:
        _set_model(self, model)
        _set_name(self, name)

    def __reduce__(self) -> tuple[type, tuple[Builder, str]]:
        return type(self), (self._model, self._name)

    def update(self, **changes: Any) -> None:
        """Changes several attributes at once, or none of them if the outcome is not well formed."""
        known = [key for key, attribute in vars(type(self)).items() if isinstance(attribute, _Key)]
        for key in changes.keys() - known:
            subject = f"{type(self).__name__.lower()} {quoted(self._name)}"
            raise ModelError(f"{subject}: it has no attribute {quoted(key)} to change{suggestion(key, known)}")
        kept = {key: value for key, value in self._row().items() if key not in changes and value is not None}
        self._putter()(self._name, changes, kept)

    def _row(self) -> Row:
        raise NotImplementedError

    def _putter(self) -> Callable[[str, Row, Row], None]:
        raise NotImplementedError


# Past the guard, which would slow each `add_task`.
_set_model, _set_name = vars(_Part)["_model"].__set__, vars(Named)["_name"].__set__


class Task(_Part):
    """A task, from `Model.add_task` or `Model.task`. Each argument of `add_task` is an attribute that can be set."""

    __slots__ = ()
    _HINTS = _hints.TASK

    duration: _Key[MostlyInt, Duration] = _Key()
    uses: _Key[Mapping[str, int], Amounts] = _Key({})
    provides: _Key[Mapping[str, int], Amounts] = _Key({})
    consumes: _Key[Mapping[str, int], Amounts] = _Key({})
    produces: _Key[Mapping[str, int], Amounts] = _Key({})
    states: _Key[Mapping[str, Sequence[str]], States] = _Key({})
    cost: _Key[int, Whole] = _Key(0)
    modes: _Key[Sequence[Mode] | None, Iterable[Mode]] = _Key()
    release: _Key[MostlyInt, Time] = _Key(0)
    deadline: _Key[MostlyInt, Time] = _Key()
    due: _Key[MostlyInt, Time] = _Key()
    weight: _Key[int, Whole] = _Key(1)
    optional: _Key[bool, bool] = _Key(False)
    skip_cost: _Key[int, Whole] = _Key(0)
    family: _Key[str | None, Name] = _Key()
    breaks: _Key[Sequence[tuple[int, int]], Intervals] = _Key([])
    split: _Key[Split | Literal["breaks"] | None, Split | Literal["breaks"]] = _Key()
    outline: _Key[Sequence[str], Sequence[str]] = _Key([])
    calendar: _Key[Calendar | None, Calendar] = _Key()
    needs: _Key[Sequence[Need], Needs] = _Key([])
    latest_start: _Key[MostlyInt, Time] = _Key()
    earliest_end: _Key[MostlyInt, Time] = _Key()
    due_from: _Key[MostlyInt, Time] = _Key()
    early_weight: _Key[int | None, Whole] = _Key()
    blocking: _Key[bool, bool] = _Key(False)
    spans: _Key[Sequence[str] | None, Iterable[Ref]] = _Key()

    @property
    def present(self) -> Fact:
        """The fact that it is carried out."""
        return Fact(self._name)

    def in_mode(self, mode: Whole | str) -> Fact:
        """The fact that it is carried out in the mode of this name, or at this position from 0."""
        if not isinstance(mode, str):
            return Fact(self._name, mode=cast(int, mode))
        names = [one.name for one in self.modes or ()]
        if names.count(mode) != 1:
            cause = f"{names.count(mode) or 'no'} modes named {quoted(mode)}"
            hint = "" if mode in names else suggestion(mode, filter(None, names))
            raise ModelError(f"task {quoted(self._name)}: it has {cause}{hint}")
        return Fact(self._name, mode=names.index(mode))

    def on(self, resource: Ref) -> Fact:
        """The fact that it is carried out, and uses `resource` or is assigned it."""
        return Fact(self._name, on=name_of(resource))

    @property
    def start(self) -> Summand:
        """Its start, for a rule or a measure. For the number, see `result[task].start`."""
        return Summand(Moment("start", self._name))

    @property
    def end(self) -> Summand:
        """Its end, for a rule or a measure. For the number, see `result[task].end`."""
        return Summand(Moment("end", self._name))

    def add_members(self, *members: Ref) -> None:
        """Adds members to a span."""
        if self.spans is None:
            raise ModelError(f"task {quoted(self._name)}: it is no span; see add_span")
        self.spans = [*self.spans, *names_of(members)]

    def _row(self) -> Row:
        row: Row = json.loads(self._model._parts().task(self._name))
        return row

    def _putter(self) -> Callable[[str, Row, Row], None]:
        return self._model._edit().put_task


def _usual_capacity(row: Row) -> int | None:
    return 1 if row.get("kind") in (None, "renewable", "batch") else None


class Resource(_Part):
    """A resource of any kind. Each argument of the call that added it is an attribute that can be set."""

    __slots__ = ()
    _HINTS = _hints.RESOURCE

    capacity: _Key[MostlyInt, Whole] = _Key(_usual_capacity)
    changes: _Key[Sequence[tuple[int | str, int | str, int]], Iterable[tuple[Time, Time, Whole]]] = _Key([])
    breaks: _Key[Sequence[tuple[int, int]], Intervals] = _Key([])
    # Most models have only pairs of families and times here, and should not have to narrow the type.
    setups: _Key[Mapping[Any, Any], Setups] = _Key([])
    calendar: _Key[Calendar | None, Calendar] = _Key()
    whole: _Key[int, Whole] = _Key(1)
    initial: _Key[int, Whole] = _Key(0)
    period: _Key[int | None, Length] = _Key()
    attached_setups: _Key[bool, bool] = _Key(False)
    skills: _Key[Sequence[str], Iterable[Name]] = _Key([])
    rate: _Key[int, Whole] = _Key(0)
    peak_weight: _Key[int, Whole] = _Key(0)
    deliveries: _Key[Sequence[tuple[int | str, int]], Deliveries] = _Key([])

    @property
    def kind(self) -> Literal["renewable", "stock", "energy", "state", "batch"]:
        """Set by the call that added it."""
        return self._row().get("kind") or "renewable"

    def _row(self) -> Row:
        row: Row = json.loads(self._model._parts().resource(self._name))
        return row

    def _putter(self) -> Callable[[str, Row, Row], None]:
        return self._model._edit().put_resource
