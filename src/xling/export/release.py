"""What only the user knows about a release in Universal Dependencies, and how it is asked."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import NamedTuple, TypedDict

from xling.errors import XlingError, unknown_choice

_COMMONS = "https://creativecommons.org"
LICENCES = {
    "CC BY-SA 4.0": f"{_COMMONS}/licenses/by-sa/4.0/",
    "CC BY 4.0": f"{_COMMONS}/licenses/by/4.0/",
    "CC BY-NC-SA 4.0": f"{_COMMONS}/licenses/by-nc-sa/4.0/",
    "CC BY-NC 4.0": f"{_COMMONS}/licenses/by-nc/4.0/",
    "CC0 1.0": f"{_COMMONS}/publicdomain/zero/1.0/",
}
GENRES = (
    "academic", "bible", "blog", "email", "fiction", "government", "grammar-examples",
    "learner-essays", "legal", "medical", "news", "nonfiction", "poetry", "reviews", "social",
    "spoken", "web", "wiki",
)  # fmt: skip


class Answers(TypedDict, total=False):
    """The keywords of `xling.export` for `ud`. `QUESTIONS` explains them."""

    language: str | None
    language_code: str | None
    name: str | None
    contributors: str | list[str] | None
    licence: str | None
    contact: str | None
    genre: str | list[str] | None


class Question(NamedTuple):
    """`name` is the keyword. `read` gives an answer as UD spells it, or raises `XlingError`."""

    name: str
    prompt: str
    example: str
    read: Callable[[str], str]
    required: bool = True
    choices: tuple[str, ...] = ()

    @property
    def flag(self) -> str:
        """Its flag on the command line."""
        return "--" + self.name.replace("_", "-")


class MissingAnswers(XlingError):
    """Required questions have no answer. `questions` holds them, and the open optional ones."""

    def __init__(self, questions: list[Question]) -> None:
        super().__init__(questions)
        self.questions = questions

    def __str__(self) -> str:
        lines = [f'  {q.flag} "{q.example}"  {q.prompt}' for q in self.questions if q.required]
        return "\n".join(["a UD release needs to be told, as in these examples:", *lines])


def _matching(pattern: str, answer: str, rule: str) -> str:
    if not re.fullmatch(pattern, answer):
        raise XlingError(f"{answer!r} will not do: {rule}")
    return answer


def _language(answer: str) -> str:
    """UD's folders drop accents and apostrophes: Mbyá Guaraní is `Mbya_Guarani`."""
    bare = re.sub("[\u0300-\u036f'’ʼ]", "", unicodedata.normalize("NFD", answer))
    words = [word[0].upper() + word[1:] for word in re.findall(r"[^\s_-]+", bare)]
    return _matching("[A-Za-z ]+", " ".join(words), "UD names a language in the letters A to Z")


def _language_code(answer: str) -> str:
    return _matching("[a-z]{2,3}", answer.lower(), "an ISO 639 code has two or three letters")


def _name(answer: str) -> str:
    return _matching("[A-Za-z]+", answer, "a treebank's name is one word in the letters A to Z")


def _contributors(answer: str) -> str:
    names = "; ".join(filter(None, map(str.strip, answer.split(";"))))
    return _matching(
        "[^;,]+(,[^;,]+)?(;[^;,]+(,[^;,]+)?)*", names, "write Last, First; Last, First"
    )


def _licence(answer: str) -> str:
    def key(name: str) -> str:
        return re.sub(r"[\s_-]", "", name.upper())

    for name in LICENCES:
        if key(answer) == key(name):
            return name
    if re.fullmatch(r".+ https?://\S+", answer):
        return answer
    raise unknown_choice("licence", answer, [*LICENCES, "or any other as NAME ADDRESS"])


def _contact(answer: str) -> str:
    return _matching(r".*\S@\S.*", answer, "UD wants an e-mail address")


def _genre(answer: str) -> str:
    genres = re.findall(r"[^\s,;]+", answer.lower())
    for genre in genres:
        if genre not in GENRES:
            raise unknown_choice("genre", genre, GENRES)
    return " ".join(genres)


QUESTIONS = (
    Question("language", "The language's name in English", "Skolt Sami", _language),
    Question("language_code", "The language's ISO 639 code", "sms", _language_code),
    Question("name", "One word to name the treebank", "Stories", _name),
    Question("contributors", "Who made it", "Doe, Jane; Roe, Kim", _contributors),
    Question("licence", "Its licence", "CC BY-SA 4.0", _licence, choices=tuple(LICENCES)),
    Question("contact", "An e-mail address", "jane@example.org", _contact, required=False),
    Question("genre", "The genres of its texts", "spoken", _genre, required=False, choices=GENRES),
)


def read_answers(given: Mapping[str, object]) -> dict[str, str]:
    """An answer to each question, which may be empty for an optional one."""
    answers = {}
    for question in QUESTIONS:
        value = given.get(question.name) or ""
        listed = value if isinstance(value, list | tuple) else [value]
        text = " ".join("; ".join(map(str, listed)).split())
        try:
            answers[question.name] = text and question.read(text)
        except XlingError as error:
            raise XlingError(f"{question.flag}: {error}") from None
    unanswered = [question for question in QUESTIONS if not answers[question.name]]
    if any(question.required for question in unanswered):
        raise MissingAnswers(unanswered)
    return answers


def licence_and_address(answer: str) -> tuple[str, str]:
    """The licence's name, and where its text is."""
    name, _, address = answer.rpartition(" ")
    return (answer, LICENCES[answer]) if answer in LICENCES else (name, address)
