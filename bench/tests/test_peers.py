"""The peers' models, on small models whose optima are plain. A peer that is not installed is skipped."""

import pytest
from race import check, json_model
from race.solvers import PEERS


def task(name, duration=2, **more):
    return {"name": name, "duration": duration, "family": name, "uses": {"m": 1}, **more}


def on_machine(*tasks, machine=(), **more):
    return {"resources": [{"name": "m", **dict(machine)}, {"name": "x"}, {"name": "y"}], "tasks": tasks, **more}


SETUPS = [{"from": "a", "to": "b", "time": 3, "cost": 1}, {"from": "b", "to": "a", "time": 1, "cost": 9}]
HELPED = {"needs": [{"any_of": ["x", "y"]}], "uses": {}}
OPTIMA = {
    "setups": (on_machine(task("a"), task("b"), machine={"setups": SETUPS}), 5),
    "setup costs": (on_machine(task("a"), task("b"), machine={"setups": SETUPS}, objective="cost"), 1),
    "first setups": (on_machine(task("a"), machine={"setups": [{"to": "a", "time": 4}]}), 6),
    "a long break": (on_machine(task("a"), machine={"breaks": [[1, 50]]}), 52),
    "a pause": (on_machine(task("a", split="breaks"), machine={"breaks": [[1, 50]]}), 51),
    "overdue": (on_machine(task("a", due=-90), task("b", due=2, weight=3), objective="tardiness"), 94),
    "just in time": (on_machine(task("a", due=30), task("b", due=30), objective={"earliness": 1, "tardiness": 2}), 2),
    "overbooked": (
        on_machine(
            *(task(f"t{cost}", deadline=4, optional=True, skip_cost=cost) for cost in (5, 3, 4)), objective="cost"
        ),
        3,
    ),
    "needs": (on_machine(task("a", **HELPED), task("b", **HELPED)), 2),
    "same": (on_machine(task("a", **HELPED), task("b", **HELPED), rules=[{"same": "ab", "among": ["x", "y"]}]), 4),
    "a span": (on_machine(task("a", uses={}), task("b"), {"name": "s", "spans": ["a"], "uses": {"m": 1}}), 4),
    "a peak": (
        on_machine(*map(task, "abc"), machine={"capacity": 9, "peak_weight": 5}, horizon=4, objective="peak"),
        10,
    ),
    "one order": (
        on_machine(
            *(task("a"), task("b", release=2), task("c", uses={"x": 1}, release=2), task("d", uses={"x": 1})),
            rules=[{"same_order": [["a", "b"], ["c", "d"]]}],
        ),
        6,
    ),
}


@pytest.mark.parametrize(("peer", "package"), [("cpsat1", "ortools"), ("cpsat8", "ortools"), ("cpo", "docplex")])
@pytest.mark.parametrize("case", OPTIMA)
def test_a_peer_proves_the_optimum(peer, package, case):
    pytest.importorskip(package)
    source, optimum = OPTIMA[case]
    model = json_model.read(source)
    answer = PEERS[peer](model, 60, 1)
    assert (answer.status, answer.objective, check.faults(model, answer)) == ("optimal", optimum, [])


def test_batches_are_for_cpsat_alone():
    tasks = [task(name, family="f") for name in "abc"]
    model = json_model.read(on_machine(*tasks, machine={"kind": "batch", "capacity": 2, "rate": 3}, objective="cost"))
    assert PEERS["cpo"](model, 60, 1).skipped_for == "batches"
    pytest.importorskip("ortools")
    answer = PEERS["cpsat"](model, 60, 1)
    assert (answer.status, answer.objective, check.faults(model, answer)) == ("optimal", 12, [])


@pytest.mark.parametrize("peer", PEERS)
def test_what_a_peer_s_model_leaves_out_is_named(peer):
    answer = PEERS[peer](json_model.read(on_machine(task("a", split={}), objective=["cost", "makespan"])), 60, 1)
    assert (answer.status, answer.skipped_for) == ("skipped", "pauses at any time; ranked objectives")
