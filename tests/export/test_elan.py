import random
import re

import pympi
import pytest
from support import SHARED, needs_shared

import xling
from xling.treebank.conll import DEPREL, FORM, HEAD, UPOS, Sentence, new_row
from xling.treebank.io.document import TextFile

TURNS = [
    ("Ana", "kuna mirit tal"),
    ("Bo", "awa"),
    ("Ana", "selan wo temu ri"),
    ("Bo", "awa"),
    ("Bo", "nokat ŋama hemit"),
]


def save(document, path):
    """pympi would keep a file that is there as a backup."""
    path.unlink(missing_ok=True)
    document.to_file(str(path))
    return path


def recording(path, with_words=True):
    """An ELAN file as pympi writes it. Turn `n` is in second `n`."""
    document = pympi.Eaf()
    document.add_linguistic_type("parts", "Included_In")
    for speaker in ("Ana", "Bo"):
        document.add_tier(f"tx@{speaker}", part=speaker)
        if with_words:
            document.add_tier(f"word@{speaker}", "parts", f"tx@{speaker}", part=speaker)
    for second, (speaker, text) in enumerate(TURNS):
        document.add_annotation(f"tx@{speaker}", 1000 * second, 1000 * second + 900, text)
        for index, word in enumerate(text.split() if with_words else []):
            start = 1000 * second + 100 * index
            document.add_annotation(f"word@{speaker}", start, start + 100, word)
    return save(document, path)


@pytest.fixture(params=[True, False], ids=["word tier", "no word tier"])
def source(request, tmp_path):
    return recording(tmp_path / "story.eaf", request.param)


def read(path):
    return [sentence for sentence in TextFile(path, str(path)).sentences() if sentence.words]


def trees(sentences):
    columns = (FORM, UPOS, HEAD, DEPREL)
    return [[[row[column] for column in columns] for row in one.words] for one in sentences]


def annotate(sentences, path, seed=0):
    """Write the sentences with random tags and trees."""
    rng = random.Random(seed)
    for sentence in sentences:
        order = rng.sample(range(len(sentence.words)), len(sentence.words))
        for count, index in enumerate(order):
            row = sentence.words[index]
            row[UPOS] = rng.choice(["NOUN", "VERB", "ADV"])
            row[HEAD] = str(rng.choice(order[:count]) + 1) if count else "0"
            row[DEPREL] = rng.choice(["nsubj", "obj", "obl:tmod"]) if count else "root"
    path.write_text("".join(map(Sentence.serialize, sentences)), "utf-8")
    return path


def reworded(text):
    """Sentences between bars. One that starts with `?` is a draft."""
    sentences = []
    for part in text.split("|"):
        rows = [new_row(n, form) for n, form in enumerate(part.strip(" ?").split(), 1)]
        sentences.append(Sentence([*["# status = checked"] * ("?" not in part), *rows], rows))
    return sentences


def export(treebank, source=None, name="out.eaf"):
    return xling.export(treebank, treebank.with_name(name), to="elan", source=source)


def assert_only_tiers_were_added(source, output):
    before, after = (
        pympi.Eaf(str(path), suppress_version_warning=True) for path in (source, output)
    )
    assert {name: after.tiers[name] for name in before.tiers} == before.tiers
    for part in (
        "timeslots",
        "header",
        "media_descriptors",
        "properties",
        "controlled_vocabularies",
    ):
        assert getattr(after, part) == getattr(before, part)
    assert after.linguistic_types.items() >= before.linguistic_types.items()
    for name in after.tiers.keys() - before.tiers.keys():
        _, annotations, attributes, _ = after.tiers[name]
        parents = {after.annotations[parent] for parent, *_ in annotations.values()}
        assert parents <= {attributes["PARENT_REF"]}
    old, new = (re.split(rb"(?<=>)", path.read_bytes()) for path in (source, output))
    rest = iter(new)
    assert all(piece in rest for piece in old[:-1])
    return after


