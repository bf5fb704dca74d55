"""The tables and analyses of the UDP paper."""

from collections.abc import Iterator

import pandas as pd

from xling.experiments.report.paper import Paper
from xling.experiments.report.published import quoted
from xling.experiments.report.results import Results
from xling.experiments.report.table import Table, with_mean

_TABLE_5 = {
    "rule-baseline-S": "BL_G",
    "udp-S": "UDP_G",
    "msd-S": "MSD_G",
    "msd-predicted-S": "MSD_P",
    "udp-predicted-S": "UDP_P",
    "udp-two-tags-S": "UDP_N",
}
_VARIANTS = {
    "udp-S": "UDP",
    "udp-no-personalization-S": "Without personalization",
    "udp-no-pagerank-S": "Without PageRank",
    "rule-baseline-S": "Rule baseline, better direction",
    "released-rule-baseline-S": "The authors' released rule baseline, better direction",
    "udp-two-tags-S": "Two tags",
    "adjacency-S": "Adjacency, better direction",
    "adjacency-left-S": "Adjacency, left",
    "adjacency-right-S": "Adjacency, right",
}


def _beside(ours: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    """Each of our columns, followed by the paper's on the same rows."""
    columns: dict[str, pd.Series] = {}
    for name in published.columns.intersection(ours.columns):
        columns |= {name: ours[name], f"{name} paper": published[name].reindex(ours.index)}
    return pd.DataFrame(columns).dropna(how="all", axis=1).rename_axis(ours.index.name)


def _table_5(results: Results) -> Table:
    frame, note = _beside(results.frame(_TABLE_5), quoted("udp:5")), ""
    sides = results.frame({"rule-baseline-left-S": "L", "rule-baseline-right-S": "R"})
    if len(sides):
        frame.insert(0, "BL side", sides.idxmax(axis=1))
    if "UDP_G paper" in frame:
        gaps = (frame["UDP_G"] - frame["UDP_G paper"]).dropna()
        largest = gaps[gaps.abs().nlargest(5).index]
        note = (
            f"UDP_G is {gaps.mean():+.2f} from the paper in the mean, and {gaps.abs().mean():.2f} "
            "from it per language on average. The largest differences are "
            f"{', '.join(f'{code} {gap:+.1f}' for code, gap in largest.items())}. "
        )
    note += "G is gold tags, P predicted tags, N two tags. Our MSD is first-order, not TurboParser."
    return Table("udp", "UDP and its comparisons (Table 5)", with_mean(frame), note, 1)


def _baselines(results: Results) -> Table:
    described, released = "As the paper describes it", "As its authors' program runs it"
    frame = results.frame({"rule-baseline-S": described, "released-rule-baseline-S": released})
    frame["Paper"] = quoted("udp:5")["BL_G"].reindex(frame.index)
    frame = frame.dropna(how="all", axis=1)
    note = (
        "BL_G in Table 5 follows the paper's text: the closest head that Table 1 allows. The "
        "authors' released program has narrower rules, and hangs an uncovered last word, usually "
        "the full stop, on the root word. That counts most where sentences are short."
    )
    if {described, released, "Paper"} <= set(frame):
        gaps = frame[[described, released]].sub(frame["Paper"], axis=0).abs().mean()
        note += (
            f" Per language, the first is {gaps[described]:.2f} from the paper on average, and "
            f"the second {gaps[released]:.2f}."
        )
    return Table("udp-baseline", "The rule baseline, two ways", with_mean(frame), note, 1)


def _analyses(results: Results) -> Iterator[Table]:
    measured = results.measured("udp_study")
    figures = pd.DataFrame.from_dict(measured, orient="index").rename_axis("Target")
    summary = {}
    if "tagging" in figures:
        summary["Tagging accuracy"] = tagging = figures["tagging"].mean()
        for name in ("udp", "msd"):
            if results.has(f"{name}-S", f"{name}-predicted-S") and tagging < 100:
                loss = results.estimate({f"{name}-S": 1, f"{name}-predicted-S": -1})[0]
                summary[f"Error propagation, {name.upper()}"] = loss / (100 - tagging)
    sections = results.frame({"udp-S": "Test"}).join(figures.reindex(columns=["dev"])).dropna()
    if sections.shape[1] == 2 and len(sections):
        sections = sections.rename(columns={"dev": "Dev"})
        sections["Gap"] = (sections["Test"] - sections["Dev"]).abs()
        summary["Mean gap between dev and test"] = sections["Gap"].mean()
        yield Table("udp-dev", "Development against test (section 6.3)", with_mean(sections), "", 1)
    frame = pd.Series(summary, dtype=float).to_frame("ours").join(quoted("udp:5.3"))
    note = "Error propagation is the attachment errors that each tagging error adds."
    yield Table("udp-robustness", "Robustness", frame.rename_axis("Figure"), note)

    by_tag = pd.DataFrame({t: {"root": m["root"]} | m["by_tag"] for t, m in measured.items()})
    frame = pd.DataFrame({"UAS": by_tag.mean(axis=1), "SD": by_tag.std(axis=1)}).dropna(how="all")
    frame = frame.join(quoted("udp:6.2")).rename_axis("Tag")
    yield Table("udp-by-tag", "Root accuracy and UAS by tag (section 6.2)", frame, "", 1)

    agreement = pd.DataFrame({t: m["direction_agreement"] for t, m in measured.items()})
    agreement = agreement.loc[sorted(agreement.index, key=int)]
    frame = pd.DataFrame(
        {"Agreement": agreement.mean(axis=1), "Targets at 95%": (agreement >= 95).sum(axis=1)}
    )
    note = (
        "How often random sentences give the whole text's estimate; the paper says that 10 to 15 "
        f"suffice. That estimate matches the gold trees for {figures['direction_right'].sum()} "
        f"of {len(figures)} targets."
    )
    title = "Sentences needed for the adposition direction"
    yield Table("udp-direction", title, frame.rename_axis("Sentences"), note, 1)


def _domains(results: Results) -> Iterator[Table]:
    rows = {
        f"{target} {domain}": scores
        for target, figures in results.measured("udp_study").items()
        for domain, scores in figures["domains"].items()
    }
    if not rows:
        return
    domains = pd.DataFrame.from_dict(rows, orient="index").rename_axis("Domain")
    yield Table("udp-domains", "Domains (Table 6)", _beside(domains, quoted("udp:6")), "", 1)
    languages = domains.groupby(lambda name: str(name).split()[0])
    means = _beside(languages.mean().rename_axis("Language"), quoted("udp:7"))
    note = "As in the paper, Serbian is pooled with Croatian."
    yield Table("udp-domain-means", "Mean over domains (Table 7)", means, note, 1)
    spread = _beside(with_mean(languages.std().rename_axis("Language")), quoted("udp:7-sd"))
    yield Table("udp-domain-spread", "Standard deviation over domains (Table 7)", spread, "", 1)


def udp_tables(results: Results) -> Iterator[Table]:
    """The paper's tables, where its comparisons were run."""
    if not results.measured("udp_study"):
        return
    yield _table_5(results)
    yield _baselines(results)
    frame = results.frame(_VARIANTS).mean().to_frame("UAS").rename_axis("Variant")
    yield Table("udp-variants", "What each part contributes (section 6.1)", frame, "", 1)
    yield from _analyses(results)
    yield from _domains(results)


PAPER = Paper("UDP", "UDP", udp_tables)
