"""A random context-free grammar, as large and as ambiguous as one read off a treebank."""

import random
from collections.abc import Iterator
from functools import partial

from report import Line, against, agree, alone
from running import Bench, Skipped, driver, race

RULES, PHRASES, TAGS = 3000, 25, 45
LENGTHS = [6, 9, 12, 15, 18]
SEED = 1

Rules = dict[str, list[tuple[str, ...]]]


def random_rules(dice: random.Random) -> Rules:
    """Symbols are drawn by Zipf's law. A rule with one symbol has a word, so counts are finite."""
    phrases, tags = [f"p{n}" for n in range(PHRASES)], [f"t{n}" for n in range(TAGS)]

    def draw(symbols: list[str]) -> str:
        return dice.choices(symbols, [1 / rank for rank in range(1, len(symbols) + 1)])[0]

    rules: Rules = {phrase: [(draw(tags),)] for phrase in phrases}
    while sum(map(len, rules.values())) < RULES:
        head, length = draw(phrases), dice.choice([1, 2, 2, 3, 3, 3, 4, 4, 5])
        kinds = [phrases if length > 1 and dice.random() < 0.5 else tags for _ in range(length)]
        body = tuple(map(draw, kinds))
        if body not in rules[head]:
            rules[head].append(body)
    return rules


def sentence(rules: Rules, length: int, dice: random.Random) -> str:
    while True:
        words: list[str] = []
        waiting = ["p0"]
        while waiting and len(words) + len(waiting) <= length:
            symbol = waiting.pop()
            if symbol in rules:
                # Short rules are preferred, or few derivations would end.
                weights = [8.0 ** -len(body) for body in rules[symbol]]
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
    count = partial(bench.parse, grammar, sentences, "--count", "--trees", "0", warms_up=True)
    for name, module in ("NLTK", "nltk"), ("Lark", "lark"):
        work = f"CFG of {RULES:,} rules, forest"
        try:
            peer = partial(bench.run, [*driver(module), grammar], sentences, warms_up=True)
        except Skipped as cause:
            yield alone(work, count(), f"peer skipped: {cause}")
            continue
        ours, other = race(2, count, peer)
        agree(ours, ours.column("derivations"), other.column("derivations"))
        yield against(f"{work}: {name}", ours, other, 100)
