"""Where and when a race runs."""

import os
import platform
import re
from datetime import datetime
from pathlib import Path


def now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


def hardware() -> str:
    details = Path("/proc/cpuinfo")
    named = re.search(r"^model name\s*:\s*(.+)", details.read_text(), re.MULTILINE) if details.exists() else None
    processor = named[1] if named else platform.processor() or platform.machine()
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return f"{processor}, {os.cpu_count()} cores, {memory:.0f} GiB, {platform.system()}"
