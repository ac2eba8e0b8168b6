import re
import subprocess
import sys

import examples
import pytest

PAGES = [examples.ROOT / "README.md", *sorted(examples.ROOT.glob("docs/**/*.md"))]
each_page = pytest.mark.parametrize(
    "page", PAGES, ids=lambda it: str(it.relative_to(examples.ROOT))
)


def run(page):
    return subprocess.run([sys.executable, examples.__file__, page], capture_output=True, text=True)


@each_page
def test_the_examples_do_what_the_page_says(page):
    result = run(page)
    assert result.returncode == 0, result.stdout + result.stderr


@each_page
def test_links_lead_to_files_and_headings(page):
    prose = re.sub("`[^`]*`", "", examples.BLOCK.sub("", page.read_text()))
    for path, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text().lower())
            assert anchor in [re.sub(r"[^\w -]", "", it).replace(" ", "-") for it in headings]


@pytest.mark.parametrize(
    "block",
    ["console\n$ echo one\ntwo", "console\n$ exit 2", "pycon\n>>> 1\n2", "python\nundefined"],
)
def test_a_wrong_example_is_noticed(block, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(f"```{block}\n```\n")
    assert run(page).returncode == 1
