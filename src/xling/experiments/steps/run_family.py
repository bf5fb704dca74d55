"""Running one family's setups on one target."""

from collections.abc import Sequence

import numpy as np

from xling.archive import save_archive
from xling.experiments.lab import Lab, OpenLab
from xling.experiments.registry import load_family
from xling.experiments.setup import UpperBound
from xling.experiments.study import Study, section_in


def run_family(study: Study, name: str, target: str, setups: Sequence[str]) -> None:
    """Write the heads `[parser, word]` of each of these setups, and the family's other figures."""
    family, lab = load_family(name), Lab(study, target)
    parses, unlisted = {}, []
    for setup in family.setups(study, target):
        if setup.name not in setups:
            continue
        built = setup.build(OpenLab.of(lab) if isinstance(setup, UpperBound) else lab)
        if built is None:
            continue
        text = lab.text(section_in(setup.variant))
        parsers = built if isinstance(built, Sequence) else [built]
        heads = np.stack([parser.parse(text) for parser in parsers])
        text.check_heads(heads)
        parses[setup.name] = heads.astype(np.int16)
        if not setup.listed:
            unlisted.append(setup.name)
    measured = family.measure(OpenLab.of(lab)) if family.measure else {}
    meta = {"unlisted": unlisted, "measured": measured}
    save_archive(study.parses_path(name, target), "parses", meta, parses)
