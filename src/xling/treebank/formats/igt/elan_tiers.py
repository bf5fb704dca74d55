"""ELAN's tiers as sentences of words of morphs, whether links or only times relate them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from xling.treebank.formats.igt.aligned_lines import by_hyphens, phrase_of, tokens
from xling.treebank.formats.igt.elan_annotations import (
    Annotation,
    Tier,
    find_speakers,
    link_by_time,
    overlap,
)
from xling.treebank.formats.igt.fields import given_roles, named, role_of, unsettled
from xling.treebank.formats.igt.interlinear import JOINTS, Phrase, Values, Word
from xling.treebank.formats.source import Source

_OF_SENTENCES = ("sentence", "text", "translation", "speaker", "document")
_OF_WORDS = ("morph", "gloss", "tag", "xpos", "lemma", "feats", "type")


class _Levels(NamedTuple):
    sentence: Tier
    word: Tier | None
    morph: Tier | None


def _holds_words(tier: Tier) -> bool:
    values = [one.value.strip() for one in tier.sample()]
    return bool(values) and 4 * sum(" " in value for value in values) <= len(values)


def _word_name(tiers: Sequence[Tier], source: Source) -> str | None:
    """The tier that is named for words, or else the one that splits sentences into single words."""
    if names := named("word", dict.fromkeys(tier.name for tier in tiers if _holds_words(tier))):
        return names[0]
    candidates = [
        tier
        for tier in tiers
        if role_of(tier.name) in (None, "text") and tier.divides and _holds_words(tier)
        if tier.parent or (role_of(tier.name) == "text" and len(tiers) > 1)
    ]
    outermost = {t.name for t in candidates if not set(candidates) & set(t.lineage()) - {t}}
    if len(outermost) > 1:
        problem = "cannot tell which tier has the words"
        raise unsettled(source, None, problem, dict.fromkeys(tier.name for tier in tiers))
    return next(iter(outermost), None)


def _by_speaker(tiers: Sequence[Tier], speaker: str) -> list[Tier]:
    return [tier for tier in tiers if tier.speaker == speaker] or list(tiers)


def _sentence_tier(words: Tier, tiers: Sequence[Tier], source: Source) -> Tier:
    if parent := words.level().parent:
        return parent.level()
    wider = [
        tier
        for tier in tiers
        if not tier.parent and tier is not words.level() and role_of(tier.name) not in _OF_WORDS
        if 0 < len(tier.annotations) <= len(words.annotations)
    ]
    if not wider:
        raise source.error(None, f"no tier groups the words of {words.name!r} into sentences")
    # The tier that is named for sentences, or else the finest.
    order = {"sentence": 0, "text": 1, "translation": 2}
    chosen = min(
        _by_speaker(wider, words.speaker),
        key=lambda tier: (order.get(role_of(tier.name) or "", 3), -len(tier.annotations)),
    )
    link_by_time(words.level(), chosen)
    return chosen


def _morph_tier(words: Tier, tiers: Sequence[Tier], name: str | None) -> Tier | None:
    below = [tier for tier in tiers if tier.parent and tier.parent.level() is words.level()]
    loose = [tier for tier in tiers if not tier.parent and tier.speaker == words.speaker]
    for tier in tiers:
        if tier.name == name and tier in loose:
            link_by_time(tier, words.level())
            return tier
        if (
            tier.name == name
            and words.level() in tier.level().lineage()
            and tier.level() is not words.level()
        ):
            return tier
    return next((tier for tier in below if tier.divides and role_of(tier.name) is None), None)


def _attach_loose_tiers(tiers: Sequence[Tier], chains: Sequence[_Levels]) -> None:
    """A tier with no parent goes under the sentences, words or morphs that it coincides with."""
    placed = {tier for chain in chains for tier in chain.sentence.lineage()}
    for tier in tiers:
        if tier.parent or tier in placed:
            continue
        own = [chain for chain in chains if chain.sentence.speaker == tier.speaker] or chains
        levels = [one.level() for c in own for one in (c.word, c.morph, c.sentence) if one]
        if role_of(tier.name) in _OF_SENTENCES:
            levels = [chain.sentence for chain in own]
        link_by_time(tier, max(levels, key=lambda level: overlap(tier, level)))


class _Reader:
    def __init__(self, tiers: Sequence[Tier], chains: Sequence[_Levels]) -> None:
        self.levels = {one.level() for chain in chains for one in chain if one}
        self.children: dict[Annotation | None, list[tuple[Tier, Annotation]]] = {}
        for tier in tiers:
            for one in tier.annotations:
                self.children.setdefault(one.parent, []).append((tier, one))

    def values(self, tier: Tier, unit: Annotation) -> list[tuple[str, str]]:
        """The unit's text, and that of all under it which is no unit of a lower level."""
        values = [(tier.name, unit.value)]
        for lower, one in self.children.get(unit, ()):
            if lower not in self.levels:
                values += self.values(lower, one)
        return values

    def parts(self, unit: Annotation, level: Tier) -> Iterator[Annotation]:
        """The units of a lower level inside this one."""
        for lower, one in self.children.get(unit, ()):
            if lower is level:
                yield one
            elif lower not in self.levels:
                yield from self.parts(one, level)

    def unit(self, tier: Tier, unit: Annotation) -> Values:
        """A word's or morph's values, with the text on `tier` first."""
        values = sorted(self.values(tier.level(), unit), key=lambda pair: pair[0] != tier.name)
        return tuple(values if values[0][0] == tier.name else [(tier.name, ""), *values])

    def word(self, unit: Annotation, words: Tier, morphs: Tier | None) -> Word:
        values = self.unit(words, unit)
        if words.level().is_timed:
            values += (("AlignBegin", f"{unit.start:.0f}"), ("AlignEnd", f"{unit.end:.0f}"))
        if not morphs:
            return Word(values)
        return Word(
            values, tuple(self.unit(morphs, one) for one in self.parts(unit, morphs.level()))
        )


