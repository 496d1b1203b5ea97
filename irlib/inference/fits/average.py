"""The average over laws, whose intervals allow for doubt about which law is true."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.base import Priors
from irlib.inference.diagnostics.verdicts import Assessment
from irlib.inference.engines.mixture import MixturePosterior
from irlib.inference.engines.quadrature.posterior import TOO_ROUGH
from irlib.inference.estimates import Attempts, Interval
from irlib.inference.fits.base import Fit
from irlib.inference.posterior import Posterior
from irlib.inference.registry import AVERAGE, AVERAGED
from irlib.model.laws import Law
from irlib.model.marginal import Marginal
from irlib.model.quantities import Quantity
from irlib.numerics.arrays import Real

NO_MLE = "An average of laws has no maximum likelihood estimate. Each law has its own."
TOO_FEW = (
    "There is no posterior under the average of laws, since fewer than two failures say nothing of "
    "the shape. Name a law and give what you know of its shape, as in a Weibayes analysis."
)
_UNSETTLED = (
    "There is no Bayes estimate, because the posterior is improper: the data do not bound the life "
    "and the shape together. A prior on a life, such as “Median life between”, may settle it. "
    "Otherwise name a law, and give a prior on its shape."
)
_TOO_ROUGH = f"{TOO_ROUGH} Name a law to give either."
_HOPELESS = 30
"""A law whose log-likelihood is this far below the best has no weight that data can show."""


@dataclass(frozen=True, eq=False)
class AverageFit(Fit):
    """The posteriors of the `AVERAGED` laws, each weighted by how well it predicts the data."""

    model: str = AVERAGE

    @property
    def title(self) -> str:
        return f"average of four {'limited ' * self.limited}laws"

    @property
    def short_title(self) -> str:
        return "Average"

    @property
    def formula(self) -> str:
        return (
            r"\pi(g \mid \text{data}) = \sum_k w_k\, \pi_k(g \mid \text{data}), \qquad "
            r"w_k \propto \text{prior weight}_k \iint L_k\, \pi \; du\, dv"
        )

    @cached_property
    def laws(self) -> dict[str, Fit]:
        """Each law's own fit."""
        return {model.name: self.under(model.name) for model in AVERAGED}

    @cached_property
    def _log_likelihoods(self) -> dict[str, float]:
        """Of the laws that can be fitted, best first."""
        found = {
            name: Attempts()(getattr, fit, "log_likelihood") for name, fit in self.laws.items()
        }
        known = {name: value for name, value in found.items() if value is not None}
        return dict(sorted(known.items(), key=lambda item: -item[1]))

    def _hopeless(self, name: str) -> bool:
        best = max(self._log_likelihoods.values(), default=-np.inf)
        return self._log_likelihoods.get(name, best) < best - _HOPELESS

    @cached_property
    def _posteriors(self) -> dict[str, Posterior]:
        """A prior may side with any law, so a hopeless one is skipped only without one."""
        found = {}
        for name, fit in self.laws.items():
            if not self._hopeless(name):
                found[name] = fit.posterior
            elif self.priors != Priors() and (posterior := Attempts()(getattr, fit, "posterior")):
                found[name] = posterior
        return found

    @cached_property
    def posterior(self) -> MixturePosterior:
        if self.data.failures < 2 and not (self.prior.proper or self.terms):
            raise NoEstimateError(TOO_FEW)
        attempt = Attempts()
        if not (parts := attempt(getattr, self, "_posteriors")):
            if self.terms:
                raise NoEstimateError(attempt.reasons[0])
            rough = attempt.reasons == [TOO_ROUGH]
            reason = _TOO_ROUGH if rough else _UNSETTLED
            raise NoEstimateError(TOO_FEW if self.data.failures < 2 else reason)
        prior_weights = [weight for model, weight in AVERAGED.items() if model.name in parts]
        return MixturePosterior(list(parts.values()), prior_weights)

    @property
    def weights(self) -> dict[str, float]:
        weights = self.posterior.weights.tolist()
        found = dict(zip(self._posteriors, weights, strict=True))
        return {name: found.get(name, 0.0) for name in self.laws}

    @cached_property
    def leading(self) -> Fit:
        """The law with the highest likelihood among those not rejected, or else among all."""
        fits = [self.laws[name] for name in self._log_likelihoods or self.laws]
        return next((fit for fit in fits if fit.verdict != "rejected"), fits[0])

    @property
    def assessment(self) -> Assessment:
        """The average is rejected only if each of its laws is."""
        return self.leading.assessment

    @property
    def gives_way(self) -> bool:
        return False

    @property
    def law(self) -> Law:
        raise NoEstimateError(NO_MLE)

    @property
    def log_likelihood(self) -> float:
        raise NoEstimateError(NO_MLE)

    def prior_marginal(self, quantity: Quantity) -> Marginal | None:
        """Only the life that the prior describes has one, and it is the same under each law."""
        return self.leading.prior_marginal(quantity)

    def _mle(self, quantity: Quantity) -> Real:
        raise NoEstimateError(NO_MLE)

    def _confidence_interval(self, quantity: Quantity, level: float) -> tuple[Real, Real]:
        """The span of the laws' own intervals."""
        attempt = Attempts()
        ends = [
            attempt(fit.confidence_interval, quantity, level=level) for fit in self._contenders()
        ]
        if not any(ends):
            raise NoEstimateError(attempt.reasons[0])
        lows, highs = zip(*filter(None, ends), strict=True)
        return np.min(lows, axis=0), np.max(highs, axis=0)

    def _contenders(self) -> Iterator[Fit]:
        kept = (fit for name, fit in self.laws.items() if not self._hopeless(name))
        return (fit for fit in kept if fit is self.leading or fit.verdict != "rejected")

    def _classical(
        self, quantity: Quantity, level: float, bound: str | None, attempt: Attempts
    ) -> tuple[float | None, Interval | None]:
        """The span of confidence intervals stands in only where there is no posterior."""
        if Attempts()(getattr, self, "posterior"):
            return None, None
        return None, attempt(self.confidence_interval, quantity, level=level, bound=bound)
