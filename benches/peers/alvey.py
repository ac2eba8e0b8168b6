"""The unification grammar of the Alvey tools, with its test sentences."""

from collections.abc import Iterator
from functools import partial

from report import Line, against, agree, alone
from running import Bench, Skipped, data, driver, race

#: NLTK takes seconds for a sentence, so it gets only every so many.
STRIDE = 20


def against_nltk(bench: Bench) -> Iterator[Line]:
    lines = data("nltk/alvey_sentences.txt").read_text(encoding="latin-1").splitlines()
    sentences = [line.split(":")[1].strip() for line in lines if line[:1].isdigit()]
    grammar, sample = data("nltk/alvey.fcfg"), sentences[::STRIDE]
    count = partial(bench.parse, grammar)
    options = ("--input", "tokens", "--count", "--trees", "0")
    whole, ours = race(3, partial(count, sentences, *options), partial(count, sample, *options))
    yield alone(f"ALVEY, {len(sentences)} sentences, count", whole)
    work = f"ALVEY, every {STRIDE}th sentence, count"
    try:
        peer = driver("nltk")
    except Skipped as cause:
        yield alone(work, ours, f"peer skipped: {cause}")
        return
    other = bench.run([*peer, grammar], sample)
    agree(ours, ours.column("derivations"), other.column("derivations"))
    yield against(f"{work}: NLTK", ours, other, 1000)
