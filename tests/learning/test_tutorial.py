import re
import shutil

import pytest
from support import ROOT, column, run


@pytest.mark.slow
def test_tutorials_commands_lead_to_a_valid_treebank(tmp_path):
    pytest.importorskip("torch", reason="learning needs the optional PyTorch")
    shutil.copy(ROOT / "docs/story.flextext", tmp_path)
    commands = re.findall(r"(?s)```sh\n(.*?)```", (ROOT / "docs/tutorial.md").read_text())
    run("bash", "-ec", "".join(commands), cwd=tmp_path)
    for name, sentences in (("treebank.conllu", 10), ("drafts.conllu", 12)):
        assert column((tmp_path / name).read_text(), 7).count("root") == sentences
        run("udvalidate", "--lang", "ud", "--level", "2", tmp_path / name)
