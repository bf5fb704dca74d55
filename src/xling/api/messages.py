"""What several commands tell the user."""

import logging

from xling.treebank.marks import PREDICTED


def counted(count: int, noun: str) -> str:
    """As in `1 word` and `2,500 words`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def log_earlier_predictions(name: str, words: int, remedy: str) -> None:
    """Say that a better model or lexicon changes no tag that an earlier run predicted."""
    if words:
        logging.getLogger("xling").info(
            "%s: kept the tags or features of %s marked %s=, since you may have corrected them; "
            "%s predicts them anew",
            *(name, counted(words, "word"), PREDICTED, remedy),
        )
