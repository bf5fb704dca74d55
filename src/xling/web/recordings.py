"""Whether a file that the source calls a recording is one."""

import re
from pathlib import Path

_MEDIA_TYPES = {
    ".wav": "audio/wav",
    ".mp3": "audio/mpeg",
    ".m4a": "audio/mp4",
    ".aac": "audio/aac",
    ".flac": "audio/flac",
    ".ogg": "audio/ogg",
    ".oga": "audio/ogg",
    ".opus": "audio/ogg",
    ".aif": "audio/aiff",
    ".aiff": "audio/aiff",
    ".mp4": "video/mp4",
    ".m4v": "video/mp4",
    ".mov": "video/quicktime",
    ".webm": "video/webm",
    ".mkv": "video/x-matroska",
    ".ogv": "video/ogg",
    ".mpg": "video/mpeg",
    ".mpeg": "video/mpeg",
}
# The first bytes of those containers, and of a bare MP3 or AAC frame.
_SIGNATURE = re.compile(
    rb"RIFF|RF64|ID3|fLaC|OggS|FORM|....(ftyp|moov|mdat|wide)|\x1aE\xdf\xa3|\0\0\x01[\xb3\xba]"
    rb"|\xff[\xe0-\xfd]",
    re.DOTALL,
)


def media_type(path: Path) -> str | None:
    """Its type, if both its real name and its content are those of audio or video."""
    try:
        kind = _MEDIA_TYPES.get(path.resolve().suffix.lower())
        if kind is None or not path.is_file():
            return None
        with open(path, "rb") as stream:
            return kind if _SIGNATURE.match(stream.read(8)) else None
    except OSError:
        return None
