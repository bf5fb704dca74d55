"""Filling the kernel cache, once, before many jobs would each compile."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

from xling.experiments.registry import load_family
from xling.treebank.corpus import Corpus
from xling.treebank.reader import read_treebank
from xling.treebank.sample import write_sample
from xling.treebank.styles import convert


def tiny_treebank() -> Corpus:
    """A few artificial sentences, on which kernels are run to compile them."""
    with tempfile.TemporaryDirectory() as folder:
        write_sample("svo1", "train", 5, 1, path := Path(folder) / "tiny.conllu")
        treebank = read_treebank(path)
    convert(treebank, convert(treebank, treebank.heads, "S", "P"), "P", "S")
    return treebank


def compile_kernels(families: Sequence[str]) -> None:
    """Run the kernels of some families once."""
    treebank = tiny_treebank()
    for name in families:
        load_family(name).warm_up(treebank)
