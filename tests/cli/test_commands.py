import gzip
import os
import re
import signal
import subprocess
import time
from html.parser import HTMLParser

import conllu
import pytest
from support import BIN, DATA, column, conllu_text, environment, is_tree, needs_shared, run, ud_file
from udtools import udeval

import xling
from xling.cli.workflow import snakemake_arguments
from xling.transfer.methods import METHODS

HEAD, DEPREL = 6, 7


@pytest.fixture(scope="module")
def sources(sample_file, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sources")
    treebanks = [sample_file(name) for name in ("svo1", "vso", "sov1")]
    xling.train(treebanks, folder, style="PS", concatenate=True)
    return folder


@pytest.fixture
def gold(sample_file):
    return sample_file("sov2", "test", 40)


def assert_labelled_trees(text):
    for block in text.strip().split("\n\n"):
        heads, labels = column(block, HEAD), column(block, DEPREL)
        assert is_tree(heads)
        assert [head == "0" for head in heads] == [label == "root" for label in labels]


@pytest.mark.parametrize(
    "method",
    [
        *METHODS,
        *("neural", "udp", "udp-S", "dmv", "tree", "weighted-interpolation", "selected-source"),
        *("concatenation", "concatenation-P", "self-trained-lex", "self-trained-delex-S"),
    ],
)
def test_every_method_gives_labelled_trees(command, gold, sources, method):
    parsed = command("parse", gold, "--method", method, "--sources", sources, "--confidence").out
    assert_labelled_trees(parsed)
    assert all(re.fullmatch(r"Concept=\w+\|Confidence=[01]\.\d+", m) for m in column(parsed, 9))


def test_parse_says_which_sources_it_leans_on(command, gold, sources):
    assert re.search(r"leaning on [a-z]+ \d+%", command("parse", gold).err)
    assert "leaning on sov1" in command("parse", gold, "--sources", sources).err
    assert command("parse", gold, "--quiet").err == ""


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--method", "magic"], "unknown method 'magic'; choose from: neural, udp"),
        (["--method", "weighted-tree"], "--sources DIR"),
        (["--sources", "nowhere"], "nowhere: is not a folder"),
        (["--model", __file__], "damaged, or not an xling file"),
        (["--rules", "rules.toml"], "--rules goes with --method udp"),
        (["--encoding", "klingon"], "unknown encoding"),
        (["--tag-map", "absent.txt"], "absent.txt: No such file"),
    ],
)
def test_bad_options_are_explained(command, gold, options, message):
    assert message in command("parse", gold, *options, code=1).err


def test_output_may_be_the_input_or_gzipped(command, gold, write):
    expected, path = command("parse", gold).out, write(gold.read_bytes())
    command("parse", path, "-o", path)
    command("parse", path, "-o", f"{path}.gz")
    assert path.read_text() == expected
    assert gzip.decompress(path.with_suffix(".conllu.gz").read_bytes()).decode() == expected


def test_the_three_python_entries_give_the_commands_trees(command, gold):
    expected = conllu.parse(command("parse", gold, "--confidence").out)
    given = conllu.parse(gold.read_text())
    assert xling.parse_conllu(given, confidence=True) == expected
    assert given == conllu.parse(gold.read_text())
    trees = xling.parse_tags([token["upos"] for token in one] for one in given)
    assert [tree.heads for tree in trees] == [[t["head"] for t in one] for one in expected]
    assert [tree.relations for tree in trees] == [[t["deprel"] for t in one] for one in expected]
    assert xling.parse_tags([]) == xling.parse_conllu([]) == []


@needs_shared
def test_conllu_objects_get_the_files_deps(command, write):
    text = gzip.decompress(ud_file("English-PUD", "test").read_bytes()).decode()
    text = "\n\n".join(text.split("\n\n")[:40])
    assert xling.parse_conllu(conllu.parse(text)) == conllu.parse(command("parse", write(text)).out)


def test_python_entries_refuse_what_is_no_sentence(gold):
    gapped = conllu.parse(gold.read_text())[0].filter(id=lambda id: id != 2)
    with pytest.raises(xling.XlingError, match=r"sentence 1.*expected 2"):
        xling.parse_conllu([gapped])
    with pytest.raises(xling.XlingError, match="expected a list of sentences"):
        xling.parse_conllu(gapped)
    with pytest.raises(xling.XlingError, match="unknown tag"):
        xling.parse_tags([[("a", "NOUN")]])


