"""The command with the built-in parser beside UDPipe, on a language that it was not trained on."""

import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import xling
from benchmarks import udpipe
from benchmarks.measuring import BIN, files_of, measure_command, on_cores, text_of, write_rows

Row = dict[str, str]
LANGUAGE, CORRECTED, WORDS = "xcl", 100, 200_000
REPORT = ("aii", "apu", "aqz", "got", "hbo", "hit", "myu", "qaf", "tt", "wbp", "xcl")
_PEER = (sys.executable, "-m", udpipe.__name__)


def _sentences(path: str) -> list[str]:
    return [f"{block}\n\n" for block in text_of(path).split("\n\n") if block.strip()]


def _failing(path: Path, level: int) -> set[str]:
    """The ids of the sentences with an error up to this level of the UD validator."""
    options = ["--lang", "ud", "--level", str(level), "--max-err", "0", "--no-warnings"]
    report = subprocess.run([BIN / "udvalidate", *options, path], capture_output=True, text=True)
    failing = set(re.findall(r"Sent (\S+?)\]: \[L\d (?!WARNING)", report.stdout + report.stderr))
    if bool(failing) != bool(report.returncode):
        raise RuntimeError(f"cannot read the validator's report: {report.stderr[:500]}")
    return failing


class Bench:
    """The files of one language, with simulated corrections drawn from its pool."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.output = folder, folder / "parsed.conllu"
        sheet = files_of("ud-wide")
        self.files = {code: {f.section: f.path for f in sheet[code]} for code in REPORT}
        pool, self.test = (_sentences(self.files[LANGUAGE][name]) for name in ("pool", "test"))
        drawn = np.random.default_rng([1, 0]).permutation(len(pool))[:CORRECTED]
        self.corrected = self._write("corrected", [pool[index] for index in drawn])
        self.text, self.gold = self._write("text", pool), self._write("gold", self.test)
        self.words = xling.evaluate(self.gold, self.gold).words
        self.ours, self.theirs = folder / "ours.npz", folder / "theirs.udpipe"

    def _write(self, name: str, sentences: list[str]) -> Path:
        (path := self.folder / f"{name}.conllu").write_text("".join(sentences), "utf-8")
        return path

    def _repeated(self, words: int) -> tuple[Path, int]:
        times = round(words / self.words)
        return self._write(str(words), self.test * times), times * self.words

    def _las(self, *command: object) -> str:
        measure_command(*command)
        return f"{xling.evaluate(self.gold, self.output).las:.1f}"

    def _parse(self, path: Path, *options: object) -> list[object]:
        return [BIN / "xling", "parse", "-q", path, "-o", self.output, *options]

    def learning(self) -> Iterator[Row]:
        """Whole processes, on the same corrections."""
        learn = (BIN / "xling", "learn", "-q", self.corrected, "--text", self.text, "-o", self.ours)
        ours = min(measure_command(*learn)[0] for _ in range(2))
        theirs, _ = measure_command(*_PEER, "train", self.corrected, self.theirs)
        for name, seconds, parse in (
            ("xling learn", ours, self._parse(self.gold, "--model", self.ours)),
            ("UDPipe", theirs, (*_PEER, "parse", self.theirs, self.gold, self.output)),
        ):
            yield {
                f"Learning from {CORRECTED} sentences": name,
                "Seconds": f"{seconds:.1f}",
                "Speed against UDPipe": f"{theirs / seconds:.2f}×",
                "LAS": self._las(*parse),
            }

    def parsing(self) -> Iterator[Row]:
        """File to file, with the models that `learning` made."""
        path, words = self._repeated(WORDS)
        commands = {
            "UDPipe": lambda file: (*_PEER, "parse", self.theirs, file, self.output),
            "xling parse": lambda file: self._parse(file, "--threads", 1),
            "xling parse --model": lambda file: self._parse(
                file, "--threads", 1, "--model", self.ours
            ),
        }
        scores = {name: self._las(*command(self.gold)) for name, command in commands.items()}
        seconds = {name: measure_command(*command(path))[0] for name, command in commands.items()}
        for name in commands:
            yield {
                "One core": name,
                "Words a second": f"{words / seconds[name]:,.0f}",
                "Speed against UDPipe": f"{seconds['UDPipe'] / seconds[name]:.2f}×",
                "LAS": scores[name],
            }

    def command(self) -> Iterator[Row]:
        """The command's start, and its growth."""
        runs = [
            ("xling --help", [BIN / "xling", "--help"], 5),
            ("Ten sentences", self._parse(self._write("ten", self.test[:10])), 5),
            ("5,000,000 words", self._parse(self._repeated(5_000_000)[0]), 1),
        ]
        for label, command, repeats in runs:
            seconds, peak = min(measure_command(*command) for _ in range(repeats))
            yield {"Command": label, "Seconds": f"{seconds:.2f}", "Peak MB": f"{peak:.0f}"}

    def validity(self) -> Iterator[Row]:
        """How many parsed sentences pass level 3, among those whose gold tree does."""
        counts = {}
        for code, files in self.files.items():
            sentences = _sentences(files["test"])
            xling.parse_file(gold := self._write("valid", sentences), self.output)
            excused = _failing(gold, 3)
            counts[code] = len(sentences) - len(excused), len(_failing(self.output, 3) - excused)
        counts["All"] = tuple(np.sum(list(counts.values()), axis=0))
        for code, (valid, failed) in counts.items():
            share = f"{1 - failed / valid:.2%}"
            yield {"Test file": code, "Valid gold trees": str(valid), "Valid parses": share}


def main() -> None:
    """Measure all, or the tables that are named, and write the TSV files."""
    with tempfile.TemporaryDirectory() as folder, on_cores(2):
        bench, wanted = Bench(Path(folder)), sys.argv[1:] or ["speed", "command", "validity"]
        if "speed" in wanted:
            write_rows("learning", list(bench.learning()))
            with on_cores(1):
                rows = list(bench.parsing())
            write_rows("built_in", rows)
        if "command" in wanted:
            write_rows("command", list(bench.command()))
        if "validity" in wanted:
            write_rows("validity", list(bench.validity()))


if __name__ == "__main__":
    main()
