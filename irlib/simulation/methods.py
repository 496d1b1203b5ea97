"""The methods that an estimator may use, and what each of them needs."""

from dataclasses import dataclass

from irlib.inference.engines import classical
from irlib.inference.engines.replicated.plane import Criterion


@dataclass(frozen=True, kw_only=True)
class Method:
    title: str
    bayes: bool | None
    """Whether it needs a prior, or takes none. The exact method may have one or not."""
    any_law: bool = False
    criterion: Criterion | None = None
    """What it maximises, if it works on the sorted times of a complete sample."""


METHODS = {
    "exact": Method(title="MLE", bayes=None, any_law=True),
    "tierney-kadane": Method(title="Tierney-Kadane", bayes=True),
    "lindley": Method(title="Lindley", bayes=True),
    "spacings": Method(
        title="Maximum spacings", bayes=False, any_law=True, criterion=classical.spacings
    ),
    "least-squares": Method(
        title="Least squares", bayes=False, any_law=True, criterion=classical.least_squares
    ),
    "unbiased": Method(title="Unbiased", bayes=False),
}
