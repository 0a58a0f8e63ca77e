"""The command line of `bench/run`."""

import argparse
import json
import math
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from . import RaceError, folder, plot, scores, stand_ins, tables
from .results import Results
from .runner import Race
from .solvers import GANTLINE, PEERS

ROOT = Path(__file__).resolve().parents[2]


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(prog="bench/run", description="Races Gantline against CP-SAT and CP Optimizer.")
    commands = top.add_subparsers(dest="command", required=True)
    race = commands.add_parser("race", help="run or continue a race, and report on it")
    race.add_argument("data", type=Path, metavar="FOLDER", help="the benchmark files")
    race.add_argument("--results", type=Path, default=ROOT / "target/bench/results.jsonl", metavar="FILE")
    race.add_argument("--suites", nargs="+", default=[], metavar="NAME", help="for Gantline and the peers")
    race.add_argument("--sets", nargs="+", default=[], metavar="NAME", help="for Gantline alone")
    race.add_argument("--peers", nargs="*", default=[*PEERS], choices=PEERS, help="default: all")
    race.add_argument("--seconds", type=float, default=10.0, help="for each file; default: 10")
    race.add_argument("--threads", type=int, default=2, help="default: 2")
    race.add_argument("--binary", help="default: a release build of this checkout")
    race.add_argument("--again", nargs="+", default=[], choices=[GANTLINE, *PEERS], help="drop their earlier results")
    report = commands.add_parser("report", help="print the tables of a results file, and draw its plot")
    report.add_argument("results", type=Path, metavar="FILE")
    for command in (race, report):
        command.add_argument("--plot", type=Path, metavar="FILE", help="default: beside the results, as .svg")
    return top


def binary(given: str | None) -> Path:
    if given is not None:
        if found := shutil.which(given):
            return Path(found).absolute()
        raise RaceError(f"--binary {given}: not a program")
    build = ["cargo", "build", "--release", "--locked", "-p", "gantline", "--message-format=json-render-diagnostics"]
    messages = subprocess.run(build, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True).stdout.splitlines()
    return Path(next(filter(None, (json.loads(message).get("executable") for message in messages))))


def race(args: argparse.Namespace, results: Results) -> None:
    if not args.data.is_dir():
        raise RaceError(f"{args.data}: not a folder")
    if not (0 < args.seconds < math.inf and args.threads > 0):
        raise RaceError("--seconds and --threads must be above 0")
    names = (args.suites, args.sets) if args.suites or args.sets else (folder.SUITE_NAMES, folder.SET_NAMES)
    suites, sets = (
        {name: folder.files(args.data.absolute(), name) for given in group for name in folder.ungrouped(given)}
        for group in names
    )
    with tempfile.TemporaryDirectory() as scratch:
        # A copy, so that a build during the race does not change what is measured.
        program = Path(shutil.copy(binary(args.binary), scratch))
        suites, sets = (
            {name: [stand_ins.replace(path, program, Path(scratch)) for path in paths] for name, paths in group.items()}
            for group in (suites, sets)
        )
        peers = args.peers if suites else []
        Race(args.data, program, args.seconds, args.threads, peers, args.again, suites, sets).run(results)


def report(results: Results, picture: Path) -> None:
    if not results.sittings:
        raise RaceError(f"{results.path}: no race is recorded there")
    print(tables.report(results))
    unfinished = picture.with_name(f".{picture.name}.part")
    unfinished.write_text(plot.svg(results), encoding="utf-8")
    unfinished.replace(picture)
    print(f"The plot is in {picture}", file=sys.stderr)


def main() -> int:
    args = parser().parse_args()
    try:
        picture = args.plot or args.results.with_suffix(".svg")
        if picture.resolve() == args.results.resolve():
            raise RaceError(f"{picture}: the plot would replace the results")
        results = Results(args.results)
        if args.command == "race":
            race(args, results)
        report(results, picture)
    except (RaceError, OSError, subprocess.CalledProcessError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print(f"\nStopped. The same command continues from {args.results}", file=sys.stderr)
        return 130
    return int(any(result.solver == GANTLINE for result, _ in scores.wrong_answers(results)))


if __name__ == "__main__":
    sys.exit(main())
