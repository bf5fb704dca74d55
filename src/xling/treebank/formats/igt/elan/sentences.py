"""ELAN's tiers as sentences of words of morphs, whether links or only times relate them."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from xling.treebank.formats.igt.elan.annotations import Annotation, Tier
from xling.treebank.formats.igt.elan.levels import Levels, find_levels, samples_of
from xling.treebank.formats.igt.elan.linking import link_tiers
from xling.treebank.formats.igt.elan.speakers import find_speakers
from xling.treebank.formats.igt.field_names import role_of
from xling.treebank.formats.igt.field_values import filled
from xling.treebank.formats.igt.fields import given_roles
from xling.treebank.formats.igt.lines.aligned import phrase_of
from xling.treebank.formats.igt.lines.columns import tokens
from xling.treebank.formats.igt.lines.roles import LineRoles, Lines
from xling.treebank.formats.igt.model import SPEAKER, Phrase, Values, Word, own, own_key
from xling.treebank.formats.igt.morphs import by_hyphens, word_form
from xling.treebank.formats.igt.recording import heard_at
from xling.treebank.formats.source import Source

_SAMPLED = 200
_Placed = tuple[Annotation, Word]


def _from_morphs(morphs: list[_Placed]) -> list[_Placed]:
    """Words, where a sentence is divided straight into morphs."""
    rest = iter(morphs)
    words = []
    for forms in by_hyphens([morph.values[0][1] or "_" for _, morph in morphs]):
        units, parts = zip(*islice(rest, len(forms)), strict=True)
        values = ((own("word"), word_form(forms)),)
        words.append((units[0], Word(values, tuple(part.values for part in parts))))
    return words


def _texts(values: Values) -> dict[str, str]:
    texts: dict[str, list[str]] = {}
    for name, text in values:
        if tokens(text):
            texts.setdefault(name, []).append(text)
    return {name: " ".join(parts) for name, parts in texts.items()}


def _says_something(word: Word) -> bool:
    return bool(word.morphs) or any(text for name, text in word.values if not own_key(name))


def _spoken(texts: Mapping[str, Sequence[str]], root: str) -> str:
    """With no analysis to go by: the sentences' tier, unless it numbers or translates them."""
    for name, values in texts.items():
        is_numbered = 2 * sum(value[-1:].isdigit() for value in values) > filled(values)
        if not is_numbered and (
            role_of(name) == "sentence" or (name == root and not role_of(name))
        ):
            return name
    return ""


