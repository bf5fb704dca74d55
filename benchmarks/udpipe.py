"""The peer: UDPipe's parser alone. As a module, it trains on a file or parses a file to a file."""

import sys
from pathlib import Path

from ufal import udpipe

EPOCHS = 10  # its default
_WITH_WORDS = f"iterations={EPOCHS};use_gold_tags=1"
_TAGS_ALONE = f"{_WITH_WORDS};embedding_form=0;embedding_feats=0"


def train(treebank: str, model: Path, options: str = _TAGS_ALONE) -> None:
    """Train on CoNLL-U text."""
    reader, error = udpipe.InputFormat.newConlluInputFormat(), udpipe.ProcessingError()
    reader.setText(treebank)
    sentences, sentence = udpipe.Sentences(), udpipe.Sentence()
    while reader.nextSentence(sentence, error):
        sentences.push_back(sentence)
        sentence = udpipe.Sentence()
    trained = udpipe.Trainer.train(
        "morphodita_parsito", sentences, udpipe.Sentences(), "none", "none", options, error
    )
    if error.occurred():
        raise RuntimeError(error.message)
    model.write_bytes(trained)


class UdPipe:
    """A trained parser."""

    def __init__(self, model: Path) -> None:
        self._model = udpipe.Model.load(str(model))
        steps = (udpipe.Pipeline.NONE, udpipe.Pipeline.DEFAULT)
        self._pipeline = udpipe.Pipeline(self._model, "conllu", *steps, "conllu")

    def parse(self, text: str) -> str:
        """CoNLL-U in and out."""
        return str(self._pipeline.process(text))


if __name__ == "__main__":
    if sys.argv[1] == "train":
        source, model = map(Path, sys.argv[2:])
        train(source.read_text("utf-8"), model, _WITH_WORDS)
    else:
        model, source, output = map(Path, sys.argv[2:])
        output.write_text(UdPipe(model).parse(source.read_text("utf-8")), "utf-8")
