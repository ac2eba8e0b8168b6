"""Large context-free grammars: a random one that is highly ambiguous, and two published ones."""

import random
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from report import Line, against, agree, alone
from running import Bench, Run, Skipped, data, driver, race

RULES, PHRASES, TAGS = 3000, 120, 12
#: How many other phrases each may begin with.
CORNERS = 4
#: Lark takes ten seconds for the last, and the lead over both peers grows with the length.
LENGTHS = [4, 6, 8]
SEED = 1
PUBLISHED = {"atis": "ATIS", "commandtalk": "CommandTalk"}
#: NLTK is timed on every so many sentences of those.
SAMPLE_STEP = 4

Rules = dict[str, list[tuple[str, ...]]]


def random_rules(dice: random.Random) -> Rules:
    """A rule with one symbol has a word, so counts are finite.

    The left corners form a tree. If any phrase could begin any other, Lark would predict every
    rule for every item, and take many seconds for each word.
    """
    phrases, tags = [f"p{n}" for n in range(PHRASES)], [f"t{n}" for n in range(TAGS)]
    rules: Rules = {phrase: [(dice.choice(tags),)] for phrase in phrases}
    while sum(map(len, rules.values())) < RULES:
        head, length = dice.randrange(PHRASES), dice.choice([1, 2, 2, 2, 3, 3, 4])
        corners = [phrases[head], *phrases[CORNERS * head + 1 :][:CORNERS]]
        choices = [corners, *[phrases] * (length - 1)]
        body = tuple(
            dice.choice(some if length > 1 and dice.random() < 0.6 else tags) for some in choices
        )
        if body not in rules[phrases[head]]:
            rules[phrases[head]].append(body)
    return rules


def sentence(rules: Rules, length: int, dice: random.Random) -> str:
    while True:
        words: list[str] = []
        waiting = ["p0"]
        while waiting and len(words) + len(waiting) <= length:
            symbol = waiting.pop()
            if symbol in rules:
                # Short rules are preferred, or few derivations would end.
                weights = [3.0 ** -len(body) for body in rules[symbol]]
                waiting += reversed(dice.choices(rules[symbol], weights)[0])
            else:
                words.append(symbol)
        if not waiting and len(words) == length:
            return " ".join(words)


def as_nltk_text(rules: Rules) -> str:
    def spelled(body: tuple[str, ...]) -> str:
        return " ".join(symbol if symbol in rules else f"'{symbol}'" for symbol in body)

    return "".join(f"{head} -> {spelled(body)}\n" for head in rules for body in rules[head])


def against_chart_parsers(bench: Bench) -> Iterator[Line]:
    dice = random.Random(SEED)
    rules = random_rules(dice)
    sentences = [sentence(rules, length, dice) for length in LENGTHS]
    grammar = bench.folder / "random.cfg"
    grammar.write_text(as_nltk_text(rules))
    count = partial(bench.parse, grammar, sentences, "--count", "--trees", "0")
    [ours] = race(3, count)
    for peer in ("NLTK", "nltk"), ("Lark", "lark"):
        yield counted_by(bench, peer, grammar, ours, f"CFG of {RULES:,} rules, forest", 100)


def counted_by(
    bench: Bench, peer: tuple[str, str], grammar: Path, ours: Run, work: str, target: float
) -> Line:
    """Our run beside that of a peer, given by its name and its module. The counts have to agree."""
    name, module = peer
    try:
        command = driver(module)
    except Skipped as cause:
        return alone(work, ours, f"peer skipped: {cause}")
    other = bench.run([*command, grammar], ours.inputs)
    agree(ours, ours.column("derivations"), other.column("derivations"))
    return against(f"{work}: {name}", ours, other, target)


def published(name: str) -> dict[str, str]:
    """The sentences of a grammar, each with its number of derivations."""
    lines = data(f"nltk/{name}_sentences.txt").read_text("latin-1").splitlines()
    pairs = (line.partition(":") for line in lines if line[:1].isdigit())
    return {sentence.strip(): count.strip() for count, _, sentence in pairs}


def on_published_grammars(bench: Bench) -> Iterator[Line]:
    for name, title in PUBLISHED.items():
        source, counts = data(f"nltk/{name}.cfg"), published(name)
        sentences = list(counts)[::SAMPLE_STEP]
        options = ("--input", "tokens", "--count", "--trees", "0")
        # What the first rejection prepares is a part of loading, so each input comes twice.
        [ours] = race(3, partial(bench.parse, bench.tables(source), sentences * 2, *options))
        ours = ours.only([False] * len(sentences) + [True] * len(sentences))
        other = bench.run([*driver("nltk"), source], sentences)
        for run in ours, other:
            agree(run, run.column("derivations"), [counts[line] for line in sentences])
        yield against(f"{title}, {len(sentences)} sentences, forest: NLTK", ours, other, 500)
