"""Parses on a Dask cluster. It needs `pip install "rangeguide[dask]"`.

The keyword options are the flags of `rcg parse`, as in `count=True, trees=3, input="tagged"`, and
the workers run that command's own code.
"""

import glob
import json
import os
import pickle
import uuid
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from operator import add
from pathlib import Path
from typing import Any, cast

import dask.bag
from dask.delayed import delayed
from distributed import (
    Client,
    Future,
    KilledWorker,
    Worker,
    WorkerPlugin,
    default_client,
    get_worker,
    wait,
)

from rangeguide._native import Grammar, ParseCommand, load
from rangeguide._output import Written, write_to_file
from rangeguide.errors import UsageError

__all__ = ["parse_bag", "parse_files", "write_files"]

_Path = str | os.PathLike[str]
# Its number, its text, why it can only be an error, and in a treebank its tree.
_Line = tuple[int, str, str | None, str | None]

_CHUNKS_AHEAD_PER_THREAD = 4
# A cluster under a batch system may have no workers yet.
_FEWEST_THREADS_ASSUMED = 8


def parse_bag(grammar: Grammar | _Path, bag: dask.bag.Bag, **options: Any) -> dask.bag.Bag:
    """A lazy bag with the object of `--format json` for each item, in order. `id` counts from 1.

    An item is a string, a list of tokens, or a dict with the fields of `--input jsonl`.
    """
    has_lines = options.get("input") is not None
    options = {**options, "input": options["input"] if has_lines else "jsonl"}
    grammar, flags = _prepare(grammar, options, "json")
    tables = delayed(pickle.loads)(pickle.dumps(grammar))
    results, first_id = [], 1
    for partition in map(delayed(list), bag.to_delayed()):
        results.append(delayed(_parse_items)(tables, flags, partition, first_id, has_lines))
        first_id = delayed(add)(first_id, delayed(len)(partition))
    parsed: dask.bag.Bag = dask.bag.from_delayed(results)
    return parsed


def parse_files(
    grammar: Grammar | _Path,
    files: _Path | Iterable[_Path],
    *,
    client: Client | None = None,
    chunk_size: int = 200,
    **options: Any,
) -> Iterator[dict[str, Any]]:
    """The object of `--format json` for each line of the files, in order, as they become ready.

    `files` is a path, a glob pattern, or a list of paths. This process reads them, so the workers
    need not see them. `id` is the number of the line in its file.
    """
    run = _Run(*_prepare(grammar, options, "json"), client, chunk_size)
    return (json.loads(text) for _, _, text in run.over(_paths(files)))


def write_files(
    grammar: Grammar | _Path,
    files: _Path | Iterable[_Path],
    output: _Path,
    *,
    format: str = "json",
    client: Client | None = None,
    chunk_size: int = 200,
    **options: Any,
) -> bool:
    """Writes what `rcg parse` prints for each file, and returns whether all was accepted.

    `output` is replaced only when the run is complete.
    """
    run, paths = _Run(*_prepare(grammar, options, format), client, chunk_size), _paths(files)
    return write_to_file(run.over(paths), Path(output), paths)


def _prepare(
    grammar: Grammar | _Path, options: dict[str, Any], format: str
) -> tuple[Grammar, list[str]]:
    """Finds a wrong option here, before any worker does."""
    grammar = grammar if isinstance(grammar, Grammar) else load(grammar)
    flags = [f"--format={format}"]
    for name, value in options.items():
        if name == "features" and isinstance(value, bool):
            value = "on" if value else "off"
        if value is not None and value is not False:
            flags.append(f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}"))
    ParseCommand(grammar, flags)
    return grammar, flags


def _paths(files: _Path | Iterable[_Path]) -> list[_Path]:
    if isinstance(files, str) and not os.path.exists(files):
        files = sorted(glob.glob(files)) or [files]
    paths = [files] if isinstance(files, str | os.PathLike) else list(files)
    # A missing file should not show only after hours of work on the others.
    for path in paths:
        os.stat(path)
    return paths


