"""A real `rcg serve`, and a page of it in headless Chromium."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

TARGET = Path(os.environ.get("CARGO_TARGET_DIR", Path(__file__).parents[2] / "target"))
RCG = os.environ.get("RCG", TARGET / "debug" / "rcg")
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def serve():
    """Starts a server with these arguments, and returns its address."""
    servers = []

    def start(*arguments):
        command = [RCG, "serve", "--port=0", "--timeout=60", *arguments]
        servers.append(subprocess.Popen(command, stderr=subprocess.PIPE, text=True))
        return next(it[0] for line in servers[-1].stderr if (it := re.search(r"http://\S+", line)))

    yield start
    for server in servers:
        server.terminate()
        server.wait()


@pytest.fixture(scope="session")
def address(serve):
    return serve()


@pytest.fixture(scope="module")
def browser():
    named = os.environ.get("CHROMIUM")
    names = [named] if named else ["chromium", "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        (pytest.fail if named else pytest.skip)(f"{names[0]} is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=[*OFFLINE, "--disable-gpu"])


@pytest.fixture
def page(browser, address, request):
    """Fails a test in which a script fails, or the page asks another host for anything."""
    page, faults = browser.new_page(viewport={"width": 1360, "height": 1000}), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("request", lambda it: "http://127.0.0.1:" in it.url or faults.append(it.url))
    page.goto(address)
    expect(page.locator("#verdict")).to_contain_text("accepted")
    yield page
    page.screenshot(path=TARGET / "screenshots" / f"{request.node.name}.png", full_page=True)
    page.close()
    assert faults == []