def test_rank_prints_tsv_in_a_pipe(command, gold, sources):
    header, *rows = (line.split("\t") for line in command("rank", gold).out.splitlines())
    divergences, weights = ([float(row[i]) for row in rows] for i in (1, 2))
    assert header == ["source", "klcpos3", "weight"]
    assert len(rows) == 30
    assert divergences == sorted(divergences)
    assert sum(weights) == pytest.approx(1, abs=1e-4)
    assert weights[0] / weights[1] == pytest.approx((divergences[1] / divergences[0]) ** 4, 1e-2)
    assert [row.source for row in xling.rank(gold, sources=sources)] == ["sov1", "svo1", "vso"]


@pytest.mark.parametrize("kind", ["first-order", "arc-eager"])
def test_trained_parser_parses_its_own_language(command, gold, sample_file, tmp_path, kind):
    command("train", sample_file("sov2"), "-o", tmp_path, "--parser", kind, "--lexicalized")
    for option, path in (("--model", tmp_path / "sov2.S.npz"), ("--sources", tmp_path)):
        command("parse", gold, option, path, "-o", tmp_path / "parsed")
        assert xling.evaluate(gold, tmp_path / "parsed").uas > 85


def test_train_writes_nothing_if_a_treebank_is_bad(command, gold, write, tmp_path):
    cycle = write(conllu_text("a DET 2", "b NOUN 1"))
    assert "input.conllu:1: " in command("train", gold, cycle, "-o", tmp_path / "out", code=1).err
    assert not (tmp_path / "out").exists()


def assert_equals_udeval(gold, system):
    official = udeval.evaluate(*(udeval.load_conllu_file(str(path)) for path in (gold, system)))
    ours = xling.evaluate(gold, system)
    assert (ours.uas, ours.las) == pytest.approx([100 * official[m].f1 for m in ("UAS", "LAS")])
    assert 0 < ours.las < ours.uas < 100


def test_eval_equals_the_official_scorer(gold, tmp_path):
    xling.parse_file(gold, tmp_path / "parsed.conllu")
    assert_equals_udeval(gold, tmp_path / "parsed.conllu")


@needs_shared
def test_real_parse_is_valid_and_scores_as_with_the_official_scorer(write, tmp_path):
    gold = write(gzip.decompress(ud_file("Tamil-TTB", "test").read_bytes()))
    xling.parse_file(gold, parsed := tmp_path / "parsed.conllu", confidence=True)
    assert_equals_udeval(gold, parsed)
    run("udvalidate", "--lang", "ta", "--level", "2", parsed)


def test_eval_by_tag_and_without_punctuation(command, write):
    gold = write(conllu_text("a DET 2", "b NOUN 0", ". PUNCT 2"), "gold")
    system = write(conllu_text("a DET 2", "b NOUN 0", ". PUNCT 1").replace("dep", "det", 1))
    assert command("eval", gold, system).out.splitlines()[:3] == [
        "tag\twords\tUAS\tLAS",
        "all\t3\t66.67\t33.33",
        "DET\t1\t100.00\t0.00",
    ]
    assert "all\t2\t100.00\t50.00" in command("eval", gold, system, "--skip-punct").out


@pytest.mark.parametrize(
    ("system", "message"),
    [
        (conllu_text("a DET 2", "c NOUN 0"), r"input.conllu:2: .*'c' here, 'b' at .*gold:2"),
        (conllu_text("a DET 0"), "the end of the sentence here, 'b' at"),
        (conllu_text("a DET 2", "b NOUN 0") * 2, "input.conllu:4: sentence 2 has no partner"),
    ],
)
def test_eval_refuses_other_words(command, write, system, message):
    gold = write(conllu_text("a DET 2", "b NOUN 0"), "gold")
    assert re.search(message, command("eval", gold, write(system), code=1).err)


@needs_shared
def test_eval_refuses_another_tokenization(command):
    files = sorted((DATA / "ud-format-cases/eval").glob("*.gz"))
    assert "the words differ" in command("eval", *files, code=1).err


def test_convert_there_and_back(command, gold, write):
    prague = command("convert", "--to", "P", gold)
    assert column(prague.out, HEAD) != column(gold.read_text(), HEAD)
    assert command("convert", "--to", "S", write(prague.out)) == (gold.read_text(), "")
    assert "looks like style P already" in command("convert", "--to", "P", write(prague.out)).err


