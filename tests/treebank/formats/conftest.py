"""One invented story, written in each format by code that shares nothing with the readers."""

import csv
import io
import tempfile
import zipfile
from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple
from xml.sax.saxutils import escape

import conllu
import example_writers
import openpyxl
import pytest
from pympi.Elan import Eaf
from support import run

from xling.treebank.conll import FORM, MISC, misc_value
from xling.treebank.io.document import TextFile
from xling.treebank.tagsets.tag_reader import own_tag
from xling.treebank.writer import write_sentences


class Word(NamedTuple):
    morphs: list[str]
    glosses: list[str]
    tag: str

    @property
    def form(self):
        return "".join(self.morphs).replace("-", "")

    @property
    def gloss(self):
        return "".join(self.glosses)

    @property
    def tags(self):
        return [
            self.tag if "-" not in m else "-sfx" if m[0] == "-" else "pfx-" for m in self.morphs
        ]


class Sentence(NamedTuple):
    name: str
    words: list[Word]
    translation: str


STORY = [
    Sentence(
        "tale.1",
        [
            Word(["tölak", "-im"], ["dog", "-PL.ERG"], "n"),
            Word(["séru"], ["fish"], "n"),
            Word(["na-", "wemi", "-t"], ["3PL-", "eat", "-PST"], "vt"),
        ],
        "The dogs ate fish, they say.",
    ),
    Sentence(
        "tale.2",
        [
            Word(["ko"], ["1SG"], "pro"),
            Word(["lupa"], ["go"], "vi"),
            Word(["lupa"], ["go"], "vi"),
            Word(["hañ"], ["far"], "adv"),
        ],
        "I went & went far.",
    ),
]


def rows(story):
    yield ["Sentence", "Word", "Morphemes", "Gloss", "POS", "Translation"]
    for name, words, translation in story:
        for index, word in enumerate(words):
            morphs = "".join(word.morphs)
            yield [name, word.form, morphs, word.gloss, word.tag, "" if index else translation]


