"""The timing constraints."""

from __future__ import annotations

from .draft import Draft
from .source import Point, Source


def add_links(source: Source, draft: Draft) -> None:
    """Two lags in opposite directions become one link with a `max`, by which the solver knows a no-wait shop."""
    lags = source.lags

    def precedence(origin: Point, target: Point) -> tuple[bool, int, Point]:
        return origin.is_end and not target.is_end, lags[origin, target], target

    for (origin, target), lag in lags.items():
        back = lags.get((target, origin)) if origin != target else None
        if back is None or precedence(origin, target) > precedence(target, origin):
            kind = "".join("F" if point.is_end else "S" for point in (origin, target))
            first, second = source.task_names[origin.task], source.task_names[target.task]
            draft.add_link(first, second, kind, lag, None if back is None else -back)
