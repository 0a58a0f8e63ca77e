"""The package and the command give the same answers."""

import json
import re
import signal
import subprocess
import sys
import time

import pytest
from support import EXAMPLES, REPEATABLE, REPEATABLE_FLAGS, ROOT, command, example, hard_model, timeless

import gantline

# The last folder is not part of the repository, and is used where it exists.
FOLDERS = [EXAMPLES, ROOT / "crates/gantline/tests/cases", ROOT.parent / "shared/cases"]
FILES = [
    pytest.param(path, id=str(path.relative_to(folder.parent.parent)))
    for folder in FOLDERS
    for path in sorted([*folder.glob("*.json"), *folder.glob("*.csv")])
    if path.name != "expected.csv" and not path.stem.endswith("-resources")
]


@pytest.mark.parametrize("path", FILES)
def test_each_file_gets_the_same_result(path):
    resources = path.with_name(f"{path.stem}-resources.csv")
    resources, flags = (resources, ["--resources", resources]) if resources.exists() else (None, [])
    printed = command("solve", path, "--json", *flags, *REPEATABLE_FLAGS)
    model = gantline.read(path, resources=resources)
    assert timeless(model.solve(**REPEATABLE).to_json()) == timeless(printed)
    assert model.to_json() == command("convert", path, *flags)


@pytest.mark.parametrize(
    "options",
    [
        {"seed": 5},
        {"objective": "makespan+2*completion"},
        {"method": "irs", "irs_variant": 2, "budget_ratio": 3},
        {"search": "hot-start", "propagation": "energetic"},
        {"method": "disjunctive"},
        {"plan": True},
    ],
    ids=str,
)
def test_each_option_means_the_same(options):
    flags = [f"--{key.replace('_', '-')}" + ("" if value is True else f"={value}") for key, value in options.items()]
    printed = command("solve", EXAMPLES / "bridge.json", "--json", "--threads=1", "--work-limit=30000", *flags)
    result = example("bridge.json").solve(threads=1, work_limit=30_000, **options)
    assert timeless(result.to_json()) == timeless(printed)


@pytest.mark.parametrize("option", ["method", "search", "propagation"])
def test_every_choice_of_the_command_is_offered(option):
    refused = subprocess.run(["gantline", "solve", "-", f"--{option}=?"], capture_output=True, text=True)
    choices = re.search(r"possible values: (.*)\]", refused.stderr)[1]
    with pytest.raises(gantline.RequestError, match=f"{option}: .* is not one of: {choices}$"):
        gantline.Model().solve(**{option: "?"})


@pytest.mark.parametrize(("format", "name"), [("mzn", "minizinc"), ("mmlib", "mmlib"), ("csv", "csv")])
def test_a_model_is_written_the_same(format, name):
    source = command("generate", "jobshop", "--jobs", "2", "--machines", "2")
    printed = subprocess.run(["gantline", "convert", "-", "--to", name], input=source.encode(), capture_output=True)
    assert gantline.Model.from_json(source).render(format).strip() == printed.stdout.strip()


def test_explain_is_the_same():
    explanation = example("bakery.json").explain(**REPEATABLE)
    arguments = ["explain", EXAMPLES / "bakery.json", *REPEATABLE_FLAGS]
    assert timeless(explanation.to_json()) == timeless(command(*arguments, "--json"))
    assert f"{explanation}\n" == command(*arguments)


def test_pareto_is_the_same():
    printed = command("pareto", EXAMPLES / "two-sites.json", "--json", *REPEATABLE_FLAGS)
    assert timeless(example("two-sites.json").pareto(**REPEATABLE).to_json()) == timeless(printed)


def test_simulate_is_the_same(tmp_path):
    result = example("brake-bus.json").solve()
    result.write(tmp_path / "result.json")
    simulation = result.simulate(overruns={"brake command": 2}, runs=50, overrun_probability=0.4, seed=3)
    flags = ["--overrun=brake command=2", "--runs=50", "--overrun-probability=0.4", "--seed=3"]
    arguments = ["simulate", EXAMPLES / "brake-bus.json", tmp_path / "result.json", *flags]
    assert (simulation.to_json(), f"{simulation}\n") == (command(*arguments, "--json"), command(*arguments))


def test_replan_and_the_flags_for_reading_are_the_same(tmp_path):
    house, first = EXAMPLES / "house.csv", tmp_path / "first.json"
    flags = ["--start=2027-03-01", "--week=mon-sat", "--holidays=2027-03-26", *REPEATABLE_FLAGS]
    command("solve", house, *flags, "-o", first)
    printed = command("solve", house, *flags, "--capacity=Crew=4", "--from", first, "--now=2027-03-15", "--json")
    model = gantline.read(house, start="2027-03-01", week="mon-sat", holidays=["2027-03-26"], capacities={"Crew": 4})
    assert timeless(model.replan(first, "2027-03-15", **REPEATABLE).to_json()) == timeless(printed)


def test_the_package_holds_the_command():
    def run(*args):
        return subprocess.run([sys.executable, "-m", "gantline", *args], capture_output=True, text=True)

    assert json.loads(run("solve", EXAMPLES / "bakery.json", "--json").stdout)["objective"] == 165
    assert run("--version").stdout == f"gantline {gantline.__version__}\n"
    assert run("solve", "no such file").returncode == 2


def test_ctrl_c_ends_the_packaged_command_while_it_waits_for_input():
    arguments = [sys.executable, "-m", "gantline", "convert", "-"]
    with subprocess.Popen(arguments, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        # More than a pipe holds, so the command is reading by the time that this returns.
        process.stdin.write(b" " * 2**21)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT


def test_ctrl_c_makes_the_packaged_command_print_its_best(tmp_path):
    hard_model().write(tmp_path / "hard.json")
    arguments = [sys.executable, "-m", "gantline", "solve", tmp_path / "hard.json", "--json", "--time-limit=600"]
    # Nothing shows when the search has begun, and before that Ctrl-C ends the process.
    for patience in (1, 4, 16):
        with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
            time.sleep(patience)
            process.send_signal(signal.SIGINT)
            printed = process.communicate(timeout=60)[0]
        if process.returncode == 0:
            break
    assert json.loads(printed)["status"] == "feasible"
