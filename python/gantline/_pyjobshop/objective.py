"""The terms of the objective but the setup time, which comes with the setups."""

from __future__ import annotations

import math

from .draft import Draft, Row
from .source import Source

_SUMS_OVER_JOBS = {
    "tardy_jobs": "late_tasks",
    "total_flow_time": "completion",
    "total_tardiness": "tardiness",
    "total_earliness": "earliness",
}


def add_objective(source: Source, draft: Draft, ends: dict[int, Row]) -> None:
    """`ends` has the task that stands for the end of each job."""
    weights = source.weights
    if weights["makespan"]:
        draft.objective["makespan"] = weights["makespan"]
    counted = {job: end for job, end in ends.items() if source.job_weights[job]}
    if not counted:
        return
    sums = {ours: weights[theirs] for theirs, ours in _SUMS_OVER_JOBS.items() if weights[theirs]}
    draft.objective.update(sums)
    for job, end in counted.items():
        # Flow time counts from the release date, and `completion` from 0.
        waived = weights["total_flow_time"] * source.job_weights[job] * int(source.data.jobs[job].release_date)
        for mode in end["modes"]:
            draft.charge(mode, -waived)
    if not weights["max_tardiness"]:
        return
    for job, end in ends.items():
        if job not in counted:
            end["due"] = None
        elif not sums:
            # No term reads the weight from there, and a solve would warn that it does not count.
            end["weight"] = 1
    if len({source.job_weights[job] for job in counted}) == 1:
        _add_max_tardiness(source, draft, counted)
    else:
        _add_weighted_max_tardiness(source, draft, counted)


def _add_max_tardiness(source: Source, draft: Draft, ends: dict[int, Row]) -> None:
    """With equal weights it is the greatest lateness, once that cannot be negative."""
    draft.objective["max_lateness"] = source.weights["max_tardiness"] * source.job_weights[next(iter(ends))]
    if all(source.data.jobs[job].due_date > source.data.jobs[job].release_date for job in ends):
        draft.add_helper("no tardiness", due=0)


def _add_weighted_max_tardiness(source: Source, draft: Draft, ends: dict[int, Row]) -> None:
    """A milestone's time stands for the value, so it must stay out of the makespan."""
    if "makespan" in draft.objective:
        names = [row["name"] for row in draft.tasks]
        last = draft.add_helper("last end")["name"]
        for name in names:
            draft.add_link(name, last, "FS")
        draft.objective[f"end:{last}"] = draft.objective.pop("makespan")
    unit = math.gcd(*(source.job_weights[job] for job in ends))
    value = draft.add_helper("max_tardiness")["name"]
    draft.objective[f"end:{value}"] = source.weights["max_tardiness"] * unit
    # Sums that weigh one time against another need a horizon for a proof.
    horizon = source.horizon
    for job, end in ends.items():
        weight, due = source.job_weights[job] // unit, int(end["due"])
        summands = [(weight, {"end": end["name"]}), (-1, {"end": value})]
        draft.add_sum(f"max_tardiness({source.job_names[job]})", summands, most=weight * due)
        horizon = max(horizon, weight * (source.horizon - due))
    draft.horizon = horizon
