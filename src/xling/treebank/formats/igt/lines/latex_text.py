"""LaTeX as the text that it prints. No macro is expanded, and no file included."""

import re
from dataclasses import dataclass, field
from unicodedata import normalize

from xling.treebank.features.gloss_labels import LABELS

_TOKEN = re.compile(r"\\[a-zA-Z]+\*?|\\.|[{}$~^]|\s+|``|''|[^\\{}$~^\s`']+|.", re.DOTALL)
_INDEX = re.compile(r"\$(?:\{\})?_[^$]{1,80}\$")
_COMBINING = (
    "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0328\u0331"
)
_ACCENTS = dict(zip("`'^~=u.\"rHvdckb", _COMBINING, strict=True))
_NAMED_SYMBOLS = """
ng ŋ NG Ŋ ae æ AE Æ oe œ OE Œ o ø O Ø aa å AA Å l ł L Ł ss ß i i j j dh ð th þ dj đ textschwa ə
textglotstop ʔ textepsilon ɛ textopeno ɔ textesh ʃ textyogh ʒ textltailn ɲ textbari ɨ textbaru ʉ
textgamma ɣ textbeta β texttheta θ textlengthmark ː textfishhookr ɾ textupsilon ʊ textsci ɪ
emptyset ∅ varnothing ∅ ldots … dots … textellipsis … textless < textgreater > textasciitilde ~
sim ~ textunderscore _ textquotesingle ' textendash – textemdash — lq ‘ rq ’ slash /
textturny ʎ textturnv ʌ textturna ɐ textturnm ɯ textturnr ɹ textscripta ɑ textscriptg ɡ textbeltl ɬ
textchi χ textphi ɸ textrevglotstop ʕ textcrh ħ textteshlig ʧ textdyoghlig ʤ texthtb ɓ texthtd ɗ
textrtaild ɖ textrtailt ʈ textrtailn ɳ textrtails ʂ textctc ɕ textprimstress ˈ textbackslash \\
ob [ cb ] op ( cp ) LB [ RB ] rb ] lbrack [ rbrack ]
"""
SYMBOLS = dict(zip(_NAMED_SYMBOLS.split()[::2], _NAMED_SYMBOLS.split()[1::2], strict=True))
_LIGATURES = {"``": "“", "''": "”", "~": " ", "$": "", "^": "", "\\ ": " ", "\\,": " ", "\\\\": " "}
_TIPA = str.maketrans("@NEOSZPTDIUAB1:RGJ", "əŋɛɔʃʒʔθðɪʊɑβɨːɾɣʝ")
_SMALL_CAPITALS = re.compile(r"(text|my|[a-z])?sc|scshape|gloss|gl|gram|abbr|lpzg|Sc")
# These print nothing of their argument, or nothing that belongs to the example.
_SILENT = re.compile(
    r"label|footnote(text)?|index|i[lsa]|[hv]space\*?|[hv]?phantom|jambox\*?|input|include|todo"
    r"|[a-z]*cite[a-z]*\*?|ref|textcolor|color|begin|end|nogloss|trailingcitation|rightcomment"
    r"|textsubscript|sub|lb|exewidth|judgewidth"
)
_FORMATTING = re.compile(
    r"it|bf|rm|em|sl|sf|tt|up|[a-z]+(shape|series|family|font|size|skip|break|indent)|small|tiny"
    r"|[Ll]arge|hfill|q?quad|newline|par|relax|footnotemark|protect|xspace|centering|glend"
)
# The package `leipzig` names persons by their first letters: `\Fsg`, `\Tpl`.
_PERSON = re.compile(r"(First|Second|Third)|([FST])(sg|du|pl)")
_INNER_SPACE = "\u00a0"


@dataclass
class _Group:
    """What holds inside a pair of braces."""

    is_small_capitals: bool = False
    is_tipa: bool = False
    is_silent: bool = False


