"""IBM CP Optimizer, timed for its solve call alone. Its free edition refuses models past about 140 tasks."""

import sys
from collections import defaultdict
from importlib import import_module
from pathlib import Path
from typing import Any

from .model import Answer, Model, Placement

POINTS = {"S": "start", "F": "end"}


def solve(model: Model, seconds: float, workers: int) -> Answer:
    cp, spans, picks = _encode(model)
    program = str(Path(sys.executable).parent / "cpoptimizer")
    try:
        solved = cp.solve(TimeLimit=seconds, Workers=workers, LogVerbosity="Quiet", log_output=None, execfile=program)
    except import_module("docplex.cp.solver.solver").CpoSolverException as error:
        if "limit exceeded" not in str(error).lower():
            raise
        return Answer("skipped", 0)
    answer = Answer(solved.get_solve_status().lower(), solved.get_solver_infos()["TotalTime"])
    if solved:
        value = solved.get_var_solution
        answer.objective, answer.bound = round(solved.get_objective_value()), round(solved.get_objective_bound())
        answer.schedule = [
            Placement(value(span).start, value(span).end, [value(one).is_present() for one in options].index(True))
            for span, options in zip(spans, picks, strict=True)
        ]
    return answer


def _encode(model: Model) -> tuple[Any, list[Any], list[list[Any]]]:
    """The peer's model, with an interval for each task and for each of its modes."""
    cp = import_module("docplex.cp.model").CpoModel()
    spans, picks = [], []
    held: defaultdict[tuple[str, int], list[tuple[Any, int]]] = defaultdict(list)
    consumed: defaultdict[str, list[Any]] = defaultdict(list)
    for task in model.tasks:
        has_choice = len(task.modes) > 1
        options = [cp.interval_var(size=mode.duration, optional=has_choice) for mode in task.modes]
        span = cp.interval_var() if has_choice else options[0]
        if has_choice:
            cp.add(cp.alternative(span, options))
        span.set_start_min(task.release)
        if task.deadline is not None:
            span.set_end_max(task.deadline)
        for mode, option in zip(task.modes, options, strict=True):
            for level, length in enumerate(mode.lengths):
                interval = option
                if length != mode.duration:
                    interval = cp.interval_var(size=length)
                    cp.add(cp.start_at_start(interval, option))
                for name, amount in mode.uses.items() if length else ():
                    held[name, level].append((interval, amount))
            for name, amount in mode.consumes.items():
                consumed[name].append(amount * cp.presence_of(option))
        spans.append(span)
        picks.append(options)
    for link in model.links:
        tail, head = (POINTS[point] for point in link.points)
        cp.add(getattr(cp, f"{tail}_before_{head}")(spans[link.first], spans[link.second], link.least))
        if link.most is not None:
            cp.add(getattr(cp, f"{head}_before_{tail}")(spans[link.second], spans[link.first], -link.most))
    for (name, _), users in held.items():
        if model.is_machine(name, [amount for _, amount in users]):
            cp.add(cp.no_overlap([interval for interval, _ in users]))
        else:
            cp.add(cp.sum([cp.pulse(*user) for user in users]) <= model.capacities[name])
    for name, terms in consumed.items():
        cp.add(cp.sum(terms) <= model.stocks[name])
    cp.minimize(cp.max([cp.end_of(span) for span in spans]))
    return cp, spans, picks
