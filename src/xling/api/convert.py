"""A file from one adposition style to the other."""

import logging

import numpy as np

from xling.api.keywords import checks_keywords
from xling.api.train import whole_trees
from xling.files import StrPath
from xling.tagging.missing_tags import complete
from xling.treebank import styles
from xling.treebank.corpus import Corpus
from xling.treebank.formats.igt.fields import Fields
from xling.treebank.io.outputs import TREEBANK, check_output
from xling.treebank.io.streams import STANDARD, open_output, open_text
from xling.treebank.reader import NO_HEAD
from xling.treebank.styles import Style
from xling.treebank.tagsets.tag_map import TagMap
from xling.treebank.tagsets.ud import ADP
from xling.treebank.writer import with_trees, write_sentences


def _apparent_style(treebank: Corpus) -> Style | None:
    """P if most adpositions have dependents, S if most have none."""
    adpositions = treebank.tags == ADP
    if not adpositions.any():
        return None
    heads = np.repeat(treebank.offsets[:-1], treebank.lengths) + treebank.heads - 1
    governing = np.bincount(heads[treebank.heads > 0], minlength=treebank.words) > 0
    return "P" if governing[adpositions].mean() > 0.5 else "S"


@checks_keywords
def convert(
    path: StrPath,
    output: StrPath = STANDARD,
    *,
    to: Style,
    encoding: str | None = None,
    tag_map: TagMap | None = None,
    fields: Fields | None = None,
) -> None:
    """Write the trees in Prague (P) or Stanford (S) style, taking them to be in the other.

    Labels stay on their words, except that `root` moves with the root. A sentence with no
    whole tree is written as it is.
    """
    check_output(output, TREEBANK)
    with open_text(path, encoding, tag_map, fields) as file, open_output(output) as stream:
        text = complete(file)
        treebank, kept = whole_trees(file, text.corpus)
        heads = np.full(len(kept), NO_HEAD, np.int32)
        heads[kept] = styles.convert(treebank, treebank.heads, "S" if to == "P" else "P", to)
        if _apparent_style(treebank) == to:
            logging.getLogger("xling").warning("%s looks like style %s already", file.name, to)
        write_sentences(with_trees(text.sentences, heads), stream)
