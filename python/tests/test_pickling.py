"""What a release pickles, every later one must open."""

import pickle
from pathlib import Path

import pytest
from support import EXAMPLES, REPEATABLE, site, timeless

import gantline

# Written by version 0.1.0 with protocol 0, which is text. Never write it anew.
STORED = Path(__file__).with_name("site-0.1.0.pickle")


def again(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize("name", [*(path.name for path in sorted(EXAMPLES.glob("*.json"))), "house.csv"])
def test_each_example_and_its_result_survive(name):
    model = gantline.read(EXAMPLES / name)
    result = model.solve(**REPEATABLE)
    assert timeless(again(model).solve(**REPEATABLE).to_json()) == timeless(result.to_json())
    restored = again(result)
    assert (restored.to_json(), restored.tasks, restored.order) == (result.to_json(), result.tasks, result.order)
    assert model.solve(resume=restored).objective == result.objective


def test_a_stored_pickle_opens():
    model, dig, result = pickle.loads(STORED.read_bytes())
    assert model.to_json() == site().to_json() and (result.status, result["pour"].start) == ("optimal", 4)
    dig.duration = 1
    assert model.solve().objective == 3


def test_a_pickle_names_nothing_private_and_one_from_the_future_is_refused():
    model = site()
    assert b"gantline._" not in pickle.dumps((model, model.tasks, model.links, model.solve(), model.explain()))
    with pytest.raises(gantline.RequestError, match="newer Gantline"):
        gantline.Model().__setstate__({"version": 2})


def test_the_reason_survives():
    model = site()
    model.horizon = 5
    result = model.solve()
    assert again(result).why == result.why and result.why.sentences[-1] in str(again(result))


def test_a_model_stays_open_to_change_and_keeps_what_the_user_has_set():
    model = gantline.Model(calendar=gantline.Calendar("2027-03-01"))
    model.add_resource("Ann", calendar=gantline.Calendar(week="mon"))
    model.scenario = "wet spring"
    restored = again(model)
    restored.add_task("survey", 200, "Ann", split="breaks")
    assert (restored.solve().objective, restored.scenario) == (199 * 5 + 1, "wet spring")


def test_errors_survive():
    for call in (lambda: gantline.read("missing"), lambda: site().task("dug"), lambda: site().solve(seed=-1)):
        with pytest.raises(gantline.GantlineError) as raised:
            call()
        assert (type(again(raised.value)), str(again(raised.value))) == (raised.type, str(raised.value))
    assert again(gantline.Interrupted(site().solve())).result.objective == 6