def _from_morphs(morphs: Sequence[Word]) -> list[Word]:
    """Words, where a sentence is divided straight into morphs."""
    rest = iter(morphs)
    words = []
    for forms in by_hyphens([morph.values[0][1] or "_" for morph in morphs]):
        form = "".join(one.strip(JOINTS) for one in forms) or "".join(forms)
        words.append(Word((("word", form),), tuple(next(rest).values for _ in forms)))
    return words


def _unsplit(line: int, values: Values, given: dict[str, str], source: Source) -> Phrase:
    """A sentence whose words are not annotated one by one, so that spaces must tell them apart."""
    filled: dict[str, str] = {}
    for name, text in values:
        if tokens(text):
            filled[name] = f"{filled[name]} {text}" if name in filled else text
    texts = [*named("word", filled), *named("text", filled), *named("sentence", filled)[1:]]
    if not (word := given["word"] if given.get("word") in filled else next(iter(texts), None)):
        return Phrase(line, values, [], [])
    roles = {name: role_of(name) for name in filled} | {name: role for role, name in given.items()}
    lines = {n: text for n, text in filled.items() if n == word or roles[n] in _OF_WORDS}
    morph = next((name for name in lines if roles[name] == "morph"), None)
    rest = tuple(pair for pair in values if pair[0] not in lines)
    return phrase_of(line, rest, [(line, lines)], word, morph, source)


def _chains(tiers: Sequence[Tier], given: dict[str, str], source: Source) -> list[_Levels]:
    names = dict.fromkeys(tier.name for tier in tiers)
    morph = given.get("morph") or next(iter(named("morph", names)), None)
    word = given.get("word") or _word_name(tiers, source) or morph
    chains = [
        _Levels(
            _sentence_tier(t, tiers, source),
            t,
            None if word == morph else _morph_tier(t, tiers, morph),
        )
        for t in tiers
        if t.name == word and _holds_words(t)
    ]
    # A speaker's sentences may not have been split into words.
    texts = [given.get("word"), *named("word", names), *named("text", names)]
    texts += [chain.sentence.name for chain in chains]
    for tier in tiers:
        heard = any(
            tier.speaker == c.sentence.speaker or c.sentence in tier.lineage() for c in chains
        )
        if tier.name in texts and not heard:
            chains.append(_Levels(tier.level(), None, None))
    if not chains:
        raise unsettled(source, None, "cannot tell which tier has the words", names)
    return chains


def tier_phrases(all_tiers: Sequence[Tier], source: Source) -> Iterator[Phrase]:
    """All speakers' sentences, in the order of time."""
    if not (tiers := [tier for tier in all_tiers if tier.annotations]):
        return
    find_speakers(tiers)
    given = given_roles(source, dict.fromkeys(tier.name for tier in tiers), None)
    chains = _chains(tiers, given, source)
    _attach_loose_tiers(tiers, chains)
    reader = _Reader(tiers, chains)
    units = [(unit, chain) for chain in chains for unit in chain.sentence.annotations]
    told: set[Annotation] = set()
    for unit, (sentence, words, morphs) in sorted(units, key=lambda pair: pair[0].start):
        values = reader.values(sentence, unit)
        # What a paragraph or a whole text says goes with its first sentence.
        ancestors = list(zip(sentence.lineage(), _ancestry(unit), strict=False))
        if len(ancestors) > 1 and ancestors[-1][1] not in told:
            told.add(ancestors[-1][1])
            values += reader.values(*ancestors[-1])
        values += [("speaker", sentence.speaker)] if sentence.speaker else []
        values += [("time_begin", f"{unit.start:.0f}"), ("time_end", f"{unit.end:.0f}")]
        parts = list(reader.parts(unit, words.level())) if words else []
        found = [(one.line, reader.word(one, words, morphs)) for one in parts if words]
        found = [
            (line, word) for line, word in found if word.morphs or any(v for _, v in word.values)
        ]
        if not found:
            yield _unsplit(unit.line, tuple(values), given, source)
            continue
        lines, own = [line for line, _ in found], [word for _, word in found]
        if words and role_of(words.name) == "morph" and "word" not in given:
            own = _from_morphs(own)
        yield Phrase(unit.line, tuple(values), own, lines[: len(own)])


def _ancestry(annotation: Annotation | None) -> Iterator[Annotation]:
    while annotation:
        yield annotation
        annotation = annotation.parent
