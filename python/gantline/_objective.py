"""Objectives as they are given. An expression among their ranks becomes a measure."""

from __future__ import annotations

import itertools
import re
from collections.abc import Container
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
    ranks = list(objective) if is_ranked else [objective]
    named = repr([rank for rank in ranks if not isinstance(rank, Linear)])
    names = (f"(expression{f' {number}' * (number > 1)})" for number in itertools.count(1))
    free = (name for name in names if not (name in measures and name in named))
    expressions: dict[str, object] = {}
    for position, rank in enumerate(ranks):
        # 0 is `sum()` of nothing.
        if isinstance(rank, Linear) or type(rank) is int and rank == 0:
            ranks[position] = name = next(free)
            expressions[name] = rank
    return ranks if is_ranked else ranks[0], expressions
