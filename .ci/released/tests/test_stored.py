"""The models, results, plans, fronts and pickles that the release wrote open whole, and check."""

import json
import pickle
import subprocess
from pathlib import Path

import pytest
from answers import answers

import gantline

STORED = Path(__file__).parents[1] / "stored"


def each(*patterns):
    paths = [path for pattern in patterns for path in sorted(STORED.glob(pattern))]
    assert paths
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.name)


def beside(path, kind):
    return path.with_name(f"{path.name.split('.')[0]}.{kind}.json")


def command(*args, input=None):
    done = subprocess.run(["gantline", *map(str, args)], input=input, capture_output=True, encoding="utf-8")
    assert done.returncode in (0, 3), done.stdout + done.stderr
    return done.stdout


def assert_keeps(now, then, place=""):
    """Keys may have been added, but none is lost or changed."""
    if isinstance(then, dict):
        for key, value in then.items():
            assert key in now, f"{place}/{key} is lost"
            assert_keeps(now[key], value, f"{place}/{key}")
    elif isinstance(then, list):
        assert len(now) == len(then), place
        for number, pair in enumerate(zip(now, then, strict=True)):
            assert_keeps(*pair, f"{place}/{number}")
    else:
        assert now == then, place


@each("*.model.json")
def test_a_model_opens_whole_and_has_the_same_optimum(path):
    assert_keeps(json.loads(command("convert", path)), json.loads(path.read_text()))
    then = json.loads(beside(path, "result").read_text())
    now = json.loads(command("solve", path, "--json", "--threads", "1"))
    assert now.keys() >= then.keys()
    assert (now["status"], now.get("objective")) == (then["status"], then.get("objective"))


@each("*.result.json", "*.replanned.json", "*.plan.json")
def test_a_result_opens_whole_and_checks(path):
    then = json.loads(path.read_text())
    model = gantline.read(beside(path, "model"))
    assert model.check(path) == []
    result = model.read_result(path)
    # The reason is not read back from a file.
    assert_keeps(json.loads(result.to_json()), {key: value for key, value in then.items() if key != "why"})
    if then["tasks"]:
        command("check", beside(path, "model"), path)
        assert model.solve(resume=result, threads=1).status == "optimal"
    if "order" in then:
        command("simulate", beside(path, "model"), path)


@each("*.front.json")
def test_each_point_of_a_front_checks(path):
    then = json.loads(path.read_text())["points"]
    for point in then:
        command("check", beside(path, "model"), "-", input=json.dumps(point))
    now = json.loads(command("pareto", beside(path, "model"), "--json"))["points"]
    assert [point["objective"] for point in now] == [point["objective"] for point in then]


@each("*.pickle")
def test_a_pickle_opens_whole_and_can_be_used(path):
    value, then = pickle.loads(path.read_bytes())
    assert_keeps(answers(value), then)
    assert_keeps(answers(pickle.loads(pickle.dumps(value))), then)
    if isinstance(value, gantline.Result) and value:
        assert value.model.check(value) == []
        assert value.model.solve(threads=1).objective <= value.objective
    if isinstance(value, gantline.Model):
        before = value.solve(threads=1).status
        value.add_task("one more", 1)
        assert value.solve(threads=1).status == before
