"""UDPipe 1, trained anew after each block of simulated corrections."""

from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from xling.experiments.builtin.live.simulation import (
    Given,
    as_given,
    blocks_of,
    read_text,
    ways_given,
    write_errors,
)
from xling.experiments.builtin.udpipe import parse_with_udpipe, train_udpipe
from xling.files import StrPath, write_text
from xling.treebank.conll import Row, Sentence
from xling.treebank.formats.registry import read_sentences


def measure_retraining(treebank: StrPath, path: StrPath) -> None:
    """Write the errors in each block but the first, by a model of all the blocks before it."""
    text = read_text(treebank)
    blocks, ways = blocks_of(text), ways_given(text)
    drafts: dict[tuple[Given, str], dict[int, list[Row]]] = defaultdict(dict)
    with TemporaryDirectory() as folder:
        corrected, model = Path(folder, "corrected.conllu"), Path(folder, "model.udpipe")
        for block in np.unique(blocks[blocks > 0]):
            indices = np.flatnonzero(blocks == block).tolist()
            write_text(corrected, "".join(one.serialize() for one in text[: indices[0]]))
            train_udpipe(corrected, indices[0], "parser", model)
            for given in ways:
                bare = (Sentence([*as_given(text[index], given)]).serialize() for index in indices)
                output = parse_with_udpipe(model, "".join(bare), tag=given == "glosses")
                parsed = (one.words for one in read_sentences(output.split("\n"), "UDPipe"))
                drafts[given, "UDPipe"] |= zip(indices, parsed, strict=True)
    write_errors(drafts, text, path)
