"""Pictures on matplotlib's axes. Nothing else imports matplotlib."""

from __future__ import annotations

import textwrap
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, get_args

from ._chart import Load, Track, View
from ._colours import BAD, BREAK, GRID, INK, QUIET, SETUP, WORK, Colouring, Colours, label
from ._errors import RequestError, quoted
from ._layout import Bar, Layout, lay_out, shortened
from ._names import Ref, listed

try:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.collections import PolyCollection
    from matplotlib.patches import Patch
    from matplotlib.ticker import MaxNLocator
except ImportError as error:
    raise ImportError(
        "plots need matplotlib, which Gantline's extra `plot` installs: pip install matplotlib"
    ) from error

if TYPE_CHECKING:
    from ._result import Result

# In inches: 1,000 by 600 pixels at matplotlib's usual resolution.
_WIDTH, _MOST_HEIGHT, _FRAME = 10.0, 6.0, 1.4
# In points.
_FONT, _LEAST_FONT, _LINE, _LETTER = 8, 5.5, 10.5, 4.9
_LEAST_LETTERS = 10
_PALE = {"held": "paused", "blocked": "blocking", "uncertain": "worst case"}
# The marker, the colour and the legend of each mark without a length.
_FLAGS = {
    "milestone": ("D", INK, "milestone"),
    "release": (">", QUIET, "release"),
    "due": ("v", INK, "due"),
    "deadline": ("<", BAD, "deadline"),
}


def gantt(
    result: Result,
    by: View,
    colouring: Colouring | None,
    tasks: Iterable[Ref] | None,
    resources: object,
    has_labels: bool,
    given: Axes | None,
) -> Axes:
    if by not in get_args(View):
        raise RequestError(f"by: {quoted(by)} is not one of: {', '.join(get_args(View))}")
    chart = result._chart
    names = None if tasks is None else {result[task].name for task in listed(tasks, result._rows)}
    layout = lay_out(chart, by, names, None if resources is None else chart.picked(resources))
    colours = Colours(chart, layout.tasks(), colouring)
    ax = _axes(given, min(0.42, max(0.26, 3 / (layout.height or 1))) * layout.height)
    _frame(ax, result, layout)
    width, height = _room(ax)
    per_unit, per_row = width / chart.span, height / (layout.height or 1)
    by_kind: defaultdict[str, list[Bar]] = defaultdict(list)
    for bar in layout.bars:
        by_kind[bar.kind].append(bar)
    keys: list[Artist] = [Patch(color=colour, label=_text(group)) for group, colour in colours.legend.items()]
    keys += _draw_bars(ax, by_kind, colours, per_unit, per_row)
    for kind, (marker, colour, legend) in _FLAGS.items():
        if flags := by_kind[kind]:
            times, rows = [bar.start for bar in flags], [bar.top + bar.height / 2 for bar in flags]
            size = min(5.0, max(1.5, per_row / 2))
            keys += ax.plot(times, rows, marker, color=colour, markersize=size, label=legend, clip_on=False, zorder=4)
    if has_labels:
        _write_names(ax, by_kind["work"], layout.is_by_task, per_unit, per_row)
    _legend(ax, keys)
    return ax


def _draw_bars(
    ax: Axes, by_kind: dict[str, list[Bar]], colours: Colours, per_unit: float, per_row: float
) -> list[Artist]:
    """Gives the entries for the legend."""

    def filled(bars: list[Bar]) -> list[str]:
        return [colours.of(bar.task.name) for bar in bars if bar.task is not None]

    def is_small(bar: Bar) -> bool:
        return min((bar.end - bar.start) * per_unit, bar.height * per_row) < 2.5

    work = by_kind["work"]
    # A less critical task may lie under these.
    reserves = [bar._replace(height=0.15 * bar.height) for bar in by_kind["reserve"]]
    late = [bar for bar in work if bar.task is not None and bar.task.tardiness]
    spans = [bar._replace(top=bar.top + 0.35 * bar.height, height=0.3 * bar.height) for bar in by_kind["span"]]
    pauses = [bar._replace(top=bar.top + 0.47 * bar.height, height=0.06 * bar.height) for bar in by_kind["pause"]]
    # A white edge would wipe out a small bar, and one of its own colour keeps it in sight.
    edges = [colour if is_small(bar) else "white" for bar, colour in zip(work, filled(work), strict=True)]
    layers: list[tuple[list[Bar], str, dict[str, Any]]] = [
        (by_kind["break"], "break", {"facecolor": BREAK, "alpha": 0.3, "linewidth": 0}),
        (by_kind["setup"], "setup", {"facecolor": "white", "edgecolor": SETUP, "hatch": "/////", "linewidth": 0}),
        *(
            (by_kind[kind], legend, {"facecolor": filled(by_kind[kind]), "alpha": 0.4, "linewidth": 0})
            for kind, legend in _PALE.items()
        ),
        (pauses, "", {"facecolor": QUIET, "linewidth": 0}),
        (spans, "", {"facecolor": QUIET, "linewidth": 0}),
        (work, "", {"facecolor": filled(work), "edgecolor": edges, "linewidth": 0.6}),
        (reserves, "higher levels", {"facecolor": INK, "alpha": 0.3, "linewidth": 0}),
        (
            late,
            "" if "late" in colours.legend else "late",
            {"facecolor": "none", "edgecolor": BAD, "linewidth": min(1.3, per_row / 8)},
        ),
    ]
    keys: list[Artist] = []
    for bars, legend, look in layers:
        if bars:
            _add_boxes(ax, bars, look)
            swatch = {**look, "facecolor": WORK} if isinstance(look["facecolor"], list) else look
            keys += [Patch(label=legend, **swatch)] if legend else []
    return keys


