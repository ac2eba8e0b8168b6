"""What the page shows of a grammar besides its trees."""

from playwright.sync_api import expect


def test_a_derivation_shows_the_elementary_trees_that_it_is_made_of(page):
    page.locator("#sentence").fill("the dog sleeps")
    page.get_by_text("Elementary", exact=True).click()
    expect(page.locator("#elementary figcaption b")).to_have_text(
        ["determiner", "noun", "intransitive"]
    )
    expect(page.locator("#elementary figure").last).to_contain_text("V+")
    page.locator("#grammars").select_option("copy")
    expect(page.get_by_label("Derived")).to_be_checked()
    expect(page.locator("#picture")).to_be_visible()
    expect(page.locator("#lexicon")).to_be_hidden()
    page.locator("#grammars").select_option("english")
    page.get_by_text("Elementary", exact=True).click()


def test_a_word_shows_its_entries_and_their_trees(page):
    page.get_by_label("Word to look up").fill("slepes")
    expect(page.locator("#lexicon-note")).to_contain_text('did you mean "sleeps"')
    page.locator("#words").get_by_role("button", name="saw").click()
    expect(page.locator("#entries li").first).to_contain_text("V")
    expect(page.locator("#entry-trees figure").first).to_contain_text("transitive")
    expect(page.locator("#entry-trees")).not_to_contain_text("agr")
    page.locator("#lexicon").get_by_label("Show features").check()
    expect(page.locator("#entry-trees")).to_contain_text("agr")
