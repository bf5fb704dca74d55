"""How soon `xling edit` opens a text, and redraws its tree after a key while the parser learns."""

import sys
import time
from itertools import cycle
from pathlib import Path
from tempfile import TemporaryDirectory

import conllu
import numpy as np
from playwright.sync_api import Browser, Page

from benchmarks.browser import SCREEN, arcs, chromium, editing, press, settle
from benchmarks.key_presses import LANGUAGE, without_trees
from benchmarks.measuring import files_of, measure_command, text_of, write_rows

SIZES, SENTENCES = (2000, 200_000), 60
_READ = "import sys, conllu; conllu.parse(open(sys.argv[1], encoding='utf-8').read())"
# From a key to the end of the first frame that is painted with a new tree.
_STOPWATCH = """() => {
  window.redraws = [];
  let pressed;
  addEventListener("keydown", (event) => (pressed = event.timeStamp), true);
  new MutationObserver(() => {
    const start = pressed;
    requestAnimationFrame(() => setTimeout(() => redraws.push(performance.now() - start)));
  }).observe(document.querySelector("[aria-label=Tree]"), { childList: true });
}"""


def text_with(words: int) -> str:
    """A tagged text of about so many words, by repeating a treebank's sentences."""
    file = next(file for file in files_of("ud-wide")[LANGUAGE] if "-train" in file.path)
    chosen: list[conllu.TokenList] = []
    for sentence in cycle(conllu.parse(text_of(file.path))):
        chosen.append(conllu.TokenList(sentence, conllu.Metadata(sent_id=str(len(chosen) + 1))))
        words -= len(sentence)
        if words <= 0:
            break
    return without_trees(chosen)


def redraw_times(page: Page, sentences: int) -> list[float]:
    """Milliseconds for a change of head and for Enter. With no pause, learning never stops."""
    page.evaluate(_STOPWATCH)
    for _ in range(sentences):
        heads = [head for head, _ in arcs(page)]
        if len(heads) > 2:
            head = 2 if heads[0] != 2 else 3
            press(page, str(head), *["Enter"] * (10 * head <= len(heads)))
        press(page, "Enter")
    return page.evaluate("redraws")


def measure(browser: Browser, words: int, sentences: int) -> dict[str, object]:
    """The row of a text of this size."""
    with TemporaryDirectory() as folder:
        source = Path(folder) / "text.conllu"
        source.write_text(text_with(words), "utf-8")
        library, _ = measure_command(sys.executable, "-c", _READ, source)
        own, _ = measure_command(sys.executable, "-m", "xling", "tags", "-q", source)
        page = browser.new_page(viewport=SCREEN)
        start = time.perf_counter()
        with editing(source, "-q", "-o", Path(folder) / "treebank.conllu") as (_, address):
            page.goto(address)
            settle(page)
            opened = time.perf_counter() - start
            times = redraw_times(page, sentences)
            page.close()
    return {
        "Words": f"{words:,}",
        "Read by conllu, s": f"{library:.1f}",
        "Read by xling tags, s": f"{own:.1f}",
        "First tree on the page, s": f"{opened:.1f}",
        "Key to tree, median, ms": f"{np.median(times):.0f}",
        "95th percentile, ms": f"{np.percentile(times, 95):.0f}",
    }


if __name__ == "__main__":
    with chromium() as shared:
        write_rows("editor_page", [measure(shared, words, SENTENCES) for words in SIZES])
