"""The JSON of a task that is plainly well formed, several times faster than by asking the library.

It only ever accepts. Whatever it is unsure of takes the long way, and the library reads the whole model in the end.
"""

from __future__ import annotations

from collections.abc import Mapping
from json.encoder import encode_basestring_ascii
from typing import Any

from ._names import Named, is_integer, name_of
from ._values import MAX_NUMBER, Mode

_ROLES_OF_KIND = {
    "renewable": ("uses", "provides"),
    "batch": ("uses",),
    "energy": ("uses",),
    "stock": ("consumes", "produces"),
    "state": (),
}
_MODE_NUMBERS = frozenset({"duration", "cost"})
_NUMBERS = _MODE_NUMBERS | {"release", "deadline", "due", "weight", "skip_cost"}
_ROLES = frozenset(role for roles in _ROLES_OF_KIND.values() for role in roles)
_MODE_KEYS = _MODE_NUMBERS | _ROLES

# For each resource: its name in JSON, and the keys under which a task may list it.
Roles = Mapping[str, tuple[str, tuple[str, ...]]]


def roles_of(name: str, kind: str | None) -> tuple[str, tuple[str, ...]]:
    return encode_basestring_ascii(name), _ROLES_OF_KIND[kind or "renewable"]


def plain_json(fields: Mapping[str, Any], roles: Roles) -> str | None:
    """The JSON of a task or a mode, or `None` if it is not plain."""
    if fields["duration"] is None:
        modes = fields.get("modes")
        if type(modes) is not list or not modes or any(fields[key] is not None for key in _MODE_KEYS):
            return None
    members = []
    for key, value in fields.items():
        if value is None:
            continue
        kind = type(value)
        text: object = None
        if key in _NUMBERS:
            text = value if (kind is int or is_integer(value)) and 0 <= value <= MAX_NUMBER else None
        elif key == "name" or key == "family":
            name = value if kind is str or key == "name" else name_of(value)
            text = encode_basestring_ascii(name) if type(name) is str and name.isprintable() else None
        elif key in _ROLES:
            text = _amounts(key, value, roles)
        elif key == "optional" and kind is bool:
            text = "true" if value else "false"
        elif key == "modes" and fields["duration"] is None:
            text = _modes(value, roles)
        if text is None:
            return None
        members.append(f'"{key}":{text}')
    return f"{{{','.join(members)}}}"


def _amounts(role: str, given: Any, roles: Roles) -> str | None:
    if type(given) is dict:
        pairs: Any = given.items()
    elif type(given) is list:
        pairs = [(resource, 1) for resource in given]
    elif isinstance(given, Named | str) or is_integer(given):
        pairs = ((given, 1),)
    else:
        return None
    members = {}
    for resource, amount in pairs:
        name = resource._name if isinstance(resource, Named) else name_of(resource)
        key, allowed = roles.get(name, ("", ())) if type(name) is str else ("", ())
        is_whole = type(amount) is int or is_integer(amount)
        if role not in allowed or key in members or not is_whole or not 0 <= amount <= MAX_NUMBER:
            return None
        members[key] = f"{key}:{amount}"
    return f"{{{','.join(members.values())}}}"


def _modes(modes: list[Any], roles: Roles) -> str | None:
    texts = [plain_json(vars(mode), roles) if type(mode) is Mode else None for mode in modes]
    return None if None in texts else f"[{','.join(filter(None, texts))}]"
