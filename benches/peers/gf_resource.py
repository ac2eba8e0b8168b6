"""GF's full resource grammars, with the sentences of gf/resource.jsonl, and NL4."""

import re
import statistics
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from report import Line, against, agree, duration, figure, verdict
from running import Bench, Command, Run, data, driver, race, recorded

#: The sentences of this grammar are generated, since none are recorded.
GENERATED = ("NL4.pgf", "NL4Eng")
ROUNDS = 3
MOST_TREES = 200
MOST_MEGABYTES = 100
LEVELS = ["auto", "off", "clauses", "heads", "forest"]


@dataclass
class Case:
    bench: Bench
    source: Path
    language: str
    trees: list[str]
    sentences: list[str]

    @property
    def tables(self) -> Path:
        return self.bench.tables(self.source, "--language", self.language)

    def ours(self, command: str, inputs: list[str], *options: str) -> Run:
        call: Command = [self.bench.rcg, command, self.tables, "--format", "json", "--jobs", "1"]
        return self.bench.run([*call, *options], inputs)

    def theirs(self, task: str, inputs: list[str]) -> Run:
        return self.bench.run([*driver("pgf"), self.source, self.language, task], inputs)


def cases(bench: Bench) -> Iterator[Case]:
    rows = recorded("gf/resource.jsonl")
    for name, language in dict.fromkeys((row["grammar"], row["language"]) for row in rows):
        mine = [row for row in rows if row["language"] == language]
        trees, sentences = ([row[field] for row in mine] for field in ("tree", "sentence"))
        yield Case(bench, data(f"gf/{name}"), language, trees, sentences)
    source, language = data(f"gf/{GENERATED[0]}"), GENERATED[1]
    generate = partial(bench.output, "generate", source, "--language", language, "-n", "25")
    yield Case(bench, source, language, generate("--trees").splitlines(), generate().splitlines())


def plain(tree: str) -> str:
    """The C runtime numbers its metavariables."""
    return re.sub(r"\?\d+", "?", tree)


def is_same_but_for_strings(ours: set[str], theirs: set[str]) -> bool:
    """The peer finds no string literal that is glued to the next token, as before a comma."""
    return ours >= theirs and all('"' in tree for tree in ours - theirs)


def check_trees(case: Case, ours: Run, other: Run) -> None:
    """Our first tree is at least as probable, and where the peer lists all trees, so do we."""
    is_parsed = [bool(tree) for tree in other.column("tree")]
    ours, other = ours.only(is_parsed), other.only(is_parsed)
    firsts = [trees[0] for trees in ours.column("trees")], other.column("tree")
    logprobs = [case.ours("linearize", trees).column("logprob") for trees in firsts]
    agree(ours, logprobs[0], logprobs[1], lambda our, their: our > their - 1e-6)
    listed = case.theirs("trees", ours.inputs)
    listed = listed.only([trees is not None for trees in listed.column("trees")])
    found = case.ours("parse", listed.inputs, "--trees", str(MOST_TREES + 1))
    sets = [[set(map(plain, trees)) for trees in run.column("trees")] for run in (found, listed)]
    agree(found, sets[0], sets[1], is_same_but_for_strings)


def with_loading(case: Case, ours: Run, other: Run) -> Iterator[Line]:
    """Ours is the whole process. The peer's time is without that of starting Python."""
    loading = other.answers[0]["loading"]
    yield timed(f"{case.language}, batch with loading", ours.wall, loading + sum(other.times), 3)
    middle = other.times.index(statistics.median_low(other.times))
    [one] = race(ROUNDS, partial(case.ours, "parse", [case.sentences[middle]]))
    yield timed(f"{case.language}, one with loading", one.wall, loading + other.times[middle], 1)


def timed(work: str, ours: float, other: float, target: float) -> Line:
    ratio = other / ours
    result = verdict(ratio >= target, f"{target:g}")
    return Line(work, duration(ours), duration(other), figure(ratio), result)


def against_runtime(bench: Bench) -> Iterator[Line]:
    for case in cases(bench):
        [ours] = race(ROUNDS, partial(case.ours, "parse", case.sentences))
        other = case.theirs("parse", case.sentences)
        agree(ours, ours.column("status"), ["accepted"] * len(case.sentences))
        check_trees(case, ours, other)
        yield against(f"{case.language}, most probable tree", ours, other, 10)
        yield from with_loading(case, ours, other)

        from_source = bench.parse(case.source, case.sentences, "--language", case.language)
        peak = max(ours.megabytes, from_source.megabytes)
        result = verdict(peak < MOST_MEGABYTES, f"{MOST_MEGABYTES} MB")
        yield Line(f"{case.language}, memory", verdict=result, peak_megabytes=f"{peak:.0f}")

        prefixes = [" ".join(sentence.split()[:-1]) for sentence in case.sentences]
        [ours] = race(ROUNDS, partial(case.ours, "complete", prefixes))
        yield against(f"{case.language}, completion", ours, case.theirs("complete", prefixes), 10)

        ours, other = race(
            ROUNDS,
            partial(case.ours, "linearize", case.trees),
            partial(case.theirs, "sentence", case.trees),
        )
        texts = [found[case.language] for found in ours.column("linearizations")]
        agree(ours, texts, other.column("text"))
        yield against(f"{case.language}, linearization", ours, other, 1)


def guide_levels(bench: Bench) -> Iterator[Line]:
    """`auto` against the best fixed level."""
    for case in cases(bench):
        lengths = ["--min-length", "20", "--max-length", "40"]
        long = bench.output("generate", case.tables, *lengths).splitlines()
        for kind, sentences in ("short", case.sentences), ("20 to 40 words", long):
            jobs = [partial(case.ours, "parse", sentences, "--guide", level) for level in LEVELS]
            runs = race(ROUNDS, *jobs[:2]) + race(1, *jobs[2:])
            auto, *fixed = (sum(run.times) for run in runs)
            guided = f"the best guided level takes {duration(min(fixed[1:]))}"
            yield timed(f"{case.language}, {kind}; {guided}", auto, min(fixed), 0.8)
