"""What users write without a thought for types. test_types.py checks it, and test_data.py runs it."""

from datetime import date, timedelta

import numpy
import pandas

import gantline
from gantline import Calendar, Levels, Mode, Need, Range, Setup, Split, Uncertain

times = numpy.array([[3, 2], [4, 1]])
two = numpy.int64(2)
model = gantline.Model(calendar=Calendar(date(2027, 3, 1), unit=timedelta(days=1)))
lathe = model.add_resource(("lathe", 1), setups=times, breaks=[(date(2027, 3, 2), date(2027, 3, 3)), (20, 21)])
mill = model.add_resource(2, setups={0: {1: two}, None: {0: Setup(1, cost=two)}})
crew = model.add_resource("crew", two, breaks=numpy.array([[30, 31]]), rate=two)
model.add_resource("booth", setups=pandas.DataFrame(times))
model.add_resource("kiln", setups=gantline.setup_matrix(["a", "b"], times))
tasks = [
    model.add_task((0, step), modes=[Mode(two, lathe), Mode(Range(two, 4), {mill: 1, "crew": 2})], family=step, due=two)
    for step in range(2)
]
rest = model.add_task(7, timedelta(days=2), needs=Need([crew], amount=two), release=two, weight=two)
rest.duration += 1
crew.capacity += 1
others = [Uncertain(two, 3), Levels([two, 3]), Split(min_piece=two)]
first, second = tasks
model.add_end_before_start(first, second, min=two, max=timedelta(days=9))
model.add(second.start - first.end <= two)
model.add(first.on(lathe).implies(second.on(mill)) | ~rest.present)
model.add(sum(task.on(mill) for task in tasks) <= 1)
model.add(first.present == second.present)
model.add(task.end <= date(2027, 6, 1) for task in tasks)
model.minimize(sum(2 * task.end for task in tasks))
model.objective = ["makespan", first.end + second.end]
model.objective = {"makespan": two, "tardiness": 1}

result = model.solve(time_limit=10, seed=two, warm_start={first: two}, callback=lambda so_far: print(so_far.bound))
assert result.status == "optimal"
gap: float = (result.objective - result.bound) / result.objective
wait: int = result[second].start - result[0, 0].end
last: int = max(row.end for row in result) + result.makespan
work: dict[str, int] = {row.name: row.end - row.start + row.duration for row in result}
order: list[gantline.PresentTask] = sorted(result.sequence(lathe), key=lambda row: row.start)
busy: float = result.utilisation(crew) + result.value(second.end - first.start) + result.terms["makespan"]
late: list[str] = [row.name for row in result if row.lateness is not None and row.lateness > 0]
day: str = result[7].end_date.isoformat()
result.plot_gantt("task", color={first: "mine"}).set_title("Plan")
model.solve(warm_start=result.to_pandas("assignments"))
