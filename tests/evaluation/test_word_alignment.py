import gzip
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, needs_shared
from udtools import udeval

from xling.errors import InputError
from xling.evaluation.alignment import Tokenization, align_words, f1
from xling.treebank.conll import HEAD, UPOS, group_sentences


def tokenization(text, name):
    lines = (line if line[:1] == "#" else line.split("\t") for line in text.split("\n"))
    numbered = ((number, None if line == [""] else line) for number, line in enumerate(lines, 1))
    return Tokenization.of(group_sentences(numbered, name), name)


def check_against_udeval(gold_text, system_text):
    official = udeval.evaluate(
        *(udeval.load_conllu(io.StringIO(text), "", {}) for text in (gold_text, system_text))
    )
    gold, system = tokenization(gold_text, "gold"), tokenization(system_text, "system")
    partners = align_words(gold, system)
    same_tags = sum(
        gold.words[g].row[UPOS] == system.words[s].row[UPOS] for g, s in partners.items()
    )
    assert same_tags == official["UPOS"].correct
    assert f1(len(partners), len(gold.words), len(system.words)) == pytest.approx(
        100 * official["Words"].f1
    )
    assert len(gold.sentences & system.sentences) == official["Sentences"].correct


@st.composite
def tokenized(draw, letters):
    cuts = sorted(draw(st.sets(st.integers(1, len(letters) - 1))))
    lines, count = [], 0
    for start, end in zip([0, *cuts], [*cuts, len(letters)], strict=True):
        words = draw(
            st.just([]) | st.lists(st.sampled_from(["a", "B", "ab"]), min_size=2, max_size=3)
        )
        if words:
            lines.append([f"{count + 1}-{count + len(words)}", letters[start:end], *"_" * 8])
        for word in words or [letters[start:end]]:
            count += 1
            lines.append([str(count), word, *"_" * 8])
            lines[-1][UPOS], lines[-1][HEAD] = draw(st.sampled_from("XY")), str(count - 1)
        if end == len(letters) or draw(st.integers(0, 3)) == 0:
            lines.append([])
            count = 0
    return "".join("\t".join(line) + "\n" for line in lines)


@given(st.text("ab", min_size=2, max_size=9).flatmap(lambda s: st.tuples(*[tokenized(s)] * 2)))
def test_random_tokenizations_align_as_in_udeval(texts):
    check_against_udeval(*texts)


@needs_shared
@pytest.mark.slow
def test_the_official_example_aligns_as_in_udeval():
    files = sorted((DATA / "ud-format-cases" / "eval").glob("*.gz"))
    check_against_udeval(*(gzip.decompress(file.read_bytes()).decode() for file in files))


def test_other_characters_are_refused_with_both_lines():
    gold, system = (
        "# a\n" * n + f"1\t{w}" + "\t_" * 8 + "\n\n" for n, w in enumerate(["ab", "ac"])
    )
    with pytest.raises(InputError, match="system:2: the words differ: 'ac' here, 'ab' at gold:1"):
        align_words(tokenization(gold, "gold"), tokenization(system, "system"))
