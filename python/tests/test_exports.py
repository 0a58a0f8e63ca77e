"""Other solvers reach our optimum from the files that `gantline convert` writes."""

import json
import os
import random
import shutil
import subprocess
import sysconfig
from pathlib import Path

import highspy
import pytest
from richer_cases import BOTH, RESTING, RICHER

ROOT = Path(__file__).parents[2]
GANTLINE = shutil.which("gantline", path=sysconfig.get_path("scripts"))
SEEDS = range(int(os.environ.get("GANTLINE_SEED_FACTOR", "1")))
TERMS = ["makespan", "completion", "tardiness", "earliness", "late_tasks", "max_lateness", "cost"]
NAMES = ['"; solve satisfy; %', "a\nEnd\r\np cnf 0 0", "\\(1) */ \\", "基礎\u2028\x00", "x" * 600, "0"]
FEATURES = [
    "machines",
    "machines modes optional ranges",
    "machines levels modes",
    "pools",
    "pools modes optional",
    "pools levels changes",
    "pools ranges changes",
    "pools huge",
    "pools breaks ranges",
    "pools breaks providers optional",
    "machines setups modes",
    "machines setups providers",
    "machines budget modes",
    "machines stock optional",
    "pools energy breaks",
    "pools states ranges",
]
EXAMPLES = [
    "bicycle-parts",
    "brake-bus",
    "bridge",
    "deliveries",
    "kiln",
    "kitchen-refit",
    "paint-booth",
    "print-shop",
    "road-closure",
    "shop-fitting",
    "two-sites",
    "warehouse-shifts",
    "weekly-hours",
    "working-week",
]
EDGE_CASES = {
    "no task": {"tasks": []},
    "no task and a cost": {"tasks": [], "objective": ["cost", "max_lateness"]},
    "an empty choice": {"tasks": [], "one_of": [[]]},
    "a demand above the capacity": {
        "resources": [{"name": "r"}],
        "tasks": [{"name": "a", "duration": 1, "uses": {"r": 2}}],
    },
    "a stock that starts too full": {
        "resources": [{"name": "r", "kind": "stock", "initial": 2, "capacity": 1}],
        "tasks": [{"name": "a", "duration": 1}],
    },
    "a provider of a resource with setups": {
        "resources": [{"name": "r", "setups": [{"from": "x", "to": "x", "time": 1}]}],
        "tasks": [
            {"name": "a", "duration": 1, "uses": {"r": 1}, "family": "x"},
            {"name": "b", "duration": 1, "uses": {"r": 1}},
            {"name": "c", "duration": 1, "provides": {"r": 1}},
        ],
    },
    "a positive cycle": {"tasks": [{"name": "a", "duration": 1}], "links": [{"from": "a", "to": "a"}]},
    "no due date among those present": {
        "tasks": [{"name": "a", "duration": 5, "due": 1, "optional": True}],
        "objective": "max_lateness",
    },
}


