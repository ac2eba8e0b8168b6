"""Nothing that the user has typed is lost."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

FIRST, MINE, THEIRS = (f"S({word}) --> .\n" for word in ["first", "mine", "theirs"])


def editor(page):
    return page.get_by_label("Grammar text")


def assert_accepts(page, sentence):
    page.locator("#sentence").fill(sentence)
    expect(page.locator("#verdict")).to_contain_text("accepted")
    expect(page.locator("#brackets code")).to_contain_text(sentence.split()[0])


@pytest.fixture
def file(page, serve, tmp_path):
    """A grammar that the page is open on."""
    file = tmp_path / "mine.rcg"
    file.write_text(FIRST)
    page.goto(serve(file))
    expect(editor(page)).to_have_value(FIRST)
    return file


@pytest.mark.parametrize("button, text", [("Keep my edits", MINE), ("Take the file", THEIRS)])
def test_the_user_chooses_when_the_file_has_changed(page, file, button, text):
    editor(page).fill(MINE)
    file.write_text(THEIRS)
    for _ in range(2):
        page.reload()
        expect(page.locator("#conflict")).to_contain_text("The file has changed")
        expect(editor(page)).to_have_value(MINE)
    page.get_by_role("button", name=button).click()
    assert_accepts(page, text[2:].split(")")[0])
    page.reload()
    expect(editor(page)).to_have_value(text)
    expect(page.locator("#conflict")).to_be_hidden()


def test_a_changed_file_is_shown_if_nothing_is_lost_by_that(page, file):
    file.write_text(THEIRS)
    page.evaluate("dispatchEvent(new Event('focus'))")
    assert_accepts(page, "theirs")
    editor(page).fill(MINE)
    file.write_text(MINE)
    page.reload()
    expect(page.locator("#grammars option:checked")).to_have_text("mine.rcg")
    expect(page.locator("#conflict")).to_be_hidden()
    editor(page).fill(FIRST)
    file.write_text(THEIRS)
    page.evaluate("dispatchEvent(new Event('focus'))")
    expect(page.locator("#conflict")).to_be_visible()


@pytest.mark.parametrize("button, text", [("Keep my edits", MINE), ("Take its text", THEIRS)])
def test_the_user_chooses_when_another_tab_has_written(page, file, button, text):
    other = page.context.new_page()
    other.goto(page.url)
    expect(editor(other)).to_have_value(FIRST)
    editor(page).fill("% begun")
    expect(editor(other)).to_have_value("% begun")
    editor(other).fill(THEIRS)
    expect(page.locator("#conflict")).to_contain_text("Another tab")
    # Neither typing on nor a reload decides.
    editor(page).fill(MINE)
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    other.reload()
    expect(editor(page)).to_have_value(MINE)
    expect(editor(other)).to_have_value(THEIRS)
    page.get_by_role("button", name=button).click()
    expect(editor(page)).to_have_value(text)
    expect(page.locator("#conflict")).to_be_hidden()
    expect(editor(other)).to_have_value(THEIRS)
    expect(other.locator("#conflict")).to_be_visible(visible=text == MINE)


def test_a_reload_keeps_the_grammar_the_language_and_the_sentence(page):
    editor(page).fill(MINE)
    page.locator("#grammars").select_option("reduplication")
    page.get_by_label("Language").select_option("English")
    page.locator("#sentence").fill("a teacher buys books")
    page.reload()
    expect(page.locator("#verdict")).to_contain_text("accepted")
    expect(page.locator("#grammars")).to_have_value("reduplication")
    expect(page.get_by_label("Language")).to_have_value("English")
    expect(page.locator("#sentence")).to_have_value("a teacher buys books")
    expect(page.locator("#grammars option", has_text="edited")).to_have_text("english (edited)")


def saved_name(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save").click()
    assert download.value.path().read_text() == editor(page).input_value()
    return download.value.suggested_filename


def test_the_saved_file_is_named_for_the_notation_of_its_text(page, file):
    assert saved_name(page) == "mine.rcg"
    for text, name in [
        ("% One may write <-- or\n/*\ntree */\nS(a) --> .", "mine.rcg"),
        ("  tree t: S { V+ }\n  word a: t", "mine.tag"),
        ("S -> 'a'", "mine.cfg"),
        ("f: S(a) <-- .", "mine.pmcfg"),
    ]:
        editor(page).fill(text)
        assert saved_name(page) == name
    page.locator("#grammars").select_option("german")
    assert saved_name(page) == "german.tag"


def test_a_stopped_server_is_called_that_and_the_page_goes_on_when_it_is_back(page, serve, file):
    assert_accepts(page, "first")
    serve.stop(page.url)
    editor(page).fill(MINE)
    page.locator("#sentence").fill("mine")
    expect(page.get_by_text("The server has stopped")).to_be_visible()
    expect(page.locator("#diagnostics li")).to_have_count(0)
    assert saved_name(page) == "mine.rcg"
    serve(file, port=urlsplit(page.url).port)
    expect(page.locator("#brackets code")).to_have_text("(S mine)")
    expect(page.get_by_text("The server has stopped")).to_be_hidden()
    serve.stop(page.url)
    page.locator("#sentence").fill("mine ")
    expect(page.get_by_text("The server has stopped")).to_be_visible()


def test_a_grammar_with_other_files_can_be_edited(page, serve, tmp_path):
    for name, text in {
        "main.rcg": "S(X first) --> &Word(X) .",
        "words.rcg": "&Word(a) --> .",
        "main.tag": "word first: t\n#include 'trees.tag'\n",
        "trees.tag": "tree t: S { a V+ }\n",
    }.items():
        (tmp_path / name).write_text(text)
    for call in [
        [tmp_path / "main.rcg", "--link", tmp_path / "words.rcg"],
        [tmp_path / "main.tag"],
    ]:
        page.goto(serve(*call))
        expect(page.locator("#summary")).to_contain_text("·")
        editor(page).fill(editor(page).input_value().replace("first", "mine"))
        assert_accepts(page, "a mine")
    (tmp_path / "trees.tag").write_text("\n\ntree t: S {")
    editor(page).fill("word first: t\n\n#include 'trees.tag'\n\n")
    expect(page.locator("#diagnostics")).to_contain_text("trees.tag, line 3")
