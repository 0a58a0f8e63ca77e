"""Conversion from PyJobShop and back. `GANTLINE_PYJOBSHOP_MODELS=1000 pytest -s` compares more, and prints a tally."""

import dataclasses
import io
import json
import os
import pickle
import subprocess
import sys
from collections import Counter
from itertools import pairwise, permutations

import numpy
import pyjobshop as pj
import pytest
from pyjobshop_cases import features, random_data, solve_pinned, solve_within
from pytest import approx

import gantline

MODELS = int(os.environ.get("GANTLINE_PYJOBSHOP_MODELS", "200"))
PROVED = (pj.SolveStatus.OPTIMAL, pj.SolveStatus.INFEASIBLE)


def solved(given):
    return gantline.from_pyjobshop(given).solve(time_limit=20, threads=1, why=False)


def optimum(given):
    """Gantline's, once PyJobShop has agreed."""
    ours = gantline.to_pyjobshop(solved(given), given)
    theirs = given.solve(time_limit=20, display=False, num_workers=1)
    assert (ours.status, ours.objective) == (theirs.status, approx(theirs.objective))
    return ours.objective


def add(model, resources, duration, demands=None, **keys):
    task = model.add_task(**keys)
    model.add_mode(task, resources, duration, demands)
    return task


def job_shop(is_chained=True):
    model = pj.Model()
    machines = [model.add_machine() for _ in range(3)]
    for number, lengths in enumerate([(3, 2, 2), (2, 1, 4), (4, 3, 1)]):
        job = model.add_job(weight=number + 1, release_date=number, due_date=8, name=f"order {number}")
        tasks = [add(model, machines[(number + step) % 3], lengths[step], job=job) for step in range(3)]
        for first, second in pairwise(tasks if is_chained else []):
            model.add_end_before_start(first, second)
    return model


def has_tied_setups(data, solution):
    """`Solution` then guesses the sequence from the tasks' indices."""
    starts = Counter((it, task.start) for task in solution.tasks for it in task.resources if it in data.machine_idcs)
    return data.objective.weight_total_setup_time > 0 and any(count > 1 for count in starts.values())


def test_random_models_have_the_optimum_that_pyjobshop_finds():
    verdicts, covered = Counter(), Counter()
    for seed in range(MODELS):
        data = random_data(seed)
        theirs = pj.solve(data, time_limit=0.3, num_workers=1)
        if theirs.status not in PROVED:
            theirs = solve_within(data, 500)
            verdicts["PyJobShop needed a horizon"] += 1
        model = gantline.from_pyjobshop(data)
        ours = gantline.to_pyjobshop(model.solve(time_limit=20, threads=1, why=False), data)
        assert theirs.status in PROVED, seed
        assert (ours.status, ours.objective) == (theirs.status, approx(theirs.objective)), seed
        verdicts[ours.status.value] += 1
        if ours.status == pj.SolveStatus.INFEASIBLE:
            continue
        covered.update(features(data))
        assert solve_pinned(data, ours.best).objective == approx(ours.objective), seed
        if ours.best.objective != ours.objective:
            assert model.notes or has_tied_setups(data, ours.best), seed
            verdicts["Solution differs from the solver"] += 1
            verdicts["and so does PyJobShop's own"] += theirs.best.objective != approx(theirs.objective)
    print(dict(verdicts), dict(covered), sep="\n")
    assert MODELS < 200 or all(covered.values())


@pytest.mark.parametrize("term", ["makespan", "tardy_jobs", "total_flow_time", "total_tardiness", "total_earliness"])
def test_a_job_shop_stays_plain(term):
    shop = job_shop()
    shop.set_objective(**{f"weight_{term}": 1})
    model = gantline.from_pyjobshop(shop)
    assert [task.name for task in model.tasks] == [f"task {index}" for index in range(9)]
    assert len(model.links) == 6 and not model.rules
    # The methods from the literature refuse whatever is beyond a plain project.
    assert model.solve(objective="makespan", method="disjunctive", time_limit=20).status == "optimal"
    optimum(shop)


