"""Nothing is lost: crashes, a full disk, other editors and other programs."""

import errno
import json
import os
import random
import shutil
import subprocess
import sys
import time

import pytest
from editing import helpers
from editing.helpers import (
    ENHANCED,
    assert_valid,
    change_at_random,
    saved,
    tabbed,
    with_log,
    work_in,
)

import xling
from xling.editing.editor import Editor
from xling.editing.errors import LockedError, SaveError
from xling.editing.storage.recovery import CONFLICT
from xling.parsers.neural.model import NeuralModel
from xling.treebank.io.change_log import log_path


def replace_in(path, old, new):
    assert old.encode() in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode(), 1))


@pytest.mark.parametrize("seed", range(3))
def test_random_changes_stay_valid_and_are_all_undone_and_redone(seed, story, write, treebank):
    rng, source = random.Random(seed), write(tabbed(ENHANCED)) if seed else story
    with Editor(source, treebank) as editor:
        states = [work_in(with_log(treebank))]
        while len(states) < 40:
            if change_at_random(editor, rng):
                assert_valid(text := with_log(treebank))
                states.append(work_in(text))
        for step, expected in [(editor.undo, states[-2::-1]), (editor.redo, states[1:])]:
            for state in expected:
                assert step()
                assert work_in(with_log(treebank)) == state
            assert step() is None
    with Editor(source, treebank) as editor:
        editor.save()
    text = treebank.read_text("utf-8")
    assert work_in(text) == states[-1]
    assert "xling_cells = edited" not in text


@pytest.mark.slow
def test_every_change_that_returned_survives_being_killed(write, treebank):
    source, rng, pipe = write(tabbed(ENHANCED)), random.Random(1), subprocess.PIPE
    for seed in range(3):
        command = [sys.executable, helpers.__file__, source, treebank, str(seed)]
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, text=True) as child:
            printed = "".join(child.stdout.readline() for _ in range(rng.randint(20, 60)))
            time.sleep(rng.random() / 20)
            assert child.poll() is None, child.stderr.read()
            child.kill()
            lines = (printed + child.stdout.read()).split("\n")[:-1]
        last_returned = max(place for place, line in enumerate(lines) if line == "returned")
        # The change that was under way is there as a whole, or not at all.
        allowed = [json.loads(line) for line in lines[last_returned - 1 :] if line != "returned"]
        assert_valid(treebank.read_text("utf-8"))
        Editor(treebank).close()
        assert_valid(text := treebank.read_text("utf-8"))
        assert work_in(text) in allowed
        assert not [path for path in treebank.parent.iterdir() if path.suffix == ".partial"]


def test_a_crash_at_any_step_of_writing_the_file(editor, treebank, tmp_path_factory, monkeypatch):
    editor.split_sentence(0, 4)
    expected, copies = work_in(with_log(treebank)), []

    def copying_after(call):
        def wrapped(*arguments):
            call(*arguments)
            copies.append(tmp_path_factory.mktemp("crash"))
            for path in filter(os.path.exists, (treebank, log_path(treebank))):
                shutil.copy(path, copies[-1])

        return wrapped

    with monkeypatch.context() as patch:
        for name in ("fsync", "replace"):
            patch.setattr(os, name, copying_after(getattr(os, name)))
        editor.save()
    assert len(copies) >= 3
    for folder in copies:
        Editor(folder / treebank.name).close()
        assert work_in((folder / treebank.name).read_text("utf-8")) == expected


def test_a_torn_last_line_is_dropped_and_damage_above_it_is_refused(editor, treebank, crash):
    for index in range(3):
        editor.flag(index, "é")
    crash(editor)
    log = log_path(treebank)
    whole = log.read_bytes()
    replace_in(log, "selake", "selakX")
    with pytest.raises(xling.InputError, match=r"xling-log:2: .*damaged"):
        Editor(treebank)
    log.write_bytes(whole[:-40])
    with Editor(treebank) as editor:
        assert [flag for _, flag in editor.statuses()[:3]] == ["é", "é", None]


