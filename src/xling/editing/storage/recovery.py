"""Saving logged changes into a treebank that another program has changed since."""

from xling.editing.changes.trees import edges_of
from xling.editing.drafting import constraints_of
from xling.editing.sentence import WorkingSentence
from xling.treebank.conll import DEPREL, DEPS, HEAD, ID, MISC
from xling.treebank.io.change_log import Change
from xling.treebank.marks import MISC_MARKS

CONFLICT = "changed both here and in another program; both versions are kept"


def _work_in(sentence: WorkingSentence) -> tuple[object, ...]:
    """All but what the parser chose, since drafts change without being logged."""
    given = [row[:DEPS] for row in constraints_of(sentence)]
    given += [row[:DEPS] for row in sentence.rows if not row[ID].isdigit()]
    edges = [set(edges_of(row)) - {(row[HEAD], row[DEPREL])} for row in sentence.rows]
    misc = [
        [part for part in row[MISC].split("|") if not part.startswith(("_", *MISC_MARKS))]
        for row in sentence.rows
    ]
    state = bool(sentence.checked), sentence.skipped, sentence.flag
    return sentence.comments, given, edges, misc, state


def _place_of(
    sentences: list[WorkingSentence], wanted: list[WorkingSentence], ids: list[str]
) -> int | None:
    work, place = list(map(_work_in, wanted)), -1
    for _ in range(ids.count(wanted[0].id)):
        place = ids.index(wanted[0].id, place + 1)
        if list(map(_work_in, sentences[place : place + len(wanted)])) == work:
            return place
    return None


def reapply(sentences: list[WorkingSentence], changes: list[Change]) -> int:
    """Make the changes, and count the sentences that now have two versions, both flagged."""
    ids = [sentence.id for sentence in sentences]
    # The list keeps the replaced sentences alive, so that no later one gets their `id()`.
    originals, disputed = list(sentences), set[str]()
    for change in changes:
        for start, *texts in change.splices:
            before, after = (list(map(WorkingSentence.from_text, own)) for own in texts)
            if (place := _place_of(sentences, before, ids)) is not None:
                span = slice(place, place + len(before))
            else:
                place = ids.index(before[0].id) + 1 if before[0].id in ids else start
                span = slice(place, place)
                disputed.update(sentence.id for sentence in before + after)
            sentences[span], ids[span] = after, [sentence.id for sentence in after]
    theirs = set(map(id, originals))
    # A crash may have come after the file had taken the change.
    known = [_work_in(one) for one in sentences if id(one) in theirs and one.id in disputed]
    for sentence in [one for one in sentences if id(one) not in theirs and one.id in disputed]:
        if _work_in(sentence) in known:
            sentences[:] = [one for one in sentences if one is not sentence]
            disputed.discard(sentence.id)
    taken = {sentence.id for sentence in sentences if id(sentence) in theirs}
    for sentence in sentences:
        if sentence.id in disputed:
            sentence.add_flag(CONFLICT)
        if id(sentence) not in theirs:
            sentence.take_unused_id(taken)
    return len(disputed)
