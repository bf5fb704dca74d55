"""Tagging and parsing glossed treebanks from their words and glosses."""

import json
from collections.abc import Mapping, Sequence
from copy import deepcopy
from pathlib import Path

import numpy as np

from xling.archive import Array
from xling.evaluation.attachment import percent
from xling.experiments.builtin.glosses.training import (
    commonest_entries,
    read_glossed,
    train_gloss_tagger,
)
from xling.experiments.builtin.untagged import parsed, scores_of, sentences_in
from xling.experiments.config import Config
from xling.experiments.data.locate import TreebankFile, locate
from xling.experiments.data.sheet import read_collection
from xling.experiments.study import Study
from xling.files import StrPath, write_text
from xling.tagging.glosses.tagger import built_in_tagger
from xling.treebank.conll import FEATS, HEAD, LEMMA, UPOS, XPOS, Sentence, add_misc
from xling.treebank.corpus import offsets_of
from xling.treebank.features.glosses import word_glosses
from xling.treebank.io.encodings import read_lines
from xling.treebank.reader import read_treebank
from xling.treebank.tagsets.ud import TAG_COUNT, TAGS, X

SCORED_WORDS = 5000
TAGGED_TYPES = (50, 100)


def locate_glossed(
    sheet: Path, config: Config
) -> tuple[dict[str, str], dict[str, list[TreebankFile]]]:
    """Each glossed language's group and files. Their sheet has the study's name, in `glossed/`."""
    path = sheet.parent / "glossed" / sheet.name
    if config.languages or not path.is_file():
        return {}, {}
    study, files = locate(read_collection(path), config.model_copy(update={"targets": []}))
    return {code: language.group for code, language in study.languages.items()}, files


def parsing_path(study: Study, target: str) -> Path:
    """A glossed target's scores."""
    return study.work / "glosses" / f"{target}.parsing.json"


def gloss_languages_path(study: Study) -> Path:
    """The scores on the sources whose glosses are not in English."""
    return study.work / "glosses" / "gloss-languages.json"


def words_and_glosses(gold: Sequence[Sentence], tags: Array) -> str:
    """CoNLL-U with forms, glosses and these tags, of which a negative one is none."""
    sentences, own_tags = deepcopy(gold), iter(tags.tolist())
    for sentence in sentences:
        for row, gloss in zip(sentence.words, word_glosses(sentence), strict=True):
            row[LEMMA] = row[XPOS] = row[FEATS] = "_"
            row[UPOS] = TAGS[tag] if (tag := next(own_tags)) >= 0 else "_"
            row[HEAD:] = ["_"] * 4
            if gloss:
                add_misc(row, "Gloss", gloss)
    return "".join(sentence.serialize() for sentence in sentences)


def measure_parsing(test: StrPath, group: str, model: StrPath, path: StrPath) -> None:
    """Write the scores with no tags, with those of the commonest word types, and with all."""
    gold = sentences_in(read_lines(test))
    gold = gold[: np.searchsorted(offsets_of([len(one.words) for one in gold]), SCORED_WORDS)]
    text = read_treebank(test).first(len(gold))
    # A user who tags a word type gives all its occurrences one tag.
    types = text.written.ids * np.int64(len(text.glosses.values)) + text.glosses.ids
    types = np.unique(types, return_inverse=True)[1]
    counts = np.bincount(types * TAG_COUNT + text.tags, minlength=(types.max() + 1) * TAG_COUNT)
    usual = counts.reshape(-1, TAG_COUNT).argmax(1)[types]
    given = {"0": np.full(text.words, -1), "all": text.tags}
    given |= {str(n): np.where(commonest_entries(text, n), usual, -1) for n in TAGGED_TYPES}
    scores = {
        name: scores_of(gold, parsed(words_and_glosses(gold, tags), model))
        for name, tags in given.items()
    }
    language = built_in_tagger().language_of(text)
    write_text(
        path,
        json.dumps({"group": group, "words": text.words, "language": language, "scores": scores}),
    )


def measure_gloss_languages(
    sources: Mapping[str, Sequence[StrPath]], seed: int, path: StrPath
) -> None:
    """Write the UPOS of the other sources under a tagger that learnt from English glosses."""
    built_in, treebanks = built_in_tagger(), read_glossed(sources)
    languages = {code: built_in.language_of(treebank) for code, treebank in treebanks.items()}
    english = [treebanks[code] for code, language in languages.items() if language == "en"]
    tagger, rows = train_gloss_tagger(english, built_in.dictionaries, seed), []
    for code, language in languages.items():
        if language != "en":
            text = treebanks[code]
            is_right = tagger.probabilities(text.without_tags()).argmax(1) == text.tags
            upos = percent(is_right, text.tags != X)
            rows.append({"source": code, "language": language, "words": text.words, "upos": upos})
    write_text(path, json.dumps(rows))
