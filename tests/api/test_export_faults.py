"""No export passes an illegal tree on in silence."""

import pytest
from support import conllu_text


@pytest.mark.parametrize("kind", ["conllu", "latex", "svg"])
@pytest.mark.parametrize(
    ("heads", "cause"),
    [
        ((9, 0), ":1: head 9 is out of range"),
        ((2, 1), "form a cycle"),
        ((0, 0), ":2: a second root"),
    ],
)
def test_an_illegal_tree_gets_a_warning(command, write, kind, heads, cause):
    path = write(conllu_text(f"a NOUN {heads[0]}", f"b VERB {heads[1]}"))
    assert cause in command("export", path, "--to", kind).err


def test_a_legal_tree_gets_none(command, write):
    path = write(conllu_text("a NOUN 2", "b VERB 0"))
    assert "warning" not in command("export", path, "--to", "conllu").err
