"""Driving `xling edit` in the system's Chromium, for the benchmarks and the tests."""

import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from playwright.sync_api import Browser, Page, sync_playwright

SCREEN = {"width": 1280, "height": 720}
# Playwright's own waiting polls, which would take longer than the page does.
_UNTIL_IDLE = """new Promise((resolve, reject) => {
  const main = document.querySelector("main");
  const look = () => main.ariaBusy === "false" && (observer.disconnect(), resolve());
  const observer = new MutationObserver(look);
  observer.observe(main, { attributes: true });
  setTimeout(() => reject(new Error("the page is still busy")), 120000);
  look();
})"""


def chromium_path() -> str | None:
    """Where Chromium or Chrome is, if it is installed."""
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    """The browser, with no window."""
    with sync_playwright() as playwright:
        flags = ["--disable-gpu", "--disable-quic"]
        with playwright.chromium.launch(executable_path=chromium_path(), args=flags) as browser:
            yield browser


@contextmanager
def editing(*arguments: object, **options: object) -> Iterator[tuple[subprocess.Popen[str], str]]:
    """`xling edit` as a process, and the address that it prints. `options` go to `Popen`."""
    command = [sys.executable, "-m", "xling", "edit", "--no-browser", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options) as process:
        try:
            yield process, process.stdout.readline().strip()
        finally:
            process.terminate()


def settle(page: Page) -> None:
    """Wait until the page has done all that it was asked to."""
    page.evaluate(_UNTIL_IDLE)


def press(page: Page, *keys: str) -> None:
    """Press the keys as fast as a program can, and wait for the result."""
    for key in keys:
        page.keyboard.press(key)
    settle(page)


def arcs(page: Page) -> list[tuple[int, str]]:
    """The head and relation of each word, as the page describes them to a screen reader."""
    words = page.get_by_role("group", name="Tree").locator("[aria-description]")
    descriptions = words.evaluate_all("words => words.map(word => word.ariaDescription)")
    parts = [
        description.replace(",", " ").replace(".", " ").split() for description in descriptions
    ]
    return [(int(head), relation) for _, head, relation, *_ in parts]
