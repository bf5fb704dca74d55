"""The dictionaries of the gloss languages, from their treebanks and from WordNet."""

import math
import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np

from xling.archive import Array
from xling.errors import XlingError
from xling.files import StrPath
from xling.tagging.glosses.dictionary import Dictionary, beginnings, endings, spelling
from xling.treebank.conll import FORM, LEMMA, UPOS
from xling.treebank.formats.registry import read_sentences
from xling.treebank.io.encodings import read_lines
from xling.treebank.strings import without_accents
from xling.treebank.tagsets.ud import ADJ, ADV, NOUN, PROPN, PUNCT, SYM, TAG_COUNT, TAGS, VERB, X

Counts = defaultdict[str, Array]
_WORDNET_FILES = {"noun": NOUN, "verb": VERB, "adj": ADJ, "adv": ADV}
_WORDNET_SENSE_TYPES = {"1": NOUN, "2": VERB, "3": ADJ, "4": ADV, "5": ADJ}
_CONTENT = [NOUN, VERB, ADJ, ADV]
# In occurrences: what a sense in WordNet, an occurrence in its corpus, and a guess count for.
_SENSE, _SENSE_OCCURRENCE, _GUESS = 0.3, 0.3, 0.3
_INFLECTED = 0.25
_FEWEST_WORDS_OF_AFFIX, _SHORTER_AFFIX = 2, 3.0
_SMALLEST_SHARE = 0.004


def _new_counts() -> Counts:
    return defaultdict(lambda: np.zeros(TAG_COUNT, np.float32))


def treebank_counts(paths: Iterable[StrPath], language: str) -> Counts:
    """How often each word has each tag. Glosses prefer lemmas, so other forms count for less."""
    triples: Counter[tuple[str, str, str]] = Counter()
    for path in paths:
        for sentence in read_sentences(read_lines(path), str(path)):
            triples.update((row[FORM], row[LEMMA], row[UPOS]) for row in sentence.words)
    counts = _new_counts()
    for (form, lemma, name), count in triples.items():
        if (tag := TAGS.index(name)) in (X, PUNCT, SYM):
            continue
        weights = {spelling(form): _INFLECTED, spelling(lemma): 1.0}
        # An Indonesian lemma is a root, which only a verb is likely to share its class with.
        if language == "id" and len(weights) > 1:
            weights[spelling(lemma)] = _INFLECTED * (tag == VERB)
        for word, weight in weights.items():
            if weight and word.replace("'", "").isalpha():
                counts[word.capitalize() if tag == PROPN else word][tag] += weight * count
    return counts


def wordnet_folder() -> Path:
    """Where WordNet 3.0's database is."""
    folder = Path(os.environ.get("WNSEARCHDIR", "/usr/share/wordnet"))
    if not (folder / "cntlist.rev").is_file():
        raise XlingError(
            f"WordNet 3.0 is not in {folder}; install it (in Debian, wordnet-base), "
            "or name its folder `dict` in WNSEARCHDIR"
        )
    return folder


def wordnet_counts(folder: Path) -> Counts:
    """The senses of each word in WordNet, and their occurrences, with its irregular forms."""
    counts = _new_counts()
    for line in read_lines(folder / "cntlist.rev"):
        if line.strip():
            key, _, count = line.split()
            word, _, sense = key.partition("%")
            counts[word][_WORDNET_SENSE_TYPES[sense[0]]] += _SENSE_OCCURRENCE * int(count)
    for name, tag in _WORDNET_FILES.items():
        # A name is an instance of something (`@i`), and no common word.
        for line in read_lines(folder / f"data.{name}"):
            if line[:1].isdigit():
                cells = line.split(" ", 64)
                for word in cells[4 : 4 + 2 * int(cells[3], 16) : 2]:
                    if word.islower():
                        counts[word.partition("(")[0]][tag] += _SENSE
        for line in read_lines(folder / f"{name}.exc"):
            if line.strip():
                counts[line.split()[0]][tag] += _SENSE
    return defaultdict(counts.default_factory, {w: c for w, c in counts.items() if w.isalpha()})


def _affix_shares(counts: Mapping[str, Array]) -> dict[str, Array]:
    """The tags of the words with each affix, smoothed by the next shorter one (Brants 2000)."""
    totals, shorter = _new_counts(), {}
    for word, own in counts.items():
        if word.islower():
            shares = own / own.sum() * min(own.sum(), 1)
            for affixes in (endings(word), beginnings(word)):
                for affix, parent in zip(affixes, [*affixes[1:], ""], strict=True):
                    totals[affix] += shares
                    shorter[affix] = parent
    smoothed = {"-": totals.pop("-")}
    smoothed["-"] /= smoothed["-"].sum()
    for affix in sorted(totals, key=len):
        if (words := totals[affix].sum()) >= _FEWEST_WORDS_OF_AFFIX:
            prior = _SHORTER_AFFIX * smoothed[shorter[affix]]
            smoothed[affix] = (totals[affix] + prior) / (words + _SHORTER_AFFIX)
    return smoothed


def build_dictionary(treebank: Mapping[str, Array], wordnet: Mapping[str, Array]) -> Dictionary:
    """A language's dictionary from its counts."""
    counts = dict(treebank)
    for word, senses in wordnet.items():
        # WordNet knows `in` and `can` only as content words, so the treebank has a say.
        own = treebank.get(word, np.zeros(TAG_COUNT, np.float32))
        content_share = (own[_CONTENT].sum() + 0.2) / (own.sum() + 0.2)
        counts[word] = own + senses * content_share**2
    affixes = _affix_shares(treebank)
    words = sorted(counts)
    table = np.array([counts[word] for word in words])
    is_guessed = np.array([word.islower() and word not in wordnet for word in words])
    table += _GUESS * is_guessed[:, None] * Dictionary.of(affixes, {}).guess(words)
    table /= table.sum(1, keepdims=True)
    shares = dict(zip(words, np.where(table < _SMALLEST_SHARE, 0, table), strict=True))
    # Glosses are often typed without their accents.
    bare = {without_accents(word): row for word, row in shares.items()}
    frequencies = {word: math.ceil(own.sum()) for word, own in treebank.items()}
    return Dictionary.of(bare | shares | affixes, frequencies)
