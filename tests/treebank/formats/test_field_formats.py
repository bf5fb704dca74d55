"""FLEx, ELAN, Toolbox, workbooks and R, each in the shapes that it takes."""

import io
import re
import zipfile

import pytest
from pympi.Elan import Eaf

from xling import InputError, XlingError
from xling.treebank.formats.tables import workbook
from xling.treebank.io.document import TextFile


def told(sentences, key="form"):
    return " | ".join(" ".join(str(word[key]) for word in one) for one in sentences)


@pytest.mark.parametrize("name", ["flextext", "toolbox", "eaf", "elan rows"])
def test_morphs_are_kept_in_order(read, samples, name):
    misc = read(samples.writers[name](samples.story))[0][2]["misc"]
    assert (misc["MSeg"], misc["MGloss"]) == ("na-wemi-t", "3PL-eat-PST")


@pytest.mark.parametrize("name", ["eaf", "eaf with times alone", "elan rows"])
def test_speakers_and_times_are_kept(read, samples, name):
    second = read(samples.writers[name](samples.story))[1].metadata
    assert [second[key] for key in ("speaker_id", "time_begin", "time_end")] == [
        "B",
        "100000",
        "102400",
    ]


def test_elan_tiers_from_flex_and_tiers_of_unknown_names(read, samples):
    text, expected = samples.writers["eaf"](samples.story), "n n vt | pro vi vi adv"
    names = {"ref": "phrase-segnum-en", "ft": "phrase-gls-fr", "word": "word-txt-qaa"}
    names |= {"mb": "morph-txt-qaa", "ge": "morph-gls-fr", "ps": "morph-msa-en"}
    from_flex = read(re.sub(r'"(\w+)@(\w)"', lambda m: f'"{m[2]}_{names[m[1]]}"', text))
    assert told(from_flex, "xpos") == expected
    assert from_flex[0].metadata["text_fr"] == samples.story[0].translation
    unknown = re.sub(r'"(word|mb|ps)@', r'"x\1x@', text)
    assert told(read(unknown), "xpos") == expected
    assert told(read(text, fields="word=word@A,tag=ps"), "xpos") == expected


def test_elan_with_whole_sentences_or_timed_words(read, tmp_path):
    document = Eaf()
    document.add_linguistic_type("inside", "Included_In")
    for name, text in (("tx", "ko lupa."), ("pos", "pro v"), ("ft", "I go.")):
        document.add_tier(name)
        document.add_annotation(name, 10, 900, text)
    document.to_file(tmp_path / "whole.eaf")
    assert told(read((tmp_path / "whole.eaf").read_bytes()), "upos") == "PRON VERB PUNCT"
    document.remove_tier("pos")
    for name, texts in (("words", ("ko", "lupa")), ("pos", ("pro", "v"))):
        document.add_tier(name, "inside", "tx" if name == "words" else "words")
        document.add_annotation(name, 400, 900, texts[1])
        document.add_annotation(name, 10, 300, texts[0])
    document.to_file(tmp_path / "timed.eaf")
    (sentence,) = read((tmp_path / "timed.eaf").read_bytes())
    assert [(w["xpos"], w["misc"]["AlignEnd"]) for w in sentence] == [("pro", "300"), ("v", "900")]


@pytest.mark.parametrize(
    ("lines", "forms", "tags"),
    [
        # Lined up by bytes, with a gloss of two words and a compound.
        (
            r"\tx sérutolak   ko;\mb séru tolak  ko;\ge a cod dog    I;\ps adj   n      pro",
            "sérutolak ko",
            "n pro",
        ),
        (
            r'\t "Ko, wemit?";\m ko wemi - t;\p pro v - sfx',
            '" Ko , wemit ? "',
            "None pro None v None None",
        ),
        (r"\tx ko wemit;\mb ko wemi-t;\ge I eat-PST;\ps pro v", "ko wemit", "pro v"),
        (r"\tx ko  wemit  lupa;\ps pro ***    v", "ko wemit lupa", "pro None v"),
        # As many items as words, but not one under each.
        (r"\tx ko  wemit   lupa;\ge     sit up  go;\ps pro v       v", "ko wemit lupa", "pro v v"),
        (r"\tx ko  wemit   lupa;\ps     v t     v", "ko wemit lupa", "None v_t v"),
        (r"\or ko lupa;\ge I go;\kl pro v", "ko lupa", "pro v"),
    ],
)
def test_toolbox_lines_are_lined_up(read, lines, forms, tags):
    sentences = read("\\ref 1\n" + lines.replace(";", "\n"))
    assert (told(sentences), told(sentences, "xpos")) == (forms, tags)