def test_three_tiers_and_the_numbers_under_each_speakers_words(tmp_path):
    source = recording(tmp_path / "story.eaf")
    sentences = read(source)
    [output] = export(annotate(sentences, tmp_path / "story.conllu"), source).files
    document = assert_only_tiers_were_added(source, output)
    assert len(document.get_child_tiers_for("word@Ana")) == 4
    for kind, column in (("tag", UPOS), ("head", HEAD), ("relation", DEPREL)):
        words, own = document.tiers["word@Bo"][0], document.tiers[f"xling-{kind}-word@Bo"][1]
        found = [(value, words[parent][2]) for parent, value, _, _ in own.values()]
        rows = [row for index in (1, 3, 4) for row in sentences[index].words]
        assert found == [(row[column], row[FORM]) for row in rows]
    assert trees(read(output)) == trees(sentences)


def test_of_two_equal_sentences_the_right_one_gets_the_tree(source, tmp_path):
    [output] = export(annotate(read(source)[3:4], tmp_path / "story.conllu"), source).files
    assert [one.words[0][HEAD] for one in read(output)] == ["_", "_", "_", "0", "_"]


@pytest.mark.parametrize(
    "text",
    [
        "kuna mir it tal | awa | selan wo temu ri | awa | nokat ŋama hemit",
        "kuna mirittal | awa | selan wo temuri | awa | nokat ŋama hemit",
        "Kuna meret tal . | awa | selanw o temu ri | awa | nokat hemit",
        "kuna | mirit tal | awa | selan wo | temu ri | awa | nokat ŋama hemit",
        "kuna mirit tal awa | selan wo temu ri | awa nokat | ŋama hemit",
        "kuna mirit tal | awa | selan wo te | mu ri | awanokat ŋama hemit",
    ],
)
def test_words_and_sentences_that_were_split_joined_or_respelt(text, source, tmp_path):
    sentences = reworded(text)
    [output] = export(annotate(sentences, tmp_path / "story.conllu"), source).files
    assert_only_tiers_were_added(source, output)
    assert trees(read(output)) == trees(sentences)


def test_the_unchecked_half_of_a_sentence_stays_behind(source, tmp_path):
    sentences = reworded("? kuna mirit tal | ? awa | ? selan wo | temu ri | ? awa")
    [output] = export(annotate(sentences, tmp_path / "story.conllu"), source).files
    with_trees = [one for one in read(output) if one.words[0][HEAD] != "_"]
    assert trees(with_trees) == trees(sentences[3:4])


def test_a_sentence_that_the_source_lacks_is_named(source, tmp_path):
    sentences = reworded("kuna mirit tal | awa | quite other words | awa | nokat ŋama hemit")
    exported = export(annotate(sentences, tmp_path / "story.conllu"), source)
    assert exported.sentences == 4
    assert exported.warnings == [f"left out 1 that {source} lacks: 3"]
    with pytest.raises(xling.InputError, match="none of the treebank's sentences"):
        export(annotate(reworded("quite other words"), tmp_path / "other.conllu"), source)


def test_exporting_again_replaces_the_tiers(source, tmp_path):
    treebank = annotate(reworded("kuna mir it tal | awa"), tmp_path / "story.conllu")
    [first] = export(treebank, source).files
    annotate(sentences := read(source), treebank, seed=1)
    [second] = export(treebank, first, "again.eaf").files
    assert trees(read(second)) == trees(sentences)
    assert second.read_bytes() == export(treebank, source).files[0].read_bytes()


def test_work_in_an_earlier_export_is_kept(source, tmp_path):
    treebank = annotate(read(source), tmp_path / "story.conllu")
    [output] = export(treebank, source).files
    document = pympi.Eaf(str(output))
    document.add_tier("notes")
    document.add_annotation("notes", 7000, 8000, "a dog barks here")
    save(document, output)
    for seed in (1, 2):
        annotate(sentences := read(source), treebank, seed)
        export(treebank, source)
        assert "a dog barks here" in output.read_text("utf-8")
        assert trees(read(output)) == trees(sentences)
    document = pympi.Eaf(str(output))
    ours = next(name for name in document.tiers if name.startswith("xling-tag"))
    document.add_tier("doubts", "xling-tag", ours)
    document.tiers["doubts"][1]["a900"] = (next(iter(document.tiers[ours][1])), "?", None, None)
    save(document, output)
    with pytest.raises(xling.InputError, match="your tier 'doubts' hangs on"):
        export(treebank, source)


