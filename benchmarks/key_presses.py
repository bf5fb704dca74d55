"""Key presses for each word in `xling edit`, with drafts and with none. The user is simulated.

The user reads from the first word to the last, and brings each wrong one to its gold head and
relation by the shortest of the page's keys. Tags are given. Each sentence is learnt while the next
is corrected, as at a person's pace.
"""

from collections import Counter
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import conllu
from playwright.sync_api import Browser, Page

from benchmarks.browser import SCREEN, arcs, chromium, press, settle
from benchmarks.measuring import files_of, text_of, write_rows
from xling.editing.editor import Editor
from xling.editing.views import Choice, Choices, Outcome, SentenceView, WordView
from xling.treebank.conll import DEPREL
from xling.web.server import listen, serving
from xling.web.session import Session

LANGUAGE, SENTENCES = "got", 50


class Undrafted(Editor):
    """Shows only what the user has set, and offers the relations by how often they were used."""

    def __init__(self, source: Path) -> None:
        super().__init__(source)
        self.used: Counter[str] = Counter()

    def confirm(self, index: int) -> Outcome:
        self.used.update(row[DEPREL] for row in self.treebank_sentence(index).words)
        return super().confirm(index)

    def view(self, index: int, redraft: bool = False) -> SentenceView:
        def bare(word: WordView) -> WordView:
            head = word.head if "head" in word.pinned else -1
            deprel = word.deprel if "deprel" in word.pinned or head == 0 else "_"
            return replace(word, head=head, deprel=deprel, problems=[])

        view = super().view(index)
        return replace(view, words=[bare(word) for word in view.words])

    def choices(self, index: int, word: int, count: int = 5) -> Choices:
        total = self.used.total()
        return Choices([], [Choice(name, uses / total) for name, uses in self.used.items()], [])


class User:
    """Counts the keys with which it corrects a page."""

    def __init__(self, page: Page) -> None:
        self.page, self.presses = page, 0

    def press(self, *keys: str) -> None:
        self.presses += len(keys)
        press(self.page, *keys)

    def move(self, start: int, word: int) -> None:
        arrows = ["ArrowRight" if word > start else "ArrowLeft"] * abs(word - start)
        self.press(*min(arrows, ["g", *str(word), "Enter"], key=len))

    def set_head(self, head: int, length: int) -> None:
        could_go_on = 0 < 10 * head <= length
        self.press(*str(head), *["Enter"] * could_go_on)

    def set_relation(self, relation: str) -> None:
        """Type until the relation is first or second in the list."""
        self.press("r")
        letters = iter(relation)
        while relation not in (top := self.page.locator("[role=option] b").all_inner_texts()[:2]):
            self.press(next(letters))
        self.press(*["ArrowDown"] * top.index(relation), "Enter")

    def correct(self, gold: list[tuple[int, str]]) -> None:
        position = 1
        while wrong := [i for i, arc in enumerate(arcs(self.page)) if arc != gold[i]]:
            word, (head, relation) = wrong[0] + 1, gold[wrong[0]]
            self.move(position, word)
            position = word
            if arcs(self.page)[word - 1][0] != head:
                self.set_head(head, len(gold))
            if arcs(self.page)[word - 1][1] != relation:
                self.set_relation(relation)


def without_trees(sentences: list[conllu.TokenList]) -> str:
    """The sentences as CoNLL-U, with no heads and relations."""
    blank = {"head": None, "deprel": None, "deps": None}
    return "".join(
        conllu.TokenList([conllu.Token(word | blank) for word in one], one.metadata).serialize()
        for one in sentences
    )


def presses(browser: Browser, kind: type[Editor], gold: list[conllu.TokenList]) -> int:
    """All the keys that take the text to its gold trees."""
    with TemporaryDirectory() as folder:
        path = Path(folder) / "text.conllu"
        path.write_text(without_trees(gold), "utf-8")
        session = Session(Path(folder))
        session.editor = kind(path)
        with closing(session), listen(0) as listener, serving(session, listener) as address:
            user = User(browser.new_page(viewport=SCREEN))
            user.page.goto(address)
            settle(user.page)
            for sentence in gold:
                words = sentence.filter(id=lambda number: isinstance(number, int))
                user.correct([(word["head"], word["deprel"]) for word in words])
                session.editor.wait()
                user.press("Enter")
            user.page.close()
    return user.presses


def main() -> list[dict[str, object]]:
    """A row for each way to start."""
    file = next(file for file in files_of("ud-wide")[LANGUAGE] if "-test" in file.path)
    gold = conllu.parse(text_of(file.path))[:SENTENCES]
    words = sum(isinstance(word["id"], int) for sentence in gold for word in sentence)
    with chromium() as browser:
        counts = {"Drafts": presses(browser, Editor, gold)}
        counts["No drafts"] = presses(browser, Undrafted, gold)
    return [
        {
            "Starting from": name,
            "Words": words,
            "Key presses": keys,
            "For each word": f"{keys / words:.2f}",
            "Share": f"{keys / counts['No drafts']:.0%}",
        }
        for name, keys in counts.items()
    ]


if __name__ == "__main__":
    write_rows("key_presses", main())
