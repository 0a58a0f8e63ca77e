"""Names. A model knows only text, so an integer or a tuple stands for the text that `str` gives it."""

from __future__ import annotations

import ast
import numbers
import re
from collections.abc import Container, Iterable
from datetime import date
from typing import Any, SupportsIndex, TypeAlias


class Named:
    """A task or a resource. It stands for its name, so it also serves for copies of its model and for results."""

    __slots__ = ("_name",)
    _name: str

    @property
    def name(self) -> str:
        """Unique in its model among things of its kind."""
        return self._name

    @property
    def key(self) -> Any:
        """Its name as the integer or the tuple that it stands for, or else as it is."""
        return key_of(self._name)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and other._name == self._name

    def __hash__(self) -> int:
        return hash(self._name)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._name!r})"


Name: TypeAlias = str | SupportsIndex | tuple[object, ...]
Ref: TypeAlias = Named | Name

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
# From here on a float stands for several whole numbers.
LEAST_INEXACT = 2**53


def name_of(ref: Any) -> str:
    """What cannot be a name comes back as it is, for the caller to fault."""
    if isinstance(ref, str):
        return ref
    if isinstance(ref, Named):
        return ref._name
    key = _plain_key(ref)
    name: str = ref if key is None else str(key)
    return name


def _plain_key(given: Any) -> object:
    """With Python's own types, whose text is the same everywhere."""
    if type(given) is int or type(given) is str:
        return given
    if isinstance(given, tuple):
        parts = tuple(map(_plain_key, given))
        return parts if parts and None not in parts else None
    if isinstance(given, str):
        return str.__str__(given)
    if isinstance(given, Named):
        return given.key
    if isinstance(given, date):
        return given.isoformat()
    if is_integer(given) or isinstance(given, float) and given.is_integer() and abs(given) < LEAST_INEXACT:
        return int(given)
    return None


def is_integer(value: object) -> bool:
    """Python's or NumPy's, but no truth value, and none of NumPy's lengths of time."""
    return isinstance(value, numbers.Integral) and not isinstance(value, bool) and not is_numpy(value, "m")


def is_numpy(value: object, kind: str) -> bool:
    return getattr(getattr(value, "dtype", None), "kind", None) == kind


def key_of(name: str) -> Any:
    """The inverse of `name_of`."""
    if _INTEGER.fullmatch(name):
        return int(name)
    if not (name.startswith("(") and name.endswith(")")):
        return name
    try:
        key = ast.literal_eval(name)
    except (ValueError, TypeError, SyntaxError, MemoryError, RecursionError):
        return name
    return key if isinstance(key, tuple) and name_of(key) == name else name


def is_known(given: object, known: Container[str]) -> bool:
    name: object = name_of(given)
    return isinstance(name, str) and name in known


def listed(given: Any, known: Container[str] = ()) -> list[Any]:
    """Of one thing or several. A tuple is one if it is a known name."""
    is_one = isinstance(given, str) or not isinstance(given, Iterable) or is_known(given, known)
    return [given] if is_one else list(given)
