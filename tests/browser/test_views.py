"""What the page shows of a grammar besides its trees."""

from pathlib import Path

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


def test_a_tree_shows_its_share_of_the_probability(page):
    page.get_by_label("Grammar text").fill(
        "S -> A [0.1] | B [0.3] | 'b' [0.6]\nA -> 'a' [1.0]\nB -> 'a' [1.0]"
    )
    page.locator("#sentence").fill("a")
    expect(page.locator("#verdict")).to_contain_text("log probability -1.204; it has 75% of")
    page.get_by_label("Next tree").click()
    expect(page.locator("#verdict")).to_contain_text("it has 25% of")


def test_a_derivation_shows_its_frame(page, serve):
    expect(page.locator("#frame-view")).to_be_hidden()
    page.goto(serve(Path(__file__).parents[1] / "samples" / "frames"))
    page.locator("#sentence").fill("Zoë schläft")
    page.get_by_text("Frame", exact=True).click()
    for label in ["sleeping", "actor", "person"]:
        expect(page.locator("#picture")).to_contain_text(label)
