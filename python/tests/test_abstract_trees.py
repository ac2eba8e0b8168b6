"""The abstract syntax of a GF grammar or a PMCFG."""

from itertools import islice

import pytest

import rangeguide

GRAMMAR = rangeguide.load("reduplication", language="English")


def test_a_tree_is_built_from_the_parts_of_a_parse() -> None:
    parsed = next(GRAMMAR.parse("they buy old books").trees()).to_abstract()
    assert parsed is not None
    subject, _, books = parsed.arguments
    assert (subject.category, books.function, books.category) == (None, "Many", "NP")
    counted = GRAMMAR.apply("Counted", 12, *books.arguments)
    assert {counted} == {GRAMMAR.read_tree("Counted 12 (Such old book)")}
    assert counted.arguments[0].literal == "12"
    assert counted.variants("Indonesian") == [counted.linearize("Indonesian")] == ["12 buku tua"]


def test_a_wrong_tree_raises() -> None:
    with pytest.raises(rangeguide.InputError, match="did you mean `book`"):
        GRAMMAR.read_tree("Many bok")
    with pytest.raises(rangeguide.InputError, match="`Many` takes 1 argument"):
        GRAMMAR.apply("Many")
    with pytest.raises(TypeError):
        GRAMMAR.apply("Many", None)  # type: ignore[arg-type]
    with pytest.raises(rangeguide.UsageError):
        rangeguide.load("english").read_tree("book")


def test_tables_and_brackets() -> None:
    assert GRAMMAR.read_tree("child").table("English") == {"1": "child", "2": "children"}
    bracketed = GRAMMAR.read_tree("One egg").bracketed("English")
    assert (str(bracketed), bracketed.alignment) == ("(NP:0 an (CN:1 egg))", [[0], [1]])
    assert [(it.function, it.words) for it in bracketed.brackets] == [
        ("One", (0, 2)),
        ("egg", (1, 2)),
    ]


def test_functions_words_and_completions() -> None:
    assert [str(it) for it in GRAMMAR.functions("V")] == ["see : V", "buy : V"]
    assert (GRAMMAR.start_category, GRAMMAR.function("none")) == ("S", None)
    assert [(it.function.name, it.field) for it in GRAMMAR.analyses("eggs")] == [("egg", "2")]
    prefix = GRAMMAR.prefix()
    prefix.push("an")
    found = [(it.token, it.function and it.function.category) for it in prefix.completions()]
    assert found == [("egg", "CN"), ("old", "A")]


def test_random_trees_are_those_of_the_random_sentences() -> None:
    trees, sentences = islice(GRAMMAR.random_trees(5), 4), islice(GRAMMAR.generate(5), 4)
    assert [tree.linearize("English").split() for tree in trees] == list(sentences)
