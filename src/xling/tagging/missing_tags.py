"""A user's text with its missing tags predicted."""

import logging
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from xling.archive import Array
from xling.errors import XlingError
from xling.files import StrPath
from xling.parsers.neural.model import NeuralModel
from xling.tagging.glosses.dictionary import OTHER, gloss_language_code
from xling.tagging.glosses.messages import NOT_UNDERSTOOD, expectation, its_glosses
from xling.tagging.glosses.tagger import built_in_tagger
from xling.tagging.lexicon import Lexicon
from xling.tagging.model_parts import tagger_of, tokenizer_of
from xling.tagging.tagger import Tagger, Tagging, train_tagger
from xling.tagging.unknown_tags import UnknownTags
from xling.tokenizing.tokenizer import Tokenizer
from xling.treebank.conll import Sentence
from xling.treebank.corpus import PREDICTED_FEATS, PREDICTED_TAG, Corpus
from xling.treebank.features.gloss_model import parse_gloss
from xling.treebank.features.glosses import has_own_features, is_glossed, with_gloss_features
from xling.treebank.formats.source import Split
from xling.treebank.io.document import Readable
from xling.treebank.io.predictions import with_predictions
from xling.treebank.marks import PREDICTED
from xling.treebank.strings import Strings
from xling.treebank.tagsets.tag_map import TagMap
from xling.treebank.tagsets.tag_reader import HOW_TO_TAG, TagsetError
from xling.treebank.tagsets.ud import PUNCT, X

_LOG = logging.getLogger("xling")
_TAG_FIRST = "tag some of the words, or first run `xling parse --keep` with --model or --lexicon"
_FEW_EXAMPLES = 200
# Learning from more would gain little, and would take gigabytes.
_MOST_WORDS = 300_000


def _sample(text: Corpus) -> Corpus:
    """The text, or as much of it as a tagger needs, with tagged sentences preferred."""
    if text.words <= _MOST_WORDS:
        return text
    order = np.random.default_rng(1).permutation(len(text))
    is_untagged = np.add.reduceat(text.tagged, text.offsets[:-1]) == 0
    order = order[np.argsort(is_untagged[order], kind="stable")]
    return text.select(order[np.cumsum(text.lengths[order]) <= _MOST_WORDS])


def _examples(text: Corpus) -> int:
    """The tagged words. Some formats know their punctuation, which teaches nothing about words."""
    return int(np.count_nonzero(text.tagged & (text.tags != PUNCT)))


@dataclass(frozen=True)
class TaggingAids:
    """What helps to tag a text, besides its own tags and glosses.

    Without a `gloss_language`, it is recognised.
    """

    model: NeuralModel | None = None
    tagger: Tagger | None = None
    lexicon: Lexicon = field(default_factory=Lexicon)
    gloss_language: str | None = None

    @classmethod
    def of(
        cls,
        model: NeuralModel | None = None,
        lexicon: StrPath | None = None,
        tag_map: TagMap | None = None,
        encoding: str | None = None,
        gloss_language: str | None = None,
    ) -> "TaggingAids":
        """The model's tagger, if it has one, and the lexicon in a file."""
        tagger = tagger_of(model) if model else None
        aids = cls(model, tagger, gloss_language=tagger.gloss_language if tagger else None)
        if gloss_language is not None:
            aids = replace(aids, gloss_language=gloss_language_code(gloss_language))
        if lexicon is None:
            return aids
        from xling.tagging.lexicon_files import read_lexicon

        return replace(aids, lexicon=read_lexicon(lexicon, tag_map, encoding))

    @property
    def suffice(self) -> bool:
        """Whether they can tag a text that has no tags."""
        return self.tagger is not None or bool(self.lexicon)

    def can_tag(self, text: Corpus) -> bool:
        """Whether they or the text have anything to go by."""
        return self.suffice or _examples(text) > 0 or is_glossed(text.glosses)

    @property
    def split(self) -> Split | None:
        """What splits plain text, if its words could then be tagged."""
        if not self.suffice:
            return None
        return lambda lines, name: self._tokenizer().split(lines, name)

    def _tokenizer(self) -> Tokenizer:
        return (tokenizer_of(self.model) if self.model else None) or Tokenizer()

    def tag(self, text: Corpus) -> Tagging:
        """By the model's tagger; or else by the text's glosses, and by its own tags."""
        if self.tagger is not None:
            tagger = replace(self.tagger, gloss_language=self.gloss_language)
            return tagger.with_lexicon(self.lexicon).tag(text)
        from_glosses = None
        if is_glossed(text.glosses):
            from_glosses = built_in_tagger().probabilities(text, self.gloss_language, self.lexicon)
            # A tagger of the text's own adds to that once most words are tagged, and knows FEATS.
            if 2 * _examples(text) < text.words and not has_own_features(text):
                return Tagging(from_glosses.argmax(1).astype(np.uint8), from_glosses, text.feats)
        trigrams, language = (self.model or NeuralModel.load()).trigrams, self.gloss_language
        tagger = train_tagger(_sample(text), trigrams, self.lexicon, gloss_language=language)
        return tagger.tag(text, from_glosses)

    def for_glosses_of(self, text: Corpus, name: str) -> "TaggingAids":
        """The aids with the text's gloss language, after a warning if xling does not know it."""
        glosses = map(parse_gloss, text.glosses.values)
        if not (is_glossed(text.glosses) and any(gloss.words for gloss in glosses)):
            return self
        language = self.gloss_language or built_in_tagger().language_of(text)
        if language == OTHER:
            _LOG.warning("%s: %s", name, NOT_UNDERSTOOD)
        return replace(self, gloss_language=language)


