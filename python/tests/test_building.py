"""The builder says everything that the JSON model can, and faults the call that is wrong."""

import copy
import dataclasses
import inspect
import json
import random
from datetime import date, datetime, timezone

import numpy
import pytest
from support import EXAMPLES, command, site

import gantline
from gantline import Calendar, Levels, Mode, Model, ModelError, Need, Range, Setup, Split, Uncertain
from gantline._facts import fact_of, summand_of

LINKERS = {
    "FS": Model.add_end_before_start,
    "SS": Model.add_start_before_start,
    "FF": Model.add_end_before_end,
    "SF": Model.add_start_before_end,
}
ADDERS = {
    "renewable": Model.add_resource,
    "batch": Model.add_batch,
    "stock": Model.add_stock,
    "energy": Model.add_energy,
    "state": Model.add_state,
}


def arguments_of(function):
    return list(inspect.signature(function).parameters)[1:]


def add_rule(model, row):
    """Through the method that is named after the rule's kind."""
    kind = next(key for key in row if hasattr(model, f"add_{key}"))
    given = row.pop(kind)
    if "if" in row:
        row["when"] = map(fact_of, row.pop("if"))
    convert = {"any_of": fact_of, "sum": summand_of}.get(kind)
    arguments = given if kind == "consecutive" else [map(convert, given) if convert else given]
    getattr(model, f"add_{kind}")(*arguments, **row)


def rebuilt(source):
    """Reads each part through its attributes, and adds it again through the builder."""
    model = Model(calendar=source.calendar, horizon=source.horizon)
    for resource in source.resources:
        add = ADDERS[resource.kind]
        add(model, **{key: getattr(resource, key) for key in arguments_of(add)})
    for task in source.tasks:
        model.add_task(**{key: getattr(task, key) or None for key in arguments_of(Model.add_task)} | numbers_of(task))
    for link in source.links:
        LINKERS[link.type](model, link.first, link.second, min=link.min, max=link.max, when=link.when or None)
    for names in source.one_of:
        model.add_one_of(names)
    for rule in source.rules:
        add_rule(model, json.loads(rule.to_json()))
    for name, summands in source.measures.items():
        model.add_measure(name, summands)
    model.objective = source.objective
    return model


def numbers_of(task):
    return {key: getattr(task, key) for key in ("duration", "deadline", "due", "weight")}


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.json")), ids=lambda path: path.name)
def test_each_example_can_be_built(path):
    assert rebuilt(Model.from_json(path.read_text(encoding="utf-8"))).to_json() == command("convert", path)


def test_every_key_of_the_schema_has_its_argument():
    def keys_in(schema):
        if isinstance(schema, dict):
            yield from schema.get("properties", ())
            schema = list(schema.values())
        for inner in schema if isinstance(schema, list) else ():
            yield from keys_in(inner)

    offered = {key for add in [Model.add_task, *ADDERS.values()] for key in arguments_of(add)}
    offered |= {
        field.name
        for kind in (Calendar, Split, Range, Uncertain, Levels, Need, Setup)
        for field in dataclasses.fields(kind)
    }
    offered |= set(dir(Model)) | {"kind", "type"}
    by_position = {"from", "to", "time", "start", "end"}
    offered |= {name.removeprefix("add_") for name in dir(Model)} | {"among", "on"}
    # Those of facts and summands are operators and attributes of a task, and "if" is `when`.
    offered |= {"task", "mode", "not", "times", "if"}
    # The builder names and lists the calendars that its tasks are given.
    offered.add("calendars")
    # The readers of planners' files set these, and the builder passes them on.
    offered |= {"id", "percent_complete", "actual_start", "actual_finish", "stored", "baseline", "status_date"}
    offered |= {"priority", "as_late_as_possible", "prefer_on_time", "start_milestone", "helper", "adjustment"}
    assert set(keys_in(json.loads(command("schema")))) - offered - by_position == {"$schema", "version"}


def test_the_rarer_keys_reach_the_model():
    model = Model(
        calendar=Calendar(datetime(2027, 3, 1, 13), unit="hour", exceptions={date(2027, 3, 6): ["08:00-12:00"]})
    )
    ann = model.add_resource("Ann", 100, whole=100, changes=[(date(2027, 3, 2), date(2027, 3, 2), 50)])
    oven = model.add_state("oven")
    split = Split(min_piece=1, max_piece=2, min_pause=3, max_pause=4, min_pauses=1, max_pauses=5, required=[(0, 1)])
    model.add_task("bake", Range(3, 4), {ann: 50}, states={oven: "hot"}, split=split, outline=["Food"], breaks=[(7, 9)])
    root = json.loads(model.to_json())
    assert root["calendar"] == {
        "start": "2027-03-01T13:00",
        "unit": "hour",
        "exceptions": {"2027-03-06": ["08:00-12:00"]},
    }
    assert root["resources"][0]["changes"] == [{"start": 4, "end": 12, "capacity": 50}]
    task = root["tasks"][0]
    assert (task["states"], task["outline"], task["breaks"]) == ({"oven": ["hot"]}, ["Food"], [[7, 9]])
    assert list(task["split"].values()) == [1, 2, 3, 4, 1, 5, [[0, 1]]]


