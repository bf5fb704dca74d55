"""Parsing a test file with some of its tags, with its words alone, and as plain text."""

import json
from collections.abc import Iterable, Mapping, Sequence
from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from xling.api.parse import parse_file
from xling.archive import Array
from xling.evaluation.alignment import Tokenization, align_words, f1
from xling.evaluation.attachment import percent
from xling.evaluation.calibration import calibration_error
from xling.experiments.study import Study
from xling.files import StrPath, write_text
from xling.learning.corrections import Corrections
from xling.parsers.neural.model import NeuralModel
from xling.tokenizing.tokenizer import Tokenizer, train_tokenizer
from xling.treebank.conll import (
    DEPREL,
    FEATS,
    HEAD,
    LEMMA,
    MISC,
    UPOS,
    XPOS,
    Row,
    Sentence,
    misc_value,
)
from xling.treebank.corpus import Corpus
from xling.treebank.formats.registry import read_sentences
from xling.treebank.io.encodings import read_lines
from xling.treebank.reader import read_treebank
from xling.treebank.strings import Strings

REMOVED_SHARE, DRAWS = 0.2, 3
SIZES, TOKENIZING_SIZE = (50, 100, 500), 100
Figures = dict[str, float]


def report_targets(study: Study) -> list[str]:
    """The targets of the group `report`."""
    return [code for code in study.targets if study.languages[code].group == "report"]


def restoring_path(study: Study, target: str) -> Path:
    """A target's scores with tags removed."""
    return study.work / "tagging" / f"{target}.restoring.json"


def words_alone_path(study: Study, target: str) -> Path:
    """A target's scores from words alone and from plain text, and UDPipe's."""
    return study.work / "tagging" / f"{target}.words.json"


def sentences_in(lines: Iterable[str]) -> list[Sentence]:
    """The sentences of CoNLL-U, as they are written."""
    return [sentence for sentence in read_sentences(lines, "treebank") if sentence.words]


def _rows(sentences: Iterable[Sentence]) -> list[Row]:
    return [row for sentence in sentences for row in sentence.words]


def without_annotation(gold: Sequence[Sentence], untagged: Array | None = None) -> str:
    """CoNLL-U with forms, and with tags and features but for the `untagged` words (or all)."""
    sentences = deepcopy(gold)
    for index, row in enumerate(_rows(sentences)):
        row[LEMMA] = row[XPOS] = "_"
        row[HEAD:] = ["_"] * 4
        if untagged is None or untagged[index]:
            row[UPOS] = row[FEATS] = "_"
    return "".join(sentence.serialize() for sentence in sentences)


def parsed(conllu: str, model: StrPath) -> str:
    """What `xling parse --confidence` makes of this text."""
    with TemporaryDirectory() as folder:
        write_text(path := Path(folder, "text.conllu"), conllu)
        parse_file(path, path, model=model, confidence=True)
        return path.read_text("utf-8")


def scores_of(gold: Sequence[Sentence], output: str, tagged: Array | None = None) -> Figures:
    """UPOS and FEATS on the `tagged` words (or all), and the trees on all."""
    wanted, found = (
        np.array(_rows(one), object) for one in (gold, sentences_in(output.split("\n")))
    )
    same = wanted == found
    relations = [[name.partition(":")[0] for name in rows[:, DEPREL]] for rows in (wanted, found)]
    figures = {
        "upos": percent(same[:, UPOS], tagged),
        "feats": percent(same[:, FEATS], tagged),
        "uas": percent(same[:, HEAD]),
        "las": percent(same[:, HEAD] & (np.array(relations[0]) == np.array(relations[1]))),
    }
    stated = [misc_value(cell, "Confidence") for cell in found[:, MISC]]
    if None not in stated:
        figures["calibration_error"] = calibration_error(np.array(stated, float), same[:, HEAD])
    return figures


