"""Names, long tables, setup matrices, lengths of time and warm starts, as people hold them."""

import pickle
import runpy
import warnings
from datetime import date, datetime, timedelta
from pathlib import Path

import numpy
import pandas
import pytest
from support import example, hard_model, site

import gantline
from gantline import Calendar, Levels, Mode, Model, ModelError, Need, Range, RequestError, Setup, Split

HOUR = timedelta(hours=1)


def test_an_ordinary_script_runs():
    assert runpy.run_path(str(Path(__file__).with_name("ordinary_script.py")))["wait"] == 2


def test_integers_and_tuples_are_names_everywhere():
    model = Model()
    oven, press = model.add_resource(("oven", 1), skills=[3]), model.add_resource(numpy.int64(2))
    first = model.add_task((numpy.int64(0), numpy.str_("a")), 2, ("oven", 1), family=4, optional=True)
    second = model.add_task(7, modes=[Mode(1, 2), Mode(9, [oven, 2])])
    third = model.add_task((second, 1), 1, (oven, 2))
    model.add_task(8, 1, needs=[Need([2]), Need(skill=3)])
    model.add_span(9, [(0, "a"), 7])
    model.add_end_before_start((0, "a"), 7, when=(0, "a"))
    model.add_any_of((0, "a"))
    assert (first.name, first.key, first.family, second.key, third.key) == ("(0, 'a')", (0, "a"), "4", 7, (7, 1))
    assert (first.uses, third.uses) == ({oven.name: 1}, {oven.name: 1, "2": 1}) and model.resource(2) == press
    result = pickle.loads(pickle.dumps(model.solve()))
    assert result[7].start >= result[0, "a"].end and (0, "a") in result
    assert result.to_pandas()["key"].tolist() == [(0, "a"), 7, (7, 1), 8, 9]
    assert [model.add_task(name, 1).key for name in ("007", "(1,2)", "(a)")] == ["007", "(1,2)", "(a)"]
    with pytest.raises(ModelError, match="already taken"):
        model.add_task("7", 1)


COLOURS = ["0", "1"]


@pytest.mark.parametrize(
    "setups",
    [
        {(0, 1): 5, (1, 0): 2},
        {0: {1: 5}, "1": {"0": Setup(2)}},
        [[0, 5], [2, None]],
        numpy.array([[numpy.nan, 5], [2, 0]]),
        numpy.array([[0, 5], [2, 0]], dtype="timedelta64[h]").astype("timedelta64[ns]"),
        pandas.DataFrame([[5, None], [0, 2]], index=COLOURS, columns=COLOURS[::-1]),
        pandas.DataFrame({"from": [0, 1], "to": [1, 0], "time": [5 * HOUR, 2 * HOUR]}),
        gantline.setup_matrix([1, 0], numpy.array([[0, 2], [5, 0]])),
    ],
    ids=range(8),
)
def test_each_form_of_setups_has_the_earlier_family_as_its_row(setups):
    model = Model(calendar=Calendar(unit="hour"))
    assert model.add_resource("booth", setups=setups).setups == {("0", "1"): 5, ("1", "0"): 2}


def test_a_matrix_of_costs_joins_that_of_times():
    assert gantline.setup_matrix("ab", [[0, 5], [0, 0]], costs=[[0, 1], [2, 0]]) == {
        ("a", "b"): Setup(5, cost=1),
        ("b", "a"): Setup(0, cost=2),
    }


@pytest.mark.parametrize(
    ("setups", "message"),
    [
        ([[0, 1, 2], [1, 0, 2]], "2 rows and columns"),
        ([("a", "b", 1)] * 3, "holds the text"),
        ({"red": 5}, "a pair of families"),
        (5, "expected the setups as"),
        (pandas.DataFrame({"a": [0, 1], "b": [1, 0]}), "use set_index"),
    ],
)
def test_setups_that_could_be_misread_are_refused(setups, message):
    with pytest.raises(ModelError, match=message):
        Model().add_resource("booth", setups=setups)


