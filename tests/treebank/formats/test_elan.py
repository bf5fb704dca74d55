"""ELAN's tiers, related by links, by time or by order."""

import pytest

from xling import InputError

_TYPES = {"many": "Symbolic_Subdivision", "one": "Symbolic_Association", "top": ""}


def eaf(*tiers, header=""):
    """Each tier is `name parent type participant` and its annotations.

    An annotation is its text with its times, or with the index of its parent's annotation.
    """
    slots, body = "", ""
    for description, *annotations in tiers:
        name, parent, kind, who = [*description.split(), "", "", ""][:4]
        link = f'PARENT_REF="{parent}"' if parent.strip("-") else ""
        body += f'<TIER TIER_ID="{name}" {link} LINGUISTIC_TYPE_REF="{kind}" PARTICIPANT="{who}">'
        for index, (text, *place) in enumerate(annotations):
            own, element = f"{name}{index}", "REF_ANNOTATION"
            where = f'ANNOTATION_REF="{parent}{place[0]}"'
            if len(place) == 2:
                element, where = "ALIGNABLE_ANNOTATION", ""
                for n, time in enumerate(place, 1):
                    value = "" if time is None else f'TIME_VALUE="{time}"'
                    slots += f'<TIME_SLOT TIME_SLOT_ID="{own}-{n}" {value}/>'
                    where += f' TIME_SLOT_REF{n}="{own}-{n}"'
            body += f'<ANNOTATION><{element} ANNOTATION_ID="{own}" {where}>'
            body += f"<ANNOTATION_VALUE>{text}</ANNOTATION_VALUE></{element}></ANNOTATION>\n"
        body += "</TIER>"
    for kind, rule in _TYPES.items():
        body += f'<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="{kind}" CONSTRAINTS="{rule}"/>'
    return f"<ANNOTATION_DOCUMENT>{header}{slots}{body}</ANNOTATION_DOCUMENT>"


TEXT = ("tx", ("ko wemit", 0, 900))
WORDS = ("word tx many", ("ko", 0), ("wemit", 0))
TIMED_WORDS = ("word", ("ko", 0, 400), ("wemit", 400, 900))
MORPHS = [("ko", 0), ("wemi", 1), ("-t", 1)]


@pytest.mark.parametrize(
    "tiers",
    [
        [WORDS, ("ge tx many", ("1SG", 0), ("eat-PST", 0))],
        [WORDS, ("ge tx many", ("1SG", 0), ("eat", 0), ("-PST", 0))],
        [WORDS, ("ge tx one", ("1SG eat-PST", 0))],
        [WORDS, ("xx word one", ("1SG", 0), ("eat-PST", 1))],
        [WORDS, ("mb word many", *MORPHS), ("xx mb one", ("1SG", 0), ("eat", 1), ("PST", 2))],
        [WORDS, ("mb word many", *MORPHS), ("ge word many", ("1SG", 0), ("eat", 1), ("PST", 1))],
        [
            WORDS,
            ("mb tx many", ("ko", 0), ("wemi", 0), ("-t", 0)),
            ("ge mb one", ("1SG", 0), ("eat", 1), ("PST", 2)),
        ],
        [TIMED_WORDS, ("ge", ("1SG", 10, 390), ("eat-PST", 420, 880), ("far", 2000, 2500))],
        [("word tx top", *TIMED_WORDS[1:]), ("ge tx top", ("1SG", 0, 400), ("eat-PST", 400, 900))],
        [("xx tx one", ("1SG eat-PST", 0))],
        [
            ("aa tx many", *WORDS[1:]),
            ("ge aa one", ("1SG", 0), ("eat-PST", 1)),
            ("hand", ("unit", 0, 900)),
            ("phase hand many", ("stroke", 0), ("hold", 0)),
        ],
    ],
)
def test_glosses_find_their_words(shown, tiers):
    assert shown(eaf(TEXT, *tiers)) == "ko//1SG wemit//eat-PST"


def test_a_translation_named_gloss_and_a_note_are_no_words(shown):
    text = ("ref", ("tale 1", 0, 900), ("tale 2", 1000, 1900), ("tale 3", 2000, 2900))
    text += (("tale 4", 3000, 3900),)
    words = ("word ref many", *((form, n) for n in range(3) for form in ("ko", "lupa")))
    free = ("gloss ref one", ("I went.", 0), ("I did go.", 1), ("I go on.", 2))
    note = ("nt ref one", ("too noisy here", 3))
    assert shown(eaf(text, words, free, note)) == "ko lupa | ko lupa | ko lupa"


def test_what_overlaps_nothing_is_not_paired(written, shown, caplog):
    words = (*TIMED_WORDS, ("tama", 2000, 2400), ("lupa", 2400, 2900))
    content = eaf(TEXT, words, ("ft", ("I ate.", 0, 900), ("Far away.", 5000, 6000)))
    assert shown(content) == "ko wemit | tama lupa"
    assert "# text_en = I ate.\n" in (text := written(content))
    assert "# wordless_text_en = Far away.\n" in text
    assert "outside every sentence" in caplog.text
    assert "overlaps no words" in caplog.text


