"""A condition as the rules and links that a model can hold."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

from ._clock import Clock
from ._document import Document
from ._errors import ModelError, blamed, quoted, warn
from ._facts import Fact, Moment, Rule, Summand
from ._names import Named, listed, name_of
from ._operators import Comparison, Junction, Linear, Logical, Negation, flat
from ._values import Link, LinkType

_MOST_CLAUSES = 10_000
_LINK_TYPES: dict[tuple[str, str], LinkType] = {
    ("end", "start"): "FS",
    ("start", "start"): "SS",
    ("end", "end"): "FF",
    ("start", "end"): "SF",
}


class Bounded(NamedTuple):
    """Says `min` <= the sum <= `max`."""

    factors: dict[Fact | Moment, int]
    min: int | None
    max: int | None


# At least one of its members holds.
_Clause = list[Fact | Bounded]


def add_conditions(document: Document, given: Any, when: Any, name: Any) -> list[Rule | Link]:
    """Adds all of them, or none."""
    links, rules = len(document.links), len(document.rules)
    try:
        condition = _all_of(given, document)
        if when is not None:
            condition = _all_of(when, document).implies(condition)
        clauses = clauses_of(condition, True, document.clock)
        return [_add_clause(document, clause, name) for clause in clauses]
    except (ModelError, TypeError) as error:
        del document.links[links:], document.rules[rules:]
        raise blamed("the rule" if name is None else f"rule {quoted(name_of(name))}", error) from None


def _all_of(given: Any, document: Document) -> Logical:
    return given if isinstance(given, Logical) else Junction(True, tuple(_parts(given, document)))


def _parts(given: Any, document: Document) -> Iterator[Logical | Named]:
    for part in listed(given, document.tasks):
        if isinstance(part, Logical | Named):
            yield part
        elif isinstance(part, Linear):
            raise ModelError(f"{part!r} is a sum, not a condition; compare it, as in b.start - a.end <= 5")
        elif isinstance(part, bool) or getattr(part, "dtype", None) == "bool":
            # A comparison of an empty sum is true or false at once.
            if not part:
                raise ModelError("it is False before any solve, since it compares no task's start, end or facts")
        elif isinstance(name_of(part), str):
            yield Fact(name_of(part))
        else:
            raise ModelError(f"expected a comparison such as b.start >= a.end, or a fact, not {part!r}")


def clauses_of(condition: Logical | Named, holds: bool, clock: Clock) -> list[_Clause]:
    """The conjunctive normal form of a condition, or of its opposite."""
    if getattr(condition, "_was_tested", False):
        raise ModelError(f"{condition!r} was cut off by a chain of == or by and/or; join comparisons with & and |")
    if isinstance(condition, Negation):
        return clauses_of(condition._inner, not holds, clock)
    if isinstance(condition, Comparison):
        return [_alternatives(condition, holds, clock)]
    if not isinstance(condition, Junction):
        fact = condition if isinstance(condition, Fact) else Fact(name_of(condition))
        return [[fact if holds else ~fact]]
    parts = [clauses_of(part, holds, clock) for part in condition._members()]
    if condition._is_all == holds:
        return [clause for part in parts for clause in part]
    sizes = [len(part) for part in parts]
    if math.prod(sizes) > max([_MOST_CLAUSES, *sizes]):
        raise ModelError(f"it would take more than {_MOST_CLAUSES} rules; state it with sums of facts")
    return [[member for clause in picked for member in clause] for picked in itertools.product(*parts)]


def _alternatives(comparison: Comparison, holds: bool, clock: Clock) -> _Clause:
    left, right = comparison._left, comparison._right
    if isinstance(right, date | str):
        factors, constant, length = flat(left)
        if len(factors) != 1 or constant or length or not _is_plain_time(*next(iter(factors.items()))):
            raise ModelError("only a task's start or end by itself can be compared with a date")
        first, last = clock.window(next(iter(factors)).point, right)
    else:
        factors, constant, length = flat(left - right)
        first = last = -constant - (clock.length(length) if length else 0)
    factors = {quantity: factor for quantity, factor in factors.items() if factor}
    ranges: dict[str, tuple[int | None, int | None]] = {
        "<=": (None, last),
        ">=": (first, None),
        "<": (None, first - 1),
        ">": (last + 1, None),
    }
    least, most = ranges.get(comparison._relation, (first, last))
    if holds != (comparison._relation == "!="):
        return [Bounded(factors, least, most)]
    below: _Clause = [] if least is None else [Bounded(factors, None, least - 1)]
    return below if most is None else [*below, Bounded(factors, most + 1, None)]


def _is_plain_time(quantity: object, factor: int) -> bool:
    return isinstance(quantity, Moment) and factor == 1


def _can_hold(bounded: Bounded) -> bool:
    """False only if no values of its times and facts will do."""

    def reach(sign: int) -> float:
        helpful = [(quantity, sign * factor) for quantity, factor in bounded.factors.items() if sign * factor > 0]
        return sum(math.inf if isinstance(quantity, Moment) else factor for quantity, factor in helpful)

    return (bounded.min is None or bounded.min <= reach(1)) and (bounded.max is None or bounded.max >= -reach(-1))


def _add_clause(document: Document, clause: _Clause, name: Any) -> Rule | Link:
    facts = list(dict.fromkeys(member for member in clause if isinstance(member, Fact)))
    sums = [member for member in clause if isinstance(member, Bounded)]
    if len(sums) > 1:
        sums = list(filter(_can_hold, sums)) or sums[:1]
    if len(sums) > 1:
        raise ModelError(
            "it leaves a choice between two comparisons, as | and != do, and a rule can hold only one beside facts; "
            "tasks that may not overlap share a resource, and other choices are modes or optional tasks"
        )
    if not sums:
        wanted = [fact for fact in facts if not fact.negated] or facts[-1:]
        unless = set(facts).difference(wanted)
        premises = [~fact for fact in facts if fact in unless]
        return document.add_rule({"name": name, "any_of": wanted, "if": premises or None})
    (bounded,), premises = sums, [~fact for fact in facts]
    present = {fact.task for fact in premises if not fact.negated}
    times = [quantity for quantity in bounded.factors if isinstance(quantity, Moment)]
    unsure = [time for time in times if time.task not in present and not document.is_sure(time.task)]
    link = _as_link(bounded) if name is None and not unsure else None
    if link is not None:
        # A link lapses by itself if one of its tasks is absent.
        premises = [fact for fact in premises if fact not in (Fact(link.first), Fact(link.second))]
        return document.add_link(link, premises or None)
    summands = [Summand(quantity, factor) for quantity, factor in bounded.factors.items()]
    rule = document.add_rule(
        {"name": name, "sum": summands, "min": bounded.min, "max": bounded.max, "if": premises or None}
    )
    _note_absence(bounded, unsure)
    return rule


def _as_link(bounded: Bounded) -> Link | None:
    """The solver is much faster with a link than with the same difference as a sum."""
    factors, least, most = bounded
    if sorted(factors.values()) != [-1, 1]:
        return None
    first, second = sorted(factors, key=factors.__getitem__)
    if not (isinstance(first, Moment) and isinstance(second, Moment)) or first.task == second.task:
        return None
    if least is None:
        first, second, least, most = second, first, -(most or 0), None
    return Link(first.task, second.task, _LINK_TYPES[first.point, second.point], least, most)


def _note_absence(bounded: Bounded, unsure: list[Moment]) -> None:
    """Where a time of 0 works against the rule, leaving the task out may break it, which is seldom meant."""
    factors = bounded.factors
    minded = {quantity.task for quantity in factors if isinstance(quantity, Fact)}
    for time in unsure:
        other = Moment("end" if time.point == "start" else "start", time.task)
        factor = factors[time] + factors.get(other, 0)
        if time.task not in minded and factor and (bounded.min if factor > 0 else bounded.max) is not None:
            cause = f"task {quoted(time.task)} may be left out, and its times then count as 0 in this rule"
            return warn([f"{cause}; for a rule that lapses without it, give when=task.present"])
