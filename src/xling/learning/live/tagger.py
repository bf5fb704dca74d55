"""Tags and FEATS, learnt a few sentences at a time as corrections to the first tags.

It is a logistic regression over the tagger's feature templates. Their keys are hashed into tables
of a fixed size, so a step and a copy cost the same however much has been learnt.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from scipy.sparse import csr_array
from scipy.special import softmax

from xling.archive import Array
from xling.learning.live.first_tags import FirstTags
from xling.learning.live.rows import EMPTY, feats_from_glosses
from xling.tagging.feature_table import FeatureTemplate, joined
from xling.tagging.features import TextFeatures
from xling.tagging.tagger import Tagging
from xling.treebank.corpus import Corpus, offsets_of
from xling.treebank.features.affixes import word_id
from xling.treebank.strings import Strings
from xling.treebank.tagsets.ud import TAG_COUNT

_ROW_BITS, _CODE_WIDTH = 16, 32
_RATE, _FIRST_SQUARES, _DROPOUT = 1.0, 2.0, 0.25
# No tag starts less likely than this, so that a correction can lift any of them.
_LEAST_PROBABILITY = 1e-3
_FIRST_TAG_RATE, _FIRST_FEATS_BONUS = 0.3, 3.0
# A text lacks features if more of its sentences than this have none but those of their glosses.
_BARE_SHARE = 0.3


def _design(templates: Sequence[FeatureTemplate]) -> tuple[csr_array, csr_array]:
    """`[word, unit]` and `[unit, row]`. A template's learning rate is the size of its features."""
    firsts = offsets_of([template.size for template in templates])
    units = np.stack([template.units for template in templates], 1) + firsts[:-1]
    counts = [np.bincount(template.owners, minlength=template.size) for template in templates]
    sizes = [
        template.learning_rate / np.sqrt(own[template.owners] ** template.shared)
        for template, own in zip(templates, counts, strict=True)
    ]
    keys = joined(np.concatenate([template.keys for template in templates]), 0)
    rows = keys.view(np.uint64) >> np.uint64(64 - _ROW_BITS)
    by_unit = (np.concatenate(sizes), rows.astype(np.int64), offsets_of(np.concatenate(counts)))
    by_word = (np.ones(units.size), units.ravel(), np.arange(len(units) + 1) * len(templates))
    return (
        csr_array(by_word, (len(units), firsts[-1]), np.float32),
        csr_array(by_unit, (firsts[-1], 1 << _ROW_BITS), np.float32),
    )


@lru_cache(1 << 12)
def _code(cell: str) -> Array:
    """A FEATS cell as the sum of random signs for each of its parts and for the whole."""
    hashes = np.array([word_id(part) for part in (*cell.split("|"), f"={cell}")])
    signs = 2 * (hashes[:, None] >> np.arange(_CODE_WIDTH) & 1) - 1
    return np.asarray(signs.sum(0) / np.sqrt(_CODE_WIDTH), np.float32)


def _has_own_feats(corpus: Corpus) -> Array:
    both = Strings.concatenate([corpus.feats, feats_from_glosses(corpus)]).ids.reshape(2, -1)
    return np.asarray(corpus.feats.differs_from(EMPTY) & (both[0] != both[1]))


def lacks_features(text: Corpus) -> bool:
    """Whether an empty FEATS in this text means that it is still to be filled."""
    filled = np.add.reduceat(_has_own_feats(text), text.offsets[:-1]) > 0
    return bool(np.count_nonzero(~filled) > _BARE_SHARE * len(text))


