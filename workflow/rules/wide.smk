from xling.experiments.builtin import curves
from xling.experiments.builtin.family import model_path
from xling.experiments.builtin.training import PARSER, recipes, source_files
from xling.parsers.neural.recipe import Recipe

try:
    RECIPES, SOURCE_FILES = recipes(STUDY), source_files(STUDY)
except XlingError as error:
    sys.exit(f"error: {error}")

WIDE_MODEL = str(model_path(STUDY))
CHECKPOINT = f"{WORK}/neural/checkpoints/{{variant}}.{{stage}}.npz"
NETWORK = f"{WORK}/neural/networks/{{variant}}.npz"
POOL_TARGETS = curves.pool_targets(STUDY)
TUNE_TARGETS = [code for code in STUDY.scorable if STUDY.languages[code].group == "tune"]
WIDE_ABLATION = Path("models/wide/ablation.tsv")


wildcard_constraints:
    variant=any_of(RECIPES),
    stage=r"[1-9]\d*",


def checkpoint_after(variant, stage):
    return expand(CHECKPOINT, variant=variant, stage=stage) if stage else []


def wide_job(module, *settings, **more):
    return {
        "study": narrowed(STUDY, "collection", *settings),
        "code": source_hash(f"xling.experiments.builtin.{module}"),
        **more,
    }


def training_job(wildcards):
    return {
        "treebanks": SOURCE_FILES,
        "recipe": RECIPES[wildcards.variant],
        "code": source_hash("xling.parsers.neural.training.trainer"),
    }


include: "wide_training.smk"
include: "wide_tagging.smk"
include: "wide_live.smk"
include: "wide_glosses.smk"


rule learning_curve:
    """Learn from simulated corrections of one target, and score each model."""
    input:
        lambda wildcards: treebanks([wildcards.target]),
        model=WIDE_MODEL,
    output:
        str(curves.curve_path(STUDY, "{target}")),
    log:
        f"{WORK}/logs/learning_curve/{{target}}.log",
    benchmark:
        f"{WORK}/benchmarks/learning_curve/{{target}}.tsv"
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(30),
    params:
        job=wide_job("curves", "seed"),
    script:
        "../scripts/learning_curve.py"


rule peer_curve:
    """Score the parsers that UDPipe learnt from the same corrections."""
    input:
        lambda wildcards: treebanks([wildcards.target]),
        test=lambda wildcards: section_files(wildcards.target, "test")[0],
        models=lambda wildcards: expand(
            UDPIPE, language=wildcards.target, size=curves.PEER_SIZES, component="parser"
        ),
    output:
        str(curves.peer_path(STUDY, "{target}")),
    log:
        f"{WORK}/logs/peer_curve/{{target}}.log",
    benchmark:
        f"{WORK}/benchmarks/peer_curve/{{target}}.tsv"
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        job=wide_job("curves"),
    script:
        "../scripts/peer_curve.py"


rule wide_report:
    """The report page, its tables and figures, and the resolved config."""
    input:
        [str(curves.curve_path(STUDY, target)) for target in POOL_TARGETS],
        [str(curves.peer_path(STUDY, target)) for target in POOL_TARGETS],
        TAGGING_OUTPUTS,
        LIVE_OUTPUTS,
        GLOSS_OUTPUTS,
        marks=[str(STUDY.marks_path(target)) for target in PLAN.targets],
        treebanks=treebanks(),
        klcpos3=rules.klcpos3.output[0],
        ablation=[str(WIDE_ABLATION)] if WIDE_ABLATION.exists() else [],
    output:
        page=report(f"{RESULTS}/README.md", category="Report"),
        config=f"{RESULTS}/config.yaml",
        summary=f"{WORK}/summary.txt",
        tables=directory(f"{RESULTS}/tables"),
        figures=directory(f"{RESULTS}/figures"),
    log:
        f"{WORK}/logs/report.log",
    benchmark:
        f"{WORK}/benchmarks/report.tsv"
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(15),
    params:
        job={
            "study": STUDY.model_dump(mode="json", exclude={"config": {"treebanks"}}),
            "targets": PLAN.targets,
            "code": source_hash("xling.experiments.builtin.page"),
        },
    script:
        "../scripts/wide_report.py"


WIDE_OUTPUTS = rules.wide_report.output
