"""Tasks with calendars of their own."""

import io
import json
import pickle

import pytest

import gantline
from gantline import Calendar, Model

MONDAYS = Calendar(week="mon")
CURING = b"ID,Name,Duration,Predecessors\n1,Pour,4 days,\n2,Cure,3 edays,1\n3,Strip,1 day,2\n"

COPIES = {
    "itself": lambda model: model,
    "json": lambda model: Model.from_json(model.to_json()),
    "pickle": lambda model: pickle.loads(pickle.dumps(model)),
    "reader": lambda model: gantline.read(io.StringIO(model.to_json())),
}
each_copy = pytest.mark.parametrize("copy", COPIES.values(), ids=COPIES)


def inspections():
    model = Model(calendar=Calendar("2027-03-01"))
    model.add_resource("inspector")
    for name in ("roof", "drains"):
        model.add_task(name, 1, "inspector", calendar=MONDAYS)
    model.add_task("report", 1, calendar=Calendar(week="fri"))
    return model


def calendar_names(model):
    document = json.loads(model.to_json())
    names = [task["calendar"] for task in document["tasks"]]
    assert set(names) == set(document["calendars"])
    return names


@each_copy
def test_tasks_share_a_calendar_and_keep_to_it(copy):
    model = copy(inspections())
    roof, drains, report = calendar_names(model)
    assert roof == drains != report
    result = model.solve()
    assert (result.status, result["report"].start) == ("optimal", 4)
    assert {result["roof"].start, result["drains"].start} == {0, 5}


@each_copy
def test_a_later_task_joins_the_calendar_and_a_change_touches_one_task(copy):
    model = copy(inspections())
    model.add_task("wiring", 1, "inspector", calendar=model.task("roof").calendar)
    roof, _, _, wiring = calendar_names(model)
    assert (wiring, model.solve().objective) == (roof, 11)
    model.task("wiring").calendar = Calendar(week="tue")
    result = model.solve()
    assert (result.objective, result["wiring"].start) == (6, 1)


@each_copy
def test_a_sheet_with_elapsed_time_can_be_edited_and_solved(copy):
    def last_day(model):
        result = model.solve()
        assert result.status == "optimal" and model.check(result) == []
        return str(result["Strip"].start_date)[:10]

    model = copy(gantline.read(io.BytesIO(CURING), format="csv", start="2027-03-01"))
    # The concrete cures from Friday to Sunday.
    assert last_day(model) == "2027-03-08"
    day = model.task("Strip").duration
    model.task("Pour").duration += day
    assert last_day(model) == "2027-03-09"
    inspect = model.add_task("Inspect", day, calendar=model.task("Strip").calendar)
    model.add_end_before_start("Cure", inspect)
    model.add_end_before_start(inspect, "Strip")
    assert last_day(model) == "2027-03-10"
