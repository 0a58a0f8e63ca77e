"""Needs, spans, rules, measures, changeovers and batches in the builder and in results."""

import json
import pickle
from datetime import date

import pandas
import pytest
from support import ROOT

import gantline
from gantline import Calendar, Link, Mode, Model, ModelError, Need, Range, ScheduledTask, Setup


def yard():
    """The model of richer.json."""
    model = Model(calendar=Calendar(date(2027, 3, 1)), horizon=30)
    ann = model.add_resource("ann", skills=["weld", "rig"], rate=3, peak_weight=1)
    bob = model.add_resource("bob", skills="weld")
    setups = {(None, "red"): 1, ("red", "white"): Setup(2, cost=4), ("white", "red"): Setup(forbidden=True)}
    booth = model.add_resource("booth", breaks=[(1, 2)], attached_setups=True, setups=setups)
    oven, pallet = model.add_batch("oven", 4), model.add_resource("pallet")
    steel = model.add_stock("steel", deliveries=[(date(2027, 3, 2), 3), (20, -1)])

    order = model.add_span("order", ["hull"], pallet, due=-2)
    hull = model.add_task("hull", 2, needs=Need(skill="weld", count=2), consumes={steel: 2}, latest_start=9)
    prime = model.add_task("prime", 1, booth, family="red", blocking=True)
    order.add_members(prime)
    coat = model.add_task("coat", Range(1), booth, family="white", earliest_end=date(2027, 3, 4))
    cure = model.add_task("cure", 2, {oven: 2}, due=12, due_from=10, early_weight=2)
    rig = model.add_task("rig", modes=[Mode(1, needs=[Need([ann, bob])]), Mode(3)])
    test, sign = model.add_task("test", 1, optional=True), model.add_task("sign", 1, optional=True)

    model.add_end_before_start(hull, rig, when=rig.in_mode(1))
    model.add_end_before_start(hull, prime)
    model.add_end_before_start(coat, cure, max=3, when=[~test.present])
    model.add_any_of(test, when=rig.on(bob), name="checked")
    model.add_sum([cure.end, -hull.start, 2 * test.present], min=1, max=20)
    model.add_all_or_none([test, sign])
    model.add_same([prime, coat], among=[booth])
    model.add_different([hull, rig], among=[ann])
    model.add_consecutive(prime, coat, on=booth)
    model.add_same_order([[hull, rig], [prime, coat]])
    flow = model.add_measure("flow", [order.end, -order.start])
    model.objective = f"makespan+tardiness+earliness+cost,setup_time+2*peak+{flow}"
    return model


def test_the_builder_states_what_the_json_model_does():
    assert yard().to_json() == gantline.read(ROOT / "crates/gantline/tests/every_feature/richer.json").to_json()


def test_attributes_read_back_and_can_be_set_to_themselves():
    model = pickle.loads(pickle.dumps(yard()))
    whole = model.to_json()
    booth, hull, order = model.resource("booth"), model.task("hull"), model.task("order")
    assert booth.setups == {
        (None, "red"): 1,
        ("red", "white"): Setup(2, cost=4),
        ("white", "red"): Setup(forbidden=True),
    }
    assert (hull.needs, order.spans) == ((Need(skill="weld", count=2),), ("hull", "prime"))
    assert (model.task("coat").duration, model.resource("oven").kind) == (Range(1), "batch")
    assert [link.when for link in model.links] == [(model.task("rig").in_mode(1),), (), (~model.task("test").present,)]
    assert [summand.times for summand in model.measures["flow"]] == [1, -1]
    assert [rule.name for rule in model.rules[:2]] == ["checked", None]
    for part, key in [(booth, "setups"), (hull, "needs"), (order, "spans"), (model.task("rig"), "modes")]:
        setattr(part, key, getattr(part, key))
    model.resource("steel").deliveries = dict(model.resource("steel").deliveries)
    assert model.to_json() == whole


def test_a_result_names_who_is_assigned_and_values_each_term():
    model = Model(objective={"makespan": 10, "cost": 1})
    for name, rate in [("ann", 3), ("bob", 1), ("cy", 2)]:
        model.add_resource(name, skills=["weld"], rate=rate)
    hull = model.add_task("hull", 5, needs=Need(skill="weld", count=2))
    wait = model.add_task("wait", 0, blocking=True)
    solved = model.solve(threads=1)
    for result in (solved, pickle.loads(pickle.dumps(solved))):
        assert (result.objective, result.terms) == (65, {"makespan": 5, "cost": 15})
        assert (sorted(*result[hull].assigned), result[hull].uses) == (["bob", "cy"], {"bob": 1, "cy": 1})
        assert (result[wait].pieces, result[wait].duration) == ((), 0)
        assert result.to_pandas()["assigned"].tolist() == [result[hull].assigned, ()]
    hull.deadline = 1
    assert model.solve(threads=1).terms == {}


