import array
import math
import os
import pickle
from itertools import islice

import numpy as np
import pytest

import rangeguide
from rangeguide import Sentence

CHOICE = "S(X) --> A(X) [0.6] .  S(X) --> B(X) [0.2] .  A(a) --> .  B(a) --> ."
ORDERS = "S(n v) --> .  S(v n) --> .  S(n) --> ."
NAMES = ["n", "v"]


def logprobs(parse):
    return [tree.logprob for tree in parse.trees()]


def test_sum_marginals_and_samples():
    parse = rangeguide.compile(CHOICE).parse("a")
    assert parse.inside() == pytest.approx(math.log(0.8))
    marginals = parse.marginals()
    assert marginals["spans"]["A", ((0, 1),)] == pytest.approx(0.75)
    assert marginals["words"] == [{"a": pytest.approx(1)}]
    assert marginals["rules"]["2"] == pytest.approx(0.25)
    drawn = [str(tree) for tree in islice(parse.samples(seed=3), 1000)]
    assert 700 < sum("A#" in tree for tree in drawn) < 800
    assert drawn == [str(tree) for tree in islice(parse.samples(seed=3), 1000)]


def test_a_sum_that_diverges_raises():
    with pytest.raises(rangeguide.InputError, match="diverges"):
        rangeguide.compile("S(X) --> S(X) .  S(a) --> .").parse("a").inside()


@pytest.mark.parametrize(
    "convert",
    [
        list,
        np.array,
        np.asfortranarray,
        lambda rows: np.array(rows, dtype=np.float32),
        lambda rows: np.array(rows, dtype=np.float16),
        lambda rows: np.array(rows, dtype=int),
        lambda rows: [array.array("d", row) for row in rows],
    ],
)
def test_an_array_has_a_row_for_each_token(convert):
    grammar, scores = rangeguide.compile(ORDERS), convert([[-1, -4], [-8, 2]])
    assert logprobs(grammar.parse(Sentence(["x", "y"], scores=scores, names=NAMES))) == [1, -12]
    best_only = Sentence(["x", "y"], scores=scores, names=NAMES, top_k=1)
    assert logprobs(grammar.parse(best_only)) == [1]


def test_top_k_widens_until_there_is_a_parse():
    grammar = rangeguide.compile(ORDERS)
    rows = [[-1, -4], [2, -8]]
    dicts = [dict(zip(NAMES, row, strict=True)) for row in rows]
    for sentence in (
        Sentence(["x", "y"], scores=rows, names=NAMES, top_k=1),
        Sentence(["x", "y"], scores=dicts, top_k=1),
        Sentence.batch([["x", "y"]], [rows], NAMES, top_k=1)[0],
        Sentence.from_edges([(1, 2, "y"), (0, 1, "x")], scores=rows[::-1], names=NAMES, top_k=1),
    ):
        assert logprobs(grammar.parse(sentence)) == [-2, -9]


def test_a_batch_is_padded_or_a_list_and_a_bad_score_costs_one_sentence():
    sentences = [["x", "y"], ["z"], ["z"]]
    padded = np.array([[[-1, -4], [-8, 2]], [[-3, 0], [np.nan] * 2], [[np.nan, 0], [0, 0]]])
    for scores in padded, [padded[0], padded[1, :1], padded[2, :1]]:
        parses = list(
            rangeguide.compile(ORDERS).parse_many(Sentence.batch(sentences, scores, NAMES))
        )
        assert [parse.logprob for parse in parses] == [1, -3, None]
        assert "token 1 for `n` is not a number" in parses[2].message


def test_a_wrong_shape_or_name_is_named():
    with pytest.raises(rangeguide.InputError, match=r"shape \[2, 3\].*2 tokens and 2 names"):
        Sentence(["x", "y"], scores=np.zeros((2, 3)), names=NAMES)
    with pytest.raises(rangeguide.InputError, match="sentence 1: the scores have the shape"):
        Sentence.batch([["x"], ["x", "y"]], np.zeros((2, 1, 2)), NAMES)
    with pytest.raises(rangeguide.UsageError, match="needs `names`"):
        Sentence(["x"], scores=np.zeros((1, 2)))
    parse = rangeguide.compile(ORDERS).parse(Sentence(["x"], scores=[{"noun": 0}]))
    assert parse.status == "error" and "`noun`" in parse.message


def test_the_edges_of_a_dag_have_tags_and_scores():
    edges = [(0, 1, "Mary", 0.5), (1, 2, "sleeps"), (1, 2, "runs")]
    heard = Sentence.from_edges(edges, tags=["N", None, "N"], scores=[None, {"V": -1}, None])
    assert logprobs(rangeguide.load("english").parse(heard)) == [pytest.approx(math.log(0.5) - 1)]


def test_weights_are_set_read_and_pickled():
    plain = rangeguide.compile(CHOICE)
    changed = pickle.loads(pickle.dumps(plain.with_weights({("clause", 2): 1.5})))
    assert (plain.weights, changed.weights) == ({}, {("clause", "2"): 1.5})
    assert changed.parse("a").logprob == 1.5
    with pytest.raises(rangeguide.UsageError, match="`clause 9` is on no clause"):
        plain.with_weights({("clause", 9): 0})


def test_repeats_of_a_treebanks_tree_can_be_skipped():
    text = """#treebank phrases
        S(X) --> "N^<a>"(X) [0.5] .  S(X) --> "N^<b>"(X) [0.5] .
        "N^<a>"(fish) --> [0.2] .  "N^<b>"(fish) --> [0.4] ."""
    parse = rangeguide.compile(text).parse("fish")
    assert [len(list(parse.trees(skip_repeats=skips))) for skips in (False, True)] == [2, 1]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_batch_that_a_child_process_inherits_raises():
    batch = rangeguide.load("anbncn").parse_many(["a b c"] * 1000)
    next(batch)
    if (child := os.fork()) == 0:
        try:
            list(batch)
        except rangeguide.UsageError:
            os._exit(7)
        finally:
            os._exit(0)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 7
    assert len(list(batch)) == 999
