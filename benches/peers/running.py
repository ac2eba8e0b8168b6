"""Runs commands that answer each line of their input with a line of JSON."""

import importlib.util
import json
import os
import shlex
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent

Answer = dict[str, Any]
Command = Sequence[str | Path]


class Skipped(Exception):
    """A peer or some data is missing."""


class Failed(Exception):
    """A command did not answer."""


@dataclass
class Run:
    inputs: list[str]
    answers: list[Answer]
    #: For each input, without loading the grammar.
    times: list[float]
    #: Of the whole process.
    wall: float
    megabytes: float
    #: The seconds of processor time.
    processor: float = 0.0

    @property
    def lengths(self) -> list[int]:
        return [len(line.split()) for line in self.inputs]

    def column(self, field: str) -> list[Any]:
        return [answer.get(field) for answer in self.answers]

    def only(self, keep: Sequence[bool]) -> "Run":
        kept = [at for at, is_kept in enumerate(keep) if is_kept]
        inputs, answers = [self.inputs[at] for at in kept], [self.answers[at] for at in kept]
        return Run(inputs, answers, [self.times[at] for at in kept], self.wall, self.megabytes)

    def __add__(self, other: "Run") -> "Run":
        return Run(
            self.inputs + other.inputs,
            self.answers + other.answers,
            self.times + other.times,
            self.wall + other.wall,
            max(self.megabytes, other.megabytes),
        )


def race(rounds: int, *jobs: Callable[[], Run]) -> list[Run]:
    """Runs the jobs in turns, and keeps the least of each time, so that noise favours none."""
    best = [job() for job in jobs]
    for _ in range(rounds - 1):
        for known, job in zip(best, jobs, strict=True):
            again = job()
            known.times = list(map(min, known.times, again.times))
            known.wall = min(known.wall, again.wall)
    return best


def data(name: str) -> Path:
    folder = os.environ.get("RANGEGUIDE_DATA")
    if not folder or not Path(folder, name).exists():
        raise Skipped(f"RANGEGUIDE_DATA names no folder with {name}")
    return Path(folder, name)


def recorded(name: str) -> list[Answer]:
    return [json.loads(line) for line in data(name).read_text("utf-8").splitlines()]


def named_command(variable: str) -> list[str]:
    if not os.environ.get(variable):
        raise Skipped(f"{variable} is not set")
    return shlex.split(os.environ[variable])


def driver(module: str) -> Command:
    """The command that drives a peer from PyPI."""
    if importlib.util.find_spec(module) is None:
        raise Skipped(f"{module} is not installed")
    return [sys.executable, HERE / "drivers" / f"with_{module}.py"]


@dataclass
class Bench:
    rcg: Path
    #: For temporary files.
    folder: Path
    plot: Path | None

    def run(self, command: Command, inputs: list[str], warms_up: bool = False) -> Run:
        """To warm up is to answer the first input once more beforehand."""
        given, output, report = (self.folder / name for name in ("input", "output", "report"))
        given.write_text("".join(f"{line}\n" for line in inputs[:warms_up] + inputs), "utf-8")
        launched: Command = [sys.executable, "-IS", HERE / "launch.py", report, *command]
        with given.open() as stdin, output.open("w") as stdout:
            ended = subprocess.run(launched, stdin=stdin, stdout=stdout, stderr=subprocess.PIPE)
        lines = output.read_text("utf-8").splitlines()[warms_up:]
        if len(lines) != len(inputs):
            cause = ended.stderr.decode(errors="replace")[-1000:]
            raise Failed(f"`{shlex.join(map(str, command))}` gave {len(lines)} answers: {cause}")
        answers = [json.loads(line) for line in lines]
        seconds = [answer["seconds"] for answer in answers]
        times = [time["total"] if isinstance(time, dict) else time for time in seconds]
        wall, megabytes, processor = map(float, report.read_text().split())
        return Run(inputs, answers, times, wall, megabytes, processor)

    def parse(self, grammar: Path, inputs: list[str], *options: str, warms_up: bool = False) -> Run:
        jobs = [] if "--jobs" in options else ["--jobs", "1"]
        command: Command = [self.rcg, "parse", grammar, "--format", "json", "--statistics"]
        return self.run([*command, *jobs, *options], inputs, warms_up)

    def output(self, *arguments: str | Path) -> str:
        ended = subprocess.run([self.rcg, *arguments], capture_output=True, encoding="utf-8")
        if ended.returncode != 0:
            raise Failed(f"`rcg {shlex.join(map(str, arguments))}` failed: {ended.stderr[-1000:]}")
        return ended.stdout

    def tables(self, source: Path, *options: str) -> Path:
        tables = self.folder / f"{source.stem}.rcgt"
        if not tables.exists():
            self.output("compile", source, "-o", tables, *options)
        return tables
