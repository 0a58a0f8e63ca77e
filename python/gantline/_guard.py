"""Keeps a mistaken attribute from passing in silence, and says what was probably meant."""

from __future__ import annotations

import difflib
import sys
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn

from ._errors import quoted, suggestion, warn

# Close enough for "objectve", and not for "objective_name".
_MISSPELT = 0.8


class Guarded:
    """Programs may keep attributes of their own on a model or a result, so only a misspelling is an error.

    Checkers do not see the two hooks, which would make them accept any attribute.
    """

    __slots__ = ()
    # What to write instead, by the names that other libraries have, in lower case and without underscores.
    _HINTS: ClassVar[Mapping[str, str]] = {}

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            # A property that has failed should show its own error.
            if name.startswith("_") or hasattr(type(self), name):
                return object.__getattribute__(self, name)
            _refuse(self, name)

        def __setattr__(self, name: str, value: object) -> None:
            if not name.startswith("_") and not _is_ours(sys._getframe(1).f_globals.get("__name__", "")):
                _check_assignment(self, name, value)
            object.__setattr__(self, name, value)


def _is_ours(module: str) -> bool:
    return module.partition(".")[0] == "gantline"


def _hint(owner: Guarded, name: str) -> str:
    hint = owner._HINTS.get(name.replace("_", "").lower())
    return "" if hint is None else f"; {hint}"


def _refuse(owner: Guarded, name: str) -> NoReturn:
    hint = _hint(owner, name) or suggestion(name, [known for known in dir(owner) if not known.startswith("_")])
    # With `name`, the interpreter would add a suggestion of its own.
    raise AttributeError(f"{type(owner).__name__} has no attribute {quoted(name)}{hint}", name=None)


def _is_settable(member: object) -> bool:
    return member.fset is not None if isinstance(member, property) else hasattr(member, "__set__")


def _check_assignment(owner: Guarded, name: str, value: object) -> None:
    kind = type(owner)
    is_subclass = not _is_ours(kind.__module__)
    if hasattr(kind, name):
        member = getattr(kind, name)
        if is_subclass or _is_settable(member):
            return
        if isinstance(member, property | cached_property):
            raise AttributeError(f"{kind.__name__}.{name} cannot be set{_hint(owner, name)}")
        if not callable(value):
            raise AttributeError(f"{kind.__name__}.{name} is a method; call it, as in {name}(...)")
        return
    if not hasattr(owner, "__dict__"):
        _refuse(owner, name)
    if name in vars(owner):
        return
    settable = [known for known in dir(kind) if not known.startswith("_") and _is_settable(getattr(kind, known))]
    meant = difflib.get_close_matches(name.lower(), settable, n=1, cutoff=_MISSPELT)
    if meant and not is_subclass:
        _refuse(owner, name)
    if meant or not is_subclass:
        hint = suggestion(name, meant) or _hint(owner, name) or "; one that begins with _ gets no such note"
        warn([f"the attribute {quoted(name)} is kept, but means nothing to {kind.__name__}{hint}"])
