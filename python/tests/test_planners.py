"""Planners' files in Python: progress, ids, helpers, and the formats that MPXJ opens."""

import pickle
import shutil
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest

import gantline

PLANT = Path(__file__).parents[2] / "crates/formats/tests/formats/fixtures/plant.xer"
LEAVE = Path(__file__).parents[2] / "crates/gantline/tests/faults/leave-holds.xml"

# A process can start only one Java machine, and cannot fork safely after that.
THROUGH_MPXJ = """
import sys, gantline, jpype, mpxj
jpype.startJVM()
project = jpype.JClass("org.mpxj.reader.UniversalProjectReader")().read(sys.argv[1])
jpype.JClass("org.mpxj.primavera.PrimaveraPMFileWriter")().write(project, sys.argv[2])
result = gantline.read(sys.argv[2], ignore_resources=True).solve(time_limit=10)
print(result["Fit pumps"].id, result["Fit pumps"].end_date)
"""


def test_rows_have_ids_and_no_helpers_even_after_pickling():
    result = pickle.loads(pickle.dumps(gantline.read(PLANT).solve(time_limit=10)))
    assert [row.id for row in result] == ["A10", "A20", "A30", "A40", "B10", "B20", "B30", "B40", "B50"]
    assert result["Fence"].start_date == date(2027, 3, 15)


@pytest.mark.parametrize("path", [PLANT, LEAVE])
def test_pictures_and_loads_show_no_helpers(path):
    result = gantline.read(path).solve(time_limit=10)
    names = [row.name for row in result]
    assert len(result.to_pandas()) == len(names)
    assert "<svg" in result._repr_svg_()
    for by in ("task", "resource"):
        labels = [label.get_text() for label in result.plot_gantt(by=by).get_yticklabels()]
        assert labels and not any("lag" in label or "while others" in label for label in labels)


def test_a_person_has_one_load_during_anothers_leave():
    result = gantline.read(LEAVE).solve(time_limit=10)
    assert [row.name for row in result.sequence("Bob")] == ["Design", "Other"]
    assert result.utilisation("Bob") == 1


def test_now_and_ignore_resources_are_arguments_of_read():
    result = gantline.read(PLANT, now=date(2027, 3, 15), ignore_resources=True).solve(time_limit=10)
    assert (result["Dig"].start_date, result["Dig"].end_date) == (date(2027, 3, 3), date(2027, 3, 17))
    assert result["Fence"].start_date == date(2027, 3, 15)


def test_an_mpp_file_names_the_extra_that_it_needs(tmp_path, monkeypatch):
    path = tmp_path / "plan.mpp"
    path.write_bytes(b"\xd0\xcf\x11\xe0" + bytes(100))
    monkeypatch.setitem(sys.modules, "jpype", None)
    with pytest.raises(gantline.UnsupportedError, match=r"gantline\[mpxj\]"):
        gantline.read(path)


@pytest.mark.skipif(shutil.which("java") is None, reason="MPXJ needs Java")
def test_primaveras_xml_opens_through_mpxj(tmp_path):
    command = [sys.executable, "-c", THROUGH_MPXJ, PLANT, tmp_path / "plant.xml"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.stdout.endswith("B20 2027-03-25\n"), done.stderr