class _Reader:
    """Gathers what stands under each sentence."""

    def __init__(
        self,
        tiers: Sequence[Tier],
        chains: Sequence[Levels],
        given: Mapping[str, str],
        source: Source,
        sound: str,
    ) -> None:
        self.given, self.source, self.sound = given, source, sound
        self.levels = {one.level() for chain in chains for one in chain if one}
        self.children: dict[Annotation | None, list[tuple[Tier, Annotation]]] = {}
        for tier in tiers:
            for one in tier.annotations:
                self.children.setdefault(one.parent, []).append((tier, one))
        self.told: set[Annotation] = set()
        self.line_roles: dict[Tier, LineRoles] = {}

    def values(self, tier: Tier, unit: Annotation, *kept: Tier) -> Values:
        """The unit's text, and that of all under it which is no unit of a lower level."""
        values = [(tier.name, unit.value)] if tier.name else []
        for lower, one in self.children.get(unit, ()):
            if lower not in self.levels or lower in kept:
                values += self.values(lower, one)
        return tuple(values)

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
            values += (
                (own("AlignBegin"), f"{unit.start:.0f}"),
                (own("AlignEnd"), f"{unit.end:.0f}"),
            )
        if not morphs:
            return Word(values)
        parts = self.parts(unit, morphs.level())
        return Word(values, tuple(self.unit(morphs, one) for one in parts))

    def words(self, unit: Annotation, tier: Tier, morphs: Tier | None) -> list[_Placed]:
        """The sentence's words that are not empty."""
        found = [(one, self.word(one, tier, morphs)) for one in self.parts(unit, tier.level())]
        found = [(one, word) for one, word in found if _says_something(word)]
        are_morphs = role_of(tier.name) == "morph" and "word" not in self.given
        return _from_morphs(found) if are_morphs else found

    def lines_of(self, tier: Tier) -> LineRoles:
        """What the lines hold, in sentences whose words are not annotated one by one."""
        if tier not in self.line_roles:
            records = [_texts(self.values(tier, one)) for one in tier.annotations[:_SAMPLED]]
            names = {name for record in records for name in record}
            given = {role: name for role, name in self.given.items() if name in names}
            lines = Lines(records, given, self.source)
            if lines.word_candidates():
                self.line_roles[tier] = lines.choose(None, "tier")
            else:
                self.line_roles[tier] = LineRoles(_spoken(lines.texts, tier.name), None, [])
        return self.line_roles[tier]

    def unsplit(self, tier: Tier, unit: Annotation, values: Values) -> Phrase:
        """A sentence whose words spaces must tell apart."""
        texts, (word, morph, aligned) = _texts(values), self.lines_of(tier)
        if word not in texts:
            return Phrase(unit.line, values, [], [])
        lines = {name: texts[name] for name in (word, *aligned) if name in texts}
        rest = tuple(pair for pair in values if pair[0] not in lines)
        return phrase_of(unit.line, rest, [(unit.line, lines)], word, morph, self.source)

    def phrase(self, unit: Annotation, chain: Levels) -> Phrase:
        sentence, words, morphs = chain
        # Morphs that could not be put under words stay with their sentence.
        values = self.values(sentence, unit, *([morphs.level()] if morphs else []))
        # What a paragraph or a whole text says goes with its first sentence.
        ancestors = list(zip(sentence.lineage(), unit.ancestry(), strict=False))
        if len(ancestors) > 1 and ancestors[-1][1] not in self.told:
            self.told.add(ancestors[-1][1])
            values += self.values(*ancestors[-1])
        values += ((SPEAKER, sentence.speaker),) if sentence.speaker else ()
        timed = next((one for one in unit.ancestry() if one.is_aligned), None)
        values += heard_at(self.sound, *((timed.start, timed.end) if timed else ()))
        found = self.words(unit, words, morphs) if words else []
        if not found:
            phrase = self.unsplit(sentence, unit, values)
            return phrase._replace(anchors=[unit.id, *(None for _ in phrase.words)])
        lines, anchors = [one.line for one, _ in found], [unit.id, *(one.id for one, _ in found)]
        return Phrase(unit.line, values, [word for _, word in found], lines, anchors)

    def heard_in(self, unit: Annotation, chains: list[Levels]) -> list[Levels]:
        """Of the speakers who share a tier of sentences, those with words in this one."""
        below = {tier for tier, _ in self.children.get(unit, ())}
        return [one for one in chains if one.word and one.word.level() in below] or chains[:1]

    def strays(self) -> Iterator[tuple[float, Phrase]]:
        """The annotations that overlap nothing which they could describe."""
        for tier, one in self.children.get(None, ()):
            if tier.parent and (values := tuple(_texts(self.values(tier, one)).items())):
                if role_of(tier.name):
                    cause = f"text on {tier.name} overlaps no words, and is kept as a comment"
                    self.source.note(cause, one.line)
                yield one.start, Phrase(one.line, values, [], [])


def tier_phrases(all_tiers: Sequence[Tier], source: Source, sound: str = "") -> Iterator[Phrase]:
    """All speakers' sentences, in the order of time. `sound` names the recording."""
    if not (tiers := [tier for tier in all_tiers if tier.annotations]):
        return
    find_speakers(tiers)
    given = given_roles(source, samples_of(tiers), None)
    chains = find_levels(tiers, given, source)
    link_tiers(tiers, chains, source)
    reader = _Reader(tiers, chains, given, source, sound)
    phrases = [
        (unit.start, reader.phrase(unit, chain))
        for sentence in dict.fromkeys(chain.sentence for chain in chains)
        for unit in sentence.annotations
        for chain in reader.heard_in(unit, [one for one in chains if one.sentence is sentence])
    ]
    phrases += reader.strays()
    yield from (phrase for _, phrase in sorted(phrases, key=lambda pair: pair[0]))
