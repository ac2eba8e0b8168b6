import itertools
import json
import math
import signal
import threading
import time
from xml.etree import ElementTree

import pytest

import rangeguide
from rangeguide import Sentence

# It tries every way to cut the input into six parts.
SLOW = "S(A B C D E F) --> !T(A, B, C, D, E, F) .  T(A, B, C, D, E, F) --> ."


def catalan(n):
    return math.comb(2 * n, n) // (n + 1)


def test_a_sentence_has_a_status_a_count_and_trees(english):
    parse = english.parse("the dogs sleep")
    assert (parse.accepted, parse.status, parse.message) == (True, "accepted", None)
    assert (parse.count(), parse.logprob) == (1, None)
    assert str(next(parse.trees()).root) == "(S (NP (Det the) (N dogs)) (VP (V sleep)))"
    assert 0 < parse.seconds["engine"] < parse.seconds["total"]
    assert len(json.loads(parse.forest())["roots"]) == 1


def test_a_rejection_is_a_result_with_its_cause(english):
    parse = english.parse("the dogs sleeps")
    assert (bool(parse), parse.count(), list(parse.trees())) == (False, 0, [])
    assert "features clash" in parse.message
    assert english.parse("the dogs sleeps", features=False).accepted
    assert not english.parse("the dogs sleeps").accepted


def test_features_are_shown_on_demand(english):
    parse = english.parse("the dogs sleep")
    assert next(parse.trees()).root.children[0].features is None
    assert next(parse.trees(show_features=True)).root.children[0].features == "[agr=pl, case=nom]"


def test_counts_are_python_integers_and_trees_are_lazy(fish):
    parse = fish.parse(["fish"] * 80)
    assert parse.count() == catalan(79)
    trees = parse.trees()
    del parse
    assert len(set(itertools.islice(trees, 50))) == 50
    assert rangeguide.compile("S(X) --> S(X) .  S(a) --> .").parse("a").count() == math.inf


def test_each_kind_of_input(english):
    assert english.parse("the dogs sleep.").tokens[:3] == ["the", "dogs", "sleep"]
    assert english.parse(word for word in ["Mary", "sleeps"]).accepted
    assert english.parse([("Mary", "N"), ["sleeps", "V"]]).accepted
    assert not english.parse([("Mary", "V"), "sleeps"]).accepted
    assert not english.parse(Sentence(["Mary", "sleeps"], trees=[None, ["transitive"]])).accepted
    assert english.parse(Sentence.from_lattice("Mary ( sleeps | sees John )")).count() == 2
    edges = [(0, 1, "Mary"), [0, 1, "John", 0.5], (1, 2, "sleeps")]
    assert english.parse(Sentence.from_edges(edges)).count() == 2


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda it: it.parse(3), TypeError, "a sentence is a string"),
        (lambda it: it.parse([3]), TypeError, "a sentence is a string"),
        (lambda it: it.parse("a", guid="off"), TypeError, "guid='off': there is no such"),
        (lambda it: it.parse("a", features="off"), TypeError, "features='off': .*bool"),
        (lambda it: it.parse({"tokens": ["a"]}), TypeError, "a sentence is a string"),
        (lambda it: it.parse("fish", goal="first-tree").count(), ValueError, 'goal="forest"'),
        (lambda it: it.generate(min_length=2, max_length=1), rangeguide.UsageError, "above"),
        (lambda _: rangeguide.extract("sample", vertical=-1), rangeguide.UsageError, "vertical"),
        (lambda _: rangeguide.read_treebank("missing"), rangeguide.InputError, "missing"),
        (lambda it: it.parse("a", guide="on"), rangeguide.UsageError, "one of auto, off"),
        (lambda it: it.parse("a", timeout=-1), rangeguide.UsageError, "above 0"),
        (lambda it: it.parse_many("a b"), TypeError, "for one, use parse"),
        (lambda it: it.parse_many([], jobs=0), rangeguide.UsageError, "from 1"),
        (lambda _: Sentence.from_lattice("( a"), rangeguide.InputError, r"\("),
        (lambda _: Sentence(["a"], tags=[]), rangeguide.InputError, "0 tags"),
    ],
)
def test_a_wrong_call_names_its_cause(fish, call, error, message):
    with pytest.raises(error, match=message):
        call(fish)


