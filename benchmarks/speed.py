"""The papers' parsers beside their peers, in one run and on the same sentences: English EWT."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from ufal.chu_liu_edmonds import chu_liu_edmonds

from benchmarks import udpipe
from benchmarks.measuring import best_time, on_cores, text_of, ud_files, write_rows
from xling.decoding.mst import maximum_spanning_tree
from xling.evaluation.attachment import uas
from xling.parsers.arc_eager.perceptron import train_arc_eager
from xling.parsers.first_order.mira import train_first_order
from xling.parsers.first_order.stack import ParserStack
from xling.parsers.protocol import Parser, parse_in_threads
from xling.parsers.udp.parser import Udp
from xling.transfer.combination import combine_trees
from xling.treebank.corpus import Corpus
from xling.treebank.reader import read_treebank

Row = dict[str, str]
# Words a second, and UAS.
Figures = tuple[float, float]
TRAINED_SENTENCES = 500


def _row(measure: str, ours: Figures, against: str, theirs: Figures) -> Row:
    return {
        "Words a second": measure,
        "xling": f"{ours[0]:,.0f}",
        "UAS": f"{ours[1]:.1f}",
        "Against": against,
        "Its speed": f"{theirs[0]:,.0f}",
        "Its UAS": f"{theirs[1]:.1f}",
        "Ratio": f"{ours[0] / theirs[0]:.2f}×",
    }


class Bench:
    """Trains both parsers, and then measures."""

    def __init__(self, folder: Path) -> None:
        self.files = {code: {f.section: f.path for f in own} for code, own in ud_files().items()}
        english, model, parsed = self.files["en"], folder / "udpipe.model", folder / "peer.conllu"
        self.train = read_treebank(english["train"]).first(TRAINED_SENTENCES)
        self.gold = read_treebank(english["test"])
        self.text, conllu = self.gold.text(), text_of(english["test"])
        self.parser = train_first_order(self.train)
        treebank = "\n\n".join(text_of(english["train"]).split("\n\n")[:TRAINED_SENTENCES]) + "\n\n"
        self.peer_training = best_time(lambda: udpipe.train(treebank, model), 1)
        peer = udpipe.UdPipe(model)
        parsed.write_text(peer.parse(conllu), "utf-8")
        speed = self.text.words / best_time(lambda: peer.parse(conllu), 3)
        self.peer = speed, uas(self.gold, read_treebank(parsed).heads)

    def _figures(self, parser: Parser, repeats: int = 5) -> Figures:
        seconds = best_time(lambda: parser.parse(self.text), repeats)
        return self.text.words / seconds, uas(self.gold, parser.parse(self.text))

    def _decoding(self) -> Row:
        """The same real scores, in the layout that each decoder wants, with any number of roots."""
        scores = [self.parser.arc_scores(self.text, index) for index in range(len(self.text))]
        theirs = [matrix.astype(np.float64) for matrix in scores]
        sizes = sorted({len(matrix) for matrix in scores})
        batches = [np.stack([matrix for matrix in scores if len(matrix) == size]) for size in sizes]
        ours = best_time(lambda: [maximum_spanning_tree(batch, False) for batch in batches], 20)
        peer = best_time(lambda: [chu_liu_edmonds(matrix) for matrix in theirs], 20)
        our_heads = np.concatenate([maximum_spanning_tree(matrix, False) for matrix in scores])
        their_heads = np.concatenate([chu_liu_edmonds(matrix)[0][1:] for matrix in theirs])
        return _row(
            "Decoding alone",
            (self.text.words / ours, uas(self.gold, our_heads)),
            "ufal.chu_liu_edmonds",
            (self.text.words / peer, uas(self.gold, their_heads)),
        )

    def one_core(self) -> Iterator[Row]:
        """Speeds beside the peers'."""
        text, one = self.text, self._figures(self.parser, 20)
        yield _row("First-order parsing, arrays in and heads out", one, "UDPipe", self.peer)
        ours = 3 * self.train.words / best_time(lambda: train_first_order(self.train, epochs=3), 10)
        theirs = udpipe.EPOCHS * self.train.words / self.peer_training
        yield _row(
            "First-order training, per epoch", (ours, one[1]), "UDPipe", (theirs, self.peer[1])
        )
        yield self._decoding()

        others = (own["train"] for code, own in self.files.items() if code != "en")
        sources = [train_first_order(read_treebank(path)) for path in others]
        stack = ParserStack(sources)
        voted = uas(self.gold, combine_trees(text, stack.parse_all(text)))
        for label, work in (
            ("Parsing with 29 sources", lambda: stack.parse_all(text)),
            ("The same, with packing their weights", lambda: ParserStack(sources).parse_all(text)),
        ):
            speed = text.words / best_time(work)
            row = _row(label, (speed, voted), "one source, English", one)
            yield row | {"Ratio": f"{one[0] / speed:.1f}× the time"}

        arc_eager = train_arc_eager(self.train, epochs=4)
        yield _row("Arc-eager parsing", self._figures(arc_eager), "UDPipe", self.peer)
        yield _row("UDP", self._figures(Udp.for_text(text)), "UDPipe", self.peer)

    def two_cores(self) -> Row:
        """Two threads beside one."""
        gold = Corpus.concatenate([self.gold] * 20)

        def figures(threads: int) -> Figures:
            seconds = best_time(lambda: parse_in_threads(self.parser, gold.text(), threads), 3)
            return gold.words / seconds, uas(
                gold, parse_in_threads(self.parser, gold.text(), threads)
            )

        return _row("First-order parsing, two threads", figures(2), "one thread", figures(1))


def main() -> None:
    """Measure, and write the TSV file."""
    with tempfile.TemporaryDirectory() as folder, on_cores(2):
        with on_cores(1):
            bench = Bench(Path(folder))
            rows = list(bench.one_core())
        if len(os.sched_getaffinity(0)) > 1:
            rows.append(bench.two_cores())
        write_rows("speed", rows)


if __name__ == "__main__":
    main()
