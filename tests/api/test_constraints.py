import conllu
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import column, conllu_text, is_tree, run, tagged_trees
from udapi.core.document import Document

import xling
from xling.decoding.constraints import FREE
from xling.learning.corrected_files import read_corrected
from xling.parse import Parse
from xling.treebank.conll import DEPREL, DEPS, HEAD, MISC, UPOS
from xling.treebank.io.streams import open_text
from xling.treebank.tagsets.ud import TAGS


def rows_text(*rows):
    """One sentence from rows of `tag head label deps`."""
    cells = enumerate(([*row.split(), "_"] for row in rows), 1)
    return "".join(f"{i}\tw\t_\t{c[0]}\t_\t_\t{c[1]}\t{c[2]}\t{c[3]}\t_\n" for i, c in cells) + "\n"


@given(tagged_trees(), st.data())
@pytest.mark.slow
def test_no_given_head_or_label_changes(tree, data):
    rows = []
    for tag, head in zip(tree.tags, tree.heads, strict=True):
        labels = ["_", "nmod:poss", "punct", "SUBJ"] if head else ["_", "root"]
        kept = data.draw(st.tuples(st.sampled_from(["_", str(head)]), st.sampled_from(labels)))
        rows.append(" ".join([TAGS[tag], *kept]))
    text = rows_text(*rows)
    out = xling.parse_conllu(conllu.parse(text), keep=True)[0].serialize()
    assert is_tree(column(out, HEAD))
    for index in (HEAD, DEPREL):
        pairs = list(zip(column(text, index), column(out, index), strict=True))
        assert all(new != "_" and old in ("_", new) for old, new in pairs)


def test_a_file_keeps_its_arcs_and_their_enhanced_graph(command, write):
    whole = rows_text("DET 0 root 0:root", "NOUN 1 orphan 1:conj")
    out = command("parse", write(whole), "--keep").out
    assert [column(out, c) for c in (HEAD, DEPREL, DEPS)] == [
        column(whole, c) for c in (HEAD, DEPREL, DEPS)
    ]
    out = command(
        "parse", write(rows_text("DET 3 obl:x", "NOUN _ _", "VERB _ _")), "--keep", "--confidence"
    ).out
    assert (column(out, HEAD), column(out, DEPREL)[0]) == (["3", "3", "0"], "obl:x")
    assert column(out, MISC)[0] == "Confidence=1.000"


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["DET _ _", "NOUN 3 _", "VERB 2 _"], ":4: word 2 is its own ancestor"),
        (["DET 1 _", "NOUN _ _"], ":3: word 1 is its own ancestor"),
        (["DET 0 _", "NOUN _ _", "VERB 0 _"], ":5: a second root"),
        (["DET 0 _", "NOUN _ root"], ":4: a second root"),
        (["DET _ _", "NOUN 1 root"], ":4: the label is root, but the head is 1"),
        (["DET 2 ROOT", "NOUN 0 root"], ":3: the label is root, but the head is 2"),
        (["DET _ _", "NOUN 3 _"], ":4: head 3 is out of range"),
    ],
)
def test_heads_that_form_no_tree_are_refused_with_the_line(command, write, rows, message):
    path = write(rows_text("NOUN 0 root") + rows_text(*rows))
    assert message in command("parse", path, "--keep", code=1).err


ILLEGAL = {
    "is its own ancestor": ["DET 2 det", "NOUN 1 nmod", "VERB 0 root"],
    "a second root": ["DET 2 det", "NOUN 0 nsubj", "VERB 0 root"],
    "the label is root": ["DET 2 det", "NOUN 3 root", "VERB 0 root"],
}


@pytest.mark.parametrize("cause", ILLEGAL)
def test_learn_warns_of_what_keep_refuses(command, write, caplog, cause):
    path = write(rows_text("NOUN 0 root") + rows_text(*ILLEGAL[cause]))
    with pytest.raises(xling.InputError, match=cause) as refusal:
        xling.parse_file(path, keep=True)
    with open_text(path) as file:
        heads = read_corrected([file]).corrections.heads.tolist()
    assert str(refusal.value) in caplog.text
    assert heads == ([0, FREE, FREE, FREE] if "ancestor" in cause else [0, 2, FREE, 0])


