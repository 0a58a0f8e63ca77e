"""Rules and measures that are written with operators mean what Python's own operators would."""

import io
import itertools
import json
import operator
import pickle
import random
import warnings
from datetime import date, timedelta

import numpy
import pytest

import gantline
from gantline import Calendar, Link, Mode, Model, ModelError, Need


def shop():
    model = Model(horizon=9, calendar=Calendar("2027-03-01"))
    m1, m2 = model.add_resource("m1", 3), model.add_resource("m2", 3)
    a = model.add_task("a", modes=[Mode(1, m1), Mode(2, m2)])
    b = model.add_task("b", 2, needs=Need([m1, m2]))
    return model, a, b, model.add_task("c", 1, optional=True)


def schedules():
    """Each as JSON, and as the values of the times and the facts."""
    for a, mode, b, on, c in itertools.product((0, 3), (0, 1), (0, 1, 4), ("m1", "m2"), (None, 0, 2)):
        rows = [
            {"name": "a", "start": a, "end": a + 1 + mode, "mode": mode},
            {"name": "b", "start": b, "end": b + 2, "assigned": [[on]]},
            {"name": "c", "absent": True} if c is None else {"name": "c", "start": c, "end": c + 1},
        ]
        times = [row.get(point, 0) for row in rows for point in ("start", "end")]
        yield json.dumps({"tasks": rows}), times, [mode == 1, on == "m1", c is not None]


def random_condition(chance, depth):
    """A function of the times and the facts, which may be the model's or a schedule's."""
    if depth == 0 or chance.random() < 0.2:
        fact, (first, second) = chance.randrange(3), chance.sample(range(6), 2)
        compare = chance.choice([operator.le, operator.ge, operator.lt, operator.gt, operator.eq, operator.ne])
        factor, limit = chance.choice([0, 0, 2]), chance.randrange(-2, 4)
        return chance.choice(
            [
                lambda times, facts: facts[fact],
                lambda times, facts: compare(facts[fact], facts[fact - 1]),
                lambda times, facts: compare(facts[fact] + facts[fact - 1], limit % 3),
                lambda times, facts: compare(times[first], times[second] + factor * facts[fact] + limit),
            ]
        )
    left, right = random_condition(chance, depth - 1), random_condition(chance, depth - 1)
    plain, stated = chance.choice(
        [
            (operator.and_, operator.and_),
            (operator.or_, operator.or_),
            (lambda p, q: not p, lambda p, q: ~p),
            (operator.le, lambda p, q: p.implies(q)),
            (operator.eq, lambda p, q: p.iff(q)),
        ]
    )
    return lambda times, facts: (plain if type(times[0]) is int else stated)(left(times, facts), right(times, facts))


def test_random_conditions_allow_just_the_schedules_in_which_they_are_true():
    chance, accepted, known = random.Random(1), 0, list(schedules())
    for _ in range(120):
        model, a, b, c = shop()
        condition = random_condition(chance, chance.randrange(3))
        times = [time for task in (a, b, c) for time in (task.start, task.end)]
        try:
            model.add(condition(times, [a.in_mode(1), b.on("m1"), c.present]))
        except ModelError as error:
            assert "choice between two comparisons" in str(error) and not model.rules and not model.links
            continue
        accepted += 1
        for text, *values in chance.sample(known, 20):
            assert (model.check(io.StringIO(text)) == []) == condition(*values), model.to_json()
    assert accepted > 60


def test_a_difference_of_present_tasks_is_a_link():
    model, a, b, c = shop()
    job = model.add_span("job", [c, a])
    assert model.add(b.start >= a.end + numpy.int64(1)) == (Link("a", "b", "FS", 1),)
    assert model.add(b.start - a.end <= timedelta(days=5)) == (Link("b", "a", "SF", -5),)
    assert model.add(numpy.int64(0) == job.end - b.end) == (Link("b", "job", "FF", 0, 0),)
    assert model.add(c.start > a.start, when=c) == (Link("a", "c", "SS", 1),)
    assert model.add(b.start >= a.end, when=~c.present)[0].when == (~c.present,)
    assert model.add(b.start >= a.end, name="order")[0].name == "order"


