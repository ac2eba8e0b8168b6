"""Grammars and inputs that can be made in any size."""

import random
from collections.abc import Callable
from dataclasses import dataclass

SEED = 1

JSON = """\
V -> '{' M '}' | '{' '}' | '[' L ']' | '[' ']' | 's' | 'n'
M -> P | P ',' M
P -> 's' ':' V
L -> V | V ',' L
"""
#: One token of lookahead does not tell whether a list ends at a comma.
JSON_WITH_LAST_COMMAS = JSON.replace("| '[' ']'", "| '[' L ',' ']' | '[' ']'")
LEFT_ARITHMETIC = "E -> E '+' T | T\nT -> T '*' F | F\nF -> '(' E ')' | 'n'\n"
RIGHT_ARITHMETIC = "E -> T '+' E | T\nT -> F '*' T | F\nF -> '(' E ')' | 'n'\n"
PALINDROMES = "S -> 'a' S 'a' | 'b' S 'b' | 'a' | 'b'\n"
TWO_LISTS = "S -> A B\nA -> 'a' A | 'a'\nB -> 'b' B | 'b'\n"
CATALAN = "S -> S S | 'a'\n"
#: Each sentence is ambiguous, but no phrase reaches past a stop.
DOCUMENT = "D -> D S '.' | S '.'\nS -> N 'v' N | S P\nN -> N P | 'n'\nP -> 'p' N\n"


def weighted(grammar: str) -> str:
    """The alternatives of each nonterminal become equally probable."""
    lines = []
    for line in grammar.splitlines():
        weight = f" [{1 / (line.count(' | ') + 1)}]"
        lines.append(line.replace(" | ", f"{weight} | ") + weight + "\n")
    return "".join(lines)


def joined(tokens: int, part: Callable[[random.Random], list[str]], between: str) -> list[str]:
    """Random parts until there are so many tokens. `between` has the signs that may join two."""
    dice = random.Random(SEED)
    words = part(dice)
    while len(words) < tokens:
        words += [dice.choice(between), *part(dice)]
    return words


def value(dice: random.Random, depth: int = 2) -> list[str]:
    kind = dice.choice("sn{[" if depth else "sn")
    if kind in "sn":
        return [kind]
    key, closing = (["s", ":"], "}") if kind == "{" else ([], "]")
    members = [[*key, *value(dice, depth - 1), ","] for _ in range(dice.randint(1, 3))]
    return [kind, *[word for member in members for word in member][:-1], closing]


def factor(dice: random.Random) -> list[str]:
    if dice.random() < 0.8:
        return ["n"]
    return ["(", *factor(dice), dice.choice("+*"), *factor(dice), ")"]


def json_text(tokens: int) -> list[str]:
    return ["[", *joined(tokens, value, ","), "]"]


def expression(tokens: int) -> list[str]:
    return joined(tokens, factor, "+*")


def palindrome(tokens: int) -> list[str]:
    half = random.Random(SEED).choices("ab", k=tokens // 2)
    return [*half, "a", *reversed(half)]


def two_runs(tokens: int) -> list[str]:
    return ["a"] * (tokens // 2) + ["b"] * (tokens // 2)


def one_run(tokens: int) -> list[str]:
    return ["a"] * tokens


def document(tokens: int) -> list[str]:
    def sentence(dice: random.Random) -> list[str]:
        return ["n", "v", "n", *["p", "n"] * dice.randint(0, 6)]

    return [*joined(tokens, sentence, "."), "."]


def lexicon(words: int) -> str:
    """Even words are nouns, and odd ones verbs."""
    entries = (f"{'NV'[word % 2]}(w{word}) --> .\n" for word in range(words))
    return "S(X Y Z) --> N(X) V(Y) N(Z) .\n" + "".join(entries)


def clauses_of_three_words(words: int, count: int) -> list[str]:
    dice = random.Random(SEED)
    return [
        " ".join(f"w{2 * dice.randrange(words // 2) + is_verb}" for is_verb in (0, 1, 0))
        for _ in range(count)
    ]


@dataclass
class Family:
    name: str
    grammar: str
    #: Makes an input of about so many tokens.
    make: Callable[[int], list[str]]
    #: The tokens at size 1.
    tokens: int
    options: tuple[str, ...] = ()


FAMILIES = [
    Family("JSON", JSON, json_text, 100),
    Family("JSON with last commas", JSON_WITH_LAST_COMMAS, json_text, 50, ("--count",)),
    Family("left arithmetic", LEFT_ARITHMETIC, expression, 20),
    Family("right arithmetic", RIGHT_ARITHMETIC, expression, 30),
    Family("two lists", TWO_LISTS, two_runs, 20),
    Family("document", DOCUMENT, document, 40, ("--count",)),
    Family("Catalan, count", CATALAN, one_run, 3, ("--count",)),
    Family("Catalan, one tree", CATALAN, one_run, 20),
    Family("weighted JSON", weighted(JSON), json_text, 50),
    Family("weighted arithmetic", weighted(LEFT_ARITHMETIC), expression, 20),
    Family("weighted palindromes", weighted(PALINDROMES), palindrome, 40),
    Family("weighted document", weighted(DOCUMENT), document, 20),
    Family("weighted Catalan", weighted(CATALAN), one_run, 3),
]
