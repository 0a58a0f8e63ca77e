"""The value of a term or of a sum in a schedule."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import _native
from ._clock import Clock
from ._errors import ModelError, RequestError, quoted, unknown_name
from ._facts import Fact, Moment
from ._names import name_of
from ._operators import Linear, flat

if TYPE_CHECKING:
    from ._result import Result


def value(result: Result, quantity: object) -> int:
    if isinstance(quantity, str):
        return _term(result, quantity)
    if not isinstance(quantity, Linear) and type(quantity) is not int:
        raise RequestError(f'expected a term such as "cost", task.start, a fact or a sum of them, not {quantity!r}')
    factors, constant, length = flat(quantity)
    if length:
        constant += Clock(result._model_json.get("calendar")).length(length)
    return constant + sum(factor * _read(result, part) for part, factor in factors.items())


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
