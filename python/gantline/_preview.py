"""What a notebook shows of a result: an SVG picture that fits a screen, and needs no matplotlib."""

from __future__ import annotations

import math
import re
import textwrap
from collections.abc import Iterator
from html import escape
from typing import TYPE_CHECKING

from ._colours import BREAK, GRID, INK, QUIET, SETUP, WORK, Colours, label
from ._layout import Layout, lay_out, shortened

if TYPE_CHECKING:
    from ._result import Result

MOST_HEIGHT = 600
_WIDTH, _MARGIN, _HEAD, _FOOT = 960, 16, 58, 44
_ROW, _LINE, _LETTER = 26, 14, 6.4
# The library's picture of more tasks than this is sure to be too tall.
_MOST_TASKS = 30
# A task holds its resources then, without sure work.
_PALE = ("held", "blocked", "reserve", "uncertain")


def svg(result: Result) -> str:
    """The library's own picture if that fits, or else an overview."""
    if not result or result._outcome.model().task_count() <= _MOST_TASKS:
        whole = result.render("svg").decode()
        height = re.search(r'height="([0-9.]+)"', whole)
        if height is not None and float(height[1]) <= MOST_HEIGHT:
            return whole
    parts, bottom = _schedule(result) if result else _reasons(result)
    size = f'width="{_WIDTH}" height="{bottom:.0f}"'
    verdict = f"{result.status}: objective {result.objective}, bound {result.bound}" if result else str(result.status)
    hint = 'An overview. For more, see plot_gantt(), or write a page with write("plan.html").' if result else ""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" {size} viewBox="0 0 {_WIDTH} {bottom:.0f}" '
        f'style="max-width: 100%; height: auto" font-family="system-ui, sans-serif" font-size="11">'
        f'<rect {size} fill="#ffffff"/>'
        + _text(_MARGIN, 22, verdict.capitalize(), extra='font-size="16" font-weight="600"')
        + _text(_MARGIN, 42, hint, QUIET)
        + "".join(parts)
        + "</svg>"
    )


def _text(x: float, y: float, text: str, colour: str = INK, extra: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y + 4:.1f}" fill="{colour}" {extra}>{escape(text, quote=False)}</text>'


def _reasons(result: Result) -> tuple[list[str], float]:
    sentences = () if result.why is None else result.why.sentences
    lines = [line for sentence in sentences for line in textwrap.wrap(label(sentence), 140)]
    most = (MOST_HEIGHT - _HEAD) // _LINE - 2
    if len(lines) > most:
        lines[most - 2 : -1] = ["… (print(result.why) has the rest)"]
    return [_text(_MARGIN, _HEAD + _LINE * at, line) for at, line in enumerate(lines)], _HEAD + _LINE * (len(lines) + 1)


def _schedule(result: Result) -> tuple[list[str], float]:
    chart, room = result._chart, MOST_HEIGHT - _HEAD - _FOOT
    layout = lay_out(chart, "task" if sum(1 for _ in result) * _LINE <= room else "resource")
    height = min(room, _ROW * layout.height)
    per_row = height / (layout.height or 1)
    bands = list(layout.labelled(height / _LINE))
    left = _MARGIN + 8 + _LETTER * max((len(band.label) for band in bands), default=0)
    width = _WIDTH - left - 2 * _MARGIN
    parts = [
        _text(left - 8, _HEAD + (band.top + band.height / 2) * per_row, band.label, extra='text-anchor="end"')
        for band in bands
    ]
    for time, text in chart.ticks(width) or _round_ticks(chart.span):
        x = left + time / chart.span * width
        parts.append(f'<path d="M{x:.1f} {_HEAD}v{height + 4:.0f}" stroke="{GRID}"/>')
        for at, line in enumerate(text.split("\n"), 1):
            parts.append(_text(x, _HEAD + height + _LINE * at, line, QUIET, 'text-anchor="middle"'))
    parts += _bars(layout, Colours(chart, layout.tasks(), None), left, width / chart.span, per_row)
    return parts, _HEAD + height + _FOOT


def _round_ticks(span: int) -> list[tuple[int, str]]:
    power = 10 ** math.floor(math.log10(max(1, span / 10)))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power * 10 >= span)
    return [(time, str(time)) for time in range(0, span + 1, step)]


def _bars(layout: Layout, colours: Colours, left: float, per_unit: float, per_row: float) -> Iterator[str]:
    # Bars too small to tell apart become runs of pixels, so that the picture stays small however many there are.
    specks: dict[tuple[int, int], set[int]] = {}
    is_crowded = len(layout.bars) > 3_000
    for kind, start, end, top, height, task in layout.bars:
        x, y, wide, tall = left + start * per_unit, _HEAD + top * per_row, (end - start) * per_unit, height * per_row
        if is_crowded:
            if kind == "work":
                specks.setdefault((int(y), max(1, int(tall))), set()).update(
                    range(int(x), max(int(x) + 1, int(x + wide)))
                )
            continue
        box = f'x="{x:.1f}" y="{y:.1f}" width="{max(wide, 1):.1f}" height="{tall:.1f}"'
        if kind in ("break", "setup"):
            yield f'<rect {box} fill="{BREAK if kind == "break" else SETUP}" opacity="0.35"/>'
        elif task is not None and kind in ("work", "span", "milestone", *_PALE):
            if kind != "work" and kind not in _PALE:
                box = f'x="{x - 3 * (not wide):.1f}" y="{y + tall / 2 - 3:.1f}" width="{wide or 6:.1f}" height="6"'
            colour = QUIET if kind in ("span", "milestone") else colours.of(task.name)
            look = f'fill="{colour}"' + ' stroke="#ffffff" stroke-width="0.7"' * (min(wide, tall) > 3)
            title = escape(f"{label(task.name)}: {task.start} to {task.end}", quote=False)
            yield f'<rect {box} {look} opacity="{0.4 if kind in _PALE else 1}"><title>{title}</title></rect>'
            name = label(task.name)
            if kind == "work" and not layout.is_by_task and tall >= 11 and wide >= _LETTER * min(len(name), 8) + 4:
                name = shortened(name, int((wide - 4) / _LETTER))
                yield _text(x + wide / 2, y + tall / 2, name, extra='text-anchor="middle" pointer-events="none"')
    for (line, thickness), pixels in specks.items():
        runs = "".join(f"M{x} {line + thickness / 2}h{length}" for x, length in _runs(pixels))
        yield f'<path d="{runs}" stroke="{WORK}" stroke-width="{thickness}"/>'


def _runs(pixels: set[int]) -> Iterator[tuple[int, int]]:
    """Each as its first pixel and its length."""
    firsts = sorted(pixel for pixel in pixels if pixel - 1 not in pixels)
    lasts = sorted(pixel for pixel in pixels if pixel + 1 not in pixels)
    return ((first, last - first + 1) for first, last in zip(firsts, lasts, strict=True))
