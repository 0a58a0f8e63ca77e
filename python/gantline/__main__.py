"""The `gantline` command, also run by `python -m gantline`."""

import signal
import sys

from . import _native


def main() -> None:
    """Runs the command, and ends the process."""
    # The interpreter's own handler only sets a flag, which the command would never look at.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    _native.main(["gantline", *sys.argv[1:]])


if __name__ == "__main__":
    main()