def test_a_full_disk_is_an_error_and_older_work_is_whole(editor, treebank, monkeypatch):
    def no_space(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    editor.flag(0, "first")
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", no_space)
        for refused in (lambda: editor.flag(1, "lost"), editor.undo, editor.save):
            with pytest.raises(SaveError, match="No space"):
                refused()
    assert [flag for _, flag in editor.statuses()[:2]] == ["first", None]
    editor.flag(2, "third")
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", no_space)
        with pytest.raises(SaveError):
            editor.close()
    assert_valid(treebank.read_text("utf-8"))
    with Editor(treebank) as editor:
        assert [flag for _, flag in editor.statuses()[:3]] == ["first", None, "third"]


def test_a_line_that_only_half_fits_on_the_disk(editor, treebank):
    resource = pytest.importorskip("resource")
    editor.flag(0, "first")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (log_path(treebank).stat().st_size + 99, limits[1]))
    try:
        with pytest.raises(SaveError):
            editor.flag(1, "lost")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    editor.flag(2, "third")
    assert [notes[2] for notes, *_ in work_in(with_log(treebank))[:3]] == ["first", None, "third"]


def test_the_file_itself_is_written_once_the_user_pauses(editor, treebank, monkeypatch):
    monkeypatch.setattr("xling.editing.changing._IDLE_SECONDS", 0)
    editor.confirm(0)
    editor._idle_timer.join()
    assert saved(treebank)[0].metadata["status"] == "checked"
    assert not log_path(treebank).exists()


def test_a_second_editor_is_refused_and_a_stale_lock_is_not_in_the_way(editor, story, treebank):
    with pytest.raises(LockedError, match="another editor"):
        Editor(story)
    editor.flag(0, "still mine")
    editor.close()
    treebank.with_name("story.conllu.xling-lock").write_text("123")
    with Editor(story) as editor:
        assert editor.view(0).flag == "still mine"


def test_another_programs_change_is_not_overwritten_and_both_are_kept(editor, treebank):
    editor.correct(0, 1, lemma="ours")
    editor.confirm(0)
    editor.correct(1, 1, lemma="disputed")
    replace_in(treebank, "1\tkuna\t_", "1\tkuna\ttheirs")
    theirs = treebank.read_bytes()
    for refused in (lambda: editor.confirm(2), editor.close):
        with pytest.raises(SaveError, match="another program"):
            refused()
    assert treebank.read_bytes() == theirs
    with Editor(treebank) as editor:
        assert [editor.view(i).words[0].lemma for i in range(3)] == ["ours", "theirs", "disputed"]
        assert [flag for _, flag in editor.statuses()[:4]] == [None, CONFLICT, CONFLICT, None]
        assert editor.view(0).status == "checked"
        assert len(editor.take_warnings()) == 1
    assert_valid(treebank.read_text("utf-8"))


def test_an_enhanced_edge_that_another_program_added_survives_the_log(write, treebank, crash):
    editor = Editor(write(tabbed(ENHANCED)), treebank)
    editor.correct(0, 1, lemma="mine")
    crash(editor)
    treebank.write_bytes(treebank.read_bytes().replace(b"\t2:obj\t", b"\t2:obj|5.1:obj\t"))
    Editor(treebank).close()
    assert "2:obj|5.1:obj" in treebank.read_text("utf-8")
    assert "mine" in treebank.read_text("utf-8")


def test_a_treebank_or_a_log_that_is_deleted_while_open_is_written_again(editor, treebank, crash):
    for index, path in enumerate([treebank, log_path(treebank), treebank]):
        path.unlink()
        editor.flag(index, "kept")
    crash(editor)
    with Editor(treebank) as editor:
        assert editor.progress().flagged == 3


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows guards open files")
def test_a_treebank_that_another_program_holds_open_loses_nothing(editor, treebank):
    with treebank.open("rb"):
        editor.flag(0, "kept")
        with pytest.raises(SaveError):
            editor.close()
    Editor(treebank).close()
    assert saved(treebank)[0].metadata["xling_flag"] == "kept"


@pytest.mark.slow
def test_learn_takes_only_checked_sentences_also_from_a_log(editor, treebank, tmp_path, crash):
    model = tmp_path / "model.npz"
    with pytest.raises(xling.XlingError, match="no sentence is checked"):
        xling.learn(treebank, model)
    editor.confirm(0)
    editor.correct(1, 1, head=2)
    crash(editor)
    xling.learn(treebank, model)
    assert NeuralModel.load(model).provenance["words"] == 7