def test_a_word_deleted_in_elan_shifts_no_head(tmp_path, caplog):
    source, sentences = recording(tmp_path / "story.eaf"), reworded("selan wo temu ri")
    for row, head in zip(sentences[0].words, "3140", strict=True):
        row[UPOS], row[HEAD], row[DEPREL] = "NOUN", head, "dep"
    (treebank := tmp_path / "story.conllu").write_text(sentences[0].serialize())
    [output] = export(treebank, source).files
    document = pympi.Eaf(str(output))
    words = document.tiers["word@Ana"][0]
    del words[gone := next(name for name, word in words.items() if word[2] == "selan")]
    for _, annotations, _, _ in document.tiers.values():
        for name in [name for name, one in annotations.items() if one[0] == gone]:
            del annotations[name]
    assert [row[HEAD] for row in read(save(document, output))[2].words] == ["_", "3", "0"]
    assert "the head of 'wo' is 1, but no word has that number" in caplog.text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "iso-8859-4"])
def test_the_copy_keeps_encoding_line_ends_and_comments(encoding, tmp_path):
    source = recording(tmp_path / "story.eaf")
    text = re.sub("(?i)utf-8", encoding.removesuffix("-sig"), source.read_text("utf-8"))
    text = text.replace("</ANNOTATION_DOCUMENT>", "<!-- <TIER/> --></ANNOTATION_DOCUMENT>")
    source.write_text(text, encoding, newline="\r\n")
    sentences = reworded("kuna mir <&ʃ> tal | awa")
    [output] = export(annotate(sentences, tmp_path / "story.conllu"), source).files
    assert output.read_bytes()[:400] == source.read_bytes()[:400]
    assert not re.search("[^\r]\n", output.read_bytes().decode(encoding))
    assert trees(read(output)[:2]) == trees(sentences)


def test_the_editors_treebank_names_its_source(source, tmp_path):
    sentences = read(source)
    sentences[0].lines[:0] = ["# status = checked", '# xling_origin = {"source": "story.eaf"}']
    treebank = annotate(sentences, tmp_path / "story.conllu")
    assert_only_tiers_were_added(source, *export(treebank).files)
    with pytest.raises(xling.XlingError, match="also an input"):
        export(treebank, name=source.name)
    source.unlink()
    with pytest.raises(xling.InputError, match="name it with --source"):
        export(treebank)


def test_a_new_file_for_another_source(treebank, tmp_path):
    turns = {
        1: ["speaker_id = A & B", "time_begin = 1.5", "time_end = 00:00:02.250"],
        2: ["speaker_id = A & B", "time_begin = 1500", "time_end = 2250"],
        3: ["speaker_id = C", "time_begin = 2000", "time_end = 4000", "text_en = Dogs <ran>."],
        4: [],
    }
    path = treebank(4, lambda number: [*turns[number], "sound_url = my tale.wav"])
    exported = export(path)
    assert exported.warnings == ["left out 1 with no times: s4"]
    document = pympi.Eaf(str(exported.files[0]))
    assert document.get_annotation_data_for_tier("ref@A & B") == [(1500, 2250, "s1")]
    assert document.get_annotation_data_for_tier("translation@C")[0][:3] == (
        2000,
        4000,
        "Dogs <ran>.",
    )
    assert document.media_descriptors[0]["MEDIA_URL"] == (tmp_path / "my tale.wav").as_uri()
    assert trees(read(exported.files[0])) == trees(read(path)[:3])
    with pytest.raises(xling.InputError, match="no times"):
        export(treebank(1))


@needs_shared
@pytest.mark.parametrize(
    "source", sorted(SHARED.glob("input-cases/**/*.eaf")), ids=lambda p: p.name
)
def test_real_files(source, tmp_path):
    sentences = read(source)
    exported = export(annotate(sentences, tmp_path / "story.conllu"), source)
    assert exported.warnings == []
    # The small made-up cases lack parts without which pympi opens no file.
    if source.parent.name != "interlinear":
        assert_only_tiers_were_added(source, *exported.files)
    assert trees(read(*exported.files)) == trees(sentences)


def test_any_cutting_of_the_same_letters_reads_back(source, tmp_path):
    rng, letters = random.Random(3), "".join(text.replace(" ", "") for _, text in TURNS)
    for _ in range(25):
        cuts = rng.choices(["", " ", " | "], [12, 3, 1], k=len(letters) - 1)
        sentences = reworded("".join(map(str.__add__, letters, [*cuts, ""])))
        [output] = export(annotate(sentences, tmp_path / "story.conllu"), source).files
        assert trees(read(output)) == trees(sentences)
