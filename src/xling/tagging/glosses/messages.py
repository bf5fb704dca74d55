"""What the user is told about tags that come from glosses."""

from xling.archive import Array
from xling.tagging.glosses.dictionary import GLOSS_LANGUAGES

_ONE_IN = {3: "three", 4: "four", 5: "five", 6: "six", 8: "eight", 10: "ten", 20: "twenty"}
_ABOUT_HALF = 0.42
NOT_UNDERSTOOD = (
    "the words of its glosses were not understood, so only their grammatical labels count. "
    f"xling knows {', '.join(GLOSS_LANGUAGES.values())}; "
    f"if they are in one of these, say which with --gloss-language ({', '.join(GLOSS_LANGUAGES)})"
)


def its_glosses(language: str | None) -> str:
    """As in `its English glosses`."""
    return (
        f"its {GLOSS_LANGUAGES[language]} glosses" if language in GLOSS_LANGUAGES else "its glosses"
    )


def expectation(probabilities: Array) -> str:
    """How many of the tags with these probabilities `[word, tag]` are likely to be wrong."""
    wrong = float(1 - probabilities.max(1).mean())
    nearest = min(_ONE_IN, key=lambda words: abs(1 / words - wrong))
    share = "half" if wrong > _ABOUT_HALF else f"one in {_ONE_IN[nearest]}"
    return f"Expect to correct about {share}"
