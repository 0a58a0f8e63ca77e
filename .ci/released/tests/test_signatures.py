"""The package keeps each public name, parameter and default of the release."""

import os
from pathlib import Path

import griffe

TODAY = Path(__file__).parents[3]


def load(checkout):
    return griffe.load("gantline", search_paths=[Path(checkout) / "python"], allow_inspection=False)


def test_griffe_finds_no_break():
    breaks = griffe.find_breaking_changes(load(os.environ["GANTLINE_RELEASED"]), load(TODAY))
    assert [it.explain() for it in breaks] == []
