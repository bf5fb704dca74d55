import os
import re
import sys
from contextlib import ExitStack, suppress
from pathlib import Path

from xling.errors import XlingError
from xling.experiments.data.sheet import find_sheet, is_bitext, read_collection
from xling.experiments.config import read_config
from xling.experiments.data.download import check_reachable
from xling.experiments.data.locate import download_folder, locate, packed_files
from xling.experiments.steps.train_network import ABLATIONS, training_runs
from xling.experiments.plan import Plan, narrowed
from xling.experiments.registry import (
    FAMILY_NAMES,
    PAPER_NAMES,
    PAPERS_FOLDER,
    family_module,
    load_family,
    paper_module,
)
from xling.experiments.launch.requested_targets import check_requests
from xling.experiments.study import section_in, variant_of
from xling.experiments.launch.warm_process import warm_process
from xling.files import locked
from xling.fingerprint import file_hash, source_hash
from xling.parsers.neural.model import BUILT_IN

ARGUMENTS = command_line()
try:
    CONFIG = read_config(config)
    SHEET = find_sheet(
        CONFIG.collection,
        [Path("collections"), Path(workflow.basedir, "workflow", "collections")],
    )
    COLLECTION = read_collection(SHEET)
    STUDY, FILES = locate(COLLECTION, CONFIG)
    PACKED = packed_files(COLLECTION, CONFIG, FILES)
    PLAN = Plan(STUDY)
    RUNS = training_runs(STUDY)
    check_requests(PLAN, ARGUMENTS.targets or [])
except (XlingError, OSError) as error:
    sys.exit(f"error: {error}")

WORK = str(STUDY.work)
RESULTS = f"results/{STUDY.name}"
TREEBANK = f"{WORK}/treebanks/{{language}}"
TARGET_TABLE = f"{RESULTS}/targets/{{target}}.tsv"
COMPILED = f"{WORK}/compiled/{{part}}"
DOWNLOADS = {file.path: file for files in FILES.values() for file in files if file.url}
FOLDS_AND_ALL = [name for name in RUNS if name not in ABLATIONS]
WARM_STEPS = ("job_log", "read_treebank", "train_source", "run_family", "score_target")
HELD = ExitStack()
# Every job has one thread, and Snakemake does not tell BLAS so in every executor.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def any_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


wildcard_constraints:
    language=any_of(STUDY.languages),
    target=any_of(PLAN.targets),
    family=any_of(FAMILY_NAMES),
    kind=any_of(PLAN.kinds),
    shared=any_of(PLAN.shared),
    run=any_of(RUNS),
    part=any_of(PLAN.kernels),
    style="P|S",
    section=r"[\w-]+",
    setup=r"[\w.-]+",


def start_run():
    """Stop within seconds if another run has this folder, or if downloads cannot work."""
    try:
        HELD.enter_context(locked(STUDY.work / "lock", wait=False))
    except (BlockingIOError, PermissionError):
        sys.exit(f"error: another run is using {WORK}")
    except OSError:
        pass  # Some shared file systems have no locks.
    for family in set(ARGUMENTS.omit_from or []) & set(FAMILY_NAMES) - set(PLAN.skipped):
        logger.warning(
            f"to leave {family} out of `all`, add --config 'families={{{family}: false}}'"
        )
    # A file that no job of this run reads may stay missing.
    wanted = {str(path) for one in workflow.dag.needrun_jobs() for path in one.output}
    missing = [file for path, file in DOWNLOADS.items() if path in wanted]
    try:
        if missing:
            check_reachable(missing[0].url)
    except XlingError as error:
        sys.exit(f"error: {error}")


def lighten_scheduling():
    """Snakemake weighs every waiting job anew in each round, and its limit on the rate of jobs adds
    one more round a second for each job that ends. Only a cluster needs either.
    """
    if workflow.local_exec:
        scheduler = workflow.scheduler
        scheduler.subsample = scheduler.subsample or 2 * workflow.cores + 4
        if not any(argument.startswith("--max-jobs-per") for argument in sys.argv):
            scheduler.job_rate_limiter = None


