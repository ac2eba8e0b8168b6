import itertools
import pickle

import pytest

import rangeguide


def rhyme(one, other):
    return one[-1][-2:] == other[-1][-2:]


RHYMES = "S(X and Y) --> &StrLen(1, X) &StrLen(1, Y) &Rhyme(X, Y) ."


def test_a_mistake_raises_its_diagnostic_and_place(tmp_path):
    path = tmp_path / "wrong.rcg"
    path.write_text("S(X) --> A(X, X) .\nA(a) --> .\n")
    with pytest.raises(rangeguide.GrammarError, match="takes 2 arguments") as raised:
        rangeguide.load(path)
    for error in raised.value, pickle.loads(pickle.dumps(raised.value)):
        assert (error.filename, error.line, error.column) == (str(path), 2, 1)
    with pytest.raises(rangeguide.GrammarError, match="did you mean `english`"):
        rangeguide.load("englsh")


def test_tables_and_pickles_keep_the_start(tmp_path):
    grammar = rangeguide.compile("S(a X) --> T(X) .  T(b) --> .", start="T")
    grammar.save(tmp_path / "tables.rcgt")
    for copy in rangeguide.load(tmp_path / "tables.rcgt"), pickle.loads(pickle.dumps(grammar)):
        assert [copy.parse(text).status for text in ("b", "a b")] == ["accepted", "rejected"]


def test_a_python_function_is_a_predicate_also_after_pickling():
    grammar = pickle.loads(pickle.dumps(rangeguide.compile(RHYMES, predicates={"Rhyme": rhyme})))
    parses = grammar.parse_many(["wear and tear", "salt and pepper"])
    assert [parse.accepted for parse in parses] == [True, False]


def test_what_a_predicate_raises_reaches_the_caller():
    grammar = rangeguide.compile(RHYMES, predicates={"Rhyme": lambda one, _: 1 / int(one[0])})
    with pytest.raises(ZeroDivisionError):
        grammar.parse("0 and 0")
    with pytest.raises(ZeroDivisionError):
        list(grammar.parse_many(["0 and 0"]))
    assert grammar.parse("1 and 0").accepted


def test_a_prefix_goes_forth_and_back():
    grammar = rangeguide.load("anbncn")
    assert grammar.complete("a a b") == ["b"]
    assert grammar.complete(["b"]) == []
    prefix = grammar.prefix()
    assert [prefix.push(token) for token in "acb"] == [True, False, True]
    fork = prefix.copy()
    assert fork.push("c") and fork.is_sentence and not prefix.is_sentence
    assert (prefix.pop(), prefix.tokens, prefix.next()) == ("b", ["a"], ["a", "b"])
    assert prefix.next("b") == ["b"]


def test_a_typed_prefix_is_split_as_the_grammar_needs(english):
    assert english.complete("John doesn't") == english.complete(["John", "does", "not"]) != []


def test_generated_sentences_are_seeded_and_accepted(english):
    def five(seed):
        return list(itertools.islice(english.generate(seed, min_length=4, max_length=9), 5))

    assert five(1) == five(1) != five(2)
    assert all(4 <= len(tokens) <= 9 and english.parse(tokens) for tokens in five(1))


def test_a_linked_file_gives_its_predicates(tmp_path):
    (tmp_path / "more.rcg").write_text("&Word(a) --> .")
    for link in tmp_path / "more.rcg", [tmp_path / "more.rcg"]:
        assert rangeguide.compile("S(X) --> &Word(X) .", link=link).parse("a")


def test_a_gf_grammar_translates_and_pickles_with_its_language(data):
    grammar = rangeguide.load(data / "gf/Exemplum.pgf", language="ExemplumSwe")
    copy = pickle.loads(pickle.dumps(grammar))
    tree = next(copy.parse("här blir stater visa").trees())
    assert str(tree).startswith("focusAdv hic_Adv")
    assert tree in set(
        grammar.in_language("ExemplumEng").parse(tree.linearize("ExemplumEng")).trees()
    )
