"""Callbacks, threads and Ctrl-C. A solve that is not stopped would run into its limit of PATIENCE."""

import os
import signal
import threading
import time

import numpy
import pytest
from support import example, hard_model

import gantline

PATIENCE = 60


@pytest.fixture
def hard():
    began = time.monotonic()
    yield hard_model()
    assert time.monotonic() - began < PATIENCE


def press_ctrl_c():
    os.kill(os.getpid(), signal.SIGINT)


class PressWhenPolled:
    """Only a running search polls its event, so this presses Ctrl-C neither too early nor too late."""

    has_pressed = False

    def is_set(self):
        if not self.has_pressed:
            self.has_pressed = True
            press_ctrl_c()
        return False


def test_the_callback_sees_each_improvement_on_the_calling_thread():
    seen = []
    model = example("bridge.json")
    result = model.solve(callback=lambda so_far: seen.append((so_far, threading.current_thread())) or 1)
    objectives = [so_far.objective for so_far, _ in seen if so_far]
    assert objectives == sorted(objectives, reverse=True) and objectives[-1] == result.objective == 104
    assert {thread for _, thread in seen} == {threading.current_thread()}
    assert all(model.check(so_far) == [] for so_far, _ in seen)


@pytest.mark.parametrize("truth", [bool, lambda so_far: numpy.int64(bool(so_far)) > 0], ids=["plain", "numpy"])
def test_the_callback_stops_the_solve_by_returning_true(hard, truth):
    seen = []
    result = hard.solve(time_limit=PATIENCE, callback=lambda so_far: seen.append(so_far) or truth(so_far))
    assert result.status == "feasible" and sum(map(bool, seen)) == 1


def test_an_exception_in_the_callback_stops_the_solve_and_propagates(hard):
    def fail(so_far):
        if so_far:
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        hard.solve(time_limit=PATIENCE, callback=fail)
    assert hard.last_result.status == "feasible"


def test_another_thread_runs_meanwhile_and_can_stop_the_solve(hard):
    stop = threading.Event()
    threading.Timer(0.3, stop.set).start()
    assert hard.solve(time_limit=PATIENCE, stop=stop).status in ("feasible", "unknown")


def test_ctrl_c_raises_with_the_best_schedule(hard):
    timer = threading.Timer(0.1, press_ctrl_c)

    def arm(so_far):
        if so_far and timer.ident is None:
            timer.start()

    with pytest.raises(KeyboardInterrupt) as raised:
        hard.solve(time_limit=PATIENCE, callback=arm)
    assert isinstance(raised.value, gantline.Interrupted) and raised.value.result is hard.last_result
    assert hard.last_result.status == "feasible" and hard.check(hard.last_result) == []


@pytest.mark.parametrize(
    ("verb", "answer"),
    [("solve", gantline.Result), ("explain", gantline.Explanation), ("pareto", gantline.Front)],
)
def test_ctrl_c_reaches_each_search(hard, verb, answer):
    hard.objective = ["makespan", "completion"]
    with pytest.raises(gantline.Interrupted) as raised:
        getattr(hard, verb)(time_limit=PATIENCE, stop=PressWhenPolled())
    assert isinstance(raised.value.result, answer)


def test_ctrl_c_while_a_warm_start_is_completed_claims_nothing(hard):
    with pytest.raises(gantline.Interrupted) as raised:
        hard.solve(time_limit=PATIENCE, warm_start={hard.tasks[0]: 5000}, stop=PressWhenPolled())
    assert raised.value.result is hard.last_result and hard.last_result.bound is None
