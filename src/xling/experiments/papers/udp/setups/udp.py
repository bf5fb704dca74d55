"""The training-free parser."""

from xling.experiments.lab import Lab
from xling.experiments.setup import Family, Setup
from xling.experiments.study import Study
from xling.parsers.udp.parser import Udp
from xling.parsers.udp.rules import read_rules
from xling.treebank.corpus import Corpus


def udp_for(lab: Lab, text: Corpus) -> Udp:
    """UDP under the config's rules. As in the paper, it looks only at the text that it parses."""
    return Udp.for_text(text, lab.once("rules", lambda: read_rules(lab.config.udp.rules)))


def rules_file(study: Study, target: str) -> list[str]:
    """The user's rules, if there are any."""
    return [study.config.udp.rules] if study.config.udp.rules else []


FAMILY = Family(
    lambda study, target: [Setup("udp-S", lambda lab: udp_for(lab, lab.text()))],
    settings=("udp",),
    files=rules_file,
    warm_up=lambda treebank: Udp.for_text(treebank).parse(treebank),
    memory=500,
)
