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


def test_a_gf_grammar_translates_and_pickles_with_its_language(data):
    grammar = rangeguide.load(data / "gf/Exemplum.pgf", language="ExemplumSwe")
    copy = pickle.loads(pickle.dumps(grammar))
    tree = next(copy.parse("här blir stater visa").trees())
    assert str(tree).startswith("focusAdv hic_Adv")
    assert tree in set(
        grammar.in_language("ExemplumEng").parse(tree.linearize("ExemplumEng")).trees()
    )


def test_the_command_is_part_of_the_package(rcg):
    accepted = rcg("parse", "english", "--format=penn", "-s", "Mary sleeps")
    assert (accepted.returncode, accepted.stdout) == (0, "(S (NP (N Mary)) (VP (V sleeps)))\n")
    assert rcg("parse", "english", "-s", "sleeps Mary").returncode == 1
    assert rcg("prase").returncode == 2
    assert rcg("--version").stdout == f"rcg {rangeguide.__version__}\n"
