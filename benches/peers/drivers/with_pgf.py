"""with_pgf.py PGF LANGUAGE TASK: times GF's C runtime on each line.

Its times are those of the processor, so that other work on the machine cannot count against it.

On Latin it can run on without end. So it works in a process of its own, which is replaced
whenever a line takes more than its share of time or memory.
"""

import itertools
import json
import multiprocessing
import resource
import signal
import sys
import time
from multiprocessing.connection import Connection
from typing import Any

import pgf

MOST_SECONDS = 1.5
MOST_BYTES = 1 << 30
MOST_VARIANTS = 10_000
MOST_TREES = 200

started = time.thread_time()
language = pgf.readPGF(sys.argv[1]).languages[sys.argv[2]]
loading = time.thread_time() - started


def parse(sentence: str) -> dict[str, Any]:
    try:
        return {"tree": str(next(language.parse(sentence, n=1))[1])}
    except (pgf.ParseError, StopIteration):
        return {"tree": None}


def trees(sentence: str) -> dict[str, Any]:
    """No trees if there are too many."""
    found = [str(tree) for _, tree in itertools.islice(language.parse(sentence), MOST_TREES)]
    return {"trees": found if len(found) < MOST_TREES else None}


def sentence(tree: str) -> dict[str, Any]:
    return {"text": language.linearize(pgf.readExpr(tree))}


def complete(prefix: str) -> dict[str, Any]:
    try:
        found = {found[1] for found in language.complete(prefix + " ")}
        # It also offers BIND, which is no word.
        return {"next": sorted(token for token in found if isinstance(token, str))}
    except pgf.ParseError:
        return {"next": []}


def linearize(tree: str) -> dict[str, Any]:
    """No texts if an argument is erased, or if there are too many."""
    variants = () if "?" in tree else language.linearizeAll(pgf.readExpr(tree))
    texts = list(itertools.islice(variants, MOST_VARIANTS))
    return {"texts": None if "?" in tree or len(texts) == MOST_VARIANTS else texts}


def work(lines: list[str], answers: Connection) -> None:
    task = {it.__name__: it for it in (parse, trees, sentence, complete, linearize)}[sys.argv[3]]
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    for line in lines:
        signal.setitimer(signal.ITIMER_PROF, MOST_SECONDS)
        began = time.thread_time()
        answer = task(line)
        answers.send({**answer, "seconds": time.thread_time() - began})


waiting = sys.stdin.read().splitlines()
while waiting:
    receiver, sender = multiprocessing.Pipe(duplex=False)
    worker = multiprocessing.get_context("fork").Process(target=work, args=(waiting, sender))
    worker.start()
    sender.close()
    answer: dict[str, Any] = {}
    while waiting and not answer.get("gave_up"):
        began = time.perf_counter()
        try:
            answer = receiver.recv()
        except EOFError:
            answer = {"gave_up": True, "seconds": min(time.perf_counter() - began, MOST_SECONDS)}
        print(json.dumps({**answer, "loading": loading}), flush=True)
        del waiting[0]
    worker.join()
