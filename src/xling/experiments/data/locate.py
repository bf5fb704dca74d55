"""Finding each row's files: in the user's folders or archives, else in the download cache."""

import glob
import hashlib
import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from xling.errors import InputError, XlingError, unknown_choice
from xling.experiments.config import Config
from xling.experiments.data.download import ADVICE
from xling.experiments.data.release_archive import find_archive
from xling.experiments.data.sheet import Collection, Entry
from xling.experiments.study import Study
from xling.files import cache_folder

GENERATED = "generated:"


class TreebankFile(NamedTuple):
    """A section's file. With a `url`, it is downloaded to `path` if it is not there yet."""

    section: str
    path: str
    checksum: str = ""
    url: str | None = None


def download_folder() -> Path:
    """Where downloads are kept, for all runs of one user."""
    return cache_folder().absolute() / "treebanks"


def _search(entry: Entry, folders: list[Path]) -> list[str]:
    """The release's top folder may be left out, so that its parent or itself can be named."""
    path = PurePosixPath(entry.file)
    shorter = (
        [PurePosixPath(*path.parts[1:])] if len(path.parts) > 2 and "*" not in entry.file else []
    )
    for folder in folders:
        for relative in (path, *shorter):
            found: dict[str, str] = {}
            for suffix in (".gz", ""):
                if "*" in entry.file:
                    matches = glob.glob(
                        os.path.join(glob.escape(str(folder)), f"{relative}{suffix}")
                    )
                else:
                    matches = list(filter(os.path.isfile, [str(folder / f"{relative}{suffix}")]))
                found |= {match.removesuffix(suffix): match for match in matches}
            if found:
                return [found[name] for name in sorted(found)]
    return []


def _unpacked_path(collection: Collection, entry: Entry) -> str:
    return f"work/{collection.name}/unpacked/{entry.file}"


def _files_of(entry: Entry, collection: Collection, folders: list[Path]) -> list[TreebankFile]:
    if entry.file.startswith(GENERATED):
        count = entry.file.removeprefix(GENERATED)
        path = f"work/{collection.name}/generated/{entry.language}.{entry.section}.{count}.conllu"
        return [TreebankFile(entry.section, path)]
    if found := _search(entry, folders):
        return [TreebankFile(entry.section, path, entry.checksum) for path in found]
    if "*" not in entry.file and find_archive(entry.file, folders):
        return [TreebankFile(entry.section, _unpacked_path(collection, entry), entry.checksum)]
    if url := collection.url(entry):
        key = entry.checksum or hashlib.sha256(url.encode()).hexdigest()[:40]
        cached = download_folder() / key / PurePosixPath(entry.file).name
        return [TreebankFile(entry.section, str(cached), entry.checksum, url)]
    if collection.skips_absent_files:
        return []
    cause = f"{entry.file} is not under {' or '.join(map(str, folders))}.\n{ADVICE}"
    raise InputError(collection.sheet, entry.line, cause)


def _places(collection: Collection, config: Config) -> list[Path]:
    """The folders and archives to look in, in order."""
    chosen = (config.treebanks, os.environ.get("XLING_TREEBANKS"))
    places = [Path(place).expanduser() for place in chosen if place]
    for place in places:
        if not place.exists() and not collection.artificial:
            raise XlingError(f"the treebanks' folder {place} does not exist.\n{ADVICE}")
    return [*places, collection.sheet.parent, Path()]


def packed_files(
    collection: Collection, config: Config, files: Mapping[str, list[TreebankFile]]
) -> dict[str, dict[str, str]]:
    """For each archive, the members that `locate` chose, and the paths that it gave them."""
    chosen = {file.path for own in files.values() for file in own}
    archives: dict[str, dict[str, str]] = {}
    for entry in collection.entries:
        if (path := _unpacked_path(collection, entry)) in chosen:
            archive = find_archive(entry.file, _places(collection, config))
            archives.setdefault(str(archive), {})[entry.file] = path
    return archives


def locate(collection: Collection, config: Config) -> tuple[Study, dict[str, list[TreebankFile]]]:
    """The study of the languages that are at hand, and each one's files."""
    folders = _places(collection, config)
    listed = list(dict.fromkeys(entry.language for entry in collection.entries))
    for language in config.languages:
        if language not in listed:
            raise unknown_choice("language", language, listed)

    files: dict[str, list[TreebankFile]] = {}
    entries = []
    for entry in collection.entries:
        if entry.language in (config.languages or listed):
            found = _files_of(entry, collection, folders)
            if found:
                files.setdefault(entry.language, []).extend(found)
                entries.append(entry)
    study = Study.of(replace(collection, entries=tuple(entries)), config)
    if len(study.sources) < 2 or not study.scorable:
        cause = (
            f"a study needs two languages with a `train` section and one with a `test` section, "
            f"but {len(study.sources)} and {len(study.scorable)} were found.\n{ADVICE}"
        )
        raise InputError(collection.sheet, None, cause)
    for target in config.targets:
        if target not in study.scorable:
            raise unknown_choice("target", target, study.scorable)
    return study, files
