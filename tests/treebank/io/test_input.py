"""Input as people really save it."""

import codecs
import gzip
import re
from unicodedata import normalize

import pytest
from support import DATA, column, conllu_text, is_tree, needs_shared, run

import xling

HEAD, DEPREL = 6, 7
CASES = DATA / "ud-format-cases"
SENTENCES = [
    "The/DET café/NOUN opens/VERB at/ADP nine/NUM ./PUNCT",
    "She/PRON wants/VERB to/PART sing/VERB and/CCONJ dance/VERB ./PUNCT",
]
WORDS = [[token.rsplit("/", 1) for token in sentence.split()] for sentence in SENTENCES]
CLEAN = "".join(
    f"# sent_id = {number}\n# text = {' '.join(word for word, _ in words)}\n"
    + conllu_text(*(f"{word} {tag} _" for word, tag in words)).replace("dep", "_")
    for number, words in enumerate(WORDS, 1)
)
HEADER = "ID\tFORM\tLEMMA\tUPOS\tXPOS\tFEATS\tHEAD\tDEPREL\tDEPS\tMISC\n"
EMPTY_NODE = "\tgap\t_\tVERB\t_\t_\t_\t_\t_\t_\n"


def with_heads(head):
    return re.sub(r"(?m)^(\d+)((?:\t[^\t\n]*){5})\t_\t_", rf"\1\2\t{head}\told", CLEAN)


def in_columns(separator):
    return "\n".join("".join(f"{w}{separator}{t}\n" for w, t in words) for words in WORDS)


def spreadsheet():
    lines = [line.replace("\t_", "\t") for line in CLEAN.split("\n")]
    return HEADER + "\r\n".join(line + "\t" * (9 - line.count("\t")) for line in lines)


SAME = {
    "byte-order mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "gzip": gzip.compress(CLEAN.encode()),
    "no final newline": CLEAN.rstrip(),
    "several blank lines": "\n\n" + CLEAN.replace("\n\n", "\n\n\n\n"),
    "blank lines with spaces": CLEAN.replace("\n\n", "\n \t \n"),
    "trailing tabs": CLEAN.replace("\n", "\t\t\n"),
    "spreadsheet": spreadsheet(),
    "cycles": with_heads(r"\1"),
    "several roots": with_heads("0"),
    "heads out of range": with_heads("99"),
    "two columns": in_columns("\t"),
    "two columns with a space": in_columns(" "),
    "CSV": "word,tag\n" + in_columns(","),
    "CSV with a title": "sep=;\nMy data;\n;\nWord; Tag\n" + in_columns("; "),
    "a header with a space": "word tag\n" + in_columns(" "),
    "a sentence column": "sentence,word,tag\n"
    + "".join(f"{n},{w},{t}\n" for n, words in enumerate(WORDS, 1) for w, t in words),
    "an empty row in a named sentence": "sentence,word,tag\n"
    + "".join(f"{n},{w},{t}\n,,\n" for n, words in enumerate(WORDS, 1) for w, t in words),
    "CSV with no header": in_columns(","),
    "numbered pairs": "\n".join(
        "".join(f"{n}\t{w}\t{t}\n" for n, (w, t) in enumerate(words, 1)) for words in WORDS
    ),
    "CoNLL-X": re.sub(r"(?m)^#.*\n", "", CLEAN),
    "decomposed accents": normalize("NFD", CLEAN),
    "word_TAG": "\n".join(SENTENCES).replace("/", "_"),
    "a space after an id": CLEAN.replace("2\tcafé", "2 \tcafé"),
    "word/TAG": "\n".join(SENTENCES),
    "word/TAG on each line": in_columns("/"),
}
SAME_TREES = {
    "bare comments": "# no equals sign\n#\ttab\n#\n" + CLEAN,
    "empty node first": CLEAN.replace("1\tThe", f"0.1{EMPTY_NODE}1\tThe"),
    "empty node in a token": CLEAN.replace("1\tThe", "1-2\tThe\u2011café" + "\t_" * 8 + "\n1\tThe")
    .replace("2\tcafé", f"1.1{EMPTY_NODE}2\tcafé")
    .replace("The café", "The\u2011café"),
    **{
        f"the word {word!r}": CLEAN.replace("The", word)
        for word in ("#", "_", "a b", '"', '"a,b"', "a\u2028b", "a\x85b")
    },
}