class Completed(NamedTuple):
    """A text in which every word has a tag. `tag_probabilities` is None if all were given.

    `sentences` yields fresh sentences, with what was predicted filled in and marked.
    `predicted_earlier` counts the words that keep what an earlier run predicted.
    """

    corpus: Corpus
    has_deps: bool
    tag_probabilities: Array | None
    sentences: Callable[[], Iterable[Sentence]]
    predicted_earlier: int


def _log_predictions(
    name: str, text: Corpus, tagging: Tagging, new_feats: int, aids: TaggingAids
) -> None:
    missing, examples = ~text.tagged, _examples(text)
    tags = int(missing.sum())
    what = (
        f"the tags of {tags} of {text.words} words"
        if tags
        else f"the features of {new_feats} words"
    )
    message = f"{name}: predicted {what}, and marked them with {PREDICTED}= in MISC"
    if tags and is_glossed(text.glosses):
        glosses = its_glosses(aids.gloss_language)
        if examples or aids.suffice:
            message += f"; {glosses} helped"
        else:
            message = f"{name} has no tags; predicted them from {glosses}"
        _LOG.info("%s. %s", message, expectation(tagging.probabilities[missing]))
    elif not aids.suffice and examples < min(tags, _FEW_EXAMPLES):
        _LOG.warning("%s; with %d tagged words to learn from, many are wrong", message, examples)
    else:
        _LOG.info("%s", message)


def without_predictions(corpus: Corpus) -> Corpus:
    """The corpus without the tags and FEATS that are marked as xling's own."""
    bare = corpus.without_feats(corpus.was_predicted(PREDICTED_FEATS))
    hidden = corpus.was_predicted(PREDICTED_TAG)
    tags, untagged = np.where(hidden, X, corpus.tags), hidden | ~corpus.tagged
    return replace(bare, tags=tags, untagged=untagged, predicted=np.empty(0))


def read_for_learning(file: Readable, gloss_language: str | None = None) -> Corpus:
    """A text to learn tags from. An unknown tag is guessed from the glosses, or else is none."""
    text = file.read(may_lack="all").corpus
    unknown = UnknownTags.of(file, text, gloss_language)
    unknown.warn(file.name)
    return unknown.applied_to(replace(text, untagged=~text.tagged | unknown.names.differs_from("")))


def complete(
    file: Readable, aids: TaggingAids | None = None, *, lexical: bool = False, retag: bool = False
) -> Completed:
    """Read a text, predict the tags that it lacks, and say how many those were.

    `retag` also predicts anew what an earlier run did. A command that takes no `aids` passes none.
    """
    advice, aids = HOW_TO_TAG if aids else _TAG_FIRST, aids or TaggingAids()
    read, has_deps = file.read(lexical=lexical, may_lack="all" if aids.suffice else "some")
    text = without_predictions(read) if retag else read
    missing, cleared = ~text.tagged, read.was_predicted(PREDICTED_FEATS) & retag
    earlier = int(np.count_nonzero(text.predicted))
    has_features = aids.tagger is not None and not aids.tagger.morphology.is_empty
    lacks_features = has_features and text.words and not text.features.any()
    if not (missing.any() or cleared.any() or lacks_features):
        return Completed(text, has_deps, None, file.sentences, earlier)
    if not aids.can_tag(text):
        lines = next(one.line_numbers for one in file.sentences() if one.words)
        raise TagsetError(file.name, lines[0], f"found no tags at all; {advice}")
    aids = aids.for_glosses_of(text, file.name)
    unknown = UnknownTags.of(file, text, aids.gloss_language)
    unknown.warn(file.name)
    known = unknown.applied_to(text)
    tagging = unknown.tag_around(known, aids.tag)
    new_feats = tagging.feats.differs_from("_") & ~known.feats.differs_from("_")
    if not known.tagged.all() or new_feats.any():
        _log_predictions(file.name, known, tagging, int(new_feats.sum()), aids)
    tagged = tagging.applied_to(known)
    if cleared.any():
        tagged = with_gloss_features(tagged, cleared)
    new_feats = ~tagged.feats.equals(text.feats)
    marks = PREDICTED_TAG * (missing | text.was_predicted(PREDICTED_TAG))
    marks += PREDICTED_FEATS * (new_feats | text.was_predicted(PREDICTED_FEATS))
    tagged = replace(tagged, predicted=marks)
    return Completed(
        tagged,
        has_deps,
        tagging.probabilities if missing.any() else None,
        lambda: with_predictions(file.sentences(), tagged, missing, new_feats | cleared),
        earlier,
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
    # Without words, all are spelt alike.
    written, glosses, feats = (Strings.of([cell] * corpus.words) for cell in ("word", "", "_"))
    text = replace(corpus, untagged=missing, written=written, glosses=glosses, feats=feats)
    tagging = TaggingAids().tag(text)
    return corpus.with_tags(tagging.tags), tagging.probabilities
