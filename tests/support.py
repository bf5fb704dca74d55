"""What several test modules share."""

import os
import re
import shutil
import subprocess
import sys
from functools import cache
from itertools import product
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import strategies as st

from xling.treebank.conll import Sentence
from xling.treebank.corpus import Corpus
from xling.treebank.io.document import SentenceList
from xling.treebank.tagsets.ud import TAG_COUNT

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
DATA = SHARED / "data"
UD = DATA / "ud-treebanks-v2.15"
needs_shared = pytest.mark.skipif(not DATA.is_dir(), reason="../shared is absent")
BIN = Path(sys.executable).parent


def ud_file(treebank, section):
    return next((UD / f"UD_{treebank}").glob(f"*-{section}.conllu.gz"))


def is_tree(heads, single_root=True):
    heads = [int(head) for head in heads]
    graph = nx.DiGraph((head, word) for word, head in enumerate(heads, 1))
    rooted = len(graph) == len(heads) + 1 and 0 in graph and nx.is_arborescence(graph)
    return rooted and (not single_root or heads.count(0) == 1)


def is_projective(heads):
    arcs = [sorted(arc) for arc in enumerate(heads, 1)]
    return not any(a < c < b < d for (a, b), (c, d) in product(arcs, arcs))


@cache
def all_trees(length, single_root=True):
    candidates = product(range(length + 1), repeat=length)
    return np.array([heads for heads in candidates if is_tree(heads, single_root)])


def sentence(tags, heads=()):
    return Corpus(np.array([0, len(tags)]), np.array(tags), np.array(heads))


def tag_lists(tags=range(TAG_COUNT), longest=14):
    return st.lists(st.sampled_from(tags), min_size=1, max_size=longest)


@st.composite
def trees(draw, length, single_root=True):
    order = draw(st.permutations(range(1, length + 1)))
    heads = [0] * length
    for count, word in enumerate(order[1:], 1):
        heads[word - 1] = draw(st.sampled_from(order[:count] + [0] * (not single_root)))
    return heads


@st.composite
def tagged_trees(draw, tags=range(TAG_COUNT), single_root=True):
    chosen = draw(tag_lists(tags))
    return sentence(chosen, draw(trees(len(chosen), single_root)))


def conllu_text(*rows):
    """One sentence from rows of `form tag head`."""
    cells = (row.split() for row in rows)
    lines = (f"{i}\t{w}\t_\t{t}\t_\t_\t{h}\tdep\t_\t_\n" for i, (w, t, h) in enumerate(cells, 1))
    return "".join(lines) + "\n"


def corpus_of(sentences):
    """From each sentence's word rows, of which any may lack a tag."""
    made = [Sentence(rows, rows, [1] * len(rows)) for rows in sentences]
    return SentenceList(lambda: iter(made), "test").read(may_lack="all").corpus


def column(text, index):
    rows = (line.split("\t") for line in text.split("\n"))
    return [row[index] for row in rows if row[0].isdigit()]


def example(page, heading, index=0):
    """A block of code under a heading of a Markdown page."""
    section = (ROOT / page).read_text("utf-8").partition(f"# {heading}\n")[2]
    return re.findall(r"(?s)```\w+\n(.*?)```", section)[index]


def copy_of_checkout(folder):
    """The library, to be edited, beside the workflow. Returns the folder for PYTHONPATH."""
    library = shutil.copytree(ROOT / "src", folder / "src", ignore=shutil.ignore_patterns("*.pyc"))
    for name in ("Snakefile", "config.yaml", "profiles", "workflow"):
        (folder / name).symlink_to(ROOT / name)
    return library


def environment(**changes):
    kept = {key: value for key, value in os.environ.items() if key != "XLING_TREEBANKS"}
    return kept | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"} | changes


def run(*command, cwd=None, stdin=None, code=0, **variables):
    result = subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        input=stdin or "",
        env=environment(**{key: str(value) for key, value in variables.items()}),
        capture_output=True,
        encoding="utf-8",
        timeout=900,
    )
    assert result.returncode == code, result.stdout[-2000:] + result.stderr[-6000:]
    return result


def snakemake(folder, *arguments, code=0, **variables):
    """Run the workflow in a folder, and return what it printed."""
    result = run("xling", "run", *arguments, cwd=folder, code=code, **variables)
    return result.stdout + result.stderr
