"""pandas, in and out."""

import subprocess
import sys
from decimal import Decimal

import pandas
import pytest
from support import site

from gantline import Calendar, Model, ModelError

TASKS = {"name": ["dig", "pour"], "duration": [4, 2]}


def test_tables_say_what_the_builder_does():
    tasks = pandas.DataFrame({**TASKS, "crew": [3, 2], "uses": [None, "crane"], "deadline": [None, 12]})
    resources = pandas.DataFrame({"capacity": [None, 4]}, index=["crane", "crew"])
    links = pandas.DataFrame({"from": ["dig"], "to": ["pour"], "max": [3]})
    for convert in (lambda table: table, pandas.DataFrame.convert_dtypes):
        assert Model.from_pandas(*map(convert, (tasks, resources, links))).to_json() == site().to_json()


@pytest.mark.parametrize(
    ("predecessors", "start"), [([2, None, None], 3), ([[1, 2], [None], [1]], 5), (["1, 2;", " ", "1"], 5)]
)
def test_numbers_serve_as_names_and_a_predecessor_may_come_later(predecessors, start):
    model = Model.from_pandas(pandas.DataFrame({"duration": [1, 2, 3], "predecessors": predecessors}))
    assert model.solve()["0"].start == start


def test_a_name_that_holds_a_comma_stays_whole():
    tasks = pandas.DataFrame({"name": ["a", "b", "a, b", "c"], "duration": 1, "predecessors": [None] * 3 + ["a, b"]})
    assert [link.first for link in Model.from_pandas(tasks).links] == ["a, b"]


def test_numbers_serve_as_names_of_resources():
    tasks = pandas.DataFrame({"duration": [Decimal("4.0"), 2, 1, 1], "uses": [1.0, [0, 1], {0: 2}, None]})
    model = Model.from_pandas(tasks, {0: 2, 1: 1})
    assert [task.uses for task in model.tasks] == [{"1": 1}, {"0": 1, "1": 1}, {"0": 2}, {}]
    assert model.task("0").duration == 4


def test_empty_rows_are_skipped():
    tasks = pandas.DataFrame({"name": ["dig", " ", "pour"], "duration": [4, None, 2]})
    links = pandas.DataFrame({"from": [None, "dig"], "to": [None, "pour"]})
    assert Model.from_pandas(tasks, links=links).solve().objective == 6


def test_a_moment_in_nanoseconds_is_a_date():
    moment = pandas.to_datetime(["2027-03-03"]).as_unit("ns").to_numpy()[0]
    assert Model(calendar=Calendar("2027-03-01")).add_task("dig", 1, release=moment).release == "2027-03-03T00:00"


def test_a_deadline_includes_its_day_and_dates_come_back():
    tasks = pandas.DataFrame({**TASKS, "deadline": pandas.to_datetime(["2027-03-04", None])})
    table = Model.from_pandas(tasks, calendar=Calendar("2027-03-01")).solve().to_pandas()
    assert table["end_date"].tolist() == [pandas.Timestamp("2027-03-04"), pandas.Timestamp("2027-03-02")]


@pytest.mark.parametrize(
    ("columns", "links", "message"),
    [
        ({"dedline": [1, 2]}, None, 'unknown column "dedline"; did you mean "deadline"'),
        ({"duration": [4, 2.5]}, None, 'task "pour": "duration" must be a whole number'),
        ({"duration": ["4", "1,200"]}, None, 'task "pour": "duration" must be a whole number'),
        ({"crew": ["0", "two"]}, None, 'task "pour": an amount'),
        ({"name": ["dig", None]}, None, "row 1 of the tasks: the name is empty"),
        ({"predecessors": ["", "dug"]}, None, 'no task is named "dug"'),
        ({"predecessors": [None, {"dig": 3}]}, None, 'task "pour": .*lags go in the table of links'),
        ({"name": [2**53, 2**53 + 1], "predecessors": [2**53 + 1, None]}, None, "may have lost digits"),
        ({"duration": pandas.to_timedelta([4, 2], unit="D")}, None, 'task "dig": .*is a length of time'),
        ({"crew": [pandas.Series([1, 2]).to_numpy(), 1]}, None, 'task "dig": an amount'),
        ({"crew": [1, 1], "uses": ["crew", None]}, None, 'task "dig": .*both in "uses"'),
        ({}, {"from": ["dig"], "to": ["pour"], "type": ["fs"]}, 'row 0 of the links: the type "fs"'),
        ({}, {"from": ["dig"]}, 'row 0 of the links: a link needs "from" and "to"'),
    ],
)
def test_a_bad_table_is_refused(columns, links, message):
    with pytest.raises(ModelError, match=message):
        Model.from_pandas(pandas.DataFrame(TASKS | columns), {"crew": 4}, links and pandas.DataFrame(links))


@pytest.mark.parametrize(
    ("tasks", "resources", "message"),
    [
        (pandas.DataFrame({**TASKS, "weight": [5, 6]}), {"weight": 10}, '"weight" may mean an argument or a resource'),
        (pandas.DataFrame({"duration": [4, 2]}, index=["dig", None]), None, "of the tasks: the name is empty"),
        (TASKS, None, "the tasks must be a DataFrame, not dict"),
        (pandas.DataFrame(TASKS), ["crew"], "the resources must be a DataFrame or a dict"),
    ],
)
def test_what_could_be_misread_is_refused(tasks, resources, message):
    with pytest.raises(ModelError, match=message):
        Model.from_pandas(tasks, resources)


def test_times_stay_whole_numbers_beside_missing_ones():
    model = site()
    model.add_task("extra", 50, optional=True)
    table = model.solve().to_pandas().set_index("name")
    assert table["start"].dtype == "Int64" and table["start"].tolist() == [0, 4, pandas.NA]
    assert table.loc["pour", "uses"] == {"crane": 1, "crew": 2} and table["present"].tolist() == [True, True, False]
    model.horizon = 1
    assert model.solve().to_pandas()["end"].isna().tolist() == [True] * 3


def test_pandas_is_needed_only_for_tables():
    script = "import sys; sys.modules['pandas'] = None; import gantline; gantline.Model().solve().to_pandas()"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stderr.splitlines()[-1].startswith("ImportError: tables need pandas")
