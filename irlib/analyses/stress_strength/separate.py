"""Stress-strength where each sample has its own parameters, and perhaps its own law."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
from scipy import special

from irlib.analyses.check.result import Check
from irlib.analyses.shared.cautions import about_prior
from irlib.analyses.stress_strength import words as wording
from irlib.analyses.stress_strength.result import StressStrength
from irlib.analyses.stress_strength.words import ROLES
from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.estimates import Attempts, Estimate
from irlib.inference.fit import Fit, build
from irlib.inference.fits.average import NO_MLE
from irlib.inference.fits.law import LawFit
from irlib.inference.posterior import WeightedLaws
from irlib.inference.registry import AUTO, EXPONENTIATED, RAYLEIGH
from irlib.inference.stress_strength.any_laws import log_odds
from irlib.inference.stress_strength.draws import drawn_marginal
from irlib.model.laws import Law, Scaled
from irlib.model.losses import Absolute
from irlib.model.marginal import Marginal
from irlib.model.quantities import Median, Scale, Shape

T = TypeVar("T")
_EVEN_POINTS = (np.outer([1, 233], np.arange(377)) % 377 + 0.5) / 377
"""A Fibonacci lattice on the unit square."""


@dataclass(frozen=True, eq=False)
class SeparateSystem(StressStrength):
    """The model `asked` for is a law, `auto` or `average`. Priors are on the values."""

    asked: str

    @cached_property
    def fits(self) -> dict[str, Fit]:
        return {
            role: build(data, self.asked, self.priors[role]) for role, data in self.samples.items()
        }

    def _each(self, ask: Callable[[Fit], T]) -> dict[str, T]:
        """The same of every fit. A refusal names its sample."""
        found = {}
        for role, fit in self.fits.items():
            try:
                found[role] = ask(fit)
            except NoEstimateError as error:
                raise NoEstimateError(f"{ROLES[role]}: {error}") from None
        return found

    @property
    def model(self) -> str:
        """The exponentiated law's own name would promise a common scale."""
        first, *others = {fit.model for fit in self.fits.values()}
        return AUTO if others or first == EXPONENTIATED.name else first

    @property
    def title(self) -> str:
        if self.is_average:
            return "an average of four laws for each sample"
        titles = self._each(lambda fit: fit.title)
        if len(distinct := set(titles.values())) == 1:
            return f"the {distinct.pop()} model fitted to each sample"
        each = ", ".join(f"{title} {ROLES[role].lower()}" for role, title in titles.items())
        return f"a law for each sample ({each})"

    @property
    def laws(self) -> dict[str, Law]:
        return self._each(lambda fit: fit.law)

    @cached_property
    def checks(self) -> dict[str, Check]:
        return self._each(lambda fit: Check(fit.leading))

    @property
    def log_likelihood(self) -> float:
        return sum(self._each(lambda fit: fit.log_likelihood).values())

    @cached_property
    def marginal(self) -> Marginal:
        posteriors = list(self._each(lambda fit: fit.posterior).values())
        parts = [
            [fit.laws[name].posterior for name, weight in fit.weights.items() if weight]
            for fit in self.fits.values()
        ]
        return drawn_marginal(posteriors, parts)

    @property
    def pictured(self) -> dict[str, WeightedLaws]:
        """The average has no one law, so draws from its posterior give the predictive density."""
        if not self.is_average:
            return super().pictured
        return self._each(lambda fit: fit.posterior.draw(_EVEN_POINTS))

    @property
    def automatic(self) -> bool:
        return self.asked == AUTO

    def under(self, model: str) -> StressStrength:
        return self if model == self.asked else replace(self, asked=model)

    @property
    def preference(self) -> str:
        moved = [role for role, fit in self.fits.items() if fit.model != RAYLEIGH.name]
        if not self.automatic or not moved:
            return ""
        unfit = [r for r in moved if self.checks[r].of(RAYLEIGH.name).verdict == "rejected"]
        return wording.does_not_fit(RAYLEIGH.title, unfit or moved, rejected=bool(unfit))

    def _mle(self) -> float:
        def law(fit: Fit) -> Scaled:
            assert isinstance(fit, LawFit)
            shape = fit.family.shape or fit.mle(Shape())
            return Scaled.of(fit.spec.law, shape, np.log(fit.mle(Scale())))

        if self.is_average:
            raise NoEstimateError(NO_MLE)
        return float(special.expit(log_odds(list(self._each(law).values()))[0]))

    def parameters(self, level: float) -> list[Estimate]:
        rows = []
        for role, fit in self.fits.items():
            own = (Shape(), Scale())[-fit.family.size :] if isinstance(fit, LawFit) else [Median()]
            for q in own:
                attempt = Attempts()
                mle = None if fit.is_average else attempt(fit.mle, q)
                median = attempt(fit.bayes, q, Absolute())
                credible = attempt(fit.credible_interval, q, level=level)
                notes = (*attempt.reasons, *([wording.POSTERIOR_MEDIAN] if median else []))
                name, label = (
                    f"{role}_{q.name}",
                    f"{ROLES[role]} {fit.label(q).lower().removesuffix(' life')}",
                )
                rows.append(Estimate(name, label, mle, None, median, credible, notes=notes))
        return rows

    def _own_cautions(self) -> list[str]:
        return [f"{ROLES[r]}: {said}" for r, fit in self.fits.items() for said in about_prior(fit)]
