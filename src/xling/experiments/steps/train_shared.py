"""Training a parser that several targets need."""

from xling.experiments.registry import load_family
from xling.experiments.study import Study
from xling.parsers.storage import Model
from xling.treebank.features.ngrams import ngram_counts


def train_shared(study: Study, family: str, name: str) -> None:
    """Write one of a family's shared parsers."""
    wanted = (one for target in study.scorable for one in load_family(family).shared(study, target))
    shared = next(one for one in wanted if one.name == name)
    treebank = shared.treebank(study)
    provenance = {"collection": study.name, "languages": shared.languages}
    model = Model(name, "S", shared.train(treebank, study), ngram_counts(treebank), provenance)
    model.save(study.shared_path(name))
