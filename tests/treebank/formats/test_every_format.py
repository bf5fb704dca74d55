"""What holds for all the formats."""

import cProfile
import gzip
import random
from contextlib import suppress
from unicodedata import normalize

import pytest
from example_writers import GLOSSED, OTHERS
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from support import column

import xling


def test_story_reads_the_same_from_every_glossed_format(read, samples, glossed_writer):
    first, second = read(glossed_writer(samples.story))
    assert [first.metadata[key] for key in ("sent_id", "text", "text_en")] == [
        "tale.1",
        "tölakim séru nawemit",
        "The dogs ate fish, they say.",
    ]
    assert [second.metadata[key] for key in ("sent_id", "text")] == ["tale.2", "ko lupa lupa hañ"]
    words = [*first, *second]
    assert " ".join(word["upos"] for word in words) == "NOUN NOUN VERB PRON VERB VERB ADV"
    assert " ".join(word["xpos"] for word in words) == "n n vt pro vi vi adv"
    assert [word["misc"]["Gloss"] for word in first] == ["dog-PL.ERG", "fish", "3PL-eat-PST"]
    assert first[0]["feats"] == {"Case": "Erg", "Number": "Plur"}


@settings(max_examples=8, phases=[Phase.generate])
@given(data=st.data())
def test_no_cell_is_lost(rewritten, samples, writer, data):
    numbers = iter(range(1000))

    def cell():
        """Text that occurs nowhere else."""
        return f"w{data.draw(st.text('aéŋ&<ʔ’ш', max_size=3))}{next(numbers)}z"

    def word():
        affixes = range(data.draw(st.integers(0, 2)))
        morphs, glosses = ([cell(), *(f"-{cell()}" for _ in affixes)] for _ in range(2))
        return samples.Word(morphs, glosses, data.draw(st.sampled_from(["n", "vt", "Adv"])))

    lengths = data.draw(st.lists(st.integers(2, 4), min_size=1, max_size=3))
    story = [
        samples.Sentence(cell(), [word() for _ in range(length)], f"{cell()}, {cell()}")
        for length in lengths
    ]
    blocks = rewritten(writer(story)).strip().split("\n\n")
    assert len(blocks) == len(story)
    for block, (name, words, translation) in zip(blocks, story, strict=True):
        assert column(block, 1) == [word.form for word in words]
        for text in (name, translation, *(one for w in words for one in (w.gloss, w.tag))):
            assert text in block


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace("\r\n", "\n").replace("\n", "\r\n").encode("utf-16"),
        lambda text: gzip.compress(text.replace("\r\n", "\n").replace("\n", "\r").encode()),
        lambda text: normalize("NFD", "\n\n" + text).encode("utf-8-sig"),
    ],
    ids=["UTF-16 and CRLF", "gzip and CR", "decomposed, with a mark and empty lines"],
)
def test_other_ways_to_save_give_the_same_result(rewritten, samples, writer, resave):
    content = writer(samples.story)
    assert rewritten(content if isinstance(content, bytes) else resave(content)) == rewritten(
        content
    )


def damaged(content, rng):
    pieces = [b"\t", b"\n", b" ", b'"', b",", b"<", b"\\", b"-", b"#", b"1", b"=", b"\xff", b""]
    for _ in range(rng.randint(1, 3)):
        lines = content.split(b"\n")
        place, line = rng.randrange(len(content) + 1), rng.randrange(len(lines))
        content = rng.choice(
            [
                content[:place] + rng.choice(pieces) + content[place + rng.randrange(9) :],
                content[:place] + content[place + 1 :],
                content[:place],
                b"\n".join(lines[:line] + lines[line + 1 :]),
                b"\n".join([*lines[:line], rng.choice(lines), *lines[line:]]),
            ]
        )
    return content


def test_damaged_files_give_a_result_or_an_input_error(rewritten, samples, writer):
    content, rng = writer(samples.story), random.Random(1)
    content = content if isinstance(content, bytes) else content.encode()
    results = []
    for _ in range(40):
        with suppress(xling.InputError):
            results.append(rewritten(damaged(content, rng)))
    assert all(result.endswith("\n\n") for result in results if result)


@pytest.mark.parametrize("name", [*GLOSSED, *OTHERS])
def test_a_sentence_past_the_limit_is_refused(rewritten, samples, name):
    first, second = samples.story
    story = [first, second._replace(words=second.words * 380)]
    with pytest.raises(xling.InputError, match="more than 1500 words"):
        rewritten(samples.writers[name](story))


@pytest.mark.slow
def test_ten_times_the_words_take_ten_times_the_steps(rewritten, samples, writer):
    def calls(repeats):
        story = [
            one._replace(name=f"{one.name}.{n}") for n in range(repeats) for one in samples.story
        ]
        content = writer(story)
        with cProfile.Profile() as profile:
            rewritten(content)
        return sum(entry.callcount for entry in profile.getstats())

    calls(1)
    assert calls(50) < 12 * calls(5)


@pytest.mark.slow
def test_output_of_every_format_is_valid(samples, write, tmp_path, assert_valid):
    contents = [
        write_as(samples.story) for n, write_as in samples.writers.items() if "plus" not in n
    ]
    contents.append(
        "# title\n\n# sent_id = a b\n# text = other\n"
        "1\t x  y \t_\tn\tmass noun\tB=2,1|A=1\t_\t_\t_\t_\n"
        "# between\n\n# sent_id = 3\n# text = a.\n1\ta\t_\tX\t_\t_\t_\t_\t_\t_\n"
        "2\t.\t_\t_\t_\t_\t_\t_\t_\t_\n\n1\tb\t_\tv\t_\t_\t_\t_\t_\t_\n\n"
        "# sent_id = 3\n1-2\tcd\t_\tv\t_\t_\t_\t_\t_\t_\n"
        "1\tc\t_\tv\t_\t_\t_\t_\t_\t_\n2\td\t_\tn\t_\t_\t_\t_\t_\t_\n\n# the end\n"
    )
    outputs = [tmp_path / f"{number}.conllu" for number in range(len(contents))]
    for content, output in zip(contents, outputs, strict=True):
        xling.parse_file(write(content), output)
    assert_valid(outputs)
