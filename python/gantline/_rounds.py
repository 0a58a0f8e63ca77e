"""One hard model, solved by many workers in rounds."""

from __future__ import annotations

import io
import itertools
import json
import math
import numbers
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import Executor
from typing import Any

from ._errors import GantlineError, Interrupted, RequestError, warn
from ._model import Callback, Model
from ._pool import DaskClient, Pool, check_options, cores, slots
from ._progress import Progress
from ._result import Result, Status, Step
from ._settings import MOST_UNSIGNED, says_stop, whole
from ._values import Goal

# The last round's results are awaited for this long past the time limit, since they have to travel.
_GRACE_SECONDS = 2.0
# A shorter round would be spent on handing the model over.
_SHORTEST_ROUND_SECONDS = 0.05


def solve_in_rounds(
    model: Model,
    *,
    executor: Executor | DaskClient | None = None,
    workers: int | None = None,
    time_limit: float | None = 60.0,
    first_round: float = 5.0,
    seed: int = 0,
    resume: Result | None = None,
    progress: bool = False,
    callback: Callback | None = None,
    **options: Any,
) -> Result:
    """Solves one model with many seeds at once, in rounds that each start from the best schedule and bound so far.

    It ends at the first proof or at the time limit. A solve that is lost with its worker costs only its own progress.

    Args:
        executor: As for `solve_many`.
        workers: The solves in each round. By default, as many as the executor runs at once. If it runs fewer, they
            take turns, and share the time that is left.
        time_limit: The most seconds for all rounds together, or `None`.
        first_round: Its seconds. Each later round is twice as long, since a proof has to fit into one.
        seed: That of the first solve. Each other solve takes the next number.
        resume: A result of this same model, from which the first round starts.
        progress: Whether to show the time, the objective and the bound meanwhile.
        callback: Is given the best answer so far at each better schedule or bound that comes back, on the calling
            thread. If it returns `True`, the search stops.
        options: As for `Model.solve`, but for `stop`, `work_limit` and `best_effort`. With an executor, `threads` is 1
            unless given.

    Raises:
        Interrupted: On Ctrl-C. Its `result` is the best so far.
    """
    given: object = model
    if not isinstance(given, Model):
        raise RequestError(f"model: expected a Model, not {type(given).__name__}; for a file, use gantline.read")
    check_options({**options, "time_limit": time_limit, "seed": seed})
    if options.get("work_limit") is not None:
        raise RequestError("work_limit: rounds are measured in seconds; use time_limit and first_round")
    if options.get("best_effort"):
        raise RequestError("best_effort: a round cannot go on from a schedule that misses dates; use Model.solve")
    length: object = first_round
    if not (isinstance(length, numbers.Real) and 0 < float(length) < math.inf):
        raise RequestError(f"first_round: expected a number of seconds above 0, not {first_round!r}")
    if workers is None:
        threads = whole("threads", options.get("threads", 1)) or cores()
        workers = max(1, cores() // threads) if executor is None else slots(executor) or cores()
    workers = whole("workers", workers, least=1)
    model.validate()

    best = _Best(model, options.get("objective"))
    deadline = best.began + (math.inf if time_limit is None else time_limit)
    seeds = (number % (MOST_UNSIGNED + 1) for number in itertools.count(whole("seed", seed, most=MOST_UNSIGNED)))

    def answers(pool: Pool) -> Iterator[tuple[int, Result | Exception]]:
        yield from pool.answers(until=max(deadline, best.began + _SHORTEST_ROUND_SECONDS))
        pool.drop_waiting()
        yield from pool.answers(until=deadline + _GRACE_SECONDS)

    def play(pool: Pool, planned: float) -> bool:
        """Runs one round, and says whether another may follow."""
        count, seconds = _share_out(workers, slots(executor) or workers, planned, deadline - time.monotonic())
        start = {"resume": resume} if best.result is None else {"resume": best.result, "warm_start": None}
        for key in range(count):
            pool.submit(key, model, {**options, "time_limit": seconds, "seed": next(seeds), **start}, deadline)
        lost = []
        for _, answer in answers(pool):
            if isinstance(answer, GantlineError):
                raise answer
            if isinstance(answer, Exception):
                lost.append(answer)
                continue
            is_stopped = best.add(answer) and callback is not None and says_stop(callback(best.so_far()))
            display.best = None if best.result is None else best.result._outcome
            if is_stopped or best.is_proved():
                return False
        if len(lost) == count:
            if best.result is None:
                raise lost[0]
            warn([f"every solve of a round failed, so the search ends early: {lost[0]!r}"])
        return len(lost) < count and deadline - time.monotonic() > _SHORTEST_ROUND_SECONDS

    def conclusion(pool: Pool) -> Result:
        for _, answer in pool.stop():
            if isinstance(answer, Result):
                best.add(answer)
        if best.result is None and resume is not None:
            # A solve makes sure that it is of this model.
            best.add(model.solve(**{**options, "time_limit": 0, "resume": resume}))
        return best.so_far()

    with Progress(progress, time_limit) as display, Pool(executor, at_once=workers) as pool:
        seconds = float(first_round)
        try:
            while play(pool, seconds):
                seconds *= 2
        except KeyboardInterrupt:
            raise Interrupted(conclusion(pool)) from None
        return conclusion(pool)


def _share_out(workers: int, at_once: int, planned: float, left: float) -> tuple[int, float]:
    """The solves of a round and the seconds of each, such that all their turns fit into the time that is left."""
    turns = math.ceil(workers / at_once)
    if turns * _SHORTEST_ROUND_SECONDS > left:
        turns = max(1, int(left / _SHORTEST_ROUND_SECONDS))
    return min(workers, turns * at_once), _round_length(planned, left / turns)


def _round_length(planned: float, left: float) -> float:
    """A round takes all that is left, rather than leave less than its own length for the next."""
    return planned if left >= 2 * planned else max(0.0, left)


class _Best:
    """The best schedule and the best bound among the results of one model, which need not come from one solve."""

    def __init__(self, model: Model, objective: Goal | None) -> None:
        self.began = time.monotonic()
        self.result: Result | None = None
        self._model, self._objective = model, objective
        self._statistics: Counter[str] = Counter()
        self._steps: list[Step] = []

    def is_proved(self) -> bool:
        return self.result is not None and self.result.status in (Status.OPTIMAL, Status.INFEASIBLE)

    def add(self, new: Result) -> bool:
        """Says whether the schedule, the bound or the status got better."""
        is_better = self._take(new)
        if is_better and self.result is not None:
            self._steps.append(self.result.history[-1]._replace(seconds=time.monotonic() - self.began))
        return is_better

    def _take(self, new: Result) -> bool:
        self._statistics.update(new.statistics)
        old = self.result
        if old is None or (new.status in (Status.OPTIMAL, Status.INFEASIBLE) and not self.is_proved()):
            self.result = new
            return True
        if self.is_proved():
            return False
        held, offered = json.loads(old.to_json()), json.loads(new.to_json())
        is_better = bool(new) and (not old or offered["objective"] < held["objective"])
        bound = max((fields["bound"] for fields in (held, offered) if fields["bound"] is not None), default=None)
        if not is_better and bound == held["bound"]:
            return False
        fields = (offered if is_better else held) | {"bound": bound}
        if bound is not None and bound == fields["objective"]:
            fields["status"] = "optimal"
        self.result = self._checked(fields)
        return True

    def so_far(self) -> Result:
        """With the time and the effort of all rounds."""
        if self.result is not None and self.result.status is Status.INFEASIBLE:
            # Reading it back would lose the reason.
            return self.result
        fields = {"status": "unknown", "tasks": None} if self.result is None else json.loads(self.result.to_json())
        result = self._checked(fields | {"seconds": time.monotonic() - self.began, "statistics": self._statistics})
        result._steps = tuple(self._steps)
        return result

    def _checked(self, fields: dict[str, Any]) -> Result:
        """Unlike one from `read_result`, its bound can be resumed from, since a solve of this model proved it."""
        return self._model._result(self._model._checked(io.StringIO(json.dumps(fields)), self._objective))
