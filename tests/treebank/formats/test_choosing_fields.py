"""Fields are chosen by what they hold, and what is implausible or unclear is said."""

import datetime
import io
import random
import re
import shlex
import zipfile

import openpyxl
import pytest

from xling import InputError
from xling.treebank.formats.igt.fields import FieldsError
from xling.treebank.io.document import TagsetError, TextFile
from xling.treebank.io.encodings import EncodingError
from xling.treebank.tagsets.aliases import usual_tag
from xling.treebank.tagsets.ud import TAGS


def flextext(*words, around=""):
    """Each word is its items, as `type-language=text`; a list is a morph's."""

    def items(parts):
        text = ""
        for part in parts:
            if isinstance(part, list):
                text += f"<morphemes><morph>{items(part)}</morph></morphemes>"
            else:
                (kind, language), value = part.split("=")[0].split("-"), part.split("=")[1]
                text += f'<item type="{kind}" lang="{language}">{value}</item>'
        return text

    body = "".join(f"<word>{items(word)}</word>\n" for word in words)
    return f"<interlinear-text><phrase><words>{body}</words>{around}</phrase></interlinear-text>"


@pytest.mark.parametrize(
    "content",
    [
        "Form,Kamula,POS,Gloss;x,ko,pro,1SG;x,wemit,v,eat-PST;x,tama,n,man",
        "Lect,Kamula,POS,Sense;kam,ko,pro,1SG;kam,wemit,v,eat-PST;kam,tama,n,man",
        "Word,POS,Gloss,Kind;ko,,1SG,pro;wemit,,eat-PST,v;tama,,man,n",
        "Word,POS,Category,Gloss;ko,pro,,1SG;wemit,,v,eat-PST;tama,n,,man",
        "Word,Class,Gloss,Kind;ko,old,1SG,pro;wemit,new,eat-PST,v;tama,old,man,n",
        "Word,POS,Gloss;ko,1SG,pro;wemit,eat-PST,v;tama,man,n",
        "Word,POS,Gloss (en),Gloss (fr);ko,pro,1SG,;wemit,v,,eat-PST;tama,n,man,",
        "wd,mb,ps,gl;ko,ko,pro,1SG;wemit,wemi -t,v -sfx,eat -PST;tama,tama,n,man",
        "ko\t1SG\tpro;wemit\teat-PST\tv;tama\tman\tn",
        "1\tko\t1SG\tpro;2\twemit\teat-PST\tv;3\ttama\tman\tn",
        "ko,1SG,pro;wemit,eat-PST,v;tama,man,n",
        r"\ref 1;\tag told slowly;\tx ko wemit tama;\zz 1SG eat-PST man;\ps pro v n",
        r"\tx ko wemit tama;\mb ko we-mit tama;\ge 1SG eat-PST man;\ps pro v-TENSE n",
        flextext(
            ["txt-x=ko", "gls-en=", "gls-ru=1SG", "pos-en=pro"],
            ["txt-x=wemit", ["txt-x=wemit", "gls-ru=eat-PST"], "pos-ru=v"],
            ["txt-x=tama", "gls-en=man", "pos-ru=n"],
        ),
    ],
)
def test_content_decides(shown, content):
    assert shown(content.replace(";", "\n")) == "ko/pro/1SG wemit/v/eat-PST tama/n/man"


def test_a_lemma_is_no_gloss(written):
    assert "\twemi\t" in written("ko\tko\tpro\nwemit\twemi\tv\n")


def test_each_candidate_is_shown_with_a_flag_that_works(shown):
    content = "My words,Their words,POS\nko,ka,pro\nlupa,lopa,v\n"
    with pytest.raises(FieldsError) as caught:
        shown(content, fields="tag=POS")
    assert caught.value.candidates == {"My words": ["ko", "lupa"], "Their words": ["ka", "lopa"]}
    flag, fields, *sample = shlex.split(str(caught.value).split("\n")[-1])
    assert (flag, sample) == ("--fields", ["ka", "|", "lopa"])
    assert shown(content, fields=fields) == "ka/pro lopa/v"


def test_own_fields_are_not_listed(shown, samples):
    for name in ("eaf with times alone", "pangloss", "toolbox"):
        with pytest.raises(FieldsError) as caught:
            shown(samples.writers[name](samples.story), fields="tag=nothing")
        for own in ("time_", "speaker", "Align", "sound", "sent_id", "xling"):
            assert own not in str(caught.value)


