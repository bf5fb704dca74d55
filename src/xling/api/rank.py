"""Which source languages a text resembles."""

import os
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from xling.api.keywords import checks_keywords
from xling.errors import XlingError
from xling.files import StrPath
from xling.parsers.neural.model import NeuralModel
from xling.tagging.missing_tags import complete
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import inverse_power_weights, kl_divergence, ngram_counts
from xling.treebank.formats.igt.fields import Fields
from xling.treebank.io.streams import open_text
from xling.treebank.tagsets.tag_map import TagMap


class RankedSource(NamedTuple):
    """A source, KLcpos3 from the text to it, and its share of the weights."""

    source: str
    klcpos3: float
    weight: float


@checks_keywords
def rank(
    text: StrPath | Iterable[Sequence[str]],
    *,
    sources: StrPath | None = None,
    encoding: str | None = None,
    tag_map: TagMap | None = None,
    fields: Fields | None = None,
) -> list[RankedSource]:
    """The sources, closest first: the built-in parser's, or those in a folder from `train`.

    `text` is a tagged file, or one list of tags a sentence. Empty text ranks nothing.
    """
    if isinstance(text, str | os.PathLike):
        with open_text(text, encoding, tag_map, fields) as file:
            corpus = complete(file).corpus
    elif encoding or tag_map or fields:
        raise XlingError("`encoding`, `tag_map` and `fields` apply to files only")
    else:
        corpus = Corpus.from_tags(list(text))
    if sources is None:
        model = NeuralModel.load()
        trigrams = dict(zip(model.sources, model.trigrams, strict=True))
    else:
        from xling.transfer.sources import load_sources

        trigrams = {source.name: source.trigrams for source in load_sources(sources)}
    if not len(corpus):
        return []
    divergences = kl_divergence(ngram_counts(corpus), np.stack(list(trigrams.values())))
    rows = zip(trigrams, divergences.tolist(), inverse_power_weights(divergences), strict=True)
    ranked = (RankedSource(name, value, float(weight)) for name, value, weight in rows)
    return sorted(ranked, key=lambda row: row.klcpos3)
