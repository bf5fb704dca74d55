"""Tree combination from small sets of sources, on the targets that are in none of them."""

from functools import partial

from xling.experiments.first_order import FIRST_ORDER, method
from xling.experiments.setup import Family, Setup
from xling.experiments.study import Study
from xling.methods import TREE_METHODS


def usable_subsets(study: Study) -> dict[str, list[str]]:
    """The config's subsets whose languages the collection has."""
    found = {name: study.resolve(codes) for name, codes in study.config.subsets.items() if codes}
    return {
        name: codes
        for name, codes in found.items()
        if len(codes) == len(study.config.subsets[name])
    }


def _setups(study: Study, target: str) -> list[Setup]:
    subsets = usable_subsets(study)
    if any(target in languages for languages in subsets.values()):
        return []
    return [
        Setup(f"subset-{subset}-{name}", partial(method, name=name, languages=languages))
        for subset, languages in subsets.items()
        for name in TREE_METHODS
    ]


def _obstacle(study: Study) -> str | None:
    return None if usable_subsets(study) else "no subset has all its languages in the collection"


FAMILY = Family(_setups, kinds=(FIRST_ORDER,), settings=("subsets",), obstacle=_obstacle)
