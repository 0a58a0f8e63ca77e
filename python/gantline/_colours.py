"""Which tasks share a colour in a picture."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable
from typing import Literal, TypeAlias

from ._chart import Chart
from ._errors import RequestError, quoted, unknown_name
from ._names import Ref, key_of, name_of
from ._rows import PresentTask
from ._values import Items

Colouring: TypeAlias = (
    Literal["family", "job", "resource", "late"] | Items[Ref, object] | Callable[[PresentTask], object]
)

# As in the HTML page.
WORK, SETUP, BAD, BREAK, INK, QUIET, GRID = "#3f72b5", "#8a5bb8", "#bd2c3c", "#a4adba", "#1e2530", "#5f6a7a", "#e3e6eb"
# Light enough for dark names on them. Red, purple and grey mean lateness, setups and breaks.
_GROUPS = (
    *("#7fb0e6", "#f2b05e", "#7cc9a6", "#e9d86a", "#f0a3c0", "#79d2e0"),
    *("#c9a688", "#b3d675", "#b4b9f2", "#f5c9a8", "#5fb3b3", "#c8bd8a"),
)
_PLAIN, _LATE = "#8fb4e3", "#ee8b94"


def label(name: str) -> str:
    """A name as a picture shows it: a tuple without its brackets and quotes, and all on one line."""
    key = key_of(name)
    parts = key if isinstance(key, tuple) else (name,)
    text = (" " if all(isinstance(part, str) for part in parts) else "/").join(map(str, parts))
    return text if text.isprintable() else "".join(letter if letter.isprintable() else " " for letter in text)


class Colours:
    """A colour for each group of tasks, and one for the rest.

    Attributes:
        legend: The colour of each group, unless there are too many to tell apart.
    """

    def __init__(self, chart: Chart, rows: Iterable[PresentTask], colouring: Colouring | None) -> None:
        rows = list(rows)
        ways: list[Colouring] = ["family", "job"] if colouring is None else [colouring]
        for way in ways:
            group_of = _grouping(chart, way)
            groups = {row.name: group for row in rows if (group := group_of(row)) is not None}
            if groups:
                break
        self._groups = {name: label(str(name_of(group))) for name, group in groups.items()}
        names = sorted(
            set(self._groups.values()), key=lambda name: (not name.isdigit(), name.isdigit() * len(name), name)
        )
        is_lateness = isinstance(colouring, str) and colouring == "late"
        self._colours = dict(zip(names, (_LATE,) if is_lateness else itertools.cycle(_GROUPS), strict=False))
        self._rest = "#cfd4dc" if names and not is_lateness else _PLAIN
        self.legend = self._colours if len(names) <= len(_GROUPS) else {}

    def of(self, task: str) -> str:
        return self._colours[self._groups[task]] if task in self._groups else self._rest


def _grouping(chart: Chart, colouring: Colouring) -> Callable[[PresentTask], object]:
    if not isinstance(colouring, str) and hasattr(colouring, "items"):
        groups = {name_of(task): group for task, group in colouring.items()}
        known = {row.name for row in chart.rows}
        for name in groups.keys() - known:
            raise unknown_name("task", name, known)
        return lambda row: groups.get(row.name)
    if callable(colouring):
        return colouring
    spans = {member: span for span, members in chart.spans.items() for member in members}

    def job(row: PresentTask) -> object:
        key = row.key
        return row.name if row.name in chart.spans else spans.get(row.name, key[0] if isinstance(key, tuple) else None)

    ways: dict[str, Callable[[PresentTask], object]] = {
        "family": lambda row: row.family,
        "job": job,
        "resource": lambda row: ", ".join(map(label, row.uses)) or None,
        "late": lambda row: "late" if row.tardiness else None,
    }
    if colouring not in ways:
        raise RequestError(f"color: {quoted(colouring)} is not a dict, a function or one of: {', '.join(ways)}")
    return ways[colouring]
