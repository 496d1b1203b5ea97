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
from irlib.inference.fits.law import LawFit
from irlib.inference.registry import AUTO, EXPONENTIATED, RAYLEIGH, Model, model_named
from irlib.inference.selection import choose
from irlib.inference.stress_strength.any_laws import log_odds
from irlib.inference.stress_strength.draws import drawn_marginal
from irlib.model.laws import Law, Scaled
from irlib.model.losses import Absolute
from irlib.model.marginal import Marginal
from irlib.model.quantities import Scale, Shape

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class SeparateSystem(StressStrength):
    """With no `spec`, each sample's law is the automatic choice. Priors are on the values."""

    spec: Model | None

    @cached_property
    def fits(self) -> dict[str, LawFit]:
        return {
            role: LawFit(data, (self.spec or choose([data])).name, self.priors[role])
            for role, data in self.samples.items()
        }

    def _each(self, ask: Callable[[LawFit], T]) -> dict[str, T]:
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
        first, *others = {fit.spec for fit in self.fits.values()}
        return AUTO if others or first is EXPONENTIATED else first.name

    @property
    def title(self) -> str:
        titles = self._each(lambda fit: fit.spec.title)
        if len(distinct := set(titles.values())) == 1:
            return f"the {distinct.pop()} model fitted to each sample"
        each = ", ".join(f"{title} {ROLES[role].lower()}" for role, title in titles.items())
        return f"a law for each sample ({each})"

    @property
    def laws(self) -> dict[str, Law]:
        return self._each(lambda fit: fit.law)

    @cached_property
    def checks(self) -> dict[str, Check]:
        return self._each(Check)

    @property
    def log_likelihood(self) -> float:
        return sum(self._each(lambda fit: fit.log_likelihood).values())

    @cached_property
    def marginal(self) -> Marginal:
        return drawn_marginal(list(self._each(lambda fit: fit.posterior).values()))

    @property
    def automatic(self) -> bool:
        return self.spec is None

    def under(self, model: str) -> StressStrength:
        spec = None if model == AUTO else model_named(model)
        return self if spec is self.spec else replace(self, spec=spec)

    @property
    def preference(self) -> str:
        moved = [role for role, fit in self.fits.items() if fit.spec is not RAYLEIGH]
        if self.spec or not moved:
            return ""
        unfit = [r for r in moved if self.checks[r].of(RAYLEIGH.name).verdict == "rejected"]
        return wording.does_not_fit(RAYLEIGH.title, unfit or moved, rejected=bool(unfit))

    def _mle(self) -> float:
        def law(fit: LawFit) -> Scaled:
            shape = fit.family.shape or fit.mle(Shape())
            return Scaled.of(fit.spec.law, shape, np.log(fit.mle(Scale())))

        return float(special.expit(log_odds(list(self._each(law).values()))[0]))

    def parameters(self, level: float) -> list[Estimate]:
        rows = []
        for role, fit in self.fits.items():
            for q in (Shape(), Scale())[-fit.family.size :]:
                attempt = Attempts()
                mle, median = attempt(fit.mle, q), attempt(fit.bayes, q, Absolute())
                credible = attempt(fit.credible_interval, q, level=level)
                notes = (*attempt.reasons, *([wording.POSTERIOR_MEDIAN] if median else []))
                name, label = f"{role}_{q.name}", f"{ROLES[role]} {fit.label(q).lower()}"
                rows.append(Estimate(name, label, mle, None, median, credible, notes=notes))
        return rows

    def _own_cautions(self) -> list[str]:
        return [f"{ROLES[r]}: {said}" for r, fit in self.fits.items() for said in about_prior(fit)]
