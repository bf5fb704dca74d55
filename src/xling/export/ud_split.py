"""Dividing a treebank into training, development and test data, as UD recommends."""

from collections.abc import Sequence

from xling.export.selection import breaks
from xling.treebank.conll import Sentence

SPLIT_FROM, TEST_WORDS, DEV_SHARE = 20_000, 10_000, 0.1
# A document that overshoots a target by more than this is passed over for later ones.
_SLACK = 1.05


def has_documents(sentences: Sequence[Sentence]) -> bool:
    """Whether the text says where its documents start."""
    return any("newdoc" in breaks(sentence) for sentence in sentences)


def _documents(sentences: Sequence[Sentence]) -> list[list[Sentence]]:
    """In a text that marks no documents, each sentence stands for one."""
    is_marked, documents = has_documents(sentences), list[list[Sentence]]()
    for sentence in sentences:
        if not is_marked or not documents or "newdoc" in breaks(sentence):
            documents.append([])
        documents[-1].append(sentence)
    return documents


def _fill(sizes: dict[int, int], target: float) -> dict[int, int]:
    """The earliest documents that fit. So a treebank that grows at its end keeps its test data."""
    taken, total = {}, 0
    for document, size in sizes.items():
        if total < target and total + size <= target * _SLACK:
            taken[document] = size
            total += size
    return taken


def _without(sizes: dict[int, int], taken: dict[int, int]) -> dict[int, int]:
    return {document: size for document, size in sizes.items() if document not in taken}


def _test(sizes: dict[int, int]) -> dict[int, int]:
    taken = _fill(sizes, TEST_WORDS)
    if sum(taken.values()) < TEST_WORDS:
        # Any that was passed over is enough, and may make others needless.
        smallest = min(_without(sizes, taken), key=sizes.__getitem__)
        taken[smallest] = sizes[smallest]
        for document in sorted(taken, key=sizes.__getitem__, reverse=True):
            if sum(taken.values()) - taken[document] >= TEST_WORDS:
                del taken[document]
    return taken


def _dev(rest: dict[int, int]) -> dict[int, int]:
    total = sum(rest.values())
    target = total * DEV_SHARE
    taken = _fill(rest, target)
    if others := _without(rest, taken):
        smallest, lacking = min(others, key=rest.__getitem__), target - sum(taken.values())
        is_nearer = rest[smallest] < 2 * lacking
        if is_nearer or (not taken and 2 * rest[smallest] <= total):
            taken[smallest] = rest[smallest]
    return taken


def split(sentences: Sequence[Sentence]) -> dict[str, list[Sentence]]:
    """The sentences of `train`, `dev` and `test`, leaving out an empty section."""
    documents = _documents(sentences)
    sizes = {index: sum(len(s.words) for s in one) for index, one in enumerate(documents)}
    test = sizes if sum(sizes.values()) < SPLIT_FROM else _test(sizes)
    dev = _dev(_without(sizes, test))
    sections = {"train": _without(sizes, test | dev), "dev": dev, "test": test}
    return {
        section: [sentence for index in sorted(taken) for sentence in documents[index]]
        for section, taken in sections.items()
        if taken
    }
