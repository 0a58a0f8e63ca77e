"""From the results on single files to the figures of a suite."""

import math
from collections import Counter
from dataclasses import dataclass
from statistics import fmean

from .answer import PROVED, Value, ranks
from .results import Result, Results
from .solvers import BEST_PEER, GANTLINE

# Keeps the shortest times from ruling a geometric mean.
SHIFT = 0.1


@dataclass
class Row:
    """One file that every solver has finished."""

    by_solver: dict[str, Result]
    best: Value | None
    # Distances are measured only where a peer has a schedule, so that both sides cover the same files.
    # A file that every peer skips is left out of the comparison, and so is measured too.
    is_comparable: bool


@dataclass
class Figures:
    files: int
    proved: int
    unanswered: int
    time: float
    above: float
    below: float


def rows(results: Results, files: list[str], peers: list[str]) -> list[Row]:
    found = []
    for file in files:
        done = results.by_file.get(file, {})
        if all(name in done for name in [GANTLINE, *peers]):
            rival = _best_of(file, [done[name] for name in peers])
            is_comparable = rival.status == "skipped" or rival.objective is not None
            found.append(Row(done | {BEST_PEER: rival}, _best_known([*done.values()]), is_comparable))
    return found


def proof_time(result: Result, limit: float) -> float | None:
    return min(result.seconds, limit) if result.status in PROVED and not result.faults else None


def figures(solver: str, suite: list[Row], limit: float) -> Figures | None:
    """Over the files that the solver takes. Time is a shifted geometric mean, with no proof counted as the limit."""
    taken = [(row.by_solver[solver], row) for row in suite if row.by_solver[solver].status != "skipped"]
    if not taken:
        return None
    times = [proof_time(result, limit) for result, _ in taken]
    distances = [
        (_excess(result.objective, row.best), 100 if result.bound is None else -_excess(result.bound, row.best))
        for result, row in taken
        if row.is_comparable and row.best is not None and result.objective is not None
    ]
    return Figures(
        files=len(taken),
        proved=sum(time is not None for time in times),
        unanswered=sum(result.status in ("unknown", "error") for result, _ in taken),
        time=math.exp(fmean(math.log((limit if time is None else time) + SHIFT) for time in times)) - SHIFT,
        above=fmean([above for above, _ in distances] or [0]),
        below=fmean([below for _, below in distances] or [0]),
    )


def duels(suite: list[Row]) -> Counter[str]:
    """On how many files Gantline is ahead of the best peer, level and behind."""
    outcomes: Counter[str] = Counter()
    for row in suite:
        ours, theirs = (_standing(row.by_solver[solver]) for solver in (GANTLINE, BEST_PEER))
        outcomes["ahead" if ours < theirs else "level" if ours == theirs else "behind"] += 1
    return outcomes


def wrong_answers(results: Results) -> list[tuple[Result, str]]:
    """Each fault, and each claim that a published bound or a checked schedule refutes."""
    return [
        (result, fault)
        for done in results.by_file.values()
        for result in done.values()
        for fault in result.faults + _contradictions(result, _best_known([*done.values()]))
    ]


def _excess(value: Value, best: Value) -> float:
    """In percent, at the first rank that differs. A best value of 0 counts as 1 in the divisor."""
    pairs = zip(ranks(value), ranks(best), strict=False)
    return next((100 * (own - other) / max(abs(other), 1) for own, other in pairs if own != other), 0)


def _standing(result: Result) -> tuple[bool, list[int], bool]:
    """Less is better: by the schedule, and between equal ones by the proof."""
    if result.faults:
        return True, [], True
    if result.objective is None:
        return True, [], result.status not in PROVED
    return False, ranks(result.objective), result.status not in PROVED


def _best_known(done: list[Result]) -> Value | None:
    values = [result.objective for result in done if not result.faults] + [result.known.upper for result in done]
    return min((value for value in values if value is not None), key=ranks, default=None)


def _best_of(file: str, peers: list[Result]) -> Result:
    """The fastest proof, or else the best schedule and the best bound."""
    if all(result.status == "skipped" for result in peers):
        return Result(file, BEST_PEER, "skipped", None, None, 0)
    sound = [result for result in peers if not result.faults]
    if proofs := [result for result in sound if result.status in PROVED]:
        return min(proofs, key=lambda result: result.seconds)
    objective = min((result.objective for result in sound if result.objective is not None), key=ranks, default=None)
    bound = max((result.bound for result in sound if result.bound is not None), key=ranks, default=None)
    return Result(file, BEST_PEER, "unknown" if objective is None else "feasible", objective, bound, math.inf)


def _contradictions(result: Result, best: Value | None) -> list[str]:
    value, bound, lower = result.objective, result.bound, result.known.lower
    claims = {
        "called infeasible, but a schedule is known": result.status == "infeasible" and best is not None,
        "a schedule for an instance known to have none": value is not None and result.known.is_infeasible,
        f"{value} is below the known lower bound {lower}": _is_below(value, lower),
        f"bound {bound} is above the known schedule {best}": _is_below(best, bound),
    }
    return [text for text, holds in claims.items() if holds]


def _is_below(one: Value | None, other: Value | None) -> bool:
    return one is not None and other is not None and ranks(one) < ranks(other)
