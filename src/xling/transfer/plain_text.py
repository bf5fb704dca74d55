"""One side of a bitext, split into words and tagged as that language's tagged text is."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import islice

import numpy as np

from xling.archive import Array
from xling.errors import InputError
from xling.parsers.neural.model import NeuralModel
from xling.tagging.tagger import Tagger, train_tagger
from xling.tokenizing.tokenizer import Tokenizer, train_tokenizer
from xling.transfer.bitext import Side, is_usable
from xling.treebank.conll import Sentence, new_row
from xling.treebank.corpus import Corpus, offsets_of
from xling.treebank.features.scripts import lacks_spaces
from xling.treebank.formats import raw_text
from xling.treebank.io.document import TextFile
from xling.treebank.io.encodings import read_blocks, split_lines
from xling.treebank.io.word_columns import WordColumns
from xling.treebank.tagsets.ud import X

# The tagger needs far more memory than its result, so it takes a block of lines at a time.
_BLOCK_LINES = 10_000
_CACHED_CHUNKS = 1 << 17


def _lines(file: TextFile) -> Iterator[str]:
    """Every line, the empty ones too. A file in another format is refused."""
    # Plain text is recognised only where something is at hand to split it.
    source = replace(file, split=Tokenizer().split).source
    if not raw_text.recognise(source):
        cause = "expected plain text with one sentence a line, but found tags, columns or markup"
        raise source.error(source.rows[0][0], cause)
    if lacks_spaces([chunk for _, line in source.rows for chunk in line.split()]):
        cause = "xling cannot find the words of a script without spaces; put spaces in first"
        raise source.error(source.rows[0][0], cause)
    # Corpora have stray carriage returns, and a line too many would shift all the pairs after it.
    blocks = partial(read_blocks, file.path, file.encoding, file.name)
    ends_lines_with_lf = any("\n" in block for block in blocks(keep_cr=True))
    return split_lines(blocks(keep_cr=ends_lines_with_lf))


def line_lengths(file: TextFile) -> Array:
    """The characters in each line, without the spaces around them."""
    return np.fromiter((len(line.strip()) for line in _lines(file)), np.int64)


def _untagged(sentences: list[list[str]]) -> Corpus:
    columns = WordColumns(lexical=True)
    for words in sentences:
        columns.add(Sentence(words=[new_row(i, word) for i, word in enumerate(words, 1)]))
    offsets = offsets_of([len(words) for words in sentences])
    tags, untagged = np.full(offsets[-1], X), np.ones(offsets[-1], np.bool_)
    return Corpus(offsets, tags, untagged=untagged, **columns.columns())


@dataclass(frozen=True)
class LineTagger:
    """A language's tokenizer and tagger."""

    tokenizer: Tokenizer
    tagger: Tagger

    @classmethod
    def train(cls, sentences: Iterable[Sentence], text: Corpus, seed: int = 1) -> "LineTagger":
        """Learn from tagged text, given as its sentences and as arrays. No tree is looked at."""
        tagger = train_tagger(text.text(), NeuralModel.load().trigrams, seed=seed)
        return cls(train_tokenizer(sentences), tagger)

    def tag(self, text: Corpus) -> Corpus:
        """The text with its missing tags and features filled in."""
        return self.tagger.tag(text).applied_to(text)

    def read(
        self, files: Iterable[TextFile], progress: Callable[[int], object] = lambda lines: None
    ) -> Side:
        """The files' lines, one after another. A line is never split into several sentences."""

        @lru_cache(_CACHED_CHUNKS)
        def words_of(chunk: str) -> list[str]:
            return [word for token in self.tokenizer.tokens(chunk) for word in token.words]

        names, lengths, blocks = [], [], []
        for file in files:
            names.append(file.name)
            lines = _lines(file)
            while block := list(islice(lines, _BLOCK_LINES)):
                split = [
                    [word for chunk in line.split() for word in words_of(chunk)] for line in block
                ]
                lengths.append(np.array([len(words) for words in split]))
                if usable := [split[line] for line in np.flatnonzero(is_usable(lengths[-1]))]:
                    blocks.append(self.tag(_untagged(usable)))
                progress(len(block))
        name = " + ".join(names)
        if not blocks:
            raise InputError(name, 1, "no line holds a sentence: all are empty, or far too long")
        return Side(name, np.concatenate(lengths), Corpus.concatenate(blocks))