def test_a_rule_that_forces_an_optional_task_in_gets_a_note():
    model, a, b, c = shop()
    with pytest.warns(gantline.Note, match='"c" may be left out.*when=task.present'):
        model.add(c.start >= a.end)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        model.add([c.end <= b.start, c.end - c.start >= 0, c.start >= 3 * c.present])
    assert c in model.solve()


@pytest.mark.parametrize(
    ("rule", "start"),
    [
        (lambda b: b.start >= "2027-03-03", 2),
        (lambda b: b.start > date(2027, 3, 5), 5),
        (lambda b: b.end == date(2027, 3, 8), 4),
    ],
)
def test_a_time_compares_with_a_date(rule, start):
    model, _, b, _ = shop()
    model.add(rule(b))
    assert model.solve(objective=b.end)[b].start == start


def test_an_expression_is_an_objective_or_a_measure_and_goes_when_it_is_replaced():
    model, a, b, c = shop()
    model.add_measure("wait", b.start - a.end + 10)
    model.objective = [-5 * c.present, "wait", sum(task.end for task in (a, b, c)) - 1]
    result = model.solve()
    assert result.objective == (-5, 1, 11) and result.value(b.start - a.end + 10) == result.value("wait") == 1
    model.objective = [model.objective[2], a.end]
    assert model.objective == ("(expression 2)", "(expression)") and len(model.measures["(expression 2)"]) == 5
    assert model.solve(objective={"makespan": 10, a.end: 2}).objective == 22
    model.minimize("makespan")
    assert list(model.measures) == ["wait"]


def test_what_was_added_can_be_removed_and_an_empty_sum_adds_nothing():
    model, a, b, c = shop()
    whole = model.to_json()
    model.remove(model.add(a.in_mode(0).iff(c) & (b.start >= a.end)))
    assert model.add(sum([]) <= 3) == () and model.to_json() == whole


def test_long_sums_and_chains_do_not_recurse():
    model = Model()
    tasks = [model.add_task(number, 1, optional=True) for number in range(1500)]
    total, either = sum(task.end for task in tasks), tasks[0].present
    for task in tasks[1:]:
        either |= task.present
    assert len(model.add([pickle.loads(pickle.dumps(total)) <= 9, either])) == 2 and len(repr(total)) < 200


def test_handles_facts_and_summands_still_serve_as_members_and_keys():
    model, a, b, _ = shop()
    assert (a == model.task("a")) is True and (a != b) is True and len({a, model.task("a")}) == 1
    assert a.present == a.present and a.present != b.present and a.present != ~a.present and a.present != "a"
    assert {a.on("m1"): 1}[a.on("m1")] == 1 and a.present in [None, b.end, b.present, a.present]
    end = a.end
    assert [b.end, end].index(end) == 1 and {end: 1}[end] == 1 and (3 * end).times == 3


@pytest.mark.parametrize(
    ("write", "message"),
    [
        (lambda a, b: 0 <= b.start - a.end <= 5, "two comparisons for a <= x <= b"),
        (lambda a, b: a.start == b.start == b.end, "cut off by a chain"),
        (lambda a, b: a.start >= 1 and b.start >= 1, "neither true nor false"),
        (lambda a, b: max(a.end, b.end) <= 5, "a span for max"),
        (lambda a, b: a.start >= 1 & b.present, "parentheses"),
        (lambda a, b: a.end * b.end <= 5, "linear"),
        (lambda a, b: 0.5 * a.end <= 5, "linear"),
        (lambda a, b: abs(a.end - b.end) <= 5, "linear"),
        (lambda a, b: b.start >= a.start + a.duration, "task.end - task.start"),
        (lambda a, b: a.end / 2 <= 5, "linear"),
        (lambda a, b: a.end <= 2.5, "whole numbers"),
        (lambda a, b: a.end <= b, "write task.start"),
        (lambda a, b: b.start - a.end, "not a condition"),
        (lambda a, b: a == b, "False before any solve"),
        (lambda a, b: a.start != 5, "choice between two comparisons"),
        (lambda a, b: a.end - b.start <= date(2027, 3, 3), "by itself"),
        (lambda a, b: [b.start >= a.end, a.on("m3")], 'no resource is named "m3"'),
    ],
)
def test_a_slip_is_refused_and_adds_nothing(write, message):
    model, a, b, _ = shop()
    with pytest.raises((ModelError, TypeError), match=message):
        model.add(write(a, b))
    assert not model.rules and not model.links
