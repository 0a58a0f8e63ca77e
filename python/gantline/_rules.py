"""The part of `Model` that states rules and measures."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import TypeAlias

from ._builder import Builder
from ._clauses import add_conditions
from ._codec import names_of
from ._facts import Added, Facts, Rule, Summand, Summands, summand_of
from ._names import Name, Ref
from ._operators import Logical
from ._values import Goal, Length

# A comparison of an empty `sum()` is a bool.
Conditions: TypeAlias = Logical | Ref | bool | Iterable[Logical | Ref | bool]


class RuleBuilder(Builder):
    """In each rule, `name` is what explanations call it, and `when` has facts without all of which it lapses."""

    def add(self, condition: Conditions, *, when: Conditions | None = None, name: Name | None = None) -> Added:
        """States a condition, or several: `b.start - a.end <= 5`, or `a.on(m1).implies(b.on(m2))`.

        Comparisons and facts join with `&`, `|`, `~`, `implies` and `iff`, as long as no choice is left between two
        comparisons. An absent task's times are 0, so a rule that should lapse without it needs `when=task.present`.

        Without a `name`, a difference of the times of two tasks that are present becomes a link, which solves faster.
        """
        return Added(add_conditions(self._edit(), condition, when, name))

    def minimize(self, objective: Goal) -> None:
        """Sets `objective`, as in `minimize("tardiness")` or `minimize(a.end + 2 * b.end)`."""
        self.objective = objective

    def add_any_of(self, facts: Facts, *, when: Facts | None = None, name: Name | None = None) -> Rule:
        """At least one of the facts holds, if all of `when` do. A task stands for the fact that it is present.

        `add_any_of(inspect, when=weld.on(trainee))` has a trainee's weld inspected.
        """
        return self._edit().add_rule({"name": name, "any_of": facts, "if": when})

    def add_sum(
        self,
        summands: Summands,
        *,
        min: Length | None = None,
        max: Length | None = None,
        when: Facts | None = None,
        name: Name | None = None,
    ) -> Rule:
        """The sum of times and facts lies from `min` to `max`, if all of `when` hold. Either end may be left out.

        `add_sum([task.on(ann) for task in tasks], max=3)` gives Ann at most three of them.
        """
        return self._edit().add_rule({"name": name, "sum": summands, "min": min, "max": max, "if": when})

    def add_all_or_none(self, tasks: Iterable[Ref], *, name: Name | None = None) -> Rule:
        """The tasks are all present, or all absent."""
        return self._edit().add_rule({"name": name, "all_or_none": tasks})

    def add_same(self, tasks: Iterable[Ref], among: Iterable[Ref], *, name: Name | None = None) -> Rule:
        """The tasks that are present use the same of the resources `among`."""
        return self._edit().add_rule({"name": name, "same": tasks, "among": among})

    def add_different(self, tasks: Iterable[Ref], among: Iterable[Ref], *, name: Name | None = None) -> Rule:
        """No two of the tasks use the same one of the resources `among`."""
        return self._edit().add_rule({"name": name, "different": tasks, "among": among})

    def add_consecutive(self, first: Ref, second: Ref, on: Ref, *, name: Name | None = None) -> Rule:
        """If both hold the machine `on`, of capacity 1, `second` is the next task on it after `first`."""
        return self._edit().add_rule({"name": name, "consecutive": [first, second], "on": names_of([on])[0]})

    def add_same_order(self, lists: Iterable[Iterable[Ref]], *, name: Name | None = None) -> Rule:
        """Lists of one length start in the same order, as the machines of a permutation flow shop take their jobs.

        If the ith task starts before the jth in one list, it does not start after it in another. Absent tasks are
        skipped.
        """
        return self._edit().add_rule({"name": name, "same_order": lists})

    def add_measure(self, name: str, summands: Summands) -> str:
        """Names a sum of times and facts, such as `job.end - job.start`, and gives that name.

        It is then a term for the objective. With a negative factor on a time, the model needs a `horizon`.
        """
        self._edit().add_measure(name, summands)
        return name

    def remove_measure(self, name: str) -> None:
        """Removes a measure that the objective does not name."""
        self._edit().remove_measure(name)

    @property
    def rules(self) -> tuple[Rule, ...]:
        """In the order in which they were added."""
        return tuple(self._parts().rules)

    @property
    def measures(self) -> Mapping[str, tuple[Summand, ...]]:
        """The summands of each measure."""
        return MappingProxyType({name: tuple(map(summand_of, rows)) for name, rows in self._parts().measures.items()})
