"""Who runs in a race. Gantline is timed as a whole process, which favours the peers."""

import hashlib
import json
import subprocess
import time
from collections.abc import Callable
from importlib import metadata
from pathlib import Path
from typing import Any

from .answer import Answer, Placement
from .model import Model
from .peers import cpo, cpsat

GANTLINE = "gantline"
BEST_PEER = "best peer"

# CP-SAT runs three ways: it is tuned for eight workers, and often proves fastest on one without its LP.
# The eight workers get setups as circuits, which suit their LP and neighbourhoods.
PEERS: dict[str, Callable[[Model, float, int], Answer]] = {
    "cpsat": cpsat.solve,
    "cpsat8": lambda model, seconds, _threads: cpsat.solve(model, seconds, 8, circuits=True),
    "cpsat1": lambda model, seconds, _threads: cpsat.solve(model, seconds, 1, linearization=0),
    "cpo": cpo.solve,
}

TITLES = {
    GANTLINE: "Gantline",
    BEST_PEER: "best peer",
    "cpsat": "CP-SAT",
    "cpsat8": "CP-SAT, 8 workers",
    "cpsat1": "CP-SAT, 1 worker, no LP",
    "cpo": "CP Optimizer",
}


def version(solver: str, binary: Path) -> str:
    if solver != GANTLINE:
        packages = ["cplex", "docplex"] if solver == "cpo" else ["ortools"]
        return ", ".join(f"{package} {metadata.version(package)}" for package in packages)
    told = subprocess.run([binary, "--version"], capture_output=True, text=True, check=True).stdout.strip()
    return f"{told}, SHA-256 {hashlib.sha256(binary.read_bytes()).hexdigest()[:12]}"


def run_gantline(binary: Path, path: Path, seconds: float, threads: int) -> Answer:
    command = [str(binary), "solve", str(path), "--json", "--time-limit", str(seconds), "--threads", str(threads)]
    began = time.perf_counter()
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=2 * seconds + 20, check=False)
    except subprocess.TimeoutExpired:
        return Answer("error", seconds, error="ran far past its time limit")
    took = time.perf_counter() - began
    try:
        result = json.loads(done.stdout)
    except ValueError:
        return Answer("error", took, error=f"exit {done.returncode}: {done.stderr.strip()[:200]}")
    rows = result["tasks"]
    schedule = rows and [placement(row) for row in rows]
    return Answer(result["status"], took, result["objective"], result["bound"], schedule)


def placement(row: Any) -> Placement | None:
    """From a task's row in a JSON result."""
    if row.get("absent"):
        return None
    pieces = [(start, end) for start, end in row["pieces"]] if "pieces" in row else None
    return Placement(row["start"], row["end"], row.get("mode", 0), pieces, row.get("assigned", []))