def test_a_timedelta_stands_for_each_length():
    def built(unit):
        model = Model(calendar=Calendar("2027-03-01", unit=timedelta(minutes=30)), horizon=20 * unit)
        model.add_resource("m", breaks=[(unit, 2 * unit)], changes=[(unit, 3 * unit, 0)], setups={("x", "x"): unit})
        model.add_energy("power", period=4 * unit, capacity=1)
        model.add_stock("ore", deliveries={2 * unit: 1})
        a = model.add_task("a", Range(unit, 3 * unit), release=unit, split=Split(min_piece=unit))
        b = model.add_task("b", modes=[Mode(2 * unit)], due=-unit)
        model.add_end_before_start(a, b, -unit, unit)
        model.add_sum(a.end, max=9 * unit)
        return model.to_json()

    assert built(2) == built(HOUR) == built(pandas.Timedelta("1h")) == built(numpy.timedelta64(60, "m"))
    assert Model(calendar=Calendar(unit=60)).add_task("c", Levels([HOUR, 2 * HOUR])).duration == Levels((1, 2))


def test_a_day_is_a_working_day_only_on_an_axis_of_days():
    days, hours = Model(calendar=Calendar()), Model(calendar=Calendar(unit="hour"))
    assert days.add_task("a", timedelta(days=2)).duration == 2
    with pytest.warns(gantline.Note, match="24 hours of work, though a working day has 8"):
        assert hours.add_task("a", timedelta(days=2)).duration == 48
    for model, length in ((days, 8 * HOUR), (hours, HOUR / 2)):
        with pytest.raises(ModelError, match="not a whole number of the model's units"):
            model.add_task("b", length)
    with pytest.raises(ModelError, match="no meaning here"):
        days.add_task("b", 1, cost=HOUR)


@pytest.mark.parametrize(
    ("unit", "given", "times"),
    [
        ("day", (date(2027, 3, 5), "2027-03-08"), (4, 6)),
        ("day", date(2027, 3, 2), (1, 2)),
        ("day", ("2027-02-01", numpy.datetime64("2027-03-01")), (0, 1)),
        ("hour", (datetime(2027, 3, 1, 9, 30), datetime(2027, 3, 1, 13, 10)), (1, 5)),
    ],
)
def test_a_break_covers_its_dates(unit, given, times):
    model = Model(calendar=Calendar("2027-03-01", unit=unit))
    assert model.add_resource("m", breaks=[given]).breaks == model.add_task("a", 1, breaks=[given]).breaks == (times,)


def test_a_calendar_cannot_change_under_what_it_has_counted():
    model = Model(calendar=Calendar("2027-03-01", unit="hour"))
    model.add_task("a", HOUR)
    model.calendar = Calendar("2027-04-01", unit="hour")
    with pytest.raises(ModelError, match="present unit"):
        pickle.loads(pickle.dumps(model)).calendar = Calendar("2027-04-01")
    model.add_resource("m", breaks=[date(2027, 4, 2)])
    with pytest.raises(ModelError, match="dates in breaks"):
        model.copy().calendar = Calendar("2027-03-01", unit="hour")
    with pytest.raises(ModelError, match="ends before it starts"):
        model.add_resource("n", breaks=[("2027-04-06", "2027-04-05")])


def routing(**changes):
    columns = {"job": [*"AAAB"], "step": [20, 20, 10, 10], "machine": ["lathe", "mill", "saw", "lathe"]}
    table = pandas.DataFrame(columns | {"duration": [3, 5, 2, 6], "due": 6, "weight": [2, 2, 2, 1]} | changes)
    return table.dropna(axis="columns", how="all")


def test_a_long_table_says_what_the_builder_does():
    model = Model()
    lathe, mill, saw = map(model.add_resource, ["lathe", "mill", "saw"])
    last = model.add_task(("A", 20), modes=[Mode(3, lathe, name="lathe"), Mode(5, mill, name="mill")], due=6, weight=2)
    model.add_end_before_start(model.add_task(("A", 10), 2, saw, weight=0), last)
    model.add_task(("B", 10), 6, lathe, due=6)
    assert Model.from_pandas(routing()).to_json() == model.to_json()
    own = routing(client="x").rename(columns={"job": "order", "machine": "resource"})
    assert Model.from_pandas(own, columns={"order": "job", "client": None}).to_json() == model.to_json()


