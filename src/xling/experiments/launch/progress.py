"""What a run prints: one bar with the time left, and the cause of a failure."""

import sys
from collections.abc import Hashable, Mapping, Sequence
from io import StringIO
from pathlib import Path

from tqdm import tqdm

_FORMAT = "{percentage:3.0f}% |{bar}| {desc}, {elapsed} so far, {remaining} left"
# Where there is no terminal to redraw, the bar is printed on this many lines.
_LINES = 10


class Progress:
    """A bar over jobs, each weighed by the seconds that it is expected to take."""

    def __init__(self, seconds: Mapping[Hashable, float]) -> None:
        self._waiting, self._jobs, self._lines = dict(seconds), len(seconds), 0
        self._total, self._on_terminal = sum(seconds.values()), sys.stderr.isatty()
        self._bar = tqdm(
            desc=f"0 of {self._jobs} jobs",
            total=self._total,
            bar_format=_FORMAT,
            smoothing=0,
            miniters=0,
            file=sys.stderr if self._on_terminal else StringIO(),
            ncols=None if self._on_terminal else 79,
        )

    def advance(self, job: Hashable) -> None:
        """Count a job as finished."""
        seconds = self._waiting.pop(job, 0)
        self._bar.desc = f"{self._jobs - len(self._waiting)} of {self._jobs} jobs"
        self._bar.update(seconds)
        due = int(_LINES * self._bar.n / self._total)
        if not self._on_terminal and due > self._lines:
            self._lines = due
            print(self._bar, file=sys.stderr)

    def close(self) -> None:
        """Leave the bar as it stands."""
        self._bar.close()

    @staticmethod
    def say(message: str) -> None:
        """Print above the bar."""
        tqdm.write(message, file=sys.stderr)


def failure_message(logs_by_rule: Mapping[str, Sequence[str]]) -> str:
    """Why a job failed, or one of a group, and where its log is."""
    messages = []
    for rule, logs in logs_by_rule.items():
        for log in map(Path, logs):
            text = log.read_text("utf-8", errors="replace").strip() if log.exists() else ""
            if text and not text.startswith("done in"):
                messages.append(f"{text}\nThe job `{rule}` failed. Its log is {log}")
    return "\n".join(messages) or (
        f"error: a job of {', '.join(logs_by_rule)} ended without writing its log. It may have "
        "been killed for lack of memory or time; see .snakemake/log/, or add --verbose"
    )
