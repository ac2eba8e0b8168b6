"""Whole processes: starting up, two threads, and a long corpus. All parse with XTAG."""

import os
import statistics
import time
from collections.abc import Iterator
from functools import partial

import xtag
from report import Line, agree, duration, figure, verdict
from running import Bench, Command, Failed, Run, race, recorded

STARTS = 100
#: How many times a corpus repeats the short sentences.
COPIES = 10
#: How far a figure that should stay the same may move.
TOLERANCE = 1.1


def start_up(bench: Bench) -> Iterator[Line]:
    parse: Command = [bench.rcg, "parse", xtag.tables(bench), "-s", "John saw the old dog"]
    version: Command = [bench.rcg, "--version"]

    def seconds(command: Command) -> float:
        # The subprocess module would add a good part of the shorter time to both.
        quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
        environment, began = dict(os.environb), time.perf_counter()
        process = os.posix_spawn(bench.rcg, tuple(command), environment, file_actions=quiet)
        if os.waitpid(process, 0)[1] != 0:
            raise Failed(f"`rcg {command[1]}` failed")
        return time.perf_counter() - began

    pairs = [(seconds(parse), seconds(version)) for _ in range(STARTS)]
    ours, floor = map(statistics.median, zip(*pairs, strict=True))
    yield Line(
        "XTAG, five words, whole process: `rcg --version`",
        duration(ours),
        duration(floor),
        figure(ours / floor),
        verdict(ours <= 20 * floor, "at most 20"),
    )


def corpus(bench: Bench, copies: int, jobs: int) -> Run:
    sentences = [case["sentence"] for case in recorded("xtag/short.jsonl")] * copies
    return bench.parse(xtag.tables(bench), sentences, *xtag.COUNT, "--jobs", str(jobs))


def whole_processes(work: str, ours: Run, other: Run, ratio: float, judged: str) -> Line:
    memory = f"{ours.megabytes:.0f} / {other.megabytes:.0f}"
    return Line(work, duration(ours.wall), duration(other.wall), figure(ratio), judged, memory)


def two_threads(bench: Bench) -> Iterator[Line]:
    two, one = race(4, *(partial(corpus, bench, 4 * COPIES, jobs) for jobs in (2, 1)))
    agree(one, two.column("derivations"), one.column("derivations"))
    work, ratio = f"{len(one.inputs):,} sentences, two threads: one", one.wall / two.wall
    yield whole_processes(work, two, one, ratio, verdict(ratio >= 1.8, "1.8"))


def longer_corpus(bench: Bench) -> Iterator[Line]:
    long, short = race(2, *(partial(corpus, bench, n, 1) for n in (10 * COPIES, COPIES)))
    agree(long, long.column("derivations"), 10 * short.column("derivations"))
    work, ratio = f"{len(long.inputs):,} sentences: a tenth of them", long.wall / short.wall
    is_met = ratio <= 10 * TOLERANCE and long.megabytes <= short.megabytes * TOLERANCE
    yield whole_processes(work, long, short, ratio, verdict(is_met, "10, in the same memory"))
