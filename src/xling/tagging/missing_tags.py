"""A user's text with its missing tags predicted."""

import logging
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.errors import XlingError
from xling.files import StrPath
from xling.parsers.neural.model import NeuralModel
from xling.tagging.lexicon import Lexicon
from xling.tagging.model_parts import tagger_of, tokenizer_of
from xling.tagging.tagger import Tagger, Tagging, train_tagger
from xling.tagging.text import UNTAGGED, Text
from xling.tokenizing.tokenizer import Tokenizer
from xling.treebank.conll import FEATS, MISC, UPOS, Sentence, add_misc, misc_value, remove_misc
from xling.treebank.corpus import Corpus
from xling.treebank.formats.source import Split
from xling.treebank.io.document import Readable, TaggedText
from xling.treebank.tagsets.tag_map import TagMap
from xling.treebank.tagsets.tag_reader import HOW_TO_TAG, TagsetError
from xling.treebank.tagsets.ud import PUNCT, TAGS

_LOG = logging.getLogger("xling")
# The MISC attribute that lists a word's predicted columns, as in `Predicted=UPOS,FEATS`.
PREDICTED = "Predicted"
_FEW_EXAMPLES = 200
# Learning from more would gain little, and would take gigabytes.
_MOST_WORDS = 300_000


def _sample(text: Text) -> Text:
    """The text, or as much of it as a tagger needs, with tagged sentences preferred."""
    if text.words <= _MOST_WORDS:
        return text
    order = np.random.default_rng(1).permutation(len(text))
    is_untagged = np.add.reduceat(text.tagged, text.offsets[:-1]) == 0
    order = order[np.argsort(is_untagged[order], kind="stable")]
    return text.select(order[np.cumsum(text.lengths[order]) <= _MOST_WORDS])


@dataclass(frozen=True)
class TaggingAids:
    """What helps to tag a text, besides its own tags."""

    model: NeuralModel | None = None
    tagger: Tagger | None = None
    lexicon: Lexicon = field(default_factory=Lexicon)

    @classmethod
    def of(
        cls,
        model: NeuralModel | None = None,
        lexicon: StrPath | None = None,
        tag_map: TagMap | None = None,
        encoding: str | None = None,
    ) -> "TaggingAids":
        """The model's tagger, if it has one, and the lexicon in a file."""
        tagger = tagger_of(model) if model else None
        if lexicon is None:
            return cls(model, tagger)
        from xling.tagging.lexicon_files import read_lexicon

        return cls(model, tagger, read_lexicon(lexicon, tag_map, encoding))

    @property
    def suffice(self) -> bool:
        """Whether they can tag a text that has no tags."""
        return self.tagger is not None or bool(self.lexicon)

    @property
    def split(self) -> Split | None:
        """What splits plain text, if its words could then be tagged."""
        if not self.suffice:
            return None
        return lambda lines, name: self._tokenizer().split(lines, name)

    def _tokenizer(self) -> Tokenizer:
        return (tokenizer_of(self.model) if self.model else None) or Tokenizer()

    def tag(self, text: Text) -> Tagging:
        """By the model's tagger, or else by one learnt from this text."""
        if self.tagger is not None:
            return self.tagger.with_lexicon(self.lexicon).tag(text)
        trigrams = (self.model or NeuralModel.load()).trigrams
        return train_tagger(_sample(text), trigrams, self.lexicon).tag(text)


class Completed(NamedTuple):
    """A text in which every word has a tag. `tag_probabilities` is None if all were given.

    `sentences` yields fresh sentences, with what was predicted filled in and marked.
    `unchanged` is the text as it was read, if nothing was predicted.
    """

    corpus: Corpus
    has_deps: bool
    tag_probabilities: Array | None
    sentences: Callable[[], Iterable[Sentence]]
    unchanged: TaggedText | None = None


def text_of(file: Readable, read: TaggedText) -> Text:
    """The words as the tagger reads them, under the tags of `read`."""
    text = Text.from_rows(sentence.words for sentence in file.sentences())
    return replace(text, tags=np.where(read.missing, UNTAGGED, read.corpus.tags.astype(np.int8)))


