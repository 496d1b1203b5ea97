"""What the steps of a life test cost, in tenths of a microsecond. The constants are measured."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from irlib.inference.rayleigh.likelihood import Likelihood
from irlib.inference.rayleigh.mle import has_peak
from irlib.model import losses
from irlib.model.losses import Loss
from irlib.model.quantities import OfRate, Power, Rate, Theta
from irlib.simulation.designs.schemes import EACH, Scheme
from irlib.simulation.estimator import Estimator

_PILOT = 200


def closed_form(loss: Loss, quantity: OfRate) -> bool:
    """Whether a complete sample's Bayes estimate needs no quadrature."""
    if isinstance(loss, losses.RelativeLinex):
        return isinstance(quantity, Theta)
    if isinstance(loss, losses.Linex) and loss.a:
        return isinstance(quantity, Rate)
    return isinstance(quantity, Power) or isinstance(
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
    def of(cls, scheme: Scheme, rate: float, n: int) -> Self:
        samples, index = scheme.draw(rate, n, _PILOT, np.random.default_rng(0))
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
        likelihood = peaked * any(e.prior is None for e in estimators)
        return posteriors * (750 + 35 * self.terms) + likelihood * (40 + 15 * self.terms)

    def estimate(self, estimator: Estimator, quantity: OfRate, *, censored: bool) -> float:
        """The work on one estimate from one sample."""
        loss = estimator.loss
        if estimator.prior is None:
            return 0.3
        if estimator.method != "exact":
            return 30 + 15 * self.terms if censored else 1 if isinstance(quantity, Power) else 8
        if not censored and closed_form(loss, quantity):
            return 0.4
        if isinstance(loss, losses.Absolute):
            return 250
        # A strong loss pulls the integrand off the posterior's nodes, and new ones must be placed.
        shape = getattr(loss, "a", 2.0)
        unit = quantity.at(self.rate) if isinstance(loss, losses.Linex) else 1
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
