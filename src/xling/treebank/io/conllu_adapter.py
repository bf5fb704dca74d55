"""The `conllu` library's sentences as ours, and back."""

from collections.abc import Iterable, Iterator, Sequence

from conllu import TokenList, parse
from conllu.parser import parse_nullable_value, parse_paired_list_value
from conllu.serializer import serialize_field

from xling.errors import XlingError
from xling.treebank.conll import (
    COLUMNS,
    DEPREL,
    DEPS,
    FEATS,
    HEAD,
    ID,
    MISC,
    UPOS,
    Line,
    Sentence,
    group_sentences,
)


def _lines(tokens: TokenList) -> Iterator[Line]:
    for position, token in enumerate(tokens, 1):
        if not isinstance(token, dict):
            raise XlingError("expected a list of sentences, as `conllu.parse` returns it")
        row = [serialize_field(token.get(column.lower()) or None) for column in COLUMNS]
        row[ID] = row[ID] if "id" in token else str(position)
        row[HEAD] = serialize_field(token.get("head"))
        yield position, row
    yield len(tokens), None


def _attributes(cell: str) -> dict[str, str | None] | None:
    """The library's own reading would cut `Gloss=house=LOC` at its second `=`."""
    if cell == "_":
        return None
    pairs = (pair.partition("=") for pair in cell.split("|"))
    return {key: parse_nullable_value(value) if equals else "" for key, equals, value in pairs}


def to_token_list(sentence: Sentence) -> TokenList:
    """One sentence as the library's."""
    parsers = {"misc": lambda cells, place: _attributes(cells[place])}
    return parse(sentence.serialize(), field_parsers=parsers)[0]


def to_sentences(token_lists: Iterable[TokenList]) -> Iterator[Sentence]:
    """The sentences that have tokens, with their ids checked."""
    for number, tokens in enumerate(token_lists, 1):
        yield from group_sentences(_lines(tokens), f"sentence {number}, token")


def copy_back(sentences: Iterable[Sentence], token_lists: Sequence[TokenList]) -> None:
    """Give the tokens the trees and predicted tags of the sentences that were made from them."""
    for sentence, tokens in zip(sentences, filter(None, token_lists), strict=True):
        for row, position in zip(sentence.words, sentence.line_numbers, strict=True):
            token = tokens[position - 1]
            token["head"], token["deprel"] = int(row[HEAD]), row[DEPREL]
            if row[UPOS] != serialize_field(token.get("upos") or None):
                token["upos"] = row[UPOS]
            if row[FEATS] != serialize_field(token.get("feats") or None):
                token["feats"] = _attributes(row[FEATS])
            if row[DEPS] != serialize_field(token.get("deps") or None):
                token["deps"] = parse_paired_list_value(row[DEPS])
            if row[MISC] != serialize_field(token.get("misc") or None):
                token["misc"] = _attributes(row[MISC])
