"""Artificial languages from one seeded grammar. They differ in word order and in their words."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from random import Random

from xling.errors import unknown_choice
from xling.files import StrPath, write_text
from xling.treebank.conll import Sentence

# A language lists its clause and its noun phrase from left to right, with `*` for the head. Of
# several orders one is drawn each time. A relation that an order lacks goes unspoken.
_PREPOSITIONAL = "cc case det nummod amod * nmod acl conj"
_HEAD_FIRST = "cc case det nummod * amod nmod acl conj"
_HEAD_LAST = "cc acl nmod det nummod amod * case conj"
ORDERS = {
    "svo1": (["mark nsubj aux advmod * obj obl ccomp punct"], [_PREPOSITIONAL]),
    "svo2": (
        [
            "mark nsubj aux * advmod obj obl ccomp punct",
            "mark obl nsubj aux * obj advmod ccomp punct",
        ],
        [_HEAD_FIRST, _HEAD_FIRST, _PREPOSITIONAL],
    ),
    "vso": (["mark aux * nsubj obj obl advmod ccomp punct"], [_HEAD_FIRST]),
    "mixed": (
        [
            "mark nsubj aux obl advmod obj * ccomp punct",
            "mark nsubj aux * obj obl advmod ccomp punct",
        ],
        [_PREPOSITIONAL, _PREPOSITIONAL, _HEAD_LAST],
    ),
    "sov1": (["nsubj ccomp obl obj advmod * aux mark punct"], [_HEAD_LAST]),
    "sov2": (
        [
            "nsubj obl advmod obj ccomp * aux mark punct",
            "obl nsubj obj ccomp advmod * aux mark punct",
        ],
        ["cc acl nmod nummod amod * case conj", "cc acl nmod * amod nummod case conj"],
    ),
}
_VOCABULARY = {
    "NOUN": 120, "VERB": 50, "ADJ": 30, "PROPN": 20, "ADV": 12, "NUM": 8, "ADP": 6, "PRON": 5,
    "DET": 3, "AUX": 3, "SCONJ": 2, "CCONJ": 1, "PUNCT": 1,
}  # fmt: skip


@dataclass(eq=False)
class _Node:
    tag: str
    concept: int
    relation: str
    children: list["_Node"] = field(default_factory=list)


def _word(rng: Random, tag: str, relation: str) -> _Node:
    return _Node(tag, int((_VOCABULARY[tag] + 1) ** rng.random()) - 1, relation)


def _noun_phrase(rng: Random, relation: str, depth: int) -> _Node:
    if relation in ("nsubj", "obj") and rng.random() < 0.3:
        return _word(rng, rng.choice(["PRON", "PRON", "PROPN"]), relation)
    noun = _word(rng, "NOUN", relation)
    if relation in ("nmod", "obl"):
        # Each adposition leans toward nouns or toward verbs: only a lexicalized parser can tell.
        toward_nouns = (relation == "nmod") == (rng.random() < 0.9)
        noun.children.append(_Node("ADP", rng.randrange(3) + 3 * toward_nouns, "case"))
    for tag, name, probability in (
        ("DET", "det", 0.6),
        ("ADJ", "amod", 0.35),
        ("NUM", "nummod", 0.1),
    ):
        if rng.random() < probability:
            noun.children.append(_word(rng, tag, name))
    if depth < 3 and rng.random() < 0.25:
        noun.children.append(_noun_phrase(rng, "nmod", depth + 1))
    if depth < 2 and rng.random() < 0.07:
        noun.children.append(_clause(rng, "acl", depth + 1))
    if depth < 2 and rng.random() < 0.07:
        noun.children.append(conjunct := _noun_phrase(rng, "conj", depth + 2))
        conjunct.children.append(_word(rng, "CCONJ", "cc"))
    return noun


def _clause(rng: Random, relation: str, depth: int) -> _Node:
    verb = _word(rng, "VERB", relation)
    marker = ("PUNCT", "punct") if relation == "root" else ("SCONJ", "mark")
    verb.children.append(_word(rng, *marker))
    for name, probability in (("nsubj", 0.9 * (relation != "acl")), ("obj", 0.6), ("obl", 0.45)):
        if rng.random() < probability:
            verb.children.append(_noun_phrase(rng, name, depth + 1))
    for tag, name in (("AUX", "aux"), ("ADV", "advmod")):
        if rng.random() < 0.3:
            verb.children.append(_word(rng, tag, name))
    if depth < 1 and rng.random() < 0.15:
        verb.children.append(_clause(rng, "ccomp", depth + 1))
    return verb


@cache
def _spelling(language: str, tag: str, concept: int) -> str:
    if tag == "PUNCT":
        return "."
    rng = Random(f"{language} {tag} {concept}")
    syllables = 3 if _VOCABULARY[tag] > 10 else 2
    word = "".join(rng.choice("ptkbdgmnslrv") + rng.choice("aeiou") for _ in range(syllables))
    word += Random(f"{language} {tag}").choice("nstklmr")
    return word.capitalize() if tag == "PROPN" else word


def _speak(
    node: _Node, head: _Node | None, language: str, rng: Random
) -> Iterator[tuple[_Node, _Node | None]]:
    clauses, phrases = ORDERS[language]
    for slot in rng.choice(clauses if node.tag == "VERB" else phrases).split():
        if slot == "*":
            yield node, head
        for child in node.children:
            if child.relation == slot:
                yield from _speak(child, node, language, rng)


def sample_sentences(language: str, section: str, count: int, seed: int = 1) -> Iterator[Sentence]:
    """Sentences with their trees. In section `parallel`, every language says the same things.

    MISC names each word's concept, which gives the true word alignment.
    """
    if language not in ORDERS:
        raise unknown_choice("artificial language", language, ORDERS)
    meanings = Random(f"{seed} {section} {'' if section == 'parallel' else language}")
    choices = Random(f"{seed} {section} {language} order")
    for number in range(1, count + 1):
        spoken = list(_speak(_clause(meanings, "root", 0), None, language, choices))
        ids = {None: "0"} | {node: str(index) for index, (node, _) in enumerate(spoken, 1)}
        rows = []
        for node, head in spoken:
            form, concept = _spelling(language, node.tag, node.concept), f"{node.tag}{node.concept}"
            columns = [ids[node], form, form, node.tag, "_", "_", ids[head], node.relation]
            rows.append([*columns, "_", f"Concept={concept}"])
        comments = [
            f"# sent_id = artificial-{language}-{section}-{number}",
            f"# text = {' '.join(row[1] for row in rows)}",
        ]
        yield Sentence([*comments, *rows], rows)


def write_sample(language: str, section: str, count: int, seed: int, path: StrPath) -> None:
    """Write one section of an artificial language."""
    sentences = sample_sentences(language, section, count, seed)
    write_text(path, "".join(sentence.serialize() for sentence in sentences))
