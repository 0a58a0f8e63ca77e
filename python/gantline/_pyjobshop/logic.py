"""The constraints on which tasks are present, and in which modes."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from .draft import Draft, negated
from .source import Source


def add_logic(source: Source, draft: Draft) -> None:
    constraints = source.data.constraints
    for first, second in constraints.identical_resources:
        _add_identical(source, draft, first, second)
    for first, second in constraints.different_resources:
        _add_different(source, draft, first, second)
    for mode, others in constraints.mode_dependencies:
        title = source.title("mode_dependency", [source.data.modes[one].task for one in (mode, *others)])
        draft.add_clause(title, list(map(source.in_mode, others)), [source.in_mode(mode)])
    for tasks, condition in constraints.select_all_or_none:
        _add_all_or_none(source, draft, list(dict.fromkeys(tasks)), condition)
    for tasks, condition in constraints.select_at_least_one:
        title = source.title("select_at_least_one", tasks)
        draft.add_clause(title, list(map(source.present, tasks)), [source.present(condition)])
    for tasks, condition in constraints.select_exactly_one:
        _add_exactly_one(source, draft, tasks, condition)


def _add_identical(source: Source, draft: Draft, first: int, second: int) -> None:
    """An absent task has no resources, so the other may then have none either."""
    if first == second:
        return
    data, title = source.data, source.title("identical_resources", [first, second])
    modes = source.modes(first) + source.modes(second)
    if len({frozenset(mode.resources) for mode in modes}) > 1 and _are_fully_used(source, [first, second]):
        among = sorted({resource for mode in modes for resource in mode.resources})
        draft.rules.append({"name": title, "same": _names(source, [first, second]), "among": _resources(source, among)})
        if all(mode.resources for mode in modes):
            draft.add_equivalence(title, source.present(first), source.present(second))
            return
    for task, other in ((first, second), (second, first)):
        for mode in data.task2modes(task):
            if resources := set(data.modes[mode].resources):
                alike = [one for one in data.task2modes(other) if set(data.modes[one].resources) == resources]
                draft.add_clause(title, source.in_any(other, alike), [source.in_mode(mode)])


def _add_different(source: Source, draft: Draft, first: int, second: int) -> None:
    data, title = source.data, source.title("different_resources", [first, second])
    shared = sorted(set(data.task2resources(first)) & set(data.task2resources(second)))
    if shared and first != second and _are_fully_used(source, [first, second]):
        names = _names(source, [first, second])
        draft.rules.append({"name": title, "different": names, "among": _resources(source, shared)})
        return
    for mode in data.task2modes(first):
        for other in data.task2modes(second):
            if not set(data.modes[mode].resources).isdisjoint(data.modes[other].resources):
                draft.add_clause(title, [negated(source.in_mode(other))], [source.in_mode(mode)])


def _add_all_or_none(source: Source, draft: Draft, tasks: Sequence[int], condition: int | None) -> None:
    title = source.title("select_all_or_none", tasks)
    if len(tasks) > 1 and _is_free_choice(source, tasks, condition):
        draft.rules.append({"name": title, "all_or_none": _names(source, tasks)})
        return
    for first, second in pairwise(tasks):
        draft.add_equivalence(title, source.present(first), source.present(second), [source.present(condition)])


def _add_exactly_one(source: Source, draft: Draft, tasks: Sequence[int], condition: int | None) -> None:
    if _is_free_choice(source, tasks, condition):
        draft.one_of.append(_names(source, tasks))
        return
    summands = [(1, source.present(task)) for task in tasks]
    draft.add_sum(source.title("select_exactly_one", tasks), summands, 1, 1, [source.present(condition)])


def _is_free_choice(source: Source, tasks: Sequence[int], condition: int | None) -> bool:
    """Whether it always applies, and is among distinct optional tasks."""
    are_optional = all(source.data.tasks[task].optional for task in tasks)
    return source.present(condition) is True and are_optional and len(set(tasks)) == len(tasks)


def _are_fully_used(source: Source, tasks: Sequence[int]) -> bool:
    """Whether each resource that their modes name is in `uses`, which is all that `same` and `different` see."""
    return all(len(source.held(mode)) == len(mode.resources) for task in tasks for mode in source.modes(task))


def _names(source: Source, tasks: Sequence[int]) -> list[str]:
    return [source.task_names[task] for task in tasks]


def _resources(source: Source, resources: Sequence[int]) -> list[str]:
    return [source.resource_names[resource] for resource in resources]
