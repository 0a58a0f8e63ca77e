"""The race's reader and checker, on one small model for each rule and each term."""

import pytest
from race import check, json_model
from race.answer import Answer
from race.solvers import placement

ABSENT = {"absent": True}


def at(start, end, **more):
    return {"start": start, "end": end, **more}


def model(resource=(), a=(), b=(), uses=1, **more):
    """Tasks `a` and `b` of length 2, in families of their names, which use `r`."""
    tasks = [
        {"name": name, "duration": 2, "family": name, "uses": {"r": uses}, **dict(own)}
        for name, own in (("a", a), ("b", b))
    ]
    resources = [{"name": "r", **dict(resource)}, {"name": "s", "skills": ["weld"]}, {"name": "t"}]
    return {"resources": resources, "tasks": tasks, **more}


def faults(source, rows):
    read, schedule = json_model.read(source), [placement(row) for row in rows]
    return check.faults(read, Answer("feasible", 0, max(row.get("end", 0) for row in rows), None, schedule))


def rule(**keys):
    return model(a={"optional": True}, rules=[keys])


A_B, B_A, TOGETHER, APART = [at(0, 2), at(2, 4)], [at(2, 4), at(0, 2)], [at(0, 2), at(0, 2)], [at(0, 2), at(3, 5)]
NO_A = [ABSENT, at(0, 2)]
PAUSED = [at(0, 3, pieces=[[0, 1], [2, 3]]), at(3, 5)]
AB = {"from": "a", "to": "b"}
WELD = {"needs": [{"skill": "weld"}]}
EITHER = {"needs": [{"any_of": ["s", "t"]}]}
SAME, OTHER = ([at(0, 2, assigned=[["s"]]), at(2, 4, assigned=[[name]])] for name in "st")
SPAN = {"tasks": [{"name": "a", "duration": 2}, {"name": "all", "spans": ["a"]}]}
ORDERS = {"tasks": [{"name": name, "duration": 2} for name in "abcd"], "rules": [{"same_order": ["ab", "cd"]}]}

