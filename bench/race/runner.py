"""Runs each solver on each file for which the results file has no answer yet."""

import sys
from dataclasses import dataclass
from pathlib import Path

from . import RaceError, check, folder, instances, machine, solvers
from .results import Known, Result, Results, Sitting
from .solvers import GANTLINE

# More faults than this in one answer tell nothing new.
MOST_FAULTS = 5
MOST_NAMED_MISSING = 5


@dataclass
class Race:
    data: Path
    binary: Path
    seconds: float
    threads: int
    peers: list[str]
    again: list[str]
    suites: dict[str, list[Path]]
    sets: dict[str, list[Path]]

    def run(self, results: Results) -> None:
        entrants: dict[Path, list[str]] = {}
        for groups, names in ((self.suites, [GANTLINE, *self.peers]), (self.sets, [GANTLINE])):
            for path in (path for paths in groups.values() for path in paths):
                entrants.setdefault(path, names)
        if missing := [folder.label(path) for path in entrants if not path.is_file()]:
            named = ", ".join(missing[:MOST_NAMED_MISSING])
            raise RaceError(f"{self.data} lacks {len(missing)} of the files, such as {named}; see bench/README.md")
        known = folder.known_bounds(self.data)
        results.append(self._sitting(results))
        for number, (path, names) in enumerate(entrants.items(), 1):
            label = folder.label(path)
            due = [name for name in names if name not in results.by_file.get(label, {})]
            if due:
                told = self._run_file(path, due, known.get(label, Known()), results)
                print(f"{number}/{len(entrants)} {label}: {told}", file=sys.stderr, flush=True)

    def _run_file(self, path: Path, names: list[str], known: Known, results: Results) -> str:
        model, told = instances.read(path), []
        if model.is_ranked:
            # A published bound is one number, which says too little of several ranks.
            known = Known(is_infeasible=known.is_infeasible)
        for name in names:
            if name == GANTLINE:
                answer = solvers.run_gantline(self.binary, path, self.seconds, self.threads)
            else:
                answer = solvers.PEERS[name](model, self.seconds, self.threads)
            faults = check.faults(model, answer)[:MOST_FAULTS]
            figures = (answer.status, answer.objective, answer.bound, answer.seconds)
            results.append(Result(folder.label(path), name, *figures, faults, known, machine.now(), answer.skipped_for))
            told.append(f"{name} {'WRONG' if faults else answer.status} {answer.seconds:.2f} s")
        return ", ".join(told)

    def _sitting(self, results: Results) -> Sitting:
        """Refuses to mix results that cannot be compared."""
        versions = {name: solvers.version(name, self.binary) for name in [GANTLINE, *self.peers]}
        suites, sets = (
            {name: [*map(folder.label, paths)] for name, paths in groups.items()} for groups in (self.suites, self.sets)
        )
        hardware = machine.hardware()
        for earlier in results.sittings:
            if (earlier.seconds, earlier.threads, earlier.hardware) != (self.seconds, self.threads, hardware):
                was = f"{earlier.seconds:g} s and {earlier.threads} threads on {earlier.hardware}"
                raise RaceError(f"{results.path} is a race at {was}; give --results another file")
        for name, version in versions.items():
            if results.versions.get(name, version) != version and name not in self.again:
                was = results.versions[name]
                raise RaceError(f"{results.path} has results of {was}; give --again {name}, or --results another file")
        return Sitting(machine.now(), self.seconds, self.threads, hardware, versions, suites, sets, self.again)
