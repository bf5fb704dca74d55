"""The settings of one training run."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Recipe:
    """The defaults made the study's folds. Shares are of the languages drawn in training."""

    words: int = 5_000_000  # how many words to train on, with repeats
    hidden: int = 128
    layers: int = 2
    dropout: float = 0.1
    learning_rate: float = 5e-3
    batch_words: int = 1000
    averaging: bool = True  # keep a moving average of the weights
    source_vectors: bool = True  # tell the network the KLcpos3-weighted mean of source vectors
    profile: bool = True  # tell the network the text's own tag statistics
    reordered: float = 0.5  # share put into another word order
    thinned: float = 0.6  # share that loses function words or tag distinctions
    noisy: float = 0.25  # share with wrong tags
    seed: int = 1
    stages: int = 1  # training runs in this many parts, each ending in a checkpoint
    first_kept: int = 1  # the model is the mean of the weights after the stages from this one
    last_kept: int = 1  # to this one; later stages are not run
    size_exponent: float = 0.25  # a source is drawn in proportion to its size to this power
    whole_word: bool = False  # read features, shapes and distributions besides tags
    habits: bool = True  # with `whole_word`: distributional features. Model files have this key
    agreement: bool = True  # with `whole_word`: whether head and dependent agree
    siblings: bool = False  # a label also sees the word's dependents and its head's other ones
    tagger_noise: float = 0.0  # share of the noisy languages that err on rare words, as taggers do

    @property
    def kept_stages(self) -> range:
        """The stages, counted from 1, whose weights make the model."""
        return range(min(self.first_kept, self.stages), min(self.last_kept, self.stages) + 1)


# On `tune`, stages 7 to 9 made the parser worse: it takes on the quirks of single sources.
SHIPPED_RECIPE = Recipe(
    words=18_000_000,
    stages=9,
    first_kept=3,
    last_kept=6,
    learning_rate=4e-3,
    source_vectors=False,
    size_exponent=0.33,
    whole_word=True,
    siblings=True,
    tagger_noise=0.5,
)
