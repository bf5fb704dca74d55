"""Sheets, settings and whole studies, without Snakemake."""

import gzip
import os
import shutil
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import pytest
from support import ROOT

from xling.archive import load_archive, save_archive
from xling.errors import XlingError
from xling.experiments.config import read_config
from xling.experiments.config_page import config_table, config_yaml
from xling.experiments.data.locate import locate
from xling.experiments.data.sheet import read_collection
from xling.experiments.first_order import oracle
from xling.experiments.lab import Lab
from xling.experiments.launch.local_config import is_our_config
from xling.experiments.plan import Plan
from xling.experiments.registry import PAPER_NAMES
from xling.experiments.report.claims import claims_table, read_claims
from xling.experiments.report.page import write_report
from xling.experiments.report.published import published
from xling.experiments.report.results import Results
from xling.experiments.setup import UpperBound
from xling.experiments.steps.klcpos3 import write_klcpos3
from xling.experiments.steps.parse_with_sources import parse_with_sources
from xling.experiments.steps.read_treebank import prepare_language
from xling.experiments.steps.run_family import run_family
from xling.experiments.steps.score_target import score_target
from xling.experiments.steps.train_source import train_source
from xling.treebank.conll import DEPREL, FEATS, HEAD, UPOS, XPOS
from xling.treebank.corpus import Corpus
from xling.treebank.reader import read_treebank
from xling.treebank.sample import sample_sentences, write_sample
from xling.treebank.styles import convert

SHEETS = ROOT / "workflow" / "collections"
HEADER = "language\tsection\tfile\n"
SECTIONS = ("train", "test")


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("XLING_TREEBANKS", raising=False)


def plan_of(sheet, **settings):
    study, files = locate(read_collection(Path(sheet)), read_config(settings))
    return Plan(study), files


def run_study(plan, files):
    """The workflow's jobs, in order."""
    study = plan.study
    for language, own in files.items():
        prepare_language(study, language, [file._asdict() for file in own])
    for kind in plan.kinds.values():
        for language in study.sources:
            train_source(study, kind, language)
    for target in plan.targets:
        for kind in plan.kinds.values():
            parse_with_sources(study, kind, target)
        for family, setups in plan.setups[target].items():
            run_family(study, family, target, [setup.name for setup in setups])
        score_target(study, target, list(plan.setups[target]), f"{target}.tsv")


def report(plan):
    write_klcpos3(plan.study, "klcpos3.tsv")
    results = Results(plan.study, plan.targets, plan.skipped, "klcpos3.tsv")
    write_report(results, "report/README.md", "summary.txt")
    return results


@pytest.mark.slow
def test_corrupting_the_targets_trees_changes_none_of_its_transferred_parses():
    plan, files = plan_of(SHEETS / "sample.tsv", targets=["svo2"])
    for language, own in files.items():
        for file in own:
            write_sample(language, file.section, 60, 1, file.path)

    def parses():
        run_study(plan, files)
        paths = (plan.study.parses_path(family, "svo2") for family in plan.setups["svo2"])
        return {name: heads for path in paths for name, heads in load_archive(path).arrays.items()}

    before = parses()
    for file in files["svo2"]:
        sentences = list(sample_sentences("svo2", file.section, 60))
        for row in (row for sentence in sentences for row in sentence.words):
            row[HEAD], row[DEPREL] = str(int(row[0]) - 1), "dep"
        Path(file.path).write_text("".join(sentence.serialize() for sentence in sentences))
    after = parses()

    setups = [setup for setups in plan.setups["svo2"].values() for setup in setups]
    bounds = {setup.name for setup in setups if isinstance(setup, UpperBound)}
    changed = {name for name in before if not np.array_equal(before[name], after[name])}
    assert {"neural-S", "multi-proj-S", "self-trained-lex-S", "msd-S"} <= before.keys() - bounds
    assert "supervised-delex-S-S" in changed
    assert changed <= bounds
    assert all("supervised" in name or "oracle" in name for name in bounds)
    with pytest.raises(ValueError, match="is the target"):
        Lab(plan.study, "svo2").treebank("svo2")


INTERSET = {
    "NOUN": "noun", "PROPN": "noun|subpos=prop", "PRON": "noun|prontype=prs", "VERB": "verb",
    "AUX": "verb|subpos=aux", "ADJ": "adj", "DET": "adj|subpos=art", "NUM": "num", "ADV": "adv",
    "ADP": "prep", "CCONJ": "conj", "SCONJ": "conj|subpos=sub", "PUNCT": "punc",
}  # fmt: skip


