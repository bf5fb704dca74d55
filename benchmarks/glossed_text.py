"""Text with glosses and no tags: its speed beside tagged text, and its tags in real files."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.measuring import BIN, ROOT, files_of, measure_command, on_cores, text_of, write_rows
from xling.evaluation.attachment import percent
from xling.experiments.builtin.glosses.measuring import words_and_glosses
from xling.experiments.builtin.untagged import sentences_in, without_annotation
from xling.tagging.glosses.dictionary import GLOSS_LANGUAGES
from xling.tagging.glosses.tagger import built_in_tagger
from xling.treebank.io.document import TextFile
from xling.treebank.tagsets.ud import NOUN, VERB

LANGUAGE, WORDS = "bej", 100_000
REAL = ROOT.parent / "shared" / "input-cases" / "real"
# Each with what it takes to read its own tags. `S` is *sustantivo*.
REAL_FILES = {
    "sig-usp.txt": {"tag_map": {"S": "NOUN"}},
    "kakabe.txt": {},
    "zilo.flextext": {},
    "apalai-examples.csv": {},
    "poio-toolbox.txt": {"encoding": "utf-8-replace"},
}


class Recall(NamedTuple):
    """How many words are nouns or verbs, and the percentages that get their own class."""

    language: str
    words: int
    both: float
    nouns: float
    verbs: float


def nouns_and_verbs(name: str) -> Recall:
    """Hide a real file's tags, and predict them from its glosses."""
    text = TextFile(REAL / name, name, **REAL_FILES[name]).read(may_lack="all").corpus
    tagger, classes = built_in_tagger(), (np.isin(text.tags, [NOUN, VERB]),)
    is_right = tagger.probabilities(text.without_tags()).argmax(1) == text.tags
    classes += (text.tags == NOUN, text.tags == VERB)
    shares = (percent(is_right, words) for words in classes)
    return Recall(tagger.language_of(text), int(classes[0].sum()), *shares)


def _real_rows() -> Iterator[dict[str, str]]:
    for name in REAL_FILES:
        language, words, *shares = nouns_and_verbs(name)
        row = {"File": name, "Glosses": GLOSS_LANGUAGES[language], "Nouns and verbs": f"{words:,}"}
        names = ("Right, %", "Of the nouns", "Of the verbs")
        yield row | {column: f"{share:.1f}" for column, share in zip(names, shares, strict=True)}


def _speed_rows(folder: Path) -> Iterator[dict[str, str]]:
    gold = sentences_in(text_of(files_of("ud-wide")[LANGUAGE][0].path).split("\n"))
    words = sum(len(sentence.words) for sentence in gold)
    times = max(round(WORDS / words), 1)
    texts = {
        "Tags and features": without_annotation(gold, np.zeros(words, bool)),
        "Glosses alone": words_and_glosses(gold, np.full(words, -1)),
    }
    seconds = []
    for name, text in texts.items():
        (path := folder / "text.conllu").write_text(text * times, "utf-8")
        command = (BIN / "xling", "parse", path, "-q", "--threads", 1, "-o", folder / "out.conllu")
        with on_cores(1):
            seconds.append(min(measure_command(*command)[0] for _ in range(2)))
        yield {
            f"Parsing {times * words:,} words from": name,
            "Words a second": f"{times * words / seconds[-1]:,.0f}",
            "Speed against tagged text": f"{seconds[0] / seconds[-1]:.2f}×",
        }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        write_rows("glossed_speed", list(_speed_rows(Path(temporary))))
    if REAL.is_dir():
        write_rows("glossed_files", list(_real_rows()))
