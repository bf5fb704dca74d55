"""Source parsers, loaded only when their stored parses do not suffice."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path

import numpy as np

from xling.archive import Array
from xling.errors import InputError
from xling.files import StrPath
from xling.parsers.first_order.model import FirstOrderParser
from xling.parsers.first_order.stack import ParserStack
from xling.parsers.protocol import Parser
from xling.parsers.storage import Model
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import kl_divergence, ngram_counts
from xling.treebank.styles import Style, convert

# Below this many words times parsers, laying the weights side by side costs more than it saves.
_WORTH_STACKING = 300_000


@dataclass(frozen=True, eq=False)
class Source:
    """One language's parser in one style. `parses` holds what it has parsed already."""

    name: str
    style: Style
    trigrams: Array
    load: Callable[[], Parser]
    parses: Mapping[Corpus, Array] = field(default_factory=dict)
    lexicalized: bool = False

    @classmethod
    def stored(cls, path: StrPath) -> "Source":
        """The source in a model file."""
        model = Model.load(path)
        # Each copy builds its own dense table, which is freed with it.
        load = partial(copy, model.parser)
        return cls(model.name, model.style, model.trigrams, load, {}, model.parser.lexicalized)

    @cached_property
    def parser(self) -> Parser:
        """The parser itself."""
        return self.load()

    def parse(self, corpus: Corpus) -> Array:
        """The heads of every word."""
        return self.parses[corpus] if corpus in self.parses else self.parser.parse(corpus)


@dataclass(frozen=True)
class Restyled:
    """A parser whose trees are converted from one style to the other."""

    parser: Parser
    source: Style
    target: Style

    def parse(self, corpus: Corpus) -> Array:
        """The heads of every word."""
        return convert(corpus, self.parser.parse(corpus), self.source, self.target)


def load_sources(folder: StrPath) -> list[Source]:
    """Every model in a folder that `xling train` or the workflow wrote."""
    if not (paths := sorted(Path(folder).glob("*.npz"))):
        cause = "holds no source parsers" if Path(folder).is_dir() else "is not a folder"
        raise InputError(folder, None, f"{cause}; make some with `xling train TREEBANK… -o DIR`")
    return [Source.stored(path) for path in paths]


def divergences(text: Corpus, sources: Sequence[Source]) -> Array:
    """KLcpos3 from the text to each source."""
    return kl_divergence(ngram_counts(text), np.stack([source.trigrams for source in sources]))


def parse_with_all(sources: Sequence[Source], corpus: Corpus) -> Array:
    """The heads `[source, word]`, each in its source's style."""
    if any(corpus in source.parses for source in sources):
        return np.stack([source.parse(corpus) for source in sources])
    # Parsers are loaded anew, so that only one dense weight table is alive at a time.
    loaded = (source.load() for source in sources)
    heads = np.empty((len(sources), corpus.words), np.int32)
    stackable: dict[bool, dict[int, FirstOrderParser]] = {}
    stack = len(sources) > 3 and len(sources) * corpus.words > _WORTH_STACKING
    for index, parser in enumerate(loaded):
        if stack and isinstance(parser, FirstOrderParser) and not parser.lexicalized:
            stackable.setdefault(parser.single_root, {})[index] = parser
        else:
            heads[index] = parser.parse(corpus)
    for parsers in stackable.values():
        heads[list(parsers)] = ParserStack(list(parsers.values())).parse_all(corpus)
    return heads
