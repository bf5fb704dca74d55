import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xling.errors import InputError
from xling.tokenizing.tokenizer import Tokenizer, train_tokenizer
from xling.treebank.conll import FORM, MISC, Sentence
from xling.treebank.tokens import tokens_of


def corrected(text):
    """A sentence in which `|` parts tokens, and `token>word+word` is a multiword token."""
    sentence = Sentence()
    for chunk in text.split():
        for count, token in enumerate(tokens := chunk.split("|"), 1):
            form, _, expansion = token.partition(">")
            misc, first = "SpaceAfter=No" if count < len(tokens) else "_", len(sentence.words) + 1
            words = expansion.split("+") if expansion else [form]
            if expansion:
                sentence.lines.append([f"{first}-{first + len(words) - 1}", form, *"_" * 7, misc])
            rows = [[str(i), word, *"_" * 7, misc] for i, word in enumerate(words, first)]
            sentence.lines += rows
            sentence.words += rows
    return sentence


def shown(tokenizer, text):
    def show(token, words):
        expansion = ">" + "+".join(word[FORM] for word in words) if len(words) > 1 else ""
        return token[FORM] + expansion + ("|" if "SpaceAfter=No" in token[MISC] else " ")

    sentences = tokenizer.split(text.split("\n"), "story.txt")
    return ["".join(show(*token) for token in tokens_of(one)).strip() for one in sentences]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ka'a 'ema ha' tʼa, ma-ka =ni.", ["Ka'a 'ema ha' tʼa|, ma-ka =ni|."]),
        ("Ɛ̃́ka a:ba ŋ̊ɔ̀! Na", ["Ɛ̃́ka a:ba ŋ̊ɔ̀|!", "Na"]),
        ("“Go!” he said... (3.5 km). Yes?", ["“|Go|!|” he said|...", "(|3.5 km|)|.", "Yes|?"]),
        ("« Oui ! » Il part.", ["« Oui ! »", "Il part|."]),
        ("J. Smith came--late. so be it.", ["J|. Smith came|--|late|.", "so be it|."]),
        ("वह आया। वह गया।", ["वह आया|।", "वह गया|।"]),
        ("one line\nand the next one\nlast", ["one line", "and the next one", "last"]),
        ("The dog was\nhere. It had\nleft.\n\nEnd", ["The dog was here|.", "It had left|.", "End"]),
        ("Ka‘a ma˗ ꞉ta ba˥.", ["Ka‘a ma˗ ꞉ta ba˥|."]),
        (" \n", []),
    ],
)
def test_defaults(text, expected):
    assert shown(Tokenizer(), text) == expected


@pytest.mark.parametrize(
    ("examples", "text", "expected"),
    [
        (["l'|ami dort", "l'|eau coule", "d'|or"], "L'arbre d'ici", ["L'|arbre d'|ici"]),
        (["sun|-|dried figs", "a well|-|known one"], "ice-cold", ["ice|-|cold"]),
        (["il parle du>de+le chat"], "Du pain du jour", ["Du>De+le pain du>de+le jour"]),
        (["I don't>do+n't", "he isn't>is+n't", "we can't>ca+n't"], "didn't", ["didn't>did+n't"]),
        (["Dr. Ba came|.", "See Dr. Ko|.", "Go|."], "Ask Dr. Li. Go.", ["Ask Dr. Li|.", "Go|."]),
        (["ka?a ma?i", "lo?u te"], "pe?e", ["pe?e"]),
        (["Dr. Ba came .", "We go .", "He sat ."], "Ko ran. Dr. Li", ["Ko ran|.", "Dr. Li"]),
        (["spaced , from a sheet ."], "Yes, so.", ["Yes|, so|."]),
    ],
)
def test_it_follows_the_corrected_sentences(examples, text, expected):
    state = train_tokenizer(map(corrected, examples)).state()
    assert shown(Tokenizer.from_state(json.loads(json.dumps(state))), text) == expected


LEARNT = train_tokenizer(map(corrected, ["l'|a du>de+le ab>a+b|.", "ba|-|a bb>b+b"]))


@given(
    st.text("abdlu'’-.,!\u0301\u200d1 \n\t\xa0#_|", max_size=40)
    | st.text(st.characters(codec="utf-8", max_codepoint=0xDFF), max_size=20)
)
def test_no_character_is_lost(text):
    for tokenizer in (Tokenizer(), LEARNT):
        rebuilt = []
        for sentence in tokenizer.split(text.split("\n"), "story.txt"):
            tokens = [token for token, _ in tokens_of(sentence)]
            spelt = "".join(row[FORM] + " " * (row[MISC] == "_") for row in tokens)
            assert spelt.split() == sentence.comment("text").split()
            rebuilt += spelt.split()
        assert rebuilt == text.split()


def test_a_script_without_spaces_is_refused():
    with pytest.raises(InputError, match=r"story.txt:2: .* without spaces"):
        shown(Tokenizer(), "\n我们今天在山上看见了一只很大的鸟。")
    assert shown(Tokenizer(), "我们 看见 鸟 。") == ["我们 看见 鸟 。"]
