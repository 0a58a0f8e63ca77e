"""What the tests share. `./test.sh` puts the `gantline` command on the path."""

import json
import subprocess
from pathlib import Path

import gantline

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"

REPEATABLE = {"threads": 1, "work_limit": 2_000_000, "time_limit": None}
REPEATABLE_FLAGS = ["--threads", "1", "--work-limit", "2000000", "--time-limit", "none"]


def command(*args):
    """The command's standard output, for any answer but an error."""
    done = subprocess.run(["gantline", *map(str, args)], capture_output=True, encoding="utf-8", timeout=120)
    assert done.returncode in (0, 3, 4), done.stderr
    return done.stdout


def timeless(text):
    """A JSON answer without the one key that differs from run to run."""
    return {key: value for key, value in json.loads(text).items() if key != "seconds"}


def example(name):
    return gantline.read(EXAMPLES / name)


def site():
    model = gantline.Model()
    crane, crew = model.add_resource("crane"), model.add_resource("crew", 4)
    dig = model.add_task("dig", 4, uses={crew: 3})
    pour = model.add_task("pour", 2, uses={crew: 2, crane: 1}, deadline=12)
    model.add_end_before_start(dig, pour, max=3)
    return model


def hard_model():
    """It has a schedule at once, and no proof within any test's patience."""
    return gantline.Model.from_json(command("generate", "jobshop", "--jobs", "30", "--machines", "20", "--seed", "1"))
