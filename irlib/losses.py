"""Losses: what an error costs, which decides the Bayes estimate."""

from irlib.model.losses import (
    Absolute,
    Entropy,
    Linex,
    Loss,
    Precautionary,
    Quadratic,
    RelativeLinex,
    Squared,
)

__all__ = [
    "Absolute",
    "Entropy",
    "Linex",
    "Loss",
    "Precautionary",
    "Quadratic",
    "RelativeLinex",
    "Squared",
]