@dataclass(frozen=True, eq=False)
class LiveTagger:
    """`weights[row]` has a score for each tag, then a vector to match the codes of FEATS cells.

    `squares[row]` has AdaGrad's sums for those two. `cells` are the pairs of a tag and a FEATS
    cell that checked sentences have. It never changes: learning gives a new one.
    """

    first: FirstTags
    fills_feats: bool
    weights: Array
    squares: Array
    cells: tuple[tuple[int, str], ...] = ()

    @classmethod
    def untrained(cls, first: FirstTags, fills_feats: bool) -> "LiveTagger":
        """The tagger that gives the first tags."""
        weights = np.zeros((1 << _ROW_BITS, TAG_COUNT + _CODE_WIDTH), np.float32)
        squares = np.full((len(weights), 2), _FIRST_SQUARES, np.float32)
        return cls(first, fills_feats, weights, squares)

    def open_feats(self, corpus: Corpus) -> Array:
        """Whether each word's FEATS is to be predicted."""
        return np.asarray(~_has_own_feats(corpus) & (self.fills_feats | ~corpus.tagged))

    def _read(self, corpus: Corpus) -> tuple[csr_array, csr_array, Array, Strings]:
        """The words' features, the log-probabilities of their first tags, and their first FEATS."""
        features, (probabilities, feats) = TextFeatures(corpus), self.first.of_words(corpus)
        likeliest = probabilities.argmax(1)
        templates = [*features.identity(corpus.tagged), *features.spelling, *features.glosses]
        templates += features.context
        for shift in (-1, 0, 1):
            beside = corpus.beside(likeliest, shift, TAG_COUNT)
            pairs = beside * TAG_COUNT + likeliest
            templates.append(FeatureTemplate.by_word(f"first tag {shift}", pairs, _FIRST_TAG_RATE))
        return *_design(templates), np.log(probabilities + _LEAST_PROBABILITY), feats

    @cached_property
    def _seen(self) -> tuple[Array, Strings]:
        tags = np.array([tag for tag, _ in self.cells], np.int64)
        return tags, Strings.of(cell for _, cell in self.cells)

    def _cell_scores(
        self, vectors: Array, tags: Array, first: Strings
    ) -> tuple[Array, list[str], Array]:
        """Scores `[word, cell]`, the cells and their codes.

        A word chooses among its first FEATS and the cells that were seen with its tag.
        """
        seen_tags, seen = self._seen
        ids, cells = Strings.concatenate([seen, first])
        allowed = np.full((TAG_COUNT, len(cells)), -np.inf, np.float32)
        allowed[seen_tags, ids[: len(seen_tags)]] = 0
        scores, codes = allowed[tags], np.stack([_code(cell) for cell in cells])
        bonus = _FIRST_FEATS_BONUS * first.differs_from(EMPTY)
        scores[np.arange(len(tags)), ids[len(seen_tags) :]] = bonus
        return scores + vectors @ codes.T, cells, codes

    def tag(self, corpus: Corpus) -> Tagging:
        """Fill in the missing tags and the open FEATS. What is given stays."""
        given, is_open = np.eye(TAG_COUNT, dtype=np.float32)[corpus.tags], self.open_feats(corpus)
        if corpus.tagged.all() and not is_open.any():
            return Tagging(corpus.tags, given, corpus.feats)
        by_word, by_unit, first_scores, first_feats = self._read(corpus)
        sums = by_word @ (by_unit @ self.weights)
        predicted = softmax(first_scores + sums[:, :TAG_COUNT], 1)
        probabilities = np.where(corpus.tagged[:, None], given, predicted)
        tags = probabilities.argmax(1).astype(np.uint8)
        scores, cells, _ = self._cell_scores(sums[:, TAG_COUNT:], tags, first_feats)
        feats = corpus.feats.replaced(is_open, Strings(scores.argmax(1), cells))
        return Tagging(tags, probabilities, feats)

    def after(
        self, batches: Iterable[Corpus], cells: Iterable[tuple[int, str]], rng: np.random.Generator
    ) -> "LiveTagger":
        """The tagger after a step on each batch. `cells` must hold all of the batches' own."""
        weights, squares = self.weights.copy(), self.squares.copy()
        learnt = replace(self, weights=weights, squares=squares, cells=tuple(sorted(cells)))
        for batch in batches:
            learnt._step(batch, rng)
        return learnt

    def _step(self, batch: Corpus, rng: np.random.Generator) -> None:
        by_word, by_unit, first_scores, first_feats = self._read(batch)
        by_word.data *= rng.random(by_word.nnz) > _DROPOUT
        design = by_word @ by_unit
        sums = design @ self.weights
        of_tags = np.eye(TAG_COUNT)[batch.tags] - softmax(first_scores + sums[:, :TAG_COUNT], 1)
        scores, _, codes = self._cell_scores(sums[:, TAG_COUNT:], batch.tags, first_feats)
        wanted = np.stack([_code(cell) for cell in batch.feats.values])[batch.feats.ids]
        of_feats = wanted - softmax(scores, 1) @ codes

        rows, places = np.unique(design.indices, return_inverse=True)
        touched = csr_array((design.data, places, design.indptr), (batch.words, len(rows))).T
        for part, errors in enumerate((of_tags, of_feats)):
            gradient = touched @ (errors * batch.tagged[:, None]).astype(np.float32)
            self.squares[rows, part] += (gradient * gradient).sum(1)
            columns = slice(TAG_COUNT, None) if part else slice(TAG_COUNT)
            self.weights[rows, columns] += _RATE * gradient / self.squares[rows, part, None] ** 0.5
