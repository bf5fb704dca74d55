"""Everything that a run measured, as the report reads it."""

from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from xling.archive import Array, load_archive
from xling.errors import XlingError
from xling.evaluation.attachment import METRICS
from xling.evaluation.significance import interval, interval_of_mean, mcnemar
from xling.experiments.launch.known_setups import known_setups
from xling.experiments.study import Study
from xling.files import StrPath

# The paper gives these baselines the better of their two directions on each target.
_BEST_DIRECTION = ("rule-baseline", "released-rule-baseline", "adjacency")


class Results:
    """`scores[metric]` has one row a target and one column a setup."""

    def __init__(
        self,
        study: Study,
        targets: Sequence[str],
        skipped: Mapping[str, str],
        klcpos3: StrPath,
        ablation: StrPath | None = None,
    ) -> None:
        self.study, self.targets, self.skipped = study, list(targets), skipped
        self._klcpos3, self.ablation = klcpos3, ablation
        self._marks = {t: load_archive(study.marks_path(t), "marks") for t in targets}
        for _, meta, arrays in self._marks.values():
            for name in _BEST_DIRECTION:
                sides = [s for s in (f"{name}-left-S", f"{name}-right-S") if s in meta["scores"]]
                if sides:
                    best = max(sides, key=meta["scores"].get)
                    meta["scores"][f"{name}-S"] = meta["scores"][best]
                    arrays[f"resampled.{name}-S"] = arrays[f"resampled.{best}"]
        self.scores = {
            metric: pd.DataFrame.from_dict(
                {
                    target: {name: values[index] for name, values in marks.meta["scores"].items()}
                    for target, marks in self._marks.items()
                },
                orient="index",
            ).reindex(self.targets)
            for index, metric in enumerate(METRICS)
        }

    @cached_property
    def klcpos3(self) -> pd.DataFrame:
        """The divergences, with one row a target and one column a source."""
        table = pd.read_csv(self._klcpos3, sep="\t", dtype=str, keep_default_na=False)
        return table.set_index("target").astype(float)

    @cached_property
    def _known(self) -> set[str]:
        best_directions = {f"{name}-S" for name in _BEST_DIRECTION}
        return known_setups(self.study) | best_directions | set(self.scores["uas"])

    def check(self, *setups: str) -> None:
        """Refuse a name that no family has. A setup that was only not run passes."""
        for name in setups:
            if name not in self._known:
                closest = get_close_matches(name, sorted(self._known), n=3, cutoff=0)
                raise XlingError(f"unknown setup {name!r}; the closest are {', '.join(closest)}")

    def has(self, *setups: str) -> bool:
        """Whether some target has all of these setups."""
        return bool(self.common_targets(setups))

    def common_targets(self, setups: Iterable[str]) -> list[str]:
        """The targets that have all of these setups."""
        self.check(*(names := list(setups)))
        return list(self.scores["uas"].reindex(columns=names).dropna().index)

    def frame(self, setups: Mapping[str, str], metric: str = "uas") -> pd.DataFrame:
        """Scores by target under the labels `setups[name]`, without empty rows and columns."""
        self.check(*setups)
        frame = self.scores[metric].reindex(columns=list(setups)).rename(columns=setups)
        return frame.dropna(how="all").dropna(how="all", axis=1).rename_axis("Target")

    def mean(self, setup: str, metric: str = "uas") -> float:
        """A setup's mean over its targets, or NaN."""
        return float(self.scores[metric][setup].mean()) if self.has(setup) else float("nan")

    def matrix(self, pattern: str, own: str, metric: str = "uas") -> pd.DataFrame:
        """Scores `[target, source]` of setups `pattern.format(source)`; `own` is the diagonal."""
        frame = self.frame({pattern.format(code): code for code in self.study.sources}, metric)
        for target in self.common_targets([own]) if len(frame) else ():
            frame.loc[target, target] = self.scores[metric].loc[target, own]
        return frame[[code for code in self.study.sources if code in frame]]

    def measured(self, family: str) -> dict[str, dict[str, Any]]:
        """A family's other figures, by target."""
        found = {
            target: marks.meta["measured"].get(family) for target, marks in self._marks.items()
        }
        return {target: figures for target, figures in found.items() if figures}

    def group(self, name: str) -> list[str]:
        """The targets in the `dev` or the `test` group."""
        return [target for target in self.targets if self.study.languages[target].group == name]

    def estimate(
        self, terms: Mapping[str, float], metric: str = "uas", targets: Sequence[str] | None = None
    ) -> tuple[float, float, float]:
        """The mean over targets of a weighted sum of scores, and its interval over sentences."""
        self.check(*terms)
        chosen = list(targets or self.common_targets(terms))
        value = sum(weight * self.scores[metric][s][chosen].mean() for s, weight in terms.items())
        samples: list[Array] = [
            weight * self._marks[target].arrays[f"resampled.{setup}"][METRICS.index(metric)]
            for target in chosen
            for setup, weight in terms.items()
        ]
        spread = np.array(samples, np.float64).sum(0) / len(chosen)
        return float(value), *interval(spread, self.study.config.significance.level)

    def by_target(self, terms: Mapping[str, float], metric: str = "uas") -> pd.Series:
        """A weighted sum of setups' scores, on each target that has them all."""
        scores = self.scores[metric].loc[self.common_targets(terms), list(terms)]
        return (scores * pd.Series(terms)).sum(axis=1, skipna=False)

    def interval_over_languages(self, by_target: pd.Series) -> tuple[float, float]:
        """The interval of the mean when the targets themselves are resampled."""
        config = self.study.config
        rng = np.random.default_rng(config.seed)
        return interval_of_mean(by_target.to_numpy(), config.significance.level, rng)

    def wins(self, first: str, second: str) -> tuple[int, int, int]:
        """On how many targets McNemar's test favours the first setup, neither, and the second."""
        counts = [0, 0, 0]
        for target in self.common_targets([first, second]):
            arrays = self._marks[target].arrays
            one, other = (np.unpackbits(arrays[f"right.{s}"]).astype(bool) for s in (first, second))
            significant = mcnemar(one, other) < self.study.config.significance.level
            counts[(0 if one.sum() > other.sum() else 2) if significant else 1] += 1
        return counts[0], counts[1], counts[2]