def _add_boxes(ax: Axes, bars: Sequence[Bar], look: dict[str, Any]) -> None:
    corners = [
        ((start, top), (end, top), (end, top + height), (start, top + height)) for _, start, end, top, height, _ in bars
    ]
    ax.add_collection(PolyCollection(corners, **look), autolim=False)


def _write_names(ax: Axes, work: list[Bar], is_by_task: bool, per_unit: float, per_row: float) -> None:
    """In a task's own row, the axis has its name, so its bar names what it uses."""
    look: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": _FONT, "color": INK, "linespacing": 1}
    for _, start, end, top, height, task in work:
        letters, lines = int(((end - start) * per_unit - 2) / _LETTER), int(height * per_row / _FONT)
        if task is not None and letters > 0 and lines > 0:
            name = ", ".join(map(label, task.uses)) if is_by_task else label(task.name)
            if text := _fitted(name, letters, lines):
                ax.text((start + end) / 2, top + height / 2, _text(text), clip_on=True, in_layout=False, **look)


def _fitted(name: str, letters: int, lines: int) -> str:
    """Wrapped or else cut short. Empty if too little of it would be left."""
    wrapped = textwrap.wrap(name, letters, break_long_words=False)
    if len(wrapped) <= lines and all(len(line) <= letters for line in wrapped):
        return "\n".join(wrapped)
    return shortened(name, letters) if letters >= _LEAST_LETTERS else ""


def load(result: Result, resources: object, given: Axes | None) -> Axes:
    chart = result._chart
    tracks = [track for track in chart.picked(resources) if track.kind != "state"]
    if not tracks:
        raise RequestError("there is no resource with a load to draw")
    layout = Layout()
    ax = _axes(given, max(1.8, 0.7 * len(tracks)))
    for track in tracks:
        top = layout.add_band(track.name, 1)
        layout.bars += [Bar("break", start, end, top + 0.06, 0.88) for start, end in track.breaks]
    _frame(ax, result, layout)
    has_room = _room(ax)[1] / len(tracks) >= _LINE
    keys: dict[str, Artist] = {}
    for band, track in zip(layout.bands, tracks, strict=True):
        loads = track.load(chart.span)
        most = max((max(load.used, load.capacity or 0) for load in loads), default=0) or 1
        if len(tracks) == 1:
            keys |= _draw_load(ax, loads, 0, 1)
            ax.set_ylim(0, most * 1.08)
            ax.yaxis.set_major_locator(MaxNLocator(nbins=5, integer=True))
            ax.yaxis.set_major_formatter("{x:,.0f}")
            ax.set_ylabel(_text(band.label), fontsize=_FONT + 1)
            layout.bars = [bar._replace(top=0, height=most * 1.08) for bar in layout.bars]
        else:
            keys |= _draw_load(ax, loads, band.top + 0.94, -0.8 / most)
        if has_room:
            middle = 1 - (band.top + 0.5) / len(tracks)
            summary = _summary(track, result.makespan, "\n" if _room(ax)[1] / len(tracks) >= 2 * _LINE else ", ")
            ax.text(1.008, middle, summary, transform=ax.transAxes, va="center", fontsize=_FONT, color=QUIET)
    if layout.bars:
        look: dict[str, Any] = {"facecolor": BREAK, "alpha": 0.3, "linewidth": 0}
        _add_boxes(ax, layout.bars, look)
        keys["break"] = Patch(label="break", **look)
    _legend(ax, list(keys.values()))
    return ax


def _draw_load(ax: Axes, loads: Sequence[Load], base: float, scale: float) -> dict[str, Artist]:
    """Gives the entries for the legend."""
    if not loads:
        return {}
    edges = [loads[0].start, *(load.end for load in loads)]

    def heights(values: list[int]) -> list[float]:
        return [base + scale * value for value in (*values, values[-1])]

    used = heights([load.used for load in loads])
    keys: dict[str, Artist] = {}
    keys["used"] = ax.fill_between(edges, base, used, step="post", color=WORK, alpha=0.65, linewidth=0, label="load")
    if loads[0].capacity is not None:
        limit = heights([load.capacity for load in loads])
        keys["capacity"] = ax.step(edges, limit, where="post", color=QUIET, linewidth=0.7, label="capacity")[0]
    return keys