def write_hamledt(code, language, section):
    """Two gzipped CoNLL-X files a section. In Prague style, the full stop is a second root."""
    write_sample(language, section, 80, 1, "plain.conllu")
    corpus = read_treebank("plain.conllu")
    for folder, style in (("conll", "P"), ("stanford", "S")):
        sentences = list(sample_sentences(language, section, 80))
        rows = (row for sentence in sentences for row in sentence.words)
        for row, head in zip(rows, convert(corpus, corpus.heads, "S", style), strict=True):
            row[HEAD] = "0" if row[UPOS] == "PUNCT" and style == "P" else str(head)
            row[UPOS], row[XPOS], row[FEATS] = "X", "X" + "-" * 14, f"pos={INTERSET[row[UPOS]]}"
        os.makedirs(place := f"copy/{code}/{folder}/{section}")
        for part in (0, 1):
            blocks = ("\n".join(map("\t".join, one.words)) + "\n\n" for one in sentences[part::2])
            Path(place, f"00{part}.conll.gz").write_bytes(gzip.compress("".join(blocks).encode()))


@pytest.mark.slow
def test_hamledt_is_read_as_it_is_laid_out_and_gives_the_papers_table_2():
    for code, language in (("en", "svo1"), ("es", "svo2"), ("ja", "sov1")):
        for section in ("train", "test"):
            write_hamledt(code, language, section)
    plan, files = plan_of(SHEETS / "hamledt.tsv", treebanks="copy")
    run_study(plan, files)
    results = report(plan)
    prague = Lab(plan.study, "es").treebank("en")
    assert (len(prague), np.count_nonzero(prague.heads == 0)) == (80, 160)
    assert results.mean("supervised-delex-P-P") > 85
    table = Path("report/tables/full-stanford.tsv").read_text().splitlines()
    assert [line.split("\t")[0] for line in table[1:3]] == ["Prague", "Stanford full"]
    assert "- `neural`: the network builds UD trees" in Path("report/README.md").read_text()

    shutil.rmtree("copy/ja/stanford")
    assert "full_stanford" in plan_of(SHEETS / "hamledt.tsv", treebanks="copy")[0].skipped


@pytest.mark.parametrize(
    "settings",
    [{"setups": ["udp-S"]}, {"targets": ["vso"], "tagset": 12, "languages": ["vso", "sov2"]}],
)
@pytest.mark.slow
def test_a_narrow_study_still_has_a_report(settings):
    plan, files = plan_of(SHEETS / "sample.tsv", **settings)
    for language, own in files.items():
        for file in own:
            write_sample(language, file.section, 20, 1, file.path)
    run_study(plan, files)
    assert f"{report(plan).mean('udp-S'):.2f}" in Path("report/README.md").read_text()


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"epoch": 3}, "unknown config key 'epoch'; choose from: collection"),
        ({"parser": {"epoch": 3}}, "unknown config key 'parser.epoch'; choose from: epochs"),
        ({"parser": {"epochs": 0}}, "'parser.epochs' is 0"),
        ({"targets": "cz"}, "unknown target 'cz'; choose from: svo1"),
        ({"setups": ["tree-X"]}, "unknown setup 'tree-X'; choose from: tree-P-P-P"),
        ({"families": {"upd": False}}, "unknown family 'upd'; choose from: transfer"),
    ],
)
def test_bad_settings_list_the_choices(settings, message):
    with pytest.raises(XlingError, match=message):
        plan_of(SHEETS / "sample.tsv", **settings)


def test_settings_are_read_as_the_command_line_and_yaml_hand_them_over():
    config = read_config({"families": {"udp": "false"}, "targets": ["da", False], "tagset": "12"})
    assert (config.families, config.targets, config.tagset) == ({"udp": False}, ["da", "no"], 12)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("language\tfile\n", ":1: the header lacks the column 'section'"),
        (HEADER + "cs\ttraining\ta\n", ":2: unknown section 'training'"),
        (HEADER + "c,s\ttrain\ta\n", ":2: language is 'c,s'"),
        (HEADER + "cs\ttrain\ta\ncs\ttrain\ta\n", ":3: this row repeats line 2"),
        ("# style: Q\n" + HEADER, ":1: unknown style 'Q'"),
        (HEADER + "cs\ttrain\tabsent.conllu\n", ":2: absent.conllu is not under"),
    ],
)
def test_bad_sheet_is_refused_with_its_line(write, text, message):
    with pytest.raises(XlingError, match=message):
        plan_of(write(text, "mine.tsv"))