def test_toolbox_lines_that_do_not_line_up_are_kept_and_named(read, samples, caplog):
    record = "\\ref 3\n\\tx aaaa bbbb\n\\ps n v adv\n"
    last = read(samples.writers["toolbox"](samples.story) + record)[-1]
    assert (told([last], "upos"), last.metadata["unaligned_ps"]) == ("X X", "n v adv")
    assert "do not line up" in caplog.text


@pytest.mark.parametrize(
    ("content", "fields", "found"),
    [
        ("\\ref 1\n\\tx ko lupa\n\\aa pro v\n\\bb n n\n", "tag=aa", "aa, bb"),
        ("Kamula,Ours,Theirs\nko,pro,n\nlupa,v,n\n", "word=kamula,tag=Ours", None),
        ("Kamula,Remark,POS\nko,sure,pro\nlupa,odd,v\n", "word=Kamula", "Kamula, Remark, POS"),
        ("I,ko,pro\ngo,lupa,v\n", "word=2,gloss=1", "Column1, Column2, Column3"),
    ],
)
def test_fields_settle_what_is_ambiguous(read, content, fields, found):
    with pytest.raises(InputError, match=f"(?s)found: .*{found or 'Ours'}.*--fields"):
        read(content)
    sentences = read(content, fields=fields)
    assert (told(sentences), told(sentences, "xpos")) == ("ko lupa", "pro v")


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ("word=xx", "there is no field 'xx'; found: ref, tx"),
        ("wrod=tx", "unknown field 'wrod'; choose from: word, tag"),
        ("tx", "write word=tx"),
    ],
)
def test_wrong_fields_are_explained(read, samples, fields, message):
    with pytest.raises(XlingError, match=message):
        read(samples.writers["toolbox"](samples.story), fields=fields)


def test_xml_entities_and_depth_are_refused(read, samples, write):
    text = samples.writers["flextext"](samples.story)
    other = write("other text", "other.txt").as_uri()
    for entity in ('"aaaa"', f'SYSTEM "{other}"'):
        declared = text.replace("<document>", f"<!DOCTYPE d [<!ENTITY e {entity}>]><document>")
        with pytest.raises(InputError, match=":2: the XML declares entities"):
            read(declared.replace("fish", "&e;"))
    with pytest.raises(InputError, match="nested more than 200 deep"):
        read(text.replace("<words>", "<a>" * 100_000))


def test_xml_is_read_in_its_declared_encoding(rewritten, samples):
    text = samples.writers["flextext"](samples.story)
    assert rewritten(text.replace("utf-8", "ISO-8859-1").encode("latin-1")) == rewritten(text)


def test_workbook_limits_and_failed_formulas(read, samples, monkeypatch):
    header = ["word", "tag", "gloss"]
    with pytest.raises(
        InputError, match="cell C2 of the sheet 'Tale' holds a formula with no value"
    ):
        read(samples.xlsx(Tale=[header, ["ko", "pro", "=1SG"]]))
    far = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(samples.xlsx(Tale=[header]))) as old,
        zipfile.ZipFile(far, "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'r="C1"', b'r="XFD1048576"'))
    with pytest.raises(InputError, match="more than 50,000,000 cells"):
        read(far.getvalue())
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 10_000)
    with pytest.raises(InputError, match="unpacks to more than"):
        read(samples.xlsx(Tale=[header]))


def test_sheets_are_documents_and_numbers_are_text(read, samples):
    content = samples.xlsx(
        One=[["My tale"], [], [None, "Word", "Tag"], [None, 2, "num"], [None, "ko", "n"]],
        Two=[["lupa", "v"], [], ["ko", "pro"]],
    )
    sentences = read(content)
    assert told(sentences) == "2 ko | lupa | ko"
    assert [one.metadata.get("newdoc id") for one in sentences] == ["One", "Two", None]
    assert told(read(content, fields="sheet=two")) == "lupa | ko"


SPACYR = [
    ["doc_id", "sentence_id", "token_id", "token", "lemma", "pos", "tag", "entity"],
    ["a", 1, 1, "NA", "NA", "PROPN", "NNP", None],
    ["a", 1, 2, '"', None, "PUNCT", "''", None],
    ["b", 1, 1, "Go", "go", "VERB", "VB", None],
]


