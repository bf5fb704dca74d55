"""Where the command line would ask for a flag, the page asks a question, with a preview."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path
from typing import Any

from xling.api.tags import tags
from xling.errors import InputError
from xling.treebank.conll import squeeze
from xling.treebank.formats.igt.fields import FieldsError
from xling.treebank.io.encodings import EncodingError, read_lines
from xling.treebank.tagsets.tag_reader import TagsetError
from xling.viewer import explanations

Question = dict[str, Any]
_LOG = logging.getLogger("xling")
_PREVIEW_LINES, _PREVIEW_WIDTH = 2, 90
_ROLES = {"word": "words", "tag": "parts of speech", "gloss": "glosses", "morph": "morphs"}
_CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp1258": "Vietnamese",
    "cp874": "Thai",
    "mac-roman": "Old Macintosh",
    "gb18030": "Simplified Chinese",
    "big5": "Traditional Chinese",
    "shift-jis": "Japanese",
    "euc-kr": "Korean",
}


class OptionalFieldsError(FieldsError):
    """The file can be read with none of the candidates."""


@contextmanager
def stopping_at_fields_warning() -> Iterator[None]:
    """A warning that suggests `--fields` ends the reading, so that the page can ask first."""

    def stop(record: logging.LogRecord) -> bool:
        if isinstance(doubt := record.msg, FieldsError):
            raise OptionalFieldsError(
                doubt.path, doubt.line, doubt.cause, doubt.role, doubt.candidates
            )
        return True

    _LOG.addFilter(stop)
    try:
        yield
    finally:
        _LOG.removeFilter(stop)


def _fields_question(error: FieldsError) -> Question:
    none = {"value": "", "label": "None of them", "preview": []}
    return {
        "option": "fields",
        "title": f"Which field holds the {_ROLES.get(error.role, error.role)}?",
        "cause": f"xling cannot tell from {Path(error.path).name} itself.",
        "role": error.role,
        "candidates": [
            {"value": name, "label": name, "preview": [" · ".join(samples)[:_PREVIEW_WIDTH]]}
            for name, samples in error.candidates.items()
        ]
        + [none] * isinstance(error, OptionalFieldsError),
    }


def _encodings(error: EncodingError, source: Path) -> Iterator[dict[str, Any]]:
    """Each encoding that can read the file, with the lines at fault as it reads them."""
    names = {name: f"{region} ({name})" for name, region in _CODE_PAGES.items()}
    if error.has_strays:
        names = {error.encoding: "Unicode, with the few damaged letters marked"}
    numbers = list(error.lines)[:_PREVIEW_LINES]
    for encoding, label in names.items():
        with suppress(InputError):
            lines = list(islice(read_lines(source, encoding), max(numbers, default=0)))
            preview = [_excerpt(lines[number - 1]) for number in numbers if number <= len(lines)]
            yield {"value": encoding, "label": label, "preview": preview}


def _excerpt(line: str) -> str:
    """The part of a line where encodings begin to differ."""
    first = next((index for index, letter in enumerate(line) if not letter.isascii()), 0)
    return squeeze(line[max(0, first - _PREVIEW_WIDTH // 4) :])[:_PREVIEW_WIDTH]


def _encoding_question(error: EncodingError, source: Path) -> Question:
    title, cause = "In which of these do the letters look right?", "does not say how it is stored."
    if error.has_strays:
        title, cause = "Go on with a few damaged letters?", "has some bytes that are no letters."
    return {
        "option": "encoding",
        "title": title,
        "cause": f"{source.name} {cause}",
        "candidates": list(_encodings(error, source)),
    }


def _tags_question(source: Path, options: Mapping[str, Any]) -> Question:
    reading = {name: options.get(name) for name in ("encoding", "fields", "tag_map")}
    return {
        "option": "tag_map",
        "title": "What do your tags mean?",
        "cause": f"xling does not know all the tags of {source.name}. "
        "Choose the nearest universal tag for each. Your own tags are kept too.",
        "tags": [use._asdict() for use in tags(source, **reading)],
        "universal": explanations.TAGS,
    }


def question_for(error: InputError, source: Path, options: Mapping[str, Any]) -> Question | None:
    """The question whose answer would mend this error in reading the source, if there is one."""
    if Path(error.path).resolve() != source.resolve():
        return None
    if isinstance(error, FieldsError) and error.candidates:
        return _fields_question(error)
    if isinstance(error, EncodingError):
        return _encoding_question(error, source)
    if isinstance(error, TagsetError) and error.tags:
        return _tags_question(source, options)
    return None
