"""What the steps of a life test cost, in tenths of a microsecond. The constants are measured."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from irlib.inference.engines.classical import least_squares
from irlib.inference.engines.rayleigh.likelihood import Likelihood
from irlib.inference.engines.rayleigh.mle import has_peak
from irlib.inference.engines.rayleigh.quantities import at_rate
from irlib.inference.engines.replicated.samples import Samples
from irlib.model import losses
from irlib.model.losses import Loss
from irlib.model.quantities import Quantity, Rate, Theta
from irlib.simulation.designs.any_law import Work
from irlib.simulation.designs.schemes import EACH
from irlib.simulation.estimator import Estimator

_PILOT = 200


def closed_form(loss: Loss, quantity: Quantity) -> bool:
    """Whether a complete sample's Bayes estimate needs no quadrature."""
    if isinstance(loss, losses.RelativeLinex):
        return isinstance(quantity, Theta)
    if isinstance(loss, losses.Linex) and loss.a:
        return isinstance(quantity, Rate)
    return quantity.scale_power != 0 or isinstance(
        loss, losses.Squared | losses.Absolute | losses.Linex
    )


@dataclass(frozen=True)
class Pilot:
    """A few samples of one cell, which show how many will differ and how hard they will be."""

    samples: Likelihood
    index: np.ndarray
    n: int
    rate: float

    @classmethod
    def of(cls, draw: Callable[..., tuple[Likelihood, Any]], rate: float, n: int) -> Self:
        samples, index = draw(_PILOT, np.random.default_rng(0))
        return cls(samples, np.arange(_PILOT) if index is EACH else index, n, rate)

    @property
    def censored(self) -> float:
        """The share of samples in which some failure time is not seen."""
        return float(np.mean(self.samples.power != self.n))

    def distinct(self, count: int) -> float:
        """How many of so many samples differ. Those seen only once tell how fast that grows."""
        repeats = np.bincount(self.index)
        return min(count, len(repeats) * (count / _PILOT) ** np.mean(repeats == 1))

    @property
    def terms(self) -> float:
        """The cost of the likelihood, in censoring times."""
        return self.samples.gaps.shape[-1] + 10 * self.samples.sets.shape[-1]

    def shared(self, estimators: tuple[Estimator, ...]) -> float:
        """The work on one censored sample that estimators with the same prior do only once."""
        priors = {e.priors[0] for e in estimators if e.priors and e.method == "exact"}
        peaked = float(np.mean(has_peak(self.samples)))
        # With no peak in the likelihood, a proper prior gives a plateau, which takes more nodes.
        posteriors = sum(peaked + 2.5 * (1 - peaked) * (prior.kernel[0] > 0) for prior in priors)
        posteriors *= 5 if self.n > 1e6 else 1  # and so does the rounding of a huge likelihood
        likelihood = peaked * any(e.prior is None or e.method == "lindley" for e in estimators)
        return posteriors * (550 + 24 * self.terms) + likelihood * (4 + 7 * self.terms)

    def estimate(self, estimator: Estimator, quantity: Quantity, *, censored: bool) -> float:
        """The work on one estimate from one sample."""
        loss = estimator.loss
        if estimator.prior is None:
            return 0.3
        if estimator.method == "lindley":
            return 2 + 0.5 * self.terms * censored + 2 * (not quantity.scale_power)
        if estimator.method != "exact":
            return 10 + 4 * self.terms if censored else 1 if quantity.scale_power else 8
        if not censored and closed_form(loss, quantity):
            return 0.4
        if isinstance(loss, losses.Absolute):
            return 250
        # A strong loss pulls the integrand off the posterior's nodes, and new ones must be placed.
        shape = getattr(loss, "a", 2.0)
        unit = at_rate(quantity, self.rate) if isinstance(loss, losses.Linex) else 1
        pull = abs(shape) * unit / np.sqrt(self.n + estimator.priors[0].kernel[0])
        placing = 200 + 35 * self.terms * censored
        if not isinstance(loss, losses.RelativeLinex):
            return 45 + placing * (0.4 if pull > 0.8 else 0)
        if abs(shape) < 1e-7:
            return 150  # it is the quadratic loss
        if shape > 0 and not isinstance(quantity, Theta):
            return 0.4  # it does not exist
        if shape > 0 and self.samples.sets.size:  # the root may lie where the integral diverges
            return 150 + placing * min(300, 200 * pull**3)
        return 150 + placing * (min(15, pull) if shape < 0 else min(35, 5 * pull**2))


def on_lives(
    samples: Samples, estimators: tuple[Estimator, ...], quantities: tuple[Quantity, ...]
) -> float:
    """The work on one sample of the estimators that need its lives. A few `samples` show how many
    the array code will leave to `fit`."""
    total, groups = 0.0, defaultdict(list)
    # The far nodes of a posterior make the ramps of fuzzy sets steep, and so slow.
    ramps = 1 if samples.sets is None else 3.5 if samples.sets.kinds["fuzzy"] else 1.6
    for estimator in estimators:
        model = estimator.spec
        if estimator.criterion:
            size, gaps = model.family().size, estimator.criterion is not least_squares
            total += (samples.cost + 4) * (6 + 12 * gaps) * size * model.cost**0.7
        else:
            groups[model, estimator.priors].append(estimator)
    for (model, priors), members in groups.items():
        left = Work(samples, tuple(members), quantities, 0.95).on_arrays(list(range(len(members))))
        values, asked = (samples.cost + 8) * model.cost, len(quantities)
        if priors:
            grid = 110 * values * ramps + asked * (500 * model.cost + 200 * len(members))
            alone = (55_000 + 400 * values + 18_000 * asked * len(members)) * (1 + samples.records)
            total += grid * (1 + 3 * left[0]) + alone * left[1]
        else:
            total += (
                values * (6 + 7 * asked) * (1 + samples.records) + (50_000 + 200 * values) * left[0]
            )
    return total
