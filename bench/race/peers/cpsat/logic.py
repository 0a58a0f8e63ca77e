"""Links, choices, spans and rules."""

from itertools import combinations, pairwise, product

from ...model import Rule
from .encoding import Encoding, Variables


def add(encoding: Encoding) -> None:
    model, tasks = encoding.model, encoding.tasks
    for link in model.links:
        first, second = tasks[link.first], tasks[link.second]
        lag = second.time(link.points[1]) - first.time(link.points[0])
        encoding.require(lag >= link.least, first.present, second.present)
        if link.most is not None:
            encoding.require(lag <= link.most, first.present, second.present)
    for group in model.one_of:
        encoding.cp.add_exactly_one(tasks[task].present for task in group)
    for variables in tasks:
        if variables.task.spans:
            _add_span(encoding, variables)
    for rule in model.rules:
        _add_rule(encoding, rule)


def _add_span(encoding: Encoding, span: Variables) -> None:
    members = [encoding.tasks[member] for member in span.task.spans]
    encoding.cp.add_max_equality(span.present, [member.present for member in members])
    for sign, point in ((1, "S"), (-1, "F")):
        setters = [encoding.new_flag() for _ in members]
        encoding.require(sum(setters) == span.present)
        for member, is_setter in zip(members, setters, strict=True):
            encoding.require(sign * (member.time(point) - span.time(point)) >= 0, member.present)
            encoding.require(member.time(point) == span.time(point), is_setter)
            encoding.cp.add_implication(is_setter, member.present)


def _add_rule(encoding: Encoding, rule: Rule) -> None:
    tasks = [encoding.tasks[task] for task in rule.tasks]
    if rule.kind == "all_or_none":
        for one, other in pairwise(tasks):
            encoding.require(one.present == other.present)
    elif rule.kind == "same":
        for (one, other), name in product(combinations(tasks, 2), rule.resources):
            encoding.require(one.uses(name) == other.uses(name), one.present, other.present)
    elif rule.kind == "same_order":
        _add_same_order(encoding, [[encoding.tasks[task] for task in listed] for listed in rule.lists])


def _add_same_order(encoding: Encoding, lists: list[list[Variables]]) -> None:
    """Each list shares a machine, so that of two tasks one ends before the other starts."""
    for ones, others in combinations(zip(*lists, strict=True), 2):
        is_first = encoding.new_flag()
        for one, other in zip(ones, others, strict=True):
            encoding.require(one.end <= other.start, is_first)
            encoding.require(other.end <= one.start, ~is_first)
