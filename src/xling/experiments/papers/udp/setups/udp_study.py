"""The comparisons and analyses of Martínez Alonso et al. (2017)."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from math import ceil
from typing import Any

import numpy as np

from xling.archive import Array
from xling.errors import XlingError
from xling.evaluation.attachment import percent, uas
from xling.experiments.first_order import train
from xling.experiments.lab import Lab, OpenLab
from xling.experiments.papers.udp.setups.udp import rules_file, udp_for
from xling.experiments.setup import Family, Setup
from xling.experiments.study import Study
from xling.parsers.adjacency import Adjacency
from xling.parsers.protocol import Parser
from xling.parsers.udp.baselines import RuleBaseline, TwoTagUdp
from xling.parsers.udp.released_baseline import ReleasedRuleBaseline
from xling.parsers.udp.rules import LEFT, RIGHT, has_prepositions
from xling.treebank.corpus import Corpus
from xling.treebank.tagsets.ud import ADP, TAGS

_SIDES = {"left": LEFT, "right": RIGHT}
_SAMPLE_SIZES = (1, 2, 5, 10, 15, 20, 50, 100)
_SAMPLES = 100


@dataclass(frozen=True)
class _UnderTags:
    """A parser that sees the test section under other tags."""

    parser: Parser
    tagged: Corpus

    def parse(self, corpus: Corpus) -> Array:
        return self.parser.parse(self.tagged)


def _predicted(lab: Lab, section: str = "test") -> Corpus:
    text = lab.text("predicted" if section == "test" else f"{section}-predicted")
    if not np.array_equal(text.offsets, lab.text(section).offsets):
        raise XlingError(
            f"{lab.target}: the predicted tags are for other sentences than `{section}`"
        )
    return text


def _msd(lab: Lab) -> Parser:
    """The same number of sentences from each other language, or all that it has, shuffled."""

    def sample_and_train() -> Parser:
        rng = np.random.default_rng(lab.config.seed)
        share = ceil(lab.config.udp.msd_sentences / len(lab.others))
        treebanks = (lab.treebank(language, "S").delexicalized() for language in lab.others)
        pool = Corpus.concatenate([t.select(rng.permutation(len(t))[:share]) for t in treebanks])
        return train(
            pool.select(rng.permutation(len(pool))[: lab.config.udp.msd_sentences]), lab.study
        )

    return lab.once("msd", sample_and_train)


def _baseline(lab: Lab, side: int) -> Parser:
    return RuleBaseline(udp_for(lab, lab.text()).rules, side)


def _released_baseline(lab: Lab, side: int) -> Parser:
    return ReleasedRuleBaseline(side)


def _adjacency(lab: Lab, side: int) -> Parser:
    return Adjacency(side)


def _setups(study: Study, target: str) -> list[Setup]:
    builds: dict[str, Callable[[Lab], Parser]] = {
        "udp-no-pagerank": lambda lab: replace(udp_for(lab, lab.text()), pagerank=False),
        "udp-no-personalization": lambda lab: replace(udp_for(lab, lab.text()), personalized=False),
        "udp-two-tags": lambda lab: TwoTagUdp(lab.text()),
        "msd": _msd,
    }
    for name, side in _SIDES.items():
        builds[f"rule-baseline-{name}"] = partial(_baseline, side=side)
        builds[f"released-rule-baseline-{name}"] = partial(_released_baseline, side=side)
        builds[f"adjacency-{name}"] = partial(_adjacency, side=side)
    if "predicted" in study.languages[target].sections:
        builds["udp-predicted"] = lambda lab: _UnderTags(
            udp_for(lab, _predicted(lab)), _predicted(lab)
        )
        builds["msd-predicted"] = lambda lab: _UnderTags(_msd(lab), _predicted(lab))
    return [Setup(f"{name}-S", build) for name, build in builds.items()]


def _direction(lab: OpenLab, gold: Corpus) -> dict[str, Any]:
    """How often a few sentences give the same adposition direction as the whole text."""
    rules, rng = udp_for(lab, gold).rules, np.random.default_rng(lab.config.seed)
    whole, text = has_prepositions(gold, rules), gold.delexicalized().text()
    agreement = {}
    for size in _SAMPLE_SIZES:
        samples = (text.select(rng.permutation(len(text))[:size]) for _ in range(_SAMPLES))
        agreement[size] = percent(np.array([has_prepositions(s, rules) == whole for s in samples]))
    true = percent(gold.heads > gold.positions, gold.tags == ADP) > 50
    return {"direction_right": whole == true, "direction_agreement": agreement}


def _domain(lab: OpenLab, section: str) -> dict[str, float]:
    gold = lab.gold(section, "S")
    text = gold.text()
    scores = {"BL_G": max(uas(gold, _baseline(lab, side).parse(text)) for side in _SIDES.values())}
    versions = {"G": text}
    if f"{section}-predicted" in lab.study.languages[lab.target].sections:
        versions["P"] = _predicted(lab, section)
    for name, tagged in versions.items():
        scores[f"MSD_{name}"] = uas(gold, _msd(lab).parse(tagged))
        scores[f"UDP_{name}"] = uas(gold, udp_for(lab, tagged).parse(tagged))
    return scores


def _measure(lab: OpenLab) -> dict[str, Any]:
    gold, sections = lab.gold("test", "S"), lab.study.languages[lab.target].sections
    correct = udp_for(lab, lab.text()).parse(lab.text()) == gold.heads
    domains = [name for name in sections if name.startswith("domain-") and name.count("-") == 1]
    figures = _direction(lab, gold) | {
        "by_tag": {name: percent(correct, gold.tags == tag) for tag, name in enumerate(TAGS)},
        "root": percent(correct, gold.heads == 0),
        "domains": {name.removeprefix("domain-"): _domain(lab, name) for name in domains},
    }
    if "dev" in sections:
        figures["dev"] = uas(
            lab.gold("dev", "S"), udp_for(lab, lab.text("dev")).parse(lab.text("dev"))
        )
    if "predicted" in sections:
        figures["tagging"] = percent(_predicted(lab).tags == gold.tags)
    return figures


FAMILY = Family(
    _setups,
    settings=("udp",),
    obstacle=lambda study: (
        None
        if study.having("test", "predicted") or study.artificial
        else "it runs on a collection with predicted tags, such as `ud-1.2`"
    ),
    measure=_measure,
    files=rules_file,
)
