"""Where plain text might be cut into words and sentences, and the features at each such place.

A chunk is what stands between spaces. Its atoms are runs of letters, runs of digits, and marks.
"""

from collections.abc import Callable, Container, Iterator
from functools import cache
from itertools import groupby
from unicodedata import category, name

from xling.tokenizing.logistic import Candidate
from xling.treebank.strings import fold, without_accents

_LETTER, _DIGIT, _EDGE = "a", "0", " "
_APOSTROPHES = "'’`´"
_HYPHENS = "-‐‑="
# Word processors turn an apostrophe into `‘`, which before a word is a quotation mark.
_INSIDE_WORDS = ".:·_@/&~^+‘"
_INSIDE_NUMBERS = ".,:/"
_STOP_NAMES = ("FULL STOP", "QUESTION", "EXCLAMATION", "DANDA", "SOF PASUQ", "ELLIPSIS")
_LIKELY, _UNLIKELY = 2.5, -2.5


@cache
def _kind(character: str) -> str:
    """`_LETTER`, `_DIGIT`, a mark itself, or nothing for what belongs to the one before it."""
    group = category(character)
    if group[0] == "M" or group == "Cf":
        return ""
    if group[0] == "L" or group == "Co" or name(character, "").startswith("MODIFIER LETTER"):
        return _LETTER
    return _DIGIT if group[0] == "N" else character


def _atoms(chunk: str) -> list[tuple[str, str]]:
    """The kind and text of each atom."""
    if chunk.isalpha():
        return [(_LETTER, chunk)]
    kinds: list[str] = []
    for character in chunk:
        kinds.append(_kind(character) or (kinds[-1] if kinds else _LETTER))
    runs = groupby(zip(kinds, chunk, strict=True), key=lambda pair: pair[0])
    return [(kind, "".join(character for _, character in run)) for kind, run in runs]


def _holds_together(before: str, mark: str, after: str) -> bool:
    """Whether, by default, an atom between these two belongs to the word beside it."""
    if mark in (_LETTER, _DIGIT):
        return True
    if mark in _APOSTROPHES or mark in _HYPHENS:
        return _LETTER in (before, after) or before == after == _DIGIT
    if before == after == _DIGIT:
        return mark in _INSIDE_NUMBERS
    return before == after == _LETTER and mark in _INSIDE_WORDS


def _between_atoms(kinds: list[str], texts: list[str]) -> Candidate:
    """The place in the middle of four atoms."""
    _, left, right, _ = kinds
    together = _holds_together(*kinds[:3]) and _holds_together(*kinds[1:])
    is_dash = any(kinds[at] not in (_LETTER, _DIGIT) and len(texts[at]) > 1 for at in (1, 2))
    pair, around = left + right, "".join(kinds)
    features = (
        f"kinds {pair}",
        f"around {around}",
        f"before {around} {texts[0]} {texts[1]}",
        f"after {around} {texts[2]} {texts[3]}",
        f"left {pair} {texts[1]}",
        f"right {pair} {texts[2]}",
        f"lengths {around} {min(len(texts[1]), 3)} {min(len(texts[2]), 3)}",
        f"all {' '.join(texts)}",
    )
    return Candidate(_UNLIKELY if together and not is_dash else _LIKELY, features)


def _plain(letters: str) -> str:
    return without_accents(fold(letters))


def clitic_of(left: str, right: str) -> str:
    """The shorter side of a cut between letters, with a hyphen where it attaches."""
    left, right = _plain(left), _plain(right)
    return f"{left}-" if len(left) <= len(right) else f"-{right}"


def letter_places(chunk: str) -> Iterator[tuple[int, str, str, str]]:
    """Each place between two letters, the letters on its sides, and the mark after them."""
    atoms, start = _atoms(chunk), 0
    for (kind, text), (following, _) in zip(atoms, [*atoms[1:], (_EDGE, "")], strict=True):
        if kind == _LETTER:
            mark = following if following in _APOSTROPHES else ""
            for place in range(1, len(text)):
                if _kind(text[place]):
                    yield start + place, text[:place], text[place:], mark
        start += len(text)