@pytest.mark.parametrize("cause", ["a second root", "the label is root"])
def test_the_udapi_block_refuses_it_too(cause):
    document = Document()
    document.from_conllu_string(rows_text(*ILLEGAL[cause]))
    with pytest.raises(xling.InputError, match=cause):
        Parse(keep=True).process_document(document)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["NOUN 2 nsubj", "VERB _ ccomp", "PUNCT _ _"], ":3: only punctuation was left free"),
        (["NOUN 2 nsubj", "VERB 3 _", "PUNCT _ _"], ":3: only punctuation was left free"),
        (["NOUN 2 nsubj", "VERB _ ccomp"], ":2: the root has a label other than root"),
        (["NOUN 2 nsubj", "VERB _ _", "PUNCT _ _"], None),
        (["PUNCT _ _"], None),
    ],
)
def test_a_root_that_the_kept_arcs_force_is_warned_of(command, write, rows, message):
    err = command("parse", write(rows_text(*rows)), "--keep").err
    assert message in err if message else "warning" not in err


@pytest.mark.parametrize(
    "keep", [True, [0], [[(1,), 0]], [[(2, "det", 1), 0]], [[(2, 3), 0]], [["x", 0]], [[-1, 0]]]
)
def test_malformed_lists_of_arcs_are_refused(keep):
    with pytest.raises(xling.XlingError, match="keep"):
        xling.parse_tags([["DET", "NOUN"]], keep=keep)


def test_other_methods_cannot_keep(command, write):
    path = write(conllu_text("a NOUN 0"))
    assert "--keep needs" in command("parse", path, "--keep", "--method", "udp", code=1).err


def test_lists_of_tags_keep_their_arcs():
    tags = [["DET", "NOUN", "VERB"]]
    (tree,) = xling.parse_tags(tags, keep=[[(3, "obj:own"), None, 0]])
    assert (tree.heads, tree.relations[0]) == ([3, 3, 0], "obj:own")
    with pytest.raises(xling.XlingError, match="an entry for each word"):
        xling.parse_tags(tags, keep=[[0]])


def test_only_overwriting_trees_in_place_brings_a_warning(command, write, tmp_path):
    path = write(rows_text("DET _ _", "NOUN _ _"))
    assert "overwriting" not in command("parse", path, "-o", path).err
    assert "overwriting" in command("parse", path, "-o", path).err
    assert "overwriting" not in command("parse", path, "-o", path, "--keep").err
    assert "overwriting" not in command("parse", path, "-o", tmp_path / "other").err


@pytest.mark.slow
@pytest.mark.parametrize("keep", [False, True])
def test_the_udapi_block_does_what_the_command_does(command, write, keep):
    text = rows_text("DET 3 obl", "NOUN _ _", "VERB _ _") + rows_text(
        "DET _ _", "_ _ _", "VERB _ _"
    )
    out = run("udapy", "-s", ".xling.Parse", *["keep=1"] * keep, stdin=text).stdout
    expected = command("parse", write(text), *["--keep"] * keep).out
    assert all(column(out, c) == column(expected, c) for c in (UPOS, HEAD, DEPREL, MISC))
    assert column(out, HEAD)[0] == ("3" if keep else "2")


def test_the_udapi_block_keeps_a_gloss_with_a_clitic():
    text = rows_text("NOUN _ _", "VERB _ _").replace("_\n", "Gloss=house=LOC\n")
    out = run("udapy", "-s", ".xling.Parse", "confidence=1", stdin=text).stdout
    assert all("Gloss=house=LOC" in misc.split("|") for misc in column(out, MISC))


def test_a_whole_tree_keeps_its_graph_beside_one_that_changes(command, write):
    whole = rows_text("DET 0 root 0:root", "NOUN 1 orphan 1:conj")
    partial = rows_text("DET _ _ 0:root", "NOUN 0 root 0:root")
    out = command("parse", write(whole + partial), "--keep").out
    assert column(out, DEPS) == ["0:root", "1:conj", "2:det", "0:root"]


def test_lists_of_heads_are_refused_where_they_would_be_ignored(write):
    path = write(conllu_text("a NOUN 2", "b VERB 0"))
    with pytest.raises(xling.XlingError, match="only `parse_tags`"):
        xling.parse_file(path, keep=[[0, 1]])
