"""The experiment's page, with its verdicts, its figure and its tables."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from pathlib import Path

import pandas as pd

from xling.experiments.papers.mcdonald.parallel_text import CHECKSUMS, bitext_folders
from xling.experiments.papers.mcdonald.parsers import direct_sources, pivot_of
from xling.experiments.papers.mcdonald.ratio.align_bitext import Aligned
from xling.experiments.papers.mcdonald.ratio.figure import draw_gains
from xling.experiments.papers.mcdonald.ratio.layout import (
    ORIGINS,
    RULE,
    ratio_targets,
    ratios_of,
)
from xling.experiments.papers.mcdonald.ratio.scores import (
    PAPERS_RATIO,
    SECTION_LABELS,
    BySection,
    Difference,
    difference,
    score_all,
    setup_name,
)
from xling.experiments.papers.mcdonald.ratio.stage_tables import stage_tables
from xling.experiments.papers.mcdonald.tables import MUCH_TEXT, PAPER
from xling.experiments.report.claims import published_gain, read_claims, verdict
from xling.experiments.report.figures import draw_figure
from xling.experiments.report.page import write_signed_page
from xling.experiments.report.table import Table, markdown_text, with_mean
from xling.experiments.study import Study
from xling.experiments.tsv import tsv_text
from xling.files import StrPath, atomic_folder, write_text


def _languages(count: int) -> str:
    return {1: "one language", 2: "two languages", 3: "three languages"}.get(
        count, f"{count} languages"
    )


def verdict_of(gain: Difference) -> str:
    """The interval and every draw must agree. The verdict names how little it rests on."""
    draws = gain.values.mean(0)
    decided = verdict(min(gain.low, draws.min()), max(gain.high, draws.max()))
    return f"{decided}, on {_languages(len(gain.values))}"


def _verdicts(study: Study, scores: BySection) -> Table:
    ratio, level = ratios_of(study)[-1], study.config.significance.level
    claims = [claim for claim in read_claims("mcdonald") if claim.needs == MUCH_TEXT]
    rows = []
    for claim, (section, by_target) in product(claims, scores.items()):
        better = f"{claim.better.removesuffix('-S')}-{ratio}"
        gain = difference(by_target, better, claim.worse.removesuffix("-S"), level)
        draws = gain.values.mean(0)
        rows.append(
            {
                "Claim": claim.text,
                "Scored on": SECTION_LABELS[section],
                "Paper": f"{published_gain(claim, PAPER):+.2f}",
                "Ours": f"{draws.mean():+.2f}",
                "Interval": f"[{gain.low:+.2f}, {gain.high:+.2f}]",
                "Draws": f"[{draws.min():+.2f}, {draws.max():+.2f}]",
                "Wins": f"{(gain.values.mean(1) > 0).sum()}/{len(gain.values)}",
                "Verdict": verdict_of(gain),
            }
        )
    targets = ratio_targets(study)
    note = (
        f"At {ratio} parallel sentences for each seed sentence; the paper has {PAPERS_RATIO}. "
        f"**These verdicts rest on {_languages(len(targets))} ({', '.join(targets)}) and on this "
        "parallel text, and say nothing of other languages or texts.** *Ours* is a difference in "
        f"mean UAS. Its {1 - level:.0%} *Interval* resamples sentences, not languages. *Draws* is "
        "the range of the draws' means, and *Wins* counts the languages that gain. A claim holds, "
        "or does not, only if the interval and every draw are on one side of 0."
    )
    return Table("verdicts", "The three claims", pd.DataFrame(rows).set_index("Claim"), note)


def _score_tables(study: Study, scores: BySection) -> Iterator[Table]:
    stages = ["dir", "seed", *ratios_of(study)]
    names = [setup_name(origin, stage) for origin, stage in product(ORIGINS, stages)]
    note = (
        "Mean UAS of the draws. *seed* stops before the parallel text, and *proj* names its ratio."
    )
    for section, by_target in scores.items():
        means = {t: [own[name].draws.mean() for name in names] for t, own in by_target.items()}
        frame = pd.DataFrame.from_dict(means, orient="index", columns=names).rename_axis("Target")
        yield Table(f"uas-{section}", SECTION_LABELS[section], with_mean(frame), note, 1)


def _text_table(study: Study) -> Table:
    rows = {}
    for target in ratio_targets(study):
        aligned = Aligned.load(study, target)
        rows[target] = {
            "Pairs kept": aligned.kept,
            **{f"Skipped {reason}": count for reason, count in aligned.skipped.items()},
            "Seed sentences": aligned.seed_sentences,
            "Words at the highest ratio": aligned.target.words,
        }
    frame = pd.DataFrame.from_dict(rows, orient="index").rename_axis("Target")
    return Table("bitext", "The parallel text", frame)


def _introduction(study: Study) -> Iterator[str]:
    yield f"# Projected transfer by the amount of parallel text, on {markdown_text(study.name)}"
    if study.artificial:
        yield "> **Every score on this page is on artificial languages.**"
    yield (
        f"McDonald et al.'s projection from {pivot_of(study)} over the collection's `bitext` (in "
        "`ud`, the picture captions of Multi30k). Each side is split and tagged by what is learnt "
        "from its language's tagged text. Each ratio aligns its own pairs, and has the same seed "
        f"text. Each of {study.config.projection_ratio.draws} draws has another seed text and "
        "order of the pairs. Scores are UAS without punctuation and with gold tags, on the test "
        "section and on the parallel treebank (in `ud`, PUD). "
        f"The workflow's target `{RULE}` writes this page."
    )


def _checksum_files(study: Study) -> list[tuple[str, Path]]:
    files = []
    for target in ratio_targets(study):
        sides = pivot_of(study), target
        files += [(code, study.checksums_path(code)) for code in sides]
        files += [(code, study.checksums_path(code)) for code in direct_sources(study, target)]
        folders = bitext_folders(study, target)
        files += [(code, folder / CHECKSUMS) for code, folder in zip(sides, folders, strict=True)]
    return sorted(set(files))


def _score_rows(scores: BySection) -> Iterator[list[str]]:
    yield ["target", "section", "setup", "draw", "uas_nopunct"]
    for section, by_target in scores.items():
        for target, own in by_target.items():
            for setup, (draws, _) in own.items():
                for draw, uas in enumerate(draws, 1):
                    yield [target, section, setup, str(draw), f"{uas:.2f}"]


def write_ratio_page(study: Study, page: StrPath) -> None:
    """Write the page, and `scores.tsv`, the tables and the figure beside it."""
    folder, scores = Path(page).parent, score_all(study)
    with atomic_folder(folder / "figures") as figures:
        title = "Gain over direct transfer, with the range of the draws"
        draw = partial(draw_gains, study, scores)
        figure = draw_figure("gain-by-ratio", title, draw, figures, study.artificial)
    assert figure is not None
    parts = {
        "Verdicts": [_verdicts(study, scores)],
        "Scores": [*_score_tables(study, scores), _text_table(study)],
        "What each stage loses": [one for one in stage_tables(study) if not one.frame.empty],
    }
    blocks = list(_introduction(study))
    for heading, tables in parts.items():
        if tables:
            blocks += [f"## {heading}", *(table.markdown() for table in tables)]
        if heading == "Verdicts":
            blocks.append(figure.markdown())
    write_text(folder / "scores.tsv", tsv_text(_score_rows(scores)))
    all_tables = [table for tables in parts.values() for table in tables]
    write_signed_page(study, page, blocks, all_tables, _checksum_files(study))