def measure_restoring(test: StrPath, model: StrPath, seed: int, path: StrPath) -> None:
    """Write the scores with all tags, and without those of random words or of the rarest."""
    gold, rng = sentences_in(read_lines(test)), np.random.default_rng(seed)
    types = read_treebank(test).folded.ids
    frequency = np.bincount(types) + rng.random(types.max() + 1)
    orders = [("random", rng.permutation(len(types))) for _ in range(DRAWS)]
    orders.append(("rarest", np.argsort(frequency[types], kind="stable")))
    whole = parsed(without_annotation(gold, np.zeros(len(types), bool)), model)
    rows = [{"removed": "none", **scores_of(gold, whole)}]
    for name, order in orders:
        removed = np.isin(np.arange(len(types)), order[: round(REMOVED_SHARE * len(types))])
        output = parsed(without_annotation(gold, removed), model)
        rows.append({"removed": name, **scores_of(gold, output, removed)})
    write_text(path, json.dumps([row | {"words": len(types)} for row in rows]))


def plain_text(gold: Sequence[Sentence]) -> str:
    """The sentences as running text, with an empty line where a paragraph or document starts."""
    parts = []
    for sentence in gold:
        comments = [line for line in sentence.lines if isinstance(line, str)]
        is_new = any(line.startswith(("# newpar", "# newdoc")) for line in comments)
        parts += ["\n\n" if is_new else " ", sentence.comment("text") or ""]
    return "".join(parts).strip()


def _splitting_scores(gold: Sequence[Sentence], split: Iterable[Sentence]) -> Figures:
    wanted, found = Tokenization.of(gold, "gold"), Tokenization.of(split, "split")
    sentences = len(wanted.sentences & found.sentences)
    return {
        "words": f1(len(align_words(wanted, found)), len(wanted.words), len(found.words)),
        "sentences": f1(sentences, len(wanted.sentences), len(found.sentences)),
    }


def learn_from_words(
    pool: StrPath, test: StrPath, size: int, base: StrPath, seed: int, model: StrPath
) -> None:
    """Write the model of the first draw. Of the other sentences, it sees the words alone."""
    from xling.learning.adaptation import adapt

    sentences, treebank = sentences_in(read_lines(pool)), read_treebank(pool)
    order = np.random.default_rng([seed, 0]).permutation(len(sentences))
    drawn = [sentences[index] for index in order]
    gold = treebank.select(order[:size])
    corpus = Corpus.concatenate([treebank.select(order).text(), read_treebank(test).text()])
    text = replace(corpus, glosses=Strings.of([""] * corpus.words))
    text = text.without_tags(slice(gold.words, None))
    learnt = adapt(
        NeuralModel.load(base),
        Corrections.of(gold),
        text,
        tokenizer=train_tokenizer(drawn[:size]),
        estimate=False,
        seed=seed,
    )
    learnt.model.save(model)


def measure_words_alone(
    test: StrPath,
    models: Mapping[int, StrPath],
    peers: Mapping[int, StrPath],
    peer_tokenizer: StrPath,
    path: StrPath,
) -> None:
    """Write our models' scores and UDPipe's: on the gold words, and in splitting the text."""
    from xling.experiments.builtin.udpipe import parse_with_udpipe, split_with_udpipe
    from xling.tagging.model_parts import tokenizer_of

    gold = sentences_in(read_lines(test))
    words, text = without_annotation(gold), plain_text(gold)
    parsing = [
        {"system": system, "corrected": size, **scores_of(gold, output)}
        for size, model in models.items()
        for system, output in (
            ("xling", parsed(words, model)),
            ("UDPipe", parse_with_udpipe(peers[size], words, tag=True)),
        )
    ]
    tokenizer = tokenizer_of(NeuralModel.load(models[TOKENIZING_SIZE])) or Tokenizer()
    splits = {
        "xling": tokenizer.split(text.split("\n"), str(test)),
        "UDPipe": sentences_in(split_with_udpipe(peer_tokenizer, text).split("\n")),
    }
    splitting = {system: _splitting_scores(gold, split) for system, split in splits.items()}
    write_text(path, json.dumps({"parsing": parsing, "splitting": splitting}))
