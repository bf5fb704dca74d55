"""Putting under the sentences, words and morphs the tiers that a file does not link to them."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from xling.treebank.formats.igt.content import TAGGED_SHARE, are_glosses, is_punctuation, tag_share
from xling.treebank.formats.igt.elan.annotations import Annotation, Tier, link_by_time, overlap
from xling.treebank.formats.igt.elan.levels import Levels
from xling.treebank.formats.igt.lines.columns import tokens
from xling.treebank.formats.igt.lines.roles import ANALYSES
from xling.treebank.formats.igt.morphs import by_hyphens
from xling.treebank.formats.igt.names import role_of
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
    return [Annotation(item, one.line, parent=one.parent) for item in tokens(one.value)]


def _move_under(tier: Tier, targets: Sequence[Tier], source: Source) -> None:
    """Pair a tier that hangs beside the words or morphs with them, where it lines up."""
    assert tier.parent is not None
    above = set(tier.parent.level().annotations)
    units = [_by_ancestor(target.annotations, above) for target in targets]
    is_of_sentences = not any(tier.parent.level() is target.parent for target in targets[:-1])
    annotations = []
    for parent, group in _by_ancestor(tier.annotations, above).items():
        is_line = len(group) == 1 and is_of_sentences and len(tokens(group[0].value)) > 1
        items = _items(group[0]) if is_line else group
        options = [level[parent] for level in units if parent and parent in level]
        exact = [some for some in options[:-1] if len(some) == len(items)]
        if parents := next(filter(None, exact + [_matched(items, s) for s in options[-1:]]), None):
            for one, unit in zip(items, parents, strict=True):
                one.parent = unit
        elif options and is_of_sentences and any(one.value.strip() for one in group):
            cause = (
                f"the tier {tier.name} does not line up with the words, and is kept as a comment"
            )
            source.note(cause, group[0].line)
        annotations += items if parents else group
    tier.annotations = annotations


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
            _move_under(morphs, [words], source)
        morphs.parent = words
    for tier in tiers:
        if tier in (words, morphs) or not tier.parent or not _is_analysis(tier, source):
            continue
        if tier.parent.level() is chain.sentence and tier.is_timed and words.is_timed:
            for one in tier.annotations:
                one.parent = None
            _link_loose_tier(tier, [chain], source)
        if tier.parent.level() is chain.sentence:
            _move_under(tier, [morphs, words] if morphs else [words], source)
        elif morphs and tier.parent.level() is words and tier.divides:
            _move_under(tier, [morphs, words], source)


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
