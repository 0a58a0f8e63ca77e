"""The value of a term, a sum or a condition in a schedule."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from . import _native
from ._clauses import Bounded, clauses_of
from ._clock import Clock
from ._errors import ModelError, RequestError, quoted, unknown_name
from ._facts import Fact, Moment
from ._names import name_of
from ._operators import Condition, Linear, flat

if TYPE_CHECKING:
    from ._result import Result


def value(result: Result, quantity: object) -> int:
    if isinstance(quantity, str):
        return _term(result, quantity)
    clock = Clock(result._model_json.get("calendar"))
    if isinstance(quantity, Condition):
        return all(any(_holds(result, member) for member in clause) for clause in clauses_of(quantity, True, clock))
    if not isinstance(quantity, Linear) and type(quantity) is not int:
        raise RequestError(f'expected a term such as "cost", task.start, a sum or a condition, not {quantity!r}')
    factors, constant, length = flat(quantity)
    return _sum(result, factors) + constant + (clock.length(length) if length else 0)


def _holds(result: Result, member: Fact | Bounded) -> bool:
    if isinstance(member, Fact):
        return bool(_read(result, member))
    total = _sum(result, member.factors)
    return (member.min is None or member.min <= total) and (member.max is None or total <= member.max)


def _sum(result: Result, factors: Mapping[Fact | Moment, int]) -> int:
    return sum(factor * _read(result, part) for part, factor in factors.items())


def _term(result: Result, name: str) -> int:
    """The library works it out, for the same schedule under that objective."""
    try:
        model = result._outcome.model().with_objective(name)
    except ModelError as error:
        raise RequestError(str(error).removeprefix("the objective: ")) from None
    terms = dict(_native.Outcome.read(model, result.to_json().encode(), "the result", None).term_values())
    if name not in terms:
        raise RequestError(f"expected the name of one term or measure, not {quoted(name)}")
    return terms[name]


def _read(result: Result, part: Fact | Moment) -> int:
    row = result[part.task]
    if isinstance(part, Moment):
        return getattr(row, part.point) or 0
    on = None if part.on is None else name_of(part.on)
    if on is not None and on not in result._resource_names:
        raise unknown_name("resource", on, result._resource_names)
    holds = row.present and part.mode in (None, row.mode) and (on is None or row.uses.get(on, 0) > 0)
    return int(holds != part.negated)
