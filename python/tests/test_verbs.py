"""Results, and the verbs that make and take them."""

import io
import json
import pickle
import xml.etree.ElementTree as ElementTree
from datetime import date, datetime

import pytest
from support import EXAMPLES, example, hard_model, site

import gantline
from gantline import Calendar, Mode, Model, RequestError, Status, Uncertain

AWKWARD_NAME = '</script><b>=1+1 "é"\n基礎'


def test_a_row_holds_the_solvers_choices():
    model = Model(objective=["cost", "makespan"])
    author = model.add_resource("author", breaks=[(5, 7)])
    draft = model.add_task("draft", modes=[Mode(3, cost=4), Mode(7, name="own", uses=author)], split="breaks")
    index = model.add_task("index", 1, optional=True, cost=1)
    result = model.solve()
    assert result[draft] == gantline.ScheduledTask("draft", 0, 9, 1, "own", {"author": 1}, ((0, 5), (7, 9)))
    assert (result[draft].duration, result.objective, result.bound, result.makespan) == (7, (0, 9), (0, 9), 9)
    assert (result[index].start, result[index].present, index in result, draft in result) == (None, False, False, True)
    assert (list(result), result.tasks) == ([result[draft]], (result[draft], result[index]))
    assert result.status is Status.OPTIMAL and f"{result.status}" == "optimal" and result.why is None
    with pytest.raises(KeyError, match='^no task is named "daft"; did you mean "draft"'):
        result["daft"]


def test_without_a_schedule_there_is_none_and_a_reason():
    model = site()
    model.task("pour").deadline = 5
    result = model.solve()
    assert (result.status, result.objective, result.tasks, result["dig"].start) == ("infeasible", None, None, None)
    assert not result and not result["dig"] and list(result) == []
    assert result.why.tasks == ("dig", "pour") and result.why.sentences[-1] in str(result)
    assert model.solve(why=False).why is None
    deadline = next(member for member in model.explain().why.members if member["rule"] == "deadline")
    assert deadline["to_get_schedule"] == 1


def test_dates_are_days_or_moments_as_the_unit_is():
    for unit, end in (("day", date(2027, 3, 8)), ("hour", datetime(2027, 3, 5, 10))):
        model = Model(calendar=Calendar("2027-03-01", unit=unit))
        model.add_task("dig", 2, release=date(2027, 3, 5))
        assert model.solve()["dig"].end_date == end
    model.calendar = Calendar("2027-03-01", unit="hour", hours=["22:00-24:00"])
    assert model.solve()["dig"].end_date == datetime(2027, 3, 6)
    model.task("dig").duration = 10**9
    assert model.solve()["dig"].end > 10**9


@pytest.mark.parametrize(
    "options",
    [{"time_limit": -1}, {"time_limit": "5"}, {"threads": 1.5}, {"seed": -1}, {"irs_variant": 2}, {"resume": 3}],
    ids=str,
)
def test_a_bad_option_is_named(options):
    with pytest.raises(RequestError, match=next(iter(options))):
        site().solve(**options)


def test_a_method_refuses_what_it_does_not_cover():
    with pytest.raises(gantline.UnsupportedError):
        example("kitchen-refit.json").solve(method="irs")


def test_resume_keeps_the_schedule_and_the_bound():
    model = hard_model()
    first = model.solve(threads=1, work_limit=300_000)
    second = Model.from_json(model.to_json()).solve(threads=1, work_limit=1, resume=first)
    assert second.objective <= first.objective and second.bound >= first.bound


def test_resume_refuses_a_bound_that_speaks_of_something_else():
    model = site()
    result = model.solve()
    with pytest.raises(RequestError, match="another model or objective"):
        model.solve(resume=result, objective="completion")
    with pytest.raises(RequestError, match="replanned"):
        model.solve(resume=model.replan(result, 1))
    model.task("dig").duration = 1
    with pytest.raises(RequestError, match="another model"):
        model.solve(resume=result)


def relaxed_after_a_solve():
    """A model whose optimum is 4, and an optimal result of 8 from before it changed, whose schedule is still valid."""
    model = Model()
    saw = model.add_resource("saw")
    model.add_task("a", 4, saw)
    model.add_task("b", 4, saw)
    stale = model.solve()
    saw.capacity = 2
    return model, stale


def test_a_bound_from_a_file_is_not_resumed_from():
    model, stale = relaxed_after_a_solve()
    stored = model.read_result(io.StringIO(stale.to_json()))
    explained = model.explain(io.StringIO(stale.to_json())).result
    for start in (stored, pickle.loads(pickle.dumps(stored)), explained, model.explain(stored).result):
        assert model.solve(resume=start).objective == gantline.solve_in_rounds(model, resume=start).objective == 4


def test_a_schedule_from_a_file_is_resumed_from():
    model = hard_model()
    first = model.solve(threads=1, work_limit=300_000)
    stored = model.read_result(io.StringIO(json.dumps({"tasks": json.loads(first.to_json())["tasks"]})))
    assert model.solve(threads=1, work_limit=1, resume=stored).objective <= first.objective


def test_explain_does_not_repeat_a_proof_that_speaks_of_something_else():
    model, stale = relaxed_after_a_solve()
    for result in (stale, model.replan(stale, now=3)):
        explained = model.explain(result).result
        assert (result.status, explained.status, explained.objective) == ("optimal", "feasible", result.objective)
    assert model.explain(model.solve()).result.status == "optimal"


