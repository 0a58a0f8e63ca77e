"""Many models, each solved on its own."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import CancelledError, Executor
from typing import Any

from ._errors import GantlineError, Interrupted, RequestError
from ._files import Path
from ._model import Model
from ._pool import DaskClient, Pool, check_options, cores
from ._reading import read
from ._result import Result
from ._settings import says_stop, whole


def solve_many(
    models: Iterable[Model | Path],
    *,
    executor: Executor | DaskClient | None = None,
    callback: Callable[[int, Result | Exception], object] | None = None,
    **options: Any,
) -> list[Result | Exception]:
    """Solves each model, and gives the results in the same order. Where one fails, its exception stands in its place.

    Args:
        models: Models, or the paths of files, which are read in this process.
        executor: Any `concurrent.futures` executor, or a Dask client. It is left open. By default, a pool of threads
            that fills this machine's cores.
        callback: Is given each position and its result or exception as they come, on the calling thread. If it
            returns `True`, the batch stops, and a `CancelledError` stands for each model that has no result.
        options: As for `Model.solve`, but for `resume`, `stop` and `progress`. The limits apply to each model. With
            an executor, `threads` is 1 unless it is given.

    Raises:
        Interrupted: On Ctrl-C. Its `result` is the list so far, as when the callback stops the batch.
    """
    if isinstance(models, str | os.PathLike | Model):
        raise RequestError(f"models: expected several models or paths, such as a list, not {models!r}")
    if isinstance(models, Mapping):
        raise RequestError("models: expected several models or paths, such as a list; of a dict, give its values()")
    check_options(options)
    loaded = [_load(position, source) for position, source in enumerate(models)]
    answers: list[Result | Exception] = [
        CancelledError("the batch stopped before this model was solved") if isinstance(model, Model) else model
        for model in loaded
    ]

    def is_last(position: int) -> bool:
        return callback is not None and says_stop(callback(position, answers[position]))

    def run(pool: Pool) -> None:
        for position, model in enumerate(loaded):
            if isinstance(model, Model):
                pool.submit(position, model, options)
            elif is_last(position):
                return
        for position, answer in pool.answers():
            answers[position] = answer
            if is_last(position):
                return

    threads = whole("threads", options.get("threads", 1)) or cores()
    with Pool(executor, at_once=max(1, min(len(loaded), cores() // threads))) as pool:
        try:
            run(pool)
        except KeyboardInterrupt:
            raise Interrupted(answers) from None
        finally:
            for position, answer in pool.stop():
                answers[position] = answer
    return answers


def _load(position: int, source: object) -> Model | Exception:
    if isinstance(source, Model):
        # A generator may change one model between its yields.
        return source.copy()
    if not isinstance(source, str | os.PathLike):
        return RequestError(f"models[{position}]: expected a Model or a path, not {type(source).__name__}")
    try:
        return read(source)
    except GantlineError as error:
        return error
