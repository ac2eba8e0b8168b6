"""Trees that people can work with."""

import copy
import pickle

import nltk
import pytest

import rangeguide
from rangeguide import Entry

QUESTION = "(S (VP (V 0=is) (A 2=rich)) (N 1=John))"
EXPORT = """#BOS q
is   be V 3sg HD 500
John -- N --  SB 501
rich -- A --  PD 500
#500 -- VP -- OC 501
#501 -- S --  -- 0
#EOS q
"""


def test_a_node_is_a_sequence_of_its_children():
    root = Entry(QUESTION).root
    assert [child.label for child in root] == ["VP", "N"]
    assert (len(root), root[-1].label, root[0, 1, 0].label, root[1:]) == (2, "N", "rich", [root[1]])
    assert root[0, 0, 0] and not list(root[0, 0, 0])
    with pytest.raises(IndexError, match="`VP` has no child 2"):
        root[0, 2]


def test_a_node_knows_its_words_its_parent_and_its_edge():
    clause = Entry(EXPORT).root[0]
    assert (clause.leaves(), clause[0].positions) == (["is", "John", "rich"], [0, 2])
    assert [clause.edge, clause[0].edge, clause[1].edge] == [None, "OC", "SB"]
    unfinished = [clause.parent]
    assert clause.parent.parent is None
    while unfinished:
        node = unfinished.pop()
        assert all(child.parent == node for child in node)
        unfinished += node


def test_nodes_are_equal_by_what_is_below_them():
    one, other = Entry(QUESTION).root, Entry(QUESTION.replace("John", "Mary")).root
    assert one != other and one[0] == other[0] and one != QUESTION
    assert len({one, one[0], other[0]}) == 2
    assert Entry("(S (A (B b)) (C c))").root != Entry("(S (A (B b) (C c)))").root


def test_the_words_of_a_derivation_have_their_positions():
    derivation = next(rangeguide.load("anbncn").parse("a a b b c c").trees()).derivation
    assert [child.position for child in derivation[0] if child.is_word] == [0, 2, 4]
    assert derivation.leaves() == list("aabbcc")


def test_an_entry_pickles_with_all_that_it_knows():
    entry = Entry(EXPORT)
    again = pickle.loads(pickle.dumps(entry))
    assert again.write("export") == entry.write("export")
    assert again == entry != Entry(str(entry))


@pytest.mark.parametrize("positions", [False, True])
def test_crossing_branches_survive_the_way_to_nltk_and_back(positions):
    for text in [QUESTION, "(S (P 0=#LRB#) (N 1=2=4) (N 2=New York))"]:
        tree = Entry(text).root.to_nltk(positions=positions)
        for same in [tree, copy.deepcopy(tree), pickle.loads(pickle.dumps(tree))]:
            assert Entry(same) == Entry(text)


def test_an_nltk_tree_may_be_edited_or_come_from_elsewhere():
    tree = Entry(QUESTION).root.to_nltk()
    assert tree == nltk.Tree.fromstring("(S (VP (V is) (A rich)) (N John))")
    tree[0, 0] = nltk.Tree("V", ["was"])
    assert Entry(tree).words == ["was", "John", "rich"]
    assert str(Entry(nltk.Tree.fromstring(QUESTION))) == QUESTION
    numbered = nltk.Tree.fromstring("(S (VP (V 0) (A 2)) (N 1))", read_leaf=int)
    assert str(Entry(numbered, ["is", "John", "rich"])) == QUESTION
    with pytest.raises(rangeguide.UsageError, match="`words`"):
        Entry(numbered)
