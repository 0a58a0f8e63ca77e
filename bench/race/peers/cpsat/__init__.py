"""OR-Tools CP-SAT, timed for its solve call alone."""

from ... import check
from ...answer import SCHEDULED, Answer
from ...model import Model
from .. import features
from . import logic, objective, resources, tasks
from .encoding import Encoding


def solve(model: Model, seconds: float, workers: int, linearization: int = 1, circuits: bool = False) -> Answer:
    if unstated := features.beyond_cpsat(model):
        return Answer("skipped", 0, skipped_for="; ".join(unstated))
    encoding = Encoding(model)
    tasks.add(encoding)
    logic.add(encoding)
    resources.add(encoding, circuits)
    objective.add(encoding)

    solver = encoding.api.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, workers
    solver.parameters.linearization_level = linearization
    # Otherwise Ctrl-C would cut this solve short, and its answer would be recorded as a full one.
    solver.parameters.catch_sigint_signal = False
    answer = Answer(solver.status_name(solver.solve(encoding.cp)).lower(), solver.wall_time)
    if answer.status == "model_invalid":
        return Answer("error", answer.seconds, error=f"CP-SAT refuses its model: {encoding.cp.validate()[:200]}")
    if answer.status in SCHEDULED:
        answer.schedule = [tasks.placement(model, solver, variables) for variables in encoding.tasks]
        # Some terms are bounded from below alone, so a schedule can be better than CP-SAT says.
        answer.objective = check.value(model, answer.schedule)
        answer.bound = round(solver.best_objective_bound)
    return answer
