"""What to write in place of what CP-SAT, PyJobShop or habit suggests. Keys are in lower case, without underscores."""

from __future__ import annotations


def _by_name(hints: dict[str, str]) -> dict[str, str]:
    return {name.replace("_", ""): hint for names, hint in hints.items() for name in names.split()}


MODEL = _by_name(
    {
        "new_int_var": (
            "the variables are those of the tasks: write task.start and task.end, or Range(min, max) as a duration"
        ),
        "new_bool_var": "the choices are those of the tasks: write task.present, task.in_mode(1) or task.on(machine)",
        "new_interval_var new_fixed_size_interval_var interval_var": "write add_task(name, duration)",
        "new_optional_interval_var new_optional_fixed_size_interval_var": (
            "write add_task(name, duration, optional=True), or modes= for a choice of machines"
        ),
        "add_no_overlap add_machine": "write machine = model.add_resource(name), and add_task(name, duration, machine)",
        "add_cumulative add_renewable": (
            "write crew = model.add_resource(name, 4), and add_task(name, duration, {crew: 3})"
        ),
        "add_reservoir_constraint add_consumable": (
            "write add_stock(name, initial), and consumes= or produces= on its tasks"
        ),
        "add_circuit add_setup_time": "give the resource setups=, and its tasks family=",
        "add_mode": "write add_task(name, modes=[Mode(3, lathe), Mode(5, mill)])",
        "add_job": "write add_span(name, tasks, due=...)",
        "add_max_equality add_min_equality": (
            'add_span(name, tasks) has their first start and last end; "makespan" is the default objective'
        ),
        "add_bool_or add_at_least_one": "write model.add(a.present | b.present), or add_any_of",
        "add_bool_and": "write model.add(a.present & b.present)",
        "add_implication": "write model.add(a.present.implies(b.present))",
        "add_exactly_one": "write add_one_of(tasks), or model.add(sum(facts) == 1)",
        "add_at_most_one": "write model.add(sum(facts) <= 1)",
        "add_constraint add_linear_constraint": "write model.add(b.start - a.end <= 5)",
        "add_precedence add_link add_dependency": "write add_end_before_start(a, b), or model.add(b.start >= a.end)",
        "add_hint": "write solve(warm_start={task: start})",
        "set_objective": 'write model.objective = "tardiness", or model.minimize(expression)',
        "maximize maximise": "minimize the negative, as in model.minimize(-expression)",
        "parameters time_limit max_time_in_seconds work_limit threads num_workers seed method": (
            "limits and settings are arguments, as in solve(time_limit=10, threads=4, seed=1)"
        ),
        "deadline": "a deadline for every task is model.horizon",
        "tasks resources links rules measures one_of": "use the add_ methods and remove",
    }
)

TASK = _by_name(
    {
        "start earliest_start": "write task.release = 5, or model.add(task.start == 5)",
        "end latest_end": "write task.deadline = 5, or model.add(task.end == 5)",
        "start_expr": "write task.start",
        "end_expr": "write task.end",
        "size_expr size length": "write task.duration, or task.end - task.start",
        "present": "write task.optional = True, or model.add(task.present)",
        "due_date": "write task.due",
        "mode machine resource assigned lateness": (
            "what the solver picked is in result[task]; task.modes and task.uses say what it may pick"
        ),
        "predecessors successors": "links are the model's: see add_end_before_start and model.links",
    }
)

RESOURCE = _by_name({"tasks sequence utilisation": "ask a result, as in result.sequence(resource)"})

RESULT = _by_name(
    {
        "objective_value": "write result.objective",
        "best_objective_bound lower_bound": "write result.bound",
        "wall_time runtime": "write result.seconds",
        "status_name": "write result.status",
        "boolean_value": "write result.value(fact)",
        "best solution schedule": "write result[task], or iterate over the result",
        "plot": "write plot_gantt(), plot_load() or plot_progress()",
    }
)

CONDITION = _by_name({"only_enforce_if": "write model.add(condition, when=fact)", "not negated": "write ~condition"})
