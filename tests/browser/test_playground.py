from xml.etree import ElementTree

from playwright.sync_api import expect

SCRIPT = "<script>document.title='broken'</script>"


def words_of_tree(page):
    return page.locator("#picture svg text[font-style=italic]")


def test_a_grammar_is_mended_and_a_sentence_built_from_suggestions(page):
    editor, sentence = (
        page.get_by_label("Grammar text"),
        page.get_by_label("Sentence", exact=True).last,
    )
    editor.fill(f'S(say X) --> Word(X) .\nWord("{SCRIPT}") --> .\nWord(X Y) --> Word(X, Y) .')
    error = page.locator("#diagnostics .error")
    expect(error).to_contain_text("error, line 3")
    expect(error).to_contain_text("takes 1 argument")
    expect(page.locator("#backdrop > :nth-child(3) u span")).to_have_text("Word(X, Y)")
    expect(page.locator("#picture")).to_be_hidden()

    # A click on the error selects its place, so typing replaces that.
    error.click()
    page.keyboard.type("Word(X) Word(Y)")
    expect(error).to_have_count(0)
    sentence.fill("")
    suggestions = page.locator("#suggestions")
    suggestions.get_by_role("option", name="say").click()
    suggestions.get_by_role("option", name=SCRIPT).click()
    expect(sentence).to_have_value(f"say {SCRIPT} ")
    expect(page.locator("#verdict")).to_have_text("accepted 1 derivation")
    expect(words_of_tree(page)).to_have_text(["say", SCRIPT])
    expect(page.locator("#triangles .guide text").last).to_contain_text("<script>")
    expect(page.locator("body script")).to_have_count(0)
    expect(page).to_have_title("rangeguide playground")


def test_an_error_is_shown_in_place_and_the_edit_outlives_a_reload(page):
    page.locator("#grammars").select_option("copy")
    editor = page.get_by_label("Grammar text")
    editor.fill(editor.input_value().replace("b Z) --> A(X, Y, Z)", "b Z) --> A(X, Y)"))
    page.reload()
    page.locator("#grammars").select_option("copy")
    expect(page.locator("#backdrop > .error u span")).to_have_text("A(X, Y)")


def test_trees_are_paged_and_downloaded(page):
    expect(page.locator("#page")).to_have_text("1 of 2")
    first = page.locator("#brackets code").text_content()
    page.get_by_label("Next tree").click()
    expect(page.locator("#page")).to_have_text("2 of 2")
    expect(page.get_by_label("Next tree")).to_be_disabled()
    expect(page.locator("#brackets code")).not_to_have_text(first)
    with page.expect_download() as download:
        page.get_by_label("Download SVG").click()
    assert download.value.suggested_filename == "derived-2.svg"
    assert "telescope" in ElementTree.parse(download.value.path()).getroot().itertext()
    page.get_by_text("Derivation", exact=True).click()
    expect(page.locator("#picture")).to_contain_text("transitive")


def test_crossing_branches_keep_the_words_in_order(page):
    page.locator("#grammars").select_option("swiss-german")
    expect(page.locator("#picture")).to_contain_text("Chain")
    placed = sorted((it.bounding_box()["x"], it.text_content()) for it in words_of_tree(page).all())
    assert [word for _, word in placed] == page.locator("#sentence").input_value().split()


def test_it_works_by_keyboard(page):
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#sentence")).to_be_focused()
    page.keyboard.press("Control+A")
    page.keyboard.type("the dogs slee")
    expect(page.locator("#suggestions li").first).to_have_text("sleep")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(words_of_tree(page)).to_have_text(["the", "dogs", "sleep"])
    expect(page.locator("#triangles .guide text")).to_have_text(["the", "dogs", "sleep"])
    page.locator("#words button").last.focus()
    for key in ["Tab", "ArrowUp", "ArrowUp"]:
        page.keyboard.press(key)
    expect(page.locator("#range")).to_contain_text("the dogs (0..2)")
    expect(page.locator("#range")).to_contain_text("The guide keeps NP")
    expect(page.locator("#times")).to_contain_text("Unguided")


def test_a_narrow_dark_screen_does_not_scroll_sideways(page):
    page.emulate_media(color_scheme="dark")
    page.set_viewport_size({"width": 360, "height": 740})
    expect(page.locator("#triangles figure")).to_have_count(3)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    for control in page.locator(".bar :is(button, select):visible").all():
        box = control.bounding_box()
        assert box["x"] + box["width"] <= 360


def test_a_served_file_with_a_mistake_opens_in_the_editor(page, serve, tmp_path):
    (tmp_path / "mine.rcg").write_text("S(a X) --> S(X)\n")
    page.goto(serve(tmp_path / "mine.rcg"))
    expect(page.locator("#grammars")).to_have_value("mine.rcg")
    expect(page.locator("#diagnostics")).to_contain_text("no full stop")


def test_another_language_is_parsed_and_translated(page):
    page.set_viewport_size({"width": 1000, "height": 600})
    page.locator("#grammars").select_option("reduplication")
    page.get_by_label("Language").select_option("English")
    page.locator("#sentence").fill("an old teacher buys books")
    expect(page.locator("#translations dd")).to_have_text("guru tua membeli buku-buku")
    save, editor = page.locator("#save").bounding_box(), page.locator("#editor").bounding_box()
    assert save["y"] + save["height"] <= editor["y"]
