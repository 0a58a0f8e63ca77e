"""What rules, measures and conditional links speak of."""

from __future__ import annotations

import json
import operator
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Literal, NoReturn, SupportsIndex, TypeAlias

from ._errors import ModelError
from ._values import Link, Named, Ref, name_of


@dataclass(frozen=True)
class Fact:
    """Holds or does not in a schedule: `task.present`, `task.in_mode(1)` or `task.on(machine)`.

    `~fact` is its opposite. In a sum it counts 1 or 0, and `3 * fact` gives it a factor.

    Attributes:
        task: The name of the task, which it says is present.
        mode: The position of its mode, from 0.
        on: The name of a resource that it uses or is assigned.
        negated: Whether it says the opposite.
    """

    task: str
    _: KW_ONLY
    mode: int | None = None
    on: str | None = None
    negated: bool = False

    def __invert__(self) -> Fact:
        return replace(self, negated=not self.negated)

    def __mul__(self, factor: SupportsIndex) -> Summand:
        return Summand(self) * factor

    __rmul__ = __mul__

    def __neg__(self) -> Summand:
        return Summand(self, -1)

    def __bool__(self) -> NoReturn:
        raise TypeError("a fact is neither true nor false before a solve; write ~fact to negate it, or ask the result")


@dataclass(frozen=True)
class Moment:
    """A task's start or end."""

    point: Literal["start", "end"]
    task: str


# Comparing two is left undefined, so that it can come to state a rule.
@dataclass(frozen=True, eq=False)
class Summand:
    """A time or a fact with a factor: `task.end`, `-task.start` or `3 * task.present`. An absent task's times are 0."""

    quantity: Fact | Moment
    times: int = 1

    def __mul__(self, factor: SupportsIndex) -> Summand:
        return Summand(self.quantity, self.times * operator.index(factor))

    __rmul__ = __mul__

    def __neg__(self) -> Summand:
        return self * -1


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


class LinkWithOthers(Link):
    """A link with keys that `Link` has no field for."""

    others: Mapping[str, Any] = {}

    @property
    def when(self) -> tuple[Fact, ...]:
        return tuple(map(fact_of, self.others.get("if") or ()))

    def __eq__(self, other: object) -> bool:
        return tuple.__eq__(self, other) is True and self.when == getattr(other, "when", ())

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return tuple.__hash__(self)

    def __repr__(self) -> str:
        plain = repr(Link(*self))
        return f"{plain[:-1]}, when={self.when!r})" if self.when else plain


Facts: TypeAlias = Fact | Ref | Iterable[Fact | Ref]
Summands: TypeAlias = Summand | Fact | Iterable[Summand | Fact]


def fact_rows(given: Any) -> list[dict[str, Any]]:
    """Of one fact or several. A task stands for the fact that it is present."""
    rows = []
    for fact in _listed(given):
        if not isinstance(fact, Fact | Named | str):
            raise ModelError(f"expected a fact such as task.present or ~task.on(machine), not {fact!r}")
        rows.append(_fact_row(fact if isinstance(fact, Fact) else Fact(name_of(fact))))
    return rows


def summand_rows(given: Any) -> list[dict[str, Any]]:
    """Of one summand or several."""
    rows = []
    for entry in _listed(given):
        if not isinstance(entry, Summand | Fact):
            raise ModelError(f"expected a summand such as task.end or 3 * task.present, not {entry!r}")
        summand = entry if isinstance(entry, Summand) else Summand(entry)
        quantity = summand.quantity
        row = _fact_row(quantity) if isinstance(quantity, Fact) else {quantity.point: quantity.task}
        rows.append(row if summand.times == 1 else {**row, "times": summand.times})
    return rows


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


def _listed(given: Any) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _fact_row(fact: Fact) -> dict[str, Any]:
    on = None if fact.on is None else name_of(fact.on)
    row = {"task": name_of(fact.task), "mode": fact.mode, "on": on, "not": fact.negated or None}
    return {key: value for key, value in row.items() if value is not None}
