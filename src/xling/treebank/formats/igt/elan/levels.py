"""Which of ELAN's tiers hold each speaker's sentences, words and morphs."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from xling.treebank.formats.igt.elan.annotations import Tier, link_by_time
from xling.treebank.formats.igt.field_names import named, role_of
from xling.treebank.formats.igt.field_values import are_glosses, is_constant, letters
from xling.treebank.formats.igt.fields import unsettled
from xling.treebank.formats.igt.lines.roles import ANALYSES
from xling.treebank.formats.source import Source


class Levels(NamedTuple):
    """One speaker's tiers. With no tier of words, the sentences are split at spaces."""

    sentence: Tier
    word: Tier | None
    morph: Tier | None


def samples_of(tiers: Iterable[Tier]) -> dict[str, list[str]]:
    """Some values for each name, from all the speakers."""
    samples: dict[str, list[str]] = {}
    for tier in tiers:
        if tier.name:
            samples.setdefault(tier.name, []).extend(tier.texts())
    return samples


def _holds_words(tier: Tier, samples: Mapping[str, list[str]]) -> bool:
    """All speakers count, since one who says little may have a word with a space among few."""
    values = samples.get(tier.name, [])
    spaced = sum(" " in value for value in values)
    is_subdivision = bool(tier.parent and tier.divides)
    return bool(values) and (2 if is_subdivision else 4) * spaced <= len(values)


def _spells_parent(tier: Tier) -> bool:
    """Whether most of its values occur in the text above them, as words do and gestures do not."""
    pairs = [(one.value, one.parent.value) for one in tier.sample() if one.parent]
    return 2 * sum(letters(own) in letters(above[:2000]) for own, above in pairs) > len(pairs)


def _word_name(tiers: Sequence[Tier], source: Source) -> str | None:
    """The tier that is named for words, or else the one that splits sentences into single words."""
    samples = samples_of(tiers)
    usable = [tier for tier in tiers if _holds_words(tier, samples)]
    names = named("word", dict.fromkeys(tier.name for tier in usable))
    if varied := [name for name in names if not is_constant(samples[name])]:
        most = max(len(samples[name]) for name in varied)
        return next(name for name in varied if 3 * len(samples[name]) >= most)
    candidates = [
        tier
        for tier in usable
        if role_of(tier.name) in (None, "text") and tier.divides
        if tier.parent or (role_of(tier.name) == "text" and len(tiers) > 1)
        if role_of(tier.name) or not are_glosses(samples[tier.name])
    ]
    outermost = [t for t in candidates if not set(candidates) & set(t.lineage()) - {t}]
    analysed = {one for tier in tiers if role_of(tier.name) in ANALYSES for one in tier.lineage()}
    likely = [tier for tier in outermost if _spells_parent(tier)]
    likely = [tier for tier in likely or outermost if tier in analysed] or likely
    # What divides a tier other than the text, and has no analysis, is no speech.
    if not likely and named("text", samples):
        outermost = [t for t in outermost if any(role_of(one.name) for one in t.lineage())]
    rivals = list(dict.fromkeys(tier.name for tier in likely or outermost))
    if len(rivals) > 1:
        raise unsettled(
            source, None, "cannot tell which tier has the words", samples, "word", rivals
        )
    return next(iter(rivals or names), None)


def _word_tiers(usable: Sequence[Tier], name: str | None) -> list[Tier]:
    """Those of that name, and for each speaker who has none, another that is named for words."""
    chosen = [tier for tier in usable if tier.name == name]
    for other in named("word", dict.fromkeys(tier.name for tier in usable)):
        heard = {"", *(tier.speaker for tier in chosen)}
        chosen += [t for t in usable if t.name == other and t.parent and t.speaker not in heard]
    return chosen


def _sentence_tier(words: Tier, tiers: Sequence[Tier], source: Source) -> Tier:
    if parent := words.level().parent:
        return parent.level()
    wider = [
        tier
        for tier in tiers
        if not tier.parent and tier is not words.level() and role_of(tier.name) not in ANALYSES
        if 0 < len(tier.annotations) <= len(words.annotations) and tier.name != words.name
    ]
    if not wider and not words.repeats_times():
        raise source.error(None, f"no tier groups the words of {words.name!r} into sentences")
    # The tier that is named for sentences, or else the finest.
    order = {"sentence": 0, "text": 1, "translation": 2}
    chosen = min(
        [tier for tier in wider if tier.speaker == words.speaker] or wider,
        key=lambda tier: (order.get(role_of(tier.name) or "", 3), -len(tier.annotations)),
        default=Tier("", words.speaker),
    )
    link_by_time(words.level(), chosen)
    return chosen


def _morph_tier(words: Tier, tiers: Sequence[Tier], name: str | None) -> Tier | None:
    """The tier of that name, under the words or beside them; or else one that divides them."""
    sentence = [*words.lineage()][-1]
    for tier in tiers:
        is_near = sentence in tier.lineage() if tier.parent else tier.speaker == words.speaker
        if tier.name == name and is_near and tier.level() not in words.lineage():
            return tier
    below = [tier for tier in tiers if tier.parent and tier.parent.level() is words.level()]
    unnamed = [tier for tier in below if tier.divides and role_of(tier.name) is None]
    unnamed = [tier for tier in unnamed if not are_glosses(tier.texts())]
    return max(unnamed, key=_spells_parent, default=None)


def _unsplit_tiers(
    tiers: Sequence[Tier], chains: Sequence[Levels], word: str | None
) -> Iterable[Tier]:
    """The sentences of each speaker who has no tier of words."""
    names = dict.fromkeys(tier.name for tier in tiers)
    texts = [word, *named("word", names), *named("text", names)]
    texts += [chain.sentence.name for chain in chains]
    kinds = {chain.sentence.kind for chain in chains} - {""}
    parents = {tier.parent for tier in tiers if role_of(tier.name) in (*ANALYSES, "translation")}
    likely = [tier for name in texts for tier in tiers if tier.name == name]
    likely += [
        tier
        for tier in tiers
        if not tier.parent and role_of(tier.name) in (None, "sentence")
        if tier in parents or (tier.speaker and tier.kind in kinds)
    ]
    if not likely and not chains:
        # The tier that is named for the language: the only one at the top with no usual name.
        unnamed = [tier for tier in tiers if not tier.parent and role_of(tier.name) is None]
        likely = unnamed if len(unnamed) == 1 and len(tiers) > 1 else []
    heard = [chain.sentence for chain in chains]
    for tier in likely:
        is_new = tier in parents and not tier.speaker and not tier.parent and not role_of(tier.name)
        if not any(
            (tier.speaker == one.speaker and not (is_new and tier.kind == one.kind))
            or one in tier.lineage()
            or tier.level() in one.lineage()
            for one in heard
        ):
            heard.append(tier.level())
            yield tier.level()


def find_levels(tiers: Sequence[Tier], given: Mapping[str, str], source: Source) -> list[Levels]:
    """The levels of each speaker."""
    samples = samples_of(tiers)
    morph = given.get("morph") or next(iter(named("morph", samples)), None)
    word = given.get("word") or _word_name(tiers, source) or morph
    chains = [
        Levels(
            _sentence_tier(tier, tiers, source),
            tier,
            None if word == morph else _morph_tier(tier, tiers, morph),
        )
        for tier in _word_tiers([one for one in tiers if _holds_words(one, samples)], word)
    ]
    chains += [
        Levels(tier, None, None) for tier in _unsplit_tiers(tiers, chains, given.get("word"))
    ]
    if not chains:
        raise unsettled(source, None, "cannot tell which tier has the words", samples)
    return chains
