"""A collection's sheet: a TSV with one row a file, under `# key: value` lines for the whole."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from xling.errors import InputError, unknown_choice
from xling.treebank.io.encodings import read_lines
from xling.treebank.styles import Style

# The first value is the default, and an empty tuple takes any text.
_PROPERTIES: dict[str, tuple[str, ...]] = {
    "description": (),
    "url": (),
    "families": (),
    "style": ("S", "P"),
    "roots": ("one", "several"),
    "tags": ("universal", "prague"),
    "cycles": ("refuse", "tolerate"),
    "absent": ("refuse", "skip"),
    "artificial": ("no", "yes"),
    "study": ("papers", "wide"),
}
_REQUIRED = ("language", "section", "file")
_OPTIONAL = ("group", "checksum", "stands_in_for", "remote")
SECTIONS = (
    "train", "test", "dev", "pool", "parallel", "predicted", "stanford-train", "stanford-test",
    "bitext",
)  # fmt: skip
_DOMAIN = re.compile(r"domain-\w+(-predicted)?", re.ASCII)
# Plain parallel text. The pivot's side may be one for each target, as in `bitext-de`.
_BITEXT = re.compile(r"bitext(?:-(\w+))?", re.ASCII)
_PATTERNS = {
    "language": (r"[A-Za-z0-9_]+", "letters, digits and _"),
    "file": (r".+", "a file's path"),
    "group": (r"dev|test|source|tune|report|", "dev, test, source, tune or report"),
    "checksum": (r"[0-9a-f]{40}|", "a git blob SHA-1, as `git hash-object FILE` prints it"),
}


def is_bitext(section: str) -> bool:
    """Whether a section is plain text, and no treebank."""
    return bool(_BITEXT.fullmatch(section))


@dataclass(frozen=True)
class Entry:
    """One row. `file` is relative to the treebanks' folder, and may be a glob."""

    language: str
    section: str
    file: str
    line: int
    group: str = ""
    checksum: str = ""
    stands_in_for: str = ""
    remote: str = ""


class SheetProperties:
    """What the `# key: value` lines mean."""

    properties: dict[str, str]

    @property
    def native_style(self) -> Style:
        """The style that the treebanks are annotated in."""
        return "P" if self.properties["style"] == "P" else "S"

    @property
    def single_root(self) -> bool:
        """Whether a tree has one root."""
        return self.properties["roots"] == "one"

    @property
    def prague_tags(self) -> bool:
        """Whether the files have Prague's positional tags, and not universal ones."""
        return self.properties["tags"] == "prague"

    @property
    def tolerates_cycles(self) -> bool:
        """Whether a sentence whose heads form a cycle is let through."""
        return self.properties["cycles"] == "tolerate"

    @property
    def skips_absent_files(self) -> bool:
        """Whether a row without its file is left out, and not refused."""
        return self.properties["absent"] == "skip"

    @property
    def artificial(self) -> bool:
        """Whether the languages are generated."""
        return self.properties["artificial"] == "yes"

    @property
    def is_wide(self) -> bool:
        """Whether it is the built-in parser's study, and not the papers'."""
        return self.properties.get("study") == "wide"

    @property
    def offered_families(self) -> list[str]:
        """The only families to run. Empty means all."""
        return self.properties["families"].replace(",", " ").split()


@dataclass(frozen=True)
class Collection(SheetProperties):
    """A sheet's rows and properties."""

    name: str
    sheet: Path
    properties: dict[str, str]
    entries: tuple[Entry, ...]

    def url(self, entry: Entry) -> str | None:
        """Where the entry's file is published, if anywhere."""
        if "://" in entry.remote:
            return entry.remote
        if entry.remote and self.properties["url"]:
            return f"{self.properties['url'].rstrip('/')}/{entry.remote}"
        return None


def find_sheet(name: str, folders: Sequence[Path]) -> Path:
    """The sheet at the path `name`, or the first `<name>.tsv` in one of the folders."""
    if name.endswith(".tsv"):
        if not Path(name).is_file():
            raise InputError(name, None, "no such sheet")
        return Path(name)
    sheets = {path.stem: path for folder in reversed(folders) for path in folder.glob("*.tsv")}
    if name not in sheets:
        raise unknown_choice("collection", name, sorted(sheets))
    return sheets[name]


