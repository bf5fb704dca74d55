"""A word's morphs: joined into one string, and giving the word its tag."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from xling.treebank.features.gloss_model import parse_gloss
from xling.treebank.formats.source import TagLookup
from xling.treebank.tagsets.aliases import is_affix_label, is_open_class

JOINTS = "-=~"
_UNANALYSED = re.compile(r"\*+|\?{1,3}|<Not Sure>")
_JOINT = re.compile(f"(?<=.)[{JOINTS}](?=.)")
_SPACED_JOINT = re.compile(f" ?([{JOINTS}]) ?")


class Morph(NamedTuple):
    """A morph's form, tag, gloss, and type as FLEx has it: `stem`, `suffix`, `enclitic`."""

    form: str
    tag: str
    gloss: str = ""
    type: str = ""


def is_unanalysed(value: str) -> bool:
    """Whether it is a program's mark for a missing analysis."""
    return bool(_UNANALYSED.fullmatch(value))


def closed_up(text: str) -> str:
    """`dog -PL` as `dog-PL`."""
    return _SPACED_JOINT.sub(r"\1", text)


def by_hyphens(morphs: Sequence[str]) -> list[list[str]]:
    """The morphs in words: an affix belongs with the neighbour that its hyphen points to."""
    groups: list[list[str]] = []
    for morph in morphs:
        if groups and (morph[0] in JOINTS or groups[-1][-1][-1] in JOINTS):
            groups[-1].append(morph)
        else:
            groups.append([morph])
    return groups


def word_form(forms: Sequence[str]) -> str:
    """The word that these morphs spell."""
    return "".join(form.strip(JOINTS) for form in forms) or "".join(forms)


def joined(forms: Sequence[str], parts: Sequence[str]) -> str:
    """One part a morph, with the hyphens and equals signs that the morphs' forms have."""
    pieces = []
    for index, part in enumerate(parts):
        if index:
            edges = [forms[index][:1], forms[index - 1][-1:], part[:1], parts[index - 1][-1:], "-"]
            pieces.append(next(edge for edge in edges if edge and edge in JOINTS))
            part = part.lstrip(JOINTS)
        pieces.append((part.rstrip(JOINTS) if index < len(parts) - 1 else part) or "_")
    return "".join(pieces)


def _split(morph: Morph) -> Iterator[Morph]:
    """`t-r-en` over `INC-E3S-VT` is three morphs, and its hyphens do not say which is the stem."""
    tags, glosses = _JOINT.split(morph.tag), _JOINT.split(morph.gloss)
    are_parts = len(tags) in (len(glosses), len(_JOINT.split(morph.form)))
    # `pro-form` is one tag.
    if len(tags) == 1 or not (are_parts or any(map(is_affix_label, tags))):
        yield morph
        return
    glosses = glosses if len(glosses) == len(tags) else [""] * len(tags)
    for tag, gloss in zip(tags, glosses, strict=True):
        yield morph._replace(tag=tag, gloss=gloss)


def _is_affix(morph: Morph) -> bool:
    is_bound = morph.form != morph.form.strip(JOINTS) or morph.tag != morph.tag.strip(JOINTS)
    return is_bound or is_affix_label(morph.type) or ">" in morph.tag


def _derived(tag: str, affixes: Sequence[Morph], lookup: TagLookup) -> str:
    """The tag after each affix such as `v>n`. Of two that could apply, the earlier does first."""
    steps = [morph.tag.strip(JOINTS).partition(">")[::2] for morph in affixes if ">" in morph.tag]
    steps = [(old, new) for old, new in steps if old == tag or lookup(new) is not None]
    while steps:
        step = next((one for one in steps if lookup(one[0]) == lookup(tag)), steps[0])
        steps.remove(step)
        tag = step[1].strip()
    return tag


def stem_tag(morphs: Sequence[Morph], lookup: TagLookup) -> str:
    """The word's tag: its stem's, or in a compound its last stem's, as affixes have changed it."""
    parts = [part for morph in morphs for part in _split(morph)]
    stems = [index for index, part in enumerate(parts) if not _is_affix(part)]
    tags = {index: parts[index].tag.strip(JOINTS) for index in stems or range(len(parts))}

    def likelihood(index: int) -> tuple[bool, bool, bool, int]:
        is_lexical = bool(parse_gloss(parts[index].gloss).words)
        return is_lexical, is_open_class(tags[index]), lookup(tags[index]) is not None, index

    usable = [i for i, t in tags.items() if t and not is_unanalysed(t) and not is_affix_label(t)]
    if not usable:
        return _derived("", parts, lookup)
    stem = max(usable, key=likelihood) if len(usable) > 1 else usable[0]
    return _derived(tags[stem], parts[stem + 1 :] + parts[:stem][::-1], lookup)
