"""Whether a network has seen a text's language, whatever the sheet calls it.

Tag statistics recognise a treebank's other sections, even without words. They cannot tell another
treebank of a language from a close relative, so the commonest words are compared too.
"""

import csv
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path

import numpy as np

from xling.parsers.neural.model import NeuralModel
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import kl_divergence, ngram_counts
from xling.treebank.tagsets.ud import NUM, PUNCT, SYM

KNOWN_WORDS = Path(__file__).parent / "common_words.tsv"
_COMMON_WORDS = 50
# In UD, two treebanks of one language nearly always share this many, and so do some relatives.
_SHARED_WORDS = 15
# KLcpos3 under the first is the same text. Under the second lie most test sections of a source,
# and none of another language among the 30 of `ud`.
_SAME_TEXT, _SAME_TREEBANK = 0.02, 0.2


def language_of(name: str) -> str:
    """The language in a name such as `cs_pdt`."""
    return name.partition("_")[0]


def common_words(text: Corpus) -> set[str]:
    """Short hashes of the commonest words. A text without words has none."""
    if not len(text.forms):
        return set()
    forms, counts = np.unique(
        text.forms[~np.isin(text.tags, (NUM, PUNCT, SYM))], return_counts=True
    )
    return {
        f"{form >> 39:06x}" for form in forms[np.argsort(-counts, kind="stable")[:_COMMON_WORDS]]
    }


@cache
def _known_treebanks() -> list[tuple[str, set[str]]]:
    rows = csv.reader(KNOWN_WORDS.read_text("utf-8").splitlines()[1:], delimiter="\t")
    return [(language, set(words.split())) for language, words in rows]


def identify(text: Corpus) -> tuple[str, int] | None:
    """The known language that shares most of the text's commonest words, and how many."""
    own = common_words(text)
    shared, language = max((len(own & words), language) for language, words in _known_treebanks())
    return (language, shared) if shared >= _SHARED_WORDS else None


def evidence_of_having_seen(
    model: NeuralModel, name: str, sections: Mapping[str, Corpus]
) -> Iterator[tuple[str, str]]:
    """Each of the network's sources that is the language of these sections, and how that shows."""
    known = {language for language, _ in _known_treebanks()}
    for section, text in sections.items():
        language, shared = identify(text) or (None, 0)
        divergences = kl_divergence(ngram_counts(text), model.trigrams)
        for source, divergence in zip(model.sources, divergences, strict=True):
            # Where the words say which language it is, similar tags only show a relative.
            is_other = language is not None and language_of(source) in known
            if divergence < _SAME_TEXT:
                yield source, f"the same tags in `{section}`"
            elif language_of(source) == language:
                yield source, f"{shared} of the {_COMMON_WORDS} commonest words in `{section}`"
            elif divergence < _SAME_TREEBANK and not is_other:
                yield source, f"KLcpos3 of {divergence:.2f} from `{section}`"
    for source in model.sources:
        if language_of(source) == language_of(name):
            yield source, "its name"
