"""What each stage of projection from the pivot loses, shown by putting gold data in its place.

This reads the target's trees. Its parsers are oracles, and enter no verdict.
"""

import json
from typing import Any

import numpy as np

from xling.archive import Array
from xling.evaluation.attachment import by_sentence, percent, scored_words
from xling.experiments.lab import OpenLab, load_treebank
from xling.experiments.papers.mcdonald.parallel_text import (
    RETAGGED,
    bitext_folders,
    parallel_sections,
)
from xling.experiments.papers.mcdonald.parsers import pivot_of, pivot_parser, project_in
from xling.experiments.papers.mcdonald.ratio.align_bitext import Aligned
from xling.experiments.papers.mcdonald.ratio.layout import ratios_of, stages_path
from xling.experiments.papers.mcdonald.ratio.project_by_ratio import direct_parser
from xling.experiments.papers.mcdonald.setups.transition import train
from xling.experiments.study import PARALLEL_TREES, Study
from xling.files import write_text
from xling.parsers.arc_eager.model import ArcEagerParser
from xling.parsers.protocol import Parser
from xling.transfer.alignment import align
from xling.transfer.projection import ParallelText, align_score, projected_heads
from xling.treebank.corpus import Corpus
from xling.treebank.links import linked_words

_WIDER_BEAM = 4
Figures = dict[str, float]


def _uas(gold: Corpus, heads: Array) -> float:
    return percent(heads == gold.heads, scored_words(gold)["uas_nopunct"])


def _as_its_own_translation(treebank: Corpus) -> ParallelText:
    """Every arc of these trees is projected, and nothing is lost on the way."""
    return ParallelText(treebank, treebank.text(), treebank.positions.astype(np.int32))


def choice_among_best(parser: ArcEagerParser, parallel: ParallelText, gold: Corpus) -> Figures:
    """The UAS of each k-best list's first tree, of the one that ALIGN picks, and of the best."""
    source, target, links = parallel
    trees, scores = parser.k_best(target, parser.beam)
    found, links = np.isfinite(scores), links.astype(np.int32)
    agreement = [
        [align_score(source.heads[theirs], heads[own], links[own]) for heads in trees]
        for theirs, own in zip(source.spans(), target.spans(), strict=True)
    ]
    right = by_sentence(gold, (trees == gold.heads) & scored_words(gold)["uas_nopunct"])

    def uas_of_highest(values: Array) -> float:
        ranks = np.where(found, values, -np.inf).argmax(0)
        return _uas(gold, trees[np.repeat(ranks, gold.lengths), np.arange(gold.words)])

    return {
        "Trees in the list": float(found.sum(0).mean()),
        "First tree": _uas(gold, trees[0]),
        "Chosen tree": uas_of_highest(np.transpose(agreement)),
        "Best tree": uas_of_highest(right),
    }