def _rows(path: Path) -> Iterator[tuple[int, list[str]]]:
    separator = None
    for number, line in enumerate(read_lines(path), 1):
        if line.lstrip(' "').startswith("#"):
            yield number, [line.rstrip("\t,; ").strip(' "')]
        elif line.strip(" \t,;"):
            separator = separator or max("\t,;", key=line.count)
            yield number, [cell.strip() for cell in next(csv.reader([line], delimiter=separator))]


def _read_property(path: Path, number: int, comment: str) -> dict[str, str]:
    if not (match := re.fullmatch(r"#\s*([a-z_]+):\s*(.*)", comment)):
        return {}
    key, value = match.groups()
    if key not in _PROPERTIES:
        raise InputError(path, number, str(unknown_choice("property", key, _PROPERTIES)))
    if _PROPERTIES[key] and value not in _PROPERTIES[key]:
        raise InputError(path, number, str(unknown_choice(key, value, _PROPERTIES[key])))
    return {key: value}


def _read_header(path: Path, number: int, cells: list[str]) -> list[str]:
    header = [cell.lower() for cell in cells]
    for column in filter(None, header):
        if column not in _REQUIRED + _OPTIONAL:
            raise InputError(
                path, number, str(unknown_choice("column", column, _REQUIRED + _OPTIONAL))
            )
    if missing := [column for column in _REQUIRED if column not in header]:
        raise InputError(path, number, f"the header lacks the column {missing[0]!r}")
    return header


def _read_entry(path: Path, number: int, header: list[str], cells: list[str]) -> Entry:
    if any(cells[len(header) :]):
        raise InputError(path, number, f"more cells than the header's {len(header)} columns")
    row = dict.fromkeys(_REQUIRED + _OPTIONAL, "") | dict(zip(header, cells, strict=False))
    row.pop("", None)
    for column, (pattern, expected) in _PATTERNS.items():
        if not re.fullmatch(pattern, row[column]):
            raise InputError(path, number, f"{column} is {row[column]!r}; expected {expected}")
    section = row["section"]
    if not (section in SECTIONS or is_bitext(section) or _DOMAIN.fullmatch(section)):
        choices = (*SECTIONS, "bitext-<language>", "domain-<name>", "domain-<name>-predicted")
        raise InputError(path, number, str(unknown_choice("section", section, choices)))
    return Entry(line=number, **row)


def _check_bitexts(path: Path, entries: Sequence[Entry]) -> None:
    tagged = {entry.language for entry in entries if entry.section in ("train", "test")}
    translated = {entry.language for entry in entries if entry.section == "bitext"}
    for entry in entries:
        if not (match := _BITEXT.fullmatch(entry.section)):
            continue
        if entry.language not in tagged:
            cause = f"{entry.language} needs a `train` or `test` section, to learn its tags from"
            raise InputError(path, entry.line, cause)
        if match[1] and match[1] not in translated - {entry.language}:
            cause = f"this translates the `bitext` of another language, {match[1]}, which has none"
            raise InputError(path, entry.line, cause)


def read_collection(path: Path) -> Collection:
    """Read and check a sheet."""
    if not re.fullmatch(r"\w[\w.-]*", path.stem, re.ASCII):
        raise InputError(
            path, None, "a sheet's name may hold only letters, digits, `.`, `_` and `-`"
        )
    properties = {key: next(iter(choices), "") for key, choices in _PROPERTIES.items()}
    header: list[str] = []
    entries: dict[tuple[str, str, str], Entry] = {}
    for number, cells in _rows(path):
        if cells[0].startswith("#"):
            properties |= _read_property(path, number, cells[0])
        elif not header:
            header = _read_header(path, number, cells)
        else:
            entry = _read_entry(path, number, header, cells)
            first = entries.setdefault((entry.language, entry.section, entry.file), entry)
            if first is not entry:
                raise InputError(path, number, f"this row repeats line {first.line}")
    if not entries:
        raise InputError(path, 1, "the sheet lists no treebank")
    _check_bitexts(path, list(entries.values()))
    return Collection(path.stem, path, properties, tuple(entries.values()))
