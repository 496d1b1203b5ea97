"""The model of Oqbah and Al-Rassam (2025): exponentiated laws with one common scale."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from irlib.analyses.check.result import Check, check
from irlib.analyses.stress_strength import words as wording
from irlib.analyses.stress_strength.result import StressStrength
from irlib.analyses.stress_strength.separate import SeparateSystem
from irlib.analyses.stress_strength.words import ROLES
from irlib.caching import cached_property
from irlib.errors import InputError, NoEstimateError
from irlib.inference.base import JEFFREYS
from irlib.inference.diagnostics.verdicts import SIGNIFICANCE
from irlib.inference.engines.exponentiated.common_scale import (
    SCALE_GIVEN,
    CommonScale,
    ShapeLikelihood,
    shape_kernel,
)
from irlib.inference.engines.exponentiated.posterior import ScaleMarginal, ShapeMarginal
from irlib.inference.estimates import Estimate, interval
from irlib.inference.fit import fit
from irlib.inference.registry import EXPONENTIATED
from irlib.inference.stress_strength.posterior import (
    StressStrengthMarginal,
    stress_strength_reliability,
)
from irlib.model.laws import ExponentiatedInverseRayleigh, Law
from irlib.model.marginal import Marginal
from irlib.model.priors import Prior
from irlib.text import number, p_value


@dataclass(frozen=True, eq=False)
class CommonScaleSystem(StressStrength):
    """Each sample has its own shape, on which its prior is placed. The `scale` may be known."""

    scale: float | None

    def __post_init__(self) -> None:
        for role, data in self.samples.items():
            shape_kernel(self.priors[role])  # refuses a prior on θ
            if data.truncated:
                raise InputError(
                    f"The {ROLES[role].lower()} sample has records or late entry, which the model "
                    "with a common scale cannot take. Choose another `model`, such as auto."
                )
            if not (data.only("exact", "right") and data.failures):
                raise InputError(
                    f"The {ROLES[role].lower()} sample has {wording.values(data.kinds)}. The model "
                    "with a common scale needs exact or right-censored values, with at least one "
                    "exact value in each sample. Choose another `model`, such as auto."
                )

    @property
    def model(self) -> str:
        return EXPONENTIATED.name

    @property
    def known_scale(self) -> float | None:
        return self.scale

    @property
    def title(self) -> str:
        return f"the {EXPONENTIATED.title} model with one common scale"

    @cached_property
    def _common(self) -> CommonScale:
        samples = (
            ShapeLikelihood.of(data, self.priors[role]) for role, data in self.samples.items()
        )
        return CommonScale(tuple(samples), self.scale)

    @cached_property
    def _laws(self) -> dict[str, ExponentiatedInverseRayleigh]:
        """Each sample's law at the joint maximum likelihood."""
        v = self._common.peak
        return {
            role: ExponentiatedInverseRayleigh(
                shape=float(s.failures * np.exp(-s.log_exposure(v))),
                scale=self.scale or float(np.exp(v)),
            )
            for role, s in zip(self.samples, self._common.samples, strict=True)
        }

    @property
    def log_likelihood(self) -> float:
        return float(self._common.profile(self._common.peak))

    @cached_property
    def marginal(self) -> Marginal:
        """The posterior of R."""
        samples = self._common.samples
        shapes = [sample.shape for sample in samples]
        return StressStrengthMarginal(
            shapes, lambda v: [s.log_rate(v) for s in samples], self._common
        )

    def _mle(self) -> float:
        return float(stress_strength_reliability(*(law.shape for law in self._laws.values())))

    @property
    def laws(self) -> dict[str, Law]:
        return dict(self._laws)

    @cached_property
    def checks(self) -> dict[str, Check]:
        """Whether the exponentiated law fits each sample, with a scale of its own."""
        return {role: check(data, model=self.model) for role, data in self.samples.items()}

    @cached_property
    def common_scale_p_value(self) -> float | None:
        """The likelihood-ratio test of the common (or given) scale against one for each sample."""
        with suppress(NoEstimateError):
            apart = sum(
                fit(data, model=self.model).log_likelihood for data in self.samples.values()
            )
            freedom = len(self.samples) - (self.scale is None)
            return float(special.chdtrc(freedom, max(2 * (apart - self.log_likelihood), 0)))
        return None

    @property
    def _scale_rejected(self) -> bool:
        return self.common_scale_p_value is not None and self.common_scale_p_value < SIGNIFICANCE

    @property
    def objection(self) -> str:
        return super().objection or (
            f"the data reject {self._scale}" if self._scale_rejected else ""
        )

    @property
    def _scale(self) -> str:
        return "a common scale" if self.scale is None else f"the common scale {number(self.scale)}"

    def under(self, model: str) -> StressStrength:
        """Priors on these shapes mean nothing under other laws, so they stay behind."""
        return SeparateSystem(self.samples, self._no_priors, model, fallback=self.fallback)

    @property
    def _no_priors(self) -> dict[str, Prior]:
        return dict.fromkeys(self.samples, JEFFREYS)

    def _own_cautions(self) -> list[str]:
        found, p = [], self.common_scale_p_value
        if p is not None and self._scale_rejected:
            found.append(
                f"The data reject {self._scale} (likelihood-ratio test, {p_value(p)}). The "
                "exponentiated model's formula for R assumes it, so its estimate may be far off."
            )
        if self.priors != self._no_priors:
            with suppress(NoEstimateError):
                low, high = replace(self, priors=self._no_priors).credible_interval(level=0.99)
                if not low <= self.marginal.quantile(0.5) <= high:
                    found.append(
                        f"The priors override the data, which alone put R from {number(low)} to "
                        f"{number(high)} (99%). Check their values, or use Jeffreys priors."
                    )
        return found

    def parameters(self, level: float) -> list[Estimate]:
        def parameter(name: str, label: str, mle: float, marginal: Marginal) -> Estimate:
            note = (wording.POSTERIOR_MEDIAN,)
            bounds = interval(*marginal.interval(level))
            return Estimate(
                name, label, mle, None, float(marginal.quantile(0.5)), bounds, notes=note
            )

        rows = []
        if self.scale is None:
            scale = self._laws["strength"].scale
            rows.append(parameter("scale", "Common scale σ", scale, ScaleMarginal(self._common)))
        else:
            rows.append(Estimate("scale", "Common scale σ", self.scale, notes=(SCALE_GIVEN,)))
        for (role, law), sample in zip(self._laws.items(), self._common.samples, strict=True):
            marginal = ShapeMarginal(self._common, sample)
            rows.append(parameter(f"{role}_shape", f"{ROLES[role]} shape", law.shape, marginal))
        return rows
