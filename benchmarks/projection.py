"""`xling project` on plain text and on ten times as much, and what that means for Europarl.

Two of Multi30k's captions make a line, which is then about as long as a sentence of Europarl.
"""

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import BIN, measure_command, ud_files, write_rows
from xling.treebank.io.encodings import read_lines

FEW, MANY, EUROPARL = 1_450, 14_500, 2_000_000
_WARM_UP = 20


def _processor_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def _measure(folder: Path, pairs: int) -> tuple[float, float]:
    """The command's processor seconds and peak megabytes, from English to German."""
    files = {code: {f.section: f.path for f in own} for code, own in ud_files().items()}
    for code in ("en", "de"):
        captions = list(read_lines(files[code]["bitext"]))
        lines = (f"{captions[2 * line]} {captions[2 * line + 1]}\n" for line in range(pairs))
        (folder / code).write_text("".join(lines), "utf-8")
    tagged = ("--english-tagged", files["en"]["train"], "--target-tagged", files["de"]["train"])
    command = (BIN / "xling", "project", folder / "en", folder / "de", *tagged, "-q")
    before = _processor_seconds()
    _, megabytes = measure_command(*command, "-o", folder / "model.npz")
    return _processor_seconds() - before, megabytes


def _rows(folder: Path) -> Iterator[dict[str, str]]:
    def row(pairs: str, time: str, memory: str) -> dict[str, str]:
        return {"Pairs of lines": pairs, "Processor time": time, "Peak memory": memory}

    _measure(folder, _WARM_UP)
    few, many = _measure(folder, FEW), _measure(folder, MANY)
    for pairs, (seconds, megabytes) in ((FEW, few), (MANY, many)):
        yield row(f"{pairs:,}", f"{seconds:.0f} s", f"{megabytes:,.0f} MB")
    yield row("Growth", f"{many[0] / few[0]:.1f}×", f"{many[1] / few[1]:.1f}×")
    seconds, megabytes = (
        large + (large - small) * (EUROPARL - MANY) / (MANY - FEW)
        for small, large in zip(few, many, strict=True)
    )
    yield row(
        f"{EUROPARL:,}, extrapolated", f"{seconds / 3600:.1f} h", f"{megabytes / 1024:.0f} GB"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        write_rows("projection", list(_rows(Path(temporary))))
