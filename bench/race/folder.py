"""The folder of benchmark files: which files a name stands for, and what is known of them."""

import csv
from pathlib import Path

from . import RaceError, stand_ins
from .results import Known

SUITES = Path(__file__).resolve().parent.parent / "suites"
SUITE_NAMES = [
    *("rcpsp-proof", "lags-proof", "shop-proof"),
    *("rcpsp-hard", "lags-hard", "modes", "shop-hard", "lags-large", "criticality"),
]
GROUP_NAMES = ["industry", "richer"]
SET_NAMES = ["j30", "j60", "j90", "j120", "testc+testd", "sm30"]


def label(path: Path) -> str:
    return f"{path.parent.name}/{path.name}"


def ungrouped(name: str) -> list[str]:
    """The sets of a group, which are scored one by one. Any other name stands for itself."""
    return (SUITES / f"{name}.group").read_text(encoding="utf-8").split() if name in GROUP_NAMES else [name]


def files(folder: Path, name: str) -> list[Path]:
    """A suite's files, a whole set's, or those that a pattern matches; `+` joins several."""
    if "+" in name:
        return [path for part in name.split("+") for path in files(folder, part)]
    if name in SUITE_NAMES:
        return [folder / line for line in (SUITES / f"{name}.txt").read_text(encoding="utf-8").split()]
    if name in GROUP_NAMES:
        return files(folder, "+".join(ungrouped(name)))
    if name in stand_ins.SETS and not (folder / name).exists():
        return [folder / name / file for file in stand_ins.SETS[name]]
    if Path(name).is_absolute():
        raise RaceError(f"{name}: a set or a pattern is named from within {folder}")
    matches = folder.glob(f"{name}/*" if (folder / name).is_dir() else name)
    if found := sorted(path for path in matches if path.is_file() and not path.name.startswith(".")):
        return found
    raise RaceError(f"{name} is neither a suite, nor a set or pattern with files in {folder}")


def known_bounds(folder: Path) -> dict[str, Known]:
    """The optional `bounds.csv`, by label."""
    path = folder / "bounds.csv"
    if not path.exists():
        return {}
    known = {}
    with path.open(encoding="utf-8-sig", newline="") as table:
        rows = csv.DictReader(table)
        for row in rows:
            try:
                lower, upper = (int(row[key]) if row[key] else None for key in ("lower", "upper"))
                known[f"{row['set']}/{row['file']}"] = Known(lower, upper, row["status"] == "infeasible")
            except (KeyError, ValueError) as cause:
                expected = "expected the columns set,file,lower,upper,status with whole numbers as bounds"
                raise RaceError(f"{path}, line {rows.line_num}: {expected}") from cause
    return known
