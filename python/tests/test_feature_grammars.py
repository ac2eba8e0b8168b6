"""NLTK's `FeatureChartParser` gives the expected trees, features and semantics."""

import itertools
import pickle
import random
import re

import nltk
import pytest
from nltk.featstruct import TYPE, FeatDict, SubstituteBindingsSequence
from nltk.grammar import FeatureGrammar
from nltk.sem import logic

import rangeguide
from rangeguide.nltk import Parser

EVERY_CONSTRUCT = r"""
% start S[-INV]
S[-INV, SEM=<?np(?vp)>, WORDS=(?a + of + ?b)] -> \
    NP[AGR=?agr, SEM=?np, WORDS=?a] VP[AGR=?agr, SEM=?vp, WORDS=?b]
S[+INV] -> 'does' NP VP
S[-INV, TOPIC=?sem] -> NP[SEM=?sem] ',' NP[AGR=?agr] VP[AGR=?agr]/NP
NP[AGR=?agr, SEM=<app(?det, ?n)>, WORDS=(?w, 1)] -> \
    Det[AGR=?agr, SEM=?det] N[AGR=?agr, SEM=?n, W=?w]
NP[AGR=(1)[NUM=sg, PER=3], SELF->(1), SEM=<\P.P(@x)>, WORDS=(/)] -> 'it'
NP/NP ->
VP[AGR=?agr, SEM=<?v(?np)>, WORDS={?a + ?b}] -> V[AGR=?agr, SEM=?v, TAGS=?a] NP[SEM=?np, WORDS=?b]
VP[AGR=?agr]/?x -> V[AGR=?agr] NP/?x
Det[AGR=[NUM=sg], SEM=<\P Q.all x.(P(x) -> Q(x))>] -> 'every'
Det[SEM=<\P Q.-exists x.(P(x) & Q(x) & (x != y))>] -> 'no'
N[AGR=[NUM=sg, PER=3], SEM=<dog>, W="it's"] -> 'dog'
N[AGR=[NUM=pl, PER=3], SEM=<\x.(dog(x) | pup(x))>, W=None] -> 'dogs'
V[AGR=[NUM=sg], SEM=<\X x.X(\y.see(x,y))>, TAGS={b, a, -2}] -> 'sees'
"""


def comparable(value, variables, bound=()):
    """Equal for values that differ only in the names of their variables."""
    if isinstance(value, logic.Variable):
        if value in bound:
            return bound.index(value)
        is_open = re.fullmatch(r"[?@].*|[a-zA-Z]\d*", value.name)
        return ("variable", variables.setdefault(value, len(variables))) if is_open else value.name
    if isinstance(value, FeatDict):
        # Unification writes into a structure that it has no slash.
        items = sorted((str(key), it) for key, it in value.items() if str(key) != "*slash*" or it)
        return [(key, comparable(it, variables)) for key, it in items]
    if isinstance(value, SubstituteBindingsSequence):
        if isinstance(value, tuple):
            return (type(value).__name__, [comparable(it, variables) for it in value])
        # A set has no order in which to number its variables.
        return (type(value).__name__, sorted(repr(comparable(it, {})) for it in value))
    if isinstance(value, logic.VariableBinderExpression):
        return (type(value).__name__, comparable(value.term, variables, (value.variable, *bound)))
    if isinstance(value, logic.AbstractVariableExpression):
        return ("name", comparable(value.variable, variables, bound))
    if isinstance(value, logic.Expression):
        return (
            type(value).__name__,
            value.visit(lambda it: comparable(it, variables, bound), list),
        )
    return value


def spelled(tree):
    if isinstance(tree, str):
        return tree
    return f"({comparable(tree.label(), {})} {' '.join(map(spelled, tree))})"


def accepted_alike(grammar, ours, sentences):
    """Returns how many of the sentences have a tree."""
    theirs, accepted = nltk.FeatureChartParser(grammar), 0
    for words in sentences:
        expected = sorted(map(spelled, theirs.parse(words)))
        for parser in ours:
            assert sorted(map(spelled, parser.parse(words))) == expected, words
        accepted += bool(expected)
    return accepted