def test_replan_keeps_the_past_and_notes_what_has_gone():
    model = site()
    earlier = model.solve()
    model.remove(model.task("pour"))
    urgent = model.add_task("urgent", 1, {"crew": 4}, weight=100)
    with pytest.warns(gantline.Note, match='"pour"'):
        later = model.replan(earlier, now=1, objective="completion", threads=1)
    assert (later["dig"].start, later[urgent].start) == (0, 4)
    with pytest.raises(RequestError, match="now: .*no dates"):
        model.replan(earlier, date(2027, 1, 1))


def test_check_takes_any_result_and_read_result_only_a_valid_one(tmp_path):
    model = site()
    result = model.solve()
    result.write(tmp_path / "result.json")
    assert model.check(result) == [] and model.read_result(tmp_path / "result.json").tasks == result.tasks
    foreign = json.dumps({"tasks": [{"name": "dig", "start": 0, "end": 4}, {"name": "pour", "start": 5, "end": 7}]})
    assert model.read_result(io.StringIO(foreign)).objective == 7
    model.task("pour").deadline = 5
    assert model.check(result) == ['"pour" ends at 6, after its deadline at 5']
    for verb in (model.read_result, model.explain):
        with pytest.raises(RequestError, match="after its deadline"):
            verb(tmp_path / "result.json")


def test_explain_gives_slack_chain_and_gains():
    model = site()
    model.add_task("fence", 1)
    explanation = model.explain(model.solve())
    assert (explanation.critical_chain, explanation.slack["pour"]) == (("dig", "pour"), 0)
    assert explanation.slack["fence"] == 5 and gantline.Gain("crew", 6, True) in explanation.gains


def test_each_point_of_a_front_is_a_valid_result():
    model = example("kitchen-refit.json")
    front = model.pareto(["cost", {"makespan": 2}])
    assert front.complete and [point.objective for point in front] == [(0, 22), (6, 20), (9, 18), (15, 16)]
    for point in front:
        assert point.proved and model.check(point.result, objective="cost,2*makespan") == []
    with pytest.raises(RequestError, match="two objectives"):
        site().pareto()


def test_simulate_counts_drops_and_refuses_what_does_not_fit():
    result = example("brake-bus.json").solve()
    simulation = result.simulate(runs=20, overrun_probability=1)
    assert (simulation.runs, simulation.failed_runs, simulation.drops["brake command"]) == (20, 0, 0)
    assert sum(simulation.drops.values()) >= 20 and simulation.sample["dropped"]
    with pytest.raises(gantline.UnknownNameError):
        result.simulate(overruns={"brake": 1})
    with pytest.raises(RequestError, match="brake command"):
        result.simulate(durations={"brake command": 99})


def test_a_dispatcher_carries_out_a_plan():
    model = Model()
    cure, coat = model.add_task("cure", Uncertain(2, 6)), model.add_task("coat", 1)
    model.add_end_before_start(cure, coat, max=1)
    result = model.solve()
    assert (result.objective, result.best_case, result.order) == (7, 3, ())
    dispatcher = result.dispatch()
    dispatcher.started(cure, dispatcher.next_start)
    with pytest.raises(RequestError, match='"coat"'):
        dispatcher.started(coat, 1)
    dispatcher.ended(cure, 3)
    assert dispatcher.ready(3) == [("coat", 4)] and not dispatcher.finished
    dispatcher.started(coat, 4)
    dispatcher.ended(coat, 5)
    assert dispatcher.finished
    assert site().solve(plan=True).dispatch().ready(0) == [("dig", 0)]
    with pytest.raises(RequestError, match="no plan"):
        site().solve().dispatch()


@pytest.mark.parametrize("extension", ["csv", "xlsx", "xml"])
def test_a_written_schedule_reads_back(extension, tmp_path):
    model = gantline.read(EXAMPLES / "house.csv", start=date(2027, 3, 1), capacities={"Crew": 3, "Plumber": "100%"})
    result = model.solve()
    result.write(tmp_path / f"house.{extension}")
    assert gantline.read(tmp_path / f"house.{extension}").solve().objective == result.objective
    assert gantline.read(io.BytesIO(result.render(extension))).solve().objective == result.objective


def test_what_a_file_loses_or_a_reader_assumes_is_a_note(tmp_path):
    with pytest.warns(gantline.Note, match="mode"):
        example("kitchen-refit.json").write(tmp_path / "refit.csv")
    with pytest.warns(gantline.Note) as notes:
        model = example("house.csv")
    assert model.notes == tuple(str(note.message) for note in notes)


def test_a_bad_file_is_named(tmp_path):
    (tmp_path / "bad.json").write_text('{"tasks": [{"name": "dig", "duraton": 1}]}')
    with pytest.raises(gantline.InputError, match=r'bad.json:1:\d+: .*did you mean "duration"'):
        gantline.read(tmp_path / "bad.json")
    for verb in (gantline.read, site().check, site().write):
        with pytest.raises(FileNotFoundError, match="missing") as raised:
            verb(tmp_path / "missing" / "file.json")
        assert isinstance(raised.value, gantline.FileError)
    with pytest.raises(RequestError, match="start: "):
        gantline.read(EXAMPLES / "bridge.json", start="soon")
    with pytest.raises(RequestError, match="extension"):
        site().write(tmp_path / "site.doc")


@pytest.mark.parametrize("deadline", [9, 1])
def test_a_notebook_gets_a_chart_in_which_names_stay_text(deadline):
    model = Model()
    model.add_task(AWKWARD_NAME, 4, deadline=deadline)
    result = model.solve()
    assert result[AWKWARD_NAME].name == AWKWARD_NAME
    assert "</script><b>" in "".join(ElementTree.fromstring(result._repr_svg_()).itertext())
