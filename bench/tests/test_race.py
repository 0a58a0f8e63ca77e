"""The race's command on made-up results, and with a made-up solver. No peer is needed."""

import json
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

BENCH = Path(__file__).resolve().parent.parent


def bench(*args):
    command = [sys.executable, "-B", "-m", "race", *map(str, args)]
    return subprocess.run(command, cwd=BENCH, capture_output=True, text=True, check=False)


def result(file, solver, status, objective, bound, seconds, **more):
    figures = {"status": status, "objective": objective, "bound": bound, "seconds": seconds}
    return {"kind": "result", "file": file, "solver": solver, **figures, **more}


SITTING = {
    "kind": "sitting",
    "began": "2030-01-01T12:00:00+00:00",
    "seconds": 10,
    "threads": 2,
    "hardware": "an abacus",
    "versions": {"gantline": "g 1", "cpsat": "s 2", "cpo": "o 3"},
    "suites": {"mixed": ["s/easy", "s/hard", "s/unfinished"]},
    "sets": {"whole": ["s/easy", "s/hard", "s/unfinished"]},
}
RESULTS = [
    result("s/easy", "gantline", "optimal", 50, 50, 0.001),
    result("s/easy", "cpsat", "optimal", 50, 50, 4.0),
    result("s/easy", "cpo", "optimal", 50, 50, 0.304),
    result("s/hard", "gantline", "feasible", 102, 96, 10.0, known={"lower": 90, "upper": 100}),
    result("s/hard", "cpsat", "feasible", 108, 80, 10.0),
    result("s/hard", "cpo", "feasible", 120, 92, 10.0),
    result("s/unfinished", "gantline", "infeasible", None, None, 1.0),
]


def report(folder, records):
    path = folder / "results.jsonl"
    path.write_text("".join(json.dumps(record) + "\n" for record in records))
    return bench("report", path)


def test_the_tables_set_gantline_beside_the_best_peer(tmp_path):
    done = report(tmp_path, [SITTING, *RESULTS])
    assert done.returncode == 0
    lines = done.stdout.splitlines()
    # The square roots of 0.101 * 10.1 and of 0.404 * 10.1, less the shift.
    assert "| mixed | 2 of 3 | 1 | 1 | 0.91 s | 1.92 s | 0.474 |" in lines
    assert "| mixed | 2 of 3 | 0 | 0 | 1.00% | 4.00% | 0.250 | 2.00% | 4.00% | 0.500 |" in lines
    assert any(line.startswith("| whole | 3 | 2 | 66.7% |") for line in lines)
    assert {"| hardware | an abacus |", "| CP Optimizer | o 3 |", "No answer is wrong."} <= set(lines)


def test_the_plot_rises_once_for_each_proof(tmp_path):
    report(tmp_path, [SITTING, *RESULTS])
    lines = {part.get("id"): part.get("d") for part in ElementTree.parse(tmp_path / "results.svg").getroot()}
    rises = [lines[solver].split("V") for solver in ("gantline", "best-peer", "cpo", "cpsat")]
    assert [len(parts) for parts in rises] == [2, 2, 2, 2]
    ours, best, cpo, cpsat = (float(before.split("H")[1]) for before, _ in rises)
    assert ours < best == cpo < cpsat


def test_a_claim_that_a_peer_refutes_is_wrong(tmp_path):
    done = report(tmp_path, [SITTING, *RESULTS, result("s/unfinished", "cpsat", "feasible", 9, 1, 10.0)])
    assert done.returncode == 1
    assert "| s/unfinished | Gantline | called infeasible, but a schedule is known |" in done.stdout


@pytest.mark.parametrize(
    ("ours", "bound", "theirs", "distances"),
    [
        (3, 0, 0, "300.00% | 0.00% | - | 0.00%"),
        (-45, -60, -50, "10.00% | 0.00% | - | 20.00%"),
        ([4, 11], [3, 0], [4, 10], "10.00% | 0.00% | - | 25.00%"),
    ],
)
def test_distances_hold_for_any_objective(tmp_path, ours, bound, theirs, distances):
    records = [
        result("s/easy", "gantline", "feasible", ours, bound, 10.0),
        result("s/easy", "cpsat", "optimal", theirs, theirs, 1.0),
        result("s/easy", "cpo", "unknown", None, None, 10.0),
    ]
    done = report(tmp_path, [SITTING, *records])
    assert done.returncode == 0
    assert f"| mixed | 1 of 3 | 0 | 0 | {distances} |" in done.stdout
    assert "| mixed | 1 of 3 | 0 | 0 | 1 |" in done.stdout.splitlines()


