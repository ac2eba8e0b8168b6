import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import rangeguide

# A background job ignores Ctrl-C, which some tests send.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def english():
    return rangeguide.load("english")


@pytest.fixture(scope="session")
def fish():
    """n fish have as many trees as the Catalan number of n - 1."""
    return rangeguide.compile("S(X Y) --> S(X) S(Y) .  S(fish) --> .")


@pytest.fixture(scope="session")
def data():
    if "RANGEGUIDE_DATA" not in os.environ:
        pytest.skip("RANGEGUIDE_DATA does not name the data folder")
    return Path(os.environ["RANGEGUIDE_DATA"])


@pytest.fixture(scope="session")
def rcg():
    """Runs the package's command."""

    def run(*arguments):
        command = [sys.executable, "-m", "rangeguide", *arguments]
        return subprocess.run(command, capture_output=True, encoding="utf-8")

    return run