def test_a_row_from_an_older_pickle_has_nothing_assigned():
    row = ScheduledTask.__new__(ScheduledTask)
    row.__setstate__(ScheduledTask("dig", 0, 4).__getstate__()[:-1])
    assert row == ScheduledTask("dig", 0, 4)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda m: m.add_task("x", 1, needs=Need(["anne"])), 'task "x": no resource .* did you mean "ann"'),
        (lambda m: m.add_task("x", 1, needs=Need("ann")), "expected a list"),
        (lambda m: m.add_task("x", 1, needs=["ann"]), "expected needs"),
        (lambda m: m.add_task("x", 1, needs=Need(["steel"])), "not renewable"),
        (lambda m: m.add_task("x", 1, "oven", blocking=True), "batch resource"),
        (lambda m: m.add_span("x", ["hull", "hull"]), "twice"),
        (lambda m: m.add_span("x", ["x"]), "lead back"),
        (lambda m: m.task("hull").add_members("rig"), "no span"),
        (lambda m: m.task("rig").in_mode("fast"), 'no modes named "fast"'),
        (lambda m: m.add_any_of(m.task("rig").in_mode(2)), "^the rule: it names mode 2"),
        (lambda m: m.add_any_of([True], name="r"), '^rule "r": expected a fact'),
        (lambda m: m.add_sum([m.task("rig")], max=1), "expected a summand"),
        (lambda m: m.add_sum(m.task("rig").end), "neither"),
        (lambda m: m.add_consecutive("hull", "rig", "oven"), "capacity 1"),
        (lambda m: m.add_same_order([["hull"], []]), "differ in length"),
        (lambda m: m.add_end_before_start("hull", "rig", when="tset"), 'link from .* did you mean "test"'),
        (lambda m: m.add_measure("cost", []), "name of a term"),
        (lambda m: m.add_measure("flow", []), "already taken"),
        (lambda m: m.remove(m.task("sign")), "while the rule at index 2 names it"),
        (lambda m: m.remove(m.task("order")), 'while measure "flow" names it'),
        (lambda m: m.remove(m.resource("bob")), 'while task "rig" names it'),
        (lambda m: m.remove_measure("flow"), "while the objective names it"),
    ],
)
def test_a_faulty_call_says_why_and_changes_nothing(call, message):
    model = yard()
    whole = model.to_json()
    with pytest.raises(ModelError, match=message):
        call(model)
    assert model.to_json() == whole


def test_a_fact_has_no_truth_before_a_solve():
    with pytest.raises(TypeError, match="~fact"):
        bool(yard().task("test").present)


def test_removal_follows_rules_conditions_and_spans():
    model = Model()
    van = model.add_resource("van")
    a, b, c = (model.add_task(name, 1, optional=True) for name in "abc")
    job = model.add_span("job", [a, c])
    plain, conditional = model.add_end_before_start(a, b), model.add_end_before_start(a, b, when=c)
    rule = model.add_any_of(~a.on(van), name="no van")
    assert plain == Link("a", "b") != conditional
    for part, user in [(c, 'the link from "a" to "b"'), (van, 'rule "no van"')]:
        with pytest.raises(ModelError, match=user):
            model.remove(part)
    for part in (conditional, rule, c, van):
        model.remove(part)
    assert (model.links, model.rules, job.spans) == ((plain,), (), ("a",))
    assert json.loads(model.to_json())["links"] == [{"from": "a", "to": "b"}]


def test_a_span_must_have_its_members_by_the_time_of_a_verb():
    model = Model()
    job = model.add_span("job")
    with pytest.raises(ModelError, match='"job" needs at least one member'):
        model.validate()
    job.add_members("cut")
    with pytest.raises(ModelError, match='no task is named "cut"'):
        model.validate()
    model.add_task("cut", 3, release=1)
    row = model.solve(threads=1)[job]
    assert (row.start, row.end) == (1, 4)


def test_tables_take_skills_needs_and_spans():
    resources = pandas.DataFrame({"name": ["ann", "bob"], "skills": ["weld, rig", "weld"], "rate": [3, None]})
    needs = [None, Need(skill="rig"), [Need(skill="weld")]]
    columns = {"name": ["job", "a", "b"], "duration": [None, 2, 3], "needs": needs, "spans": ["a, b", None, None]}
    result = Model.from_pandas(pandas.DataFrame(columns), resources).solve(threads=1)
    assert (result["job"].end, result["a"].assigned, result["b"].assigned) == (3, (("ann",),), (("bob",),))
