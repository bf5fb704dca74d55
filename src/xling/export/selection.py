"""Which sentences go out, and in what state."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from xling.errors import InputError
from xling.treebank.conll import COLUMNS, HEAD, Sentence, add_misc, other_columns, remove_misc
from xling.treebank.marks import PREFIX, has_marks, is_checked, remove_marks
from xling.treebank.tokens import tokens_of

_BREAK = re.compile(r"#\s*(newdoc|newpar|global\.\w+)\b")
_MOST_NAMED = 5


@dataclass(frozen=True)
class Selection:
    """`chosen` indexes `sentences`, in the order asked for. `drafts` is None in an unmarked file.

    `left_out` counts the drafts that were asked for, by name or with the whole file.
    """

    sentences: list[Sentence]
    chosen: list[int]
    drafts: int | None
    left_out: int

    def as_asked(self) -> list[Sentence]:
        """The chosen sentences, as separate examples."""
        return [self.sentences[index] for index in self.chosen]

    def running_text(self) -> list[Sentence]:
        """The chosen sentences in the file's order. Documents and paragraphs keep their starts."""
        chosen, text = set(self.chosen), list[Sentence]()
        pending: dict[str, str] = {}
        for index, sentence in enumerate(self.sentences):
            own = breaks(sentence)
            if "newdoc" in own:
                pending.pop("newpar", None)
            pending |= own
            if index in chosen:
                if text and pending:
                    end_paragraph(text[-1])
                inherited = [line for kind, line in pending.items() if kind not in own]
                text.append(Sentence([*inherited, *sentence.lines], sentence.words))
                pending = {}
        return text


def breaks(sentence: Sentence) -> dict[str, str]:
    """The comments that speak of more than their sentence, by kind, such as `newdoc`."""
    comments = sentence.comments_and_rows()[0]
    return {match[1]: line for line in comments if (match := _BREAK.match(line))}


def end_paragraph(sentence: Sentence) -> None:
    """UD wants a space after the last token of a paragraph."""
    *_, (last, _) = tokens_of(sentence)
    remove_misc(last, "SpaceAfter")


def name_of(sentence: Sentence) -> str:
    """Its `sent_id`, which reading gives to every sentence."""
    return sentence.comment("sent_id") or ""


def names_of(sentences: Sequence[Sentence]) -> str:
    """The first few names, for a message."""
    more = ", …" if len(sentences) > _MOST_NAMED else ""
    return ", ".join(map(name_of, sentences[:_MOST_NAMED])) + more


def _clean(sentence: Sentence) -> None:
    remove_marks(sentence)
    # The further columns of CoNLL-U Plus.
    if names := other_columns(sentence.columns):
        for row in sentence.comments_and_rows()[1]:
            for name, cell in zip(names, row[len(COLUMNS) :], strict=False):
                if cell != "_":
                    add_misc(row, "Gloss" if name.upper() == "GLOSS" else name, cell)
            del row[len(COLUMNS) :]
        sentence.columns = ()


def _named(sentences: list[Sentence], wanted: str | Iterable[str], file: str) -> list[int]:
    places = {name_of(sentence): index for index, sentence in enumerate(sentences)}
    names = []
    for given in map(str, [wanted] if isinstance(wanted, str) else wanted):
        names += [given] if given in places else given.replace(",", " ").split()
    for name in names or [""]:
        if name not in places:
            near = get_close_matches(name, places, _MOST_NAMED) or list(places)[:_MOST_NAMED]
            cause = f"no sentence has the sent_id {name!r}; some that exist: {', '.join(near)}"
            raise InputError(file, None, cause)
    return [places[name] for name in dict.fromkeys(names)]


def _refuse_stand_ins(sentences: Iterable[Sentence], file: str) -> None:
    """Without its mark, the editor's flat stand-in would pass for the parser's tree."""
    if waiting := [one for one in sentences if one.comment(f"{PREFIX}needs_draft")]:
        cause = f"some sentences are not drafted yet ({names_of(waiting)})"
        raise InputError(file, None, f"{cause}; Export in `xling edit` drafts them first")


def select(
    everything: Iterable[Sentence], file: str, wanted: str | Iterable[str] | None, drafts: bool
) -> Selection:
    """Choose among a file's sentences, and take xling's marks out of them all."""
    sentences = [sentence for sentence in everything if sentence.words]
    if all(row[HEAD] == "_" for sentence in sentences for row in sentence.words):
        raise InputError(
            file, None, "it has no trees; make them with `xling edit` or `xling parse`"
        )
    asked = list(range(len(sentences))) if wanted is None else _named(sentences, wanted, file)
    is_marked = any(map(has_marks, sentences))
    unchecked = {index for index in asked if is_marked and not is_checked(sentences[index])}
    chosen = [index for index in asked if drafts or index not in unchecked]
    if not chosen:
        which = "no sentence" if wanted is None else "none of these sentences"
        raise InputError(file, None, f"{which} is checked yet; --drafts exports the drafts")
    _refuse_stand_ins((sentences[index] for index in chosen if index in unchecked), file)
    for sentence in sentences:
        _clean(sentence)
    count = len(unchecked.intersection(chosen)) if is_marked else None
    return Selection(sentences, chosen, count, len(asked) - len(chosen))
