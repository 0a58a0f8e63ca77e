"""The rows and bars of a Gantt chart, for matplotlib and for a notebook's preview. A plain row is 1 high."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ._chart import Chart, Mark, Track, View
from ._colours import label
from ._rows import PresentTask

# What is left of a task on a resource's lane. Its dates show only in a row of its own.
_BODY = {"work", "span", "milestone", "held", "blocked", "reserve", "uncertain"}
_GAP = 0.12
# Many lanes share the height of this many, so that a large crew does not squeeze the machines.
_MOST_LANES = 4
# In more rows than this, a task's breaks cannot be seen.
_MOST_ROWS_WITH_BREAKS = 200
_LONGEST_LABEL = 28


class Bar(NamedTuple):
    """`kind` is that of a mark, or `break`."""

    kind: str
    start: int
    end: int
    top: float
    height: float
    task: PresentTask | None = None


class Band(NamedTuple):
    """The row of a task, or the lanes of a resource."""

    label: str
    top: float
    height: float


@dataclass
class Layout:
    is_by_task: bool = False
    bands: list[Band] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)

    @property
    def height(self) -> float:
        return self.bands[-1].top + self.bands[-1].height if self.bands else 0.0

    def add_band(self, name: str, height: float) -> float:
        """Gives its top."""
        self.bands.append(Band(shortened(label(name), _LONGEST_LABEL), self.height, height))
        return self.bands[-1].top

    def tasks(self) -> list[PresentTask]:
        return list({bar.task.name: bar.task for bar in self.bars if bar.task is not None}.values())

    def labelled(self, most: float) -> Iterator[Band]:
        """The bands whose labels fit, where there is room for `most` lines."""
        last = -self.height
        for band in self.bands:
            middle = band.top + band.height / 2
            if (middle - last) * most >= self.height * 0.999:
                last = middle
                yield band


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"


def lay_out(
    chart: Chart, by: View, tasks: Collection[str] | None = None, tracks: Sequence[Track] | None = None
) -> Layout:
    """Of only these tasks and resources, if any are given."""
    if by == "resource" and any(track.lanes for track in chart.tracks.values()):
        return _by_resource(chart, tasks, tracks)
    rows = [row for row in chart.rows if row and (tasks is None or row.name in tasks)]
    if tracks is not None:
        holders = {row.name for track in tracks for row in track.sequence()}
        rows = [row for row in rows if row.name in holders]
    return _by_task(chart, rows)


def _by_task(chart: Chart, rows: list[PresentTask]) -> Layout:
    layout = Layout(is_by_task=True)
    for row in sorted(rows, key=lambda row: (row.start, row.name not in chart.spans, row.end)):
        top = layout.add_band(row.name, 1)
        if len(rows) <= _MOST_ROWS_WITH_BREAKS:
            layout.bars += [Bar("break", start, end, top, 1) for start, end in chart.breaks_of(row.name)]
        layout.bars += [Bar(*mark, top + _GAP, 1 - 2 * _GAP, row) for mark in chart.marks(row.name)]
    return layout


def _by_resource(chart: Chart, tasks: Collection[str] | None, tracks: Sequence[Track] | None) -> Layout:
    layout = Layout()
    if tracks is None:
        tracks = [track for track in chart.tracks.values() if track.kind not in ("stock", "energy")]
        if any(row.start < row.end and row.name not in chart.spans for row in chart.idle.sequence()):
            tracks.append(chart.idle)
    for track in tracks:
        lanes = [[visit for visit in lane if _is_shown(chart, track, visit[0], tasks)] for lane in track.lanes]
        lanes = [lane for lane in lanes if lane]
        height = min(len(lanes), _MOST_LANES) or 1
        top = layout.add_band(track.name, height)
        layout.bars += [Bar("break", start, end, top, height) for start, end in track.breaks]
        layout.bars += [Bar("setup", start, end, top + _GAP, height - 2 * _GAP) for start, end in track.setups]
        for position, lane in enumerate(lanes):
            each = (height - 2 * _GAP) / len(lanes)
            for row, start, end in lane:
                marks = _within(chart.marks(row.name), start, end)
                layout.bars += [Bar(*mark, top + _GAP + position * each, each, row) for mark in marks]
    return layout


def _is_shown(chart: Chart, track: Track, row: PresentTask, tasks: Collection[str] | None) -> bool:
    return (tasks is None or row.name in tasks) and not (track is chart.idle and row.name in chart.spans)


def _within(marks: Iterator[Mark], start: int, end: int) -> list[Mark]:
    """A span that holds a resource is work to that resource."""
    body = (mark for mark in marks if mark.kind in _BODY and start <= mark.start and mark.end <= end)
    return [mark._replace(kind="work") if mark.kind == "span" else mark for mark in body]