def delimited(table, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(table)
    return text.getvalue()


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, table in sheets.items():
        sheet = book.create_sheet(name)
        for row in table:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def ods(story):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = "".join(
        f"<table:table-row>{''.join(cell.format(escape(c)) for c in row)}</table:table-row>"
        for row in rows(story)
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Tale">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()


def flextext(story, phrase="phrase"):
    def item(kind, text, language="en"):
        return f'<item type="{kind}" lang="{language}">{escape(text)}</item>\n'

    text = ""
    for name, words, translation in story:
        text += f"<paragraph><phrases><{phrase}>{item('segnum', name)}<words>"
        for word in words:
            text += f"<word>{item('txt', word.form, 'qaa')}<morphemes>"
            for morph, gloss, tag in zip(word.morphs, word.glosses, word.tags, strict=True):
                items = item("txt", morph, "qaa") + item("gls", gloss.strip("-")) + item("msa", tag)
                text += f"<morph>{items}</morph>"
            text += "</morphemes></word>"
        text += f"</words>{item('gls', translation)}</{phrase}></phrases></paragraph>"
    return (
        '<?xml version="1.0" encoding="utf-8"?>\n<document><interlinear-text>'
        f"<paragraphs>{text}</paragraphs></interlinear-text></document>"
    )


def toolbox(story, wrap=2):
    def padded(text, width):
        return text + " " * (width - len(text.encode()))

    text = "\\_sh v3.0  400  Text\n"
    for name, words, translation in story:
        text += f"\n\\ref {name}\n"
        for start in range(0, len(words), wrap):
            lines = {"tx": "", "mb": "", "ge": "", "ps": ""}
            for word in words[start : start + wrap]:
                lines["tx"] += padded(word.form, 20 * len(word.morphs))
                for marker, parts in (("mb", word.morphs), ("ge", word.glosses), ("ps", word.tags)):
                    lines[marker] += "".join(padded(part, 20) for part in parts)
            text += (
                "".join(f"\\{marker} {line.rstrip()}\n" for marker, line in lines.items()) + "\n"
            )
        text += f"\\ft {translation}\n"
    return text


def annotations(story):
    """Tier, speaker, start, end and text. The sentences alternate between two speakers."""
    for number, (name, words, translation) in enumerate(story):
        speaker, start = "AB"[number % 2], 100_000 * number
        end = start + 600 * len(words)
        yield "ref", speaker, start, end, name
        yield "ft", speaker, start, end, translation
        for index, word in enumerate(words):
            begin, step = start + 600 * index, 600 // len(word.morphs)
            yield "word", speaker, begin, begin + 600, word.form
            for n, parts in enumerate(zip(word.morphs, word.glosses, word.tags, strict=True)):
                for tier, part in zip(("mb", "ge", "ps"), parts, strict=True):
                    yield tier, speaker, begin + n * step, begin + (n + 1) * step, part


def eaf(story, linked=True):
    """Written by pympi, with links between the tiers or with times alone."""
    parents = {"ft": "ref", "word": "ref", "mb": "word", "ge": "mb", "ps": "mb"} if linked else {}
    document, last = Eaf(), {}
    document.add_linguistic_type("one", "Symbolic_Association", timealignable=False)
    document.add_linguistic_type("many", "Symbolic_Subdivision", timealignable=False)
    for tier, speaker, start, end, text in annotations(story):
        name = f"{tier}@{speaker}"
        parent = f"{parents[tier]}@{speaker}" if tier in parents else None
        if name not in document.tiers:
            kind = "many" if tier in ("word", "mb") else "one"
            document.add_tier(name, kind if parent else "default-lt", parent, part=speaker)
        if parent:
            own, links = document.generate_annotation_id(), document.tiers[name][1]
            before = last[name] if name in last and links[last[name]][0] == last[parent] else None
            links[own] = (last[parent], text, before, None)
            last[name] = own
        else:
            document.add_annotation(name, start, end, text)
            last[name] = next(reversed(document.tiers[name][0]))
    with tempfile.TemporaryDirectory() as folder:
        document.to_file(path := Path(folder, "story.eaf"))
        return path.read_text("utf-8")


def elan_rows(story):
    def times(ms):
        clock = f"{ms // 3_600_000:02}:{ms // 60_000 % 60:02}:{ms / 1000 % 60:06.3f}"
        return f"{clock}\t{ms / 1000}"

    return "".join(
        f"{tier}@{speaker}\t{speaker}\t{times(start)}\t{times(end)}\t{times(end - start)}\t{text}\n"
        for tier, speaker, start, end, text in sorted(annotations(story))
    )


def elan_columns(story, repeat):
    tiers, spans = ["ref", "word", "mb", "ge", "ps", "ft"], {}
    for tier, _, start, end, text in annotations(story):
        spans.setdefault((start, end), {})[tier] = text
    text = "\t".join(["Begin Time - msec", "End Time - msec", *tiers]) + "\n"
    around = {}
    for (start, end), own in sorted(spans.items(), key=lambda item: (item[0][0], -item[0][1])):
        around = around | own if repeat else own
        if "mb" in own or not repeat:
            text += "\t".join([str(start), str(end), *(around.get(t, "") for t in tiers)]) + "\n"
    return text


def sentence_rows(story):
    yield ["ref", "text", "gloss", "pos", "translation"]
    for name, words, translation in story:
        lines = zip(*((word.form, word.gloss, word.tag) for word in words), strict=True)
        yield [name, *map(" ".join, lines), translation]


def vertical(story):
    return "".join(
        f'<s id="{escape(name)}" note="{escape(translation)}">\n'
        + "".join(f"{word.form}\t{word.tag}\t{word.form}\t{word.gloss}\n" for word in words)
        + "</s>\n"
        for name, words, translation in story
    )


def conll(story, header, row):
    return header + "".join(
        f"# sent_id = {name}\n# text_en = {translation}\n"
        + "".join(row.format(n, word.form, word.tag, word.gloss) for n, word in enumerate(words, 1))
        + "\n"
        for name, words, translation in story
    )


def copied_from_flex(story):
    text = ""
    for number, (name, words, translation) in enumerate(story, 1):
        lines = {
            f"{number}\tWord": [w.form + "\t" * (len(w.morphs) - 1) for w in words],
            "\tMorphemes": [morph for w in words for morph in w.morphs],
            "\tLex. Gloss": [gloss.strip("-") for w in words for gloss in w.glosses],
            "\tWord Cat.": [w.tag + "\t" * (len(w.morphs) - 1) for w in words],
        }
        text += "".join("\t".join([label, *cells]) + "\n" for label, cells in lines.items())
        text += f"Free {translation}\nNote {name}\n\n"
    return text


def morph_rows(story):
    table = [["Ref", "Word", "Morpheme", "Gloss", "POS", "Translation"]]
    for name, words, translation in story:
        for word in words:
            for index, parts in enumerate(zip(word.morphs, word.glosses, word.tags, strict=True)):
                table.append([name, "" if index else word.form, *parts, translation])
    return table


GLOSSED = {
    "a row a morph": lambda story: delimited(morph_rows(story)),
    "csv": lambda story: delimited(rows(story)),
    "semicolons": lambda story: delimited(rows(story), delimiter=";", quoting=csv.QUOTE_ALL),
    "xlsx": lambda story: xlsx(Tale=rows(story), Notes=[["Recorded in June"]]),
    "ods": ods,
    "a row a sentence": lambda story: delimited(sentence_rows(story), delimiter="\t"),
    "flextext": flextext,
    "flextext with words for phrases": lambda story: flextext(story, "word"),
    "toolbox": toolbox,
    "eaf": eaf,
    "eaf with times alone": lambda story: eaf(story, linked=False),
    "elan rows": elan_rows,
    "elan columns": lambda story: elan_columns(story, repeat=False),
    "elan columns with repeats": lambda story: elan_columns(story, repeat=True),
    **example_writers.GLOSSED,
}
WRITERS = GLOSSED | {
    **example_writers.OTHERS,
    "copied from flex": copied_from_flex,
    "vertical": vertical,
    "conllu": lambda story: conll(story, "", "{}\t{}\t_\t{}\t_\t_\t_\t_\t_\tGloss={}\n"),
    "conll-x": lambda story: conll(story, "", "{0}\t{1}\t_\t{2}\t{2}x\t{3}\t0\tROOT\t0\tROOT\n"),
    "conllu plus": lambda story: conll(
        story, "# global.columns = ID FORM UPOS MY:GLOSS\n", "{}\t{}\t{}\t{}\n"
    ),
    "word/TAG": lambda story: "".join(
        f"# {name} {translation} {' '.join(word.gloss for word in words)}\n"
        + " ".join(f"{word.form}/{word.tag}" for word in words)
        + "\n"
        for name, words, translation in story
    ),
}


def pytest_generate_tests(metafunc):
    for argument, writers in (("glossed_writer", GLOSSED), ("writer", WRITERS)):
        if argument in metafunc.fixturenames:
            metafunc.parametrize(argument, writers.values(), ids=list(writers))


@pytest.fixture
def samples():
    """The story, its classes and its writers."""
    return SimpleNamespace(
        story=STORY, Word=Word, Sentence=Sentence, writers=WRITERS, xlsx=xlsx, rows=rows
    )


@pytest.fixture
def rewritten(write):
    """What `parse` would write for this content, without the trees."""

    def read_and_write(content, **options):
        file, stream = TextFile(write(content), "input", **options), io.BytesIO()
        file.read()
        write_sentences(file.sentences(), stream)
        return stream.getvalue().decode()

    return read_and_write


@pytest.fixture
def read(rewritten):
    """The same, as the `conllu` library reads it."""
    return lambda content, **options: conllu.parse(rewritten(content, **options))


@pytest.fixture
def shown(write):
    """The words as `form/tag/gloss`, with the user's own tags. The file need have no tags."""

    def show(content, **options):
        def word(row):
            gloss = misc_value(row[MISC], "Gloss") or ""
            return f"{row[FORM]}/{own_tag(row).strip('_')}/{gloss}".rstrip("/")

        sentences = TextFile(write(content), "input", **options).as_written()
        return " | ".join(" ".join(map(word, one.words)) for one in sentences if one.words)

    return show


@pytest.fixture
def written(write):
    """The sentences as CoNLL-U. The file need have no tags."""

    def serialize(content, **options):
        sentences = TextFile(write(content), "input", **options).sentences()
        return "".join(sentence.serialize() for sentence in sentences)

    return serialize


@pytest.fixture
def assert_valid():
    """One run of the validator, which wants no name twice, serves for all the files."""

    def validate(outputs):
        for number, path in enumerate(outputs):
            text = path.read_text("utf-8").replace("# sent_id = ", f"# sent_id = {number}-")
            path.write_text(text, "utf-8")
        run("udvalidate", "--lang", "ud", "--level", "2", *outputs)

    return validate