# A model, a schedule that keeps it, one that does not, and the fault.
RULES = [
    (model(), A_B, TOGETHER, "r is overloaded at 0"),
    (model(), A_B, NO_A, "a is not optional"),
    (model(), A_B, [at(0, 2, mode=1), at(2, 4)], "a mode that it does not have"),
    (model(), APART, PAUSED, "pauses where it may not"),
    (model(horizon=4), A_B, APART, "after the horizon"),
    (model(a={"latest_start": 1}), A_B, B_A, "after its latest start"),
    (model(a={"earliest_end": 3}), B_A, A_B, "before its earliest end"),
    (model(a={"duration": {"min": 2}}), [at(0, 3), at(3, 5)], [at(0, 1), at(3, 5)], "works 1"),
    (model({"changes": [{"start": 2, "end": 3, "capacity": 0}]}), APART, A_B, "overloaded at 2"),
    (model({"breaks": [[1, 2]]}, {"split": "breaks"}), PAUSED, A_B, "works in a break"),
    (model(a={"split": "breaks"}), A_B, PAUSED, "pauses where it may not"),
    (model(a={"split": {"max_piece": 1}}), PAUSED, A_B, "the length of a piece"),
    (model(a={"split": {"required": [[1, 2]]}}), A_B, PAUSED, "a required interval"),
    (
        model(a={"blocking": True}),
        [at(0, 3, pieces=[[0, 2]]), at(3, 5)],
        [at(0, 3, pieces=[[0, 2]]), at(2, 4)],
        "overloaded at 2",
    ),
    (model({"capacity": 0}, {"uses": {}, "provides": {"r": 1}}), TOGETHER, A_B, "overloaded at 2"),
    (model({"setups": [AB | {"time": 1}]}), APART, A_B, "too short a setup"),
    (model({"setups": [{"to": "a", "time": 1}]}), B_A, A_B, "too short a setup"),
    (model({"setups": [AB | {"forbidden": True}]}), B_A, A_B, "forbidden changeover"),
    (
        model({"setups": [AB | {"time": 1}], "breaks": [[2, 3]], "attached_setups": True}),
        [at(0, 2), at(4, 6)],
        APART,
        "set up for task b in a break",
    ),
    (model({"kind": "batch", "capacity": 2}), A_B, TOGETHER, "two batches at 0"),
    (model({"kind": "batch"}, b={"family": "a"}), A_B, TOGETHER, "too full at 0"),
    (model({"kind": "stock"}, {"produces": {"r": 1}}, {"consumes": {"r": 1}}, uses=0), A_B, B_A, "stands at -1 at 0"),
    (
        model({"kind": "stock", "deliveries": [{"time": 3, "amount": 1}]}, b={"consumes": {"r": 1}}, uses=0),
        APART,
        A_B,
        "stands at -1 at 2",
    ),
    (model({"kind": "energy", "period": 3, "capacity": 2}), APART, A_B, "overspent in the period from 0"),
    (model({"kind": "state"}, {"states": {"r": ["x"]}}, {"states": {"r": ["y"]}}, uses=0), A_B, TOGETHER, "no common"),
    (model(a=WELD, b=WELD), SAME, OTHER, "b is not assigned what it needs"),
    (model(a=EITHER, b=EITHER, rules=[{"same": ["a", "b"], "among": ["s", "t"]}]), SAME, OTHER, "(same)"),
    (model(a=EITHER, b=EITHER, rules=[{"different": ["a", "b"], "among": ["s"]}]), OTHER, SAME, "(different)"),
    (model(a=EITHER, b=EITHER, links=[AB | {"min": 1, "if": [{"task": "b", "on": "s"}]}]), OTHER, SAME, "has lag 0"),
    (model(a={"optional": True}, b={"optional": True}, one_of=[["a", "b"]]), NO_A, A_B, "not exactly one of a, b"),
    (rule(all_or_none=["a", "b"]), A_B, NO_A, "(all_or_none)"),
    (rule(any_of=[{"task": "a", "not": True}]), NO_A, A_B, "(any_of)"),
    (rule(sum=[{"end": "b"}, {"start": "a", "times": -1}], max=4), A_B, APART, "(sum)"),
    (rule(consecutive=["a", "b"], on="r"), A_B, B_A, "(consecutive)"),
    (ORDERS, A_B + APART, A_B + B_A, "(same_order)"),
    (SPAN, TOGETHER, [at(0, 2), at(0, 3)], "does not span its members"),
]


@pytest.mark.parametrize(("source", "sound", "unsound", "fault"), RULES, ids=[row[-1] for row in RULES])
def test_each_rule_is_checked(source, sound, unsound, fault):
    assert faults(source, sound) == []
    assert fault in "; ".join(faults(source, unsound))


@pytest.mark.parametrize(
    ("objective", "value"),
    [
        ("makespan", 5),
        ("completion", 2 + 3 * 5),
        ("tardiness", 3 * 4),
        ("earliness", 7 * 2),
        ("late_tasks", 3),
        ("max_lateness", 4),
        ("cost", 100 + 10 * 4 + 1000),
        ("setup_time", 1),
        ("peak", 6),
        ("end:a", 2),
        ("wait", 3),
        ([{"makespan": 2, "peak": 1}, "late_tasks"], [16, 3]),
    ],
)
def test_each_term_has_its_value(objective, value):
    source = model(
        {"rate": 10, "peak_weight": 6, "setups": [AB | {"time": 1, "cost": 1000}]},
        {"due": 9, "due_from": 4, "early_weight": 7, "cost": 100},
        {"due": 1, "weight": 3},
        measures={"wait": [{"start": "b"}]},
        objective=objective,
    )
    assert check.value(json_model.read(source), [placement(row) for row in APART]) == value


@pytest.mark.parametrize(
    ("source", "named"),
    [
        (model(calendar={}), "calendar"),
        (model(a={"duration": {"best": 1, "worst": 2}}), "best, worst"),
        (model(a={"release": "2030-01-01"}), "2030-01-01"),
        (model({"kind": "tank"}), "tank"),
        (model(objective="speed"), "speed"),
    ],
)
def test_what_is_not_read_is_refused(source, named):
    with pytest.raises(ValueError, match=named):
        json_model.read(source)
