"""What UD's validator refuses in a sentence's tree and tags at level 3, in a linguist's words.

Its warnings are left out, and so are the faults of format that reading a file repairs. The
official package is under the GPL, and serves the tests as their reference.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from xling.treebank.conll import (
    DEPREL,
    DEPS,
    FEATS,
    FORM,
    HEAD,
    LEMMA,
    MISC,
    UPOS,
    Row,
    Sentence,
    misc_value,
    new_row,
)
from xling.treebank.guidelines import (
    ARGUMENTS,
    DEPENDENTS_OF_LEAVES,
    HEAD_FIRST,
    NEVER_TAGS,
    NOMINAL_TAGS,
    ONLY_TAGS,
)
from xling.treebank.tagsets.ud import RELATION_IDS, TAGS
from xling.treebank.tokens import lacks_space_after

_LABEL = re.compile(r"[a-z]+(:[a-z]+)?")
_LEAF_RULES = {"case": "mark-case", "mark": "mark-case", "aux": "aux-cop", "cop": "aux-cop"}


class Violation(NamedTuple):
    """`word` counts from 1. `rule` is the official validator's name for the test."""

    word: int
    rule: str
    message: str


@dataclass(slots=True, eq=False)
class _Node:
    position: int
    row: Row
    relation: str
    # Nearest first, so the head is the first. The root of the tree has position 0, and none.
    ancestors: list["_Node"] = field(default_factory=list)
    children: list["_Node"] = field(default_factory=list)

    def __str__(self) -> str:
        return f"“{self.row[FORM]}”"

    @property
    def head(self) -> "_Node":
        return self.ancestors[0]

    def feature(self, name: str) -> str | None:
        return misc_value(self.row[FEATS], name)

    def dependents(self, *relations: str) -> list["_Node"]:
        return [child for child in self.children if child.relation in relations]


# A rule's name, and what is wrong.
_Findings = Iterator[tuple[str, str]]


def _listed(items: list[_Node] | tuple[str, ...], conjunction: str) -> str:
    *others, last = map(str, items)
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def _link(nodes: list[_Node]) -> Iterator[Violation]:
    """Give each node its children and ancestors, and yield what keeps them from being a tree."""
    by_id = {str(node.position): node for node in nodes}
    for node in nodes[1:]:
        if head := by_id.get(node.row[HEAD]):
            head.children.append(node)
        else:
            yield Violation(node.position, "invalid-head", "This word has no head yet.")
    for node in nodes[0].children[1:]:
        yield Violation(node.position, "multiple-roots", "A sentence has only one root.")
    reached = [nodes[0]]
    for head in reached:
        for child in head.children:
            child.ancestors = [head, *head.ancestors]
        reached += head.children
    if len(reached) < len(nodes) and all(node.row[HEAD] in by_id for node in nodes[1:]):
        first = next(node for node in nodes[1:] if not node.ancestors)
        yield Violation(first.position, "non-tree", "Its heads lead in a circle, not to the root.")


def _names(node: _Node) -> _Findings:
    label = node.row[DEPREL]
    if node.row[UPOS] not in TAGS:
        yield "unknown-upos", "This word needs one of UD's 17 tags."
    if not _LABEL.fullmatch(label):
        yield "invalid-deprel", "A relation is in letters a to z, with one subtype at most."
    elif node.relation not in RELATION_IDS:
        yield "unknown-udeprel", f"UD has no relation {node.relation}."
    if node.head.position == 0 and node.relation != "root":
        yield "0-is-not-root", "The top word of a sentence has the relation root."
    if node.head.position and node.relation == "root":
        yield "root-is-not-0", "Only the top word of a sentence has the relation root."


def _tag_and_relation(node: _Node) -> _Findings:
    # A fixed expression may act as another part of speech than its first word.
    tag, relation = node.feature("ExtPos") or node.row[UPOS], node.relation
    is_split_adverb = relation == "advmod" and node.dependents("goeswith")
    if relation in ONLY_TAGS and tag not in ONLY_TAGS[relation] and not is_split_adverb:
        allowed = _listed(ONLY_TAGS[relation], "or")
        yield f"rel-upos-{relation}", f"{relation} is for words tagged {allowed}, not {tag}."
    if tag == "PROPN" and (relation == "fixed" or node.dependents("fixed")):
        yield "rel-upos-fixed", "The words of a name are joined by flat, not by fixed."
    if relation != "fixed" and tag in NEVER_TAGS.get(relation, ()):
        yield f"rel-upos-{relation}", f"A word tagged {tag} cannot be {relation}."
    if tag == "PUNCT" and relation not in ("punct", "root"):
        yield "upos-rel-punct", f"Punctuation has the relation punct, not {relation}."
    if relation in HEAD_FIRST and node.position < node.head.position:
        advice = f"make this word the head of {node.head}"
        yield f"right-to-left-{relation}", f"{relation} runs from first word to last: {advice}."