def _parse_items(
    grammar: Grammar, flags: list[str], items: list[Any], first_id: int, has_lines: bool
) -> list[dict[str, Any]]:
    def line(item: Any) -> str:
        if isinstance(item, str) and has_lines:
            return item.rstrip("\r\n").encode(errors="replace").decode()
        field = "sentence" if isinstance(item, str) else "tokens"
        fields = item if isinstance(item, dict) else {field: item}
        return json.dumps(fields, skipkeys=True, default=lambda _: {})

    lines: list[_Line] = [(id, line(item), None, None) for id, item in enumerate(items, first_id)]
    return [json.loads(text) for _, _, text in ParseCommand(grammar, flags).write(lines)]


class _Tables(WorkerPlugin):
    """The scheduler gives it once to each worker, also to one that joins later."""

    def __init__(self, grammar: Grammar) -> None:
        self.pickled = pickle.dumps(grammar)

    def setup(self, worker: Worker) -> None:
        self.grammar = pickle.loads(self.pickled)


def _parse_lines(tables: str, flags: list[str], lines: list[_Line]) -> list[Written]:
    return ParseCommand(cast(_Tables, get_worker().plugins[tables]).grammar, flags).write(lines)


class _Run:
    """Keeps a few chunks of lines on the cluster for each of its threads."""

    def __init__(
        self, grammar: Grammar, flags: list[str], client: Client | None, chunk_size: int
    ) -> None:
        if chunk_size < 1:
            raise UsageError(f"chunk_size must be at least 1, and not {chunk_size}")
        self.command, self.flags, self.chunk_size = ParseCommand(grammar, flags), flags, chunk_size
        self.tables, self.name = _Tables(grammar), f"rangeguide-{uuid.uuid4().hex}"
        self.client = client or default_client()
        self.pending: deque[tuple[list[_Line], Future[Any]]] = deque()

    def over(self, paths: list[_Path]) -> Iterator[Written]:
        lines = (line for path in paths for line in self.command.read(path))
        chunks = iter(lambda: list(islice(lines, self.chunk_size)), [])
        self.client.register_plugin(self.tables, name=self.name)
        try:
            while self.fill(chunks):
                yield from self.result(*self.pending.popleft())
        finally:
            if self.client.status == "running":
                self.client.cancel([future for _, future in self.pending])
                # A worker that has just died is in no need of it.
                with suppress(OSError):
                    self.client.unregister_worker_plugin(self.name)

    def fill(self, chunks: Iterator[list[_Line]]) -> bool:
        threads = max(sum(self.client.nthreads().values()), _FEWEST_THREADS_ASSUMED)
        room = max(0, threads * _CHUNKS_AHEAD_PER_THREAD - len(self.pending))
        self.pending.extend((chunk, self.submit(chunk)) for chunk in islice(chunks, room))
        return bool(self.pending)

    def submit(self, lines: list[_Line]) -> "Future[Any]":
        return self.client.submit(_parse_lines, self.name, self.flags, lines, pure=False)

    def result(self, lines: list[_Line], future: "Future[Any]") -> Iterator[Written]:
        """If workers die on a chunk, it is halved until the line that kills them is found."""
        try:
            yield from future.result()
        except KilledWorker:
            # Only on a quiet cluster is it clear which lines are to blame.
            wait([other for _, other in self.pending])
            if len(lines) == 1:
                yield from self.alone(lines[0])
                return
            for half in lines[: len(lines) // 2], lines[len(lines) // 2 :]:
                yield from self.result(half, self.submit(half))

    def alone(self, line: _Line) -> Iterator[Written]:
        try:
            yield from self.submit([line]).result()
        except KilledWorker:
            number, text, _, tree = line
            yield from self.command.write([(number, text, "each worker that took it died", tree)])
