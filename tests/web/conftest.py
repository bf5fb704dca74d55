import http.client
import json
import os
import shutil
from contextlib import ExitStack, closing
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect
from support import ROOT

from benchmarks.browser import SCREEN, chromium, chromium_path, settle
from xling.web.server import listen, serving
from xling.web.session import Session

expect.set_options(timeout=60_000)
AXE = ROOT / "node_modules/axe-core/axe.min.js"


def require(present, reason):
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


# Not for the whole session: Playwright holds an event loop, and Snakemake needs its own.
@pytest.fixture(scope="package")
def browser():
    require(chromium_path(), "Chromium is not installed")
    with chromium() as shared:
        yield shared


@pytest.fixture
def story(tmp_path):
    return shutil.copy(ROOT / "docs/story.flextext", tmp_path / "story.flextext")


class Server:
    """`xling edit` in this process, and plain requests to it."""

    def __init__(self, session, address):
        self.session, self.address = session, address
        self.port, self.token = urlsplit(address).port, address.partition("token=")[2]

    def request(self, path, body=None, token=True, **headers):
        headers = {"Content-Type": "application/json"} | headers
        if token:
            headers["X-Xling-Token"] = self.token if token is True else token
        method, data = ("GET", None) if body is None else ("POST", json.dumps(body))
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)) as connection:
            connection.request(method, path, data, headers)
            response = connection.getresponse()
            response.body = response.read()
            return response

    def change(self, method, **parameters):
        body = {"revision": self.session.editor.revision, "parameters": parameters}
        return self.request(f"/api/changes/{method}", body)


@pytest.fixture
def serve(tmp_path):
    with ExitStack() as stack:

        def start(source=None, **options):
            session = stack.enter_context(closing(Session(tmp_path.resolve(), **options)))
            if source:
                session.open(source)
            listener = stack.enter_context(listen(0))
            return Server(session, stack.enter_context(serving(session, listener)))

        yield start


@pytest.fixture
def visit(browser, serve):
    """Open an address. No page may raise an error, break its policy or ask another host."""
    faults = []
    context = browser.new_context(
        viewport=SCREEN, permissions=["clipboard-read", "clipboard-write"]
    )
    context.set_default_timeout(60_000)
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    context.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
    context.on("request", lambda sent: "//127.0.0.1:" in sent.url or faults.append(sent.url))

    def open_page(address):
        page = context.new_page()
        page.goto(address)
        settle(page)
        return page

    yield open_page
    context.close()
    assert faults == []


@pytest.fixture
def edit(serve, visit):
    """Serve a source, and return its page and its editor."""

    def start(source):
        server = serve(source)
        return visit(server.address), server.session.editor

    return start


@pytest.fixture
def violations():
    """What axe finds serious on a page."""
    require(AXE.exists(), "axe-core is not installed; run `npm ci`")

    def found_on(page):
        settle(page)
        if not page.evaluate("'axe' in window"):
            page.evaluate(AXE.read_text("utf-8"))
        found = page.evaluate("axe.run({preload: false, resultTypes: ['violations']})")
        return [
            (violation["id"], [node["html"] for node in violation["nodes"]])
            for violation in found["violations"]
            if violation["impact"] in ("serious", "critical")
        ]

    return found_on