def without_trees(text):
    return re.sub(r"(?m)^(\d+(?:\t[^\t\n]*){5})\t[^\t]*\t[^\t]*", r"\1\t_\t_", text)


@pytest.fixture
def clean(command, write):
    return command("parse", write(CLEAN, "clean.conllu")).out


@pytest.mark.parametrize("name", SAME)
def test_other_ways_to_save_a_file_give_the_same_output(command, write, clean, name):
    assert command("parse", write(SAME[name])).out == clean


@pytest.mark.parametrize("name", SAME_TREES)
def test_only_head_and_deprel_change(command, write, clean, name):
    parsed = command("parse", write(SAME_TREES[name])).out
    assert without_trees(parsed) == SAME_TREES[name]
    assert [column(parsed, i) for i in (HEAD, DEPREL)] == [column(clean, i) for i in (HEAD, DEPREL)]


@pytest.mark.parametrize(
    "spelling",
    [str.lower, lambda tag: {"CCONJ": "CONJ", "PART": "PRT", "PUNCT": "."}.get(tag, tag)],
)
def test_other_spellings_of_a_tag_move_to_xpos(command, write, clean, spelling):
    text = re.sub("[A-Z]{3,}", lambda tag: spelling(tag[0]), CLEAN)
    parsed = command("parse", write(text)).out
    assert [column(parsed, i) for i in (3, HEAD)] == [column(clean, i) for i in (3, HEAD)]
    assert column(parsed, 4) == [spelling(t) if spelling(t) != t else "_" for t in column(clean, 3)]


