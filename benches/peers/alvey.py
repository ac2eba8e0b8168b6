"""The unification grammar of the Alvey tools, with its test sentences."""

from collections.abc import Iterator
from functools import partial

from cfg import counted_by, published
from report import Line, alone
from running import Bench, data, race

#: NLTK takes seconds for a sentence, so it gets only every so many.
STRIDE = 20


def against_nltk(bench: Bench) -> Iterator[Line]:
    sentences = list(published("alvey"))
    grammar, sample = data("nltk/alvey.fcfg"), sentences[::STRIDE]
    count = partial(bench.parse, grammar)
    options = ("--input", "tokens", "--count", "--trees", "0")
    whole, ours = race(3, partial(count, sentences, *options), partial(count, sample, *options))
    yield alone(f"ALVEY, {len(sentences)} sentences, count", whole)
    work = f"ALVEY, every {STRIDE}th sentence, count"
    yield counted_by(bench, ("NLTK", "nltk"), grammar, ours, work, 1000)
