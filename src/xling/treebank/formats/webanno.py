"""WebAnno TSV 3, which INCEpTION exports: a header of layers, and a column for each feature."""

import re
from collections.abc import Iterator

from xling.treebank.conll import Sentence
from xling.treebank.formats.igt.interlinear import read_phrases
from xling.treebank.formats.igt.model import SENT_ID, Phrase, Word, own
from xling.treebank.formats.source import Source
from xling.treebank.formats.tables.delimited import unquote

_LAYER = re.compile(r"#T_(?:SP|CH|RL)=(.*)")
_TOKEN_ID = re.compile(r"(\d+)-(\d+)(\.\d+)?")
# Several annotations of a token are parted by bars, and numbered in brackets.
_VALUE = re.compile(r"(?:\\.|[^\\|])+")
_NUMBERING = re.compile(r"(?<!\\)\[[\d_]+\]$")
_ESCAPE = re.compile(r"\\(.)")
_HEAD = own("HEAD")
_NAMES = {
    "POS.coarseValue": "upos",
    "POS.PosValue": "pos",
    "Lemma.value": "lemma",
    "MorphologicalFeatures.value": "feats",
    "Dependency.DependencyType": own("DEPREL"),
    "Dependency.BT": _HEAD,
}


def recognise(source: Source) -> bool:
    """Its own first line."""
    return source.opening.lstrip().startswith("#FORMAT=WebAnno TSV")


def _columns(layer: str) -> list[str]:
    """A layer with no features has one column. A user's layer with one feature is named for it."""
    path, *features = layer.split("|")
    kind = path.rpartition(".")[2]
    features = ["BT" if one.startswith("BT_") else one for one in features] or [""]
    if len(features) == 1 and ".custom." in path:
        return [kind]
    return [_NAMES.get(f"{kind}.{one}", f"{kind}.{one}") for one in features]


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: " " if match[1] in "tnr" else match[1], text)


def _word(cells: list[str], names: list[str]) -> Word:
    values = [("word", _unescaped(cells[2]))]
    for name, cell in zip(names, cells[3:], strict=False):
        stated = [_NUMBERING.sub("", value) for value in _VALUE.findall(cell)]
        stated = [_unescaped(value) for value in stated if value not in ("_", "*")]
        if stated and name == _HEAD:
            # The root is its own head.
            stated = ["0" if stated[0] == cells[0] else stated[0].partition("-")[2]]
        if stated:
            is_single = name in _NAMES.values()
            values.append((name, stated[0] if is_single else ",".join(stated)))
            values += [(f"other_{name.rpartition(':')[2]}", one) for one in stated[1:] if is_single]
    return Word(tuple(values))


def _phrases(source: Source) -> Iterator[Phrase]:
    names: list[str] = []
    values: list[tuple[str, str]] = []
    words: list[Word] = []
    numbers: list[int] = []
    for number, line in source.lines():
        cells = [unquote(cell) for cell in line.rstrip("\t ").split("\t")]
        token = _TOKEN_ID.fullmatch(cells[0])
        if words and (not token or (token[2] == "1" and not token[3])):
            yield Phrase(numbers[0], tuple(values), words, numbers)
            values, words, numbers = [], [], []
        key, _, value = cells[0].partition("=")
        if key == "#FORMAT" and not value.startswith("WebAnno TSV 3"):
            raise source.error(number, f"this is {value}; export it as WebAnno TSV 3 or CoNLL-U")
        if key == "#FORMAT":
            names = []
        elif layer := _LAYER.fullmatch(cells[0]):
            names += _columns(layer[1])
        elif key in ("#Text", "#Sentence.id"):
            values.append(("text" if key == "#Text" else SENT_ID, _unescaped(value)))
        elif key.startswith("#"):
            values.append((own("comment"), line.lstrip("# ")))
        elif not any(cells):
            continue
        elif not token or (len(cells) != len(names) + 3 and (names or cells[3:] != ["_"])):
            cause = f"expected an id such as 1-1 and {len(names) + 2} more tab-separated columns"
            raise source.error(number, cause)
        elif token[3] and words:
            # An annotation of part of a token.
            part = _word(cells, names).values
            words[-1] = Word((*words[-1].values, (own("Subtoken"), "/".join(v for _, v in part))))
        else:
            words.append(_word(cells, names))
            numbers.append(number)


def read(source: Source) -> Iterator[Sentence]:
    """The sentences, with their tags, lemmas, features and trees. Other layers go into MISC."""
    return read_phrases(source, lambda: _phrases(source))