def _summary(track: Track, until: int, separator: str) -> str:
    loads, share = track.load(until), track.utilisation(until)
    peak = f"peak {max((load.used for load in loads), default=0):,}"
    if share is None or not loads:
        return peak
    return f"{peak} of {max(load.capacity for load in loads):,}{separator}{share:.0%} used"


def progress(result: Result, given: Axes | None) -> Axes:
    ax = _axes(given, 2.0)
    _style(ax)
    keys: list[Artist] = []
    for name, colour in (("objective", WORK), ("bound", "#c4561d")):
        points = [(step.seconds, getattr(step, name)) for step in result.history if getattr(step, name) is not None]
        if points:
            seconds, values = zip(*points, strict=True)
            changes = [at for at, value in enumerate(values) if at in (0, len(values) - 1) or value != values[at - 1]]
            look: dict[str, Any] = {"marker": "o", "markersize": 3, "markevery": changes, "clip_on": False}
            keys += ax.step(seconds, values, where="post", color=colour, label=f"{name} {values[-1]:,}", **look)
    ax.set_xlim(left=0)
    ax.set_xlabel("seconds", fontsize=_FONT + 1, color=QUIET)
    ax.yaxis.set_major_locator(MaxNLocator(nbins=6, integer=True, min_n_ticks=1))
    ax.yaxis.set_major_formatter("{x:,.0f}")
    ax.grid(axis="y", color=GRID)
    _legend(ax, keys)
    return ax


def _axes(given: Axes | None, inches: float) -> Axes:
    if given is None:
        from matplotlib import pyplot

        return pyplot.subplots(figsize=(_WIDTH, min(_MOST_HEIGHT, _FRAME + inches)), layout="constrained")[1]
    if not isinstance(given, Axes):
        raise RequestError(f"ax: expected one of matplotlib's Axes, not {type(given).__name__}")
    return given


def _room(ax: Axes) -> tuple[float, float]:
    """Its width and height in points. A layout engine may yet change them a little."""
    box = ax.get_window_extent()
    return box.width * 72 / ax.figure.dpi, box.height * 72 / ax.figure.dpi


def _style(ax: Axes) -> None:
    for side, spine in ax.spines.items():
        spine.set(visible=side == "bottom", color=BREAK)
    ax.tick_params(labelsize=_FONT + 1, color=BREAK)
    ax.tick_params(axis="y", length=0)
    ax.grid(axis="x", color=GRID)
    ax.set_axisbelow(True)


def _frame(ax: Axes, result: Result, layout: Layout) -> None:
    """Time across, and the bands from the top down."""
    _style(ax)
    chart, (width, height) = result._chart, _room(ax)
    # Smaller type is better than leaving names out, down to a point.
    size = min(_FONT + 1, 0.9 * height / (layout.height or 1))
    bands = layout.bands if size >= _LEAST_FONT else list(layout.labelled(height / _LINE))
    ax.set_yticks([band.top + band.height / 2 for band in bands], [_text(band.label) for band in bands])
    ax.tick_params(axis="y", labelsize=size if size >= _LEAST_FONT else _FONT + 1)
    if len(bands) == len(layout.bands) and layout.height > len(bands):
        ax.hlines([band.top for band in bands[1:]], 0, chart.span, color=GRID, linewidth=0.8, zorder=0)
    ticks = chart.ticks(width * 96 / 72)
    if ticks is None:
        ax.xaxis.set_major_locator(MaxNLocator(nbins="auto", integer=True, steps=[1, 2, 5, 10]))
    else:
        ax.set_xticks([time for time, _ in ticks], [text for _, text in ticks])
    ax.set_xlim(0, chart.span)
    ax.set_ylim(layout.height or 1, 0)


def _legend(ax: Axes, keys: list[Artist]) -> None:
    """Above the axes, so that it hides nothing, and axes that share their time stay aligned."""
    if keys:
        widest = max(len(str(key.get_label())) for key in keys) * _LETTER + 32
        columns = max(1, int(_room(ax)[0] / widest))
        look: dict[str, Any] = {"frameon": False, "fontsize": _FONT, "handlelength": 1.3, "columnspacing": 1.3}
        ax.legend(handles=keys, loc="lower right", bbox_to_anchor=(1, 1), borderaxespad=0.1, ncols=columns, **look)


def _text(name: str) -> str:
    """matplotlib reads `$` as the start of a formula, and keeps a label that opens with `_` out of a legend."""
    return " " * name.startswith("_") + name.replace("$", r"\$")
