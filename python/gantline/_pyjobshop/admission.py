"""What a conversion takes. A field that it does not know, as from a later PyJobShop, is refused and never dropped."""

from __future__ import annotations

import dataclasses
import sys
from collections.abc import Iterator
from typing import Any

import gantline

TIMINGS = tuple(
    f"{first}_{relation}_{second}"
    for relation in ("before", "at")
    for first in ("end", "start")
    for second in ("start", "end")
)
TERMS = (
    "makespan",
    "tardy_jobs",
    "total_flow_time",
    "total_tardiness",
    "total_earliness",
    "max_tardiness",
    "total_setup_time",
)
_FIELDS = {
    "ProblemData": {"jobs", "resources", "tasks", "modes", "constraints", "objective"},
    "Job": {"weight", "release_date", "deadline", "due_date", "tasks", "name"},
    "Machine": {"breaks", "no_idle", "name"},
    "Renewable": {"capacity", "breaks", "name"},
    "Consumable": {"capacity", "breaks", "name"},
    "Task": {"job", "earliest_start", "latest_start", "earliest_end", "latest_end"}
    | {"allow_idle", "allow_breaks", "optional", "name"},
    "Mode": {"task", "resources", "duration", "demands", "name"},
    "Constraints": {*TIMINGS, "identical_resources", "different_resources", "consecutive", "same_sequence"}
    | {"setup_times", "mode_dependencies", "select_all_or_none", "select_at_least_one", "select_exactly_one"},
    "Objective": {f"weight_{term}" for term in TERMS},
}


def problem_data(given: object) -> Any:
    """The `ProblemData` of what the user gave."""
    # Whoever holds one of its objects has imported it.
    pyjobshop = sys.modules.get("pyjobshop")
    if pyjobshop is None or not isinstance(given, pyjobshop.Model | pyjobshop.ProblemData):
        kind = f"{type(given).__module__}.{type(given).__name__}".removeprefix("builtins.")
        raise gantline.ModelError(f"expected a ProblemData or a Model of PyJobShop, not {kind}")
    if not hasattr(pyjobshop, "EndAtStart"):
        raise gantline.UnsupportedError("this PyJobShop is too old to convert from; it takes version 0.0.9")
    try:
        data: Any = given.data() if isinstance(given, pyjobshop.Model) else given
    except ValueError as error:
        raise gantline.ModelError(f"PyJobShop rejects the model: {error}") from None
    for subject, part in _parts(data):
        _refuse_unknown(subject, part)
    return data


def whole(number: Any, subject: str) -> int:
    """OR-Tools takes a weight such as 0.5."""
    if number % 1 != 0:
        raise gantline.UnsupportedError(f"{subject} is {number}, and must be whole; scale the weights up")
    return int(number)


def _parts(data: Any) -> Iterator[tuple[str, Any]]:
    yield from (("the data", data), ("the constraints", data.constraints), ("the objective", data.objective))
    for kind in ("job", "resource", "task", "mode"):
        yield from ((f"{kind} {index}", part) for index, part in enumerate(getattr(data, f"{kind}s")))


def _refuse_unknown(subject: str, part: Any) -> None:
    kind = next((base.__name__ for base in type(part).__mro__ if base.__name__ in _FIELDS), None)
    if kind is None:
        raise gantline.UnsupportedError(f"{subject}: a {type(part).__name__} cannot be converted")
    for field in dataclasses.fields(part):
        if field.name not in _FIELDS[kind] and getattr(part, field.name) != _default(field):
            raise gantline.UnsupportedError(f"{subject}: {field.name} cannot be converted; PyJobShop 0.0.9 lacks it")


def _default(field: dataclasses.Field[Any]) -> object:
    return field.default if field.default_factory is dataclasses.MISSING else field.default_factory()
