"""The list of families. To add one, write `families/<name>.py` and name it here."""

from importlib import import_module

from xling.errors import unknown_choice
from xling.experiments.setup import Family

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
)


def family_module(name: str) -> str:
    """The module that defines a family."""
    if name not in FAMILY_NAMES:
        raise unknown_choice("family", name, FAMILY_NAMES)
    return f"xling.experiments.families.{name}"


def load_family(name: str) -> Family:
    """A family by its name."""
    family: Family = import_module(family_module(name)).FAMILY
    return family
