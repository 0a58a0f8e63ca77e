"""OR-Tools CP-SAT, timed for its solve call alone."""

from collections import defaultdict
from importlib import import_module
from typing import Any

from .model import SCHEDULED, Answer, Model, Placement


def solve(model: Model, seconds: float, workers: int, linearization: int = 1) -> Answer:
    cp_model = import_module("ortools.sat.python.cp_model")
    cp, points, picks = _encode(cp_model, model)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, workers
    solver.parameters.linearization_level = linearization
    # Otherwise Ctrl-C would cut this solve short, and its answer would be recorded as a full one.
    solver.parameters.catch_sigint_signal = False
    answer = Answer(solver.status_name(solver.solve(cp)).lower(), solver.wall_time)
    if answer.status in SCHEDULED:
        answer.objective, answer.bound = round(solver.objective_value), round(solver.best_objective_bound)
        answer.schedule = [
            Placement(solver.value(at["S"]), solver.value(at["F"]), [*map(solver.boolean_value, on)].index(True))
            for at, on in zip(points, picks, strict=True)
        ]
    return answer


def _horizon(model: Model) -> int:
    longest = [max(mode.duration for mode in task.modes) for task in model.tasks]
    reach = list(longest)
    for link in model.links:
        head = longest[link.first] if link.points[0] == "F" else 0
        reach[link.first] = max(reach[link.first], head + link.least)
        if link.most is not None:
            reach[link.second] = max(reach[link.second], longest[link.second] - link.most)
    return sum(reach) + max(task.release for task in model.tasks)


def _encode(cp_model: Any, model: Model) -> tuple[Any, list[dict[str, Any]], list[list[Any]]]:
    """The peer's model, with each task's start and finish, and a literal for each of its modes."""
    cp, limit = cp_model.CpModel(), _horizon(model)
    points, picks = [], []
    held: defaultdict[tuple[str, int], list[tuple[Any, int]]] = defaultdict(list)
    consumed: defaultdict[str, list[Any]] = defaultdict(list)
    for task in model.tasks:
        durations = [mode.duration for mode in task.modes]
        start = cp.new_int_var(task.release, limit, "")
        if len(durations) == 1:
            on, end = [True], start + durations[0]
        else:
            on, end = [cp.new_bool_var("") for _ in durations], cp.new_int_var(0, limit, "")
            size = cp.new_int_var_from_domain(cp_model.Domain.from_values(durations), "")
            cp.new_interval_var(start, size, end, "")
            cp.add_exactly_one(on)
            cp.add(size == sum(duration * chosen for duration, chosen in zip(durations, on, strict=True)))
        cp.add(end <= (limit if task.deadline is None else task.deadline))
        for mode, chosen in zip(task.modes, on, strict=True):
            for level, length in enumerate(mode.lengths):
                if length:
                    interval = cp.new_optional_fixed_size_interval_var(start, length, chosen, "")
                    for name, amount in mode.uses.items():
                        held[name, level].append((interval, amount))
            for name, amount in mode.consumes.items():
                consumed[name].append(amount * chosen)
        points.append({"S": start, "F": end})
        picks.append(on)
    for link in model.links:
        lag = points[link.second][link.points[1]] - points[link.first][link.points[0]]
        cp.add(lag >= link.least)
        if link.most is not None:
            cp.add(lag <= link.most)
    for (name, _), users in held.items():
        intervals, amounts = [interval for interval, _ in users], [amount for _, amount in users]
        if model.is_machine(name, amounts):
            cp.add_no_overlap(intervals)
        else:
            cp.add_cumulative(intervals, amounts, model.capacities[name])
    for name, terms in consumed.items():
        cp.add(sum(terms) <= model.stocks[name])
    makespan = cp.new_int_var(0, limit, "")
    cp.add_max_equality(makespan, [at["F"] for at in points])
    cp.minimize(makespan)
    return cp, points, picks
