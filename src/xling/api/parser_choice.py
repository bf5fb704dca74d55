"""From a method's name to a parser for the user's text."""

import logging
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from xling.archive import Array, load_archive
from xling.errors import XlingError, unknown_choice
from xling.files import StrPath
from xling.methods import METHODS, StyledMethod, find_method
from xling.parsers.neural.model import KIND, NeuralModel
from xling.parsers.neural.parser import NeuralParser
from xling.parsers.protocol import Parser
from xling.treebank.corpus import Corpus
from xling.treebank.styles import Style

_LOG = logging.getLogger("xling")
CONCATENATION = "concatenation"


class Choice(NamedTuple):
    """How to make the parser from the text. Without `build`, the network parses."""

    build: Callable[[Corpus], Parser] | None = None
    prague_style: bool = False
    lexical: bool = False
    network: NeuralModel | None = None


def _say_sources(names: Sequence[str], weights: Array, lead: str = "leaning on") -> None:
    order = np.argsort(-weights, kind="stable")[:5]
    shares = [f"{names[i]} {weights[i]:.0%}" for i in order if weights[i] >= 0.005]
    _LOG.info("%s %s", lead, ", ".join(shares))


def network_for(text: Corpus, choice: Choice) -> NeuralParser:
    """The network that labels the trees, and that builds them if nothing else was chosen."""
    parser = NeuralParser(text, choice.network)
    if choice.build is None:
        leans = parser.model.recipe.get("source_vectors")
        lead = "leaning on" if leans else "closest sources:"
        _say_sources(parser.model.sources, parser.source_weights, lead)
    return parser


def _stored(path: StrPath) -> Choice:
    from xling.parsers.storage import Model

    if load_archive(path).kind == KIND:
        return Choice(network=NeuralModel.load(path))
    model = Model.load(path)
    return Choice(lambda text: model.parser, model.style == "P", model.parser.lexicalized)


def _from_text(styled: StyledMethod, rules: StrPath | None) -> Choice:
    if styled.method.name == "neural":
        return Choice()
    settings = {}
    if rules is not None:
        from xling.parsers.udp.rules import read_rules

        settings["rules"] = read_rules(rules)
    return Choice(partial(styled, **settings), styled.styles == "P", styled.method.reads_words)


def _from_treebanks(styled: StyledMethod, folder: StrPath) -> Choice:
    if not (path := Path(folder, styled.method.name, f"{styled.styles}.npz")).exists():
        raise XlingError(
            f"{path} is missing; train it with "
            f"`xling train TREEBANK… -o {folder} --concatenate --style {styled.styles}`"
        )
    return _stored(path)


def _from_sources(styled: StyledMethod, folder: StrPath) -> Choice:
    from xling.transfer.from_sources import Transfer
    from xling.transfer.sources import Source, load_sources

    sources = load_sources(folder)
    style: Style = "P" if styled.styles.endswith("P") else "S"

    def build(text: Corpus) -> Parser:
        transfer = Transfer(sources, text)
        if styled.method.weighs_sources:
            _say_sources([one.name for one in transfer.in_styles(style)], transfer.weights(style))
        parser = styled(transfer)
        if isinstance(parser, Source):
            _LOG.info("leaning on %s", parser.name)
        return parser

    lexical = styled.method.reads_words or any(source.lexicalized for source in sources)
    return Choice(build, style == "P", lexical)


def choose(
    method: str | None = None,
    sources: StrPath | None = None,
    model: StrPath | None = None,
    rules: StrPath | None = None,
) -> Choice:
    """Check the options and load what they name, before any text is read."""
    if rules is not None and method not in ("udp", "udp-S"):
        raise XlingError("--rules goes with --method udp")
    if model is not None:
        if method is not None or sources is not None:
            raise XlingError("--model is a whole parser; leave out --method and --sources")
        return _stored(model)
    if method is None:
        method = "neural" if sources is None else "weighted-tree"
    if not (styled := find_method(method)):
        names = (
            name.removesuffix("-S") if one.method.needs == "text" else name
            for name, one in METHODS.items()
        )
        raise unknown_choice("method", method, names)
    if styled.method.needs == "text":
        if sources is not None:
            _LOG.warning("the method %s uses no source parsers; --sources is ignored", method)
        return _from_text(styled, rules)
    if sources is None:
        raise XlingError(
            f"the method {method} needs source parsers: train them with "
            "`xling train TREEBANK… -o DIR`, and add `--sources DIR`"
        )
    if styled.method.needs == "treebanks":
        return _from_treebanks(styled, sources)
    return _from_sources(styled, sources)
