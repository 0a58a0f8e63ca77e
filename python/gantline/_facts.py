"""What rules, measures and conditional links speak of."""

from __future__ import annotations

import json
import numbers
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Literal, NoReturn, TypeAlias

from . import _hints
from ._clock import Clock
from ._errors import ModelError, quoted
from ._guard import Guarded
from ._names import Ref, name_of
from ._operators import Condition, Expression, Junction, Linear, Logical, Relation, flat, whole_factor
from ._values import Link, Whole


@dataclass(frozen=True, eq=False)
class Fact(Linear, Logical, Guarded):
    """Holds or does not in a schedule: `task.present`, `task.in_mode(1)` or `task.on(machine)`.

    `~fact` is its opposite, and `&`, `|` and `implies` join it to others. In a sum it counts 1 or 0.

    Attributes:
        task: The name of the task, which it says is present.
        mode: The position of its mode, from 0.
        on: The name of a resource that it uses or is assigned.
        negated: Whether it says the opposite.
    """

    _HINTS = _hints.CONDITION

    task: str
    _: KW_ONLY
    mode: int | None = None
    on: str | None = None
    negated: bool = False

    def __invert__(self) -> Fact:
        return replace(self, negated=not self.negated)

    def __mul__(self, factor: Whole) -> Summand:
        return Summand(self) * factor

    __rmul__ = __mul__

    def __neg__(self) -> Summand:
        return Summand(self, -1)

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a fact is neither true nor false before a solve; write ~fact, & and | for not, and, or; "
            "or ask result.value(fact)"
        )

    def __hash__(self) -> int:
        return hash(self._fields())

    def __str__(self) -> str:
        if self.on is not None:
            claim = f"on({quoted(self.on)})"
        else:
            claim = "present" if self.mode is None else f"in_mode({self.mode})"
        return f"{'~' * self.negated}{quoted(self.task)}.{claim}"

    def _fields(self) -> tuple[object, ...]:
        return self.task, self.mode, self.on, self.negated

    def _term(self) -> tuple[Fact, int]:
        return self, 1

    def _equation(self, relation: Relation, other: object) -> Any:
        wanted = relation == "=="
        if isinstance(other, numbers.Integral) and other in (0, 1):
            return Junction(True, (self if bool(other) == wanted else ~self,))
        if not isinstance(other, Fact | Condition):
            return super()._equation(relation, other)
        condition = self.iff(other if wanted else ~other)
        # Facts are values, which lists and dicts find by `==`.
        if isinstance(other, Fact):
            condition._truth = (self._fields() == other._fields()) == wanted
        return condition


@dataclass(frozen=True)
class Moment:
    """A task's start or end."""

    point: Literal["start", "end"]
    task: str

    def __str__(self) -> str:
        return f"{quoted(self.task)}.{self.point}"


@dataclass(frozen=True, eq=False)
class Summand(Linear):
    """A time or a fact with a factor: `task.end`, `-task.start` or `3 * task.present`. An absent task's times are 0.

    Adding gives an `Expression`, and comparing a `Condition`.
    """

    quantity: Fact | Moment
    times: int = 1

    def __mul__(self, factor: Whole) -> Summand:
        return Summand(self.quantity, self.times * whole_factor(factor))

    __rmul__ = __mul__

    def __neg__(self) -> Summand:
        return self * -1

    def __repr__(self) -> str:
        return repr(Expression([(self, 1)]))

    def _term(self) -> tuple[Fact | Moment, int]:
        return self.quantity, self.times


@dataclass(frozen=True)
class Rule:
    """A rule of a model, as the call that added it gives it and `Model.remove` takes it."""

    _json: str

    @property
    def name(self) -> str | None:
        """What explanations call it."""
        name: str | None = json.loads(self._json).get("name")
        return name

    def to_json(self) -> str:
        """Its entry in the JSON model's `rules`."""
        return self._json

    def __repr__(self) -> str:
        return f"<Rule {self._json}>"


class Added(tuple[Rule | Link, ...], Guarded):
    """The rules and links that state a condition, as `Model.add` gives them and `Model.remove` takes them."""

    __slots__ = ()
    _HINTS = _hints.CONDITION


