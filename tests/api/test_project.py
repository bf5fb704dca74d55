"""What `project` learns from the tagged text of a plain side."""

import re

import pytest

import xling


@pytest.mark.slow
def test_an_unknown_tag_teaches_no_more_than_a_missing_one(sample_file, write, tmp_path):
    english, target = (sample_file(name, "parallel", 40) for name in ("svo1", "svo2"))
    lines = write("\n".join(re.findall("# text = (.*)", target.read_text())), "lines")
    models = []
    for tag in ("zz", "_"):
        tagged = write(target.read_text().replace("\tADJ\t", f"\t{tag}\t"))
        xling.project(english, lines, tmp_path / "model.npz", target_tagged=tagged, rounds=1)
        models.append((tmp_path / "model.npz").read_bytes())
    assert models[0] == models[1]
