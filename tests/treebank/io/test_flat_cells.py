import io

import numpy as np
from hypothesis import example, given, settings
from hypothesis import strategies as st

from xling.treebank.io.document import TextFile, read_tagged
from xling.treebank.writer import with_trees, write_parsed, write_sentences

SENTENCE = (
    "# sent_id = s{}\n# text = Dogs bark.\n1\tDogs\tdog\tNOUN\tN\tNumber=Plur\t2\tnsubj\t_\t_\n"
    "2\tbark\tbark\tVERB\tV\t_\t0\troot\t_\tSpaceAfter=No\n3\t.\t.\tPUNCT\t_\t_\t2\tpunct\t_\t_\n\n"
)
SLIPS = [
    ("\tdog\t", "\t\t"),
    ("\tN\t", "\tN x\t"),
    ("\tNOUN", "\tn"),
    ("\tDogs", "\tDogs "),
    ("Dogs", "Do\u0301gs"),
    ("Number=Plur", "pl"),
    ("Number=Plur", "Number=Plur|Case=Nom"),
    ("SpaceAfter=No", "Gloss=bark.PST"),
    ("SpaceAfter=No", "Confidence=0.5|SpaceAfter=No"),
    ("\t2\tnsubj", "\t_\tdog"),
    ("punct\t_\t_", "punct\t_\t_ "),
    ("= s", "= s "),
    ("# text = Dogs bark.\n", ""),
    ("# text", "# text=old\n# text"),
    ("1\tDogs", "1-2\tx" + "\t_" * 8 + "\n1\tDogs"),
    ("\n\n", "\n\n\n"),
    ("\n\n", "\n \n"),
]


@settings(max_examples=8)
@given(slips=st.lists(st.sampled_from(SLIPS), max_size=3), confident=st.booleans())
@example(slips=SLIPS, confident=True)
def test_fast_path_equals_the_general_one(write, slips, confident):
    # The first hundred sentences always take the general path.
    sentences = [SENTENCE] * 101 + [SENTENCE.replace(*slip) for slip in slips] + [SENTENCE]
    file = TextFile(write("".join(one.format(n) for n, one in enumerate(sentences))), "x")
    text, general = file.read(lexical=True), read_tagged(file.as_written(), "x", None, True)
    assert text.in_paragraphs
    for name, column in vars(general.corpus).items():
        assert np.array_equal(getattr(text.corpus, name), column), name
    words = np.arange(text.corpus.words)
    tree = (words % 4, words % 37, words / len(words) if confident else None)
    write_parsed(file, text, fast := io.BytesIO(), *tree)
    write_sentences(with_trees(file.sentences, *tree), slow := io.BytesIO())
    assert fast.getvalue() == slow.getvalue()
