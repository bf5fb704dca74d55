"""Whether a `config.yaml` in the working folder is meant for this workflow."""

import re
from difflib import get_close_matches
from pathlib import Path

import yaml

from xling.experiments.config import Config

# Many other programs have these keys too.
_COMMONPLACE = {"seed", "parser", "targets", "languages"}


def _top_keys(text: str) -> list[str]:
    try:
        content = yaml.safe_load(text)
    except yaml.YAMLError:
        return re.findall(r"(?m)^(\w+) *:", text)
    return list(map(str, content)) if isinstance(content, dict) else []


def is_our_config(path: Path) -> bool:
    """Whether it has only our keys, or one that only we would have, however it is misspelt.

    A file of ours with a mistake must be read, so that the mistake is reported.
    """
    keys = _top_keys(path.read_text("utf-8", errors="replace"))
    distinctive = Config.model_fields.keys() - _COMMONPLACE
    if keys and set(keys) <= Config.model_fields.keys():
        return True
    return any(get_close_matches(key, distinctive, cutoff=0.85) for key in keys)
