"""The peer: UDPipe 1, trained on the same simulated corrections."""

import gzip
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

import numpy as np
from ufal import udpipe

from xling.files import StrPath, atomic_write

Part = Literal["tokenizer", "parser"]
# Its default is 100. An epoch is 500,000 characters, however few sentences there are.
TOKENIZER_EPOCHS = 10
# The tokenizer, the tagger and the parser. One parser serves both given and predicted tags.
_OPTIONS = {
    "tokenizer": (f"epochs={TOKENIZER_EPOCHS}", "none", "none"),
    "parser": ("none", "", "use_gold_tags=1"),
}
_SEED, _DRAW = 1, 0


def _check(error: udpipe.ProcessingError) -> None:
    if error.occurred():
        raise RuntimeError(f"UDPipe: {error.message}")


def _read(path: StrPath) -> list[udpipe.Sentence]:
    data = Path(path).read_bytes()
    reader, error = udpipe.InputFormat.newConlluInputFormat(), udpipe.ProcessingError()
    reader.setText((gzip.decompress(data) if str(path).endswith(".gz") else data).decode())
    sentences = []
    while reader.nextSentence(sentence := udpipe.Sentence(), error):
        sentences.append(sentence)
    _check(error)
    return sentences


@contextmanager
def _quietly() -> Iterator[None]:
    """UDPipe writes a line for each epoch straight to the process's standard error."""
    terminal = os.dup(2)
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), 2)
    try:
        yield
    finally:
        os.dup2(terminal, 2)
        os.close(terminal)


def train_udpipe(pool: StrPath, size: int, part: Part, model: StrPath) -> None:
    """Train on the first draw of `size` sentences. The part `parser` includes the tagger."""
    sentences, drawn = _read(pool), udpipe.Sentences()
    for index in np.random.default_rng([_SEED, _DRAW]).permutation(len(sentences))[:size]:
        drawn.push_back(sentences[index])
    error = udpipe.ProcessingError()
    with _quietly():
        trained = udpipe.Trainer.train(
            "morphodita_parsito", drawn, udpipe.Sentences(), *_OPTIONS[part], error
        )
    _check(error)
    with atomic_write(model) as stream:
        stream.write(trained)


def _run(model: StrPath, text: str, layout: str, tag: bool, parse: bool) -> str:
    loaded, error = udpipe.Model.load(str(model)), udpipe.ProcessingError()
    if loaded is None:
        raise RuntimeError(f"UDPipe cannot load {model}")
    steps = [udpipe.Pipeline.DEFAULT if step else udpipe.Pipeline.NONE for step in (tag, parse)]
    output = udpipe.Pipeline(loaded, layout, *steps, "conllu").process(text, error)
    _check(error)
    return str(output)


def parse_with_udpipe(model: StrPath, conllu: str, *, tag: bool) -> str:
    """CoNLL-U in and out. Without `tag`, the parser reads the tags and features of the input."""
    return _run(model, conllu, "conllu", tag, parse=True)


def split_with_udpipe(model: StrPath, text: str) -> str:
    """Plain text as CoNLL-U without tags or trees."""
    return _run(model, text, "tokenize", tag=False, parse=False)
