"""The hard dates that a best effort misses."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Miss:
    """A hard date that a schedule does not keep.

    Attributes:
        rule: `"deadline"`, `"latest_start"`, `"horizon"`, or `"delivery"` for a demand on a stock.
        task: The name of the task whose date it is, if it is a task's.
        resource: The name of the stock, for a demand.
        limit: The date, as a time of the model.
        by: How much later it would have to be.
        sentences: The miss for people to read, and then its cause. `str()` gives one on each line.
    """

    rule: str
    task: str | None
    resource: str | None
    limit: int
    by: int
    sentences: tuple[str, ...]

    def __str__(self) -> str:
        return "\n".join(self.sentences)


@dataclass(frozen=True)
class Unmet:
    """How far a schedule falls short of its model. It keeps every rule but the dates of `misses`.

    Attributes:
        misses: At least one. `str()` gives the sentences of all.
        infeasible: Whether it is proved that the model as given has no schedule.
        fewest: Whether it is proved that no schedule misses fewer dates.
        least: Whether it is also proved that none misses as few by less in all.
        best: Whether it is also proved that of those none has a better objective.
    """

    misses: tuple[Miss, ...]
    infeasible: bool
    fewest: bool
    least: bool
    best: bool

    def __str__(self) -> str:
        return "\n".join(map(str, self.misses))


def unmet_of(fields: Mapping[str, Any] | None) -> Unmet | None:
    """From the key `unmet` of a JSON result."""
    if fields is None:
        return None
    misses = tuple(
        Miss(row["rule"], row.get("task"), row.get("resource"), row["limit"], row["by"], tuple(row["sentences"]))
        for row in fields["misses"]
    )
    return Unmet(misses, fields["infeasible"], fields["fewest"], fields["least"], fields["best"])
