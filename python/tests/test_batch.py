"""`solve_many` and `solve_in_rounds` on the standard executors."""

import io
import json
import multiprocessing
import os
import signal
import threading
import time
from concurrent.futures import (
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
)
from contextlib import nullcontext

import pytest
from support import EXAMPLES, REPEATABLE, example, hard_model, site

import gantline

# Far above every wait here, and well below the default time limit.
PATIENCE = 30


def processes():
    return ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("spawn"))


EXECUTORS = pytest.mark.parametrize("make", [nullcontext, ThreadPoolExecutor, processes])


def one_task(duration, **more):
    model = gantline.Model()
    model.add_task("dig", duration, **more)
    return model


@EXECUTORS
def test_results_come_in_order_with_failures_in_their_places(make):
    models = [one_task(3), example("kitchen-refit.json"), "absent.json", 7, EXAMPLES / "bridge.json", one_task(5)]
    seen = {}
    with make() as executor:
        results = gantline.solve_many(models, executor=executor, callback=seen.__setitem__, method="irs", time_limit=1)
    assert [results[0].objective, results[5].objective] == [3, 5]
    assert isinstance(results[1], gantline.UnsupportedError)
    assert isinstance(results[2], FileNotFoundError)
    assert "models[3]" in str(results[3])
    assert len(results[4].model.tasks) == 43
    assert seen == dict(enumerate(results))


def test_each_result_is_that_of_a_plain_solve():
    models = [example("bakery.json"), example("two-sites.json"), one_task(4, deadline=3)]
    for model, result in zip(models, gantline.solve_many(models, seed=3, **REPEATABLE), strict=True):
        alone = model.solve(seed=3, **REPEATABLE)
        assert (result.status, result.tasks, result.why) == (alone.status, alone.tasks, alone.why)
    assert gantline.solve_many([]) == []


def test_a_generator_may_change_one_model_between_its_yields():
    def growing():
        model = gantline.Model()
        for duration in (1, 2, 3):
            model.add_task(f"t{duration}", duration)
            yield model

    assert [result.objective for result in gantline.solve_many(growing())] == [1, 2, 3]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: gantline.solve_many("site.json"), "several models"),
        (lambda: gantline.solve_many([site()], time_limt=1), "time_limt"),
        (lambda: gantline.solve_many({"small": site()}), "values"),
        (lambda: gantline.solve_many([site()], method="guess"), "guess"),
        (lambda: gantline.solve_in_rounds("site.json"), "expected a Model"),
        (lambda: gantline.solve_many([site()], time_limit=-1), "time_limit"),
        (lambda: gantline.solve_many([site()], stop=threading.Event()), "stop"),
        (lambda: gantline.solve_many([site()], executor=4), "executor"),
        (lambda: gantline.solve_in_rounds(site(), workers=0), "workers"),
        (lambda: gantline.solve_in_rounds(site(), first_round=0), "first_round"),
        (lambda: gantline.solve_in_rounds(site(), work_limit=5), "work_limit"),
        (lambda: gantline.solve_in_rounds(site(), method="guess"), "guess"),
        (lambda: gantline.solve_in_rounds(site(), resume=one_task(1).solve()), "another model"),
    ],
)
def test_a_bad_request_raises(call, cause):
    with pytest.raises((gantline.RequestError, TypeError), match=cause):
        call()


@pytest.mark.parametrize("method", ["irs", "pcp", "sat", "disjunctive", "conflict", "ranking"])
def test_a_batch_takes_each_method(method):
    assert [result.objective for result in gantline.solve_many([one_task(3)], method=method)] == [3]


def test_a_broken_pool_loses_no_finished_result():
    with processes() as executor:

        def break_pool(position, _):
            if position == 0:
                executor.submit(os._exit, 1)

        models = [one_task(3), hard_model()]
        done, lost = gantline.solve_many(models, executor=executor, callback=break_pool, time_limit=PATIENCE)
        assert done.objective == 3
        assert isinstance(lost, BrokenExecutor)
        assert isinstance(gantline.solve_many([one_task(3)], executor=executor)[0], BrokenExecutor)


def test_the_callback_stops_a_batch_and_the_executor_stays_open():
    began = time.monotonic()
    with ThreadPoolExecutor(1) as executor:
        results = gantline.solve_many([one_task(3), *[hard_model()] * 3], executor=executor, callback=lambda *_: True)
        assert executor.submit(int).result() == 0
    assert results[0].objective == 3
    assert isinstance(results[3], CancelledError)
    assert time.monotonic() - began < PATIENCE


def interrupted(call):
    timer = threading.Timer(2, signal.raise_signal, [signal.SIGINT])
    began = time.monotonic()
    timer.start()
    try:
        with pytest.raises(gantline.Interrupted) as caught:
            call()
    finally:
        timer.cancel()
    assert time.monotonic() - began < PATIENCE
    return caught.value.result


