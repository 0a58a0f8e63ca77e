"""Jobs. One task stands for each job's end, and bears its weight, due date and deadline.

That is its last task if one is sure to be last, or else a milestone after its tasks. Only where a late end could
gain is it a span, which switches the searches for shops and projects off.
"""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from .admission import TERMS
from .draft import Draft, Row, quoted
from .source import Source

_TERMS_OF_JOBS = set(TERMS) - {"makespan", "total_setup_time"}
_TERMS_OF_LATENESS = ("tardy_jobs", "total_tardiness", "max_tardiness")


def add_jobs(source: Source, draft: Draft) -> dict[int, Row]:
    """Gives the task that stands for the end of each job, unless nothing asks for that end."""
    if source.data.jobs:
        for row in draft.tasks:
            row["weight"] = 0
    earlier = _earlier_ends(source)
    ends = {}
    for index, job in enumerate(source.data.jobs):
        members = [draft.tasks[task] for task in dict.fromkeys(job.tasks)]
        for row in members:
            row.update(release=max(row["release"], job.release_date), outline=[source.job_names[index]])
        end = _add_end(source, draft, index, _final_tasks(job, earlier))
        if end is not None:
            end.update(weight=source.job_weights[index], due=job.due_date)
            ends[index] = end
        if (deadline := source.limit(job.deadline)) is not None:
            for row in members if end is None else [end]:
                row["deadline"] = deadline if row.get("deadline") is None else min(row["deadline"], deadline)
    _note_absences(source, draft)
    return ends


def _add_end(source: Source, draft: Draft, index: int, finals: list[int]) -> Row | None:
    job, name = source.data.jobs[index], source.job_names[index]
    members = [source.task_names[task] for task in dict.fromkeys(job.tasks)]
    if _may_end_later(source, index):
        free = draft.add_helper(f"absent tasks of {name}", release=job.release_date)
        title = f"{name} ends with its tasks if all are present"
        draft.add_sum(title, [(1, {"end": free["name"]})], most=job.release_date, when=map(source.present, job.tasks))
        return draft.add_task(name, [{}], spans=[*members, free["name"]])
    if len(finals) == 1 and not source.data.tasks[finals[0]].optional:
        return draft.tasks[finals[0]]
    if _may_be_early(source, index):
        return draft.add_task(name, [{}], spans=members)
    is_counted = any(source.weights[term] for term in _TERMS_OF_JOBS)
    if not (is_counted or job.due_date is not None or _counts_when_absent(source, index)):
        return None
    milestone = draft.add_helper(name, release=job.release_date)
    for task in finals:
        draft.add_link(source.task_names[task], milestone["name"], "FS")
    return milestone


def _earlier_ends(source: Source) -> dict[int, list[int]]:
    """For each task that is always present, the tasks that one constraint keeps from ending after it."""
    earlier = defaultdict(list)
    for (origin, target), lag in source.lags.items():
        if origin.is_end and lag >= 0 and origin.task != target.task and not source.data.tasks[target.task].optional:
            earlier[target.task].append(origin.task)
    return earlier


def _final_tasks(job: Any, earlier: dict[int, list[int]]) -> list[int]:
    """Some tasks of the job, one of which ends last."""
    uncovered = set(job.tasks)
    followed = {task for later in uncovered for task in earlier.get(later, ())}
    finals = []
    # A task that is followed is still uncovered at its turn only if the constraints form a cycle.
    for final in sorted(uncovered, key=lambda task: (task in followed, task)):
        if final not in uncovered:
            continue
        finals.append(final)
        uncovered.remove(final)
        stack = [final]
        while stack:
            found = uncovered.intersection(earlier.get(stack.pop(), ()))
            uncovered -= found
            stack += found
    return finals


def _may_be_early(source: Source, index: int) -> bool:
    job = source.data.jobs[index]
    return bool(source.weights["total_earliness"] and job.weight and job.due_date > job.release_date)


def _may_end_later(source: Source, index: int) -> bool:
    """In the OR-Tools model, an absent task has free times, which still count for its job's end and the makespan."""
    tasks = source.data.jobs[index].tasks
    return _may_be_early(source, index) and any(source.data.tasks[task].optional for task in tasks)


def _counts_when_absent(source: Source, index: int) -> bool:
    """In the OR-Tools model, a job without a present task still ends no earlier than its release date."""
    job = source.data.jobs[index]
    is_late = any(source.weights[term] for term in _TERMS_OF_LATENESS) and job.due_date < job.release_date
    counts = source.weights["makespan"] and job.release_date or is_late and job.weight
    return bool(counts) and all(source.data.tasks[task].optional for task in job.tasks)


def _note_absences(source: Source, draft: Draft) -> None:
    for applies, what in (
        (_may_end_later, "a job with an absent task may end later than its tasks, and so avoid earliness"),
        (_counts_when_absent, "a job whose tasks are all absent still ends at its release date"),
    ):
        if names := [name for index, name in enumerate(source.job_names) if applies(source, index)]:
            others = f" and {len(names) - 1} more" if len(names) > 1 else ""
            draft.notes.append(f"as in PyJobShop's solver, but not its Solution, {what}: {quoted(names[0])}{others}")
