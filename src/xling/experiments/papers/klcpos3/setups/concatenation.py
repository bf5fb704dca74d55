"""One parser trained on all the other treebanks, one after another."""

from xling.experiments.method_family import method_setups
from xling.experiments.setup import Family

FAMILY = Family(lambda study, target: method_setups("concatenation"), minutes=20)
