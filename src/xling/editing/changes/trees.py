"""Keeping a sentence a tree: which pins give way, and what follows for the enhanced graph."""

from xling.editing.sentence import WorkingSentence
from xling.treebank.conll import DEPREL, DEPS, HEAD, ID, MISC, Row, remove_misc

# The id of a head in the enhanced graph, and the relation.
Edge = tuple[str, str]


def is_root_label(deprel: str) -> bool:
    """Whether the relation is `root`, with any subtype."""
    return deprel.partition(":")[0] == "root"


def edges_of(row: Row) -> list[Edge]:
    """The word's heads in the enhanced graph."""
    edges = (edge.partition(":") for edge in row[DEPS].split("|"))
    return [(head, relation) for head, _, relation in edges if relation]


def set_edges(row: Row, edges: list[Edge]) -> None:
    """Write DEPS in UD's order."""
    ordered = sorted(set(edges), key=lambda edge: ([*map(int, edge[0].split("."))], edge[1]))
    row[DEPS] = "|".join(map(":".join, ordered)) or "_"


def set_arc(row: Row, head: int | str, deprel: str) -> None:
    """Attach the word. In DEPS the new arc replaces the old, and other edges stay."""
    old, new = (row[HEAD], row[DEPREL]), (str(head), deprel)
    if old == new:
        return
    if row[DEPS] != "_":
        copies = [e for e in edges_of(row) if e[0] == old[0] and e[1].startswith(old[1])]
        set_edges(row, [*(edge for edge in edges_of(row) if edge not in copies), new])
    if "Confidence=" in row[MISC]:
        remove_misc(row, "Confidence")
    row[HEAD], row[DEPREL] = new


def _unreachable(nodes: list[Row]) -> list[Row]:
    reached, rest = {"0"}, nodes
    while found := [row for row in rest if any(head in reached for head, _ in edges_of(row))]:
        reached.update(row[ID] for row in found)
        rest = [row for row in rest if row[ID] not in reached]
    return rest


def connect_enhanced_graph(sentence: WorkingSentence) -> None:
    """UD wants a path from the root to every node. A word that has none gets its basic arc."""
    if not sentence.has_enhanced_graph:
        return
    nodes = [row for row in sentence.rows if "-" not in row[ID]]
    for row in _unreachable(nodes):
        if row[ID].isdigit():
            set_edges(row, [*edges_of(row), (row[HEAD], row[DEPREL])])
    root = next(row[ID] for row in sentence.words if row[HEAD] == "0")
    for row in _unreachable(nodes):
        set_edges(row, [*edges_of(row), (root, "dep")])


def _top(heads: dict[int, int], word: int) -> int:
    while word in heads:
        word = heads[word]
    return word


def _leave_room_for_root(sentence: WorkingSentence, heads: dict[int, int]) -> None:
    """Some word must be free to become the root, and one with a pinned label is not."""
    labelled = sentence.held_words("deprel")
    headless = [word for word in range(1, len(sentence.words) + 1) if word not in heads]
    if not set(labelled).issuperset(headless):
        return
    if len(headless) > 1 or not heads:
        sentence.release(next(word for word in labelled if word in headless))
    else:
        sentence.release(next(w for w in sentence.held_words("head") if heads[w] in headless))


def settle_pins(sentence: WorkingSentence) -> None:
    """Release the oldest pins that keep the others from being part of one tree."""
    heads: dict[int, int] = {}
    has_root = False
    for word in reversed(sentence.held_words("head")):
        head = int(sentence.words[word - 1][HEAD])
        if _top(heads, head) == word or (head == 0 and has_root):
            sentence.release(word)
        else:
            heads[word], has_root = head, has_root or head == 0
    for word in sentence.held_words("deprel"):
        if is_root_label(sentence.words[word - 1][DEPREL]) != (heads.get(word) == 0):
            sentence.release(word, ["deprel"])
    if not has_root:
        _leave_room_for_root(sentence, heads)


def fill_with_stand_in(sentence: WorkingSentence) -> None:
    """Hang the free words on the root, so that the file is valid before they are drafted."""
    for row, (head, label) in zip(sentence.words, sentence.stand_in_arcs(), strict=True):
        set_arc(row, head, label)
    sentence.needs_draft = True
    connect_enhanced_graph(sentence)
