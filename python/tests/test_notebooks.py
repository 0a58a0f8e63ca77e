"""The notebooks of examples/ are stored without outputs, and run. Their cells are plain Python, and need no kernel."""

import json
import warnings

import pytest
from matplotlib import pyplot
from support import EXAMPLES

import gantline

NOTEBOOKS = sorted(EXAMPLES.glob("*.ipynb"))


def cells_of(path):
    return [cell for cell in json.loads(path.read_text(encoding="utf-8"))["cells"] if cell["cell_type"] == "code"]


def code_cells(path):
    return ["".join(cell["source"]) for cell in cells_of(path)]


def test_the_notebooks_are_found_and_hold_no_outputs():
    assert [path.stem for path in NOTEBOOKS] == ["crew", "factory", "ovens", "what-if"]
    assert not any(cell["outputs"] or cell["execution_count"] for path in NOTEBOOKS for cell in cells_of(path))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_runs_and_its_pictures_fit_a_screen(path, monkeypatch):
    monkeypatch.chdir(EXAMPLES)
    names = {}
    with warnings.catch_warnings():
        warnings.simplefilter("error", gantline.Note)
        warnings.filterwarnings("ignore", "in this sheet")
        for source in code_cells(path):
            exec(compile(source, path.name, "exec"), names)
    results = [value for value in names.values() if isinstance(value, gantline.Result)]
    assert results and all(results) and pyplot.get_fignums()
    for figure in map(pyplot.figure, pyplot.get_fignums()):
        figure.canvas.draw()
        assert figure.bbox.height <= 600
