"""Where a sentence is heard: the recording that the file names, and the times in it."""

import re

from xling.treebank.formats.igt.model import Values, own

SOUND = own("sound_url")
_TIME = re.compile(r"(?:(?:(\d{1,3}):)?(\d{1,2}):)?(\d{1,12})(?:[.,](\d{1,20}))?")
_SUFFIXES = "wav|mp3|mp4|m4a|m4v|ogg|oga|flac|aiff?|wma|mpe?g|mov|avi|webm"
_CLIP = re.compile(rf"(.{{1,500}}?\.(?:{_SUFFIXES}))((?:\s+[\d.:,]+){{0,3}})", re.IGNORECASE)


def milliseconds(text: str, unit: int = 1) -> float | None:
    """The time that `00:00:01.500`, `1.5` or `1500` means. A whole number counts in `unit` ms."""
    if not (time := _TIME.fullmatch(text.strip())):
        return None
    hours, minutes, whole, fraction = time.groups()
    if minutes is None and fraction is None:
        return unit * int(whole)
    seconds = 3600 * int(hours or 0) + 60 * int(minutes or 0) + int(whole)
    return round(1000 * (seconds + float(f"0.{fraction or 0}")))


def heard_at(sound: str, begin: float | None = None, end: float | None = None) -> Values:
    """A sentence's fields for its recording and its times in milliseconds, as far as known."""
    values: Values = ((SOUND, sound),) if sound else ()
    if begin is None or end is None:
        return values
    return (*values, (own("time_begin"), f"{begin:.0f}"), (own("time_end"), f"{end:.0f}"))


def clip(text: str) -> Values:
    """The same, from a field such as Toolbox's `tale.wav 4.8 10.9`; nothing from other text."""
    if not (match := _CLIP.fullmatch(text.strip())):
        return ()
    return heard_at(match[1], *(milliseconds(time, 1000) for time in match[2].split()[-2:]))
