"""A new ELAN file, for a treebank whose sentences have times."""

import mimetypes
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import count
from pathlib import Path, PureWindowsPath

from xling.errors import InputError
from xling.export.elan.copy import Document
from xling.export.elan.markup import ASSOCIATION, SUBDIVISION, annotation, element, tier_type
from xling.export.elan.tiers import Slot, with_tree_tiers
from xling.export.example import printable
from xling.export.selection import name_of, names_of
from xling.treebank.conll import MISC, Sentence, misc_value
from xling.treebank.features.glosses import word_glosses
from xling.treebank.formats.igt.elan.trees import TreeWord
from xling.treebank.formats.igt.recording import milliseconds
from xling.viewer.lines import translations

# Each tier's parent, and its type's constraint.
_TIERS = {
    "ref": (None, None),
    "text": ("ref", ASSOCIATION),
    "word": ("ref", SUBDIVISION),
    "gloss": ("word", ASSOCIATION),
    "translation": ("ref", ASSOCIATION),
}
_SCHEMA = {
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:noNamespaceSchemaLocation": "http://www.mpi.nl/tools/elan/EAFv2.8.xsd",
}


@dataclass
class _Utterance:
    """One speaker's sentences in one stretch of time, which ELAN cannot let overlap another."""

    start: int
    end: int
    sentences: list[Sentence]


def _times(sentence: Sentence) -> tuple[float | None, float | None]:
    """The start and end, from the comments or from UD's times of words."""
    first, last = sentence.words[0][MISC], sentence.words[-1][MISC]
    start = sentence.comment("time_begin") or misc_value(first, "AlignBegin") or ""
    end = sentence.comment("time_end") or misc_value(last, "AlignEnd") or ""
    return milliseconds(start), milliseconds(end)


def _utterances(
    sentences: Sequence[Sentence],
) -> tuple[dict[str, list[_Utterance]], list[Sentence]]:
    """Each speaker's utterances, and the sentences that have no times."""
    timed, untimed = [], []
    for sentence in sentences:
        start, end = _times(sentence)
        if start is not None and end is not None and start < end:
            timed.append(_Utterance(round(start), round(end), [sentence]))
        else:
            untimed.append(sentence)
    speakers = defaultdict[str, list[_Utterance]](list)
    for utterance in sorted(timed, key=lambda one: one.start):
        own = speakers[printable(utterance.sentences[0].comment("speaker_id") or "")]
        if own and utterance.start < own[-1].end:
            own[-1].end = max(own[-1].end, utterance.end)
            own[-1].sentences += utterance.sentences
        else:
            own.append(utterance)
    return speakers, untimed


class _Writer:
    def __init__(self) -> None:
        self.times: list[int] = []
        self.slots: dict[str, Slot] = {}
        self.ids = (f"a{number}" for number in count(1))
        self.lines = defaultdict[str, list[str]](list)

    def add(self, tier: str, value: str, **links: str | None) -> str:
        name, kind = next(self.ids), "REF" if _TIERS[tier][0] else "ALIGNABLE"
        self.lines[tier] += annotation(kind, value, annotation_id=name, **links)
        return name

    def time_slot(self, time: int) -> str:
        self.times.append(time)
        return f"ts{len(self.times)}"

    def add_utterance(self, utterance: _Utterance) -> None:
        sentences = utterance.sentences
        start, end = self.time_slot(utterance.start), self.time_slot(utterance.end)
        whole = self.add("ref", name_of(sentences[0]), time_slot_ref1=start, time_slot_ref2=end)
        text = " ".join(one.comment("text") or "" for one in sentences)
        self.add("text", text, annotation_ref=whole)
        if free := [text for one in sentences for text in translations(one)[:1]]:
            self.add("translation", " ".join(free), annotation_ref=whole)
        last = None
        for sentence in sentences:
            for row, gloss in zip(sentence.words, word_glosses(sentence), strict=True):
                word = TreeWord.of(row)
                last = self.add("word", word.form, annotation_ref=whole, previous_annotation=last)
                self.slots[last] = Slot([word], is_same=True)
                if gloss:
                    self.add("gloss", gloss, annotation_ref=last)

    def tiers(self, speaker: str, utterances: list[_Utterance]) -> Iterator[str]:
        for utterance in utterances:
            self.add_utterance(utterance)
        suffix = speaker and f"@{speaker}"
        for tier, (parent, _) in _TIERS.items():
            yield from element(
                "TIER",
                self.lines.pop(tier, []),
                linguistic_type_ref=tier,
                parent_ref=parent and parent + suffix,
                participant=speaker,
                tier_id=tier + suffix,
            )

    def time_order(self) -> Iterator[str]:
        for number, time in sorted(enumerate(self.times, 1), key=lambda pair: pair[1]):
            yield from element("TIME_SLOT", time_slot_id=f"ts{number}", time_value=str(time))


def _address(recording: str, folder: Path) -> str:
    if (path := PureWindowsPath(recording)).is_absolute():
        return path.as_uri()
    return recording if ":" in recording else (folder / path.as_posix()).absolute().as_uri()


def _media(sentences: Sequence[Sentence], file: str, folder: Path) -> list[str]:
    names = dict.fromkeys(name for one in sentences if (name := one.comment("sound_url")))
    if len(names) > 1:
        cause = f"an ELAN file has one recording, and these sentences have: {', '.join(names)}"
        raise InputError(file, None, f"{cause}; choose those of one with --sentences")
    lines = []
    for name in names:
        kind = mimetypes.guess_type(name)[0] or "unknown"
        lines += element("MEDIA_DESCRIPTOR", media_url=_address(name, folder), mime_type=kind)
    return lines


def new_file(sentences: Sequence[Sentence], file: str, folder: Path) -> Document:
    """Tiers of sentences, words and trees for each speaker. Recordings are sought in `folder`."""
    speakers, untimed = _utterances(sentences)
    if not speakers:
        cause = "its sentences have no times, which a new ELAN file needs"
        raise InputError(file, None, f"{cause}; if they come from one, name it with --source")
    writer = _Writer()
    tiers = [line for speaker, own in speakers.items() for line in writer.tiers(speaker, own)]
    body = [
        *element("HEADER", _media(sentences, file, folder), time_units="milliseconds"),
        *element("TIME_ORDER", writer.time_order()),
        *tiers,
        *(line for tier, (_, kind) in _TIERS.items() for line in tier_type(tier, kind)),
    ]
    date = datetime.now(UTC).isoformat(timespec="seconds")
    root, *rest = element("ANNOTATION_DOCUMENT", body, date=date, format="2.8", version="2.8")
    schema = " ".join(f'{key}="{value}"' for key, value in _SCHEMA.items())
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', f'{root[:-1]} AUTHOR="" {schema}>', *rest]
    text = with_tree_tiers("\n".join(lines) + "\n", file, writer.slots)
    warnings = [f"left out {len(untimed)} with no times: {names_of(untimed)}"] if untimed else []
    return Document(text, "utf-8", untimed, warnings)
