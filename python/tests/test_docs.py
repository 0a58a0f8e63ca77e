"""Runs the examples of README.md and docs/*.md, each page in a folder of its own with a copy of examples/.

- A block after the words "Save this as `NAME`" becomes that file.
- Each command of a `sh` or `console` block must succeed, and print what a `console` block shows.
- A `python` block that opens with an import starts a script, and any other continues it. A `text` block directly
  after one shows what it prints.
- In shown output, "…" stands for any text. Rust blocks are doctests of the crate.
"""

import doctest
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass

import pytest
from support import EXAMPLES, ROOT

import gantline

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

# These install, build, measure or serve. `.ci/installs` tries the ways to install.
NOT_RUN = {"pip", "cargo", "./test.sh", ".ci/installs", "bench/run", "fuzz/run", "dask"}
RUN = {"gantline", "python", "cat", "cp", "echo", "head", "jq", "mkdir", "source", "minizinc", "cadical"}

# A simulated run that breaks a rule is an answer too, as are a best effort and either verdict of a SAT solver.
ANSWERS_BY_EXIT_CODE = {0: b"", 1: b"\nviolations in ", 5: b"unmet", 10: b"s SATISFIABLE", 20: b"s UNSATISFIABLE"}

# A search may end with any of several equally good schedules, so of these commands only the verdict is compared.
DEPENDS_ON_THE_SCHEDULE = re.compile(r"gantline (solve|explain|simulate)")
VERDICT = re.compile(r"(status|objective|bound|gap|runs|planned|guaranteed|violations) |The objective|One more unit")


@dataclass
class Block:
    language: str
    text: str
    words_before: str


def blocks_of(page):
    found = re.finditer(r"(.*?)^```(\w*)\n(.*?)^```$", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)
    return [Block(match[2], match[3], match[1].strip()) for match in found]


def commands_of(block):
    """Each command, with the output that is shown for it."""
    text = block.text.replace("\\\n", "")
    if block.language == "console":
        return [tuple(part.split("\n", 1)) for part in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]]
    return [(line, "") for line in text.splitlines() if line.strip() and not line.startswith("#")]


def programs_of(command):
    lexer = shlex.shlex(command, posix=True, punctuation_chars="|&;")
    lexer.whitespace_split = True
    words = list(lexer)
    return {word for before, word in zip(["|", *words], words, strict=False) if before in ("|", "&&", ";")}


def scripts_of(blocks):
    """Each script, with the output that is shown for it."""
    scripts = []
    for previous, block in zip([None, *blocks], blocks, strict=False):
        if block.language == "python":
            if not scripts or re.match(r"(import|from) ", block.text):
                scripts.append(["", ""])
            scripts[-1][0] += block.text
        elif block.language == "text" and previous and previous.language == "python" and not block.words_before:
            scripts[-1][1] += block.text
    return scripts


def assert_shows(shown, printed):
    def plain(text):
        lines = re.sub(r"\d+\.\d+ s\b", "T s", text).strip().splitlines()
        return "\n".join(line.rstrip() for line in lines)

    pattern = ".*".join(re.escape(part) for part in plain(shown).split("…"))
    if not re.fullmatch(pattern, plain(printed), re.DOTALL):
        assert plain(printed) == plain(shown)


def verdict(output):
    return "\n".join(filter(VERDICT.match, output.splitlines()))


def run(arguments, folder):
    # An example may write to the reader's home.
    environment = {**os.environ, "HOME": str(folder), "PYTHONUTF8": "1"}
    done = subprocess.run(
        arguments, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True, timeout=300
    )
    answer = ANSWERS_BY_EXIT_CODE.get(done.returncode)
    has_answered = answer is not None and answer in done.stdout
    assert has_answered, f"{arguments[-1]}\n{done.stdout.decode()[-2000:]}{done.stderr.decode()}"
    return done.stdout.decode()


def run_command(command, shown, folder):
    """Gives the programs that it needs and that are missing."""
    programs = programs_of(command)
    assert programs <= RUN | NOT_RUN, f"say in RUN or NOT_RUN whether to run: {command}"
    if programs & NOT_RUN:
        return set()
    if missing := {program for program in programs - {"source"} if not shutil.which(program)}:
        return missing
    printed = run(["bash", "-o", "pipefail", "-c", command], folder)
    if shown and DEPENDS_ON_THE_SCHEDULE.search(command):
        assert_shows(verdict(shown), verdict(printed))
    elif shown:
        assert_shows(shown, printed)
    return set()


def has_examples(page):
    return any(block.language in ("sh", "console", "python") for block in blocks_of(page))


@pytest.mark.parametrize("page", list(filter(has_examples, PAGES)), ids=lambda page: page.name)
def test_the_examples_of_a_page_work(page, tmp_path):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    blocks, missing = blocks_of(page), set()
    for block in blocks:
        if saved := re.search(r"Save this as\s`([^`]+)`", block.words_before):
            (tmp_path / saved[1]).write_text(block.text, encoding="utf-8")
        elif block.language in ("sh", "console"):
            for command, shown in commands_of(block):
                missing |= run_command(command, shown, tmp_path)
    for script, shown in scripts_of(blocks):
        (tmp_path / "example.py").write_text(script, encoding="utf-8")
        printed = run([sys.executable, "example.py"], tmp_path)
        if shown:
            assert_shows(shown, printed)
    if missing:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"some examples need {sorted(missing)}")


def whole_models():
    for page in PAGES:
        for number, block in enumerate(blocks_of(page)):
            is_json_model = block.language == "json" and block.text.startswith("{\n") and '"status"' not in block.text
            if block.language == "csv" and "Duration" in block.text or is_json_model and '"tasks"' in block.text:
                yield pytest.param(block, id=f"{page.name}-{number}")


@pytest.mark.parametrize("block", list(whole_models()))
def test_each_model_that_is_shown_can_be_solved(block, tmp_path):
    (tmp_path / "model").write_text(block.text, encoding="utf-8")
    model = gantline.read(tmp_path / "model")
    if block.language == "json":
        assert len(model.tasks) == len(json.loads(block.text)["tasks"])
    assert model.solve().status in ("optimal", "infeasible")


def test_the_example_in_the_docstring_works():
    failed, attempted = doctest.testmod(gantline)
    assert attempted > 0 and failed == 0


def test_wrong_output_is_noticed():
    assert_shows("a\n…\ntime 0.1 s", "a \nb\nc\ntime 2.50 s\n")
    with pytest.raises(AssertionError):
        assert_shows("objective  6", "objective  7")
