import pickle

import pytest

import gantline


def site(deadline):
    model = gantline.Model()
    dig = model.add_task("dig", 4)
    model.add_end_before_start(dig, model.add_task("lift", 3, deadline=deadline))
    return model


def test_a_model_that_cannot_be_met_gets_a_schedule_and_its_misses():
    model = site(5)
    assert model.solve().status == "infeasible"
    seen = []
    solved = model.solve(best_effort=True, callback=lambda so_far: seen.append(so_far.status))
    assert not {"optimal", "feasible"} & set(seen)
    for result in (solved, pickle.loads(pickle.dumps(solved))):
        assert (result.status, result.objective, result.bound, result["lift"].end) == ("unmet", 7, None, 7)
        (miss,) = result.unmet.misses
        assert (miss.rule, miss.task, miss.limit, miss.by) == ("deadline", "lift", 5, 2)
        assert 'waits for the end of "dig"' in str(miss) and "status     unmet" in str(result)
        assert result.unmet.infeasible and result.unmet.fewest and result.unmet.least and result.unmet.best
        assert result.terms == {"makespan": 7} and b"Missed dates" in result.render("html")
    assert model.check(solved) == ['"lift" ends at 7, after its deadline at 5']
    assert model.solve(resume=solved).status == "infeasible"


def test_a_model_that_can_be_met_has_no_misses():
    result = site(7).solve(best_effort=True)
    assert (result.status, result.unmet) == ("optimal", None)


def test_a_replan_may_miss_dates_and_says_what_moved():
    result = site(7).replan(site(7).solve(), now=5, best_effort=True)
    assert result.status == "optimal" and "Moved: 0 of 2 tasks" in str(result)
    assert site(6).replan(result, now=5, best_effort=True).unmet.misses[0].by == 1


def test_rounds_refuse_it():
    with pytest.raises(gantline.RequestError, match="best_effort"):
        gantline.solve_in_rounds(site(5), best_effort=True)
