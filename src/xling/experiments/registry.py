"""The lists of families and of papers.

A family is `FAMILY` in `papers/<paper>/setups/<name>.py`, or in `families/<name>.py`.
A paper is `PAPER` in `papers/<paper>/tables.py`.
"""

from functools import cache
from importlib import import_module
from pathlib import Path

from xling.errors import XlingError, unknown_choice
from xling.experiments.lab import SourceKind
from xling.experiments.method_family import family_of_method
from xling.experiments.setup import Family
from xling.methods import REGISTERED, family_of

FAMILY_NAMES = (
    "transfer",
    "concatenation",
    "supervised",
    "subsets",
    "conll",
    "similarity",
    "normalization",
    "self_training",
    "twelve_tags",
    "full_stanford",
    "udp",
    "udp_study",
    "neural",
    "transition",
    "projection",
    "wide",
    *(family_of(method) for method in REGISTERED if method.family is None),
)
# In the order of the report's sections.
PAPER_NAMES = (
    "prague",
    "klcpos3",
    "overview",
    "udp",
    "mcdonald",
    "own",
)
PAPERS_FOLDER = Path(__file__).parent / "papers"
_OF_A_METHOD = {family_of(method): method for method in REGISTERED if method.family is None}


@cache
def family_module(name: str) -> str:
    """The module that defines a family."""
    if name not in FAMILY_NAMES:
        raise unknown_choice("family", name, FAMILY_NAMES)
    if name in _OF_A_METHOD:
        return family_of_method.__module__
    if name == "wide":
        return "xling.experiments.builtin.family"
    if (PAPERS_FOLDER.parent / "families" / f"{name}.py").exists():
        return f"xling.experiments.families.{name}"
    if path := next(PAPERS_FOLDER.glob(f"*/setups/{name}.py"), None):
        return f"xling.experiments.papers.{path.parent.parent.name}.setups.{name}"
    raise XlingError(f"the family {name} has no module: write experiments/families/{name}.py")


@cache
def load_family(name: str) -> Family:
    """A family by its name."""
    if name in _OF_A_METHOD:
        return family_of_method(_OF_A_METHOD[name])
    family: Family = import_module(family_module(name)).FAMILY
    return family


def find_kind(family: str, name: str) -> SourceKind:
    """One of a family's kinds of source parser."""
    return next(kind for kind in load_family(family).kinds if kind.name == name)


def paper_module(name: str) -> str:
    """The module that defines a paper."""
    return f"xling.experiments.papers.{name}.tables"
