"""What ties tasks to each other: links, choices, spans and rules."""

from collections.abc import Iterator
from itertools import combinations

from ..model import Fact, Model, Rule, Summand
from .placed import Present


def faults(model: Model, present: Present) -> Iterator[str]:
    yield from _link_faults(model, present)
    yield from _span_faults(model, present)
    for group in model.one_of:
        if sum(task in present for task in group) != 1:
            yield f"not exactly one of {', '.join(model.tasks[task].name for task in group)} is present"
    for number, rule in enumerate(model.rules):
        if all(_holds(fact, present) for fact in rule.when) and not _is_kept(rule, present):
            yield f"rule {number} ({rule.kind}) is broken"


def total(summands: list[Summand], present: Present) -> int:
    result = 0
    for of, times in summands:
        if isinstance(of, Fact):
            result += times * _holds(of, present)
        elif of.task in present:
            result += times * present[of.task].time(of.point)
    return result


def _holds(fact: Fact, present: Present) -> bool:
    placed = present.get(fact.task)
    is_so = placed is not None and fact.mode in (None, placed.mode_number) and fact.on in (None, *placed.uses)
    return is_so != fact.negated


def _link_faults(model: Model, present: Present) -> Iterator[str]:
    for link in model.links:
        first, second = present.get(link.first), present.get(link.second)
        if first and second and all(_holds(fact, present) for fact in link.when):
            lag = second.time(link.points[1]) - first.time(link.points[0])
            if not _is_within(lag, link.least, link.most):
                yield f"the {link.points} link from {first.task.name} to {second.task.name} has lag {lag}"


def _span_faults(model: Model, present: Present) -> Iterator[str]:
    for position, task in enumerate(model.tasks):
        members = [present[member] for member in task.spans if member in present]
        wanted = (min(it.start for it in members), max(it.end for it in members)) if members else None
        span = present.get(position)
        if task.spans and wanted != (span and (span.start, span.end)):
            yield f"task {task.name} does not span its members"


def _is_kept(rule: Rule, present: Present) -> bool:
    used = [present[task].uses.keys() & rule.resources for task in rule.tasks if task in present]
    match rule.kind:
        case "any_of":
            return any(_holds(fact, present) for fact in rule.facts)
        case "sum":
            return _is_within(total(rule.summands, present), rule.least, rule.most)
        case "all_or_none":
            return len({task in present for task in rule.tasks}) < 2
        case "same":
            return all(own == used[0] for own in used)
        case "different":
            return not any(one & other for one, other in combinations(used, 2))
        case "consecutive":
            return _are_consecutive(rule, present)
        case "same_order":
            return _have_same_order(rule.lists, present)


def _is_within(value: int, least: int | None, most: int | None) -> bool:
    return (least is None or least <= value) and (most is None or value <= most)


def _are_consecutive(rule: Rule, present: Present) -> bool:
    run = [task for task, it in present.items() if rule.resources[0] in it.uses and it.start < it.end]
    run.sort(key=lambda task: present[task].start)
    first, second = rule.tasks
    return first not in run or second not in run or run.index(second) == run.index(first) + 1


def _have_same_order(lists: list[list[int]], present: Present) -> bool:
    for ones, others in combinations(zip(*lists, strict=True), 2):
        pairs = zip(ones, others, strict=True)
        leads = [present[other].start - present[one].start for one, other in pairs if {one, other} <= present.keys()]
        if leads and min(leads) < 0 < max(leads):
            return False
    return True
