"""Tasks with their modes, breaks and needs."""

from typing import Any

from ...answer import Placement
from ...model import Interval, Mode, Model, Need, Task
from .. import derived
from .encoding import END_OF_TIME, Encoding, User, Variables

FULL_INTENSITY = 100


def add(encoding: Encoding) -> None:
    encoding.tasks += [_task(encoding, task) for task in encoding.model.tasks]


def placement(model: Model, solved: Any, variables: Variables) -> Placement | None:
    value = solved.get_var_solution
    task, at = variables.task, value(variables.interval)
    if not at.is_present():
        return None
    mode = [value(option).is_present() for option in variables.modes].index(True)
    pieces = derived.pieces(model, task, task.modes[mode], at.start, at.end) if task.split else None
    assigned = [[name for name in picks if value(picks[name]).is_present()] for picks in variables.assigned[mode]]
    return Placement(at.start, at.end, mode, pieces, assigned)


def _task(encoding: Encoding, task: Task) -> Variables:
    cp, has_choice = encoding.cp, len(task.modes) > 1
    options = [
        cp.interval_var(size=(mode.least, min(mode.most, END_OF_TIME)), optional=task.may_be_absent or has_choice)
        for mode in task.modes
    ]
    interval = cp.interval_var(optional=task.may_be_absent) if has_choice else options[0]
    cp.add(cp.alternative(interval, options) if has_choice else interval)
    starts = (task.release, min(task.latest_start, END_OF_TIME))
    ends = (task.earliest_end, min(task.deadline, encoding.model.horizon, END_OF_TIME))
    if starts[0] <= starts[1] and ends[0] <= ends[1]:
        interval.set_start(starts)
        interval.set_end(ends)
    else:
        cp.add(cp.presence_of(interval) == 0)
    variables = Variables(task, interval, options)
    for mode, option in zip(task.modes, options, strict=True):
        if mode.least and (breaks := encoding.model.breaks(task, mode.uses)):
            _add_calendar(encoding, option, breaks, pauses=task.split is not None)
        _add_uses(encoding, task, mode, option)
        variables.assigned.append([_add_need(encoding, task, mode, option, need) for need in mode.needs])
    return variables


def _add_calendar(encoding: Encoding, option: Any, breaks: tuple[Interval, ...], pauses: bool) -> None:
    cp, calendar = encoding.cp, encoding.api.CpoStepFunction()
    calendar.set_value(0, END_OF_TIME, FULL_INTENSITY)
    for start, end in breaks:
        calendar.set_value(start, end, 0)
    if pauses:
        option.set_intensity(calendar)
        cp.add(cp.forbid_start(option, calendar), cp.forbid_end(option, calendar))
    else:
        cp.add(cp.forbid_extent(option, calendar))


def _add_uses(encoding: Encoding, task: Task, mode: Mode, option: Any) -> None:
    cp, lengths = encoding.cp, derived.held_lengths(task, mode)
    for level, length in enumerate(lengths):
        interval = option
        if length != lengths[-1]:
            interval = cp.interval_var(size=length, optional=option.is_optional())
            cp.add(cp.start_at_start(interval, option))
            if option.is_optional():
                cp.add(cp.presence_of(interval) == cp.presence_of(option))
        for name, amount in mode.uses.items() if length else ():
            encoding.users[name, level].append(User(task, interval, amount))
    for name, amount in mode.consumes.items():
        encoding.events[name].append((option, -amount))
    for name, amount in mode.produces.items():
        encoding.events[name].append((option, amount))


def _add_need(encoding: Encoding, task: Task, mode: Mode, option: Any, need: Need) -> dict[str, Any]:
    """Candidates have capacity 1, which keeps each from serving two needs of a task."""
    cp = encoding.cp
    picks = {name: cp.interval_var(optional=True) for name in derived.candidates(mode, need)}
    if len(picks) < need.count:
        cp.add(cp.presence_of(option) == 0)
        return {}
    cp.add(cp.alternative(option, [*picks.values()], need.count))
    encoding.needs.append((need, option))
    for name, interval in picks.items():
        encoding.users[name, 0].append(User(task, interval, need.amount))
    return picks
