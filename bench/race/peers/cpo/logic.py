"""Links, choices, spans and rules."""

from itertools import combinations, pairwise, product

from ...model import Rule
from .. import features
from .encoding import Encoding

POINTS = {"S": "start", "F": "end"}


def add(encoding: Encoding) -> None:
    """After the resources, whose sequences a rule may refer to."""
    cp, model = encoding.cp, encoding.model
    intervals = [variables.interval for variables in encoding.tasks]
    for link in model.links:
        tail, head = (POINTS[point] for point in link.points)
        first, second = intervals[link.first], intervals[link.second]
        cp.add(getattr(cp, f"{tail}_before_{head}")(first, second, link.least))
        if link.most is not None:
            cp.add(getattr(cp, f"{head}_before_{tail}")(second, first, -link.most))
    for group in model.one_of:
        cp.add(encoding.count_present([intervals[task] for task in group]) == 1)
    for task, interval in zip(model.tasks, intervals, strict=True):
        if task.spans:
            cp.add(cp.span(interval, [intervals[member] for member in task.spans]))
    for rule in model.rules:
        _add_rule(encoding, rule)


def _add_rule(encoding: Encoding, rule: Rule) -> None:
    cp, tasks = encoding.cp, [encoding.tasks[task] for task in rule.tasks]
    if rule.kind == "all_or_none":
        for one, other in pairwise(tasks):
            cp.add(cp.presence_of(one.interval) == cp.presence_of(other.interval))
    elif rule.kind == "same":
        for (one, other), name in product(combinations(tasks, 2), rule.resources):
            if one.on(name) or other.on(name):
                agree = encoding.count_present(one.on(name)) == encoding.count_present(other.on(name))
                cp.add(cp.if_then(encoding.count_present([one.interval, other.interval]) == 2, agree))
    elif rule.kind == "same_order":
        for before, after in pairwise(features.ordered_machines(encoding.model, rule) or []):
            cp.add(cp.same_sequence(encoding.sequences[before], encoding.sequences[after]))