@pytest.mark.parametrize(
    ("separator", "quote"), [(",", '""'), (";", '""'), ("\t", '\\"'), (" ", '\\"')]
)
def test_tables_as_r_writes_them(read, separator, quote):
    def cell(value):
        return (
            f'"{value.replace(chr(34), quote)}"' if isinstance(value, str) else str(value or "NA")
        )

    header = ["", *SPACYR[0]] if quote == '""' else SPACYR[0]
    table = [header, *([str(number), *row] for number, row in enumerate(SPACYR[1:], 1))]
    sentences = read("".join(separator.join(map(cell, row)) + "\n" for row in table))
    assert [told(sentences, key) for key in ("form", "lemma", "upos", "xpos")] == [
        'NA " | Go',
        "NA _ | go",
        "PROPN PUNCT | VERB",
        "NNP '' | VB",
    ]
    assert [one.metadata["sent_id"] for one in sentences] == ["1", "b-1"]


def test_a_note_may_run_over_lines(read):
    (sentence,) = read('word,tag,note\nko,pro,"ask\nagain"\nlupa,v,\n')
    assert sentence[0]["misc"] == {"note": "ask again"}


def test_treetagger_ends_sentences_by_a_tag(read):
    assert told(read("We\tPP\twe\n.\tSENT\t.\nGo\tVV\tgo\n!\tSENT\t!\n"), "lemma") == "we . | go !"


def test_conllu_plus_gains_only_the_columns_that_it_needs(command, write):
    text = "# global.columns = FORM MY:GLOSS UPOS\nko\t1SG\tpro\n"
    header, *_, row = command("parse", write(text)).out.strip().split("\n")
    assert header == "# global.columns = ID FORM MY:GLOSS UPOS XPOS HEAD DEPREL"
    assert row == "1\tko\t1SG\tPRON\tpro\t0\troot"


def test_added_names_never_collide_with_the_users(read):
    row = "1\tko\t_\tPRON\t_\t_\t_\t_\t_\t_\n\n"
    names = ["", "# sent_id = 1\n", "# sent_id = 1\n", "# sent_id = 1-2\n"]
    sentences = read("".join(name + row for name in names))
    assert [one.metadata["sent_id"] for one in sentences] == ["1-3", "1", "1-4", "1-2"]


def test_words_with_no_tag_are_marked(write):
    text = TextFile(write("a/DET b c/X d/ZZ e/NOUN"), "x").read()
    assert text.corpus.untagged.tolist() == [False, True, False, False, False]
    assert len(text.corpus.forms) == len(text.corpus.shapes) == len(text.corpus.features) == 5


@pytest.mark.parametrize(
    "content",
    [
        "Line,Word,POS;1,ko,pro;1,lupa,v;2,ko,pro;2,lupa,v",
        "Text,Sentence,Word,POS;Frog,1,ko,pro;Frog,1,lupa,v;Dog,1,ko,pro;Dog,1,lupa,v",
        "Sentence,Word,POS;ko lupa,ko,pro;ko lupa,lupa,v;ko lupa,ko,pro;ko lupa,lupa,v",
        "Sentence,Word,POS;1,ko,pro;1,lupa,v;,,;,ko,pro;,lupa,v",
        "Sentence,Word,POS;a,ko,pro;,,;,lupa,v;b,ko,pro;,lupa,v",
        "Text,Line,Word,POS;A frog,1,ko,pro;A frog,1,lupa,v;A frog,2,ko,pro;A frog,2,lupa,v",
        "Text,Word,POS;A frog,ko,pro;A frog,lupa,v;,,;A frog,ko,pro;A frog,lupa,v",
        "Text,ID,Word,POS;A frog,1,ko,pro;,2,lupa,v;,1,ko,pro;,2,lupa,v",
        "Story,Line,No,Lahu,POS;Frog,1,1,ko,pro;Frog,1,2,lupa,v;Dog,1,1,ko,pro;Dog,1,2,lupa,v",
        "s1\tko\tpro;s1\tlupa\tv;s2\tko\tpro;s2\tlupa\tv",
        "ID,Word,POS;1,ko,pro;2,lupa,v;1,ko,pro;2,lupa,v",
        "ID,Word,POS;1,ko,pro;1,lupa,v;2,ko,pro;2,lupa,v",
        "Word,POS,Translation;ko,pro,I go.;lupa,v,;ko,pro,I went.;lupa,v,",
        r"\ref 1;\tx Ko lupa;\wd ko lupa;\ps pro v;\ref 2;\tx ko lupa;\ps pro v",
    ],
)
def test_sentences_are_told_apart(read, content):
    assert told(read(content.replace(";", "\n"))) == "ko lupa | ko lupa"