PENN = "The/DT cat/NN sat/VBD ,/, purring/VBG ./.\n"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "a/ZA b/ZB c/ZC ./.",
            r":1: 3 of 4 words have tags of another tagset: ZA ZB ZC\n.*--tag-map",
        ),
        (re.sub("\t[A-Z]{3,}\t_\t_", "\t_\t_\t_", CLEAN), ":3: found no tags at all"),
        ("Dogs ZA\nbark ZB\nloudly ZC\n", "another tagset: ZA ZB ZC"),
        ("word,POS,tag\nruns,NOUN,VERB\n", ":1: .* could both be the tags; found: word, POS, tag"),
        ('word,tag\n"Dogs\n",NOUN\n', ":2: a quote is misplaced"),
        ('word,tag\n"Dogs\t",NOUN\n', ":2: a cell holds a tab"),
        ("word,tag,gloss\nperro NOUN,dog\nladra,VERB,barks\n", ":2: expected 3 columns, found 2"),
        ("word,tag\nperro,NOUN\nladra,VERB,barks\n", ":3: expected 2 columns, found 3"),
        (CLEAN.replace("1\tThe\t", "1\tThe "), ":3: expected 10 tab-separated columns, found 9"),
        ("a\tDET\nb\tNOUN\tb\nc\tVERB\tc\n", ":1: expected 3 tab-separated columns, found 2"),
        ("1\tperro\t_\tNOUN\tn\t_\tdog\tsure\n", ":1: column 7 holds 'dog'"),
        ("id,word,tag\n1,a,DET\n3-Feb,bc,\n2,b,ADP\n", ":3: the id '3-Feb' is no number"),
        ("word,tag\n,NOUN\n", ":2: this row has no word"),
        ("ta\tlo\tmi\nman\tgo\tfar\nn\tv\tadv\n", ":3: the tags run along this row"),
        ("<lift><entry/></lift>", "XML with the root <lift>"),
        ("Just some words here.\n", ":1: found no tags"),
        (CLEAN.encode("cp1252"), ":2: not valid utf-8.*--encoding"),
        (CLEAN.replace("3\topens", "7\topens"), ":5: word has id '7', expected 3"),
        ("a\tNOUN\n" * 1501, ":1: .*more than 1500 words.*blank lines"),
        ("a/NOUN " * 1501, ":1: .*more than 1500 words"),
        (b"PK\x03\x04", "workbook"),
    ],
    ids=lambda value: "" if len(value) > 50 else None,
)
def test_ambiguous_input_is_refused_and_left_whole(command, write, content, message):
    path = write(content)
    before = path.read_bytes()
    assert re.search(message, command("parse", path, "-o", path, code=1).err)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("#win/HT is/AUX good/ADJ", ["#win", "is", "good"]),
        ("# see a/b\n#/SYM 5/NUM", ["#", "5"]),
        ("#\tnote\nI\tPRON\n#nlp\tHASH\n#\tSYM\n", ["I", "#nlp", "#"]),
        ("# x\n#a NOUN\n#b VERB", ["#a", "#b"]),
        (
            "Add/VERB 1/2 cup/NOUN and/or 3/4/NUM ./PUNCT",
            ["Add", "1/2", "cup", "and/or", "3/4", "."],
        ),
        ("1/2\tNUM\n3/4\tNUM\n", ["1/2", "3/4"]),
        ("New York PROPN\nsleeps VERB", ["New York", "sleeps"]),
        ("Dogs\t\nbark\tVERB\n.\tPUNCT", ["Dogs", "bark", "."]),
        ('He\tPRON\n""""\tPUNCT\n"\tPUNCT', ["He", '"', '"']),
        ("# a = b" + "\t" * 9 + "\n" + conllu_text('"""" PUNCT 0'), ['"']),
        ("FORM,UPOS\n# text = a, b\n#nlp,\n#,SYM\n", ["#nlp", "#"]),
    ],
)
def test_words_that_look_like_comments_or_quoting_are_kept(command, write, text, words):
    assert column(command("parse", write(text)).out, 1) == words


def test_other_columns_of_a_table_go_into_misc(command, write):
    parsed = command("parse", write("word,tag,Gloss\nperro,NOUN,dog\nladra,VERB,\n")).out
    assert column(parsed, 9) == ["Gloss=dog", "_"]


def test_confidence_of_a_replaced_arc_is_dropped(command, write):
    text = conllu_text("the DET 0", "dog NOUN 0").replace("_\n", "Confidence=0.1\n")
    parsed = command("parse", write(text)).out
    assert column(parsed, 9) == [
        "Confidence=0.1" if h == "0" else "_" for h in column(parsed, HEAD)
    ]


@pytest.mark.parametrize(("in_map", "in_text"), [("Ř", "R\u030c"), ("R\u030c", "Ř")])
def test_tag_map_matches_either_spelling_of_an_accent(command, write, in_map, in_text):
    parsed = command("parse", write(f"big/{in_text} cat/NOUN"), "--tag-map", f"{in_map}=ADJ").out
    assert column(parsed, 3) == ["ADJ", "NOUN"]


def test_legacy_encoding_is_read_when_named(command, write, clean):
    assert command("parse", write(CLEAN.encode("cp1252")), "--encoding", "cp1252").out == clean