@pytest.mark.parametrize(
    ("kind", "start"), [("FS", 4 + 3), ("SS", 0 + 3), ("FF", 4 + 3 - 2), ("SF", 0 + 3 - 2)], ids=str
)
def test_each_link_binds_its_own_points(kind, start):
    model = Model()
    first, second = model.add_task("first", 4, deadline=4), model.add_task("second", 2)
    LINKERS[kind](model, first, second, min=3, max=3)
    assert model.solve()[second].start == start


def test_uses_may_be_short_and_numbers_may_come_from_numpy():
    model = site()
    crane, crew = model.resources
    assert model.add_task("a", 1, crane).uses == model.add_task("b", 1, "crane").uses == {"crane": 1}
    assert model.add_task("c", 1, (each for each in [crane, "crew"])).uses == {"crane": 1, "crew": 1}
    task = model.add_task("d", numpy.int64(3), {crew: numpy.float32(2)}, breaks=numpy.array([[1, 2]]))
    assert (task.duration, task.uses, task.breaks) == (3, {"crew": 2}, ((1, 2),))
    assert model.add_end_before_start("a", task, numpy.int8(2), 3.0) == ("a", "d", "FS", 2, 3)
    assert model.solve().status == "optimal"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda m: m.add_task("dig", 1), 'task "dig": the name is already taken'),
        (lambda m: m.add_task(7.5, 1), "task 7.5: the name must be a str"),
        (lambda m: m.add_task("x"), 'task "x": .*needs "duration"'),
        (lambda m: m.add_task("x", 1.5), 'task "x": "duration" must be a whole number, not 1.5'),
        (lambda m: m.add_task("x", True), 'task "x": "duration" must be a whole number, not true'),
        (lambda m: m.add_task("x", 10**30), 'task "x": "duration" must be from 0 to'),
        (lambda m: m.add_task("x", range(2, 5)), r'task "x": .*write Range\(min, max\)'),
        (lambda m: m.add_task("x", Range(5, 2)), '^task "x": the duration\'s min of 5 is above'),
        (lambda m: m.add_task("x", 1, deadline=float("inf")), 'task "x": .*infinite'),
        (lambda m: m.add_task("x", 1, deadline=date(2027, 1, 1)), 'task "x": .*needs a start date'),
        (lambda m: m.add_task("x", 1, due=datetime(2027, 1, 1, tzinfo=timezone.utc)), 'task "x": .*time zone'),
        (lambda m: m.add_task("x", 1, "crwe"), 'task "x": no resource is named "crwe"; did you mean "crew"'),
        (lambda m: m.add_task("x", 1, ["crew", m.resource("crew")]), 'task "x": .*"crew" is listed twice'),
        (lambda m: m.add_task("x", 1, [("crew", 3)]), 'task "x": .*for amounts a dict'),
        (lambda m: m.add_task("x", numpy.timedelta64(2, "M")), 'task "x": .*is a length of time'),
        (lambda m: m.add_task("x", 1, 3), 'task "x": expected a resource'),
        (lambda m: m.add_task("x", 1, consumes="crew"), 'task "x": it consumes "crew", which is not a stock'),
        (lambda m: m.add_task("x", 1, modes=[Mode(2)]), 'task "x": .*no "duration" of its own'),
        (lambda m: m.add_task("x", modes=[2]), 'task "x": the modes must be a list of Mode'),
        (lambda m: m.add_task("x", modes=[Mode(2, uses="nobody")]), 'task "x": no resource is named "nobody"'),
        (lambda m: m.add_task("x", 1, family=object()), 'task "x": .*has no meaning'),
        (lambda m: m.add_resource("r", -1), 'resource "r": "capacity" must be from 0'),
        (lambda m: m.add_resource("r", 2, setups={("a", "b"): 1}), 'resource "r": setups need a capacity of 1'),
        (lambda m: m.add_resource("r", changes=[(1, 2)]), r'resource "r": expected each change as \(start'),
        (lambda m: m.add_energy("r", period=0, capacity=1), 'resource "r": "period" must be from 1'),
        (lambda m: m.add_end_before_start("dig", "puor"), 'link from "dig" to "puor": .*did you mean "pour"'),
        (lambda m: m.add_end_before_start("dig", "pour", max=0.5), 'link from "dig" to "pour": "max" must be'),
        (lambda m: m.add_one_of(["dig", "pour"]), 'one_of list: it lists "dig", which is not optional'),
        (lambda m: setattr(m, "objective", "makespn"), 'the objective: .*did you mean "makespan"'),
        (lambda m: setattr(m, "objective", [{"end:dug": 1}]), 'the objective: no task is named "dug"'),
        (lambda m: setattr(m, "horizon", -1), 'the horizon: "horizon" must be from 0'),
        (lambda m: setattr(m, "calendar", Calendar("soon")), "the calendar: .*soon"),
        (lambda m: setattr(m.task("dig"), "duration", -1), 'task "dig": "duration" must be from 0'),
        (lambda m: m.task("dig").update(duration=1, dedline=3), 'task "dig": .*did you mean "deadline"'),
        (lambda m: m.resource("crew").update(period=3), 'resource "crew": .*has no "period"'),
        (lambda m: m.remove(m.resource("crane")), 'resource "crane": .*task "pour" names it'),
    ],
)
def test_a_wrong_call_names_its_cause_and_changes_nothing(call, message):
    model = site()
    with pytest.raises(ModelError, match=message):
        call(model)
    assert model.to_json() == site().to_json()


