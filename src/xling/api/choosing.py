"""From a method's name to a parser for the user's text."""

import logging
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from xling.archive import Array, load_archive
from xling.errors import XlingError, unknown_choice
from xling.files import StrPath
from xling.parsers.neural.model import KIND, NeuralModel
from xling.parsers.neural.parser import NeuralParser
from xling.parsers.protocol import Parser
from xling.treebank.corpus import Corpus
from xling.treebank.styles import Style

_LOG = logging.getLogger("xling")
CONCATENATION = "concatenation"
_WITHOUT_SOURCES = ("neural", "udp", "dmv")
_SELF_TRAINED = ("self-trained-lex", "self-trained-delex")


class Choice(NamedTuple):
    """How to make the parser from the text. Without `build`, the network parses."""

    build: Callable[[Corpus], Parser] | None = None
    prague_style: bool = False
    lexical: bool = False
    network: NeuralModel | None = None


def _say_sources(names: Sequence[str], weights: Array) -> None:
    order = np.argsort(-weights, kind="stable")[:5]
    shares = [f"{names[i]} {weights[i]:.0%}" for i in order if weights[i] >= 0.005]
    _LOG.info("leaning on %s", ", ".join(shares))


def network_for(text: Corpus, choice: Choice) -> NeuralParser:
    """The network that labels the trees, and that builds them if nothing else was chosen."""
    parser = NeuralParser(text, choice.network)
    if choice.build is None:
        _say_sources(parser.model.sources, parser.source_weights)
    return parser


def _stored(path: StrPath) -> Choice:
    from xling.parsers.storage import Model

    if load_archive(path).kind == KIND:
        return Choice(network=NeuralModel.load(path))
    model = Model.load(path)
    return Choice(lambda text: model.parser, model.style == "P", model.parser.lexicalized)


def _without_sources(name: str, rules: StrPath | None) -> Choice:
    if name == "udp":
        from xling.parsers.udp.parser import Udp
        from xling.parsers.udp.rules import read_rules

        head_rules = read_rules(rules)
        return Choice(lambda text: Udp.for_text(text, head_rules))
    if name == "dmv":
        from xling.parsers.dmv.model import train_dmv

        return Choice(train_dmv)
    return Choice()


def _concatenation(folder: StrPath, style: str) -> Choice:
    if not (path := Path(folder, CONCATENATION, f"{style}.npz")).exists():
        raise XlingError(
            f"{path} is missing; train it with "
            f"`xling train TREEBANK… -o {folder} --concatenate --style {style}`"
        )
    return _stored(path)


def _with_sources(method: str | None, folder: StrPath | None) -> Choice:
    from xling.transfer.methods import METHODS, Transfer
    from xling.transfer.self_training import self_train
    from xling.transfer.sources import load_sources

    names = [*METHODS, f"{CONCATENATION}-P", *(f"{n}-S" for n in (CONCATENATION, *_SELF_TRAINED))]
    known = {name.removesuffix("-S"): name for name in names if not name.startswith("tree")}
    known |= {name: name for name in names} | {"tree": "tree-S-S-S"}
    known |= {f"tree-{style}": f"tree-{style}-{style}-{style}" for style in "PS"}
    if method is not None and method not in known:
        raise unknown_choice("method", method, [*_WITHOUT_SOURCES, *names])
    if folder is None:
        raise XlingError(
            f"the method {method} needs source parsers: train them with "
            "`xling train TREEBANK… -o DIR`, and add `--sources DIR`"
        )
    name = known[method or "weighted-tree"]
    if name.startswith(CONCATENATION):
        return _concatenation(folder, name[-1])
    sources = load_sources(folder)
    learns_words = name.startswith("self-trained-lex")

    def build(text: Corpus) -> Parser:
        transfer = Transfer(sources, text)
        style: Style = "P" if name.endswith("P") else "S"
        if name.startswith("selected"):
            _LOG.info("leaning on %s", transfer.selected(style).name)
        elif name.startswith(("weighted", "self")):
            _say_sources([one.name for one in transfer.in_styles(style)], transfer.weights(style))
        if name in METHODS:
            return METHODS[name](transfer)
        return self_train(transfer.interpolation("S", True), text, lexicalized=learns_words)

    lexical = learns_words or any(source.lexicalized for source in sources)
    return Choice(build, name.endswith("P"), lexical)


def choose(
    method: str | None = None,
    sources: StrPath | None = None,
    model: StrPath | None = None,
    rules: StrPath | None = None,
) -> Choice:
    """Check the options and load what they name, before any text is read."""
    plain = method.removesuffix("-S") if method else None
    if rules is not None and plain != "udp":
        raise XlingError("--rules goes with --method udp")
    if model is not None:
        if method is not None or sources is not None:
            raise XlingError("--model is a whole parser; leave out --method and --sources")
        return _stored(model)
    if plain in _WITHOUT_SOURCES or (method is None and sources is None):
        if sources is not None:
            _LOG.warning("the method %s uses no source parsers; --sources is ignored", method)
        return _without_sources(plain or "neural", rules)
    return _with_sources(method, sources)