class _Comparison:
    """One target, with the seed text and the pairs of the first draw at the highest ratio."""

    def __init__(self, lab: OpenLab) -> None:
        self.lab, self.study = lab, lab.study
        aligned = Aligned.load(lab.study, lab.target)
        self.seed_text, self.bitext = aligned.draw(lab, 0, ratios_of(lab.study)[-1])
        self.direct, self.test = direct_parser(lab, "en"), lab.gold("test", "S")

    def _test_uas(self, parser: Parser) -> float:
        return _uas(self.test, parser.parse(self.test.text()))

    def on_bitext(self) -> Figures:
        """Whether the bitext's sentences would help, if the arcs that came with them were good."""
        teacher = train(self.lab.gold("train", "S"), self.study, lexicalized=True)
        text, projected = self.bitext.target, projected_heads(self.bitext)
        taught = text.with_heads(teacher.parse(text))
        stages = project_in(
            self.study, self.direct, self.seed_text, _as_its_own_translation(taught)
        )
        scored = (projected > 0) & scored_words(text)["uas_nopunct"]
        return {
            "Words linked, %": percent(self.bitext.links > 0),
            "Projected arcs that the teacher has, %": percent(projected == taught.heads, scored),
            "en-dir arcs that it has, %": percent(self.direct.parse(text) == taught.heads, scored),
            "Teacher": self._test_uas(teacher),
            "en-seed": self._test_uas(stages.seeded),
            "After learning from the teacher": self._test_uas(stages.projected),
        }

    def _links_with_bitext(self, source: Corpus, target: Corpus) -> Array:
        sides = zip((source, target), self.bitext[:2], strict=True)
        first, second = (Corpus.concatenate(pair) for pair in sides)
        links = align(first, second, self.study.config.projection.alignment_iterations)
        return links[: target.words]

    def _condition(self, parallel: ParallelText, gold: Corpus, beam: int) -> Figures:
        stages = project_in(self.study, self.direct, self.seed_text, parallel, beam=beam)
        projected, words = projected_heads(parallel), scored_words(gold)["uas_nopunct"]
        covered, direct = words & (projected > 0), self.direct.parse(parallel.target)
        return {
            "Words with an arc, %": percent(covered, words),
            "Arcs right, %": percent(projected == gold.heads, covered),
            "en-dir right on them, %": percent(direct == gold.heads, covered),
            **choice_among_best(stages.seeded, parallel, gold),
            "Gain on the test section": (
                self._test_uas(stages.projected) - self._test_uas(stages.seeded)
            ),
        }

    def on_parallel_trees(self) -> dict[str, Any]:
        """Each stage's own accuracy, and projection as one stage after another becomes gold."""
        study, beam = self.study, self.study.config.transition.beam
        source, target = parallel_sections(self.lab)
        gold_source = load_treebank(study, pivot_of(study), PARALLEL_TREES, "S")
        gold = self.lab.gold(PARALLEL_TREES, "S")
        folders = bitext_folders(study, self.lab.target)
        tagged_source, tagged = (Corpus.load(folder / RETAGGED) for folder in folders)
        parser = self.lab.shared_parser(pivot_parser(study))
        from_words = tagged_source.with_heads(parser.parse(tagged_source))
        from_tags = source.with_heads(parser.parse(source))
        alone = align(source, target, study.config.projection.alignment_iterations)
        links = self._links_with_bitext(source, target)
        same_tag = source.tags[linked_words(source, target, links)] == target.tags
        accuracies = {
            "Target's tags": percent(tagged.tags == gold.tags),
            "Pivot's tags": percent(tagged_source.tags == gold_source.tags),
            "Pivot's UAS": _uas(gold_source, from_words.heads),
            "Pivot's UAS, gold tags": _uas(gold_source, from_tags.heads),
            "Words linked, %": percent(links > 0),
            "Links between equal gold tags, %": percent(same_tag, links > 0),
        }
        gold_pivot = ParallelText(gold_source, target, links)
        conditions = {
            "Aligned without the bitext": (ParallelText(from_words, tagged, alone), beam),
            "As in the experiment": (ParallelText(from_words, tagged, links), beam),
            "Gold tags": (ParallelText(from_tags, target, links), beam),
            "Gold tags and pivot trees": (gold_pivot, beam),
            f"The same, beam {_WIDER_BEAM * beam}": (gold_pivot, _WIDER_BEAM * beam),
            "The target's gold arcs": (_as_its_own_translation(gold), beam),
        }
        measured = {
            name: self._condition(parallel, gold, width)
            for name, (parallel, width) in conditions.items()
        }
        return {"accuracies": accuracies, "conditions": measured}


def compare_stages(study: Study, target: str) -> None:
    """Write whichever of the comparisons the collection has the trees for."""
    comparison, figures = _Comparison(OpenLab(study, target)), {}
    if target in study.sources:
        figures["bitext"] = comparison.on_bitext()
    languages = (pivot_of(study), target)
    if all(study.treebank_path(code, PARALLEL_TREES, "S").exists() for code in languages):
        figures |= comparison.on_parallel_trees()
    write_text(stages_path(study, target), json.dumps(figures))
