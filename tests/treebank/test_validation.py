import random
from itertools import islice

import pytest
from official_validator import official_errors
from support import needs_shared, ud_file

from xling.treebank.conll import DEPREL, DEPS, FEATS, HEAD, LEMMA, MISC, UPOS, Sentence, new_row
from xling.treebank.guidelines import DEPENDENTS_OF_LEAVES
from xling.treebank.io.document import TextFile
from xling.treebank.tagsets.ud import RELATIONS, TAGS
from xling.treebank.validation import violations

LABELS = [*RELATIONS, *DEPENDENTS_OF_LEAVES, "nsubj:outer", "obj:x", "obl:a:b", "dobj"]
LABELS += ["punct", "nsubj", "obj", "obl", "advmod", "goeswith"] * 3
FEATURES = ["_", "_", "Polarity=Neg", "Poss=Yes", "Typo=Yes", "ExtPos=ADV", "ExtPos=PROPN"]


def assert_agreement(sentences):
    """Both validators name the same rules on the same lines. Returns those rules."""
    ours, line = [], 0
    has_features = any(row[FEATS] != "_" for one in sentences for row in one.words)
    for sentence in sentences:
        lines = [line + 1 + sentence.lines.index(row) for row in sentence.words]
        found = violations(sentence, with_features=has_features)
        ours += [(lines[one.word - 1], one.rule) for one in found]
        line += len(sentence.lines) + 1
    assert sorted(ours) == official_errors("".join(map(Sentence.serialize, sentences)))
    return {rule for _, rule in ours}


def random_sentence(name, rng):
    order = list(range(1, rng.randint(2, 9)))
    rows = [new_row(word, "w", rng.choice([*TAGS, "PUNCT", "X", "NOUN", "N"])) for word in order]
    rng.shuffle(order)
    for count, word in enumerate(order):
        row = rows[word - 1]
        row[HEAD] = str(rng.choice(order[:count] or [0]))
        # The official validator crashes on a root that is labelled `orphan`.
        row[DEPREL] = rng.choice(LABELS if count else ["root"] * 9 + ["punct", "det", "nsubj"])
        row[LEMMA], row[FEATS] = rng.choice("_w"), rng.choice(FEATURES)
        row[MISC] = rng.choice(["_", "_", "_", "Subject=Outer", "SpaceAfter=No"])
    text = "".join("w" if "Space" in row[MISC] else "w " for row in rows).strip()
    return Sentence([f"# sent_id = {name}", f"# text = {text}", *rows], rows)


def test_random_trees_break_the_rules_that_the_official_validator_names():
    rng = random.Random(1)
    rules = assert_agreement([random_sentence(name, rng) for name in range(1500)])
    assert len(rules) == 41, "the trees must reach every rule about the basic tree"


@needs_shared
@pytest.mark.parametrize("treebank", ["Czech-PUD", "Turkish-IMST"])
def test_real_trees_before_and_after_damage(treebank):
    path, rng = ud_file(treebank, "test"), random.Random(2)
    sentences = list(islice(TextFile(path, treebank).sentences(), 80))
    for sentence in sentences:
        sentence.lines = [line for line in sentence.lines if "." not in line[0]]
        for row in sentence.words:
            row[DEPS] = "_"
    assert_agreement(sentences)
    for sentence in sentences:
        heads = {row[HEAD] for row in sentence.words}
        for row in sentence.words:
            if rng.random() < 0.1:
                row[DEPREL] = rng.choice(LABELS)
            if rng.random() < 0.1:
                row[UPOS] = rng.choice(TAGS)
            if row[0] not in heads and row[HEAD] != "0" and rng.random() < 0.3:
                row[HEAD] = rng.choice(sorted(heads - {"0"}))
    assert "punct-is-nonproj" in assert_agreement(sentences)


@pytest.mark.parametrize(
    ("heads", "expected"),
    [("0_", (2, "invalid-head")), ("09", (2, "invalid-head")), ("00", (2, "multiple-roots")),
     ("032", (2, "non-tree")), ("02", (2, "non-tree"))],
)  # fmt: skip
def test_heads_that_form_no_tree(heads, expected):
    rows = [[*new_row(i, "w")[:HEAD], head, "dep", "_", "_"] for i, head in enumerate(heads, 1)]
    assert [one[:2] for one in violations(Sentence([*rows], rows))] == [expected]
