"""The figure to quote."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

MODEL_FREE = "model-free"
"""The source of an answer that comes straight from the data."""
WEIBAYES = "weibayes"
"""The source of a bound that holds under the Weibull law, for each of its usual shapes."""


@dataclass(frozen=True)
class Answer:
    """The figure that a headline gives, with its interval. Either may be missing.

    Attributes
    ----------
    source : str
        The name of the model that it comes from, "model-free", or "weibayes".
    value : float or None
    interval : tuple of float, or None
    kind : {"credible", "confidence", "prediction", "range"}
        What the interval is. A range is over assumptions, and has no level.
    rough : bool
        Whether it comes from a model that the data reject, for want of any better.
    bound : {"lower", "upper"} or None
        Which end of the interval counts, if it is one-sided.
    """

    source: str
    value: float | None
    interval: tuple[float, float] | None
    kind: Literal["credible", "confidence", "prediction", "range"] = field(
        default="credible", repr=False
    )
    rough: bool = field(default=False, repr=False)
    bound: str | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if self.interval:  # NumPy's own numbers print with their type
            object.__setattr__(self, "interval", tuple(np.array(self.interval).tolist()))

    @property
    def reliability(self) -> float | None:
        """The `value`, by its name where that is a reliability."""
        return self.value

    @property
    def is_model_free(self) -> bool:
        return self.source == MODEL_FREE
