import json
import re
import subprocess
import sys
from http.client import HTTPConnection

import rangeguide


def test_the_command_is_part_of_the_package(rcg):
    accepted = rcg("parse", "english", "--format=penn", "-s", "Mary sleeps")
    assert (accepted.returncode, accepted.stdout) == (0, "(S (NP (N Mary)) (VP (V sleeps)))\n")
    assert rcg("parse", "english", "-s", "sleeps Mary").returncode == 1
    assert rcg("prase").returncode == 2
    assert rcg("--version").stdout == f"rcg {rangeguide.__version__}\n"


def test_the_playground_starts_its_workers_through_python():
    command = [sys.executable, "-m", "rangeguide", "serve", "--port=0", "--timeout=60"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            page = HTTPConnection(re.search(r"http://(.+)/", server.stderr.readline())[1])
            question = {"about": "tree", "grammar": "served", "sentence": "Mary sleeps"}
            page.request("POST", "/ask", json.dumps(question), {"Content-Type": "application/json"})
            assert json.load(page.getresponse())["status"] == "accepted"
        finally:
            server.terminate()
