"""Tasks with their modes, breaks and needs."""

from collections import defaultdict
from functools import lru_cache
from typing import Any

from ...answer import Placement
from ...model import UNLIMITED, Interval, Mode, Model, Task
from .. import derived
from .encoding import Encoding, User, Variables


def add(encoding: Encoding) -> None:
    encoding.tasks += [_task(encoding, task) for task in encoding.model.tasks]


def placement(model: Model, solver: Any, variables: Variables) -> Placement | None:
    if not solver.boolean_value(variables.present):
        return None
    task, mode = variables.task, [*map(solver.boolean_value, variables.modes)].index(True)
    start, end = solver.value(variables.start), solver.value(variables.end)
    pieces = derived.pieces(model, task, task.modes[mode], start, end) if task.split else None
    assigned = [[name for name in picks if solver.boolean_value(picks[name])] for picks in variables.assigned[mode]]
    return Placement(start, end, mode, pieces, assigned)


def _task(encoding: Encoding, task: Task) -> Variables:
    start = encoding.new_time(min(task.release, encoding.limit))
    present = encoding.new_flag() if task.may_be_absent else True
    literals = [present] if len(task.modes) == 1 else [encoding.new_flag() for _ in task.modes]
    sizes = [_size(encoding, task, mode, start, chosen) for mode, chosen in zip(task.modes, literals, strict=True)]
    end = start + sizes[0] if len(sizes) == 1 and isinstance(sizes[0], int) else encoding.new_time()
    variables = Variables(task, start, end, present, literals)
    if len(sizes) > 1:
        _tie_modes(encoding, variables, sizes)
    encoding.require(end <= min(task.deadline, encoding.limit), present)
    if task.release > encoding.limit:
        encoding.require(False, present)
    if task.latest_start < UNLIMITED:
        encoding.require(start <= task.latest_start, present)
    if task.earliest_end:
        encoding.require(end >= task.earliest_end, present)
    for mode, size, chosen in zip(task.modes, sizes, literals, strict=True):
        _add_uses(encoding, variables, mode, size, chosen)
        _add_needs(encoding, variables, mode, size, chosen)
    return variables


def _tie_modes(encoding: Encoding, variables: Variables, sizes: list[Any]) -> None:
    are_fixed = all(isinstance(own, int) for own in sizes)
    size = encoding.new_choice(sizes) if are_fixed else encoding.new_time()
    encoding.require(sum(variables.modes) == variables.present)
    _interval(encoding, variables, size, variables.present)
    if are_fixed and variables.present is True:
        encoding.require(size == sum(own * chosen for own, chosen in zip(sizes, variables.modes, strict=True)))
        return
    for own, chosen in zip(sizes, variables.modes, strict=True):
        encoding.require(size == own, chosen)


def _interval(encoding: Encoding, variables: Variables, size: Any, chosen: Any) -> Any:
    if isinstance(size, int):
        return encoding.cp.new_optional_fixed_size_interval_var(variables.start, size, chosen, "")
    return encoding.cp.new_optional_interval_var(variables.start, size, variables.end, chosen, "")


def _add_uses(encoding: Encoding, variables: Variables, mode: Mode, size: Any, chosen: Any) -> None:
    for level, length in enumerate(derived.held_lengths(variables.task, mode)):
        if length:
            interval = _interval(encoding, variables, length if mode.levels else size, chosen)
            for name, amount in mode.uses.items():
                encoding.users[name, level].append(User(variables, interval, chosen, amount, length))
    for name, amount in mode.consumes.items():
        encoding.events[name].append((variables.start, -amount, chosen))
    for name, amount in mode.produces.items():
        encoding.events[name].append((variables.end, amount, chosen))


def _add_needs(encoding: Encoding, variables: Variables, mode: Mode, size: Any, chosen: Any) -> None:
    length = derived.held_lengths(variables.task, mode)[-1]
    assigned = [{name: encoding.new_flag() for name in derived.candidates(mode, need)} for need in mode.needs]
    variables.assigned.append(assigned)
    offers: defaultdict[str, defaultdict[int, list[Any]]] = defaultdict(lambda: defaultdict(list))
    for need, picks in zip(mode.needs, assigned, strict=True):
        encoding.require(sum(picks.values()) == need.count * chosen)
        for name, picked in picks.items():
            offers[name][need.amount].append(picked)
        if length:
            encoding.needs.append((need, _interval(encoding, variables, size, chosen)))
    for name, by_amount in offers.items():
        encoding.cp.add_at_most_one(picked for literals in by_amount.values() for picked in literals)
        for amount, literals in by_amount.items() if length else ():
            taken = encoding.new_flag()
            encoding.require(taken == sum(literals))
            interval = _interval(encoding, variables, size, taken)
            encoding.users[name, 0].append(User(variables, interval, taken, amount, length))


def _size(encoding: Encoding, task: Task, mode: Mode, start: Any, chosen: Any) -> Any:
    """The time from start to end in this mode, with the start kept to what the breaks allow."""
    cp = encoding.cp
    breaks = encoding.model.breaks(task, mode.uses) if mode.least else ()
    if mode.least < mode.most:
        size = cp.new_int_var(mode.least, max(mode.least, min(mode.most, encoding.limit)), "")
        if breaks:
            own = cp.new_optional_interval_var(start, size, encoding.new_time(), chosen, "")
            cp.add_no_overlap([own, *(cp.new_fixed_size_interval_var(begin, end - begin, "") for begin, end in breaks)])
        return size
    if not breaks:
        return mode.least
    starts = _starts_by_size(encoding.api.Domain, mode.least, breaks, encoding.limit)
    if task.split is None or starts.keys() <= {mode.least}:
        allowed = starts.get(mode.least, encoding.api.Domain.from_values([]))
        cp.add_linear_expression_in_domain(start, allowed).only_enforce_if(chosen)
        return mode.least
    size, picks = encoding.new_choice([*starts]), [encoding.new_flag() for _ in starts]
    for (length, allowed), picked in zip(starts.items(), picks, strict=True):
        cp.add_linear_expression_in_domain(start, allowed).only_enforce_if(picked)
        encoding.require(size == length, picked)
    encoding.require(sum(picks) == chosen)
    return size


@lru_cache(maxsize=4096)
def _starts_by_size(domain: Any, work: int, breaks: tuple[Interval, ...], limit: int) -> dict[int, Any]:
    """For a task that pauses over breaks: the starts that give each time from start to end."""
    closed = {time for start, end in breaks for time in range(start, min(end, limit))}
    free = [time for time in range(limit) if time not in closed]
    starts = defaultdict(list)
    for start, last in zip(free, free[work - 1 :], strict=False):
        starts[last + 1 - start].append(start)
    return {size: domain.from_values(values) for size, values in starts.items()}
