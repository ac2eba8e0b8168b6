"""Suggestions, verdicts and languages while a sentence is typed."""

from playwright.sync_api import expect


def suggestion(page, word):
    return page.locator("#suggestions").get_by_role("option", name=word, exact=True)


def type_in(page, sentence):
    page.locator("#sentence").fill(sentence)
    expect(page.locator("#suggestions")).to_have_attribute("aria-busy", "false")


def test_a_suggestion_from_a_stale_list_deletes_nothing(page):
    type_in(page, "the ")
    held = []
    page.route("**/ask", lambda route: held.append(route))
    page.locator("#sentence").fill("the old man saw the ")
    suggestion(page, "dog").click()
    expect(page.locator("#sentence")).to_have_value("the old man saw the ")


def test_a_double_click_takes_one_word(page):
    page.locator("#grammars").select_option("anbncn")
    expect(page.locator("#brackets code")).to_contain_text("(A")
    type_in(page, "")
    box = suggestion(page, "a").bounding_box()
    page.mouse.move(box["x"] + 5, box["y"] + 5)
    for count in [1, 2]:
        page.mouse.down(click_count=count)
        page.mouse.up(click_count=count)
        expect(suggestion(page, "b")).to_be_visible()
    expect(page.locator("#sentence")).to_have_value("a ")


def test_capitals_get_completions(page):
    for typed, word, result in [
        ("Th", "the", "the "),
        ("The Do", "dog", "The dog "),
        ("ma", "Mary", "Mary "),
    ]:
        type_in(page, typed)
        suggestion(page, word).click()
        expect(page.locator("#sentence")).to_have_value(result)


def test_a_new_list_starts_at_its_top(page):
    page.set_viewport_size({"width": 500, "height": 900})
    type_in(page, "the ")
    suggestions = page.locator("#suggestions")
    assert suggestions.evaluate("list => { list.scrollTop = 60; return list.scrollTop }") > 0
    type_in(page, "the old ")
    assert suggestions.evaluate("list => [list.scrollTop, list.scrollHeight > 150]") == [0, True]


def test_an_unfinished_sentence_is_not_a_rejected_one(page):
    for typed, verdict in [
        ("the the ", "rejected"),
        ("Mary sees the ", "unfinished"),
        ("the dogs sleeps ", "rejected"),
        ("Mary slee", "unfinished"),
        ("Mary sleeq", "rejected"),
        ("Mary sees the", "unfinished"),
    ]:
        page.locator("#sentence").fill(typed)
        expect(page.locator("#verdict b")).to_have_text(verdict)
    expect(page.locator("#verdict .rejected")).to_have_count(0)


def test_the_language_takes_its_translation_along_and_outlives_a_typo(page):
    page.locator("#grammars").select_option("reduplication")
    expect(page.locator("#translations dt")).to_have_text("English")
    translation = page.locator("#translations dd").text_content()
    page.get_by_label("Language").select_option("English")
    expect(page.locator("#sentence")).to_have_value(f"{translation} ")
    editor = page.get_by_label("Grammar text")
    text = editor.input_value()
    editor.fill(f"{text}(")
    expect(page.locator("#summary")).to_contain_text("did not compile")
    editor.fill(text.replace("language English", "language Englis"))
    expect(page.get_by_label("Language")).to_contain_text("Englis")
    expect(page.locator("#summary")).to_contain_text("PMCFG")
    editor.fill(text)
    expect(page.get_by_label("Language")).to_have_value("English")
    expect(page.locator("#translations dd")).to_have_text("guru tua membeli buku-buku")


def test_a_derivation_has_its_words_in_order_and_alone_in_their_row(page):
    page.locator("#grammars").select_option("anbncn")
    page.get_by_text("Derivation", exact=True).click()
    expect(page.locator("#picture")).to_contain_text("A#3")
    labels = page.locator("#picture text").evaluate_all(
        "all => all.map(it => [+it.getAttribute('y'), +it.getAttribute('x'), it.textContent])"
    )
    lowest = max(labels)[0]
    assert [word for y, _, word in sorted(labels) if y == lowest] == list("aabbcc")
