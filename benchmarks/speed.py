"""xling beside its peers, in one run and on the same sentences: English EWT."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np
from ufal.chu_liu_edmonds import chu_liu_edmonds

import xling
from benchmarks import udpipe
from benchmarks.measuring import BIN, best_time, measure_command, on_cores, ud_files, write_rows
from xling.decoding.mst import maximum_spanning_tree
from xling.evaluation.attachment import uas
from xling.parsers.arc_eager.perceptron import train_arc_eager
from xling.parsers.first_order.mira import train_first_order
from xling.parsers.first_order.model import FirstOrderParser
from xling.parsers.first_order.stack import ParserStack
from xling.parsers.neural.parser import NeuralParser
from xling.parsers.protocol import parse_in_threads
from xling.parsers.udp.parser import Udp
from xling.treebank.corpus import Corpus
from xling.treebank.lines import read_lines
from xling.treebank.reader import read_treebank

Row = dict[str, str]
_VALIDATED = ("en", "eu", "he", "ja", "ta")


def _row(measure: str, ours: float, against: str, theirs: float) -> Row:
    return {
        "Words a second": measure,
        "xling": f"{ours:,.0f}",
        "Against": against,
        "Its speed": f"{theirs:,.0f}",
        "Ratio": f"{ours / theirs:.2f}×",
    }


def _text(path: str) -> str:
    return "\n".join(read_lines(path)) + "\n"


def _decoding(parser: FirstOrderParser, text: Corpus) -> Row:
    """The same real scores, in the layout that each decoder wants, under the peer's root rule."""
    scores = [parser.arc_scores(text, sentence) for sentence in range(len(text))]
    theirs = [matrix.astype(np.float64) for matrix in scores]
    sizes = sorted({len(matrix) for matrix in scores})
    batches = [np.stack([matrix for matrix in scores if len(matrix) == size]) for size in sizes]
    ours = best_time(lambda: [maximum_spanning_tree(batch, False) for batch in batches], 20)
    peer = best_time(lambda: [chu_liu_edmonds(matrix) for matrix in theirs], 20)
    return _row("Decoding alone", text.words / ours, "ufal.chu_liu_edmonds", text.words / peer)


