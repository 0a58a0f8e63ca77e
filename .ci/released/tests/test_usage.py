"""The command still accepts each subcommand, flag and listed value of the release."""

import subprocess
from pathlib import Path

import pytest

USAGES = (Path(__file__).parents[1] / "stored/usages.txt").read_text().splitlines()


@pytest.mark.parametrize("usage", USAGES)
def test_is_accepted(usage):
    # Arguments are parsed in order, so a last --help ends the run once all before it are accepted.
    done = subprocess.run(["gantline", *usage.split(), "--help"], capture_output=True, encoding="utf-8")
    takes_a_value = usage.endswith("VALUE") and "invalid value 'VALUE'" in done.stderr
    assert done.returncode == 0 or takes_a_value, done.stderr