def test_a_job_without_a_last_task_gets_a_milestone():
    shop = job_shop(is_chained=False)
    shop.set_objective(weight_total_flow_time=1)
    result = solved(shop)
    jobs = gantline.to_pyjobshop(result, shop).best.jobs
    assert [(row.name, row.start) for row in result.tasks[9:]] == [(f"order {n}", jobs[n].end) for n in range(3)]


def test_opposite_lags_become_one_link():
    model = pj.Model()
    first, second = add(model, [], 1), add(model, [], 1)
    model.add_start_before_end(second, first, -3)
    model.add_end_before_start(first, second, 1)
    assert gantline.from_pyjobshop(model).links == (gantline.Link("task 0", "task 1", "FS", 1, 3),)


def test_tasks_with_the_same_setups_share_a_family():
    model = pj.Model()
    machine = model.add_machine()
    tasks = [add(model, machine, 2) for _ in range(6)]
    for first, second in permutations(range(6), 2):
        model.add_setup_time(machine, tasks[first], tasks[second], [[1, 5], [7, 0]][first % 2][second % 2])
    converted = gantline.from_pyjobshop(model)
    assert [task.family for task in converted.tasks] == ["F1", "F2"] * 3
    assert converted.resources[0].setups == {("F1", "F1"): 1, ("F1", "F2"): 5, ("F2", "F1"): 7}
    assert optimum(model) == 19


def test_a_task_of_length_0_does_not_lie_inside_another():
    model = pj.Model()
    machine = model.add_machine()
    add(model, machine, 4)
    add(model, machine, 0, earliest_start=2, latest_start=2)
    assert optimum(model) == 6


def test_tasks_of_length_0_do_not_dodge_their_setups():
    model = pj.Model()
    machine = model.add_machine()
    long, *instants = (add(model, machine, length) for length in (1, 0, 0))
    for instant in instants:
        model.add_setup_time(machine, long, instant, 5)
        model.add_setup_time(machine, instant, long, 5)
    assert optimum(model) == 6


@pytest.mark.parametrize(("duration", "makespan"), [(0, 5), (2, 7)])
def test_breaks_apply_without_a_demand(duration, makespan):
    model = pj.Model()
    add(model, model.add_renewable(1, breaks=[(1, 5)]), duration, 0, earliest_start=1)
    assert optimum(model) == makespan


def test_the_dummy_tasks_of_a_project_keep_out_of_breaks_without_rules():
    model = pj.Model()
    crew = model.add_renewable(2, breaks=[(3, 5)])
    for first, second in pairwise([add(model, crew, length, min(length, 2)) for length in (0, 3, 0)]):
        model.add_end_before_start(first, second)
    assert not gantline.from_pyjobshop(model).rules
    assert optimum(model) == 5


def test_idle_time_runs_through_a_break():
    model = pj.Model()
    add(
        model,
        model.add_machine([(1, 2), (4, 9)]),
        2,
        latest_start=0,
        earliest_end=6,
        allow_idle=True,
        allow_breaks=True,
    )
    assert gantline.to_pyjobshop(solved(model), model).best.tasks == [pj.ScheduledTask(0, [0], 0, 6, idle=3, breaks=1)]


def test_a_quirk_of_the_solver_is_kept_and_noted():
    model = pj.Model()
    add(model, [], 2, job=model.add_job(release_date=7, name="spare"), optional=True)
    with pytest.warns(gantline.Note, match='still ends at its release date: "spare"'):
        assert optimum(model) == 7


def test_names_are_kept_and_made_unique():
    model = pj.Model()
    model.add_machine(), model.add_renewable(2, name="crew"), model.add_consumable(3)
    for name in ("", "cut", "cut", "task 0"):
        model.add_mode(model.add_task(name=name), [], 1, name="by hand")
    converted = gantline.from_pyjobshop(model)
    assert [task.name for task in converted.tasks] == ["task 0 (2)", "cut", "cut 2", "task 0"]
    assert [resource.name for resource in converted.resources] == ["machine 0", "crew", "consumable 2"]
    assert solved(model)["cut"].mode_name == "by hand"