def _marked(
    sentences: Iterable[Sentence], tagging: Tagging, new_tags: Array, new_feats: Array
) -> Iterator[Sentence]:
    marks, start = ("", "UPOS", "FEATS", "UPOS,FEATS"), 0
    columns = (new_tags + 2 * new_feats, tagging.tags, tagging.feats.ids)
    for sentence in sentences:
        end = start + len(sentence.words)
        cells = (column[start:end].tolist() for column in columns)
        for row, mark, tag, feats in zip(sentence.words, *cells, strict=True):
            if mark:
                row[UPOS] = TAGS[tag] if mark & 1 else row[UPOS]
                row[FEATS] = tagging.feats.values[feats]
                if (earlier := misc_value(row[MISC], PREDICTED)) in marks:
                    mark |= marks.index(earlier)
                remove_misc(row, PREDICTED)
                add_misc(row, PREDICTED, marks[mark])
        start = end
        yield sentence


def _say(name: str, tags: int, feats: int, words: int, examples: int | None) -> None:
    what = f"the tags of {tags} of {words} words" if tags else f"the features of {feats} words"
    message = f"{name}: predicted {what}, and marked them with {PREDICTED}= in MISC"
    if examples is not None and examples < min(tags, _FEW_EXAMPLES):
        _LOG.warning("%s; with %d tagged words to learn from, many are wrong", message, examples)
    else:
        _LOG.info("%s", message)


def complete(file: Readable, aids: TaggingAids, *, lexical: bool = False) -> Completed:
    """Read a text, predict the tags that it lacks, and say how many those were."""
    read = file.read(lexical=lexical, may_lack="all" if aids.suffice else "some")
    corpus, missing = read.corpus, read.missing
    has_features = aids.tagger is not None and not aids.tagger.morphology.is_empty
    if not (missing.any() or (has_features and corpus.words and not corpus.features.any())):
        return Completed(corpus, read.has_deps, None, file.sentences, read)
    # Some formats know their punctuation, which teaches nothing about words.
    examples = int(np.count_nonzero(~missing & (corpus.tags != PUNCT)))
    if not (examples or aids.suffice):
        lines = next(one.line_numbers for one in file.sentences() if one.words)
        raise TagsetError(file.name, lines[0], f"found no tags at all; {HOW_TO_TAG}")
    text = text_of(file, read)
    tagging = aids.tag(text)
    new_feats = tagging.feats.differs_from("_") & ~text.feats.differs_from("_")
    if missing.any() or new_feats.any():
        counts = int(missing.sum()), int(new_feats.sum()), corpus.words
        _say(file.name, *counts, None if aids.suffice else examples)
    tagged = tagging.applied_to(corpus)
    # Features that were read from glosses stay where none are predicted.
    features = np.where(new_feats, tagged.features, corpus.features)
    return Completed(
        replace(tagged, features=features),
        read.has_deps,
        tagging.probabilities if missing.any() else None,
        lambda: _marked(file.sentences(), tagging, missing, new_feats),
    )


def complete_tags(sentences: Iterable[Iterable[str | None]]) -> tuple[Corpus, Array | None]:
    """Lists of tags as a corpus, and the tags' probabilities. None and `_` are predicted."""
    lists = [one if isinstance(one, str) else list(one) for one in sentences]
    filled = [
        one if isinstance(one, str) else ["X" if tag in (None, "_") else tag for tag in one]
        for one in lists
    ]
    corpus = Corpus.from_tags(filled)
    missing = np.array([tag in (None, "_") for one in lists for tag in one], bool)
    if not missing.any():
        return corpus, None
    if missing.all():
        raise XlingError("found no tags at all; for words without tags, use `parse_file`")
    tags = np.where(missing, UNTAGGED, corpus.tags.astype(np.int8))
    tagging = TaggingAids().tag(Text.without_words(corpus.offsets, tags))
    return corpus.with_tags(tagging.tags), tagging.probabilities