def keep_warm_process():
    """Only jobs on this machine can use it. macOS cannot fork safely once NumPy is loaded."""
    if sys.platform != "linux" or not workflow.local_exec or os.environ.get("XLING_COLD_START"):
        return
    families = [family_module(name) for name in FAMILY_NAMES if name not in PLAN.skipped]
    steps = [f"xling.experiments.steps.{step}" for step in WARM_STEPS]
    # Numba imports `charseq` as it loads its first kernel.
    modules = ["snakemake.iocontainers", "numba.cpython.charseq", *steps, *families]
    with suppress(OSError):
        HELD.enter_context(warm_process(modules))


def job(step, *settings, language=None, **more):
    """A rule's one param: its settings, and a hash of the library code that it runs."""
    return {
        "study": narrowed(STUDY, "collection", *settings, language=language),
        "code": source_hash(f"xling.experiments.steps.{step}"),
        **more,
    }


def growing(amount):
    """A resource that doubles with each retry."""
    return lambda wildcards, attempt: amount * 2 ** (attempt - 1)


def of_family(resource):
    return lambda wildcards, attempt: growing(getattr(load_family(wildcards.family), resource))(
        wildcards, attempt
    )


def treebanks(languages=STUDY.languages):
    return expand(TREEBANK, language=languages)


def compiled(code):
    """The warm-ups that fill the kernel cache for a job that starts from these modules."""
    return expand(COMPILED, part=PLAN.compiled_for(code))


def compile_job(wildcards):
    return {
        "families": [wildcards.part],
        "code": source_hash(*sorted(PLAN.kernels[wildcards.part])),
    }


def report_job():
    papers = [path for name in PAPER_NAMES for path in sorted((PAPERS_FOLDER / name).glob("*.tsv"))]
    return {
        "study": STUDY.model_dump(mode="json", exclude={"config": {"treebanks"}}),
        "targets": PLAN.targets,
        "skipped": PLAN.skipped,
        "code": source_hash("xling.experiments.report.page", *map(paper_module, PAPER_NAMES)),
        "claims and published figures": file_hash(papers),
    }


def download_job(wildcards):
    return DOWNLOADS[str(download_folder() / wildcards.key / wildcards.name)]._asdict()


def section_files(language, section):
    return [file.path for file in FILES[language] if file.section == section]


def treebank_files(language):
    return [file for file in FILES[language] if not is_bitext(file.section)]


def tagging_files(wildcards):
    """One side of a bitext, the text that its tagger learns from, and the text that tests it."""
    sections = (wildcards.section, STUDY.text_section(wildcards.language), "parallel")
    return [file for file in FILES[wildcards.language] if file.section in sections]


def test_files(wildcards):
    return section_files(wildcards.target, section_in(variant_of(wildcards.setup)))


def model_files(kind, languages):
    return [
        str(STUDY.model_path(kind, language, variant))
        for language in languages
        for variant in PLAN.kinds[kind].variants
    ]


def family_inputs(wildcards):
    family = load_family(wildcards.family)
    return [
        *treebanks(),
        *(str(STUDY.source_parses_path(k.name, wildcards.target)) for k in family.kinds),
        *(path for kind in family.kinds for path in model_files(kind.name, STUDY.sources)),
        *(str(STUDY.shared_path(one.name)) for one in family.shared(STUDY, wildcards.target)),
        *family.files(STUDY, wildcards.target),
    ]


def shared_inputs(wildcards):
    family, shared = PLAN.shared[wildcards.shared]
    return [*treebanks(shared.languages), *compiled(PLAN.family_code(family))]


def parse_files(target, families):
    return [str(STUDY.parses_path(family, target)) for family in families]


def family_of_setup(wildcards):
    return PLAN.families_by_setup(wildcards.target)[wildcards.setup]


def networks(names):
    return {name: f"{WORK}/neural/{name}.npz" for name in names}


def dev_parses():
    return [
        str(STUDY.source_parses_path("first-order", target))
        for target in PLAN.targets
        if STUDY.languages[target].group == "dev"
    ]


def ablation_table():
    path = Path(CONFIG.neural.models, "ablation.tsv")
    shown = path.exists() and "neural" not in PLAN.skipped and not STUDY.artificial
    return [str(path)] if shown else []
