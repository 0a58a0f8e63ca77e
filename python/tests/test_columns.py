"""Saying what a sheet's columns hold."""

import io

import pytest

import gantline

SHEET = "Name,Duration,Comes behind\ndig,2,\npour,3,dig\n"


def test_a_column_of_links_is_refused_until_it_is_mapped() -> None:
    with pytest.raises(gantline.InputError, match="names other rows"):
        gantline.read(io.StringIO(SHEET))
    for role, makespan in [("Predecessors", 5), (None, 3)]:
        with pytest.warns(gantline.Note):
            model = gantline.read(io.StringIO(SHEET), columns={"Comes behind": role})
        assert model.solve().objective == makespan
