"""A scheduling solver: the best schedule with a proof, or why there is none.

>>> import gantline
>>> model = gantline.Model()
>>> crew = model.add_resource("crew", 4)
>>> dig = model.add_task("dig", 4, uses={crew: 3})
>>> pour = model.add_task("pour", 2, uses={crew: 2}, deadline=12)
>>> link = model.add_end_before_start(dig, pour, max=3)
>>> result = model.solve(time_limit=10)
>>> print(result.status, result.objective, result[pour].start)
optimal 6 4
"""

from . import _native
from ._answers import Explanation, Front, Gain, Point
from ._batch import solve_many
from ._errors import (
    FileError,
    GantlineError,
    InputError,
    InternalError,
    Interrupted,
    ModelError,
    Note,
    RequestError,
    UnknownNameError,
    UnsupportedError,
)
from ._facts import Fact, Rule, Summand
from ._handles import Resource, Task
from ._model import Model
from ._overruns import Dispatcher, Ready, Simulation, Spread
from ._reading import read
from ._result import Result, Status, Why
from ._rounds import solve_in_rounds
from ._rows import ScheduledTask
from ._unmet import Miss, Unmet
from ._values import Calendar, Levels, Link, Mode, Need, Range, Setup, Split, Uncertain

__version__: str = _native.VERSION

__all__ = [
    "Calendar",
    "Dispatcher",
    "Explanation",
    "Fact",
    "FileError",
    "Front",
    "Gain",
    "GantlineError",
    "InputError",
    "InternalError",
    "Interrupted",
    "Levels",
    "Link",
    "Miss",
    "Mode",
    "Model",
    "ModelError",
    "Need",
    "Note",
    "Point",
    "Range",
    "Ready",
    "RequestError",
    "Resource",
    "Result",
    "Rule",
    "ScheduledTask",
    "Setup",
    "Simulation",
    "Split",
    "Spread",
    "Status",
    "Summand",
    "Task",
    "Uncertain",
    "UnknownNameError",
    "Unmet",
    "UnsupportedError",
    "Why",
    "read",
    "solve_in_rounds",
    "solve_many",
]

# A pickle names a class by its module. With the public name there, it outlives any move of the private modules.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
