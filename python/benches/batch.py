"""Times a batch through Python against the command: `python batch.py RCG TABLES CORPUS [JOBS]`.

Both are whole processes that load the tables, parse without features, count, and print the first
tree of each line. They take turns, and the least time of each counts.
"""

import os
import subprocess
import sys
import time

RUNS = 5
SCRIPT = """
import sys, rangeguide
grammar, jobs = rangeguide.load(sys.argv[1]), int(sys.argv[3])
for parse in grammar.parse_many(open(sys.argv[2]), jobs=jobs, count=True, features=False):
    print(parse.status, parse.count(), next(parse.trees(), None))
"""


def seconds(command: list[str]) -> tuple[float, float]:
    """On the clock, and of the processors."""
    began, before = time.perf_counter(), os.times()
    if subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE).stderr:
        raise SystemExit(f"{command[0]} had something to say; run it by itself")
    return time.perf_counter() - began, sum(os.times()[2:4]) - sum(before[2:4])


def main(rcg: str, tables: str, corpus: str, jobs: str = "1") -> None:
    flags = ["--features=off", "--count", "--format=json", f"--jobs={jobs}"]
    commands = [
        [rcg, "parse", tables, corpus, *flags],
        [sys.executable, "-c", SCRIPT, tables, corpus, jobs],
    ]
    runs = [[seconds(command) for command in commands] for _ in range(RUNS)]
    for index, kind in enumerate(["clock", "processor"]):
        command, python = (min(run[side][index] for run in runs) for side in (0, 1))
        print(
            f"{kind}: command {command:.2f} s, Python {python:.2f} s, ratio {python / command:.2f}"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