def word_boundaries(
    chunk: str, clitics: Container[str], is_word: Callable[[str], bool]
) -> Iterator[tuple[int, Candidate]]:
    """Each place where a word might end. Letters part only beside one of the `clitics`."""
    atoms = [(_EDGE, ""), *_atoms(chunk), (_EDGE, "")]
    kinds, texts = [kind for kind, _ in atoms], [_plain(text) if text else "" for _, text in atoms]
    place = 0
    for first in range(len(atoms) - 3):
        place += len(atoms[first + 1][1])
        yield place, _between_atoms(kinds[first : first + 4], texts[first : first + 4])
    if not clitics:
        return
    for place, before, after, mark in letter_places(chunk):
        left, right = _plain(before), _plain(after)
        features = []
        if f"{left}-" in clitics:
            known = f"{is_word(right)} {is_word(left + right)}"
            features += [f"{left}-{right[:length]}" for length in range(4)]
            features += [f"{left}- {known}", f"- {known}", f"{left}- {min(len(right), 5)}"]
            features += [f"{fold(before)}+", f"{fold(before)[-2:]}+{fold(after)[:2]}", f"+{right}"]
        if f"-{right}" in clitics:
            known = f"{is_word(left)} {is_word(left + right)}"
            features += [f"{left[len(left) - length :]}_{right}{mark}" for length in range(4)]
            features += [f"_{right} {known}", f"_ {known}", f"_{right} {min(len(left), 5)}"]
            features += [f"*{fold(after)}", f"{fold(before)[-2:]}*{fold(after)}", f"{left}*"]
        if features:
            yield place, Candidate(_UNLIKELY, (*features, f"{left} {right}", f"{before} {after}"))


@cache
def _is_stop(mark: str) -> bool:
    title = name(mark, "")
    return "INVERTED" not in title and any(part in title for part in _STOP_NAMES)


def final_marks(chunk: str) -> str:
    """What follows the chunk's last letter or digit."""
    if chunk[-1].isalnum():
        return ""
    kinds = "".join(kind for kind, _ in _atoms(chunk))
    return kinds[max(kinds.rfind(_LETTER), kinds.rfind(_DIGIT)) + 1 :]


def _opening(chunk: str) -> str:
    """How a chunk begins: its first mark, if it has one, and the case of its first letter."""
    letter = next(filter(str.isalnum, chunk), "")
    case = "A" if letter.isupper() else "a" if letter.islower() else "0" * len(letter)
    return case if chunk[0] == letter else chunk[0] + case


def sentence_boundary(before: str, left: str, right: str) -> Candidate:
    """Whether a sentence ends between the chunks `left` and `right`."""
    marks, opening = final_marks(left), _opening(right)
    if not any(map(str.isalnum, left)) and before:
        marks = final_marks(before) + marks
    closes = len(opening) == 1 and (category(opening) in ("Pe", "Pf") or _is_stop(opening))
    is_initial = marks == "." and len(left) == 2 and left[0].isupper()
    ends = any(map(_is_stop, marks)) and marks[-1] not in ",;" and not (closes or is_initial)
    last, first = _plain(left), _plain(right)
    features = (
        f"marks {marks}",
        f"marks {marks} opening {opening}",
        f"last mark {marks[-1:]} {opening[-1]}",
        f"last {last}",
        f"first {bool(marks)} {first}",
        f"ending {last[-2:]}",
        f"beginning {marks} {first[:2]}",
        f"short {marks} {min(len(left), 5)} {_opening(left)}",
    )
    if not ends:
        return Candidate(2 * _UNLIKELY if not marks else _UNLIKELY, features)
    # Transcripts are often all in lower case. But a quotation may end inside a sentence.
    return Candidate(
        _LIKELY if opening[-1] != "a" else 0.5 if _is_stop(marks[-1]) else -1, features
    )
