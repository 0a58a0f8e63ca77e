"""Values, tidy tables, pictures and progress."""

import io
import pickle
import subprocess
import sys
import xml.etree.ElementTree as ElementTree

import pandas
import pytest
from matplotlib import pyplot
from support import EXAMPLES, example, hard_model, site

import gantline
from gantline import Calendar, Load, Model, RequestError


@pytest.fixture(scope="module")
def result():
    model = Model(calendar=Calendar("2027-03-01"), objective="tardiness")
    saw, crew = model.add_resource("saw", breaks=[(2, 3)]), model.add_resource("crew", 4, rate=2)
    ore = model.add_stock("ore", 5)
    model.add_task("late", 2, {saw: 1, crew: 3}, due=4, release=3, consumes={ore: 2}, family="$x^")
    model.add_task("early", 1, saw, due=3, deadline=1)
    model.add_task("never", 9, optional=True, due=0)
    return model.solve()


def test_any_term_and_any_sum_has_a_value(result):
    late, never = result.model.task("late"), result.model.task("never")
    assert [result.value(term) for term in ("tardiness", "makespan", "cost", "earliness")] == [1, 5, 12, 2]
    assert result.value(2 * late.end - never.start + late.on("saw") + ~never.present - 1) == 11
    assert result.value(never.present | (late.end == 5)) and not result.value(late.present.implies(late.end < 5))
    for quantity, message in (("makespn", "did you mean"), (late.on("sw"), "did you mean"), (late, "expected a term")):
        with pytest.raises(gantline.GantlineError, match=message):
            result.value(quantity)


def test_a_resource_has_a_sequence_a_load_and_a_utilisation(result):
    assert [(row.name, row.lateness, row.tardiness) for row in result.sequence("saw")] == [
        ("early", -2, 0),
        ("late", 1, 1),
    ]
    assert result.load("saw")[1:3] == (Load(1, 2, 0, 1, False), Load(2, 3, 0, 1, True))
    assert result.load("ore") == (Load(0, 3, 5, None, False), Load(3, 5, 3, None, False))
    assert (result.utilisation("saw"), result.utilisation("crew")) == (3 / 4, 6 / 20)
    with pytest.raises(RequestError, match="stock"):
        result.utilisation("ore")


def test_the_tables_are_tidy(result):
    tasks, assignments, load, resources = map(result.to_pandas, ("tasks", "assignments", "load", "resources"))
    assert tasks["lateness"].tolist() == [1, -2, pandas.NA]
    assert tasks["due_date"].tolist() == [pandas.Timestamp("2027-03-04"), pandas.Timestamp("2027-03-03"), pandas.NaT]
    held = [["early", "saw", 1], ["late", "saw", 1], ["late", "crew", 3]]
    assert assignments[["name", "resource", "amount"]].values.tolist() == held
    last = ["crew", 3, 5, 3, 4, False, pandas.Timestamp("2027-03-04"), pandas.Timestamp("2027-03-05")]
    assert load.query("resource == 'crew'").iloc[-1].tolist() == last
    assert resources.iloc[1].tolist() == ["crew", "renewable", 1, 3, 4, 0.3]


def test_without_a_schedule_tables_are_empty_and_the_rest_says_why():
    model = site()
    model.horizon = 1
    result = model.solve()
    assert all(result.to_pandas(table).empty for table in ("assignments", "load", "resources"))
    assert (result.objectives, result.history[-1].objective) == ((), None)
    for ask in (result.plot_gantt, lambda: result.sequence("crew"), lambda: result.value("cost")):
        with pytest.raises(RequestError, match="infeasible and has no schedule"):
            ask()


def test_the_history_ends_with_the_answer_and_survives_a_pickle():
    result = example("bridge.json").solve(threads=1)
    objectives = [step.objective for step in result.history if step.objective is not None]
    assert len(result.history) > 2 and objectives == sorted(objectives, reverse=True)
    assert result.history[-1] == (result.seconds, 104, 104) and result.gap == 0
    assert len(pickle.loads(pickle.dumps(result)).history) == len(result.history)
    assert [line.get_ydata()[-1] for line in result.plot_progress().lines] == [104, 104]


