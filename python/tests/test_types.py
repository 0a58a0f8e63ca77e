"""The Python examples of the docs and the notebooks, and an ordinary script, pass mypy --strict and pyright."""

import json
import os
import subprocess
import sys
from pathlib import Path

from support import ROOT
from test_docs import PAGES, blocks_of, scripts_of
from test_notebooks import NOTEBOOKS, code_cells

# Each checker must find this fault, or it has not seen the package's types.
CANARY = "import gantline\n\ngantline.Model().objectve = 'cost'\n"


def examples():
    for page in PAGES:
        for number, (script, _) in enumerate(scripts_of(blocks_of(page))):
            yield f"{page.stem}_{number}", script
    for path in NOTEBOOKS:
        yield f"{path.stem}_notebook", "\n".join(code_cells(path))
    yield "ordinary", Path(__file__).with_name("ordinary_script.py").read_text(encoding="utf-8")
    yield "canary", CANARY


def test_the_examples_pass_both_checkers(tmp_path):
    for name, script in examples():
        (tmp_path / f"{name.replace('-', '_')}.py").write_text(script, encoding="utf-8")
    # A line that only shows a value is how a notebook prints.
    settings = {"typeCheckingMode": "standard", "reportUnusedExpression": False, "extraPaths": [str(ROOT / "python")]}
    (tmp_path / "pyrightconfig.json").write_text(json.dumps(settings))

    def start(*arguments):
        environment = {**os.environ, "MYPYPATH": str(ROOT / "python")}
        command = [sys.executable, "-m", *map(str, arguments)]
        return subprocess.Popen(command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, encoding="utf-8")

    # From the root, mypy shares its settings and its cache with the check of the package.
    mypy = start("mypy", "--strict", "--no-error-summary", tmp_path)
    pyright = start("basedpyright", "--outputjson", "--pythonpath", sys.executable, "--project", tmp_path)
    by_mypy = [line for line in mypy.communicate()[0].splitlines() if ": error:" in line]
    by_pyright = [
        f"{found['file']}:{found['range']['start']['line'] + 1}: {found['message']}"
        for found in json.loads(pyright.communicate()[0])["generalDiagnostics"]
    ]
    faults = [line for line in by_mypy + by_pyright if "canary.py" not in line]
    assert not faults, "\n".join(faults)
    assert (len(by_mypy), len(by_pyright)) == (1, 1)
