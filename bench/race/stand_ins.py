"""Models from `gantline generate`, in place of generated sets that the folder lacks."""

import re
import subprocess
from pathlib import Path

# The flags of each file, by set. The suite `criticality` lists its own files, whose names give the flags.
SETS = {
    "factory": {
        f"orders{orders}.json": f"--orders {orders} --machines {machines}"
        for orders, machines in ((8, 2), (25, 2), (80, 3), (250, 5))
    },
    "overbooked": {
        f"requests{requests}.json": f"--requests {requests} --stations {stations}"
        for requests, stations in ((40, 1), (120, 2), (500, 6), (1500, 15))
    },
}
PREFIX = "generated-"


def replace(path: Path, binary: Path, scratch: Path) -> Path:
    """The file itself, unless its set is missing and can be generated."""
    family, flags = path.parent.name, _flags(path)
    if flags is None or path.parent.exists():
        return path
    made = scratch / f"{PREFIX}{family}" / path.name
    made.parent.mkdir(exist_ok=True)
    subprocess.run([binary, "generate", family, *flags.split(), "-o", made], check=True)
    return made


def _flags(path: Path) -> str | None:
    if path.parent.name == "criticality" and (size := re.fullmatch(r"n(\d+)c(\d+)_(\d+)\.json", path.name)):
        return f"--tasks {size[1]} --levels {size[2]} --seed {size[3]} --machines 2"
    return SETS.get(path.parent.name, {}).get(path.name)
