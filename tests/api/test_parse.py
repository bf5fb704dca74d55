import gzip
import re

import conllu
import pytest
from support import column, is_tree, needs_shared, ud_file

import xling
from xling.methods import TRANSFER_METHODS

HEAD, DEPREL = 6, 7


def assert_labelled_trees(text):
    for block in text.strip().split("\n\n"):
        heads, labels = column(block, HEAD), column(block, DEPREL)
        assert is_tree(heads)
        assert [head == "0" for head in heads] == [label == "root" for label in labels]


@pytest.mark.parametrize(
    "method",
    [
        *TRANSFER_METHODS,
        *("neural", "udp", "udp-S", "dmv", "tree", "weighted-interpolation", "selected-source"),
        *("concatenation", "concatenation-P", "self-trained-lex", "self-trained-delex-S"),
    ],
)
def test_every_method_gives_labelled_trees(command, gold, sources, method):
    parsed = command("parse", gold, "--method", method, "--sources", sources, "--confidence").out
    assert_labelled_trees(parsed)
    assert all(re.fullmatch(r"Concept=\w+\|Confidence=[01]\.\d+", m) for m in column(parsed, 9))


def test_parse_says_which_sources_it_leans_on(command, gold, sources):
    assert re.search(r"closest sources: \S+ \d+%", command("parse", gold).err)
    assert "leaning on sov1" in command("parse", gold, "--sources", sources).err
    assert command("parse", gold, "--quiet").err == ""


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--method", "magic"], "unknown method 'magic'; choose from: neural, udp"),
        (["--method", "weighted-tree"], "--sources DIR"),
        (["--sources", "nowhere"], "nowhere: is not a folder"),
        (["--model", __file__], "damaged, or not an xling file"),
        (["--rules", "rules.toml"], "--rules goes with --method udp"),
        (["--encoding", "klingon"], "unknown encoding"),
        (["--tag-map", "absent.txt"], "absent.txt: No such file"),
    ],
)
def test_bad_options_are_explained(command, gold, options, message):
    assert message in command("parse", gold, *options, code=1).err


def test_output_may_be_the_input_or_gzipped(command, gold, write):
    expected, path = command("parse", gold).out, write(gold.read_bytes())
    command("parse", path, "-o", path)
    command("parse", path, "-o", f"{path}.gz")
    assert path.read_text() == expected
    assert gzip.decompress(path.with_suffix(".conllu.gz").read_bytes()).decode() == expected


def test_the_three_python_entries_give_the_commands_trees(command, gold):
    expected = conllu.parse(command("parse", gold, "--confidence").out)
    given = conllu.parse(gold.read_text())
    assert xling.parse_conllu(given, confidence=True) == expected
    assert given == conllu.parse(gold.read_text())
    # Tags alone get the trees of a file whose words are unknown.
    for token in (token for one in given for token in one):
        token.update(form="_", feats=None)
    expected = xling.parse_conllu(given)
    trees = xling.parse_tags([token["upos"] for token in one] for one in given)
    assert [tree.heads for tree in trees] == [[t["head"] for t in one] for one in expected]
    assert [tree.relations for tree in trees] == [[t["deprel"] for t in one] for one in expected]
    assert xling.parse_tags([]) == xling.parse_conllu([]) == []


@needs_shared
def test_conllu_objects_get_the_files_deps(command, write):
    text = gzip.decompress(ud_file("English-PUD", "test").read_bytes()).decode()
    text = "\n\n".join(text.split("\n\n")[:40])
    assert xling.parse_conllu(conllu.parse(text)) == conllu.parse(command("parse", write(text)).out)


def test_python_entries_refuse_what_is_no_sentence(gold):
    gapped = conllu.parse(gold.read_text())[0].filter(id=lambda id: id != 2)
    with pytest.raises(xling.XlingError, match=r"sentence 1.*expected 2"):
        xling.parse_conllu([gapped])
    with pytest.raises(xling.XlingError, match="expected a list of sentences"):
        xling.parse_conllu(gapped)
    with pytest.raises(xling.XlingError, match="unknown tag"):
        xling.parse_tags([[("a", "NOUN")]])


@pytest.mark.parametrize("name", sorted(n for n in xling.__all__ if n[0].islower()))
def test_mistyped_keyword_lists_the_right_ones(name):
    with pytest.raises(xling.XlingError, match="unknown keyword 'tagmap'; choose from: ") as caught:
        getattr(xling, name)("absent", tagmap={})
    assert isinstance(caught.value, TypeError)
    assert ("sources, model" in str(caught.value)) == name.startswith("parse")