def test_a_limit_is_a_status_and_its_count_raises(fish):
    parse = fish.parse(["fish"] * 600, max_memory=1)
    assert parse.status == "limit"
    with pytest.raises(rangeguide.LimitError, match="1 MB"):
        parse.count()


@pytest.mark.parametrize("count", [False, True])
def test_a_batch_keeps_its_order_and_reads_lazily(fish, count):
    lengths = itertools.cycle([30, 1, 7, 2])
    parses = fish.parse_many((["fish"] * n for n in lengths), jobs=3, count=count)
    counts = [parse.count() for parse in itertools.islice(parses, 400)]
    assert counts == [catalan(n - 1) for n in [30, 1, 7, 2]] * 100


def test_a_batch_gives_the_results_before_a_wrong_item(fish):
    parses = fish.parse_many(["fish", "f\udcffsh", ["\udcff"], None, "fish"])
    assert [next(parses).status for _ in range(3)] == ["accepted", "rejected", "rejected"]
    with pytest.raises(TypeError):
        next(parses)
    assert list(parses) == []


@pytest.mark.parametrize("is_batch", [False, True])
def test_other_threads_run_during_a_parse_and_ctrl_c_ends_it(is_batch):
    grammar, sentence = rangeguide.compile(SLOW), "a " * 200
    # A test run in the background of a shell begins with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer needs the GIL in order to send its signal.
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    began = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        if is_batch:
            list(grammar.parse_many([sentence], timeout=60))
        else:
            grammar.parse(sentence, timeout=60)
    assert time.monotonic() < began + 60
    assert grammar.parse("a", timeout=60).status == "rejected"


def test_a_list_of_trees_answers_ctrl_c_and_keeps_to_the_memory_limit(english):
    sentence = "John saw the man" + " with the telescope" * 20
    with pytest.raises(rangeguide.LimitError, match="memory limit of 20 MB"):
        list(english.parse(sentence, max_memory=20).trees())
    trees = english.parse(sentence, max_memory=1000).trees()
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.05, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        list(trees)
    assert next(trees).root.label == "S"


def test_a_limit_gives_a_tree_that_is_not_proven_best():
    grammar = rangeguide.compile(
        """S(X b Z) --> A(X, Z) .  A(X Y, Z W) --> A(X, W) A(Y, Z) [0.5] .  A(a, a) --> [0.5] .
        S(X) --> L(X) .  L(a X) --> L(X) [0.01] .  L(b X) --> L(X) [0.01] .  L(a) --> ."""
    )
    parse = grammar.parse("a " * 150 + "b" + " a" * 151, max_memory=4)
    assert parse.accepted and not parse.proven_best and "memory limit" in parse.message
    assert grammar.parse("a b a a", max_memory=4).proven_best


def test_jupyter_gets_a_picture(english):
    parse = english.parse("Mary sleeps")
    tree = next(parse.trees())
    assert parse._repr_svg_() == tree._repr_svg_() == tree.root._repr_svg_()
    assert {"VP", "Mary"} <= set(ElementTree.fromstring(tree._repr_svg_()).itertext())
    assert english.parse("sleeps Mary")._repr_svg_() is None


def test_xtag_counts_are_the_recorded_ones(data):
    cases = [json.loads(line) for line in (data / "xtag/long.jsonl").read_text().splitlines()]
    grammar = rangeguide.load(data / "xtag/english", empty_anchors=False)
    sentences = (case["sentence"].split() for case in cases)
    parses = grammar.parse_many(sentences, features=False, count=True)
    assert [parse.count() for parse in parses] == [int(case["derivations"]) for case in cases]
