import shutil

import pytest
from support import ROOT

from xling.editing.editor import Editor


@pytest.fixture
def story(tmp_path):
    return shutil.copy(ROOT / "docs/story.flextext", tmp_path / "story.flextext")


@pytest.fixture
def treebank(tmp_path):
    return tmp_path / "story.conllu"


@pytest.fixture
def editor(story, treebank):
    """Its first sentence is `selake awa ri bo temu lapat .`, with the verb as word 6."""
    with Editor(story, treebank) as opened:
        yield opened


@pytest.fixture
def crash():
    """Let go of an editor's files as a killed process does."""

    def abandon(editor):
        editor.wait()
        editor._session.storage._held.close()
        editor._is_open = False

    return abandon
