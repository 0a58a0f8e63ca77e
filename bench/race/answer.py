"""A solver's answer to a model."""

from dataclasses import dataclass, field

from .model import Interval

SCHEDULED = ("optimal", "feasible")
PROVED = ("optimal", "infeasible")

# A list for a ranked objective.
Value = int | list[int]


def ranks(value: Value) -> list[int]:
    """A form in which all values of one model compare."""
    return value if isinstance(value, list) else [value]


@dataclass
class Placement:
    start: int
    end: int
    mode: int = 0
    # None if it works from start to end.
    pieces: list[Interval] | None = None
    assigned: list[list[str]] = field(default_factory=list)


# An absent task has None.
Schedule = list[Placement | None]


@dataclass
class Answer:
    # Besides a solver's own: "error", and "skipped" for a model that it does not take.
    status: str
    seconds: float
    objective: Value | None = None
    bound: Value | None = None
    schedule: Schedule | None = None
    error: str | None = None
    skipped_for: str = ""
