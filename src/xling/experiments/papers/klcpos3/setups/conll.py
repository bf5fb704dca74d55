"""The nine CoNLL languages of McDonald et al. (2011), as sources for each other."""

from functools import partial

from xling.experiments.first_order import (
    FIRST_ORDER,
    headline_methods,
    method,
    single_source_setups,
)
from xling.experiments.setup import Family, Setup
from xling.experiments.study import Study


def _setups(study: Study, target: str) -> list[Setup]:
    languages = study.resolve(study.config.conll)
    if target not in languages:
        return []
    languages.remove(target)
    return single_source_setups(study.native_style, "conll-", FIRST_ORDER, languages) + [
        Setup(f"conll-{name}", partial(method, name=name, languages=languages))
        for name in headline_methods(study.native_style)
    ]


def _obstacle(study: Study) -> str | None:
    enough = len(study.resolve(study.config.conll)) > 2
    return None if enough else "fewer than three of its languages are in the collection"


FAMILY = Family(_setups, kinds=(FIRST_ORDER,), settings=("conll",), obstacle=_obstacle)