@pytest.mark.parametrize(
    ("first", "second", "speakers"),
    [
        (("tx-A", "word-A", "Ana"), ("tx-B", "word-B", "Bo"), "Ana Bo"),
        (("tx-A", "word-A", "Ana"), ("tx-B", None, "Bo"), "Ana Bo"),
        (("tx@A", "word@A", "unknown"), ("tx@B", None, "unknown"), "A B"),
        (("A-Spch", "A-Words", ""), ("B-Spch", None, ""), "A B"),
        (("Ana", "words", "Ana"), ("Bo", None, "Bo"), "Ana Bo"),
    ],
)
def test_speakers_who_overlap_are_told_apart(shown, written, first, second, speakers):
    tiers = []
    for (text, words, who), said in ((first, "ko wemit"), (second, "tama lupa")):
        tiers.append((f"{text} - top {who}", (said, len(tiers), 900)))
        if words:
            tiers.append((f"{words} {text} many {who}", *((word, 0) for word in said.split())))
    assert shown(eaf(*tiers)) == "ko wemit | tama lupa"
    lines = written(eaf(*tiers)).split("\n")
    assert [line.split()[-1] for line in lines if "speaker_id" in line] == speakers.split()


def test_times_are_those_of_the_recording_or_absent(written):
    header = '<MEDIA_DESCRIPTOR RELATIVE_MEDIA_URL="./t.wav" TIME_ORIGIN="5000"/>'
    text = ("tx", ("ko", 100, 900), ("lupa", None, None), ("tama", 900, 1500))
    first, second, third = written(eaf(text, header=header)).strip().split("\n\n")
    assert "# sound_url = ./t.wav\n# time_begin = 5100\n# time_end = 5900\n" in first
    assert "lupa" in second
    assert "time_" not in second
    assert "# time_begin = 5900\n" in third


@pytest.mark.parametrize(
    "content",
    [
        "Begin Time - msec,End Time - msec,tx,word,pos;0,900,ko lupa,ko,pro;"
        "0,900,ko lupa,lupa,v;1000,1900,tama tama,tama,n;1000,1900,tama tama,tama,n",
        "Begin Time - msec,End Time - msec,ft,word,pos;0,900,I go.,ko,pro;0,900,,lupa,v;"
        "1000,1900,Men.,tama,n;1000,1900,,tama,n",
        "Begin Time - msec,End Time - msec,word,pos;0,900,ko,pro;0,900,lupa,v;1000,1900,tama,n;"
        "1000,1900,tama,n",
        "tx,0,900,ko lupa;word,0,900,ko;word,0,900,lupa;pos,0,900,pro;pos,0,900,v;"
        "tx,1000,1900,tama tama;word,1000,1900,tama;word,1000,1900,tama;pos,1000,1900,n;"
        "pos,1000,1900,n",
        "word,0,900,ko;word,0,900,lupa;pos,0,900,pro;pos,0,900,v;word,1000,1900,tama;"
        "word,1000,1900,tama;pos,1000,1900,n;pos,1000,1900,n",
    ],
)
def test_words_in_an_export_may_have_their_sentences_times(shown, content):
    assert shown(content.replace(";", "\n").replace(",", "\t")) == "ko/pro lupa/v | tama/n tama/n"


@pytest.mark.parametrize("header", ["", "Begin Time - msec\tEnd Time - msec\ttx\n"])
def test_times_that_became_exponents_are_named(shown, header):
    tier = "" if header else "tx\t"
    with pytest.raises(InputError, match=r"turned a time into the exponent 1\.23E\+06"):
        shown(f"{header}{tier}0\t900\tko lupa\n{tier}1.23E+06\t1.23E+06\ttama lupa\n")


@pytest.mark.parametrize(
    ("text", "words", "first", "second"),
    [("tx-cp", "word-cp", "", ""), ("speech", "tokens", "Ana", "Bo")],
)
def test_a_second_speaker_may_have_other_tier_names(shown, text, words, first, second):
    content = eaf(
        (f"tx - top {first}", ("ko wemit", 0, 900)),
        WORDS,
        (f"{text} - top {second}", ("tama lupa", 1000, 1900)),
        (f"{words} {text} many", ("tama", 0), ("lupa", 0)),
    )
    assert shown(content) == "ko wemit | tama lupa"


def test_analyses_may_hang_on_one_another(shown):
    lemmas = ("lemma word many", ("ko", 0), ("wemi", 1))
    tags = ("pos lemma many", ("pro", 0), ("v", 1))
    assert shown(eaf(TEXT, WORDS, lemmas, tags, ("morph pos many", *MORPHS))) == "ko/pro wemit/v"


def test_speakers_in_brackets(written):
    text = written(
        eaf(
            ("tx(Ana)", ("ko", 0, 900)),
            ("word(Ana) tx(Ana) many", ("ko", 0)),
            ("tx(Bo)", ("ta", 1000, 1900)),
            ("word(Bo) tx(Bo) many", ("ta", 0)),
        )
    )
    assert text.index("speaker_id = Ana") < text.index("speaker_id = Bo") < text.index("1\tta\t")


def test_a_symbolic_part_gets_no_invented_times(written):
    clauses = ("clause tx many", ("ko", 0), ("wemit", 0))
    text = written(eaf(TEXT, clauses, ("word clause many", ("ko", 0), ("wemit", 1))))
    assert text.count("# time_begin = 0\n# time_end = 900\n") == 2


@pytest.mark.parametrize(
    "glosses", [("gloss", ("1SG eat-PST", 10, 890)), ("xx Kamula one", ("1SG eat-PST", 0))]
)
def test_the_text_may_be_named_for_its_language(shown, glosses):
    assert shown(eaf(("Kamula", *TEXT[1:]), glosses)) == "ko//1SG wemit//eat-PST"


def test_an_utterance_is_the_text_and_not_its_name(written):
    text = written(eaf(("utterance", *TEXT[1:]), ("word utterance many", *WORDS[1:])))
    assert "sent_id = ko" not in text


def test_a_stretch_that_saymore_ignores_has_no_words(shown):
    assert shown(eaf((*TEXT, ("%ignore%", 900, 1500)))) == "ko wemit"
