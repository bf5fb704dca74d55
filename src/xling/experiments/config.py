"""The workflow's settings: one typed model, which gives the validation and `config.yaml`."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from xling.errors import XlingError, unknown_choice


def _names(value: Any) -> Any:
    """Accept `a,b` from the command line, and Norwegian's `no`, which YAML reads as false."""
    if isinstance(value, str):
        return value.replace(",", " ").split()
    if value is False:
        return ["no"]
    if isinstance(value, list):
        return ["no" if name is False else name for name in value]
    return [] if value is None else value


Names = Annotated[list[str], BeforeValidator(_names)]
Positive = Annotated[int, Field(ge=1)]
Exponent = Annotated[float, Field(ge=0, le=64)]


def _setting(default: Any, description: str) -> Any:
    return Field(default, description=description, validate_default=True)


class _Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class ParserSettings(_Section):
    """The first-order parser."""

    epochs: Positive = _setting(3, "Passes of MIRA over a treebank.")


class SweepSettings(_Section):
    """What the `similarity` family tries on the `dev` languages."""

    exponents: list[Exponent] = _setting([0, 1, 2, 3, 4, 5, 6, 8, 12, 16], "Exponents to try.")
    ngrams: list[Annotated[int, Field(ge=1, le=4)]] = _setting([1, 2, 3, 4], "Lengths to try.")


class SignificanceSettings(_Section):
    """Tests and intervals."""

    level: Annotated[float, Field(gt=0, lt=1)] = _setting(0.05, "For McNemar and for intervals.")
    resamples: Positive = _setting(1000, "Bootstrap draws of each target's sentences.")


class UdpSettings(_Section):
    """The training-free parser."""

    rules: str | None = _setting(None, "A TOML file of head rules, in place of the paper's.")
    msd_sentences: Positive = _setting(20000, "Sentences that the MSD parser is trained on.")


class TransitionSettings(_Section):
    """The arc-eager parser."""

    beam: Positive = _setting(8, "Beam size, and the length of projection's k-best lists.")
    epochs: Positive = _setting(4, "Passes of the perceptron over a treebank.")
    features: Literal["paper", "extended"] = _setting(
        "extended", "`paper`, or `extended`, which also sees the tree built so far."
    )


class ProjectionSettings(_Section):
    """Direct and projected transfer."""

    pivot: str = _setting("en", "The language that is projected from.")
    languages: Names = _setting("da de el en es it nl pt sv", "The sources of direct transfer.")
    rounds: Positive = _setting(5, "Rounds of the seed stage, J.")
    alignment_iterations: Positive = _setting(6, "Iterations of Model 1, and of the HMM.")
    alignments: str | None = _setting(
        None, "A folder of `<target>.align` files in Pharaoh format, in place of our aligner."
    )
    dmv_iterations: Positive = _setting(40, "Iterations of EM for DMV.")


class RatioSettings(_Section):
    """The target `projection_ratio`: projected transfer over more and more plain parallel text."""

    ratios: Annotated[list[Positive], Field(min_length=1)] = _setting(
        [1, 10, 100], "Parallel sentences for each seed sentence."
    )
    draws: Positive = _setting(3, "Repeats, each with its own seed text and order of sentences.")


class NeuralSettings(_Section):
    """The built-in parser's network, trained on the papers' languages."""

    models: str = _setting("models/neural", "The folder of networks trained without a fold.")
    folds: list[Names] = _setting(
        [
            "cs es fi ja de te",
            "sk pt et ur nl grc",
            "sl it hu ta da he",
            "ru fr tr el sv la",
            "bg ro eu fa en mr",
        ],
        "The languages that each of those networks is trained without.",
    )
    recipe: dict[str, float] = _setting({}, "Changes to the training recipe, such as `words`.")
    ablation_words: Positive = _setting(1000000, "Words that each ablation is trained on.")


class WideSettings(_Section):
    """The built-in parser's own study, on the collection `ud-wide`."""

    recipe: dict[str, float] = _setting({}, "Changes to the built-in parser's training recipe.")
    ablation_words: Positive = _setting(1000000, "Words that each ablation is trained on.")
    model: str | None = _setting(None, "The network to score; by default the shipped one.")


class Config(_Section):
    """Every setting. The defaults are the papers' values."""

    collection: str = _setting(
        "ud",
        "`sample`, `ud`, `ud-full`, `ud-1.2`, `ud-wide`, `hamledt`, or your sheet's name or path.",
    )
    treebanks: str | None = _setting(
        None, "A folder with the treebanks, searched before $XLING_TREEBANKS and any download."
    )
    languages: Names = _setting([], "Use only these languages of the collection. Empty means all.")
    targets: Names = _setting([], "Score only these targets. Empty means all.")
    setups: Names = _setting([], "Run only these setups. Empty means all.")
    families: dict[str, bool] = _setting({}, "Families of experiments; `false` switches one off.")
    seed: Annotated[int, Field(ge=0)] = _setting(1, "Seeds every shuffle, sample and bootstrap.")
    tagset: Annotated[
        Literal[12, 17], BeforeValidator(lambda value: {"12": 12, "17": 17}.get(str(value), value))
    ] = _setting(17, "UD's 17 tags, or the papers' 12.")
    exponent: Exponent = _setting(4, "A source's weight is KLcpos3 to the minus this.")
    subsets: dict[Annotated[str, Field(pattern=r"^[A-Za-z0-9]+$")], Names] = _setting(
        {
            "High": "es hi ja",
            "Med": "cs en sv",
            "Low": "eu grc hu",
            "Mix": "es sv hu",
            "All9": "es hi ja cs en sv eu grc hu",
        },
        "Small sets of sources. A stand-in answers to its language's code; `[]` removes a set.",
    )
    conll: Names = _setting("da de el en es it nl pt sv", "The languages of the `conll` family.")
    parser: ParserSettings = ParserSettings()
    sweep: SweepSettings = SweepSettings()
    significance: SignificanceSettings = SignificanceSettings()
    udp: UdpSettings = UdpSettings()
    transition: TransitionSettings = TransitionSettings()
    projection: ProjectionSettings = ProjectionSettings()
    projection_ratio: RatioSettings = RatioSettings()
    neural: NeuralSettings = NeuralSettings()
    wide: WideSettings = WideSettings()


def _keys_at(path: tuple[int | str, ...]) -> list[str]:
    model: Any = Config
    for key in path:
        model = model.model_fields[key].annotation
    return list(model.model_fields)


def read_config(values: Mapping[str, Any]) -> Config:
    """Validate the settings, naming the key at fault and the valid choices."""
    try:
        return Config.model_validate(values)
    except ValidationError as error:
        fault = error.errors()[0]
        key = ".".join(map(str, fault["loc"]))
        if fault["type"] == "extra_forbidden":
            raise unknown_choice("config key", key, _keys_at(fault["loc"][:-1])) from None
        cause = re.sub("^Input", "it", fault["msg"])
        raise XlingError(f"config key {key!r} is {fault['input']!r}, but {cause}") from None