def test_ctrl_c_keeps_what_is_done_and_the_best_so_far():
    models = [one_task(3), hard_model(), one_task(4)]
    done, running, waiting = interrupted(lambda: gantline.solve_many(models, threads=0))
    assert (done.status, running.status) == ("optimal", "feasible")
    assert isinstance(waiting, CancelledError)
    assert interrupted(lambda: gantline.solve_in_rounds(models[1], first_round=PATIENCE)).status == "feasible"


@EXECUTORS
def test_rounds_stop_at_a_proof(make):
    with make() as executor:
        result = gantline.solve_in_rounds(example("bridge.json"), executor=executor, time_limit=None)
        impossible = gantline.solve_in_rounds(one_task(4, deadline=3), executor=executor)
        ranked = gantline.solve_in_rounds(example("kitchen-refit.json"), executor=executor, objective="cost,makespan")
    assert (result.status, result.objective) == ("optimal", 104)
    assert impossible.why.tasks == ("dig",)
    assert ranked.objective == (0, 11)


def test_rounds_only_improve_and_end_at_the_time_limit():
    model, seen, began = hard_model(), [], time.monotonic()
    result = gantline.solve_in_rounds(model, workers=2, time_limit=2, first_round=0.25, callback=seen.append)
    assert 1.5 < result.seconds <= time.monotonic() - began + 0.001 < PATIENCE
    assert (result.status, model.check(result)) == ("feasible", [])
    objectives = [so_far.objective for so_far in seen if so_far]
    assert objectives == sorted(objectives, reverse=True)
    assert objectives[-1] == result.objective
    again = gantline.solve_in_rounds(model, time_limit=0.2, resume=result)
    assert again.objective <= result.objective
    assert again.bound >= result.bound


class Scripted(Executor):
    """Answers each solve of `one_task(4)` with the next of these ends and bounds, or exceptions."""

    def __init__(self, *script):
        self.script, self.asked = iter(script), []

    def submit(self, call):
        model, options = call.args
        self.asked.append(options)
        future, step = Future(), next(self.script)
        if isinstance(step, Exception):
            future.set_exception(step)
            return future
        end, bound = step
        tasks = end and [{"name": "dig", "start": end - 4, "end": end}]
        fields = {"status": "feasible" if end else "unknown", "objective": end, "bound": bound, "tasks": tasks}
        fields["statistics"] = {"conflicts": 1, "work": 10}
        future.set_result(model.read_result(io.StringIO(json.dumps(fields))))
        return future


def test_a_round_starts_from_one_solve_s_schedule_and_another_s_bound():
    executor = Scripted((9, 1), (None, 2), (7, 1), OSError("lost"), (4, 3), (8, 4))
    result = gantline.solve_in_rounds(one_task(4), executor=executor, workers=2, seed=10, time_limit=None)
    assert [options["seed"] for options in executor.asked] == [10, 11, 12, 13, 14, 15]
    assert [options["time_limit"] for options in executor.asked[::2]] == [5, 10, 20]
    starts = [options["resume"] for options in executor.asked[2::2]]
    assert [(start.objective, start.bound) for start in starts] == [(9, 2), (7, 2)]
    assert (result.status, result.objective, result.statistics["work"]) == ("optimal", 4, 50)


@pytest.mark.parametrize(("workers", "turns"), [(2, 1), (7, 4), (100_000, 200)])
def test_more_workers_than_slots_share_the_time(workers, turns):
    executor = Scripted(*[(9, 4), (4, 3)] * 200)
    executor._max_workers = 2
    gantline.solve_in_rounds(one_task(4), executor=executor, workers=workers, time_limit=10, first_round=60)
    assert len(executor.asked) <= 2 * turns
    assert all(0 < options["time_limit"] * len(executor.asked) <= 2 * 10 for options in executor.asked)


def test_rounds_give_up_on_an_executor_that_is_busy():
    release = threading.Event()
    with ThreadPoolExecutor(1) as executor:
        executor.submit(release.wait, PATIENCE)
        result = gantline.solve_in_rounds(one_task(4), executor=executor, workers=3, time_limit=0.2)
        release.set()
    assert result.status == "unknown"


def test_a_round_that_is_lost_whole_ends_the_search_with_the_best_so_far():
    with pytest.warns(gantline.Note, match="gone"):
        result = gantline.solve_in_rounds(one_task(4), executor=Scripted((9, 1), OSError("gone")), workers=1)
    assert result.objective == 9
    with pytest.raises(OSError, match="gone"):
        gantline.solve_in_rounds(one_task(4), executor=Scripted(OSError("gone")), workers=1)
