"""A model of the user's language, from the sentences that they have corrected."""

import hashlib
import logging
import os
import zipfile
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
from xling.learning.corrected_files import Corrected, read_corrected, select_text
from xling.learning.corrections import sentence_keys
from xling.learning.estimate import FEWEST_SENTENCES, Estimate, right_arcs
from xling.parsers.neural.model import BUILT_IN, NeuralModel
from xling.parsers.neural.training.requirement import require_torch
from xling.tagging.missing_tags import PREDICTED, TaggingAids, text_of
from xling.tagging.text import Text
from xling.tokenizing.tokenizer import train_tokenizer
from xling.treebank.conll import MISC, misc_value
from xling.treebank.corpus import Corpus
from xling.treebank.formats.igt.fields import Fields
from xling.treebank.io.document import TextFile
from xling.treebank.io.streams import STANDARD, as_batch, open_text, paths_of
from xling.treebank.tagsets.tag_map import TagMap, read_tag_map
from xling.treebank.tagsets.ud import PUNCT

_LOG = logging.getLogger("xling")
# More of the text than this teaches the tagger little, and costs it time.
_MOST_TEXT_WORDS = 300_000
_STEPS = 100


def _check_output(output: StrPath) -> None:
    if output == STANDARD:
        raise XlingError("a model is written to a file, not to standard output")
    if os.path.isdir(output):
        raise XlingError(f"{output} is a folder; name a file for the model, such as mine.npz")
    if not os.path.isfile(output) or not os.path.getsize(output):
        return
    if zipfile.is_zipfile(output):
        with zipfile.ZipFile(output) as archive:
            if all(name.endswith(".npy") for name in archive.namelist()):
                return
    raise XlingError(f"{output} exists and is not a model; choose another name, or remove it")


def _uncorrected_sentences(file: TextFile, corrected: Corpus) -> tuple[Corpus, Text]:
    """The text's sentences that are not among the corrected, without tags that xling predicted."""
    read = file.read(may_lack="all")
    rows = (row for sentence in file.as_written() for row in sentence.words)
    guessed = np.fromiter(
        ("UPOS" in (misc_value(row[MISC], PREDICTED) or "") for row in rows), bool
    )
    others = np.flatnonzero(~np.isin(sentence_keys(read.corpus), sentence_keys(corrected)))
    others = others[:: -(-max(read.corpus.words, 1) // _MOST_TEXT_WORDS)]
    text = text_of(file, read).without_tags(guessed)
    return read.corpus.select(others), select_text(text, read.corpus, others)


def _warn_of_drafts(corrected: Corrected, base: NeuralModel, corpus: Corpus) -> None:
    """Drafts from `suggest` have a mark. Those from `parse` are known by parsing them again."""
    corrections = corrected.corrections
    given = corrections.heads != FREE
    attached = by_sentence(corrections.corpus, given)
    changed = by_sentence(corrections.corpus, given & ~right_arcs(base, corrections, corpus))
    unchanged = (corrected.unchanged | (changed == 0)) & (attached > 0)
    if 2 * attached[unchanged].sum() > attached.sum():
        _LOG.warning(
            "%d of %d trees are the parser's own drafts, unchanged; they teach it little, and "
            "the estimate flatters it. Give `learn` only sentences that you have checked",
            unchanged.sum(),
            np.count_nonzero(attached),
        )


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
    seed: int = 1,
    encoding: str | None = None,
    tag_map: TagMap | None = None,
    fields: Fields | None = None,
) -> Estimate | None:
    """Adapt the built-in parser to whole or partial trees, learn a tagger, and write the model.

    `text` is more of the language, tagged or not; its trees are not read. The result is the
    accuracy before and after on held-back sentences, or None if there are too few to tell.
    """
    _check_output(output)
    require_torch("learning")
    if not (paths := paths_of(corrected)):
        raise XlingError("name at least one file of corrected sentences")
    base, tag_map = NeuralModel.load(), read_tag_map(tag_map)
    words = TaggingAids.of(None, lexicon, tag_map, encoding).lexicon
    with ExitStack() as stack:
        files = [stack.enter_context(open_text(p, encoding, tag_map, fields)) for p in paths]
        files = [as_batch(file) for file in files]
        read = read_corrected(files)
        corrections, tokenizer = read.corrections, train_tokenizer(read.sentences)
        corpus, everything = corrections.corpus, read.text
        provenance: dict[str, object] = {
            "corrected": [_provenance(file) for file in files],
            "seed": seed,
        }
        if text is not None:
            file = stack.enter_context(open_text(text, encoding, tag_map, fields, tokenizer.split))
            rest, rest_text = _uncorrected_sentences(file, corpus)
            provenance["text"] = _provenance(file)
            if len(rest):
                corpus = Corpus.concatenate([corpus, rest])
                everything = Text.concatenate([everything, rest_text])
    if not (words or np.any(everything.tagged & (everything.tags != PUNCT))):
        raise XlingError(f"{files[0].name}: no word has a tag; fill in UPOS as well as HEAD")
    _warn_of_drafts(read, base, corpus)
    _LOG.info("learning from %d corrected words", corrections.attached)

    from xling.learning.adaptation import adapt

    with progress_bar(_STEPS, "%") as advance:
        model, estimate = adapt(
            base,
            corrections,
            corpus,
            everything,
            lexicon=words,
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
