"""The lines of the table, in Markdown."""

import math
import operator
import statistics
from collections.abc import Callable, Sequence
from dataclasses import astuple, dataclass, fields
from typing import Any

from running import Run


class Disagreement(Exception):
    """Two answers differ."""


@dataclass
class Line:
    work: str
    ours: str = ""
    other: str = ""
    ratio: str = ""
    verdict: str = ""
    peak_megabytes: str = ""
    growth: str = ""
    nanoseconds_per_step: str = ""
    items_kept: str = ""

    def __str__(self) -> str:
        return "| " + " | ".join(astuple(self)) + " |"


_TITLES = [field.name.replace("_", " ") for field in fields(Line)]
HEADER = f"{Line(*_TITLES)}\n{Line(*['---'] * len(_TITLES))}"


def agree(
    run: Run,
    ours: Sequence[Any],
    theirs: Sequence[Any],
    is_same: Callable[[Any, Any], bool] = operator.eq,
) -> None:
    for line, one, other in zip(run.inputs, ours, theirs, strict=True):
        if not is_same(one, other):
            raise Disagreement(f"{one!r} against {other!r} for `{line}`")


def figure(value: float) -> str:
    """Three digits, or the whole number."""
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def duration(seconds: float) -> str:
    return f"{figure(seconds)} s" if seconds >= 1 else f"{figure(1000 * seconds)} ms"


def verdict(is_met: bool, target: str) -> str:
    return f"{'meets' if is_met else 'MISSES'} {target}"


def growth(run: Run) -> str:
    """The power of the length that fits the times best, if the lengths vary enough to tell."""
    if not run.inputs or max(run.lengths) < 1.5 * min(run.lengths):
        return "–"
    lengths, times = [math.log(n) for n in run.lengths], [math.log(t) for t in run.times]
    return f"n^{statistics.linear_regression(lengths, times).slope:.1f}"


def alone(work: str, ours: Run, verdict: str = "") -> Line:
    line = Line(work, duration(sum(ours.times)), verdict=verdict, growth=growth(ours))
    line.peak_megabytes = f"{ours.megabytes:.0f}"
    counted = [counts for counts in ours.column("statistics") if counts]
    steps, kept, visited = (
        sum(counts[name] for counts in counted) for name in ("steps", "items_kept", "items_visited")
    )
    if steps and visited:
        line.nanoseconds_per_step = figure(1e9 * sum(ours.times) / steps)
        line.items_kept = f"{figure(100 * kept / visited)}%"
    return line


def against(work: str, ours: Run, other: Run, target: float | None = None) -> Line:
    """Where the other gave up, its time until then counts, and the ratio is a lower bound."""
    line, ratio = alone(work, ours), sum(other.times) / sum(ours.times)
    given_up = other.column("gave_up").count(True)
    line.other = duration(sum(other.times))
    line.other += f", gave up on {given_up} of {len(other.inputs)}" if given_up else ""
    line.ratio = ("≥ " if given_up else "") + figure(ratio)
    line.verdict = verdict(ratio >= target, f"{target:g}") if target else ""
    line.peak_megabytes += f" / {other.megabytes:.0f}"
    line.growth += f" / {'–' if given_up else growth(other)}"
    return line
