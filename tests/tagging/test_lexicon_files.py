import openpyxl
import pytest

from xling.errors import InputError
from xling.tagging.lexicon import Lexicon
from xling.tagging.lexicon_files import read_lexicon
from xling.treebank.tagsets.ud import ADV, NOUN, VERB

EXPECTED = Lexicon.of([("tapa", NOUN), ("kúru", NOUN), ("kúru", VERB)])
LIFT = """<?xml version="1.0" encoding="UTF-8" ?>
<lift producer="a test" version="0.13">
<header><fields><field tag="x"><form lang="en"><text>no word</text></form></field></fields></header>
<entry id="1"><lexical-unit><form lang="qaa"><text>tapa</text></form></lexical-unit>
  <trait name="morph-type" value="stem"/>
  <sense><grammatical-info value="Noun"/><gloss lang="en"><text>stone</text></gloss>
  <example><form lang="qaa"><text>tapa mi</text></form></example></sense></entry>
<entry id="2"><lexical-unit><form lang="qaa"><text>*kúru</text></form></lexical-unit>
  <sense><grammatical-info value="Transitive verb"/>
  <subsense><grammatical-info value="Noun"/></subsense></sense></entry>
<entry id="3"><lexical-unit><form lang="qaa"><text>na</text></form></lexical-unit>
  <trait name="morph-type" value="suffix"/><sense><grammatical-info value="Verb"/></sense></entry>
<entry id="4" dateDeleted="2020-01-01"><lexical-unit><form lang="qaa"><text>old</text></form>
  </lexical-unit><sense><grammatical-info value="Verb"/></sense></entry>
</lift>
"""


@pytest.mark.parametrize(
    "content",
    [
        LIFT,
        "tapa\tNOUN\nKúru\tNOUN\nku\u0301ru\tVERB\n-na\tVERB\n",
        "# my words\ntapa n\nkúru- n/vt\n",
        'Gloss,Part of speech,Headword\nstone,n,tapa\nrun,"n, v",kúru\nnot done,,pe\n',
        "No,English,Lahu,POS\n1,stone,tapa,n\n2,run,kúru,v\n3,race,kúru,n\n",
        "Entry,Lexeme Form,Category\ne1,tapa,n\ne2,kúru,n/v\n",
        "1\ttapa\tn\n2\tkúru\tn/v\n",
        "tapa;stone;n\nkúru;run;v\nkúru;race;n\n".encode("utf-16"),
    ],
)
def test_every_layout_gives_the_same_lexicon(write, content):
    assert read_lexicon(write(content, "lexicon")) == EXPECTED


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_the_texts_encoding_applies_only_where_unicode_fails(write, encoding):
    path = write("tapa n\nkúru n/v\n".encode(encoding))
    assert read_lexicon(path, encoding="cp1252") == EXPECTED


def test_a_workbook_is_a_lexicon(tmp_path):
    book = openpyxl.Workbook()
    for row in [("word", "tag"), ("tapa", "n"), ("kúru", "n"), ("kúru", "v")]:
        book.active.append(row)
    book.save(tmp_path / "words.xlsx")
    assert read_lexicon(tmp_path / "words.xlsx") == EXPECTED


def test_unknown_tags_are_reported_or_mapped(write, caplog):
    path = write("tapa\tn\nmi\tzq\n")
    assert len(read_lexicon(path)) == 1
    assert ":2: left out 1 entries with unknown tags (see --tag-map): zq" in caplog.text
    assert read_lexicon(path, {"zq": "ADV"}).tags_of("mi") == 1 << ADV


@pytest.mark.parametrize("content", ["", "tapa\nkuru\n", "a\tzq\n", "<a></a>", LIFT[:400]])
def test_what_is_no_lexicon_is_refused(write, content):
    with pytest.raises(InputError, match=r"input\.conllu"):
        read_lexicon(write(content))


def test_lift_spans_reversals_and_variants(write):
    def entry(name, form, rest):
        unit = f"<lexical-unit><form><text>{form}</text></form></lexical-unit>"
        return f'<entry id="{name}">{unit}{rest}</entry>'

    variant = '<relation type="_component-lexeme" ref="b"><trait name="variant-type"/></relation>'
    reversal = '<reversal><grammatical-info value="Noun"/></reversal>'
    sense = f'<sense><grammatical-info value="Verb"/>{reversal}</sense>'
    lift = f"<lift>{entry('a', 'wen', variant)}{entry('b', 'lu<span>p</span>a', sense)}</lift>"
    table = read_lexicon(write("wen\tv\nlupa\tv\n", "words.tsv"))
    assert read_lexicon(write(lift, "words.lift")) == table
