"""One parser trained on all the other treebanks, one after another."""

from xling.experiments.first_order import train
from xling.experiments.lab import Lab
from xling.experiments.setup import Family, Setup, with_arguments
from xling.parsers.protocol import Parser
from xling.treebank.corpus import Corpus
from xling.treebank.styles import STYLES, Style


def _concatenation(lab: Lab, style: Style) -> Parser:
    treebanks = [lab.treebank(language, style).delexicalized() for language in lab.others]
    return train(Corpus.concatenate(treebanks), lab.study)


FAMILY = Family(
    lambda study, target: [
        Setup(f"concatenation-{style}", with_arguments(_concatenation, style)) for style in STYLES
    ],
    minutes=20,
)
