"""Finding the recording that a sentence names, on this computer."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

from xling.editing.sentence import WorkingSentence
from xling.treebank.formats.igt.recording import milliseconds

_NAME = re.compile(r"^# sound_url = (.+)$", re.MULTILINE)


@dataclass(frozen=True)
class Recording:
    """Where a sentence can be heard, in seconds."""

    path: Path
    start: float | None
    end: float | None


def recording_name(text: str) -> str | None:
    """What a sentence in CoNLL-U calls its recording."""
    return found[1].strip() if (found := _NAME.search(text)) else None


def find_recording(name: str, folders: list[Path]) -> Path | None:
    """The file at that path or `file:` address; or one of its name, since folders get moved."""
    path = re.sub(r"^file:(//(localhost)?)?(/(?=[A-Za-z]:))?", "", name).replace("\\", "/")
    for spelling in dict.fromkeys((path, unquote(path))):
        # To look on another computer, Windows would send it the user's credentials.
        is_remote = spelling.replace("\\", "/").startswith("//") or "://" in spelling
        bare_name = re.split(r"[/\\]", spelling)[-1]
        for relative in [bare_name] if is_remote else [spelling, bare_name]:
            for folder in folders:
                if os.path.isfile(folder / relative):
                    return (folder / relative).resolve()
    return None


def recording_of(sentence: WorkingSentence, folders: list[Path]) -> Recording | None:
    """The sentence's recording, if it names one that is there."""
    if not (path := find_recording(sentence.comment("sound_url") or "", folders)):
        return None
    start, end = (milliseconds(sentence.comment(key) or "") for key in ("time_begin", "time_end"))
    return Recording(path, *(None if time is None else time / 1000 for time in (start, end)))
