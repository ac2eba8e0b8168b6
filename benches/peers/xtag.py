"""The XTAG grammar of English. As in the recorded counts, features are off by default."""

import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import plot
from report import Line, against, agree, alone, duration, figure, verdict
from running import Answer, Bench, Run, Skipped, data, named_command, race, recorded

#: The reference counter does not cut words such as "cannot".
TOKENS = ("--input", "tokens")
COUNT = (*TOKENS, "--features", "off", "--count", "--trees", "0")
FIRST_TREE = (*TOKENS, "--features", "off", "--order", "any")

EIGHTY_WORDS = (
    "the director of the museum told the reporters who came to the opening of the new hall that "
    "the paintings which the family had kept in a small house near the lake during the war would "
    "stay in the city for a year because the people who live in the region have asked the "
    "government to buy the collection and the banks have promised to give the money for the "
    "repair of the old frames before the end of summer"
)


def tables(bench: Bench) -> Path:
    """Without empty anchors, as the recorded counts are."""
    return bench.tables(data("xtag/english"), "--empty-anchors=off")


def cases(name: str) -> list[Answer]:
    """The accepted ones. For the others most of the time goes into saying why not."""
    return [case for case in recorded(f"xtag/{name}.jsonl") if case["derivations"] != "0"]


def sentences(name: str) -> list[str]:
    return [case["sentence"] for case in cases(name)]


def counted(bench: Bench, name: str, *options: str) -> Run:
    """One set of sentences, whose counts have to be the recorded ones."""
    run = bench.parse(tables(bench), sentences(name), *COUNT, *options)
    expected = [case["derivations"] for case in cases(name)]
    agree(run, run.column("derivations"), expected)
    return run


def against_counter(bench: Bench) -> Iterator[Line]:
    long = partial(bench.parse, tables(bench), sentences("long"))
    jobs = [
        partial(counted, bench, "long"),
        partial(long, *FIRST_TREE),
        partial(long, *TOKENS, "--count", "--trees", "0"),
        partial(long, *TOKENS, "--order", "any"),
        partial(long, *TOKENS),
    ]
    works = [
        ("XTAG long, forest and count", 20),
        ("XTAG long, first tree", 100),
        ("XTAG long with features, forest and count", None),
        ("XTAG long with features, first tree", None),
        ("XTAG long with features, simplest tree", None),
    ]
    runs = race(5, *jobs)
    try:
        counter = named_command("RANGEGUIDE_XTAG_COUNTER")
    except Skipped as cause:
        for (work, _), run in zip(works, runs, strict=True):
            yield alone(work, run, f"peer skipped: {cause}")
        return
    [reference] = race(2, partial(bench.run, counter, sentences("long")))
    forest, first, unified, first_unified, _ = runs
    agree(forest, forest.column("derivations"), reference.column("derivations"))
    agree(first, first.column("status"), forest.column("status"))
    agree(unified, first_unified.column("status"), unified.column("status"))
    for (work, target), run in zip(works, runs, strict=True):
        yield against(f"{work}: reference counter", run, reference, target)
    if bench.plot:
        off = [partial(counted, bench, name, "--guide", "off") for name in ("short", "long")]
        short_first = partial(bench.parse, tables(bench), sentences("short"), *FIRST_TREE)
        short = race(3, off[0], partial(counted, bench, "short"), short_first)
        curves = {
            "reference counter": bench.run(counter, sentences("short")) + reference,
            "forest, guide off": short[0] + off[1](),
            "forest": short[1] + forest,
            "first tree": short[2] + first,
        }
        bench.plot.write_text(plot.svg("XTAG without features: time for one sentence", curves))


def against_unguided(bench: Bench) -> Iterator[Line]:
    for name, bands in ("short", [(1, 15)]), ("long", [(16, 32), (33, 42)]):
        guided, off = race(
            2, *(partial(counted, bench, name, "--guide", level) for level in ("forest", "off"))
        )
        for least, most in bands:
            within = [least <= length <= most for length in guided.lengths]
            work = f"XTAG, {least} to {most} words: `--guide off`"
            line = against(work, guided.only(within), off.only(within))
            line.items_kept += f" / {alone(work, off.only(within)).items_kept}"
            yield line


def with_weights(bench: Bench) -> Iterator[Line]:
    """The long sentences with a weight on every edge. The ratio is their time over the count's."""
    dags = [
        json.dumps({"edges": [[at, at + 1, word, 0.9] for at, word in enumerate(line.split())]})
        for line in sentences("long")
    ]
    for features in "off", "on":
        parse = partial(bench.parse, tables(bench))
        plain = partial(parse, sentences("long"), *TOKENS)
        weighted = partial(parse, dags, "--features", features, "--input", "jsonl")
        count, best, sums = race(
            5,
            partial(plain, "--features", features, "--count", "--trees", "0"),
            weighted,
            partial(weighted, "--inside", "--marginals", "--trees", "0"),
        )
        agree(count, best.column("status"), count.column("status"))
        for task, run, most in ("best tree", best, 3), ("inside and marginals", sums, 6):
            ours, floor = sum(run.times), sum(count.times)
            work = f"XTAG long, features {features}, weighted {task}: the unweighted count"
            judged = verdict(ours <= most * floor, f"at most {most}")
            times = duration(ours), duration(floor)
            yield Line(work, *times, figure(ours / floor), judged, f"{run.megabytes:.0f}")


def eighty_words(bench: Bench) -> Iterator[Line]:
    [run] = race(3, partial(bench.parse, tables(bench), [EIGHTY_WORDS], *COUNT))
    agree(run, run.column("status"), ["accepted"])
    digits = len(run.answers[0]["derivations"])
    work = f"XTAG, {run.lengths[0]} words, a count of {digits} digits"
    yield alone(work, run, verdict(run.megabytes < 2048, "2 GB"))
