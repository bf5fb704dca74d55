"""From a subcommand to its function, and tables for those that return figures."""

import logging
import sys
from collections.abc import Sequence
from typing import Any

import xling
from xling.cli.questions import export_with_questions


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """Aligned on a terminal, TSV anywhere else."""
    if sys.stdout.isatty():
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = [
            "  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])])
            for first, *rest in rows
        ]
    else:
        lines = ["\t".join(row) for row in rows]
    # Bytes, since a pipe on Windows would get a legacy code page.
    sys.stdout.flush()
    sys.stdout.buffer.write("".join(f"{line}\n" for line in lines).encode())
    sys.stdout.buffer.flush()


def _rank(**options: Any) -> None:
    rows = [(name, f"{kl:.4f}", f"{weight:.6f}") for name, kl, weight in xling.rank(**options)]
    print_table([("source", "klcpos3", "weight"), *rows])


def _eval(metrics: bool = False, **options: Any) -> None:
    result = xling.evaluate(**options)
    overall = {
        "Words": result.word_f1,
        "Sentences": result.sentence_f1,
        "UPOS": result.upos,
        "UAS": result.uas,
        "LAS": result.las,
    }
    if metrics:
        print_table([("metric", "score"), *((name, f"{x:.2f}") for name, x in overall.items())])
        return
    scores = [("all", result[:3]), *result.by_tag.items()]
    rows = [(tag, str(words), f"{uas:.2f}", f"{las:.2f}") for tag, (words, uas, las) in scores]
    print_table([("tag", "words", "UAS", "LAS"), *rows])
    log = logging.getLogger("xling")
    if result.word_f1 < 100 or result.sentence_f1 < 100:
        log.warning(
            "the files split the text differently (words %.2f, sentences %.2f), so scores are F1",
            result.word_f1,
            result.sentence_f1,
        )
    log.info("UPOS %.2f", result.upos)


def execute(command: str, options: dict[str, Any]) -> None:
    """Do what the command line says."""
    if command == "rank":
        _rank(**options)
    elif command == "eval":
        _eval(**options)
    elif command == "edit":
        from xling.web.server import edit

        edit(**options)
    elif command == "export":
        export_with_questions(**options)
    else:
        getattr(xling, "parse_file" if command == "parse" else command)(**options)
