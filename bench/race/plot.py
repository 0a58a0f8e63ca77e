"""Files proved against time, as SVG. It has no background, and its colours hold on white and on black."""

import math
from dataclasses import dataclass

from . import scores
from .results import Results
from .solvers import BEST_PEER, GANTLINE, TITLES

WIDTH, HEIGHT = 790, 400
LEFT, RIGHT, TOP, BOTTOM = 56, 520, 44, 348
INK = "#757d87"
LEGEND_LINE = 24
MOST_TICKS = 8

# Colour, width and dashes; the dashes tell the lines apart without colour.
STROKES = {
    GANTLINE: ("#2f81f7", 3, "none"),
    BEST_PEER: ("#d9611c", 3, "none"),
    "cpsat": ("#1f9d6b", 1.5, "none"),
    "cpsat8": ("#a463e0", 1.5, "7 3"),
    "cpsat1": ("#d6538f", 1.5, "2 3"),
    "cpo": ("#a3850a", 1.5, "9 3 2 3"),
}


@dataclass
class Axes:
    """Time runs on a logarithmic scale."""

    shortest: float
    limit: float
    files: int

    def x(self, seconds: float) -> float:
        share = math.log(max(seconds, self.shortest) / self.shortest) / math.log(self.limit / self.shortest)
        return round(LEFT + share * (RIGHT - LEFT), 1)

    def y(self, count: int) -> float:
        return round(BOTTOM - count / max(self.files, 1) * (BOTTOM - TOP), 1)


def svg(results: Results) -> str:
    """Over the files of all suites, or of all sets if there is no suite."""
    limit = results.sittings[0].seconds
    peers = [name for name in results.versions if name != GANTLINE and results.suites]
    files = sorted({file for group in (results.suites or results.sets).values() for file in group})
    rows = scores.rows(results, files, peers)
    times = {
        solver: sorted(time for row in rows if (time := scores.proof_time(row.by_solver[solver], limit)) is not None)
        for solver in [GANTLINE, *([BEST_PEER] if len(peers) > 1 else []), *peers]
    }
    axes = Axes(10.0 ** (math.floor(math.log10(limit)) - 3), limit, len(rows))
    title = f"Files proved optimal or infeasible, of {len(rows)}"
    ranked = sorted(times, key=lambda solver: -len(times[solver]))
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" height="{HEIGHT}"'
        f' role="img" font-family="system-ui, sans-serif" font-size="14" fill="{INK}">',
        f"<title>{title}, against time</title>",
        f'<text x="{LEFT}" y="24" font-weight="bold">{title}</text>',
        *_grid(axes),
        *(_line(solver, _steps(axes, times[solver]), f' id="{solver.replace(" ", "-")}"') for solver in ranked[::-1]),
    ]
    for position, solver in enumerate(ranked):
        y = TOP + 8 + position * LEGEND_LINE
        parts.append(_line(solver, f"M{RIGHT + 14} {y}h26"))
        parts.append(_text(RIGHT + 46, y + 5, "start", f"{TITLES[solver]}: {len(times[solver])}"))
    return "\n".join([*parts, "</svg>", ""])


def _grid(axes: Axes) -> list[str]:
    steps = (digit * 10**power for power in range(9) for digit in (1, 2, 5))
    counts = range(0, axes.files + 1, next(step for step in steps if axes.files <= step * MOST_TICKS))
    # A power of ten that is close to the limit would run into its label.
    moments = [axes.shortest * 10**power for power in range(4) if axes.shortest * 10**power <= axes.limit / 2]
    moments.append(axes.limit)
    rules = [f"M{LEFT} {axes.y(count)}H{RIGHT}" for count in counts]
    rules += [f"M{axes.x(moment)} {TOP}V{BOTTOM}" for moment in moments]
    return [
        f'<path d="{"".join(rules)}" stroke="{INK}" stroke-opacity="0.3"/>',
        *(_text(LEFT - 8, axes.y(count) + 5, "end", str(count)) for count in counts),
        *(_text(axes.x(moment), BOTTOM + 20, "middle", f"{moment:g}") for moment in moments),
        _text((LEFT + RIGHT) / 2, BOTTOM + 42, "middle", "seconds for each file"),
    ]


def _steps(axes: Axes, times: list[float]) -> str:
    rises = (f"H{axes.x(time)}V{axes.y(count)}" for count, time in enumerate(times, 1))
    return f"M{LEFT} {BOTTOM}{''.join(rises)}H{RIGHT}"


def _line(solver: str, path: str, attributes: str = "") -> str:
    colour, width, dashes = STROKES[solver]
    stroke = f'stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dashes}" stroke-linejoin="round"'
    return f'<path{attributes} d="{path}" fill="none" {stroke}/>'


def _text(x: float, y: float, anchor: str, content: str) -> str:
    return f'<text x="{x:g}" y="{y:g}" text-anchor="{anchor}">{content}</text>'