def test_wrong_checksum_names_the_file(write, sample_file):
    rows = [f"{code}\t{s}\t{sample_file('vso')}\t{'0' * 40}\n" for code in "ab" for s in SECTIONS]
    plan, files = plan_of(write(HEADER[:-1] + "\tchecksum\n" + "".join(rows), "mine.tsv"))
    with pytest.raises(XlingError, match=r"vso\.conllu: wrong checksum"):
        run_study(plan, files)


@pytest.mark.parametrize(
    ("text", "ours"),
    [
        ("collection: sample\n", True),
        ("seed: 2\n", True),
        ('{"families": {"udp": false}}', True),
        ("colection: sample\n", True),
        ("collection: sample\nepoch: 3\n", True),
        ("collection: [sample\n", True),
        ("seed: 2\nlearning_rate: 0.1\n", False),
        ("title: {{ name }}: x\n", False),
        ("- a\n", False),
        ("", False),
    ],
)
def test_only_our_own_config_is_taken_from_the_folder(write, text, ours):
    assert is_our_config(write(text, "config.yaml")) == ours


def test_every_claim_and_published_score_names_a_setup_and_a_typo_is_refused():
    results = Results(plan_of(SHEETS / "sample.tsv")[0].study, [], {}, "klcpos3.tsv")
    for paper in PAPER_NAMES:
        assert list(read_claims(paper, results))
        results.check(*published(paper).query("column == 'UAS' and row.str.contains('-')").row)
    assert not results.has("tree-F-F-F")
    for ask in (results.has, results.mean, lambda name: results.frame({name: "label"})):
        with pytest.raises(XlingError, match="unknown setup 'tree-S-S'; the closest are tree-"):
            ask("tree-S-S")


def claim_on(differences, setups=("weighted-interpolation-S", "interpolation-S")):
    """The row of a claim whose gains are certain within each target."""
    study = plan_of(SHEETS / "sample.tsv")[0].study
    for target, gain in zip(study.targets, differences, strict=True):
        scores = dict(zip(setups, ([50.0 + gain] * 3, [50.0] * 3), strict=True))
        arrays = {f"resampled.{name}": np.full((3, 9), own[0]) for name, own in scores.items()}
        measured = {"projection": {"parallel_per_seed": 1}}
        save_archive(
            study.marks_path(target), "marks", {"scores": scores, "measured": measured}, arrays
        )
    return claims_table(Results(study, study.targets, {}, "klcpos3.tsv")).frame.iloc[0]


def test_a_verdict_must_hold_across_languages():
    one_large_gain = claim_on([30, -1, -1, -1, -1, 0])
    assert one_large_gain["Over sentences"] == "[+4.33, +4.33]"
    assert (one_large_gain.Wins, one_large_gain.Verdict) == (1, "no significant difference")
    steady = claim_on([1, 2, 1, 2, 1, 2])
    assert (steady.Wins, steady.Interval, steady.Verdict) == (6, "[+1.17, +1.83]", "holds")
    projection = claim_on([1, 2, 1, 2, 1, 2], setups=("en-proj-S", "en-dir-S"))
    assert projection.Verdict == "not testable at this size"


def test_the_oracle_is_best_by_the_measure_that_it_is_given():
    gold = Corpus.from_tags([["NOUN", "VERB", "PUNCT", "PUNCT"]]).with_heads(np.array([2, 0, 2, 2]))
    parses = {"marks": [0, 0, 2, 2], "words": [2, 0, 1, 1]}
    sources = [Mock(parse=Mock(return_value=np.array(heads))) for heads in parses.values()]
    lab = Mock(gold=lambda *_: gold, sources=lambda *_: sources)
    assert [oracle(lab, "S"), oracle(lab, "S", metric="uas_nopunct")] == sources


def test_config_file_and_its_page_are_current():
    assert (ROOT / "config.yaml").read_text() == config_yaml()
    assert config_table() in (ROOT / "docs/config.md").read_text()
