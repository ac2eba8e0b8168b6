"""Two grammars on GF's resource library, with generated sentences of 5 to 40 tokens."""

from collections.abc import Iterator
from functools import reduce
from operator import add
from pathlib import Path

from report import Line, against, agree, alone
from running import Bench, Command, Run, Skipped, data, driver

GRAMMARS = ["Exemplum", "Secunda"]
LANGUAGES = {"Eng": "English", "Swe": "Swedish", "Lat": "Latin"}
BANDS = [(5, 10), (11, 16), (17, 22), (23, 28), (29, 34), (35, 40)]
SENTENCES_PER_BAND = 2
SEED = 1


def generated(bench: Bench, grammar: Path, language: str) -> list[str]:
    sentences = []
    for least, most in BANDS:
        options = f"--language {language} --seed {SEED} --sentences {SENTENCES_PER_BAND}"
        lengths = f"--min-length {least} --max-length {most}"
        sentences += bench.output("generate", grammar, *f"{options} {lengths}".split()).splitlines()
    return sentences


def first_trees(
    bench: Bench, grammar: Path, language: str, sentences: list[str], peer: Command | None
) -> list[Run]:
    ours = bench.parse(grammar, sentences, "--language", language, warms_up=True)
    agree(ours, ours.column("status"), ["accepted"] * len(sentences))
    if peer is None:
        return [ours]
    other = bench.run([*peer, grammar, language, "parse"], sentences, warms_up=True)
    # The first trees may differ, so the peer is asked what ours say.
    trees = [trees[0] for trees in ours.column("trees")]
    texts = bench.run([*peer, grammar, language, "linearize"], trees).column("texts")
    agree(ours, sentences, texts, lambda sentence, said: said is None or sentence in said)
    accepted = [answer.get("gave_up") or answer["tree"] is not None for answer in other.answers]
    agree(ours, [True] * len(sentences), accepted)
    return [ours, other]


def completions(
    bench: Bench, grammar: Path, language: str, sentences: list[str], peer: Command | None
) -> list[Run]:
    """The prefix is all but the last token."""
    prefixes, lasts = zip(*(sentence.rsplit(" ", 1) for sentence in sentences), strict=True)
    options = ["--language", language, "--format", "json", "--jobs", "1"]
    ours = bench.run([bench.rcg, "complete", grammar, *options], list(prefixes), warms_up=True)
    agree(ours, ours.column("next"), lasts, lambda tokens, last: last in tokens)
    if peer is None:
        return [ours]
    other = bench.run([*peer, grammar, language, "complete"], list(prefixes), warms_up=True)
    # The runtime misses some valid tokens. In Latin it also offers dead ends, such as a genitive
    # adjective after which it has nothing but more of them.
    if not language.endswith("Lat"):
        theirs = [tokens or [] for tokens in other.column("next")]
        agree(ours, ours.column("next"), theirs, lambda our, their: set(our) >= set(their))
    return [ours, other]


def against_runtime(bench: Bench) -> Iterator[Line]:
    try:
        peer, skipped = driver("pgf"), ""
    except Skipped as cause:
        peer, skipped = None, f"peer skipped: {cause}"
    for ending, language in LANGUAGES.items():
        concretes = [(data(f"gf/{name}.pgf"), name + ending) for name in GRAMMARS]
        sentences = [generated(bench, *concrete) for concrete in concretes]
        for task, measure in ("first tree", first_trees), ("completion", completions):
            runs = [
                measure(bench, *concrete, inputs, peer)
                for concrete, inputs in zip(concretes, sentences, strict=True)
            ]
            ours, *others = (reduce(add, side) for side in zip(*runs, strict=True))
            work = f"GF, {language}, {task}"
            if others:
                yield against(f"{work}: C runtime", ours, others[0], 10)
            else:
                yield alone(work, ours, skipped)
