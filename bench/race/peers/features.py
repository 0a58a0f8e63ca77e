"""What a peer's model leaves out. A file that has any of it is skipped by name, never solved in part."""

from ..model import Model, Pauses, Rule

TERMS = {"makespan", "completion", "tardiness", "earliness", "late_tasks", "cost", "setup_time", "peak"}
RULES = {"all_or_none", "same", "same_order"}


def beyond_cpsat(model: Model) -> list[str]:
    return sorted(name for name, is_used in _beyond_both(model).items() if is_used)


def beyond_cpo(model: Model) -> list[str]:
    needs = [need for task in model.tasks for mode in task.modes for need in mode.needs]
    own = {
        "batches": any(resource.kind == "batch" for resource in model.resources.values()),
        "attached setups": any(resource.attached_setups for resource in model.resources.values()),
        "needs of a capacity above 1": any(
            model.resources[name].capacity > 1 for need in needs for name in need.candidates
        ),
        "needs of tasks without duration": any(
            mode.needs and not mode.most for task in model.tasks for mode in task.modes
        ),
    }
    return sorted(name for name, is_used in (_beyond_both(model) | own).items() if is_used)


def ordered_machines(model: Model, rule: Rule) -> list[str] | None:
    """For a `same_order` rule whose lists are each all that a machine runs: those machines."""
    machines = []
    for listed in rule.lists:
        tasks = [model.tasks[task] for task in listed]
        if not tasks or any(task.may_be_absent or len(task.modes) > 1 or not task.modes[0].least for task in tasks):
            return None
        machine = next((name for name in tasks[0].modes[0].uses if _runs_just(model, name, listed)), None)
        if machine is None:
            return None
        machines.append(machine)
    return machines


def _runs_just(model: Model, name: str, listed: list[int]) -> bool:
    resource = model.resources[name]
    if resource.kind != "renewable" or resource.capacity != 1 or resource.changes or resource.first_setups:
        return False
    modes = [(position, mode) for position, task in enumerate(model.tasks) for mode in task.modes]
    if any(name in need.candidates for _, mode in modes for need in mode.needs):
        return False
    users = [(position, mode) for position, mode in modes if name in mode.uses]
    return listed == [position for position, _ in users] and not any(mode.levels for _, mode in users)


def _beyond_both(model: Model) -> dict[str, bool]:
    resources = model.resources.values()
    modes = [(task, mode) for task in model.tasks for mode in task.modes]
    timed = [(task, mode) for task, mode in modes if not task.spans]
    candidates = [model.resources[name] for _, mode in modes for need in mode.needs for name in need.candidates]
    terms = {term: weight for rank in model.ranks for term, weight in rank.items()}
    return {
        "pauses at any time": any(isinstance(task.split, Pauses) for task in model.tasks),
        "blocking tasks": any(task.blocking for task in model.tasks),
        "provides": any(mode.provides for _, mode in modes),
        "ranges from 0": any(mode.least == 0 < mode.most for _, mode in timed),
        "ranges that pause": any(task.split and mode.least < mode.most for task, mode in timed),
        "spans that may be empty": any(task.spans and (mode.uses or mode.needs) for task, mode in modes)
        and any(mode.least == 0 for _, mode in timed),
        "energy resources": any(resource.kind == "energy" for resource in resources),
        "state resources": any(resource.kind == "state" for resource in resources),
        "deliveries": any(resource.deliveries for resource in resources),
        "rates outside batches": "cost" in terms and any(it.rate and it.kind != "batch" for it in resources),
        "peaks of batches or changing capacities": any(
            resource.peak_weight and (resource.changes or resource.kind == "batch") for resource in resources
        ),
        "needs of resources with breaks, changes or batches": any(
            resource.breaks or resource.changes or resource.kind == "batch" for resource in candidates
        ),
        "conditions": any(link.when for link in model.links) or any(rule.when for rule in model.rules),
        "same_order of less than whole machines": any(ordered_machines(model, rule) is None for rule in model.rules),
        "ranked objectives": model.is_ranked,
        "negative weights": any(weight < 0 for weight in terms.values()),
        **{f"{rule.kind} rules": True for rule in model.rules if rule.kind not in RULES},
        **{f"the term {term}": True for term in terms if term not in TERMS},
    }
