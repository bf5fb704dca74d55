"""A model of the user's language, from the sentences that they have corrected."""

import hashlib
import logging
import math
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path, PurePath

import numpy as np

from xling.api.keywords import checks_keywords
from xling.api.progress import progress_bar
from xling.decoding.constraints import FREE
from xling.errors import XlingError
from xling.evaluation.attachment import by_sentence
from xling.files import StrPath
from xling.learning.corrected_files import OWN_DRAFTS, Corrected, read_corrected
from xling.learning.corrections import sentence_keys
from xling.learning.drafts import is_unchanged_draft
from xling.learning.estimate import FEWEST_SENTENCES, Estimate
from xling.parsers.neural.model import BUILT_IN, NeuralModel
from xling.parsers.neural.parser import NeuralParser
from xling.tagging.missing_tags import TaggingAids, read_for_learning, without_predictions
from xling.tokenizing.tokenizer import train_tokenizer
from xling.treebank.corpus import Corpus
from xling.treebank.formats.igt.fields import Fields
from xling.treebank.io.document import TextFile
from xling.treebank.io.outputs import MODEL, check_output
from xling.treebank.io.streams import as_batch, open_text, paths_of
from xling.treebank.tagsets.tag_map import TagMap, read_tag_map

_LOG = logging.getLogger("xling")
# More of the text than this teaches the tagger little, and costs it time.
_MOST_TEXT_WORDS = 300_000
_STEPS = 100
# Right trees differ from the drafts about as often as the parser expects, once that is often.
_FEWEST_ERRORS, _CHANGED_SHARE = 8, 0.1


def _uncorrected_sentences(file: TextFile, corrected: Corpus, gloss_language: str | None) -> Corpus:
    """The text's sentences that are not among the corrected, without what xling predicted."""
    text = without_predictions(read_for_learning(file, gloss_language))
    others = np.flatnonzero(~np.isin(sentence_keys(text), sentence_keys(corrected)))
    step = max(math.ceil(text.words / _MOST_TEXT_WORDS), 1)
    return text.select(others[::step])


def _warn_of_parsed_trees(corrected: Corrected, base: NeuralModel, text: Corpus) -> None:
    """Trees from `parse` have no mark, but far fewer changes than the parser expects errors."""
    corrections = corrected.corrections
    if all(map(is_unchanged_draft, corrected.sentences)):
        return
    attached = corrections.heads != FREE
    drafts = NeuralParser(text, base).annotate(corrections.corpus, confidence=True)
    assert drafts.confidence is not None
    changed = attached & (drafts.heads != corrections.heads)
    expected = (1 - drafts.confidence[attached]).sum()
    if expected >= _FEWEST_ERRORS and changed.sum() < _CHANGED_SHARE * expected:
        unchanged = np.count_nonzero(by_sentence(corrections.corpus, changed) == 0)
        _LOG.warning("%d of %d %s", unchanged, len(corrections.corpus), OWN_DRAFTS)


def _log_estimate(estimate: Estimate | None) -> None:
    if estimate is None:
        _LOG.info("too few sentences to estimate the accuracy; that needs %d", FEWEST_SENTENCES)
        return
    _LOG.info(
        "on %d held-back sentences (%d words), the right head and label (LAS): %.0f%% before, "
        "%.0f%% after; the gain is between %+.0f and %+.0f points",
        *estimate,
    )


def _checksum(path: StrPath) -> str:
    with open(path, "rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _provenance(file: TextFile) -> dict[str, str]:
    return {"file": PurePath(file.name).name, "sha256": _checksum(file.path)}


@checks_keywords
def learn(
    corrected: StrPath | Iterable[StrPath],
    output: StrPath,
    *,
    text: StrPath | None = None,
    lexicon: StrPath | None = None,
    gloss_language: str | None = None,
    seed: int = 1,
    encoding: str | None = None,
    tag_map: TagMap | None = None,
    fields: Fields | None = None,
) -> Estimate | None:
    """Adapt the built-in parser to whole or partial trees, learn a tagger, and write the model.

    `text` is more of the language, tagged or not; its trees are not read. The result is the
    accuracy before and after on held-back sentences, or None if there are too few to tell.
    """
    check_output(output, MODEL)
    if not (paths := paths_of(corrected)):
        raise XlingError("name at least one file of corrected sentences")
    base, tag_map = NeuralModel.load(), read_tag_map(tag_map)
    aids = TaggingAids.of(None, lexicon, tag_map, encoding, gloss_language)
    with ExitStack() as stack:
        files = [stack.enter_context(open_text(p, encoding, tag_map, fields)) for p in paths]
        files = [as_batch(file) for file in files]
        read = read_corrected(files, aids.gloss_language)
        corrections, tokenizer = read.corrections, train_tokenizer(read.sentences)
        corpus = corrections.corpus
        provenance: dict[str, object] = {
            "corrected": [_provenance(file) for file in files],
            "seed": seed,
        }
        if text is not None:
            file = stack.enter_context(open_text(text, encoding, tag_map, fields, tokenizer.split))
            others = _uncorrected_sentences(file, corpus, aids.gloss_language)
            corpus = Corpus.concatenate([corpus, others])
            provenance["text"] = _provenance(file)
    if not aids.can_tag(corpus):
        raise XlingError(f"{files[0].name}: no word has a tag; fill in UPOS as well as HEAD")
    # A language that was only recognised is not stored: the next text may have another.
    aids.for_glosses_of(corpus, files[0].name)
    _warn_of_parsed_trees(read, base, corpus)
    _LOG.info("learning from %d corrected words", corrections.attached)

    from xling.learning.adaptation import adapt

    with progress_bar(_STEPS, "%") as advance:
        model, estimate = adapt(
            base,
            corrections,
            corpus,
            lexicon=aids.lexicon,
            gloss_language=aids.gloss_language,
            tokenizer=tokenizer,
            seed=seed,
            progress=_in_whole_steps(advance),
        )
    provenance |= {
        "base": base.provenance | {"sha256": _checksum(BUILT_IN)},
        "words": corrections.attached,
        "estimate": estimate and estimate._asdict(),
    }
    replace(model, provenance=provenance).save(Path(output))
    _log_estimate(estimate)
    _LOG.info("wrote %s; use it with --model", output)
    return estimate


def _in_whole_steps(advance: Callable[[int], object]) -> Callable[[float], None]:
    done = 0.0

    def add(share: float) -> None:
        nonlocal done
        before, done = done, done + _STEPS * share
        advance(int(done) - int(before))

    return add
