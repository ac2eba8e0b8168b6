import json

import nltk
import pytest

import rangeguide

CROSSING = "(S (VP (V 0=is) (A 2=rich)) (N 1=John))"


def test_extracting_and_scoring_equal_the_commands(rcg, tmp_path):
    grammar, parsed = tmp_path / "grammar.rcg", tmp_path / "parsed.export"
    rcg("extract", "sample", "-o", grammar, "--horizontal=1")
    rcg("parse", grammar, "sample-test", "--format=export", "-o", parsed)
    expected = json.loads(rcg("eval", "sample-test", parsed, "--format=json").stdout)

    gold = list(rangeguide.read_treebank("sample-test"))
    parses = rangeguide.extract("sample", horizontal=1).parse_many(gold)
    assert rangeguide.score(gold, parses) == rangeguide.score("sample-test", parsed) == expected
    assert expected["sentences"] == len(gold)


def test_a_crossing_tree_comes_back_from_its_own_grammar():
    tree = next(rangeguide.extract([CROSSING]).parse("is John rich").trees())
    assert str(tree) == CROSSING
    assert tree.to_nltk(positions=True).leaves() == [0, 2, 1]
    assert tree.to_entry().tags == ["V", "N", "A"]


def test_nltk_trees_are_scored():
    gold = nltk.Tree.fromstring("(S (NP (D the) (N dog)) (VP (V sleeps)))")
    scores = rangeguide.score([gold], ["(S (D the) (N dog) (VP (V sleeps)))"])
    assert (scores["precision"], scores["recall"]) == (100, 66.67)


def test_a_broken_tree_raises_and_the_next_is_read(tmp_path):
    (tmp_path / "trees").write_text(f"(S (V 0=is) (A 0=rich))\n{CROSSING}\n")
    entries = rangeguide.read_treebank(tmp_path / "trees")
    with pytest.raises(rangeguide.InputError, match="trees, line 1"):
        next(entries)
    assert [entry.words for entry in entries] == [["is", "John", "rich"]]


def test_a_dependency_tree_has_heads_and_relations():
    lines = ["1 dogs dog NOUN _ _ 2 nsubj _ _", "2 sleep sleep VERB _ _ 0 root _ _"]
    entry = rangeguide.Entry("\n".join(lines).replace(" ", "\t"))
    parsed = rangeguide.extract([entry]).parse(entry).best_entry()
    assert (parsed.heads, parsed.relations) == ([2, 0], ["nsubj", "root"])


def test_an_extraction_has_the_inventory_and_the_gold_supertags():
    extraction = rangeguide.Extraction("sample", supertags=True)
    trees = list(rangeguide.read_treebank("sample"))
    gold = [tag for tree in trees for tag in extraction.gold_tags(tree)]
    assert extraction.inventory == {tag: gold.count(tag) for tag in gold}
    assert extraction.compile().parse(trees[0]).accepted


def test_what_a_reader_guesses_and_what_is_not_scored_are_warnings(tmp_path):
    gold, parsed = tmp_path / "gold.mrg", tmp_path / "parsed.mrg"
    gold.write_text("(S (N Ann Lee) (V won))\n(S (N a) (V b))\n")
    parsed.write_text("\n(S (N a) (V b))\n")
    with pytest.warns(UserWarning, match="read as one word"):
        entries = list(rangeguide.read_treebank(gold))
    with pytest.warns(UserWarning, match="not scored"):
        assert rangeguide.score(entries, parsed)["skipped"] == 1
