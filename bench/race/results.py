"""The results file: one line of JSON for each sitting, and one for each solver on each file."""

import json
import os
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from . import RaceError
from .answer import Value


@dataclass
class Known:
    """What is published about a file."""

    lower: int | None = None
    upper: int | None = None
    is_infeasible: bool = False


@dataclass
class Result:
    file: str
    solver: str
    status: str
    objective: Value | None
    bound: Value | None
    seconds: float
    faults: list[str] = field(default_factory=list)
    known: Known = field(default_factory=Known)
    ended: str = ""
    skipped_for: str = ""


@dataclass
class Sitting:
    """One start of the race. It stands before its results."""

    began: str
    seconds: float
    threads: int
    hardware: str
    versions: dict[str, str]
    # The files of each suite, on which every solver runs, and of each set, on which only Gantline does.
    suites: dict[str, list[str]]
    sets: dict[str, list[str]]
    # The solvers whose earlier results no longer count.
    again: list[str] = field(default_factory=list)


class Results:
    """All that a results file holds."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.sittings: list[Sitting] = []
        self.versions: dict[str, str] = {}
        self.suites: dict[str, list[str]] = {}
        self.sets: dict[str, list[str]] = {}
        self.by_file: dict[str, dict[str, Result]] = {}
        content = path.read_bytes() if path.exists() else b""
        # A run that was killed may have left half a line.
        self._length = content.rfind(b"\n") + 1
        if content and not self._length:
            raise RaceError(f"{path}: not a results file")
        for number, line in enumerate(content[: self._length].splitlines(), 1):
            try:
                self._take(_parse(json.loads(line)))
            except (ValueError, LookupError, TypeError, AttributeError) as cause:
                raise RaceError(f"{path}, line {number}: not a record of a race: {cause!r}") from cause

    def append(self, record: Sitting | Result) -> None:
        line = json.dumps({"kind": type(record).__name__.lower(), **asdict(record)}).encode() + b"\n"
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with self.path.open("ab") as file:
            file.truncate(self._length)
            file.write(line)
            file.flush()
            os.fsync(file.fileno())
        self._length += len(line)
        self._take(record)

    def _take(self, record: Sitting | Result) -> None:
        if isinstance(record, Result):
            self.by_file.setdefault(record.file, {})[record.solver] = record
            return
        self.sittings.append(record)
        self.versions |= record.versions
        self.suites |= record.suites
        self.sets |= record.sets
        for row in self.by_file.values():
            for solver in record.again:
                row.pop(solver, None)


def _parse(fields: Any) -> Sitting | Result:
    if fields.pop("kind") == "sitting":
        return Sitting(**fields)
    return Result(**fields | {"known": Known(**fields.get("known", {}))})
