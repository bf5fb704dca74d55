"""How soon the editor drafts and learns, in a short text and in a long one, on one core.

Corrections are simulated: each wrong head or relation is set to the gold one, from left to right.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import tempfile
import time
from collections.abc import Callable, Sequence
from itertools import chain, cycle, islice
from pathlib import Path

import numpy as np

import xling
from benchmarks.measuring import files_of, on_cores, text_of, write_rows
from xling.experiments.builtin.untagged import sentences_in
from xling.treebank.conll import DEPREL, DEPS, HEAD, Sentence
from xling.treebank.io.streams import open_text

LANGUAGE, MEASURED = "xcl", 30
# The words of the text, and the sentences that are checked before measuring starts.
TEXTS = ((5_000, 0), (200_000, 2_000))


def _seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _write_source(path: Path, gold: Sequence[Sentence], words: int, with_trees: int) -> None:
    """The treebank's sentences over and over, of which only the first few keep their trees.

    Those that are measured follow them, and stand nowhere else: learnt ones need no correction.
    """
    texts, measured, others = [], gold[: 2 * MEASURED], cycle(gold[2 * MEASURED :])
    for sentence in chain(islice(others, with_trees), measured, others):
        if words <= 0:
            break
        rows = [[*row[:DEPS], "_", row[-1]] for row in sentence.words]
        for row in rows if len(texts) >= with_trees else []:
            row[HEAD] = row[DEPREL] = "_"
        texts.append(Sentence(list(rows), rows).serialize())
        words -= len(rows)
    path.write_text("".join(texts), "utf-8")


def _correct(editor: xling.Editor, index: int, gold: Sentence) -> list[tuple[bool, float]]:
    """For each correction: whether learning ran throughout, and the seconds until the new view."""
    view, timed = editor.view(index, redraft=True), []
    for word, row in enumerate(gold.words, 1):
        drafted = view.words[word - 1]
        if (drafted.head, drafted.deprel) != (int(row[HEAD]), row[DEPREL]):
            start = time.perf_counter()
            editor.correct(index, word, head=int(row[HEAD]), deprel=row[DEPREL])
            view = editor.view(index)
            timed.append((editor.learning > 0, time.perf_counter() - start))
    return timed


def _milliseconds(seconds: Sequence[float]) -> str:
    return f"{1000 * np.percentile(seconds, 95):.0f}"


def _measure(folder: Path, gold: Sequence[Sentence], words: int, checked: int) -> dict[str, str]:
    source, treebank = folder / f"{words}.source.conllu", folder / f"{words}.conllu"
    _write_source(source, gold, words, checked)
    with open_text(source) as file:
        reading = _seconds(lambda: (file.read(may_lack="all"), list(file.sentences())))
    start = time.perf_counter()
    editor = xling.Editor(source, treebank)
    editor.view(checked)
    opening = time.perf_counter() - start
    editor.confirm_given()
    editor.wait()
    idle, busy, learning = [], [], []
    for index in range(checked, checked + MEASURED):
        idle += [seconds for _, seconds in _correct(editor, index, gold[index - checked])]
        learning.append(_seconds(lambda index=index: (editor.confirm(index), editor.wait())))
    # Now nobody waits for the learner, which falls behind.
    for index in range(checked + MEASURED, checked + 2 * MEASURED):
        timed = _correct(editor, index, gold[index - checked])
        busy += [seconds for is_learning, seconds in timed if is_learning]
        editor.confirm(index)
    editor.wait()
    closing = _seconds(editor.close)
    start = time.perf_counter()
    with xling.Editor(source, treebank) as editor:
        editor.view(checked + 2 * MEASURED, redraft=True)
        reopening = time.perf_counter() - start
    return {
        "Words (sentences checked before)": f"{words:,} ({checked:,})",
        "Draft after a correction, ms": _milliseconds(idle),
        "While learning runs, ms": _milliseconds(busy),
        "Sentence learnt, ms": _milliseconds(learning),
        "Reading, s": f"{reading:.1f}",
        "To the first draft, s": f"{opening:.1f}",
        "First closing, s": f"{closing:.1f}",
        "Reopening, s": f"{reopening:.1f}",
    }


def main() -> None:
    """Each latency is the 95th percentile, and includes saving the change."""
    files = {file.section: file.path for file in files_of("ud-wide")[LANGUAGE]}
    gold = sentences_in(text_of(files["pool"]).split("\n"))
    with tempfile.TemporaryDirectory() as temporary, on_cores(1):
        write_rows("editor", [_measure(Path(temporary), gold, *text) for text in TEXTS])


if __name__ == "__main__":
    main()