def generated(grammar, dice, most_words=9):
    """Sentences of the categories alone, so that features reject some."""
    by_name = {}
    for production in grammar.productions():
        by_name.setdefault(production.lhs()[TYPE], []).append(production.rhs())
    while True:
        words, waiting = [], [grammar.start()]
        for _ in range(100):
            if not waiting or len(words) > most_words:
                break
            symbol = waiting.pop()
            if isinstance(symbol, str):
                words.append(symbol)
            else:
                waiting += reversed(dice.choice(by_name.get(symbol[TYPE], [[symbol]])))
        if not waiting:
            yield words


def test_every_construct_gives_nltks_labels_from_text_from_objects_and_from_tables():
    grammar = FeatureGrammar.fromstring(EVERY_CONSTRUCT)
    compiled = rangeguide.compile(EVERY_CONSTRUCT)
    ours = [Parser(it) for it in (grammar, compiled, pickle.loads(pickle.dumps(compiled)))]
    sentences = list(itertools.islice(generated(grammar, random.Random(1)), 60))
    assert 5 < accepted_alike(grammar, ours, sentences) < 55


def test_semantics_are_nltks_own_expressions_and_shared_structures_are_one_object():
    words = ["every", "dog", "sees", "no", "dog"]
    tree = Parser(rangeguide.compile(EVERY_CONSTRUCT)).parse_one(words)
    expected = r"all x.(dog(x) -> -exists z.(dog(z) & see(x,z) & (z != y)))"
    assert tree.label()["SEM"] == logic.Expression.fromstring(expected)
    tree = Parser(rangeguide.compile(EVERY_CONSTRUCT, start="NP")).parse_one(["it"])
    assert tree.label()["AGR"] is tree.label()["SELF"]


def random_grammar(dice):
    """A production has a word or calls later categories, so that there is no cycle."""
    values = ["a", "b", "?x", "?x", "?y", "[H=?z]", "[H=a]", "[K=b]"]

    def category(number):
        features = [f"{name}={dice.choice(values)}" for name in "FG" if dice.random() < 0.6]
        return f"C{number}[{', '.join(features)}]"

    lines = ["% start C0", "C2[] -> 'p' | 'q'"]
    for head in (0, 0, 0, 1, 1, 1, 2, 2):
        right = [
            category(dice.randint(head + 1, 2)) for _ in range(dice.randint(0, 2) * (head < 2))
        ]
        if dice.random() < 0.6:
            right += [dice.choice(["'p'", "'q'"]), *[category(head)] * dice.randint(0, 1)]
        dice.shuffle(right)
        lines.append(f"{category(head)} -> {' '.join(right)}")
    return "\n".join(lines)


def test_random_grammars_have_nltks_trees():
    sentences = [list(it) for length in (1, 2, 3) for it in itertools.product("pq", repeat=length)]
    accepted = 0
    for seed in range(12):
        text = random_grammar(random.Random(seed))
        ours = [Parser(rangeguide.compile(text))]
        accepted += accepted_alike(FeatureGrammar.fromstring(text), ours, sentences)
    assert accepted > 25


def test_a_value_that_is_not_read_is_named():
    reader = nltk.sem.drt.DrtParser()
    grammar = FeatureGrammar.fromstring("S[SEM=<([x],[dog(x)])>] -> 'a'", logic_parser=reader)
    with pytest.raises(rangeguide.UsageError, match="of the type DRS"):
        rangeguide.load(grammar)


def test_the_grammars_of_the_book_and_the_samples_have_nltks_trees(data):
    refused = {}
    paths = sorted([*data.glob("nltk/book/*.fcfg"), *data.glob("nltk/sample/*.fcfg")])
    for path in paths:
        try:
            from_file = rangeguide.load(path)
        except rangeguide.GrammarError as error:
            refused[path.stem] = str(error)
            continue
        grammar = FeatureGrammar.fromstring(path.read_text(encoding="utf-8"))
        sentences = {tuple(it) for it in itertools.islice(generated(grammar, random.Random(1)), 20)}
        sentences |= set(map(tuple, itertools.islice(from_file.generate(max_length=9), 10)))
        ours = [Parser(from_file), Parser(grammar)]
        assert accepted_alike(grammar, ours, sorted(sentences)) > 0, path
    assert (len(paths), sorted(refused)) == (20, ["chat80", "drt"])
    assert "`%include`" in refused["chat80"]
    assert "discourse representation structure" in refused["drt"]
