"""No slip passes in silence, and errors speak Python."""

import dataclasses
import io
import warnings
from datetime import date

import pytest
from support import example, site

import gantline
from gantline import Calendar, Mode, Model, ModelError, Need, Range, Split, Uncertain


def public_objects():
    model = site()
    dig, pour = model.tasks
    result, uncertain = model.solve(plan=True), Model()
    uncertain.add_task("cure", Uncertain(1, 2))
    simulation, explanation = uncertain.solve().simulate(runs=1), model.explain()
    front, dispatcher = model.pareto(["makespan", "completion"]), result.dispatch()
    added = model.add([dig.end <= 1, pour.start >= dig.end], when=dig.on("crew"))
    yield from (model, dig, model.resources[0], *model.links, added, *added, dig.present, dig.end, dig.end + 1)
    yield from (dig.end <= 1, result, result[dig], result.history[0], result.load("crew")[0], model.solve().why)
    yield from (simulation, simulation.makespan, explanation, explanation.gains[0], front, front.points[0])
    yield from (dispatcher, dispatcher.ready(0)[0], Calendar(), Mode(1), Need(), Range(1), Split(), Uncertain(1, 2))
    yield from (gantline.Levels([1]), gantline.Setup())


def test_no_public_object_takes_an_unknown_attribute_in_silence():
    objects = list(public_objects())
    for one in objects:
        with warnings.catch_warnings(), pytest.raises((AttributeError, gantline.Note)):
            warnings.simplefilter("error")
            one.unheard_of = 1
    classes = [kind for name in gantline.__all__ if isinstance(kind := getattr(gantline, name), type)]
    untried = [kind for kind in classes if not issubclass(kind, BaseException) and kind is not gantline.Status]
    untried = [kind for kind in untried if not (dataclasses.is_dataclass(kind) and kind.__dataclass_params__.frozen)]
    assert [kind for kind in untried if not any(isinstance(one, kind) for one in objects)] == []


@pytest.mark.parametrize(
    ("slip", "message"),
    [
        (lambda m: setattr(m, "objectve", "cost"), 'did you mean "objective"'),
        (lambda m: setattr(m, "Horizon", 5), 'did you mean "horizon"'),
        (lambda m: setattr(m, "minimize", "cost"), "is a method"),
        (lambda m: setattr(m, "tasks", []), "use the add_ methods"),
        (lambda m: setattr(m.task("dig"), "dedline", 5), 'did you mean "deadline"'),
        (lambda m: setattr(m.task("dig"), "start", 5), "task.release = 5"),
        (lambda m: setattr(m.solve(), "makespan", 5), "cannot be set"),
        (lambda m: m.NewIntVar(0, 9, "x"), "task.start"),
        (lambda m: m.task("dig").present.Not(), "~condition"),
        (lambda m: m.add_no_overlap([]), "add_resource"),
        (lambda m: m.add(m.task("dig").end <= 9).only_enforce_if(True), "when="),
        (lambda m: m.solve().utilization, 'did you mean "utilisation"'),
        (lambda m: m.solve()["dig"].finish, "no attribute"),
    ],
)
def test_a_wrong_attribute_points_to_the_right_one(slip, message):
    with pytest.raises(AttributeError, match=message):
        slip(site())


def test_a_status_in_capitals_gets_a_note():
    status = site().solve().status
    with pytest.warns(gantline.Note, match='write "optimal"'):
        assert status != "OPTIMAL"
    assert status == "optimal" and status != 4 and status in {"optimal"}


def test_a_program_may_keep_its_own_attributes():
    class Scenario(Model):
        pass

    model, scenario = Model(), Scenario()
    with pytest.warns(gantline.Note, match=r"solve\(time_limit=10") as notes:
        model.time_limit = 5
    assert notes[0].filename == __file__
    with pytest.warns(gantline.Note, match='did you mean "objective"'):
        scenario.objectives = []
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        model.time_limit, model._label, model.notes, scenario.label = 6, "wet", (), "dry"
    assert (model.time_limit, scenario.label, hasattr(model, "label")) == (6, "dry", False)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"duration": (2, 5)}, r"write Range\(2, 5\)"),
        ({"duration": {"crew": 3}}, r"modes=\[Mode"),
        ({"duration": None, "modes": [Mode([2, 5])]}, r"write Range\(2, 5\)"),
        ({"split": True}, r"Split\(\)"),
        ({"optional": 1}, "must be True or False"),
        ({"breaks": [5, 7]}, r"as in \[\(5, 7\)"),
        ({"breaks": [(1, None)]}, "not None"),
        ({"breaks": [date(2027, 3, 1)]}, r"Model\(calendar=Calendar"),
        ({"due": date(2027, 3, 1)}, r"Model\(calendar=Calendar"),
        ({"calendar": Calendar(week="mon")}, r"Model\(calendar=Calendar"),
        ({"uses": Need(["crew"])}, "as needs="),
        ({"cost": Range(1, 2)}, "no meaning here"),
        ({"release": site().task("dig").end}, r"model.add\(b.start >= a.end\)"),
        ({"outline": [1]}, "must be a str"),
    ],
)
def test_an_error_speaks_python(arguments, message):
    with pytest.raises(ModelError, match=message) as raised:
        site().add_task("x", **{"duration": 1} | arguments)
    assert not any(word in str(raised.value) for word in ("JSON", "null", '{"', "--", "an object", "in quotes"))


def test_a_reader_names_arguments_in_place_of_flags_and_leaves_users_text_alone():
    with pytest.raises(gantline.InputError, match="with start="):
        gantline.read(io.StringIO("Name,Duration,Deadline\ndig,2,2027-03-05\n"), format="csv")
    with pytest.raises(gantline.RequestError, match=r"\(model.horizon\)"):
        example("bridge.json").render("cnf")
    with pytest.raises(KeyError, match='named "a --start b"'):
        site().task("a --start b")
