"""How often the features derived from glosses agree with a treebank's own FEATS.

Run as `python -m benchmarks.glosses FOLDER`, where the folder holds UD's `UD_*` folders. It prints
the table in docs/input.md.
"""

import sys
from collections import Counter
from pathlib import Path

from xling.treebank.conll import FEATS
from xling.treebank.features.glosses import gloss_features, word_glosses
from xling.treebank.io.document import TextFile

TREEBANKS = ("Beja-Autogramm", "Naija-NSC")


def _features(cell: str) -> dict[str, str]:
    return dict(pair.split("=") for pair in cell.split("|") if pair != "_")


def agreement(path: Path) -> Counter[str]:
    """Counts of words, and of their features: derived, real, in both, and equal in both."""
    counts: Counter[str] = Counter()
    for sentence in TextFile(path, str(path)).as_written():
        for row, gloss in zip(sentence.words, word_glosses(sentence), strict=True):
            derived, real = _features(gloss_features(gloss)), _features(row[FEATS])
            both = derived.keys() & real.keys()
            equal = sum(derived[name] == real[name] for name in both)
            counts.update(
                words=1, derived=len(derived), real=len(real), both=len(both), equal=equal
            )
    return counts


def table(folder: Path) -> str:
    """A row for each treebank's test section, as Markdown."""
    lines = [
        "| Treebank | Words | Derived | Confirmed | Contradicted | Not in FEATS | FEATS found |",
        "|---|--:|--:|--:|--:|--:|--:|",
    ]
    for name in TREEBANKS:
        counts = agreement(next((folder / f"UD_{name}").glob("*-test.conllu*")))
        derived, both, equal = counts["derived"], counts["both"], counts["equal"]
        shares = [part / derived for part in (equal, both - equal, derived - both)]
        cells = [f"{share:.1%}" for share in (*shares, equal / counts["real"])]
        lines.append(f"| {name} | {counts['words']:,} | {derived:,} | {' | '.join(cells)} |")
    return "\n".join(lines)


if __name__ == "__main__":
    print(table(Path(sys.argv[1])))
