"""IBM CP Optimizer, timed for its solve call alone. Its free edition refuses models past about 140 tasks."""

import sys
from importlib import import_module
from pathlib import Path

from ...answer import Answer
from ...model import Model
from .. import features
from . import logic, objective, resources, tasks
from .encoding import Encoding


def solve(model: Model, seconds: float, workers: int) -> Answer:
    if unstated := features.beyond_cpo(model):
        return Answer("skipped", 0, skipped_for="; ".join(unstated))
    encoding = Encoding(model)
    tasks.add(encoding)
    resources.add(encoding)
    logic.add(encoding)
    objective.add(encoding)

    try:
        solved = encoding.cp.solve(
            TimeLimit=seconds,
            Workers=workers,
            # By default it calls a schedule optimal within 0.01% of its bound.
            RelativeOptimalityTolerance=0,
            LogVerbosity="Quiet",
            log_output=None,
            execfile=str(Path(sys.executable).parent / "cpoptimizer"),
        )
    except import_module("docplex.cp.solver.solver").CpoSolverException as error:
        if "limit exceeded" not in str(error).lower():
            raise
        return Answer("skipped", 0, skipped_for="too large for the free edition")
    answer = Answer(solved.get_solve_status().lower(), solved.get_solver_infos()["TotalTime"])
    if solved:
        answer.objective, answer.bound = round(solved.get_objective_value()), round(solved.get_objective_bound())
        answer.schedule = [tasks.placement(model, solved, variables) for variables in encoding.tasks]
    return answer
