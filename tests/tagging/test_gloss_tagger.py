from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import approx_fprime
from support import ROOT, corpus_of

from xling.archive import load_archive
from xling.experiments.builtin.glosses.dictionaries import build_dictionary, treebank_counts
from xling.experiments.builtin.glosses.fitting import Examples, Penalties, fit
from xling.experiments.builtin.glosses.training import train_gloss_tagger
from xling.experiments.data.sheet import read_collection
from xling.parsers.neural.model import NeuralModel
from xling.tagging.glosses.dictionary import OTHER
from xling.tagging.glosses.log_linear import Inputs, softmax
from xling.tagging.glosses.tagger import BUILT_IN, GlossTagger, built_in_tagger
from xling.tagging.lexicon import Lexicon
from xling.tagging.tagger import Tagger, train_tagger
from xling.treebank.tagsets.ud import ADV, NOUN, TAG_COUNT, TAGS, VERB, X

STORIES = {
    "en": "dog-PL see-PST big house|3SG sleep-PRS in forest|woman and child eat-FUT fish",
    "es": "perro-PL ver-PAS grande casa|3SG dormir-PRS en bosque|mujer y niño comer-FUT pescado",
    "fr": "chien-PL voir-PST grand maison|3SG dormir-PRS dans forêt|femme et fils manger-FUT pain",
    "pt": "cão-PL ver-PST grande casa|3SG dormir-PRS em floresta|mulher e criança comer-FUT peixe",
    "ru": "собака-МН видеть-ПРОШ большой дом|3ЕД спать-НАСТ в лес|женщина и сын брать-БУД рыба",
    "id": "anjing-PL lihat-PST besar rumah|3SG duduk-PRS di hutan|ibu dan anak makan-FUT ikan",
}
STORY_TAGS = [
    "NOUN",
    "VERB",
    "ADJ",
    "NOUN",
    "PRON",
    "VERB",
    "ADP",
    "NOUN",
    "NOUN",
    "CCONJ",
    "NOUN",
    "VERB",
    "NOUN",
]


def glossed(text):
    """Sentences parted by `|`, of words `gloss`, `form/gloss` or `form/gloss/TAG`."""
    sentences, forms = [], {}
    for sentence in text.split("|"):
        rows = []
        for number, word in enumerate(sentence.split(), 1):
            made_up = "ka" + "".join("aeioumnlrs"[int(d)] for d in f"{len(forms) * 37:03}")
            cells = word.split("/") if "/" in word else [forms.setdefault(word, made_up), word]
            form, gloss, tag = [*cells, "_"][:3]
            misc = f"Gloss={gloss}" if gloss else "_"
            rows.append([str(number), form, "_", tag, "_", "_", "_", "_", "_", misc])
        sentences.append(rows)
    return corpus_of(sentences)


def tags_of(text, *arguments):
    return [TAGS[tag] for tag in built_in_tagger().probabilities(text, *arguments).argmax(1)]


@pytest.mark.parametrize("language", STORIES)
def test_each_gloss_language_is_recognised_and_understood(language):
    text = glossed(STORIES[language])
    assert built_in_tagger().language_of(text) == language
    assert tags_of(text) == STORY_TAGS


def test_labels_count_where_the_words_are_not_understood():
    text = glossed("Hund-PL.ERG schlafen-PST|3SG sehen-FUT.3SG Wald-LOC|狗-PL.ACC 吃-PST ./")
    assert built_in_tagger().language_of(text) == OTHER
    assert tags_of(text) == ["NOUN", "VERB", "PRON", "VERB", "NOUN", "NOUN", "VERB", "PUNCT"]


def test_labels_decide_what_a_word_leaves_open():
    assert tags_of(glossed("fish-PL.ERG fish-PST.3SG")) == ["NOUN", "VERB"]


def test_a_word_without_a_gloss_is_tagged_as_its_other_occurrences():
    text = glossed("tamu/dog miri/sleep|tamu/dog miri/sleep|miri/ tamu/***")
    assert tags_of(text)[-2:] == ["VERB", "NOUN"]


