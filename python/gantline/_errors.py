"""Exceptions and notes. The native module raises these too."""

from __future__ import annotations

import difflib
import json
import os
import sys
import warnings
from collections.abc import Iterable
from types import FrameType
from typing import Any

from ._wording import with_arguments, with_python_values


class GantlineError(Exception):
    """The base of every error. A model without a schedule is no error: see `Result.status`."""

    def __init__(self, *args: object) -> None:
        super().__init__(*(self._reworded(arg) if isinstance(arg, str) else arg for arg in args))

    @staticmethod
    def _reworded(cause: str) -> str:
        return with_arguments(cause)


class ModelError(GantlineError, ValueError):
    """The model is not well formed. The text names the task, resource or link, and the cause."""

    @staticmethod
    def _reworded(cause: str) -> str:
        return with_arguments(with_python_values(cause))


class UnknownNameError(ModelError, KeyError):
    """No task, resource or measure has this name."""

    def __str__(self) -> str:
        # KeyError would put the whole sentence in quotes.
        return Exception.__str__(self)


class InputError(GantlineError, ValueError):
    """A file's content is not understood. The text names the file, the place and the cause."""


class FileError(GantlineError, OSError):
    """A file could not be read or written. If it is missing, this is a `FileNotFoundError` too."""


class MissingFileError(FileError, FileNotFoundError):
    """A file or its folder does not exist."""


class UnsupportedError(GantlineError):
    """The model is well formed, but beyond the limits of the solver or of the method asked for."""


class RequestError(GantlineError, ValueError):
    """An option is out of range, or a result, a scenario or a file format does not fit the model."""


class InternalError(GantlineError):
    """Gantline caught itself in a mistake, and withheld the answer."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search. Like any `KeyboardInterrupt`, it passes through `except Exception`.

    Attributes:
        result: What the call would have returned at that moment: a `Result`, a `Front` or an `Explanation`.
    """

    def __init__(self, result: Any) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return f"the best so far is this exception's .result: {self.result!r}"


class Note(UserWarning):
    """An assumption made in reading a file, or something that a written file cannot hold."""


def quoted(name: object) -> str:
    """A name as the library's messages show it."""
    return json.dumps(name, ensure_ascii=False) if isinstance(name, str) else repr(name)


def suggestion(name: object, known: Iterable[str]) -> str:
    """The end of a message about an unknown name."""
    near = difflib.get_close_matches(str(name), known, n=1)
    return f"; did you mean {quoted(near[0])}?" if near else ""


def unknown_name(what: str, name: object, known: Iterable[str]) -> UnknownNameError:
    return UnknownNameError(f"no {what} is named {quoted(name)}{suggestion(name, known)}")


def blamed(subject: str, error: Exception) -> ModelError:
    """`error` as a fault of `subject`, which it may already name."""
    cause = str(error)
    kind = type(error) if isinstance(error, ModelError) else ModelError
    return kind(cause if cause.startswith(f"{subject}:") else f"{subject}: {cause}")


def warn(notes: Iterable[str]) -> None:
    """Shows each note as a warning about the line that called into the package."""
    package = os.path.dirname(__file__)
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == package:
        frame, level = frame.f_back, level + 1
    for note in notes:
        warnings.warn(with_arguments(note), Note, stacklevel=level)
