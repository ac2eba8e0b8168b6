"""NLTK's grammars, trees and parser interface. It needs `pip install "rangeguide[nltk]"`."""

import math
import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import nltk
from nltk.parse.api import ParserI

from rangeguide import _fcfg
from rangeguide._native import Grammar, Node, Parse, load
from rangeguide.errors import InputError, LimitError, UsageError

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from rangeguide._native import _Options

__all__ = ["Parser"]


class Parser(ParserI):  # type: ignore[misc]
    """A parser with the methods of NLTK's `ParserI`, for any grammar that `load` takes.

    >>> parser = Parser(nltk.CFG.fromstring("S -> 'fish' | S S"))
    >>> print(parser.parse_one(["fish", "fish"]))
    (S (S fish) (S fish))

    With weights, it yields `ProbabilisticTree`s, best first.
    """

    def __init__(self, grammar: Any, **options: "Unpack[_Options]") -> None:
        self._given = grammar
        self._grammar = grammar if isinstance(grammar, Grammar) else load(grammar)
        self._options = options

    def grammar(self) -> Any:
        return self._given

    def parse(self, sent: Iterable[str]) -> Iterator[nltk.Tree]:
        return self._trees(self._grammar.parse(list(sent), **self._options))

    def parse_sents(self, sents: Iterable[Iterable[str]]) -> Iterator[Iterator[nltk.Tree]]:
        """Parses on all cores."""
        return map(self._trees, self._grammar.parse_many(map(list, sents), **self._options))

    def _trees(self, parse: Parse) -> Iterator[nltk.Tree]:
        if parse.status in ("limit", "error"):
            raise (LimitError if parse.status == "limit" else InputError)(parse.message)
        if not parse.accepted and isinstance(self._given, nltk.CFG):
            # NLTK's own parsers raise this ValueError for an unknown word.
            self._given.check_coverage(parse.tokens)
        return (tree.to_nltk() for tree in parse.trees())


def to_text(grammar: nltk.CFG) -> str:
    """The grammar in a notation that `compile` reads."""
    is_featured = isinstance(grammar, nltk.grammar.FeatureGrammar)
    return _fcfg.to_text(grammar) if is_featured else to_rcg(grammar)


def to_rcg(grammar: nltk.CFG) -> str:
    """The grammar as `.rcg` text. NLTK's own text cannot hold labels such as `PRP$`."""
    if isinstance(grammar, nltk.grammar.FeatureGrammar):
        raise UsageError("`.rcg` text has no place for features")
    # NLTK finds a tree once, however often its productions are listed.
    weights: dict[str, float] = {}
    for production in sorted(grammar.productions(), key=lambda it: it.lhs() != grammar.start()):
        clause = _clause(production)
        weight = production.prob() if isinstance(grammar, nltk.PCFG) else 1.0
        weights[clause] = max(weight, weights.get(clause, 0.0))
    if not grammar.productions(lhs=grammar.start()):
        raise UsageError(f"the start symbol {grammar.start()} has no production")
    if isinstance(grammar, nltk.PCFG):
        return "".join(f"{clause} [{min(weight, 1.0)}] .\n" for clause, weight in weights.items())
    return "".join(f"{clause} .\n" for clause in weights)


def _clause(production: nltk.Production) -> str:
    symbols, calls = [], []
    for number, symbol in enumerate(production.rhs(), 1):
        if isinstance(symbol, nltk.Nonterminal):
            symbols.append(f"X{number}")
            calls.append(f" {_quoted(symbol)}(X{number})")
        elif symbol != "":
            symbols.append(_quoted(symbol))
    return f"{_quoted(production.lhs())}({' '.join(symbols)}) -->{''.join(calls)}"


def _quoted(symbol: object) -> str:
    return '"' + str(symbol).replace("\\", "\\\\").replace('"', '\\"') + '"'


class Word(str):
    """A leaf of a tree whose branches cross. It knows its place, which NLTK's trees do not."""

    position: int


class Position(int):
    """A leaf that is a place in the sentence, and knows the word there."""

    word: str


def _leaf(word: str, position: int, as_number: bool) -> Word | Position:
    if as_number:
        number = Position(position)
        number.word = word
        return number
    text = Word(word)
    text.position = position
    return text


def to_brackets(tree: nltk.Tree, words: list[str] | None) -> str:
    """In discbracket, so that crossing branches come back. A new leaf follows the one before it."""
    if all(isinstance(leaf, str) and re.match(r"\d+=.", leaf) for leaf in _leaves(tree)):
        return str(tree)  # It is what NLTK makes of discbracket.
    pieces: list[str] = []
    leaves: list[tuple[int, int]] = []
    unfinished: list[tuple[Any, bool] | None] = [(tree, False)]
    while unfinished:
        step = unfinished.pop()
        if step is None:
            pieces.append(")")
            continue
        node, is_alone = step
        if isinstance(node, list):
            label: Any = node.label()  # type: ignore[attr-defined]
            pieces.append(f" ({'_'.join(_escaped(label).split())} ")
            unfinished += [None, *((child, len(node) == 1) for child in reversed(node))]
            continue
        before = leaves[-1][0] if leaves else -1
        position = node if isinstance(node, int) else getattr(node, "position", before)
        leaves.append((position, len(pieces)))
        pieces.append((" " if is_alone else "_").join(_escaped(_word_of(node, words)).split()))
    for rank, (_, piece) in enumerate(sorted(leaves)):
        pieces[piece] = f" {rank}={pieces[piece]}"
    return "".join(pieces)


def _leaves(tree: nltk.Tree) -> Iterator[object]:
    unfinished = [tree]
    while unfinished:
        node = unfinished.pop()
        unfinished += [child for child in node if isinstance(child, list)]
        yield from (child for child in node if not isinstance(child, list))


def _word_of(leaf: object, words: list[str] | None) -> str:
    if isinstance(leaf, tuple):
        # NLTK's chunkers pair each word with its tag, and print it so.
        return "/".join(map(str, leaf))
    if not isinstance(leaf, int):
        return str(leaf)
    if words is None and isinstance(leaf, Position):
        return leaf.word
    if words is None or not 0 <= leaf < len(words):
        raise UsageError(f"a leaf is the number {leaf}, but `words` has no word there")
    return words[leaf]


def _escaped(text: object) -> str:
    return str(text).replace("(", "#LRB#").replace(")", "#RRB#")


def _is_crossing(root: Node) -> bool:
    order, unfinished = [], [root]
    while unfinished:
        node = unfinished.pop()
        unfinished += reversed(node.children)
        if node.position is not None:
            order.append(node.position)
    return order != sorted(order)


def from_node(root: Node, positions: bool, logprob: float | None) -> nltk.Tree:
    """Without recursion, since a long sentence makes a deep tree."""
    if logprob is None:
        tree = nltk.Tree(root.label, [])
    else:
        tree = nltk.ProbabilisticTree(root.label, [], logprob=logprob / math.log(2))
    unfinished, has_places = [(root, tree)], positions or _is_crossing(root)
    while unfinished:
        node, copy = unfinished.pop()
        for child in node.children:
            if not child.is_word:
                copy.append(nltk.Tree(child.label, []))
                unfinished.append((child, copy[-1]))
            elif child.position is not None and has_places:
                copy.append(_leaf(child.label, child.position, positions))
            elif child.position is not None or child.label != "ε":
                copy.append(child.label)
    return tree