def test_a_given_tag_stays_and_spreads_to_its_type():
    text = "dog sleep zo/NEG{}|cat eat zo/NEG"
    assert tags_of(glossed(text.format("")))[-1] != "AUX"
    probabilities = built_in_tagger().probabilities(glossed(text.format("/AUX")))
    assert probabilities[2].tolist() == [tag == "AUX" for tag in TAGS]
    assert TAGS[probabilities[-1].argmax()] == "AUX"


def test_a_lexicon_overrules_a_gloss():
    text = glossed("tamu/dog miri/sleep wen/night")
    assert tags_of(text)[-1] == "NOUN"
    assert tags_of(text, None, Lexicon.of([("wen", ADV)]))[-1] == "ADV"


@pytest.mark.parametrize("text", ["./", "a/", "a/?", "a/PL", "a/dog/NOUN", "_/3SG <p>/ 7/7"])
def test_the_smallest_texts_get_probabilities(text):
    assert np.allclose(built_in_tagger().probabilities(glossed(text)).sum(1), 1)


def test_a_learnt_tagger_reads_glosses_that_it_never_met():
    trigrams = NeuralModel.load().trigrams
    learnt = train_tagger(glossed("ko//NOUN miri//VERB|tamu//NOUN sela//VERB"), trigrams)
    stored = Tagger.from_state(*replace(learnt, gloss_language="en").state())
    assert stored.gloss_language == "en"
    assert stored.tag(glossed("eat-PST river quickly")).tags.tolist() == [VERB, NOUN, ADV]


def test_the_shipped_tagger_is_small_and_learnt_from_sources_alone():
    entries = read_collection(ROOT / "workflow/collections/glossed/ud-wide.tsv").entries
    sources = [entry.file.rpartition("/")[2] for entry in entries if entry.group == "source"]
    assert load_archive(BUILT_IN).meta["treebanks"] == sorted(sources)
    wide = read_collection(ROOT / "workflow/collections/ud-wide.tsv").entries
    roles = {(entry.language, entry.group) for entry in (*entries, *wide)}
    assert len(roles) == len(dict(roles))
    assert BUILT_IN.stat().st_size < 5_000_000


def test_fitting_reaches_the_optimum_of_its_objective():
    rng, rows = np.random.default_rng(1), 60
    inputs = Inputs([rng.normal(size=(rows, TAG_COUNT))], rng.normal(size=(rows, 2)))
    tags = rng.integers(TAG_COUNT, size=rows)
    model = fit([Examples(inputs, np.eye(TAG_COUNT)[tags], 0)], Penalties(2, 1, 1), 200)

    def loss(weights):
        scores = weights[0] * inputs.votes[0] + inputs.numbers @ weights[1:].reshape(2, -1)
        return weights[1:] @ weights[1:] - np.log(softmax(scores)[np.arange(rows), tags]).sum()

    slopes = approx_fprime(np.append(model.votes, model.numbers).astype(float), loss)
    assert np.abs(slopes).max() < 0.02


def test_a_tagger_is_built_from_treebanks_and_never_learns_x(write, tmp_path):
    words = {"NOUN": "dog cat river stone", "VERB": "eat sleep see go", "X": "um er uh hm"}
    rows = [(word, tag) for tag, own in words.items() for word in own.split()]
    english = "".join(f"1\t{w}\t{w}\t{tag}\t_\t_\t0\troot\t_\t_\n\n" for w, tag in rows)
    dictionary = build_dictionary(treebank_counts([write(english)], "en"), {})
    sentences = "a/dog/NOUN b/eat/VERB c/um/X d/PL/DET|e/cat/NOUN f/go/VERB g//NOUN|" * 5
    trained = train_gloss_tagger([glossed(sentences[:-1])] * 4, {"en": dictionary}, seed=1)
    trained.save(tmp_path / "tagger.npz", {})
    tagger = GlossTagger.load(tmp_path / "tagger.npz")
    tags = tagger.probabilities(glossed("see river c/um")).argmax(1).tolist()
    assert tags[:2] == [VERB, NOUN]
    assert tags[2] != X