class Bench:
    """Trains both parsers, and then measures."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.model = folder, folder / "udpipe.model"
        self.files = {code: {f.section: f.path for f in own} for code, own in ud_files().items()}
        self.train, self.gold = (read_treebank(self.files["en"][s]) for s in ("train", "test"))
        self.text, self.conllu = self.gold.text(), _text(self.files["en"]["test"])
        self.parser = train_first_order(self.train)
        treebank = _text(self.files["en"]["train"])
        self.peer_training = best_time(lambda: udpipe.train(treebank, self.model), 1)
        self.peer = udpipe.UdPipe(self.model)
        self.peer_speed = self.text.words / best_time(lambda: self.peer.parse(self.conllu))

    def repeated(self, words: int) -> tuple[Path, int]:
        """A file of about this many words, and how many it has."""
        times, path = round(words / self.text.words), self.folder / f"{words}.conllu"
        with path.open("w", encoding="utf-8") as stream:
            stream.writelines([self.conllu] * times)
        return path, times * self.text.words

    def one_core(self) -> Iterator[Row]:
        """Speeds beside the peers'."""
        text, words, peer = self.text, self.text.words, ("UDPipe", self.peer_speed)
        one = words / best_time(lambda: self.parser.parse(text), 20)
        yield _row("First-order parsing, arrays in and heads out", one, *peer)
        ours = 3 * self.train.words / best_time(lambda: train_first_order(self.train, epochs=3), 10)
        theirs = udpipe.EPOCHS * self.train.words / self.peer_training
        yield _row("First-order training, per epoch", ours, "UDPipe", theirs)
        yield _decoding(self.parser, text)

        others = (own["train"] for code, own in self.files.items() if code != "en")
        sources = [train_first_order(read_treebank(path)) for path in others]
        stack = ParserStack(sources)
        for label, work in (
            ("Parsing with 29 sources", lambda: stack.parse_all(text)),
            ("The same, with packing their weights", lambda: ParserStack(sources).parse_all(text)),
        ):
            speed = words / best_time(work)
            yield _row(label, speed, "one source", one) | {"Ratio": f"{one / speed:.1f}× the time"}

        arc_eager, udp = train_arc_eager(self.train, epochs=4), Udp.for_text(text)
        network = NeuralParser(text)
        yield _row("Arc-eager parsing", words / best_time(lambda: arc_eager.parse(text)), *peer)
        yield _row("UDP", words / best_time(lambda: udp.parse(text)), *peer)
        speed = words / best_time(lambda: network.annotate(text))
        yield _row("The built-in parser, with labels", speed, *peer)

        (path, words), output = self.repeated(500_000), self.folder / "parsed.conllu"
        ours, _ = measure_command(BIN / "xling", "parse", "-q", path, "-o", output, "--threads", 1)
        theirs, _ = measure_command(sys.executable, "-m", udpipe.__name__, self.model, path, output)
        label = "xling parse, file to file, 500,000 words"
        yield _row(label, words / ours, "UDPipe", words / theirs)

    def two_cores(self) -> Iterator[Row]:
        """Two threads beside one."""
        long, short = (Corpus.concatenate([self.text] * times) for times in (20, 2))
        network = NeuralParser(short)
        for label, text, work in (
            ("First-order parsing", long, lambda n: parse_in_threads(self.parser, long, n)),
            ("The built-in parser", short, lambda n: network.annotate(short, threads=n)),
        ):
            one, two = (text.words / best_time(lambda n=n, w=work: w(n), 3) for n in (1, 2))
            yield _row(f"{label}, two threads", two, "one thread", one)

    def accuracy(self) -> Iterator[Row]:
        """What the two delexicalized parsers score."""
        (parsed := self.folder / "peer.conllu").write_text(self.peer.parse(self.conllu), "utf-8")
        for name, heads in (
            ("xling, first-order", self.parser.parse(self.text)),
            ("UDPipe", read_treebank(parsed).heads),
        ):
            yield {"Parser": name, "UAS": f"{uas(self.gold, heads):.2f}"}

    def command(self) -> Iterator[Row]:
        """The command's start, and its growth."""
        (ten := self.folder / "ten.conllu").write_text(
            "\n\n".join(islice(self.conllu.split("\n\n"), 10)), "utf-8"
        )
        runs = [("xling --help", ["--help"], 5), ("Ten sentences", ["parse", "-q", ten], 5)]
        for words in (500_000, 5_000_000):
            runs.append((f"{words:,} words", ["parse", "-q", self.repeated(words)[0]], 1))
        for label, arguments, repeats in runs:
            seconds, peak = min(measure_command(BIN / "xling", *arguments) for _ in range(repeats))
            yield {"Two cores": label, "Seconds": f"{seconds:.2f}", "Peak MB": f"{peak:.0f}"}

    def validity(self) -> Iterator[Row]:
        """How many of the built-in parser's sentences pass each level of the UD validator."""
        for code in _VALIDATED:
            xling.parse_file(self.files[code]["test"], parsed := self.folder / "parsed.conllu")
            options = ["--lang", code, "--level", "3", "--max-err", "0", "--no-warnings"]
            report = subprocess.run(
                [BIN / "udvalidate", *options, parsed], capture_output=True, text=True
            )
            errors = re.findall(
                r"Sent (\S+?)\]: \[L(\d) (?!WARNING)", report.stdout + report.stderr
            )
            if bool(errors) != bool(report.returncode):
                raise RuntimeError(f"cannot read the validator's report: {report.stderr[:500]}")
            total = len(read_treebank(parsed))
            row = {"Test file": code, "Sentences": str(total)}
            for level in "23":
                failed = {sentence for sentence, found in errors if found <= level}
                row[f"Pass level {level}"] = f"{1 - len(failed) / total:.1%}"
            yield row


def main() -> None:
    """Measure, and write the TSV files."""
    with tempfile.TemporaryDirectory() as folder, on_cores(2):
        with on_cores(1):
            bench = Bench(Path(folder))
            rows = list(bench.one_core())
        write_rows("speed", [*rows, *bench.two_cores()])
        write_rows("accuracy", list(bench.accuracy()))
        write_rows("command", list(bench.command()))
        write_rows("validity", list(bench.validity()))


if __name__ == "__main__":
    main()