def test_numpy_numbers_and_limits_that_stand_for_none_are_taken():
    model = pj.Model()
    job = model.add_job(weight=numpy.int32(2), release_date=numpy.int64(1), deadline=10**12)
    add(model, model.add_renewable(pj.MAX_VALUE), numpy.int64(3), [numpy.int64(2)], job=job, latest_end=10**11)
    model.set_objective(weight_total_flow_time=numpy.int64(1))
    assert optimum(model) == 6


def test_a_model_without_tasks_or_weights_is_taken():
    assert solved(pj.Model()).objective == 0
    shop = job_shop()
    shop.set_objective()
    assert optimum(shop) == 0


def test_a_converted_model_is_saved_pickled_and_changed(tmp_path):
    shop = job_shop()
    shop.set_objective(weight_makespan=1, weight_max_tardiness=2, weight_total_flow_time=1)
    model, best = gantline.from_pyjobshop(shop.data()), optimum(shop)
    model.write(tmp_path / "shop.json")
    for copy in (gantline.read(tmp_path / "shop.json"), pickle.loads(pickle.dumps(model))):
        result = pickle.loads(pickle.dumps(copy.solve(time_limit=20)))
        assert gantline.to_pyjobshop(result, shop).best.objective == best
    model.add_task("repair", 9, "machine 0", deadline=9, weight=0)
    changed = gantline.to_pyjobshop(model.solve(time_limit=20), shop)
    assert len(changed.best.tasks) == 9 and changed.best.tasks[0].start >= 9
    assert changed.objective == changed.best.objective > best


def test_a_result_without_a_schedule_converts_back():
    shop = job_shop()
    model = gantline.from_pyjobshop(shop)
    unknown = model.read_result(io.StringIO(json.dumps({"status": "unknown", "tasks": None})))
    back = gantline.to_pyjobshop(unknown, shop)
    assert (back.status, back.objective, back.best.tasks) == (pj.SolveStatus.TIME_LIMIT, float("inf"), [])


def test_a_result_of_another_model_is_refused():
    other = pj.Model()
    add(other, [], 1)
    with pytest.raises(gantline.RequestError, match='does not carry out "task 1"'):
        gantline.to_pyjobshop(solved(other), job_shop())


def test_what_cannot_be_converted_is_refused_by_name():
    def refusal(given):
        with pytest.raises(gantline.UnsupportedError) as caught:
            gantline.from_pyjobshop(given)
        return str(caught.value)

    shop = job_shop()
    shop.jobs[1].weight = 0.5
    assert 'the weight of job "order 1" is 0.5' in refusal(shop)

    model = pj.Model()
    add(model, [], 10**11, name="age")
    assert 'task "age"' in refusal(model)

    model = pj.Model()
    machine = model.add_machine(name="gate")
    model.add_consecutive(*[add(model, machine, 0) for _ in range(101)][:2])
    assert 'machine "gate"' in refusal(model)

    later = dataclasses.make_dataclass("Later", [("no_mixing", tuple, ())], bases=(pj.Constraints,))
    assert solved(job_shop().data().replace(constraints=later())).status == "optimal"
    assert "no_mixing" in refusal(job_shop().data().replace(constraints=later(no_mixing=(1,))))


def test_what_is_no_model_is_an_error():
    with pytest.raises(gantline.ModelError, match="of PyJobShop, not gantline.Model"):
        gantline.from_pyjobshop(gantline.Model())
    model = pj.Model()
    model.add_task()
    with pytest.raises(gantline.ModelError, match="modes missing for task 0"):
        gantline.from_pyjobshop(model)


def test_the_package_does_not_import_pyjobshop():
    subprocess.run([sys.executable, "-c", "import sys, gantline; assert 'pyjobshop' not in sys.modules"], check=True)
