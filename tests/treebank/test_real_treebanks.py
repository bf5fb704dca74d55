import gzip

from support import UD, column, needs_shared

from xling.treebank.formats.registry import is_conllu
from xling.treebank.formats.source import Source


def test_names_of_columns_in_misc_do_not_make_a_table(command, write):
    misc = "Gloss=one|MSeg=un|RX=[N]|TokenType=Root|Word=un"
    rows = [f"{n}\t{'un' * n}\tun\tNOUN\tN\t_\t_\t_\t_\t{misc}\n" for n in range(1, 9)]
    parsed = command("parse", write("".join(rows)), "--quiet")
    assert (column(parsed.out, 9), parsed.err) == ([misc] * 8, "")


@needs_shared
def test_every_real_treebank_is_recognised_from_any_sentence_on():
    paths = sorted(UD.glob("*/*.conllu.gz"))
    assert len(paths) > 100
    for path in paths:
        with gzip.open(path, "rt", encoding="utf-8") as stream:
            sentences = stream.read(20_000).split("\n\n")[:-1]
        for start in range(min(3, len(sentences))):
            text = "\n\n".join(sentences[start : start + 3]) + "\n\n"
            assert is_conllu(Source(path.name, lambda text=text: [text])), (path.name, start)
