import pytest


@pytest.fixture
def treebank(write):
    """A file of `count` sentences of five words. `comments` gives each one's further lines."""
    words = [
        ("the", "DET", 2, "det", "DEF"),
        ("dogs", "NOUN", 3, "nsubj", "dog-PL"),
        ("ran", "VERB", 0, "root", "run.PST"),
        ("far", "ADV", 3, "advmod", "far"),
        (".", "PUNCT", 3, "punct", "."),
    ]
    rows = "".join(
        f"{n}\t{form}\t_\t{tag}\t_\t_\t{head}\t{relation}\t_\tGloss={gloss}\n"
        for n, (form, tag, head, relation, gloss) in enumerate(words, 1)
    )

    def make(count, comments=lambda number: ["status = checked"], name="story.conllu"):
        blocks = []
        for number in range(1, count + 1):
            lines = [*comments(number), f"sent_id = s{number}", "text = the dogs ran far ."]
            blocks.append("".join(f"# {line}\n" for line in lines) + rows + "\n")
        return write("".join(blocks), name)

    return make
