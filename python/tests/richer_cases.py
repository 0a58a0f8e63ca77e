"""Small models without a horizon, each with an optimum that can be worked out on paper."""


def task(name, duration, **keys):
    return {"name": name, "duration": duration} | keys


def case(value, tasks, resources=(), **keys):
    return value, {"resources": list(resources), "tasks": tasks} | keys


def on_m(name, duration, family=None, **keys):
    return task(name, duration, uses={"m": 1}, **keys) | ({"family": family} if family else {})


M = {"name": "m"}
EITHER = [{"any_of": ["ann", "bob"]}]
BOTH = [{"any_of": ["ann", "bob"], "count": 2}]
CHEAP_AND_DEAR = [{"name": "ann", "rate": 1}, {"name": "bob", "rate": 5}]
RESTING = [{"name": "ann", "breaks": [[1, 4]], "rate": 1}, {"name": "bob", "breaks": [[3, 6]], "rate": 2}]

RICHER = {
    "a team waits for all its members": case(8, [task("a", 2, needs=BOTH)], RESTING),
    "a team pauses over the breaks of all": case(7, [task("a", 2, needs=BOTH, split="breaks")], RESTING),
    "only the breaks of who is assigned count": case(3, [task("a", 3, needs=EITHER, split="breaks")], RESTING),
    "pauses are not paid": case(
        6, [task("a", {"min": 2}, needs=BOTH, split="breaks", latest_start=0)], RESTING, objective="cost"
    ),
    "nobody is assigned twice": case(12, [task("a", 2, needs=EITHER * 2)], CHEAP_AND_DEAR, objective="cost"),
    "a need that cannot be met rules out its mode": case(
        4, [{"name": "a", "modes": [{"duration": 1, "needs": [{"skill": "fly"}]}, {"duration": 4}]}]
    ),
    "a span holds its resource throughout": case(
        9,
        [task("a", 1), task("b", 1), {"name": "s", "spans": ["a", "b"], "uses": {"m": 1}}, on_m("c", 4, release=1)],
        [M],
        links=[{"from": "a", "to": "b", "min": 3}],
    ),
    "an absent span binds nothing and is never late": case(
        2,
        [
            task("a", 1, optional=True, skip_cost=1),
            {"name": "s", "spans": ["a"], "release": 9, "due": -3},
            task("b", 1),
        ],
        links=[{"from": "s", "to": "b"}],
        objective={"makespan": 1, "cost": 1, "tardiness": 1, "late_tasks": 1},
    ),
    "different people": case(
        6,
        [task("a", 1, needs=EITHER), task("b", 1, needs=EITHER)],
        CHEAP_AND_DEAR,
        rules=[{"different": ["a", "b"], "among": ["ann", "bob"]}],
        objective="cost",
    ),
    "the same person": case(
        4,
        [task("a", 2, needs=EITHER), task("b", 2, needs=EITHER)],
        CHEAP_AND_DEAR,
        rules=[{"same": ["a", "b"], "among": ["ann", "bob"]}],
    ),
    "a clause, and all or none": case(
        5,
        [task("a", 1, optional=True), task("b", 5, optional=True), task("c", 7, optional=True)],
        rules=[{"any_of": [{"task": "a"}, {"task": "c"}]}, {"all_or_none": ["a", "b"]}],
    ),
    "nothing comes between consecutive tasks": case(
        8,
        [on_m("a", 1, deadline=1), on_m("b", 1, release=4), on_m("c", 3)],
        [M],
        rules=[{"consecutive": ["a", "b"], "on": "m"}],
    ),
    "one order": case(
        8,
        [task("a", 1, deadline=1), task("b", 1, release=1), task("c", 1, release=3), task("d", 5)],
        rules=[{"same_order": [["a", "b"], ["c", "d"]]}],
    ),
    "a sum forces a long wait": case(
        32, [task("a", 1), task("b", 1)], rules=[{"sum": [{"start": "b"}, {"end": "a", "times": -1}], "min": 30}]
    ),
    "a conditional link forces a long wait": case(
        22,
        [task("a", 1), task("b", 1), task("c", 30, optional=True)],
        links=[{"from": "a", "to": "b", "min": 20, "if": [{"task": "c", "not": True}]}],
    ),
    "a measure": case(
        7,
        [task("a", 2, release=1)],
        measures={"mine": [{"end": "a", "times": 3}, {"task": "a", "times": -2}]},
        objective="mine",
    ),
    "an attached first setup waits for a break to pass": case(
        13,
        [on_m("a", 1, "x")],
        [M | {"setups": [{"to": "x", "time": 3}], "attached_setups": True, "breaks": [[2, 9]]}],
    ),
    "a forbidden changeover leaves a dear one": case(
        9,
        [on_m("a", 1, "x"), on_m("b", 1, "y")],
        [M | {"setups": [{"from": "x", "to": "y", "forbidden": True}, {"from": "y", "to": "x", "time": 2, "cost": 7}]}],
        objective={"cost": 1, "setup_time": 1},
    ),
    "a batch pays its rate and its setup once": case(
        10,
        [on_m("a", 3, "x"), on_m("b", {"min": 1}, "x"), on_m("c", 3, "y")],
        [M | {"kind": "batch", "capacity": 3, "rate": 1, "setups": [{"to": family, "cost": 4} for family in "xy"]}],
        objective="cost",
    ),
    "a peak against the makespan": case(
        9, [on_m("a", 2), on_m("b", 4)], [M | {"capacity": 5, "peak_weight": 3}], objective={"peak": 1, "makespan": 1}
    ),
    "a hold spends no energy and outlasts a break": case(
        20,
        [task("a", 1, uses={"m": 1, "power": 1}, blocking=True, latest_start=0, earliest_end=20)],
        [M | {"breaks": [[2, 4]]}, {"name": "power", "kind": "energy", "period": 5, "capacity": 1}],
    ),
    "a hold without work takes the machine": case(
        7, [on_m("a", 0, blocking=True, latest_start=0, earliest_end=5), on_m("b", 2)], [M]
    ),
    "a late delivery": case(
        26,
        [task("a", 1, consumes={"s": 2})],
        [
            {
                "name": "s",
                "kind": "stock",
                "initial": 2,
                "deliveries": [{"time": 3, "amount": -1}, {"time": 25, "amount": 1}],
            }
        ],
    ),
    "a far due window": case(
        30, [task("a", 1, due_from=30, due=40, early_weight=2)], objective={"earliness": 1, "makespan": 1}
    ),
}
