"""The study of the built-in parser, on artificial languages and a tiny recipe."""

import pytest
from support import snakemake

from xling.parsers.neural.model import BUILT_IN, NeuralModel

ROWS = [
    ("svo1", "train", "source"),
    ("sov1", "train", "source"),
    ("svo2", "test", "tune"),
    ("sov2", "test", "report"),
]
RECIPE = "wide={recipe: {words: 6000, stages: 2, hidden: 16, layers: 1}}"


def write_sheet(write, sample_file, rows):
    lines = [
        f"{code}\t{part}\t{group}\t{sample_file(code, 'test', 30)}\n" for code, part, group in rows
    ]
    header = "# study: wide\n# families: wide\nlanguage\tsection\tgroup\tfile\n"
    write(header + "".join(lines), "collections/tiny.tsv")


@pytest.mark.slow
def test_training_writes_under_work_and_resumes_from_its_checkpoint(write, sample_file, tmp_path):
    write_sheet(write, sample_file, ROWS)
    shipped, config = BUILT_IN.read_bytes(), ("--config", "collection=tiny", RECIPE)
    first, parser = "work/tiny/neural/checkpoints/parser.1.npz", "work/tiny/neural/parser.npz"
    snakemake(tmp_path, first, *config)
    written = (tmp_path / first).stat().st_mtime_ns
    snakemake(tmp_path, parser, *config)
    assert (tmp_path / first).stat().st_mtime_ns == written
    assert NeuralModel.load(tmp_path / parser).sources == ("svo1", "sov1")
    assert {path.name for path in tmp_path.iterdir()} == {".snakemake", "collections", "work"}
    assert BUILT_IN.read_bytes() == shipped


@pytest.mark.slow
def test_a_report_language_is_never_a_source(write, sample_file, tmp_path):
    write_sheet(write, sample_file, [*ROWS, ("sov2", "train", "report")])
    printed = snakemake(tmp_path, "--config", "collection=tiny", code=1)
    assert "sov2 is in the group `report`" in printed
