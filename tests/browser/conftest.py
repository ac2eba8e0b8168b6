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


class Servers:
    """Starts a server with the arguments of a call, and returns its address."""

    def __init__(self):
        self.running = {}

    def __call__(self, *arguments, port=0):
        command = [RCG, "serve", f"--port={port}", "--timeout=60", *arguments]
        server = subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
        address = next(it[0] for line in server.stderr if (it := re.search(r"http://\S+", line)))
        self.running[address] = server
        return address

    def stop(self, address):
        with self.running.pop(address) as server:
            server.terminate()


@pytest.fixture(scope="session")
def serve():
    servers = Servers()
    yield servers
    for address in list(servers.running):
        servers.stop(address)


@pytest.fixture(scope="session")
def address(serve):
    return serve()


@pytest.fixture(scope="session")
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
    context, faults = browser.new_context(viewport={"width": 1360, "height": 1000}), []
    page = context.new_page()
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("console", lambda message: message.type == "error" and faults.append(message.text))
    context.on("request", lambda it: "http://127.0.0.1:" in it.url or faults.append(it.url))
    page.goto(address)
    expect(page.locator("#verdict")).to_contain_text("accepted")
    yield page
    for name, width in [("wide", 1360), ("narrow", 380)]:
        page.set_viewport_size({"width": width, "height": 1000})
        picture = TARGET / "screenshots" / f"{request.node.name}-{name}.png"
        page.screenshot(path=picture, full_page=True)
        assert page.evaluate("document.documentElement.scrollWidth") == width
    context.close()
    # The browser itself logs each request to a server that a test has stopped.
    assert [fault for fault in faults if "net::ERR_CONNECTION" not in str(fault)] == []
