"""What the experiment runs on, and where its jobs leave their files."""

from collections.abc import Mapping
from pathlib import Path

from xling.errors import XlingError
from xling.experiments.papers.mcdonald.parallel_text import bitext_folders
from xling.experiments.study import Study

RULE, FOLDER = "projection_ratio", "projection-ratio"
# Whose direct transfer seeds the parser: the pivot's, or that of several sources.
ORIGINS = ("en", "multi")


def ratio_targets(study: Study) -> list[str]:
    """The targets with a bitext."""
    return [target for target in study.targets if bitext_folders(study, target)]


def ratios_of(study: Study) -> list[int]:
    """The parallel sentences for each seed sentence, rising."""
    return sorted(set(study.config.projection_ratio.ratios))


def check_can_run(study: Study, skipped_families: Mapping[str, str]) -> None:
    """Refuse a study that cannot run the experiment."""
    if reason := skipped_families.get("projection"):
        raise XlingError(f"{RULE} needs the family projection, which is skipped: {reason}")
    if not ratio_targets(study):
        raise XlingError(
            f"{RULE} needs a `bitext` section of a target and one of the pivot, "
            f"{study.config.projection.pivot}; the collection {study.name} has no such pair"
        )


def aligned_path(study: Study, target: str) -> Path:
    """The folder of a target's parsed and aligned pairs."""
    return study.work / FOLDER / target / "aligned"


def parses_path(study: Study, target: str, origin: str) -> Path:
    """A target's parses at each ratio and draw."""
    return study.work / FOLDER / target / f"{origin}.npz"


def stages_path(study: Study, target: str) -> Path:
    """What each stage of projection loses on a target."""
    return study.work / FOLDER / target / "stages.json"
