"""The matrix of KLcpos3 from each target to each source."""

import numpy as np

from xling.experiments.study import Study
from xling.experiments.tsv import tsv_text
from xling.files import StrPath, write_text
from xling.treebank.corpus import Corpus
from xling.treebank.features.ngrams import kl_divergence, ngram_counts


def write_klcpos3(study: Study, path: StrPath) -> None:
    """Write the matrix with one row a target and one column a source."""
    counts = {}
    for language in dict.fromkeys(study.sources + study.scorable):
        text = Corpus.load(study.treebank_path(language, study.text_section(language), "S"))
        counts[language] = ngram_counts(text)
    sources = np.stack([counts[source] for source in study.sources])
    rows = [["target", *study.sources]]
    for target in study.scorable:
        rows.append([target, *(f"{value:.4f}" for value in kl_divergence(counts[target], sources))])
    write_text(path, tsv_text(rows))
