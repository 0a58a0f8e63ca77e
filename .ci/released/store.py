"""Writes `stored/`. Run it only with a release's own package and command, in a checkout of that release.

What it has written is never written anew: the files stand for those that users keep.
"""

import json
import pickle
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from answers import answers

import gantline

STORED = Path(__file__).with_name("stored")
EXAMPLES = Path("examples")
CASES = Path("crates/gantline/tests/cases")
CURING = "ID,Name,Duration,Predecessors,Resource Names\n1,Pour,4 days,,Ann\n2,Cure,3 edays,1,\n3,Strip,1 day,2,Ann\n"


def run(*args: str | Path) -> str:
    done = subprocess.run(["gantline", *map(str, args)], capture_output=True, encoding="utf-8")
    if done.returncode not in (0, 3):
        sys.exit(done.stderr)
    return done.stdout


def usages(*command: str) -> Iterator[str]:
    """Each subcommand, and each of its flags with each listed value, or with VALUE if there is no list."""
    text = run(*command, "--help")
    yield " ".join(command)
    flag_line = r"^ +(?:(-\w), )?(--[\w-]+)( <.+?>)?"
    flags = list(re.finditer(flag_line, text, re.MULTILINE)) + [None]
    for flag, following in zip(flags, flags[1:], strict=False):
        assert flag
        listed = re.search(r"possible values: (.+?)\]", text[flag.end() : following.start() if following else None])
        values = listed[1].split(", ") if listed else ["VALUE"] if flag[3] else [""]
        for name in filter(None, flag.group(1, 2)):
            yield from (" ".join([*command, name, value]).strip() for value in values)
    section = re.search(r"^(?:Commands|Families):\n((?:  .*\n)+)", text, re.MULTILINE)
    for name in re.findall(r"^  (\w+)", section[1] if section else "", re.MULTILINE):
        if name != "help":
            yield from usages(*command, name)


def store_files(name: str, source: Path, *reading: str) -> Path:
    """The model as the command converts it, and its result."""
    model = STORED / f"{name}.model.json"
    model.write_text(compact(run("convert", source, *reading)))
    store_answer(name, "result", "solve")
    return model


def store_answer(name: str, kind: str, verb: str, *flags: str | Path) -> None:
    text = run(verb, STORED / f"{name}.model.json", "--json", "--threads", "1", *flags)
    (STORED / f"{name}.{kind}.json").write_text(compact(text))


def compact(text: str) -> str:
    return json.dumps(json.loads(text), separators=(",", ":")) + "\n"


def store_pickle(name: str, value: object) -> None:
    """The object, beside what it answered before it was pickled."""
    (STORED / f"{name}.pickle").write_bytes(pickle.dumps((value, answers(value))))


def main() -> None:
    STORED.mkdir()
    (STORED / "usages.txt").write_text("".join(f"{usage}\n" for usage in usages() if usage))

    for source in [*EXAMPLES.glob("*.json"), CASES / "uncertain-wait.json", CASES / "uncertain-uncontrollable.json"]:
        store_files(source.stem, source)
    store_files("house", EXAMPLES / "house.csv", "--resources", "examples/house-resources.csv", "--start", "2027-03-01")
    Path("curing.csv").write_text(CURING)
    store_files("curing", Path("curing.csv"), "--start", "2027-03-01")
    for name in ("house", "shop-fitting"):
        store_answer(name, "replanned", "solve", "--from", STORED / f"{name}.result.json", "--now", "4")
    store_answer("house", "plan", "solve", "--plan")
    store_answer("two-sites", "front", "pareto")

    for name in ("shop-fitting", "curing", "kitchen-refit", "uncertain-wait", "uncertain-uncontrollable"):
        model = gantline.read(STORED / f"{name}.model.json")
        store_pickle(f"{name}.model", model)
        store_pickle(f"{name}.result", model.solve(threads=1))
    dated = gantline.Model.from_json((EXAMPLES / "shop-fitting.json").read_text())
    store_pickle("dated.model", dated)
    store_pickle("dated.replanned", dated.replan(dated.solve(threads=1), now=4, threads=1))
    store_pickle("dated.explanation", dated.explain(threads=1))
    store_pickle("dated.parts", [*dated.tasks, *dated.resources, *dated.links, dated.calendar])
    store_pickle("two-sites.front", gantline.read(EXAMPLES / "two-sites.json").pareto(threads=1))
    store_pickle("uncertain-wait.simulation", gantline.read(CASES / "uncertain-wait.json").solve().simulate())


if __name__ == "__main__":
    main()
