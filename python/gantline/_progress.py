"""A line that shows how a long solve stands, in a terminal, a notebook or a log."""

from __future__ import annotations

import contextlib
import json
import sys
import threading
import time

from . import _native

# Also the wait for the first line, so that a quick solve shows only its last.
_REDRAW_SECONDS = 0.2
# A log cannot redraw. It gets a line for an improvement, but no more often than this.
_LOG_SECONDS = 1.0


class Progress:
    """Draws throughout its `with` block, on a thread of its own, so that the clock runs on between improvements.

    Attributes:
        best: The best answer so far, which the solve keeps up to date.
    """

    def __init__(self, is_wanted: bool, time_limit: float | None) -> None:
        self.best: _native.Outcome | None = None
        self._is_wanted = is_wanted
        self._time_limit = time_limit
        self._began = time.monotonic()
        self._ended = threading.Event()
        self._thread = threading.Thread(target=self._follow, name="gantline progress", daemon=True)
        self._width = 0
        # A notebook paints its standard error red.
        is_notebook = type(sys.stdout).__module__.startswith(("ipykernel", "google.colab", "marimo"))
        self._stream = sys.stdout if is_notebook else sys.stderr
        self._redraws = is_notebook or is_wanted and self._stream is not None and self._stream.isatty()

    def __enter__(self) -> Progress:
        if self._is_wanted:
            self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._is_wanted:
            self._ended.set()
            self._thread.join()
            self._draw(is_last=True)

    def _follow(self) -> None:
        shown = None
        while not self._ended.wait(_REDRAW_SECONDS if self._redraws else _LOG_SECONDS):
            if self._redraws or self.best is not shown:
                shown = self.best
                self._draw(is_last=False)

    def _draw(self, is_last: bool) -> None:
        line = _native.progress_line(self.best, time.monotonic() - self._began, self._time_limit)
        if is_last and self.best is not None:
            line = (
                f"{line.replace('no schedule yet', 'no schedule')} ({json.loads(self.best.summary_json())['status']})"
            )
        self._width = max(self._width, len(line))
        text = f"\r{line:{self._width}}" if self._redraws else line
        # Progress is not worth failing for.
        with contextlib.suppress(OSError, ValueError):
            print(text, end="\n" if is_last or not self._redraws else "", file=self._stream, flush=True)
