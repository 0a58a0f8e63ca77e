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
from ._chart import Load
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
from ._facts import Added, Fact, Rule, Summand
from ._handles import Resource, Task
from ._model import Model
from ._operators import Condition, Expression
from ._overruns import Dispatcher, Ready, Simulation, Spread
from ._pyjobshop import from_pyjobshop, to_pyjobshop
from ._reading import read
from ._result import Result, Status, Step, Why
from ._rounds import solve_in_rounds
from ._rows import PresentTask, ScheduledTask
from ._setups import setup_matrix
from ._unmet import Miss, Unmet
from ._values import Calendar, Levels, Link, Mode, Need, Range, Setup, Split, Uncertain

__version__: str = _native.VERSION

__all__ = [
    "Added",
    "Calendar",
    "Condition",
    "Dispatcher",
    "Explanation",
    "Expression",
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
    "Load",
    "Miss",
    "Mode",
    "Model",
    "ModelError",
    "Need",
    "Note",
    "Point",
    "PresentTask",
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
    "Step",
    "Summand",
    "Task",
    "Uncertain",
    "UnknownNameError",
    "Unmet",
    "UnsupportedError",
    "Why",
    "from_pyjobshop",
    "read",
    "setup_matrix",
    "solve_in_rounds",
    "solve_many",
    "to_pyjobshop",
]

# A pickle names a class by its module. With the public name there, it outlives any move of the private modules.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
