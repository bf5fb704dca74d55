from xling.experiments.builtin.glosses import measuring
from xling.tagging.glosses.tagger import BUILT_IN as GLOSS_TAGGER

try:
    GLOSSED, GLOSSED_FILES = measuring.locate_glossed(SHEET, CONFIG)
except (XlingError, OSError) as error:
    sys.exit(f"error: {error}")

DOWNLOADS |= {file.path: file for files in GLOSSED_FILES.values() for file in files if file.url}
GLOSS_SOURCES = {
    code: [file.path for file in GLOSSED_FILES[code]]
    for code, group in GLOSSED.items()
    if group == "source"
}
GLOSS_TARGETS = {
    code: group
    for code, group in GLOSSED.items()
    if group != "source" and (not CONFIG.targets or code in CONFIG.targets)
}
GLOSS_OUTPUTS = [str(measuring.parsing_path(STUDY, target)) for target in GLOSS_TARGETS]
if GLOSS_SOURCES and not CONFIG.targets:
    GLOSS_OUTPUTS.append(str(measuring.gloss_languages_path(STUDY)))


def gloss_job(module, **more):
    return {"code": source_hash(f"xling.experiments.builtin.glosses.{module}"), **more}


rule train_gloss_tagger:
    """Build the tagger of glosses, which `make install-gloss-tagger` ships. This needs WordNet."""
    input:
        GLOSS_SOURCES.values(),
    output:
        f"{WORK}/glosses/tagger.npz",
    log:
        f"{WORK}/logs/train_gloss_tagger.log",
    benchmark:
        f"{WORK}/benchmarks/train_gloss_tagger.tsv"
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(10),
    params:
        job=gloss_job("training", sources=GLOSS_SOURCES, seed=CONFIG.seed),
    script:
        "../scripts/train_gloss_tagger.py"


rule parse_glosses:
    """Parse one target from its words and glosses, with none, some and all of its tags."""
    input:
        test=lambda wildcards: GLOSSED_FILES[wildcards.glossed][0].path,
        model=WIDE_MODEL,
        tagger=GLOSS_TAGGER,
    output:
        str(measuring.parsing_path(STUDY, "{glossed}")),
    log:
        f"{WORK}/logs/parse_glosses/{{glossed}}.log",
    benchmark:
        f"{WORK}/benchmarks/parse_glosses/{{glossed}}.tsv"
    wildcard_constraints:
        glossed=any_of(GLOSS_TARGETS),
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        job=lambda wildcards: gloss_job("measuring", group=GLOSS_TARGETS[wildcards.glossed]),
    script:
        "../scripts/parse_glosses.py"


rule gloss_languages:
    """Tag the sources with glosses in other languages, after learning from English ones alone."""
    input:
        GLOSS_SOURCES.values(),
        tagger=GLOSS_TAGGER,
    output:
        str(measuring.gloss_languages_path(STUDY)),
    log:
        f"{WORK}/logs/gloss_languages.log",
    benchmark:
        f"{WORK}/benchmarks/gloss_languages.tsv"
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(10),
    params:
        job=gloss_job("measuring", sources=GLOSS_SOURCES, seed=CONFIG.seed),
    script:
        "../scripts/gloss_languages.py"
