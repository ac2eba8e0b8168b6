"""The defaults beside every fixed choice, and how their cost grows with input and lexicon."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path

import alpino
import cfg
import families
import gf
import xtag
from report import Line, agree, duration, figure, verdict
from running import Bench, Run, data, race

SIZES = [1, 10, 100]
#: Quick inputs are repeated until they take about so long.
SECONDS_OF_REPEATS = 0.1
MOST_COPIES = 30
ROUNDS = 4
#: A fixed choice is given up on an input after so long, or after five times the time of `auto`.
LEAST_TIMEOUT = 0.5
QUIET = ("--input", "tokens", "--trees", "0")

CHARTS = [
    f"--engine {engine} --guide {level}"
    for engine in ("descent", "earley")
    for level in ("off", "forest")
]
SEARCHES = [f"--engine best --estimate {estimate}" for estimate in ("guide", "none")]
LEVELS = [f"--guide {level}" for level in ("off", "clauses", "heads", "forest")]


def timed(bench: Bench, grammar: Path, inputs: list[str], *options: str) -> Run:
    """Each input has the least time of its repeats, which is infinite if one has met a limit."""
    once = bench.parse(grammar, inputs, *options)
    if "limit" in once.column("status"):
        return replace(once, times=[math.inf])
    copies = min(MOST_COPIES, math.ceil(SECONDS_OF_REPEATS / sum(once.times)))
    again = bench.parse(grammar, inputs * copies, *options)
    least = [min(first, *again.times[at :: len(inputs)]) for at, first in enumerate(once.times)]
    # On a busy machine a long parse is always interrupted, which its processor time leaves out.
    share = min(1, again.processor / copies / sum(least))
    return replace(once, times=[share * time for time in least])


def beside_fixed(
    bench: Bench,
    work: str,
    job: tuple[Path, list[str], Sequence[str]],
    choices: list[str],
    most: float,
) -> Line:
    """A choice that has been given up is taken out of `choices`."""
    grammar, inputs, options = job
    auto = timed(bench, grammar, inputs, *options)
    limit = ("--timeout", f"{max(LEAST_TIMEOUT, 5 * max(auto.times)):.3f}")
    runs = {}
    for choice in list(choices):
        run = timed(bench, grammar, inputs, *options, *limit, *choice.split())
        if math.inf in run.times:
            choices.remove(choice)
            continue
        for field in "status", "derivations":
            agree(auto, auto.column(field), run.column(field))
        agree(auto, auto.column("logprob"), run.column("logprob"), alpino.is_same_score)
        runs[choice] = run
    best = min(runs, key=lambda choice: sum(runs[choice].times))
    # The least of several noisy times is too low, so the two run again, in turns.
    again = partial(timed, bench, grammar, inputs, *options)
    ours, other = (sum(run.times) for run in race(ROUNDS, again, partial(again, *best.split())))
    judged = verdict(ours <= most * other, f"at most {most:g}")
    return Line(f"{work}: `{best}`", duration(ours), duration(other), figure(ours / other), judged)


def in_families(bench: Bench) -> Iterator[Line]:
    grammar = bench.folder / "family.cfg"
    for family in families.FAMILIES:
        grammar.write_text(family.grammar)
        choices = CHARTS + (SEARCHES if family.name.startswith("weighted") else [])
        for size in SIZES:
            tokens = family.make(size * family.tokens)
            job = (grammar, [" ".join(tokens)], QUIET + family.options)
            yield beside_fixed(bench, f"{family.name}, {len(tokens):,} tokens", job, choices, 2)


def in_real_grammars(bench: Bench) -> Iterator[Line]:
    for name, title in cfg.PUBLISHED.items():
        job = (bench.tables(data(f"nltk/{name}.cfg")), list(cfg.published(name)), xtag.COUNT)
        yield beside_fixed(bench, title, job, list(LEVELS), 1.2)
    for name in "short", "long":
        job = (xtag.tables(bench), xtag.sentences(name), xtag.COUNT)
        yield beside_fixed(bench, f"XTAG {name}", job, ["--guide off", "--guide forest"], 1.2)
    for name in gf.GRAMMARS:
        for language in gf.LANGUAGES:
            source = data(f"gf/{name}.pgf")
            generated = (source, gf.generated(bench, source, language), ("--language", language))
            yield beside_fixed(bench, name + language, generated, list(LEVELS), 1.2)


def with_length(bench: Bench) -> Iterator[Line]:
    """Each tenfold length beside the one before it, in the processor time of whole processes."""
    grammar = bench.folder / "long.cfg"
    for name, text, make in [
        ("JSON", families.JSON, families.json_text),
        ("arithmetic", families.LEFT_ARITHMETIC, families.expression),
    ]:
        for work, written in (name, text), (f"weighted {name}", families.weighted(text)):
            grammar.write_text(written)
            runs = [bench.parse(grammar, [" ".join(make(10**n))], *QUIET) for n in (4, 5, 6)]
            for short, long in pairwise(runs):
                agree(long, long.column("status"), ["accepted"])
                time, memory = long.processor / short.processor, long.megabytes / short.megabytes
                yield Line(
                    f"{work}, {long.lengths[0]:,} tokens: a tenth",
                    duration(long.processor),
                    duration(short.processor),
                    figure(time),
                    verdict(time <= 15 and memory <= 12, "at most 15, and 12 for memory"),
                    f"{long.megabytes:.0f} / {short.megabytes:.0f}",
                )


def with_lexicon(bench: Bench) -> Iterator[Line]:
    """The times are the medians of those that the command reports, which leaves loading out."""
    good = families.clauses_of_three_words(10**4, 1000)
    kinds = {
        "accepted": good,
        "rejected": [" ".join(line.split()[1:]) for line in good],
        "with a misspelled word": [f"{line}x" for line in good],
    }
    inputs, medians = [line for lines in kinds.values() for line in lines], []
    for words in 10**6, 10**4:
        grammar = bench.folder / "lexicon.rcg"
        grammar.write_text(families.lexicon(words))
        run = bench.parse(grammar, inputs)
        agree(run, run.column("status"), ["accepted"] * len(good) + ["rejected"] * 2 * len(good))
        parts = (run.times[start:][: len(good)] for start in range(0, len(inputs), len(good)))
        medians.append([sorted(times)[len(good) // 2] for times in parts])
    for kind, large, small in zip(kinds, *medians, strict=True):
        yield Line(
            f"a lexicon of 1,000,000 words, a sentence {kind}: 10,000 words",
            duration(large),
            duration(small),
            figure(large / small),
            verdict(large <= 2 * small, "at most 2"),
        )
