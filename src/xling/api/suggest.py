"""Drafts of the sentences that are most worth correcting."""

import logging
import os
from collections.abc import Iterable
from dataclasses import replace
from unicodedata import normalize

import numpy as np

from xling.api.keywords import checks_keywords
from xling.api.messages import counted, log_earlier_predictions
from xling.api.parse import annotate, drafts_of, relations_of
from xling.api.parser_choice import choose
from xling.errors import InputError, XlingError
from xling.files import StrPath
from xling.learning.drafts import is_untouched_draft, mark_as_draft
from xling.learning.selection import choose_sentences
from xling.tagging.missing_tags import TaggingAids, complete
from xling.treebank.conll import FORM, Sentence
from xling.treebank.formats.igt.fields import Fields
from xling.treebank.io.editors_drafts import clear_draft_and_status
from xling.treebank.io.outputs import TREEBANK, check_output
from xling.treebank.io.streams import STANDARD, as_batch, open_output, open_text, paths_of
from xling.treebank.tagsets.tag_map import TagMap, read_tag_map
from xling.treebank.writer import write_sentences

_LOG = logging.getLogger("xling")


def _check_batch(output: StrPath) -> None:
    """A batch's name is easily used twice, and by then it may hold hours of corrections."""
    if output == STANDARD or not os.path.isfile(output):
        return
    try:
        with open_text(output) as file:
            is_untouched = all(map(is_untouched_draft, file.as_written()))
    except InputError:
        is_untouched = False
    if not is_untouched:
        raise XlingError(
            f"{output} exists and may hold your work; choose another name for the batch"
        )


def _spellings(sentence: Sentence) -> set[str]:
    """The sentence's letters, which stay the same when its words are split in another way."""
    versions = ("".join(row[FORM] for row in sentence.words), sentence.comment("text") or "")
    return {normalize("NFC", "".join(version.lower().split())) for version in versions} - {""}


@checks_keywords
def suggest(
    path: StrPath,
    output: StrPath = STANDARD,
    *,
    count: int = 20,
    model: StrPath | None = None,
    done: StrPath | Iterable[StrPath] = (),
    lexicon: StrPath | None = None,
    gloss_language: str | None = None,
    encoding: str | None = None,
    tag_map: TagMap | None = None,
    fields: Fields | None = None,
    threads: int = 1,
) -> None:
    """Write drafts of the `count` sentences that will teach most for the work, best first.

    No sentence comes twice, and none that is in one of the `done` files.
    """
    if count < 1:
        raise XlingError("suggest at least one sentence")
    done = paths_of(done)
    check_output(output, TREEBANK, [path, *done])
    _check_batch(output)
    choice, tag_map = choose(model=model), read_tag_map(tag_map)
    if choice.build:
        raise XlingError("suggest needs the built-in parser, or a model from `xling learn`")
    aids = TaggingAids.of(choice.network, lexicon, tag_map, encoding, gloss_language)
    finished: set[str] = set()
    for other in done:
        with open_text(other, encoding, tag_map, fields) as file:
            finished.update(*map(_spellings, as_batch(file).sentences()))
    with open_text(path, encoding, tag_map, fields, aids.split) as opened:
        file = replace(opened, clear=clear_draft_and_status)
        text = complete(file, aids)
        log_earlier_predictions(file.name, text.predicted_earlier, "`xling parse --retag`")
        drafts = annotate(
            text.corpus, choice, True, threads, tag_probabilities=text.tag_probabilities
        )
        is_done = [bool(_spellings(one) & finished) for one in file.sentences() if one.words]
        chosen = choose_sentences(text.corpus, drafts, count, np.array(is_done, bool))
        wanted, drafted = set(chosen), drafts_of(text, drafts, relations_of(choice))
        numbered = enumerate(sentence for sentence in drafted if sentence.words)
        sentences = {number: sentence for number, sentence in numbered if number in wanted}
    for sentence in sentences.values():
        mark_as_draft(sentence)
    with open_output(output) as stream:
        write_sentences((sentences[number] for number in chosen), stream)
    if len(chosen) < count:
        verb = "is" if len(chosen) == 1 else "are"
        _LOG.warning("only %s %s left to correct", counted(len(chosen), "sentence"), verb)
    words = int(text.corpus.lengths[chosen].sum())
    _LOG.info("drafted %s, %s", counted(len(chosen), "sentence"), counted(words, "word"))