@pytest.mark.parametrize(
    ("universal", "names"),
    [
        ("ADV", "interrog adv;нареч;adv de lieu"),
        ("PRON", "indef pro;pro dem;личн мест;pronombre personal"),
        ("VERB", "INC-E3S-VT;NEG-VI-DIR;pfx- v -sfx;v neg;гл;verbo transitivo;动词"),
        ("NOUN", "сущ;sust;nom;E3S-N;Substantiv"),
    ],
)
def test_tags_as_people_write_them(universal, names):
    assert {TAGS[usual_tag(name)] for name in names.split(";")} == {universal}


def test_affixes_change_the_class_and_pauses_are_punctuation(read):
    lines = (
        "\\tx wemina / kawemina //\n\\mb wemi -na / ka- wemi -na //\n\\ps v -v>n / n>adj- v -v>n //"
    )
    assert [word["upos"] for word in read(lines)[0]] == ["NOUN", "PUNCT", "ADJ", "PUNCT"]


@pytest.mark.parametrize("width", [len, lambda text: len(text.encode())], ids=["letters", "bytes"])
def test_toolbox_columns_are_counted_one_way_in_a_file(shown, width):
    rng, text, expected = random.Random(1), "", []
    for number in range(300):
        forms = ["".join(rng.choices("აბგდევ", k=rng.randint(1, 7))) for _ in range(3)]
        tags = [rng.choice(["n", "v", "adv", ""]) for _ in forms]
        sizes = [max(width(form), len(tag)) + 1 for form, tag in zip(forms, tags, strict=True)]
        text += f"\\id tale\n\\ref {number}\n"
        for marker, items in (("tx", forms), ("ps", tags)):
            cells = (
                item + " " * (size - width(item)) for item, size in zip(items, sizes, strict=True)
            )
            text += f"\\{marker} {''.join(cells)}\n"
        expected.append(" ".join(f"{f}/{t}".rstrip("/") for f, t in zip(forms, tags, strict=True)))
    assert shown(text).split(" | ") == expected


def test_toolbox_names_its_document_and_recording_once(written):
    text = written("\\id A\n\\ref 1\n\\wav a.wav 1.5 3\n\\tx ko\n\\id A\n\\ref 2\n\\tx lupa\n")
    assert (text.count("# newdoc id = A\n"), text.count("# sound_url = a.wav\n")) == (1, 2)
    assert "# time_begin = 1500\n# time_end = 3000\n" in text


def test_flex_runs_additions_guesses_and_untitled_texts(written, caplog):
    runs = '<item type="gls" lang="en">\n <run>I w</run>\n <run>ent.</run>\n</item>'
    one = flextext(
        ["txt-x=wen", ["txt-x=wen", "gls-en=go", "glsAppend-en=.PST"], "pos-en=v"],
        around=runs + '<item type="lit" lang="en">me go</item>',
    ).replace('type="pos"', 'type="pos" analysisStatus="guess"')
    one = one.replace("</inter", '<media guid="1" location="t.wav"/></inter')
    first, second = written(f"<document>{one}{one}</document>").strip().split("\n\n")
    for part in (
        "text_en = I went.",
        "sent_id = 1",
        "Gloss=go.PST",
        "AnalysisStatus=guess",
        "t.wav",
    ):
        assert part in first
    assert "# newdoc id = text-2\n" in second
    assert len([line for line in caplog.messages if "guessed" in line and "2 times" in line]) == 1


def test_a_workbook_is_read_as_it_is_shown(written, shown, caplog):
    book = openpyxl.Workbook()
    cells = [
        (0.5, "0%"),
        (datetime.time(10, 30), "h:mm"),
        (7, "000"),
        (1.1, "0.00"),
        (9, "#,##0 €"),
    ]
    book.active.append([None, "Speaker", "Sentence", "Word", "POS"])
    for number, (value, code) in enumerate(cells, 2):
        book.active.append([None, "Ana", f"s{number // 4}", value, "num"])
        book.active.cell(number, 4).number_format = code
    book.active.merge_cells("B2:B6")
    book.copy_worksheet(book.active).sheet_state = "hidden"
    book.save(content := io.BytesIO())
    words = shown(content.getvalue(), fields="word=4")
    assert words == "50%/num 10:30/num | 007/num 1.10/num 9/num"
    assert "input[Sheet]:6: a date or a number is read without its format" in caplog.text
    assert written(content.getvalue()).count("# speaker_id = Ana\n") == 2