def test_projected_parser_is_used_by_parse(command, gold, sample_file, tmp_path):
    sides = [sample_file(name, "parallel", 1000) for name in ("svo1", "sov2")]
    command("project", *sides, "-o", tmp_path / "model.npz", "--english-trees")
    command("parse", gold, "--model", tmp_path / "model.npz", "-o", tmp_path / "parsed")
    assert xling.evaluate(gold, tmp_path / "parsed").uas > 70
    with pytest.raises(xling.XlingError, match="reads words"):
        xling.parse_tags([["NOUN"]], model=tmp_path / "model.npz")


def test_project_refuses_unequal_texts_and_stray_links(command, write, tmp_path):
    two, three = write("a/NOUN\nb/VERB\n", "two"), write("a/NOUN\nb/VERB\nc/ADJ\n", "three")
    output = ("-o", tmp_path / "model.npz")
    assert (
        "three:3: sentence 3 has no partner" in command("project", two, three, *output, code=1)[1]
    )
    links = ("--alignments", write("0-0\n0-1\n", "links"))
    assert "links:2: 0-1 points outside" in command("project", two, two, *links, *output, code=1)[1]
    assert not output[1].exists()


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.elements, self.texts = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.texts.append(data)

    def values(self, name):
        return [attributes[name] for _, attributes in self.elements if name in attributes]


def test_show_keeps_text_as_text_and_loads_nothing(command, write):
    word = '<script>alert("&amp;")</script>'
    text = f"# sent_id = {word}\n" + conllu_text(f"{word} {word} 0").replace("dep", f'"{word}')
    page = Page(command("show", write(text, "<i>.conllu")).out)
    assert page.texts.count(word) == 4
    assert not {"script", "i", "link", "img"} & {tag for tag, _ in page.elements}


def test_show_marks_doubt_and_direction(command, write):
    hebrew = conllu_text("ילד NOUN 2", "רץ VERB 0").replace("_\n", "Confidence=0.3\n", 1)
    page = Page(command("show", write(hebrew + conllu_text("go VERB 0"))).out)
    arcs = [name for name in page.values("class") if name.startswith("arc")]
    assert arcs == ["arc backward doubtful", "arc root", "arc root"]
    assert [a["dir"] for _, a in page.elements if a.get("class") == "scroll"] == ["rtl", "ltr"]


def test_show_parses_text_without_trees(command, write):
    page = Page(command("show", write("Dogs/NOUN bark/VERB")).out)
    assert re.fullmatch(r"head 2, \w+, confidence \d+%", page.values("title")[0])


def test_run_adds_cores_and_finds_the_shipped_profiles(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert snakemake_arguments(["all"])[:2] == ["--cores", "all"]
    assert "all" not in snakemake_arguments(["-c2"])
    assert os.path.isfile(snakemake_arguments(["--profile=slurm"])[-1] + "/config.yaml")


def test_help_version_and_usage_load_no_heavy_library():
    result = run("xling", "--help", PYTHONPROFILEIMPORTTIME=1)
    assert "examples:" in result.stdout
    assert not re.search(r"\b(numpy|numba|pandas|snakemake)\b", result.stderr)
    assert run("xling", "--version").stdout == f"xling {xling.__version__}\n"
    assert "invalid choice" in run("xling", "prase", code=2).stderr


def test_standard_input_is_parsed_and_a_first_compile_is_announced(tmp_path):
    result = run("xling", "rank", stdin="Dogs/NOUN bark/VERB")
    assert len(result.stdout.splitlines()) == 31
    first, second = (
        run("xling", "convert", "--to", "P", stdin=conllu_text("a ADP 0"), XLING_CACHE=tmp_path)
        for _ in range(2)
    )
    assert "compiling" in first.stderr
    assert "compiling" not in second.stderr


def start(*arguments):
    command = [BIN / "xling", "parse", "--quiet", *arguments]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, env=environment(), **pipes)


def test_closed_pipe_ends_quietly(sample_file):
    with start(sample_file("svo1", "parallel", 1000)) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_interrupt_ends_quietly_and_leaves_the_file_whole(write):
    content = "The/DET dog/NOUN barks/VERB\n" * 300_000
    path = write(content)
    with start(path, "-o", path) as process:
        while len(list(path.parent.iterdir())) == 1 and process.poll() is None:
            time.sleep(0.05)
        time.sleep(0.2)
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == (b"", 130)
    assert path.read_text() == content
    assert list(path.parent.iterdir()) == [path]
