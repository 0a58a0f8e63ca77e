"""Models from files."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from datetime import date

from . import _mpxj, _native
from ._codec import date_text
from ._errors import warn
from ._files import Path, Readable, content_of
from ._model import Model
from ._result import UNTITLED
from ._settings import whole


def read(
    source: Path | Readable,
    *,
    format: str | None = None,
    instance: int | None = None,
    encoding: str | None = None,
    columns: Mapping[str, str | None] | None = None,
    resources: Path | None = None,
    capacities: Mapping[str, float | str] | None = None,
    start: str | date | None = None,
    week: str | None = None,
    holidays: str | date | Iterable[str | date] = (),
    now: int | str | date | None = None,
    ignore_resources: bool = False,
) -> Model:
    """Reads a model in any format that the command reads. Each assumption made is a `Note`, and in `Model.notes`.

    With the extra `gantline[mpxj]` and Java, it also reads `.mpp` files and Primavera's XML from a path.

    Args:
        source: A path, or an open file.
        format: Such as `"psplib"`, `"jobshop"` or `"csv"`. By default the content decides.
        instance: Which instance to read from a file that holds several, counted from 1.
        encoding: For text that is not Unicode, such as `"windows-1251"`.
        columns: What a sheet's columns hold, such as `{"Waits for": "Predecessors"}`. `None` or `"ignore"` skips one.
        resources: A sheet of capacities, which replace the model's own.
        capacities: Single ones, such as `{"Crew": 3, "Ann": "50%"}`.
        start: The first day. Results then have dates.
        week: The working days, such as `"mon-sat"`.
        holidays: Days off, or ranges such as `"2027-12-24..2027-12-31"`.
        now: The status date, or a time. No work that is left starts before it.
        ignore_resources: Lifts the limits of all resources, for the plain critical-path schedule.

    Raises:
        FileError: The file cannot be read.
        InputError: Its content is not understood.
    """
    reading = {
        "format": format,
        "instance": None if instance is None else whole("instance", instance, least=1),
        "encoding": encoding,
        "columns": [f"{heading}={'ignore' if role is None else role}" for heading, role in (columns or {}).items()],
        "resources": resources,
        "capacities": [f"{name}={units}" for name, units in (capacities or {}).items()],
        "start": None if start is None else date_text(start),
        "week": week,
        "holidays": [date_text(days) for days in ([holidays] if isinstance(holidays, str | date) else holidays)],
        "now": None if now is None else date_text(now) if isinstance(now, str | date) else str(whole("now", now)),
        "ignore_resources": bool(ignore_resources),
    }
    if isinstance(source, str | os.PathLike):
        compiled, notes = _native.read((None if format else _mpxj.converted(source)) or os.fspath(source), reading)
        # A page that is passed on should not give the folder away.
        title = os.fsencode(os.path.basename(source)).decode(errors="replace")
    else:
        (compiled, notes), title = _native.read(content_of(source), reading), UNTITLED
    warn(notes)
    return Model._of(compiled, title, notes)
