import os
import signal
import sys

import pytest

# No test opens a window.
os.environ["MPLBACKEND"] = "agg"


@pytest.fixture(autouse=True)
def handle_ctrl_c():
    # A shell's background job inherits an ignored SIGINT and hands it on, and CP-SAT leaves it fatal after a solve.
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    if "matplotlib.pyplot" in sys.modules:
        sys.modules["matplotlib.pyplot"].close("all")
