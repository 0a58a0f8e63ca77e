"""A machine's sequence spelled out: a choice of the next task for each of its users.

It states whatever PyJobShop can say of a machine, but it grows with the square of the users, and few searches take it.
"""

from __future__ import annotations

from itertools import permutations

import gantline

from .draft import Draft, Fact, negated, quoted
from .source import Source

# Whether the second task is next after the first. As in a circuit, a task that is elsewhere follows itself.
Successions = dict[tuple[int, int], Fact]

_MOST_ENTRIES = 1_000_000


def add_successions(source: Source, draft: Draft, machine: int, setup_weight: int) -> Successions:
    """Each changeover costs `setup_weight` times its time."""
    users, times, names = source.users(machine), source.setups[machine], source.task_names
    name = source.resource_names[machine]
    instants = sorted(source.instants(machine))
    if len(users) ** 2 + len(instants) ** 3 > _MOST_ENTRIES:
        raise gantline.UnsupportedError(
            f"machine {quoted(name)}: its sequence must be spelled out, which is too large "
            f"for {len(users)} tasks, {len(instants)} of them of length 0"
        )
    title = f"the sequence of {name}"
    follows: Successions = {}
    lasts = []
    for task in users:
        costs = [0 if other == task else setup_weight * times.get((task, other), 0) for other in users]
        *nexts, is_last = draft.add_choice(f"after {names[task]} on {name}", [*costs, 0])
        follows.update(zip(((task, other) for other in users), nexts, strict=True))
        lasts.append((1, is_last))
        draft.add_equivalence(title, follows[task, task], negated(source.on(task, machine)))
    draft.add_sum(title, lasts, most=1)
    for task in users:
        draft.add_sum(title, [(1, follows[other, task]) for other in users], most=1)
    for first, second in permutations(users, 2):
        least = times.get((first, second), 0)
        most = least if source.data.resources[machine].no_idle else None
        draft.add_link(names[first], names[second], "FS", least, most, [follows[first, second]])

    # Time rules out every cycle but one of tasks of length 0. Their ranks rise along the sequence.
    ranks = {task: draft.add_choice(f"rank of {names[task]} on {name}", [0] * len(instants)) for task in instants}
    for first, second in permutations(instants, 2):
        rise = [*enumerate(ranks[second]), *((-rank, fact) for rank, fact in enumerate(ranks[first]))]
        draft.add_sum(title, rise, least=1, when=[follows[first, second]])
    return follows
