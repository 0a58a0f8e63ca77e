"""A race as Markdown."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from . import scores, stand_ins
from .results import Results
from .solvers import BEST_PEER, GANTLINE, TITLES

Cells = Sequence[object]


def report(results: Results) -> str:
    limit = results.sittings[0].seconds
    peers = [name for name in results.versions if name != GANTLINE]
    proofs: list[Cells] = []
    quality: list[Cells] = []
    duels: list[Cells] = []
    each: list[Cells] = []
    for name, files in results.suites.items():
        suite = scores.rows(results, files, peers)
        shared = [row for row in suite if row.by_solver[BEST_PEER].status != "skipped"]
        ours, theirs = (scores.figures(solver, shared, limit) for solver in (GANTLINE, BEST_PEER))
        if ours and theirs:
            head = (name, _count(ours.files, len(files)))
            proofs.append((*head, ours.proved, theirs.proved, *_beside(ours.time, theirs.time, " s")))
            distances = (*_beside(ours.above, theirs.above, "%"), *_beside(ours.below, theirs.below, "%"))
            quality.append((*head, ours.unanswered, theirs.unanswered, *distances))
            outcomes = scores.duels(shared)
            duels.append((*head, outcomes["ahead"], outcomes["level"], outcomes["behind"]))
        for solver in [GANTLINE, *peers]:
            if own := scores.figures(solver, suite, limit):
                each.append((name, TITLES[solver], own.files, own.proved, own.unanswered, *_measures(own)))

    sets: list[Cells] = []
    for name, files in results.sets.items():
        if own := scores.figures(GANTLINE, scores.rows(results, files, []), limit):
            share = f"{100 * own.proved / own.files:.1f}%"
            sets.append((name, _count(own.files, len(files)), own.proved, share, own.unanswered, *_measures(own)))

    wrong = [(result.file, TITLES[result.solver], fault) for result, fault in scores.wrong_answers(results)]
    sections = [
        _setting(results),
        _table("Time to a proof", "suite|files|proved|best peer|time|best peer|ratio", proofs),
        _table(
            "Schedules and bounds",
            "suite|files|no answer|best peer|above best|best peer|ratio|bound below|best peer|ratio",
            quality,
        ),
        _table("File by file, against the best peer", "suite|files|ahead|level|behind", duels),
        _table("Whole sets, Gantline alone", "set|files|proved|share|no answer|time|above best|bound below", sets),
        _table("Each solver", "suite|solver|files|proved|no answer|time|above best|bound below", each, texts=2),
        _table("Skipped", "suite|solver|for|files", _skipped(results), texts=3),
        _table("Wrong answers", "file|solver|fault", wrong, texts=3) or "No answer is wrong.",
    ]
    return "\n\n".join(filter(None, sections))


def _setting(results: Results) -> str:
    first = results.sittings[0]
    ends = [result.ended for done in results.by_file.values() for result in done.values()]
    facts = [
        ("limits", f"{first.seconds:g} s and {first.threads} threads for each file"),
        ("hardware", first.hardware),
        ("started", ", ".join(sitting.began for sitting in results.sittings)),
        ("last result", max(ends, default="none")),
        *((TITLES[name], version) for name, version in results.versions.items()),
    ]
    sets = {file.split("/")[0] for file in results.by_file}
    for name in sorted(name for name in sets if name.startswith(stand_ins.PREFIX)):
        facts.append((name.removeprefix(stand_ins.PREFIX), "files from `gantline generate`, since the folder has none"))
    return _table("Setting", "what|value", facts, texts=2)


def _skipped(results: Results) -> list[Cells]:
    counts = Counter(
        (suite, TITLES[result.solver], result.skipped_for)
        for suite, files in results.suites.items()
        for file in files
        for result in results.by_file.get(file, {}).values()
        if result.status == "skipped"
    )
    return [(*cells, count) for cells, count in counts.items()]


def _count(done: int, planned: int) -> str:
    return str(done) if done == planned else f"{done} of {planned}"


def _measures(own: scores.Figures) -> Cells:
    return f"{own.time:.2f} s", f"{own.above:.2f}%", f"{own.below:.2f}%"


def _beside(ours: float, theirs: float, unit: str) -> Cells:
    """The ratio is ours over theirs, so less is better."""
    return f"{ours:.2f}{unit}", f"{theirs:.2f}{unit}", f"{ours / theirs:.3f}" if theirs > 0 else "-"


def _table(title: str, headings: str, rows: Sequence[Cells], texts: int = 1) -> str:
    """The first `texts` columns are set to the left, and the others to the right."""
    if not rows:
        return ""
    names = headings.split("|")
    rule = ["---" if position < texts else "---:" for position in range(len(names))]
    return "\n".join([f"## {title}", "", *map(_line, [names, rule, *rows])])


def _line(cells: Iterable[object]) -> str:
    escaped = (re.sub(r"[\\|<*\[]", r"\\\g<0>", " ".join(str(cell).split())) for cell in cells)
    return f"| {' | '.join(escaped)} |"