@pytest.mark.parametrize("pattern", ["{}-{}", "{1}_{0}", "{} {}"])
@pytest.mark.parametrize("speakers", [("AS", "BC"), ("1", "2")])
def test_speakers_in_the_names_of_tiers_take_turns(read, tmp_path, pattern, speakers):
    document = Eaf()
    for turn, speaker in enumerate(speakers):
        texts = {"words": ("ko lupa", "tama wemit"), "pos": ("pro v", "n vt")}
        for name, text in texts.items():
            document.add_tier(tier := pattern.format(name, speaker))
            document.add_annotation(tier, 1000 * turn + 1, 1000 * turn + 900, text[turn])
    document.to_file(tmp_path / "talk.eaf")
    sentences = read((tmp_path / "talk.eaf").read_bytes())
    assert (told(sentences), told(sentences, "xpos")) == ("ko lupa | tama wemit", "pro v | n vt")
    assert tuple(one.metadata["speaker_id"] for one in sentences) == speakers


def test_two_spellings_of_each_speakers_words_are_no_more_speakers(read, tmp_path):
    document = Eaf()
    for turn, speaker in enumerate("AB"):
        for name, text in {"tx-orth": "ko lupa", "tx-ipa": "kɔ lupa", "pos": "pro v"}.items():
            document.add_tier(f"{name}@{speaker}")
            document.add_annotation(f"{name}@{speaker}", 1000 * turn + 1, 1000 * turn + 900, text)
    document.to_file(tmp_path / "talk.eaf")
    sentences = read((tmp_path / "talk.eaf").read_bytes())
    assert told(sentences, "xpos") == "pro v | pro v"


def test_a_tier_of_word_tags_is_no_speakers_words(read):
    rows = [("text", 0, 900, "ko lupa"), ("word", 0, 400, "ko"), ("word", 400, 900, "lupa")]
    rows += [("pos_word", 0, 400, "pro"), ("pos_word", 400, 900, "v")]
    sentences = read("".join("\t".join(map(str, row)) + "\n" for row in rows))
    assert (told(sentences), told(sentences, "xpos")) == ("ko lupa", "pro v")


def test_a_record_marker_is_found_by_its_numbers(read):
    record = "\\rf tale.{}\n\\tx ko\n\\ps pro\n\\tx lupa\n\\ps v\n\n"
    sentences = read("\\id Tale\n" + record.format(1) + record.format(2))
    assert told(sentences) == "ko lupa | ko lupa"
    assert [one.metadata["sent_id"] for one in sentences] == ["tale.1", "tale.2"]


@pytest.mark.parametrize("space", [" ", "\n"])
def test_spacys_rows_of_white_space_are_no_words(read, space):
    header = "doc_id,sentence_id,token_id,token,pos,head_token_id,dep_rel\n"
    rows = f'd,1,1,ko,PRON,3,nsubj\nd,1,2,"{space}",SPACE,1,dep\nd,1,3,lupa,VERB,3,ROOT\n'
    sentences = read(header + rows)
    assert (told(sentences), told(sentences, "head")) == ("ko lupa", "2 0")


def test_a_failed_formula_counts_only_on_a_sheet_that_is_read(read, samples):
    table = [["word", "tag"], ["ko", "pro"]]
    assert told(read(samples.xlsx(Sums=[["total", "=1/0"]], Tale=table))) == "ko"
    with pytest.raises(InputError, match="cell B3 of the sheet 'A & B'"):
        read(samples.xlsx(Tale=table, **{"A & B": [*table, ["lupa", "=v"]]}))


def test_columns_of_whole_sentences_may_be_given_by_number(read):
    content = "ko lupa\tpro v\ntama wemit\tn vt\n"
    assert told(read(content, fields="word=1,tag=2"), "xpos") == "pro v | n vt"


def test_a_sentence_starts_one_document_and_one_paragraph(rewritten):
    content = '<doc id="a">\n<text>\n<p>\n</p>\n<p>\n<s>\nko\tpro\nlupa\tv\n</s>\n'
    assert re.findall("# new.*", rewritten(content)) == ["# newdoc id = a", "# newpar"]


def test_numbered_sentences_are_not_words_and_tags(read):
    with pytest.raises(InputError, match="numbered sentences"):
        read("1.\tko lupa tama\n2.\ttama wemit ko\n")