def test_the_shortcut_for_plain_tasks_accepts_only_what_the_library_does(monkeypatch):
    chance = random.Random(1)
    numbers = [0, 1, 7, 10**10, 2, 3, 4, 5, -1, 10**10 + 1, True, 2.0, "3"]
    amounts = ["crew", "ore", ["crew", "power"], ["crew", "crew"], {"ore": 2}, {"crew": -1}, {}, "oven", "none", [[]]]
    choices = dict.fromkeys(["cost", "release", "deadline", "due", "weight", "skip_cost"], numbers)
    choices |= dict.fromkeys(["uses", "provides", "consumes", "produces"], amounts)
    choices |= {"family": ['é"', "\ud800", 1], "optional": [True, False, 1], "states": [{"oven": "hot"}]}
    modes = [[], [Mode(1), Mode(2, name="b", uses="crew")], [Mode(-1)], [Mode(None)], [Mode(1, name=2)], [1], "x"]

    def answer(fields):
        model = Model()
        model.add_resource("crew"), model.add_stock("ore"), model.add_state("oven")
        model.add_energy("power", period=1, capacity=1)
        try:
            model.add_task("x", **fields)
        except ModelError as error:
            return str(error)
        return model.to_json()

    for _ in range(500):
        fields = {key: chance.choice(choices[key]) for key in chance.sample(list(choices), chance.randrange(3))}
        fields |= {"duration": chance.choice(numbers)} if chance.random() < 0.7 else {}
        fields |= {"modes": chance.choice(modes)} if chance.random() < 0.3 else {}
        quick = answer(fields)
        with monkeypatch.context() as patch:
            patch.setattr("gantline._document.plain_json", lambda *_: None)
            assert quick == answer(fields), fields


def test_features_that_do_not_combine_are_found_by_the_next_verb():
    model = site()
    model.add_task("cure", Uncertain(1, 2))
    model.add_task("brake", Levels([1, 2]))
    with pytest.raises(ModelError, match="cure|brake"):
        model.solve()


def test_a_copy_changes_alone_and_a_result_keeps_its_model():
    model = site()
    before = model.solve()
    for other in (model.copy(), copy.copy(model), copy.deepcopy(model), before.model):
        other.task("dig").duration = 6
        other.remove(other.links[0])
        other.resource("crew").capacity = 5
        assert (other.solve().objective, other.solve()[model.task("pour")].start) == (6, 0)
    assert model.to_json() == site().to_json()
    model.task("dig").update(duration=None, uses=None, modes=[Mode(1), Mode(2)])
    assert (model.solve().objective, before.objective, before.model.task("dig").duration) == (3, 6, 4)


def test_a_task_is_removed_with_all_that_names_it():
    model = site()
    extras = [model.add_task(name, 9, optional=True) for name in "ab"]
    model.add_one_of(extras)
    model.add_end_before_start("pour", "a")
    model.objective = "end:b"
    model.remove(extras[0])
    assert (model.one_of, len(model.links)) == ((("b",),), 1)
    with pytest.raises(ModelError, match="the objective names it"):
        model.remove(extras[1])
    model.objective = "makespan"
    model.remove(extras[1])
    assert model.to_json() == site().to_json()
    with pytest.raises(gantline.UnknownNameError):
        _ = extras[1].duration


def test_a_change_to_what_an_attribute_returned_is_not_lost_in_silence():
    task = site().task("dig")
    with pytest.raises(TypeError):
        task.uses["crew"] = 1
    with pytest.raises(AttributeError):
        task.dedline = 3


def test_a_likely_slip_is_a_note_at_the_callers_line():
    model = Model()
    model.add_task("coat", 1, model.add_resource("booth", setups={("yelow", "red"): 1}), family="yellow")
    with pytest.warns(gantline.Note, match="misspelt") as notes:
        model.solve()
    assert notes[0].filename == __file__


def test_an_objective_without_its_data_is_a_note_when_solving() -> None:
    model = Model()
    model.add_task("dig", 1)
    with pytest.warns(gantline.Note, match="no task has a due date"):
        model.solve(objective="tardiness")