def random_model(features, seed):
    rng = random.Random(f"{features} {seed}")
    has = set(features.split()).__contains__
    scale = 1009 if has("huge") else 1

    def stretch():
        start = rng.randint(0, 7)
        return [start, start + rng.randint(0, 3)]

    def mode():
        length = rng.choice([0, 1, 2, 2, 3, 3])
        most = 1 if has("machines") else 3
        made = {"duration": length, "cost": rng.randint(-1, 4), "uses": {}}
        for name in rng.sample("ab", rng.randint(1, 2)):
            made["uses"][name] = rng.randint(1, most) * scale - rng.randrange(scale)
        if has("ranges") and rng.random() < 0.5:
            made["duration"] = {"min": length, "max": length + rng.randint(1, 2)}
        if has("levels") and rng.random() < 0.7:
            made["duration"] = {"levels": sorted(rng.randint(0, 4) for _ in range(rng.randint(1, 3)))}
        if has("providers") and rng.random() < 0.4:
            made |= {"provides": {"a": rng.randint(1, 3)}, "uses": {"b": 1}}
        if has("budget") or has("stock"):
            made["consumes"] = {"stock": rng.randint(0, 2)}
        if has("stock"):
            made["produces"] = {"stock": rng.randint(0, 3)}
        if has("energy"):
            made["uses"]["energy"] = rng.randint(0, 2)
        if has("states"):
            made |= {"states": {"state": rng.sample("xyz", rng.randint(1, 2))}, "uses": {}}
        return made

    def task(name):
        made = {"name": name, "weight": rng.randint(0, 3), "release": max(0, rng.randint(-6, 3))}
        made["modes"] = [mode() for _ in range(rng.randint(1, 2) if has("modes") else 1)]
        if rng.random() < 0.7:
            made["due"] = rng.randint(0, 12)
        if rng.random() < 0.15:
            made["deadline"] = rng.randint(3, 12)
        if has("optional") and rng.random() < 0.5:
            made |= {"optional": True, "skip_cost": rng.randint(0, 9)}
        if has("breaks"):
            made["breaks"] = [stretch() for _ in range(rng.randint(0, 2))]
            made |= {"split": "breaks"} if rng.random() < 0.6 else {}
        if has("setups") and rng.random() < 0.8:
            made["family"] = rng.choice("xy")
        return made

    def link():
        first, second = sorted(rng.sample(range(len(tasks)), 2))
        made = {"from": tasks[first]["name"], "to": tasks[second]["name"], "min": rng.randint(-2, 2)}
        made["type"] = rng.choice(["FS", "FS", "SS", "FF", "SF"])
        return made | ({"max": made["min"] + rng.randint(0, 5)} if rng.random() < 0.3 else {})

    tasks = [task(name) for name in rng.sample(NAMES, 5)]
    resources = [{"name": name, "capacity": 1 if has("machines") else rng.randint(3, 4) * scale} for name in "ab"]
    if has("changes"):
        resources[0]["changes"] = [dict(zip(["start", "end"], stretch(), strict=True), capacity=rng.randint(0, 6))]
    if has("breaks"):
        resources[1]["breaks"] = [stretch(), stretch()]
    if has("providers") and not has("setups"):
        resources[0]["capacity"] = 2
    if has("setups"):
        families = sorted({task["family"] for task in tasks if "family" in task})
        resources[0]["setups"] = [{"from": a, "to": b, "time": rng.randint(0, 3)} for a in families for b in families]
    if has("budget"):
        resources.append({"name": "stock", "kind": "stock", "initial": rng.randint(3, 6)})
    if has("stock"):
        resources.append({"name": "stock", "kind": "stock", "initial": 2, "capacity": rng.randint(2, 5)})
    if has("energy"):
        resources.append({"name": "energy", "kind": "energy", "period": rng.randint(2, 3), "capacity": 4})
    if has("states"):
        resources.append({"name": "state", "kind": "state"})
    optional = [task["name"] for task in tasks if "optional" in task]
    terms = [*TERMS, f"end:{tasks[-1]['name']}"]
    sums = [{term: rng.randint(1, 2) for term in rng.sample(terms, 2)} for _ in range(2)]
    return {
        "resources": resources,
        "tasks": tasks,
        "links": [link() for _ in range(rng.randint(1, 3))],
        "one_of": [optional[:2]] if optional else [],
        "objective": rng.choice([sums[0], sums[0], sums]),
    }


MODELS = {f"{features}, seed {seed}": random_model(features, seed) for features in FEATURES for seed in SEEDS}
MODELS |= {name: json.loads((ROOT / f"examples/{name}.json").read_text()) for name in EXAMPLES} | EDGE_CASES
each_model = pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)


def run(*command, codes=(0,), given=None):
    done = subprocess.run(command, input=given, capture_output=True, encoding="utf-8", timeout=120, check=False)
    assert done.returncode in codes, done.stdout + done.stderr
    return done.stdout


def tool(name):
    path = shutil.which(name)
    if path is None and os.environ.get("CI") != "true":
        pytest.skip(f"{name} is not installed")
    assert path, f"{name} is not installed"
    return path


def optimum(model):
    """Our value for each rank, or None if there is no schedule."""
    result = json.loads(run(GANTLINE, "solve", "-", "--json", codes=(0, 3), given=json.dumps(model)))
    assert result["status"] in ("optimal", "infeasible")
    return [result["objective"]] if isinstance(result["objective"], int) else result["objective"]


def convert(model, path, *flags):
    run(GANTLINE, "convert", "-", "-o", path, *flags, given=json.dumps(model))
    return path


def gecode(model, folder, *flags):
    return run(tool("minizinc"), "--solver", "gecode", convert(model, folder / "model.mzn", *flags)).split("\n")


def gecode_optimum(model, folder, *flags):
    lines = gecode(model, folder, *flags)
    if "=====UNSATISFIABLE=====" in lines:
        return None
    assert "==========" in lines
    return json.loads(lines[0].removeprefix("objective "))


def refusal(model, to):
    command = [GANTLINE, "convert", "-", "--to", to]
    done = subprocess.run(command, input=json.dumps(model), capture_output=True, text=True, timeout=120, check=False)
    assert (done.returncode, done.stdout) == (2, "")
    return done.stderr


@each_model
def test_minizinc_reaches_our_optimum(model, tmp_path):
    assert gecode_optimum(model, tmp_path) == optimum(model)


