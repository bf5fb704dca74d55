"""Word alignments from other tools: one line a sentence of `source-target` pairs, from 0."""

import re
from collections import Counter

import numpy as np

from xling.archive import Array
from xling.errors import InputError
from xling.files import StrPath
from xling.treebank.corpus import Corpus
from xling.treebank.io.encodings import read_lines

_PAIR = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")


def read_pharaoh(path: StrPath, source: Corpus, target: Corpus) -> Array:
    """The links by target word. Pairs that are not one to one are left out."""
    links = np.zeros(target.words, np.int32)
    lengths = list(zip(source.lengths.tolist(), target.lengths.tolist(), strict=True))
    number = 0
    for number, line in enumerate(read_lines(path), 1):
        if number > len(target):
            if line.strip():
                raise InputError(path, number, f"more lines than the {len(target)} sentences")
            continue
        pairs = set()
        for token in line.split():
            if not (match := _PAIR.fullmatch(token)):
                raise InputError(path, number, f"{token!r} is not a pair such as 0-2")
            pair, sizes = (int(match[1]), int(match[2])), lengths[number - 1]
            if pair[0] >= sizes[0] or pair[1] >= sizes[1]:
                cause = (
                    f"{token} points outside its sentence, which has {sizes[0]} source and "
                    f"{sizes[1]} target words, counted from 0"
                )
                raise InputError(path, number, cause)
            pairs.add(pair)
        uses = Counter((side, word) for pair in pairs for side, word in enumerate(pair))
        for origin, word in pairs:
            if uses[0, origin] == uses[1, word] == 1:
                links[target.offsets[number - 1] + word] = origin + 1
    if number < len(target):
        cause = f"ends after {number} lines, but there are {len(target)} sentences"
        raise InputError(path, number + 1, cause)
    return links
