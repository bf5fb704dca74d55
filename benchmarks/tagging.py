"""Tagging and parsing bare words beside UDPipe: whole processes, file to file, on one core."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import xling
from benchmarks.measuring import BIN, files_of, measure_command, on_cores, text_of, write_rows
from xling.experiments.builtin.udpipe import train_udpipe
from xling.experiments.builtin.untagged import sentences_in, without_annotation

LANGUAGE, CORRECTED, WORDS = "xcl", 100, 100_000
_PEER = """
import pathlib, sys
from ufal import udpipe
model, steps = udpipe.Model.load(sys.argv[1]), [udpipe.Pipeline.DEFAULT] * 2
source, output = map(pathlib.Path, sys.argv[2:])
pipeline = udpipe.Pipeline(model, "conllu", *steps, "conllu")
output.write_text(pipeline.process(source.read_text("utf-8")), "utf-8")
"""


def _rows(folder: Path) -> Iterator[dict[str, str]]:
    def write(name: str, text: str) -> Path:
        (folder / name).write_text(text, "utf-8")
        return folder / name

    files = {file.section: file.path for file in files_of("ud-wide")[LANGUAGE]}
    pool, test = (sentences_in(text_of(files[name]).split("\n")) for name in ("pool", "test"))
    drawn = np.random.default_rng([1, 0]).permutation(len(pool))[:CORRECTED]
    corrected = write("corrected", "".join(pool[index].serialize() for index in drawn))
    ours, theirs, output = folder / "ours.npz", folder / "theirs.udpipe", folder / "output"
    xling.learn(corrected, ours, text=write("text", without_annotation(pool)))
    train_udpipe(files["pool"], CORRECTED, "parser", theirs)

    bare, words = without_annotation(test), sum(len(sentence.words) for sentence in test)
    times = round(WORDS / words)
    once, repeated = write("once", bare), write("repeated", bare * times)
    options = ("-q", "--threads", 1, "--model", ours, "-o", output)
    commands = {
        "UDPipe": lambda path: (sys.executable, "-c", _PEER, theirs, path, output),
        "xling parse --model": lambda path: (BIN / "xling", "parse", path, *options),
    }
    seconds = {}
    for name, command in commands.items():
        with on_cores(1):
            seconds[name] = min(measure_command(*command(repeated))[0] for _ in range(2))
            short, _ = measure_command(*command(once))
        scores = xling.evaluate(files["test"], output)
        yield {
            f"Tagging and parsing {times * words:,} words": name,
            "Words a second": f"{times * words / seconds[name]:,.0f}",
            "Speed against UDPipe": f"{seconds['UDPipe'] / seconds[name]:.2f}×",
            f"Seconds for {words:,} words": f"{short:.1f}",
            "UPOS": f"{scores.upos:.1f}",
            "LAS": f"{scores.las:.1f}",
        }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        write_rows("tagging", list(_rows(Path(temporary))))
