"""What each task must keep by itself."""

from collections.abc import Iterator
from itertools import pairwise

from ..answer import Schedule
from ..model import Interval, Mode, Model, Pauses
from .placed import Placed, Present, overlap


def choice_faults(model: Model, schedule: Schedule) -> Iterator[str]:
    """Presence, modes and assignments, on which the other checks rely."""
    for task, at in zip(model.tasks, schedule, strict=True):
        if at is None:
            if not task.may_be_absent:
                yield f"task {task.name} is not optional"
        elif not 0 <= at.mode < len(task.modes):
            yield f"task {task.name} runs in a mode that it does not have"
        elif not _meets_needs(task.modes[at.mode], at.assigned):
            yield f"task {task.name} is not assigned what it needs"


def faults(model: Model, present: Present) -> Iterator[str]:
    for placed in present.values():
        for fault in (*_date_faults(model, placed), *_work_faults(model, placed)):
            yield f"task {placed.task.name} {fault}"


def _meets_needs(mode: Mode, assigned: list[list[str]]) -> bool:
    taken = [*mode.uses, *(name for names in assigned for name in names)]
    if len(assigned) != len(mode.needs) or len(set(taken)) < len(taken):
        return False
    pairs = zip(mode.needs, assigned, strict=True)
    return all(len(names) == need.count and set(names) <= set(need.candidates) for need, names in pairs)


def _date_faults(model: Model, placed: Placed) -> Iterator[str]:
    if placed.start < placed.task.release:
        yield "starts before its release"
    if placed.start > placed.task.latest_start:
        yield "starts after its latest start"
    if placed.end < placed.task.earliest_end:
        yield "ends before its earliest end"
    if placed.end > placed.task.deadline:
        yield "ends after its deadline"
    if placed.end > model.horizon:
        yield "ends after the horizon"


def _work_faults(model: Model, placed: Placed) -> Iterator[str]:
    task, mode, pieces = placed.task, placed.mode, placed.pieces
    if not mode.least <= placed.work <= mode.most:
        wanted = mode.least if mode.least == mode.most else f"{mode.least} to {mode.most}"
        yield f"works {placed.work}, not {wanted}"
    pauses = [(before[1], after[0]) for before, after in pairwise(pieces)]
    begun, done = (pieces[0][0], pieces[-1][1]) if pieces else (placed.start, placed.start)
    ends_well = done <= placed.end if task.blocking else done == placed.end
    if begun != placed.start or not ends_well or any(start >= end for start, end in pieces + pauses):
        yield "has pieces that do not run from its start to its end"
    breaks = model.breaks(task, placed.uses)
    if any(overlap(piece, closed) for piece in pieces for closed in breaks):
        yield "works in a break"
    if isinstance(task.split, Pauses):
        yield from _limit_faults(task.split, pieces, pauses)
    elif pauses and (task.split is None or not set(pauses) <= set(breaks)):
        yield "pauses where it may not"


def _limit_faults(limits: Pauses, pieces: list[Interval], pauses: list[Interval]) -> Iterator[str]:
    for what, (least, most), values in (
        ("the length of a piece", limits.piece, [end - start for start, end in pieces]),
        ("the length of a pause", limits.pause, [end - start for start, end in pauses]),
        ("the number of pauses", limits.count, [len(pauses)]),
    ):
        if not all(least <= value <= most for value in values):
            yield f"breaks its limit on {what}"
    if any(sum(overlap(piece, (start, end)) for piece in pieces) < end - start for start, end in limits.required):
        yield "does not work in a required interval"
