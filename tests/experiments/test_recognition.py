"""A network never scores a language that it has seen, whatever the sheet calls it."""

from pathlib import Path

import pytest
from support import ROOT, needs_shared, ud_file

from xling.archive import load_archive
from xling.experiments.config import read_config
from xling.experiments.data.sheet import read_collection
from xling.experiments.lab import Lab
from xling.experiments.papers.own.setups import neural
from xling.experiments.papers.own.setups.recognition import identify
from xling.experiments.steps.run_family import run_family
from xling.experiments.study import Study
from xling.parsers.neural.model import NeuralModel
from xling.treebank.features.ngrams import ngram_counts
from xling.treebank.reader import read_treebank

MODELS = ROOT / "models/neural"


@pytest.fixture
def lab_of(tmp_path, monkeypatch, write):
    """A lab for one renamed target that has only a test section."""
    monkeypatch.chdir(tmp_path)

    def make(corpus, models=MODELS):
        sheet = write("language\tsection\tfile\nrenamed\ttest\tunused\n", "mine.tsv")
        study = Study.of(read_collection(sheet), read_config({"neural": {"models": str(models)}}))
        corpus.save(study.treebank_path("renamed", "test", "S"))
        return Lab(study, "renamed")

    return make


@needs_shared
@pytest.mark.parametrize(
    ("treebank", "language", "fold"),
    [
        ("Japanese-GSD", "ja", "fold-1"),
        ("Urdu-UDTB", "ur", "fold-2"),
        ("Basque-BDT", "eu", "fold-5"),
    ],
)
def test_a_renamed_language_gets_its_fold_with_words_or_without(lab_of, treebank, language, fold):
    corpus = read_treebank(ud_file(treebank, "test"))
    for view in (corpus, corpus.delexicalized()):
        decision = neural.choose_network(lab_of(view))
        assert (decision.name, list(decision.recognised)) == (fold, [language])


@needs_shared
def test_another_treebank_of_a_language_is_told_from_its_relative(lab_of):
    # By its tags, Czech PUD is closer to the Slovak source than to the Czech one.
    corpus = read_treebank(ud_file("Czech-PUD", "test"))
    assert identify(corpus)[0] == "cs"
    assert neural.choose_network(lab_of(corpus)).name == "fold-1"


def test_an_unseen_language_gets_the_network_of_all_languages(lab_of, sample):
    decision = neural.choose_network(lab_of(sample("vso")))
    assert (decision.name, decision.recognised) == ("all-languages", {})


def test_a_target_that_every_network_has_seen_is_not_scored(lab_of, sample, monkeypatch):
    model = NeuralModel.load(MODELS / "all-languages.npz")
    model.trigrams[0] = ngram_counts(sample("vso"))
    model.save(only := Path("only.npz"))
    monkeypatch.setattr(neural, "BUILT_IN", only)
    study = lab_of(sample("vso"), models="absent").study
    run_family(study, "neural", "renamed", ["neural-S", "neural-baseline-S"])
    _, meta, parses = load_archive(study.parses_path("neural", "renamed"))
    assert not parses
    assert meta["measured"]["recognised"] == {model.sources[0]: "the same tags in `test`"}