@pytest.mark.parametrize("name", RICHER)
def test_minizinc_states_the_richer_features_within_a_safe_horizon(name, tmp_path):
    value, model = RICHER[name]
    assert gecode_optimum(model, tmp_path) == [value] == optimum(model)


@pytest.mark.parametrize("name", RICHER)
def test_the_other_formats_decline_the_richer_features(name):
    for to in ["lp", "psplib-mm", "progen-max", "fjsp"]:
        assert "the format does not cover" in refusal(RICHER[name][1], to)


def test_in_minizinc_a_team_provides_nothing_in_its_pauses(tmp_path):
    model = {
        "resources": [*RESTING, {"name": "m", "capacity": 0}],
        "tasks": [
            {"name": "a", "duration": 3, "needs": BOTH, "split": "breaks", "provides": {"m": 1}},
            {"name": "b", "duration": 2, "uses": {"m": 1}},
        ],
        "objective": "end:b",
    }
    assert gecode_optimum(model, tmp_path) == [8]


def test_minizinc_prints_who_is_assigned(tmp_path):
    model = {
        "resources": [{"name": NAMES[0], "skills": ["weld"]}, {"name": "bob"}],
        "tasks": [{"name": "a", "duration": 1, "needs": [{"skill": "weld"}]}],
        "rules": [{"name": NAMES[1], "any_of": [{"task": "a"}]}],
    }
    assert f"assigned task 1 need 0 resource {NAMES[0]}" in gecode(model, tmp_path)


def test_a_sum_for_which_no_horizon_is_safe_needs_one(tmp_path):
    model = {
        "tasks": [{"name": "a", "duration": 3}, {"name": "b", "duration": 1}],
        "rules": [{"name": "slow", "sum": [{"start": "b"}, {"end": "a", "times": -5}], "min": 0}],
    }
    assert 'rule "slow" weighs times against each other; give the model one (--within)' in refusal(model, "minizinc")
    assert gecode_optimum(model, tmp_path, "--within", "40") == [16]


@each_model
def test_highs_reaches_our_optimum(model, tmp_path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    assert highs.readModel(str(convert(model, tmp_path / "model.lp"))) == highspy.HighsStatus.kOk
    highs.run()
    ours = optimum(model)
    assert highs.modelStatusToString(highs.getModelStatus()) == ("Infeasible" if ours is None else "Optimal")
    values = dict(zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=False))
    for rank, value in enumerate(ours or [], start=1):
        assert round(values[f"rank_{rank}"]) == value


def schedule_within(model, time, folder):
    """The rows of a result, read from CaDiCaL's assignment by the file's comments."""
    path = convert(model, folder / "model.cnf", "--within", str(time))
    lines = run(tool("cadical"), "-q", path, codes=(10, 20)).splitlines()
    if "s UNSATISFIABLE" in lines:
        return None
    true = {word for line in lines for word in line.split()}
    rows = [{"name": task["name"], "absent": True} for task in model["tasks"]]
    for words in map(str.split, path.read_text(encoding="utf-8").splitlines()):
        if words[:2] == ["c", "variable"] and words[2] in true:
            task, mode, start, end = map(int, words[4::2])
            assert rows[task - 1].pop("absent")
            rows[task - 1] |= {"mode": mode, "start": start, "end": end}
    return rows


@each_model
def test_cadical_finds_a_schedule_within_our_makespan_and_none_within_less(model, tmp_path):
    model = model | {"objective": "makespan"}
    ours = optimum(model)
    if ours is None:
        assert schedule_within(model, 1000, tmp_path) is None
        return
    (makespan,) = ours
    assert makespan == 0 or schedule_within(model, makespan - 1, tmp_path) is None
    rows = schedule_within(model, makespan, tmp_path)
    assert rows is not None
    # The comments do not list pauses, which the checker would ask for.
    if not any("split" in task for task in model["tasks"]):
        result = tmp_path / "result.json"
        result.write_text(json.dumps({"status": "feasible", "objective": makespan, "tasks": rows}))
        run(GANTLINE, "check", "-", result, given=json.dumps(model))


def test_a_format_can_be_named_whatever_the_extension(tmp_path):
    shop = "2 2\n0 3 1 2\n1 4 0 6\n"
    assert run(GANTLINE, "convert", "-", "--to", "jobshop", given=shop) == shop
    run(GANTLINE, "convert", "-", "--to", "jobshop", "-o", tmp_path / "shop.txt", given=shop)
    assert (tmp_path / "shop.txt").read_text() == shop
    run(GANTLINE, "convert", "-", "-o", tmp_path / "shop.cnf", given=shop, codes=(2,))
    assert not (tmp_path / "shop.cnf").exists()