@dataclass
class Printed:
    """A piece of LaTeX as text. A space inside braces does not break, and `{}` is such a space.

    `unknown` has the commands that were left as they are written.
    """

    text: str = ""
    unknown: list[str] = field(default_factory=list)


def _label(name: str) -> str | None:
    if person := _PERSON.fullmatch(name):
        return str("FST".index(name[0]) + 1) + (person[3] or "").upper()
    return name.upper() if name.upper() in LABELS or name.isupper() else None


class _Printer:
    def __init__(self, latex: str) -> None:
        self.tokens = _TOKEN.findall(_INDEX.sub("", latex))[::-1]
        self.groups, self.pieces, self.unknown = [_Group()], list[str](), list[str]()
        self.accents = ""

    def peek(self) -> str:
        return self.tokens[-1] if self.tokens else ""

    def write(self, text: str) -> None:
        group = self.groups[-1]
        text = text.translate(_TIPA) if group.is_tipa else text
        if text and not group.is_silent:
            text = text.upper() if group.is_small_capitals else text
            self.pieces.append(text[0] + self.accents + text[1:])
            self.accents = ""

    def open(self, **changes: bool) -> None:
        self.groups.append(_Group(**(vars(self.groups[-1]) | changes)))

    def argument(self, **changes: bool) -> bool:
        """Enter the command's argument, if it has one, past any in square brackets."""
        while self.peek().startswith("[") and changes.get("is_silent"):
            while self.tokens and "]" not in self.tokens.pop():
                pass
        if self.peek() != "{":
            return False
        self.tokens.pop()
        self.open(**changes)
        return True

    def skip_space(self) -> None:
        if self.peek().isspace():
            self.tokens.pop()

    def command(self, name: str) -> None:
        if name in _ACCENTS and not (name in "~^" and self.tokens[-2:] == ["}", "{"]):
            self.accents = _ACCENTS[name] + self.accents
            self.skip_space()
        elif name in SYMBOLS:
            self.write(SYMBOLS[name])
            if SYMBOLS[name].isalpha():
                self.skip_space()
        elif not name[:1].isalpha():
            self.write("" if name in "-/!@()" else name)
        elif _SMALL_CAPITALS.fullmatch(name):
            if not self.argument(is_small_capitals=True):
                self.groups[-1].is_small_capitals = True
                self.skip_space()
        elif _SILENT.fullmatch(name):
            self.argument(is_silent=True)
        elif _FORMATTING.fullmatch(name):
            if len(self.groups) > 1:
                self.skip_space()
        elif self.tokens[-2:] == ["}", "{"] or not self.argument(is_tipa=name == "textipa"):
            if not (label := _label(name)) and not self.groups[-1].is_silent:
                self.unknown.append(name)
            self.write(label or f"\\{name}")
            # Such a command is a letter, and the space after it only ends its name.
            if name.startswith("text"):
                self.skip_space()

    def run(self) -> str:
        while self.tokens:
            token = self.tokens.pop()
            if token == "{":
                stands_alone = not self.pieces or self.pieces[-1] == " "
                if stands_alone and self.peek() == "}":
                    self.write(_INNER_SPACE)
                self.open()
            elif token == "}":
                del self.groups[max(len(self.groups) - 1, 1) :]
            elif token.isspace():
                self.write(" " if len(self.groups) == 1 else _INNER_SPACE)
                # The glossing packages set each word apart, so `\sc` ends with it.
                self.groups[0].is_small_capitals = False
            elif token in _LIGATURES:
                self.write(_LIGATURES[token].replace(" ", _INNER_SPACE))
            elif token[0] == "\\":
                self.command(token[1:])
            else:
                self.write(token.replace("---", "—").replace("--", "–"))
        return normalize("NFC", "".join(self.pieces))


def printed(latex: str) -> Printed:
    """The text, with small capitals as capitals, and accents and symbols as Unicode."""
    printer = _Printer(latex)
    return Printed(printer.run().strip(" "), printer.unknown)
