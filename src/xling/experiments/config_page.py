"""`config.yaml` and the table in `docs/config.md`, written from the config model.

Run `python -m xling.experiments.config_page` in a checkout after changing a setting.
"""

import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml
from pydantic import BaseModel

from xling.experiments.config import Config
from xling.experiments.registry import FAMILY_NAMES
from xling.files import write_text

_TABLE_HEAD = "| Key | Default | Meaning |\n|---|---|---|\n"


def _settings(
    section: BaseModel, path: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], str, Any]]:
    for name, field in type(section).model_fields.items():
        value = getattr(section, name)
        yield (*path, name), field.description or str(value.__doc__), value
        if isinstance(value, BaseModel):
            yield from _settings(value, (*path, name))


def _defaults() -> Config:
    return Config(families=dict.fromkeys(FAMILY_NAMES, True))


def config_yaml() -> str:
    """Every setting at its default, with its description as a comment."""
    text = "# The workflow's settings. Override one with, say, `--config collection=sample`.\n"
    for path, description, value in _settings(_defaults()):
        if isinstance(value, BaseModel):
            entry = f"{path[-1]}:\n"
        else:
            flat = not isinstance(value, list) and not (isinstance(value, dict) and len(value) < 9)
            entry = yaml.safe_dump(
                {path[-1]: value}, default_flow_style=False if flat else None, sort_keys=False
            )
        gap = "\n" if len(path) == 1 else ""
        text += gap + textwrap.indent(f"# {description}\n{entry}", "  " * (len(path) - 1))
    return text


def config_table() -> str:
    """The same as a Markdown table."""
    rows = []
    for path, description, value in _settings(_defaults()):
        if not isinstance(value, BaseModel):
            shown = yaml.safe_dump([value], default_flow_style=True, width=999).strip()[1:-1]
            default = f"`{shown}`" if len(shown) < 60 else "see `config.yaml`"
            rows.append(f"| `{'.'.join(path)}` | {default} | {description} |\n")
    return _TABLE_HEAD + "".join(rows)


if __name__ == "__main__":
    write_text("config.yaml", config_yaml())
    page = Path("docs/config.md")
    write_text(page, page.read_text("utf-8").partition(_TABLE_HEAD)[0] + config_table())
