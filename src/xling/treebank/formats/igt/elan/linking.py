"""Putting under the sentences, words and morphs the tiers that a file does not link to them."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from xling.treebank.formats.igt.elan.annotations import Annotation, Tier, link_by_time, overlap
from xling.treebank.formats.igt.elan.levels import Levels
from xling.treebank.formats.igt.field_names import role_of
from xling.treebank.formats.igt.field_values import (
    TAGGED_SHARE,
    are_glosses,
    is_punctuation,
    tag_share,
)
from xling.treebank.formats.igt.lines.columns import tokens
from xling.treebank.formats.igt.lines.roles import ANALYSES
from xling.treebank.formats.igt.morphs import by_hyphens
from xling.treebank.formats.source import Source

_COINCIDING = 0.5


def _adopt_stray_words(chain: Levels, source: Source) -> None:
    """Words that no sentence covers make sentences of their own, one for each gap."""
    if chain.word is None:
        return
    words = chain.word.level()
    by_span = words.repeats_times()
    for (parent, _), group in groupby(words.annotations, lambda w: (w.parent, by_span and w.start)):
        if parent is None:
            strays = list(group)
            sentence = Annotation("", strays[0].line, strays[0].start, strays[-1].end)
            chain.sentence.annotations.append(sentence)
            for one in strays:
                one.parent = sentence
            if chain.sentence.name:
                source.note("words outside every sentence were made a sentence", sentence.line)
    chain.sentence.annotations.sort(key=lambda one: one.start)


def _is_analysis(tier: Tier, source: Source) -> bool:
    if role := role_of(tier.name):
        return role in ANALYSES
    items = [item for text in tier.texts() for item in tokens(text)]
    is_given = any(source.fields.get(role) == tier.name for role in ANALYSES)
    return is_given or are_glosses(items) or tag_share(items, source.lookup) > TAGGED_SHARE


def _link_loose_tier(tier: Tier, chains: Sequence[Levels], source: Source) -> None:
    """It goes under the words, morphs or sentences that it coincides with, whoever's they are."""
    own = [chain for chain in chains if chain.sentence.speaker == tier.speaker] or chains
    options = [[chain.sentence for chain in own]]
    if role_of(tier.name) in (None, *ANALYSES):
        for units in ([chain.morph for chain in own], [chain.word for chain in own]):
            levels = [one.level() for one in units if one and tier not in one.lineage()]
            if levels and not any(level.repeats_times() for level in levels):
                options.insert(0, levels)
    if any(chain.morph and chain.morph.level() is tier for chain in own):
        options = options[:1]
    best = max(options, key=lambda levels: overlap(tier, *levels))
    if overlap(tier, *best) < _COINCIDING and not _is_analysis(tier, source):
        best = options[-1]
    link_by_time(tier, *best)


def _by_ancestor(
    annotations: Iterable[Annotation], ancestors: set[Annotation]
) -> dict[Annotation | None, list[Annotation]]:
    groups: dict[Annotation | None, list[Annotation]] = {}
    for one in annotations:
        above = next((some for some in one.ancestry() if some in ancestors), None)
        groups.setdefault(above, []).append(one)
    return groups


def _matched(own: list[Annotation], units: list[Annotation]) -> list[Annotation] | None:
    """The unit of each annotation, by their order. Punctuation may have none."""
    sizes = [len(group) for group in by_hyphens([one.value.strip() or "_" for one in own])]
    for some in (units, [unit for unit in units if not is_punctuation(unit.value)]):
        if len(some) == len(sizes):
            return [unit for unit, size in zip(some, sizes, strict=True) for _ in range(size)]
        if len(some) == len(own):
            return some
    return None


def _items(one: Annotation) -> list[Annotation]:
    """A line of glosses as an annotation for each."""
    items = tokens(one.value)
    return [Annotation(item, one.line) for item in items] if len(items) > 1 else [one]


def _units_of(items: list[Annotation], options: list[list[Annotation]]) -> list[Annotation] | None:
    """The morph of each item, if there are as many, and else its word."""
    *of_morphs, words = options
    return next((some for some in of_morphs if len(some) == len(items)), _matched(items, words))


def _move_under(tier: Tier, targets: Sequence[Tier], source: Source, *, has_lines: bool) -> None:
    """Pair a tier that hangs beside the words or morphs with them, if it mostly lines up.

    A tier that `has_lines` may say in one annotation what holds for each word of a sentence.
    """
    assert tier.parent is not None
    above = set(tier.parent.level().annotations)
    units = [_by_ancestor(target.annotations, above) for target in targets]
    paired, unpaired = {}, []
    for parent, group in _by_ancestor(tier.annotations, above).items():
        options = [level[parent] for level in units if parent and parent in level]
        if options and any(one.value.strip() for one in group):
            items = _items(group[0]) if has_lines and len(group) == 1 else group
            if found := _units_of(items, options):
                paired[parent] = list(zip(items, found, strict=True))
            else:
                unpaired.append(group[0].line)
    for line in unpaired if has_lines else ():
        source.note(f"text on {tier.name} does not line up with the words, and is a comment", line)
    # A free translation has as many words now and then.
    if len(unpaired) > len(paired):
        return
    kept = [one for one in tier.annotations if not any(a in paired for a in one.ancestry())]
    for one, unit in (pair for pairs in paired.values() for pair in pairs):
        one.parent = unit
        kept.append(one)
    tier.annotations = kept


def _link_by_order(tiers: Sequence[Tier], chain: Levels, source: Source) -> None:
    if chain.word is None:
        return
    words, morphs = chain.word.level(), chain.morph.level() if chain.morph else None
    if morphs and morphs.parent and morphs.parent.level() is chain.sentence:
        if morphs.is_timed and words.is_timed:
            for one in morphs.annotations:
                one.parent = None
            link_by_time(morphs, words)
        else:
            _move_under(morphs, [words], source, has_lines=True)
        morphs.parent = words
    # The morphs may hang on an analysis, which must not be put under them in turn.
    above_units = {*words.lineage(), *(morphs.lineage() if morphs else ())}
    for tier in tiers:
        if tier in above_units or not tier.parent or not _is_analysis(tier, source):
            continue
        if tier.parent.level() is chain.sentence and tier.is_timed and words.is_timed:
            for one in tier.annotations:
                one.parent = None
            _link_loose_tier(tier, [chain], source)
        if tier.parent.level() is chain.sentence:
            _move_under(tier, [morphs, words] if morphs else [words], source, has_lines=True)
        elif morphs and tier.parent.level() is words and tier.divides:
            _move_under(tier, [morphs, words], source, has_lines=False)


def link_tiers(tiers: Sequence[Tier], chains: Sequence[Levels], source: Source) -> None:
    """By time where the annotations have their own, and else by their order."""
    for chain in chains:
        _adopt_stray_words(chain, source)
    placed = {tier for chain in chains for tier in chain.sentence.lineage()}
    morphs = [chain.morph.level() for chain in chains if chain.morph]
    for tier in [*morphs, *tiers]:
        if not tier.parent and tier not in placed:
            _link_loose_tier(tier, chains, source)
    for chain in chains:
        _link_by_order(tiers, chain, source)