def test_a_file_that_every_peer_skips_is_named_and_not_compared(tmp_path):
    skips = [result("s/unfinished", peer, "skipped", None, None, 0, skipped_for="ovens") for peer in ("cpsat", "cpo")]
    lines = report(tmp_path, [SITTING, *RESULTS, *skips]).stdout.splitlines()
    assert {"| mixed | CP-SAT | ovens | 1 |", "| mixed | 2 of 3 | 1 | 1 | 0 |"} <= set(lines)


def test_a_damaged_record_is_named(tmp_path):
    done = report(tmp_path, [SITTING, {"kind": "result"}])
    assert done.returncode == 2
    assert "results.jsonl, line 2" in done.stderr


MODEL = {
    "resources": [{"name": "bus"}],
    "tasks": [
        {"name": "a", "duration": {"levels": [2, 4]}, "uses": {"bus": 1}},
        {"name": "b", "duration": {"levels": [1, 2]}, "uses": {"bus": 1}, "deadline": 8},
    ],
    "links": [{"from": "a", "to": "b", "type": "SS", "max": 5}],
}


def race(folder, times, *flags, objective=None):
    """Races a program that always answers with these starts and ends, and notes each call."""
    objective = objective or max(end for _, end in times)
    tasks = [{"start": start, "end": end} for start, end in times]
    answer = json.dumps({"status": "feasible", "objective": objective, "bound": 1, "tasks": tasks})
    solver = folder / "solver"
    solver.write_text(f"#!/bin/sh\n[ $1 = solve ] || exit 0\necho $2 >> '{folder}/calls'\necho '{answer}'\n")
    solver.chmod(0o755)
    (folder / "set").mkdir(exist_ok=True)
    for name in ("one", "two"):
        (folder / "set" / f"{name}.json").write_text(json.dumps(MODEL))
    return bench("race", folder, "--sets", "set", "--binary", solver, "--results", folder / "results.jsonl", *flags)


needs_sh = pytest.mark.skipif(sys.platform == "win32", reason="the made-up solver is a shell script")


@needs_sh
@pytest.mark.parametrize(
    ("times", "objective", "fault"),
    [
        ([(0, 4), (2, 4)], None, "bus is overloaded at 2 (level 2)"),
        ([(0, 4), (6, 8)], None, "has lag 6"),
        ([(0, 4), (4, 5)], None, "task b works 1, not 2"),
        ([(3, 7), (7, 9)], None, "task b ends after its deadline"),
        ([(-1, 3), (3, 5)], None, "task a starts before its release"),
        ([(0, 4), (4, 6)], 5, "the objective is 6, not 5"),
        ([(0, 4)], None, "does not list every task"),
    ],
)
def test_every_schedule_is_checked(tmp_path, times, objective, fault):
    done = race(tmp_path, times, objective=objective)
    assert done.returncode == 1
    assert fault in done.stdout


@needs_sh
def test_a_group_is_scored_set_by_set(tmp_path):
    names = (BENCH / "suites/richer.group").read_text().split()
    for name in names:
        (tmp_path / name).mkdir()
        (tmp_path / name / "one.json").write_text(json.dumps(MODEL))
    done = race(tmp_path, [(0, 4), (4, 6)], "--sets", "richer")
    assert all(f"| {name} | 1 | 0 | 0.0% |" in done.stdout for name in names)


@needs_sh
def test_a_stopped_race_continues_with_the_same_solver_and_limits(tmp_path):
    sound, results = [(0, 4), (4, 6)], tmp_path / "results.jsonl"
    assert race(tmp_path, sound).returncode == 0
    results.write_bytes(results.read_bytes()[:-20])
    assert "| set | 2 | 0 | 0.0% |" in race(tmp_path, sound).stdout
    assert [Path(call).stem for call in (tmp_path / "calls").read_text().splitlines()] == ["one", "two", "two"]

    assert "is a race at 10 s" in race(tmp_path, sound, "--seconds", "1").stderr
    later = [(1, 5), (5, 7)]
    assert "--again gantline" in race(tmp_path, later).stderr
    assert race(tmp_path, later, "--again", "gantline").returncode == 0
    assert len((tmp_path / "calls").read_text().splitlines()) == 5


@needs_sh
def test_a_missing_generated_set_is_made_anew(tmp_path):
    maker = tmp_path / "maker"
    maker.write_text(
        f"#!/bin/sh\n[ $1 = generate ] || exit 0\necho $2 $3 $4 >> '{tmp_path}/made'\n"
        f"for last; do :; done\necho '{json.dumps(MODEL)}' > \"$last\"\n"
    )
    maker.chmod(0o755)
    done = bench("race", tmp_path, "--sets", "factory", "--binary", maker, "--results", tmp_path / "results.jsonl")
    assert "| factory | files from `gantline generate`, since the folder has none |" in done.stdout
    assert (tmp_path / "made").read_text().splitlines() == [f"factory --orders {count}" for count in (8, 25, 80, 250)]
