"""The settings of one training run."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Recipe:
    """The defaults made the shipped weights. Shares are of the languages drawn in training."""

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