class LinkWithOthers(Link):
    """A link with keys that `Link` has no field for."""

    others: Mapping[str, Any] = {}

    @property
    def when(self) -> tuple[Fact, ...]:
        return tuple(map(fact_of, self.others.get("if") or ()))

    def __eq__(self, other: object) -> bool:
        return tuple.__eq__(self, other) is True and self.when == getattr(other, "when", ())

    def __setattr__(self, name: str, value: object) -> None:
        if name != "others":
            raise AttributeError("a link cannot be changed; remove it from the model, and add another")
        super().__setattr__(name, value)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return tuple.__hash__(self)

    def __repr__(self) -> str:
        plain = repr(Link(*self))
        return f"{plain[:-1]}, when={self.when!r})" if self.when else plain


Facts: TypeAlias = Fact | Ref | Iterable[Fact | Ref]
Summands: TypeAlias = Linear | Literal[0] | Iterable[Linear]


def fact_rows(given: Iterable[Any]) -> list[dict[str, Any]]:
    """A task stands for the fact that it is present."""
    rows = []
    for fact in given:
        if not isinstance(fact, Fact) and not isinstance(name_of(fact), str):
            hint = "; model.add takes any condition" * isinstance(fact, Condition)
            raise ModelError(f"expected a fact such as task.present or ~task.on(machine), not {fact!r}{hint}")
        rows.append(_fact_row(fact if isinstance(fact, Fact) else Fact(name_of(fact))))
    return rows


def summand_rows(given: Iterable[Any], clock: Clock) -> list[dict[str, Any]]:
    rows = []
    for entry in given:
        # That is `sum()` of nothing.
        if type(entry) is int and entry == 0:
            continue
        if not isinstance(entry, Linear):
            raise ModelError(f"expected a summand such as task.end or 3 * task.present, not {entry!r}")
        for quantity, times in _terms(entry, clock):
            row = _fact_row(quantity) if isinstance(quantity, Fact) else {quantity.point: quantity.task}
            rows.append(row if times == 1 else {**row, "times": times})
    return rows


def _terms(linear: Linear, clock: Clock) -> list[tuple[Any, int]]:
    if not isinstance(linear, Expression):
        return [linear._term()]
    factors, constant, length = flat(linear)
    terms = [(quantity, times) for quantity, times in factors.items() if times]
    constant += clock.length(length) if length else 0
    if not constant:
        return terms
    # A model's sums have no constants, but of a fact and its opposite exactly one holds.
    present = Fact(next(iter(factors)).task)
    return [*terms, (present, constant), (~present, constant)]


def fact_of(row: Mapping[str, Any]) -> Fact:
    return Fact(row["task"], mode=row.get("mode"), on=row.get("on"), negated=bool(row.get("not")))


def summand_of(row: Mapping[str, Any]) -> Summand:
    times = 1 if row.get("times") is None else row["times"]
    if row.get("start") is not None:
        return Summand(Moment("start", row["start"]), times)
    return Summand(fact_of(row) if row.get("end") is None else Moment("end", row["end"]), times)


def names_in(row: Mapping[str, Any]) -> tuple[list[str], list[str]]:
    """The tasks and the resources that a rule or a link's condition names. A measure is read as a rule's `sum`."""

    def listed(*keys: str) -> list[Any]:
        return [entry for key in keys for entry in row.get(key) or ()]

    atoms = listed("any_of", "sum", "if")
    tasks = listed("all_or_none", "same", "different", "consecutive")
    tasks += [name for names in listed("same_order") for name in names]
    tasks += [atom[key] for atom in atoms for key in ("task", "start", "end") if atom.get(key) is not None]
    resources = listed("among") + [part["on"] for part in (row, *atoms) if part.get("on") is not None]
    return tasks, resources


def _fact_row(fact: Fact) -> dict[str, Any]:
    on = None if fact.on is None else name_of(fact.on)
    row = {"task": name_of(fact.task), "mode": fact.mode, "on": on, "not": fact.negated or None}
    return {key: value for key, value in row.items() if value is not None}
