"""Training one language's source parsers."""

import json

from xling.experiments.lab import SourceKind, load_treebank
from xling.experiments.study import Study, style_of
from xling.parsers.storage import Model
from xling.treebank.features.ngrams import ngram_counts


def train_source(study: Study, kind: SourceKind, language: str) -> None:
    """Write one language's parser in each of the kind's variants."""
    for variant in kind.variants:
        treebank = kind.view(load_treebank(study, language, kind.section, variant))
        checksums = study.checksums_path(language).read_text()
        provenance = {
            "collection": study.name,
            "checksums": json.loads(checksums)[kind.section],
            "words": treebank.words,
            "settings": study.config.model_dump(include={"seed", "parser", *kind.settings}),
        }
        parser, trigrams = kind.train(treebank, study), ngram_counts(treebank)
        model = Model(language, style_of(variant), parser, trigrams, provenance)
        model.save(study.model_path(kind.name, language, variant))