def boxes(ax):
    extents = (path.get_extents() for collection in ax.collections for path in collection.get_paths())
    return sorted({(box.x0, box.x1) for box in extents})


def test_plots_draw_the_schedule_on_the_axes_that_they_are_given(result):
    figure, (by_resource, by_task, load) = pyplot.subplots(3)
    assert result.plot_gantt(ax=by_resource) is by_resource
    result.plot_gantt("task", tasks=["early"], ax=by_task)
    result.plot_load("crew", ax=load)
    figure.canvas.draw()
    assert [label.get_text() for label in by_resource.get_yticklabels()] == ["saw", "crew"]
    assert (boxes(by_resource), boxes(by_task)) == ([(0, 1), (2, 3), (3, 5)], [(0, 1), (2, 3)])
    assert [text.get_text() for text in load.texts] == ["peak 3 of 4\n30% used"] and len(pyplot.get_fignums()) == 1
    for options in ({"by": "machine"}, {"color": "red"}, {"ax": figure}, {"tasks": ["erly"]}):
        with pytest.raises(gantline.GantlineError):
            result.plot_gantt(**options)


def test_each_example_can_be_drawn():
    ax = pyplot.subplots()[1]
    for model in [Model(), *map(gantline.read, sorted(EXAMPLES.glob("*.json")))]:
        result = model.solve(threads=1, work_limit=30_000)
        if result:
            assert height_of(result) <= 600
            for by in ("resource", "task"):
                assert result.plot_gantt(by, labels=False, ax=ax).get_xlim()[1] >= result.makespan
            assert result.to_pandas("resources")["utilisation"].dropna().between(0, 1).all()


def height_of(result):
    return float(ElementTree.fromstring(result._repr_svg_()).get("height"))


@pytest.mark.parametrize(("count", "deadline"), [(100, None), (3100, None), (50, 49)])
def test_a_large_result_fits_a_screen(count, deadline):
    model = Model(horizon=deadline)
    machines = [model.add_resource(f"<m{number}>") for number in range(count // 10)]
    for number in range(count):
        model.add_task(f"<t{number}> &", 1, machines[number // 10])
        if number:
            model.add_end_before_start(f"<t{number - 1}> &", f"<t{number}> &")
    result = model.solve(threads=1, work_limit=1_000_000)
    assert height_of(result) <= 600 and len(result._repr_svg_()) < 200_000
    if result:
        ax = result.plot_gantt("task")
        assert ax.figure.bbox.height <= 600 and len(ax.get_yticks()) <= 40


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize("stream", [Terminal, io.StringIO])
def test_progress_is_shown_only_on_request(stream, monkeypatch):
    monkeypatch.setattr(sys, "stderr", stream())
    site().solve()
    assert sys.stderr.getvalue() == ""
    site().solve(progress=True)
    shown = sys.stderr.getvalue()
    assert shown.endswith("best 6, bound 6, gap 0% (optimal)\n") and ("\r" in shown) == (stream is Terminal)


def test_progress_is_redrawn_while_the_solve_runs(monkeypatch):
    class OnceRedrawn:
        def is_set(self):
            return sys.stderr.getvalue().count("\r") > 1

    monkeypatch.setattr(sys, "stderr", Terminal())
    result = hard_model().solve(progress=True, threads=1, stop=OnceRedrawn())
    assert sys.stderr.getvalue().count("\r") > 2 and sys.stderr.getvalue().rstrip().endswith(f"({result.status})")


def test_only_tables_and_plots_need_other_packages():
    script = """if True:
        import sys
        sys.modules.update(pandas=None, numpy=None, matplotlib=None)
        import gantline
        model = gantline.Model()
        saw = model.add_resource("saw", setups=[[0, 1], [1, 0]])
        for number in range(40):
            model.add_task(number, 1, saw, family=0)
        result = model.solve(warm_start={0: 1})
        assert result.utilisation(saw) == 1 and result._repr_svg_()
        result.plot_gantt()
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stderr.splitlines()[-1].startswith("ImportError: plots need matplotlib")
