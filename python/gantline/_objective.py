"""Objectives as they are given. An expression among their ranks becomes a measure."""

from __future__ import annotations

import itertools
import re
from collections.abc import Container, Mapping
from typing import Any

from ._operators import Linear

_GENERATED = re.compile(r"\(expression( [0-9]+)?\)")


def is_generated(measure: str) -> bool:
    """Such a measure goes when the objective no longer names it."""
    return _GENERATED.fullmatch(measure) is not None


def terms_of(objective: Any) -> list[str]:
    """Of its JSON form."""
    if isinstance(objective, list):
        return [term for rank in objective for term in terms_of(rank)]
    return [objective] if isinstance(objective, str) else list(objective)


def with_measures(objective: Any, measures: Container[str]) -> tuple[Any, dict[str, object]]:
    """The objective with a name in place of each expression, and the expressions by those names."""
    is_ranked = isinstance(objective, list | tuple)
    ranks = objective if is_ranked else [objective]
    terms = [
        term for rank in ranks for term in (rank if isinstance(rank, Mapping) else [rank]) if isinstance(term, str)
    ]
    names = (f"(expression{f' {number}' * (number > 1)})" for number in itertools.count(1))
    free = (name for name in names if not (name in measures and name in terms))
    expressions: dict[str, object] = {}

    def named(term: object) -> object:
        # 0 is `sum()` of nothing.
        if not (isinstance(term, Linear) or type(term) is int and term == 0):
            return term
        name = next(free)
        expressions[name] = term
        return name

    ranks = [{named(term): rank[term] for term in rank} if isinstance(rank, Mapping) else named(rank) for rank in ranks]
    return ranks if is_ranked else ranks[0], expressions
