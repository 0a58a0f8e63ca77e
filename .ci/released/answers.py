"""What an object of the package tells its user, as plain data that needs no class to unpickle."""

import dataclasses
from collections.abc import Mapping
from typing import Any

import gantline

_ATTRIBUTES: dict[type, str] = {
    gantline.Model: "tasks resources links one_of horizon objective calendar notes",
    gantline.Task: "name duration uses modes release deadline due breaks split outline",
    gantline.Resource: "name kind capacity breaks calendar",
    gantline.Result: "status objective bound makespan best_case seconds statistics tasks order why",
    gantline.Why: "sentences",
}


def answers(value: Any) -> Any:
    if type(value) in _ATTRIBUTES:
        return {name: answers(getattr(value, name)) for name in _ATTRIBUTES[type(value)].split()}
    if dataclasses.is_dataclass(value):
        names = (field.name for field in dataclasses.fields(value) if not field.name.startswith("_"))
        return {name: answers(getattr(value, name)) for name in names}
    if isinstance(value, Mapping):
        return {key: answers(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [answers(item) for item in value]
    return str(value) if isinstance(value, str) else value
