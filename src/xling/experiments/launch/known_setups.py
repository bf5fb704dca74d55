"""The name of every setup that some study could run, so that a mistyped one can be refused."""

from itertools import product

from xling.experiments.config import Config
from xling.experiments.data.sheet import SECTIONS
from xling.experiments.registry import FAMILY_NAMES, load_family
from xling.experiments.study import Language, Study
from xling.treebank.styles import STYLES

# A target that is in no subset.
_OUTSIDER = "outsider"


def _complete(study: Study, config: Config, style: str) -> Study:
    """The study as if it had every section of every language that the config names."""
    named = [*config.conll, *config.projection.languages, config.projection.pivot]
    named += [code for codes in config.subsets.values() for code in codes]
    languages = dict.fromkeys(
        [*study.languages, *named, _OUTSIDER], Language(sections=SECTIONS, group="dev")
    )
    properties = study.properties | {"style": style}
    return Study(name=study.name, properties=properties, languages=languages, config=config)


def known_setups(study: Study) -> set[str]:
    """The setups of every family, in either native style, under these settings and the defaults."""
    names = set()
    for config, style in product((study.config, Config()), STYLES):
        complete = _complete(study, config, style)
        for family, target in product(FAMILY_NAMES, [_OUTSIDER, *config.conll[:1], *study.targets]):
            names |= {setup.name for setup in load_family(family).setups(complete, target)}
    return names