@pytest.mark.parametrize(
    "table",
    [
        None,
        "DT\tDET\nNN\tNOUN\nVBD\tVERB\n,\tPUNCT\nVBG\tVERB\n",
        "# Penn\nDT DET\nNN = NOUN\nVBD verb\n, .\nVBG VERB\n# SYM\n",
        'Penn,Universal\r\nDT,DET\r\nNN,NOUN\r\nVBD,VERB\r\n",",PUNCT\r\nVBG,VERB\r\n',
    ],
)
def test_tag_map_gives_the_trees_of_the_universal_tags(command, write, table):
    tag_map = write(table, "map.txt") if table else "DT=DET,NN=NOUN,VBD=VERB,,=PUNCT,VBG=VERB"
    mapped = command("parse", write(PENN), "--tag-map", tag_map)
    universal = write("The/DET cat/NOUN sat/VERB ,/PUNCT purring/VERB ./PUNCT")
    assert column(mapped.out, HEAD) == column(command("parse", universal).out, HEAD)
    assert column(mapped.out, 4) == ["DT", "NN", "VBD", ",", "VBG", "."]
    assert "warning" not in mapped.err


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("DT DET\nNN NUON\n", "map.txt:2: 'NUON' is not a universal tag"),
        ("NN NUON\n", "map.txt:1: 'NUON' is not a universal tag"),
        ("DT DET\nNN\n", "map.txt:2: expected a tag and its universal tag"),
        ("DT DET\nDT PRON\n", "map.txt:2: 'DT' is mapped to two"),
    ],
)
def test_bad_tag_map_is_refused_with_its_line(command, write, table, message):
    path = write(table, "map.txt")
    assert message in command("parse", write(PENN), "--tag-map", path, code=1).err


def test_few_unknown_tags_parse_as_x_with_a_count(command, write):
    odd = command("parse", write(CLEAN.replace("NUM", "ZZ").replace("PART", "ZZ")))
    as_x = command("parse", write(CLEAN.replace("NUM", "X").replace("PART", "X")))
    assert ":7: 2 of 13 words have an unknown or missing tag, and count as X: ZZ" in odd.err
    assert column(odd.out, HEAD) == column(as_x.out, HEAD)


@pytest.mark.parametrize("content", [b"", b"\n \n", codecs.BOM_UTF8, gzip.compress(b"", mtime=0)])
def test_empty_input_gives_empty_output_and_a_warning(command, write, content):
    out, err = command("parse", write(content))
    assert out == ""
    assert re.fullmatch("xling: warning: .* has no sentences\n", err)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("It PRON\nrains VERB\n. PUNCT\n" * 4, "sentence breaks seem to be missing"),
        ("rain NOUN\n" * 150, "sentence breaks seem to be missing"),
        ("rain NOUN\n\n" * 10, "every sentence has one word"),
    ],
    ids=["full stops", "long", "single words"],
)
def test_lost_sentence_breaks_are_warned_of(command, write, content, message):
    assert message in command("parse", write(content)).err


def test_contradicted_deps_are_cleared_and_agreeing_ones_kept(command, write, clean):
    def with_deps(deps):
        return re.sub(r"\t(\d+)\t(\w+)\t_\t_\n", rf"\t\1\t\2\t{deps}\t_\n", clean)

    assert command("parse", write(with_deps(r"\1:\2"))).out == with_deps(r"\1:\2")
    assert command("parse", write(with_deps("1:dep"))).out == clean


@needs_shared
@pytest.mark.slow
def test_valid_format_cases_are_parsed_and_stay_valid(command, tmp_path):
    paths = sorted((CASES / "valid").iterdir())
    for path in paths:
        command("parse", path, "-o", tmp_path / path.name, "--confidence")
    assert len(paths) > 5
    for path in paths:
        run("udvalidate", "--lang", "ud", "--level", "2", tmp_path / path.name)


@needs_shared
def test_invalid_format_cases_are_parsed_or_refused_with_a_line(write):
    refusals = []
    for path in sorted((CASES / "invalid-level1").iterdir()):
        output = write("", "output.conllu")
        try:
            xling.parse_file(path, output)
        except xling.InputError as error:
            refusals.append(error)
        for block in output.read_text().split("\n\n"):
            assert not column(block, HEAD) or is_tree(column(block, HEAD)), path
    assert len(refusals) > 10
    assert all(error.line for error in refusals)