def test_the_other_shapes_of_a_long_table():
    by_position = Model.from_pandas(routing(step=None, due=[None, 4, None, 1]))
    assert [(task.key, task.due) for task in by_position.tasks][:3] == [
        (("A", 0), None),
        (("A", 1), 4),
        (("A", 2), None),
    ]
    wide = pandas.DataFrame({"task": ["a", "b"], "m1": [3, None], "m2": [4, 5]})
    melted = Model.from_pandas(wide.melt("task", var_name="machine", value_name="duration"))
    assert (len(melted.task("a").modes), melted.task("b").uses) == (2, {"m2": 1})
    modes = pandas.DataFrame(
        {"name": "a", "mode": ["slow", "fast"], "duration": [4, 2], "machine": "crew", "amount": [1, 3]}
    )
    assert [Model.from_pandas(modes, {"crew": size}).solve()["a"].mode_name for size in (2, 3)] == ["slow", "fast"]


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (routing(release=[1, 2, 0, 0]), {}, 'rows differ in "release"'),
        (routing(machine="lathe"), {}, 'two rows for "lathe"'),
        (routing(job=["A", None, "A", "B"]), {}, 'row 1 of the tasks: its "job" is empty'),
        (routing(step=None, task=[*"xxyy"]), {}, "in two jobs"),
        (routing(), {"resources": {"lathe": 1, "mil": 1, "saw": 1}}, 'no resource is named "mill"'),
        (routing(), {"columns": {"jbo": None}}, 'did you mean "job"'),
        (routing(client="x"), {}, '"client": None} skips it'),
    ],
    ids=range(7),
)
def test_a_bad_long_table_is_refused(table, options, message):
    with pytest.raises(ModelError, match=message):
        Model.from_pandas(table, **options)


def test_a_warm_start_is_where_the_search_begins():
    model = hard_model()
    good = model.solve(threads=1, work_limit=100_000)
    table = good.to_pandas()
    for given in ({row.name: row.start for row in good}, table, table.set_index("name")["start"], good):
        assert model.solve(warm_start=given, threads=1, work_limit=1).objective <= good.objective


@pytest.mark.parametrize("name", ["boatyard.json", "kitchen-refit.json", "hardening-oven.json", "brake-bus.json"])
def test_starts_alone_are_completed_and_bind_nothing(name):
    model = example(name)
    best = model.solve()
    for given in ({row.name: row.start for row in list(best)[::2]}, best.to_pandas("assignments")):
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            result = model.solve(warm_start=given)
        assert (result.status, result.objective) == ("optimal", best.objective)
    assert model.solve(resume=result).status == "optimal"


def test_a_partial_warm_start_is_kept_or_else_noted():
    model, seen = site(), []
    assert model.solve(warm_start={"pour": 9}, threads=1, callback=seen.append).objective == 6
    assert next(filter(None, seen))["pour"].start == 9
    for starts, note in (({"dig": 2, "pour": 2}, "start later"), ({"pour": 11}, "begins without it")):
        with pytest.warns(gantline.Note, match=note):
            assert model.solve(warm_start=starts).objective == 6


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"dug": 0}, 'did you mean "dig"'),
        ({"dig": -1}, 'the start of "dig"'),
        ({"dig": date(2027, 3, 1)}, "needs a start date"),
        ([0, 4], "expected a dict of starts"),
        (pandas.DataFrame({"name": ["dig"], "Start": [0]}), 'no column "start"'),
        (pandas.DataFrame({"name": ["dig"], "start": [0], "mode": [1]}), 'the mode of "dig"'),
    ],
    ids=range(6),
)
def test_a_bad_warm_start_is_refused(given, message):
    with pytest.raises((RequestError, gantline.UnknownNameError), match=message):
        site().solve(warm_start=given)


def test_rounds_and_batches_take_a_warm_start():
    assert gantline.solve_in_rounds(site(), workers=1, warm_start={"dig": 1}).history[-1].objective == 6
    assert gantline.solve_many([site()], warm_start={"dig": 1})[0].objective == 6
