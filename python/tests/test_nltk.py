"""NLTK's own parsers give the expected values."""

import math

import nltk
import pytest

import rangeguide
from rangeguide.nltk import Parser

PCFG = nltk.PCFG.fromstring("""
    S -> NP VP [1.0]
    VP -> 'saw' NP [0.6] | VP PP [0.4]
    NP -> NP PP [0.25] | 'I' [0.25] | 'stars' [0.3] | 'ears' [0.2]
    PP -> 'with' NP [1.0]
""")


def test_a_cfg_has_the_trees_of_the_chart_parser():
    grammar = nltk.CFG.fromstring("""
        % start S
        E -> | 'e'
        S -> E 'a' E S | S E 'b' | 'c' | 'c'
    """)
    sentences = [text.split() for text in ["a e a c b", "e a c e b b", "b"]]
    ours = [sorted(map(str, trees)) for trees in Parser(grammar).parse_sents(sentences)]
    theirs = [sorted(map(str, it)) for it in nltk.ChartParser(grammar).parse_sents(sentences)]
    assert ours == theirs
    assert [bool(trees) for trees in ours] == [True, True, False]


def test_a_pcfg_gives_its_trees_best_first():
    words = ["I", "saw", "stars", "with", "ears", "with", "stars"]
    ours, theirs = Parser(PCFG).parse_all(words), nltk.InsideChartParser(PCFG).parse_all(words)
    assert [tree.prob() for tree in ours] == pytest.approx([tree.prob() for tree in theirs])
    assert ours[0].pformat() == theirs[0].pformat()
    assert rangeguide.load(PCFG).parse(words).logprob == pytest.approx(math.log(theirs[0].prob()))


def test_any_label_and_word_of_a_treebank_will_do():
    tree = nltk.Tree.fromstring("""(S (`` ") (NP|<PRP$#1> (PRP$ "it's") (& \\\\ ε)) (. %))""")
    assert (
        Parser(nltk.CFG(nltk.Nonterminal("S"), tree.productions())).parse_one(tree.leaves()) == tree
    )


def test_an_unknown_word_raises_as_in_nltk():
    parser = Parser(PCFG)
    assert parser.grammar() is PCFG
    assert parser.parse_one(["saw", "I"]) is None
    with pytest.raises(ValueError, match="does not cover"):
        parser.parse(["I", "saw", "Mars"])


def test_a_tag_gives_its_derived_tree(english):
    expected = nltk.Tree.fromstring("(S (NP (N Mary)) (VP (V sleeps)))")
    assert Parser(english).parse_all(["Mary", "sleeps"]) == [expected]
