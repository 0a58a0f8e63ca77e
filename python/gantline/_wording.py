"""The library's messages speak of JSON and of the command's flags. Here they come to speak of Python."""

from __future__ import annotations

import re

_CALENDAR = 'Model(calendar=Calendar("2027-03-01"))'
NEEDS_START = f"needs a start date, as in {_CALENDAR}"
NEEDS_CALENDAR = 'give the model a calendar, as in Model(calendar=Calendar(unit="hour"))'

_VALUES = [
    (r'needs a start date: give "start" in (the model\'s )?"calendar"(, or --start)?$', NEEDS_START),
    (r"must be a list of two times, as in \[\[5, 7\], \[12, 14\]\]$", "must be a pair, as in [(5, 7), (12, 14)]"),
    (r'must be "breaks", or an object of limits .*$', 'must be "breaks", or Split() to pause at any time'),
    (r'"duration" takes either "min" and .*$', '"duration" must be a number, a Range, Levels or Uncertain'),
    (
        r"an objective that is no object of weights must be text in quotes",
        "it must be a term's name, a dict of weights, an expression or a list of these",
    ),
    (
        r"(the calendar( of a resource or a task)?) must be an object",
        r'\1 must be a Calendar, such as Calendar("2027-03-01")',
    ),
    (r"must be text in quotes, not", "must be a str, not"),
    (r"must be an object, not", "must be a dict, not"),
    (r"must be true or false, not", "must be True or False, not"),
    (r", not true$", ", not true or false (it is True)"),
    (r", not false$", ", not true or false (it is False)"),
    (r", not null$", ", not None"),
    (r", not a list$", ", not a list or a tuple"),
    (r", not an object$", ", not a dict or another object"),
    (r"; its keys are: ", "; its attributes are: "),
    (r"so the model needs a horizon$", "so the model needs a horizon; set model.horizon"),
]
_VALUE_PATTERNS = [(re.compile(pattern), python) for pattern, python in _VALUES]

_ARGUMENTS = {
    "--best-effort": "best_effort=True",
    "--capacity": "capacities=",
    "--column": "columns=",
    "--encoding": "encoding=",
    "--format": "format=",
    "--fresh": "fresh=True",
    "--holidays": "holidays=",
    "--ignore-resources": "ignore_resources=True",
    "--instance": "instance=",
    "--now": "now=",
    "--resources": "resources=",
    "--start": "start=",
    "--week": "week=",
    "--within": "model.horizon",
}
# Quoted text is the user's own, and is matched only to be passed over.
_FLAG = re.compile(
    r"""--column\ "(?P<heading>(?:[^"\\]|\\.)*)=(?P<role>[^"=]*)"
    | --column\ (?P<quoted>"(?:[^"\\]|\\.)*")=ignore
    | --format\ (?!names)(?P<format>[a-z-]+)
    | "(?:[^"\\]|\\.)*"
    | (?<![^\s(])(?P<flag>--[a-z][a-z-]*)(?![\w./-])(?:\ T(?=\)))?""",
    re.VERBOSE,
)


def with_python_values(cause: str) -> str:
    """For a fault in a model that was built in Python."""
    for pattern, python in _VALUE_PATTERNS:
        cause = pattern.sub(python, cause)
    return cause


def with_arguments(message: str) -> str:
    """With Python's arguments in place of flags."""
    return _FLAG.sub(_argument, message) if "--" in message else message


def _argument(found: re.Match[str]) -> str:
    if found["heading"] is not None:
        return f'columns={{"{found["heading"]}": "{found["role"]}"}}'
    if found["quoted"] is not None:
        return f"columns={{{found['quoted']}: None}}"
    if found["format"] is not None:
        return f'format="{found["format"]}"'
    return _ARGUMENTS.get(found["flag"], found[0])