def test_an_ods_is_read_as_it_is_shown(shown, samples):
    ko = '<table:table-cell office:value-type="string"><text:p>ko<'
    half = '<table:table-cell office:value-type="percentage" office:value="0.5"><text:p>50 %<'
    with (
        zipfile.ZipFile(io.BytesIO(samples.writers["ods"](samples.story))) as old,
        zipfile.ZipFile(content := io.BytesIO(), "w") as new,
    ):
        for name in old.namelist():
            text = old.read(name).decode().replace(ko, half, 1).replace("tale.2", "2", 1)
            text = text.replace("><text:p>2<", ' table:number-rows-spanned="4"><text:p>2<')
            new.writestr(name, text.replace("tale.2", ""))
    assert shown(content.getvalue()).endswith("| 50 %/pro/1SG lupa/vi/go lupa/vi/go hañ/adv/far")


@pytest.mark.parametrize("name", ["Ko, lupa!", "s1"])
def test_the_same_sentence_twice_is_two(shown, name):
    rows = f'"{name}",ko,pro\n"{name}",lupa,v\n'
    assert shown(f"Sentence,Word,POS\n{rows},,\n{rows}") == "ko/pro lupa/v | ko/pro lupa/v"


@pytest.mark.parametrize(
    ("content", "fields", "cause"),
    [
        ("a/X b/X c/X d/X e/X f/NOUN", None, "most words have the tag X"),
        (r"\tx ko lupa;\ge I go-PST;\ps pro v", "word=ge", "the words look like glosses"),
        (r"\pp n v;\ps n v", "word=pp", "the words look like tags"),
        ("Word,POS;ko lupa tama,v;tama wemit ko,v", None, "look like whole sentences"),
        ("Word,A,B;ko,n,X;lupa,v,X", "tag=B", "A lines up .* --fields tag=A"),
        ("Word,POS;" + "ko,n;,;lupa,v;,;" * 5, None, "every sentence has one word"),
    ],
)
def test_what_is_implausible_is_said_first(write, caplog, content, fields, cause):
    caplog.set_level("INFO", "xling")
    TextFile(write(content.replace(";", "\n")), "input", fields=fields).read()
    assert re.search(cause, caplog.messages[0])


def test_warnings_of_one_kind_come_once(written, caplog):
    written("\\ref 0\n\\tx ko lupa\n\\ps n v\n" + "\\ref 1\n\\tx aaaa bbbb\n\\ps n v adv\n" * 7)
    (warning,) = [record.getMessage() for record in caplog.records if record.levelname == "WARNING"]
    assert warning.endswith("(7 times: lines 5, 8, 11, 14, 17, …)")


def test_stray_bytes_are_named_and_can_be_marked(shown, caplog):
    content = "séru n\nhañ adv\n".encode() + b"ko\xff pro\nlupa v\nta\x81 n\n"
    with pytest.raises(EncodingError, match=r"input:3: .* 2 stray bytes, in lines 3, 5") as caught:
        shown(content)
    assert f"--encoding {caught.value.encoding} " in str(caught.value)
    assert shown(content, encoding=caught.value.encoding).endswith("ko□/pro lupa/v ta□/n")
    assert "input:3: a stray byte is marked" in caplog.text


def test_a_lost_character_stays_in_conllu_and_is_reported_elsewhere(rewritten, caplog):
    treebank = "# sent_id = 1\n# text = k\ufffd\n1\tk\ufffd\t_\tNOUN\t_\t_\t_\t_\t_\t_\n\n"
    assert rewritten(treebank) == treebank
    result = rewritten("\\tx ko\n\\ps n\n\\ft I\ufffd\n\n\\tx k\ufffd\n\\ps n\n")
    assert re.findall(r"\w[□\ufffd]", result) == ["I□", "k□", "k□"]
    assert re.search(r"input:1: U\+FFFD.* □.*lines 1, 5", caplog.text)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("# a\n1-2 kot _ _ _ _ _ _ _ _\n1 ko _ PRON _ _ _ _ _ _\n", ":2: .* separated by tabs"),
        ("<lift><entry></entry></lift>", "LIFT lexicon .* --lexicon"),
    ],
)
def test_refusals_name_the_cause(shown, content, message):
    with pytest.raises(InputError, match=message):
        shown(content)


def test_an_unknown_tagset_is_counted(rewritten):
    with pytest.raises(TagsetError) as caught:
        rewritten("a/ZA b/ZB c/ZB")
    assert caught.value.tags == {"ZB": 2, "ZA": 1}
