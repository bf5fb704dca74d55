"""What the editor's tests share. Run as a program, it makes random changes until it is killed."""

import io
import json
import random
import re
import sys
from contextlib import suppress
from dataclasses import replace
from functools import cache

import conllu
from udtools import Validator
from udtools.incident import IncidentType

import xling
from xling.editing.editor import Editor
from xling.editing.search import Query
from xling.editing.storage import treebank_file
from xling.treebank.io.streams import open_text

# A text with a multiword token, an empty node, an enhanced graph and a partial tree.
ENHANCED = """\
# newdoc id = d
# sent_id = a
# text = Sue likes tea and Bill coffee.
1 Sue Sue PROPN _ _ 2 nsubj 2:nsubj _
2 likes like VERB _ _ 0 root 0:root _
3 tea tea NOUN _ _ 2 obj 2:obj _
4 and and CCONJ _ _ 5 cc 5.1:cc _
5 Bill Bill PROPN _ _ 2 conj 5.1:nsubj _
5.1 likes like VERB _ _ _ _ 2:conj:and _
6 coffee coffee NOUN _ _ 5 orphan 5.1:obj SpaceAfter=No
7 . . PUNCT _ _ 2 punct 2:punct _

# newpar
# sent_id = b
# text = Vamos al mar
1 Vamos ir VERB _ _ 0 root 0:root _
2-3 al _ _ _ _ _ _ _ _
2 a a ADP _ _ 4 case 4:case _
3 el el DET _ _ 4 det 4:det _
4 mar mar NOUN _ _ 1 obl 1:obl:a _

# sent_id = c
# text = dogs bark loudly
1 dogs _ NOUN _ _ 3 _ _ Gloss=dog-PL
2 bark _ _ _ _ _ _ _ Gloss=bark
3 loudly _ ADV _ _ _ _ _ _

"""


def tabbed(text):
    return "\n".join(one if one[:1] == "#" else one.replace(" ", "\t") for one in text.split("\n"))


def tagged(*sentences):
    """CoNLL-U without trees, from sentences of `form/TAG` or `form/TAG/gloss`."""
    lines = []
    for sentence in sentences:
        for number, word in enumerate(sentence.split(), 1):
            form, tag, *gloss = word.split("/")
            misc = f"Gloss={gloss[0]}" if gloss else "_"
            lines.append(f"{number}\t{form}\t_\t{tag}\t_\t_\t_\t_\t_\t{misc}")
        lines.append("")
    return "\n".join(lines) + "\n"


def column(sentence, name):
    return [word[name] for word in sentence if isinstance(word["id"], int)]


def saved(path):
    return conllu.parse(path.read_text("utf-8"))


@cache
def _validator():
    return Validator(lang="ud", level=2, output=None)


def assert_valid(text):
    """By UD's own validator, at level 2."""
    validator = _validator()
    state = validator.validate_file_handle(io.StringIO(text))
    validator.validate_end(state)
    errors = [one for one in state.error_tracker if one.get_type() == IncidentType.ERROR]
    assert [(one.lineno, one.testid) for one in errors] == [], text
    for sentence in conllu.parse(text):
        roots = [word["deprel"] == "root" for word in sentence if isinstance(word["id"], int)]
        assert roots == [head == 0 for head in column(sentence, "head")], text


def with_log(path):
    """The treebank with the changes in its log, and with its stand-ins."""
    with open_text(path) as file:
        return "".join(one.serialize() for one in replace(file, clear=None).as_written())


def work_in(text):
    """Of each sentence, all that the user has decided: no cell that the parser may draft again."""
    work = []
    for sentence in conllu.parse(text):
        marks, words = sentence.metadata, sentence.filter(id=lambda own: isinstance(own, int))
        cells = re.findall(r"(\d+):(head|deprel)", marks.get("xling_pinned", ""))
        if "xling_draft" not in marks:
            cells = [(word["id"], name) for word in words for name in ("head", "deprel")]
        pins = sorted([int(word), name, str(words[int(word) - 1][name])] for word, name in cells)
        tags = [w["upos"] for w in words if "UPOS" not in (w["misc"] or {}).get("Predicted", "")]
        notes = [marks.get(key) for key in ("sent_id", "status", "xling_flag", "xling_skipped")]
        work.append([notes, [[str(w["id"]), w["form"], w["lemma"]] for w in sentence], pins, tags])
    return work


def change_at_random(editor, rng):
    """Make one change, which may be refused. Return whether it was made."""
    index = rng.randrange(len(editor))
    forms = editor.context(index).forms
    word, head = rng.randint(1, len(forms)), rng.randint(0, len(forms))
    label = rng.choice(["obj", "nmod:poss", "root", "conj", "punct"])
    tag, passed = rng.choice(["NOUN", "VERB", "PUNCT"]), range(1, rng.randint(1, len(forms) + 1))
    changes = [
        lambda: editor.correct(index, word, head=head),
        lambda: editor.correct(index, word, head=head, passed=passed),
        lambda: editor.correct(index, word, head=head, deprel=label),
        lambda: editor.correct(index, word, deprel=label, passed=passed),
        lambda: editor.correct(index, word, upos=tag, feats="Number=Plur|Case=Erg"),
        lambda: editor.correct(index, word, form="e\u0301#", lemma="a b", gloss="x|y=Z"),
        lambda: editor.confirm(index),
        lambda: editor.uncheck(index),
        lambda: editor.release(index, rng.choice([word, None])),
        lambda: editor.skip(index),
        lambda: editor.flag(index, "why\nnot?"),
        lambda: editor.tag_type(forms[word - 1], tag),
        lambda: editor.change_all(Query(upos=tag), deprel=label),
        lambda: editor.split_word(index, word, ["x", "y"], multiword=rng.random() < 0.5),
        lambda: editor.join_words(index, word),
        lambda: editor.make_token(index, word, head),
        lambda: editor.remove_token(index, word),
        lambda: editor.split_sentence(index, word),
        lambda: editor.join_sentences(index),
    ]
    with suppress(xling.XlingError):
        return bool(rng.choice(changes)())
    return False


def change_until_killed(source, treebank, seed):
    """Print the work that a change will give before it is saved, and `returned` after it."""
    rng, log = random.Random(seed), treebank_file.TreebankFile.log
    # The file is then often being written when the end comes.
    treebank_file._SMALL_LOG, treebank_file._LOG_TO_FILE = 0, 1

    def announce(self, change):
        texts = [f"{text}\n\n" for text in with_log(treebank).split("\n\n")[:-1]]
        for splice in change.splices:
            texts[splice.span] = splice.after
        print(json.dumps(work_in("".join(texts))), flush=True)
        log(self, change)

    treebank_file.TreebankFile.log = announce
    editor = Editor(source, treebank)
    while True:
        step = rng.choice([editor.undo, editor.redo, *[lambda: change_at_random(editor, rng)] * 4])
        if step():
            print("returned", flush=True)


if __name__ == "__main__":
    change_until_killed(*sys.argv[1:])
