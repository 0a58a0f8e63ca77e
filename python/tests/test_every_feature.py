"""Models with every feature pass through the package whole. A Rust test holds that these files have them all."""

import json
import pickle
from pathlib import Path

import pytest
from support import ROOT, example

import gantline
from gantline._document import Document

FILES = sorted((ROOT / "crates/gantline/tests/every_feature").glob("*.json"))
each_file = pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)


def test_the_files_are_found() -> None:
    assert [path.stem for path in FILES] == ["levels", "richer", "rules", "uncertain"]


@each_file
def test_edits_copies_and_pickles_keep_the_model_whole(path: Path) -> None:
    model = gantline.read(path)
    whole = model.to_json()
    model.remove(model.add_task("extra", 1))
    for row in json.loads(whole)["tasks"]:
        model.task(row["name"]).update()
    for row in json.loads(whole)["resources"]:
        model.resource(row["name"]).update()
    for other in (model, model.copy(), pickle.loads(pickle.dumps(model)), gantline.Model.from_json(whole)):
        assert other.to_json() == whole


@each_file
def test_a_result_is_kept_whole_and_planners_files_note_their_losses(path: Path) -> None:
    model = gantline.read(path)
    result = model.solve(threads=1, work_limit=300_000)
    back = pickle.loads(pickle.dumps(result))
    assert (back.tasks, back.model.to_json(), model.check(back)) == (result.tasks, model.to_json(), [])
    lost = {"levels": "criticality levels", "richer": "rules", "rules": "families", "uncertain": "uncertain durations"}[
        path.stem
    ]
    for extension in ("csv", "xlsx", "xml"):
        with pytest.warns(gantline.Note) as notes:
            result.render(extension)
        assert any(lost in str(note.message) for note in notes)
    for extension in ("html", "svg"):
        assert next(iter(result)).name.encode() in result.render(extension)


@each_file
@pytest.mark.parametrize("extension", ["mzn", "lp", "cnf", "sm", "mm", "rcp", "sch", "jsp", "tai", "fjs"])
def test_exports_decline_by_name(path: Path, extension: str) -> None:
    model = gantline.read(path)
    if path.stem == "levels" and extension in ("mzn", "lp", "cnf"):
        assert b"brake" in model.render(extension)
        return
    if path.stem == "richer":
        if extension == "mzn":
            assert b"hull" in model.render(extension)
        else:
            with pytest.raises(gantline.RequestError, match="which (task|resource)"):
                model.render(extension)
        return
    declined = {"levels": "criticality levels", "rules": "pauses at any time", "uncertain": "uncertain durations"}
    with pytest.raises(gantline.RequestError, match=f"{declined[path.stem]}.*which task"):
        model.render(extension)


def test_keys_that_the_builder_does_not_know_are_passed_on() -> None:
    root = {
        "version": 1,
        "novel": {"a": 1},
        "resources": [{"name": "r", "novel": 2}],
        "tasks": [{"name": "a", "duration": 1, "novel": 3}, {"name": "b", "duration": 1}],
        "links": [{"from": "a", "to": "b", "novel": 4}, {"from": "a", "to": "b"}],
        "one_of": [],
    }
    document = Document.parse(json.dumps(root))
    assert document.links == [gantline.Link("a", "b", "FS", 0, None)] * 2
    assert json.loads(document.copy().to_json()) == root


def test_a_replanned_result_is_marked_and_a_pickle_without_the_mark_still_knows() -> None:
    model = example("bridge.json")
    first = model.solve(threads=1)
    replanned = model.replan(first, 3, threads=1)
    assert "conditional" not in json.loads(first.to_json())
    state = replanned.__getstate__()
    fields = json.loads(state["result"])
    assert fields.pop("conditional") is True
    old = gantline.Result.__new__(gantline.Result)
    old.__setstate__({**state, "result": json.dumps(fields)})
    assert (first._conditional, replanned._conditional, old._conditional) == (False, True, True)
    with pytest.raises(gantline.RequestError, match="replanned"):
        model.solve(resume=old)
