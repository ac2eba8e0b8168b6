import json
import re
import subprocess
import sys
import sysconfig
from http.client import HTTPConnection
from pathlib import Path

import pytest

import rangeguide


def test_the_command_is_part_of_the_package(rcg):
    accepted = rcg("parse", "english", "--format=penn", "-s", "Mary sleeps")
    assert (accepted.returncode, accepted.stdout) == (0, "(S (NP (N Mary)) (VP (V sleeps)))\n")
    assert rcg("parse", "english", "-s", "sleeps Mary").returncode == 1
    assert rcg("prase").returncode == 2
    assert rcg("--version").stdout == f"rcg {rangeguide.__version__}\n"


# Repeating this process's own arguments would only run into the assertion.
FROM_A_PROGRAM = """
import os, sys
from rangeguide.__main__ import main
assert "STARTED" not in os.environ
os.environ["STARTED"] = "1"
sys.exit(main())
"""


@pytest.mark.parametrize(
    "start",
    [
        [str(Path(sysconfig.get_path("scripts"), "rcg"))],
        [sys.executable, "-m", "rangeguide"],
        [sys.executable, "-c", FROM_A_PROGRAM],
    ],
    ids=["script", "module", "program"],
)
def test_the_playground_starts_its_workers_through_python(start):
    command = [*start, "serve", "--port=0", "--timeout=60"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            page = HTTPConnection(re.search(r"http://(.+)/", server.stderr.readline())[1])
            question = {"about": "tree", "grammar": "served", "sentence": "Mary sleeps"}
            page.request("POST", "/ask", json.dumps(question), {"Content-Type": "application/json"})
            assert json.load(page.getresponse())["status"] == "accepted"
        finally:
            server.terminate()