def _arguments(node: _Node) -> _Findings:
    subjects = [
        child
        for child in node.dependents("nsubj", "csubj")
        if child.row[DEPREL] != f"{child.relation}:outer"
        and misc_value(child.row[MISC], "Subject") != "Outer"
    ]
    if len(subjects) > 1:
        advice = "Keep one; the subject of a whole clause is nsubj:outer."
        yield "too-many-subjects", f"{_listed(subjects, 'and')} are each its subject. {advice}"
    if len(objects := node.dependents("obj")) > 1:
        advice = "Keep one; another may be iobj or obl."
        yield "too-many-objects", f"{_listed(objects, 'and')} are each its object. {advice}"
    head = node.head
    is_nominal = head.row[UPOS] in NOMINAL_TAGS and head.relation in ARGUMENTS
    if node.relation == "obl" and is_nominal and not head.dependents("cop", "nsubj", "csubj"):
        yield "obl-should-be-nmod", f"{head} is no predicate, so its modifier is nmod, not obl."


def _gap(node: _Node, nodes: list[_Node]) -> list[_Node]:
    """The words under the node's arc that do not descend from its head."""
    left, right = sorted((node.position, node.head.position))
    return [other for other in nodes[left + 1 : right] if node.head not in other.ancestors]


def _under_leaf(node: _Node, nodes: list[_Node]) -> _Findings:
    head, relation = node.head, node.relation
    allowed = DEPENDENTS_OF_LEAVES.get(head.relation)
    if allowed is None or relation in allowed:
        return
    is_negation = node.row[UPOS] in ("PART", "ADV") and node.feature("Polarity") == "Neg"
    is_possessive = head.relation == "det" and head.feature("Poss") == "Yes"
    if not (
        (relation == "advmod" and is_negation and head.relation != "punct")
        or (relation in ("appos", "acl", "nmod") and is_possessive)
        or (relation == "punct" and _gap(head, nodes))
    ):
        advice = f"Attach this word to {head.head}." if head.head.position else ""
        message = f"Its head {head} is {head.relation}, which takes no {relation}. {advice}"
        yield f"leaf-{_LEAF_RULES.get(head.relation, head.relation)}", message.strip()


def _split_word(node: _Node, with_features: bool) -> _Findings:
    """`goeswith` joins the parts of a word that was wrongly written with spaces."""
    row = node.row
    if rest := node.dependents("goeswith"):
        parts = sorted([node, *rest], key=lambda part: part.position)
        if parts[0] is not node or any(b.position - a.position > 1 for a, b in pairwise(parts)):
            yield "goeswith-gap", "The parts that goeswith joins must directly follow the first."
        if any(lacks_space_after(part.row) for part in parts[:-1]):
            yield "goeswith-nospace", "goeswith is for parts with a space between; join these."
        if with_features and node.feature("Typo") != "Yes":
            yield "goeswith-missing-typo", "The head of goeswith needs the feature Typo=Yes."
    if node.relation != "goeswith":
        return
    if row[UPOS] != "X":
        yield "goeswith-upos", "A word attached by goeswith is tagged X."
    if row[LEMMA] != "_":
        yield "goeswith-lemma", "A word attached by goeswith has no lemma; its head has it."
    if row[FEATS] != "_":
        yield "goeswith-feats", "A word attached by goeswith has no features; its head has them."
    if row[DEPS] not in ("_", f"{row[HEAD]}:{row[DEPREL]}"):
        yield "goeswith-edeps", "A word attached by goeswith has no other enhanced relation."


def _punctuation(node: _Node, nodes: list[_Node]) -> _Findings:
    if node.relation != "punct":
        return
    here, head = node.position, node.head.position
    # Arcs over the mark that end short of its head, and so cross its own arc.
    first, last = (head + 1, len(nodes) - 1) if head < here else (1, head - 1)
    crossing = [
        other
        for other in nodes[first : last + 1]
        if (other.position - here) * (other.head.position - here) < 0
        and first <= other.head.position <= last
        and other.head not in node.ancestors
    ]
    if crossing:
        message = f"Its arc crosses that of {crossing[0]}. Attach it to a nearer word."
        yield "punct-causes-nonproj", message
    if gap := _gap(node, nodes):
        message = f"Its arc passes over {gap[0]}, which is outside the phrase of {node.head}."
        yield "punct-is-nonproj", message


def violations(sentence: Sentence, *, with_features: bool = True) -> list[Violation]:
    """The errors, by word. Where the heads form no tree, only that is reported.

    `with_features` says that some word of the treebank has features, which one rule asks.
    """
    rows = [new_row(0, "_"), *sentence.words]
    nodes = [_Node(index, row, row[DEPREL].partition(":")[0]) for index, row in enumerate(rows)]
    if broken := list(_link(nodes)):
        return broken
    return [
        Violation(node.position, rule, message)
        for node in nodes[1:]
        for findings in (
            _names(node),
            _tag_and_relation(node),
            _arguments(node),
            _under_leaf(node, nodes),
            _split_word(node, with_features),
            _punctuation(node, nodes),
        )
        for rule, message in findings
    ]
