"""Seeded tiny PyJobShop models, the features that each has, and PyJobShop's own verdicts."""

import dataclasses
import random
from itertools import permutations, product

import pyjobshop as pj
from pyjobshop.solvers.ortools import CPModel

CONSTRAINTS = [field.name for field in dataclasses.fields(pj.Constraints)]
TIMINGS = [name for name in CONSTRAINTS if name.startswith(("start_", "end_"))]
WEIGHTS = [field.name for field in dataclasses.fields(pj.Objective)]


def random_data(seed):
    rng = random.Random(seed)
    # Each model leans on a few features, since one with all of them is nearly always infeasible.
    leanings = ("zero", "optional", "idle", "breaks", "dates", "modes", "no_idle")
    odds = {feature: rng.choice([0, 0, 0.3, 0.6]) for feature in leanings}

    def has(feature):
        return rng.random() < odds[feature]

    model = pj.Model()
    machines = [add_machine(rng, model, has) for _ in range(rng.randint(1, 3))]
    others = [model.add_renewable(rng.randint(1, 4), breaks(rng, has)) for _ in range(rng.choice([0, 0, 1, 2]))]
    others += [model.add_consumable(rng.randint(4, 9), breaks(rng, has)) for _ in range(rng.random() < 0.3)]
    is_paired = len(machines) > 1 and rng.random() < 0.3
    count = rng.choice([4, 4, 6]) if is_paired else rng.randint(2, 6)
    jobs = [add_job(rng, model, has) for _ in range(rng.randint(0, min(3, count)))]
    for index in range(count):
        task = add_task(rng, model, has, jobs[index] if index < len(jobs) else rng.choice([*jobs, *jobs, None]))
        for number in range(1 + has("modes") + has("modes")):
            if is_paired:
                held = [machines[index % 2]] if number == 0 or rng.random() < 0.4 else machines[2:]
            else:
                held = rng.sample(machines, min(len(machines), rng.choice([0, 1, 1, 1, 1, 2])))
            shared = [resource for resource in others if rng.random() < 0.5]
            # PyJobShop wants one mode that fits.
            demands = [rng.randint(0, min(3, resource.capacity) + (number > 0)) for resource in shared]
            duration = 0 if has("zero") else rng.randint(1, 5)
            model.add_mode(task, held + shared, duration, [int(number == 2)] * len(held) + demands)
    if is_paired:
        lists = [rng.sample(model.tasks[side::2], count // 2) for side in (0, 1)] if rng.random() < 0.6 else []
        model.add_same_sequence(*machines[:2], *lists)
    add_constraints(rng, model, machines)
    set_objective(rng, model)
    return model.data()


def breaks(rng, has):
    times = sorted(rng.sample(range(14), 2 * rng.randint(1, 3))) if has("breaks") else []
    return list(zip(times[::2], times[1::2], strict=True))


def add_machine(rng, model, has):
    return model.add_machine(no_idle=True) if has("no_idle") else model.add_machine(breaks(rng, has))


def add_job(rng, model, has):
    release = rng.choice([0, rng.randint(0, 6)])
    deadline = release + rng.randint(9, 28) if has("dates") else pj.MAX_VALUE
    due = None if rng.random() < 0.07 else rng.randint(-2, 16)
    return model.add_job(rng.choice([0, 1, 1, 1, 2, 2, 3, 4]), release, deadline, due, name=rng.choice(["", "", "a"]))


def add_task(rng, model, has, job):
    dates = {}
    for point, latest in (("start", 8), ("end", 14)):
        earliest = dates[f"earliest_{point}"] = rng.randint(-1, latest) if has("dates") else 0
        if has("dates") and rng.random() < 0.4:
            dates[f"latest_{point}"] = earliest + rng.randint(0, 2 * latest)
    flags = {"allow_idle": has("idle"), "allow_breaks": rng.random() < 0.4, "optional": has("optional")}
    return model.add_task(job, **dates, **flags, name=rng.choice(["", "", "a", "task 1"]))


def add_constraints(rng, model, machines):
    tasks = model.tasks

    def pair():
        return [rng.choice(tasks)] * 2 if rng.random() < 0.03 else rng.sample(tasks, 2)

    for job in model.jobs:
        if rng.random() < 0.4:
            for first, second in zip(job.tasks, job.tasks[1:], strict=False):
                model.add_end_before_start(tasks[first], tasks[second])
    for kind in rng.choices(TIMINGS, k=rng.choice([0, 1, 1, 1, 2, 3])):
        getattr(model, f"add_{kind}")(*pair(), rng.choice([0, rng.randint(-4, 5)]))
    for kind, fits in (("identical_resources", set.__eq__), ("different_resources", set.isdisjoint)):
        # Mostly between tasks that have modes to meet it.
        modes = [pair for pair in permutations(model.modes, 2) if fits(*(set(mode.resources) for mode in pair))]
        pairs = [(tasks[first.task], tasks[second.task]) for first, second in modes if first.task != second.task]
        if pairs and rng.random() < 0.25:
            getattr(model, f"add_{kind}")(*(rng.choice(pairs) if rng.random() < 0.85 else pair()))
    if rng.random() < 0.25:
        model.add_consecutive(*pair())
    if rng.random() < 0.4:
        families = [rng.randrange(rng.choice([2, 6])) for _ in tasks]
        has_diagonal = rng.random() < 0.2
        for machine in rng.sample(machines, rng.randint(1, len(machines))):
            times = {pair: rng.choice([0, 1, 2, 6]) for pair in product(families, families)}
            for first, second in product(range(len(tasks)), repeat=2):
                if first != second or has_diagonal:
                    model.add_setup_time(machine, tasks[first], tasks[second], times[families[first], families[second]])
    if rng.random() < 0.2:
        mode = rng.choice(model.modes)
        others = [other for other in model.modes if other.task != mode.task]
        model.add_mode_dependency(mode, rng.sample(others, rng.randint(1, min(2, len(others)))))
    optional = [task for task in tasks if task.optional]
    for kind in ("all_or_none", "at_least_one", "exactly_one"):
        if optional and rng.random() < 0.5:
            pool = optional if rng.random() < 0.8 else tasks
            draw = rng.sample if rng.random() < 0.9 else lambda pool, count: rng.choices(pool, k=count)
            chosen = draw(pool, rng.randint(1, min(3, len(pool))))
            getattr(model, f"add_select_{kind}")(chosen, rng.choice([None, rng.choice(tasks)]))


def set_objective(rng, model):
    usable = ["weight_makespan", "weight_total_flow_time"]
    if model.jobs and all(job.due_date is not None for job in model.jobs):
        usable += ["weight_tardy_jobs", "weight_total_tardiness", "weight_total_earliness", "weight_max_tardiness"]
    weights = {name: rng.choice([1, 1, 2, 3]) for name in rng.sample(usable, min(len(usable), rng.randint(1, 3)))}
    if model.constraints.setup_times and rng.random() < 0.6:
        weights["weight_total_setup_time"] = rng.randint(1, 3)
    model.set_objective(**weights)


def features(data):
    """Whether the model has each."""
    demands = [
        (data.resources[resource], demand, mode)
        for mode in data.modes
        for resource, demand in zip(mode.resources, mode.demands, strict=True)
    ]
    instants = [resource for resource, _, mode in demands if mode.duration == 0]
    unused = [resource for resource, demand, _ in demands if demand == 0 and isinstance(resource, pj.Renewable)]
    selections = [one for name in CONSTRAINTS if name.startswith("select_") for one in getattr(data.constraints, name)]
    found = {name: getattr(data.constraints, name) for name in CONSTRAINTS}
    found |= {name: getattr(data.objective, name) for name in WEIGHTS}
    found |= {
        "several modes": data.num_modes > data.num_tasks,
        "condition_task": any(one.condition_task is not None for one in selections),
        "length 0 on a machine": any(isinstance(resource, pj.Machine) for resource in instants),
        "length 0 with breaks": any(resource.breaks for resource in instants),
        "demand 0 with breaks": any(resource.breaks for resource in unused),
    }
    for kind in (pj.Job, pj.Task, pj.Machine, pj.Renewable, pj.Consumable):
        parts = [part for part in (*data.jobs, *data.tasks, *data.resources) if isinstance(part, kind)]
        for field in dataclasses.fields(kind):
            default = field.default if field.default_factory is dataclasses.MISSING else field.default_factory()
            found[f"{kind.__name__}.{field.name}"] = any(getattr(part, field.name) != default for part in parts)
    return {name: bool(has) for name, has in found.items() if not name.endswith(".name")}


def solve_within(data, horizon):
    """PyJobShop's times range up to 2^42, and on some models OR-Tools climbs there one unit at a time."""
    theirs = CPModel(data)
    for variables in theirs.variables.task_vars:
        theirs.model.add(variables.start <= horizon)
        theirs.model.add(variables.end <= horizon)
    return theirs.solve(time_limit=20, num_workers=1)


def solve_pinned(data, solution):
    """PyJobShop's result with every task fixed as in the solution. Its `Solution` checks nothing."""
    theirs = CPModel(data)
    for task, variables in zip(solution.tasks, theirs.variables.task_vars, strict=True):
        theirs.model.add(variables.present == task.present)
        if task.present:
            theirs.model.add(theirs.variables.mode_vars[task.mode] == 1)
            for key in ("start", "end", "idle", "breaks", "processing"):
                theirs.model.add(getattr(variables, key) == getattr(task, key))
    return theirs.solve(time_limit=10, num_workers=1)
