"""Stress-strength reliability from two or three samples, after Oqbah and Al-Rassam (2025)."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import special

from irlib.analysis.check import Check, check
from irlib.errors import InputError, NoEstimateError
from irlib.inference.base import JEFFREYS
from irlib.inference.diagnostics.verdicts import SIGNIFICANCE
from irlib.inference.estimates import Attempts, Estimate, finite, interval, to_frame
from irlib.inference.exponentiated.common_scale import (
    SCALE_GIVEN,
    CommonScale,
    Sample,
    shape_kernel,
    validate_scale,
)
from irlib.inference.exponentiated.posterior import ScaleMarginal, ShapeMarginal
from irlib.inference.fit import SQUARED, fit
from irlib.inference.stress_strength import model_free
from irlib.inference.stress_strength.posterior import (
    StressStrengthMarginal,
    stress_strength_reliability,
)
from irlib.model.laws import ExponentiatedInverseRayleigh
from irlib.model.lifetimes import Lifetimes, validate_lifetimes
from irlib.model.losses import Loss, validate_loss
from irlib.model.marginal import Marginal
from irlib.model.priors import Jeffreys, Prior, validate_prior
from irlib.numerics.arrays import quietly
from irlib.text import about, as_level, number, p_value, percent

ROLES = {"strength": "Strength", "lower": "Lower stress", "upper": "Upper stress"}


def stress_strength(
    *,
    strength: Lifetimes,
    lower: Lifetimes,
    upper: Lifetimes | None = None,
    scale: float | None = None,
    strength_prior: Prior = JEFFREYS,
    lower_prior: Prior = JEFFREYS,
    upper_prior: Prior = JEFFREYS,
) -> "StressStrength":
    """Estimate P(lower < strength < upper), or P(lower < strength) without an upper stress.

    Each sample follows an exponentiated inverse Rayleigh law with its own shape, on which its
    prior is placed. They share one `scale`, which is estimated unless given.
    """
    samples = {"strength": strength, "lower": lower} | ({} if upper is None else {"upper": upper})
    priors = dict(zip(samples, (strength_prior, lower_prior, upper_prior), strict=False))
    for role, data in samples.items():
        validate_lifetimes(role, data)
        validate_prior(f"{role}_prior", priors[role])
        shape_kernel(priors[role])  # refuses a prior on θ
        if not (data.only("exact", "right") and data.failures):
            raise InputError(
                f"The {ROLES[role].lower()} sample has {data.describe()}. Stress-strength needs "
                "exact or right-censored values, with at least one exact value in each sample."
            )
    return StressStrength(samples, priors, validate_scale(scale))


@dataclass(frozen=True, eq=False)
class StressStrength:
    """Estimates of R, the chance that the strength lies above one stress and below the other."""

    samples: dict[str, Lifetimes]
    priors: dict[str, Prior]
    scale: float | None

    @cached_property
    def _common(self) -> CommonScale:
        samples = (Sample.of(data, self.priors[role]) for role, data in self.samples.items())
        return CommonScale(tuple(samples), self.scale)

    @property
    def label(self) -> str:
        return "P(T < X < Z)" if "upper" in self.samples else "P(T < X)"

    @cached_property
    def laws(self) -> dict[str, ExponentiatedInverseRayleigh]:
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

    def mle(self) -> float:
        return float(stress_strength_reliability(*(law.shape for law in self.laws.values())))

    @quietly()
    def bayes(self, loss: Loss = SQUARED) -> float:
        validate_loss("loss", loss)
        return min(finite(loss.estimate(self.marginal)), 1.0)

    def credible_interval(self, *, level: float = 0.95, hpd: bool = False) -> tuple[float, float]:
        marginal = self.marginal
        return interval(*(marginal.shortest_interval(level) if hpd else marginal.interval(level)))

    @cached_property
    def proportion(self) -> float | None:
        """The share of all pairs or triples of values that are in order, with ties as halves.
        It assumes no model, but needs complete samples."""
        complete = all(data.only("exact") for data in self.samples.values())
        return model_free.proportion(self.samples) if complete else None

    @cached_property
    def checks(self) -> dict[str, Check]:
        """Whether the exponentiated law fits each sample, with a scale of its own."""
        return {role: check(data, model="eir") for role, data in self.samples.items()}

    @cached_property
    def common_scale_p_value(self) -> float | None:
        """The likelihood-ratio test of the common (or given) scale against one for each sample."""
        with suppress(NoEstimateError):
            apart = sum(fit(data, model="eir").log_likelihood for data in self.samples.values())
            freedom = len(self.samples) - (self.scale is None)
            return float(special.chdtrc(freedom, max(2 * (apart - self.log_likelihood), 0)))
        return None

    @property
    def doubted(self) -> bool:
        """Whether the data reject the law of any sample, or the common scale."""
        p = self.common_scale_p_value
        verdicts = [check.verdict for check in self.checks.values()]
        return "rejected" in verdicts or (p is not None and p < SIGNIFICANCE)

    def cautions(self) -> list[str]:
        """Warnings about the common scale and the priors."""
        found, p = [], self.common_scale_p_value
        if p is not None and p < SIGNIFICANCE:
            which = (
                "a common scale" if self.scale is None else f"the common scale {number(self.scale)}"
            )
            found.append(
                f"The data reject {which} (likelihood-ratio test, {p_value(p)}). "
                "The formula for R assumes it, so the estimate may be biased."
            )
        if all(isinstance(prior, Jeffreys) for prior in self.priors.values()):
            return found
        with suppress(NoEstimateError):
            plain = StressStrength(self.samples, dict.fromkeys(self.samples, JEFFREYS), self.scale)
            low, high = plain.credible_interval(level=0.99)
            if not low <= self.marginal.quantile(0.5) <= high:
                found.append(
                    f"The priors override the data, which alone put R from {number(low)} to "
                    f"{number(high)} (99%). Check their values, or use Jeffreys priors."
                )
        return found

    def estimates(self, *, loss: Loss = SQUARED, level: float = 0.95) -> list[Estimate]:
        """R under the loss, then the scale and the shapes as posterior medians."""
        attempt = Attempts()
        bayes, credible = attempt(self.bayes, loss), self.credible_interval(level=level)
        notes = tuple(attempt.reasons)
        rows = [Estimate("reliability", self.label, self.mle(), None, bayes, credible, notes=notes)]

        def parameter(name: str, label: str, mle: float, marginal: Marginal) -> Estimate:
            note = ("The Bayes estimate is the posterior median, whatever the loss.",)
            bounds = interval(*marginal.interval(level))
            return Estimate(
                name, label, mle, None, float(marginal.quantile(0.5)), bounds, notes=note
            )

        if self.scale is None:
            scale = self.laws["strength"].scale
            rows.append(parameter("scale", "Common scale σ", scale, ScaleMarginal(self._common)))
        else:
            rows.append(Estimate("scale", "Common scale σ", self.scale, notes=(SCALE_GIVEN,)))
        for (role, law), sample in zip(self.laws.items(), self._common.samples, strict=True):
            marginal = ShapeMarginal(self._common, sample)
            rows.append(parameter(f"{role}_shape", f"{ROLES[role]} shape", law.shape, marginal))
        return rows

    def answer(self, r: Estimate, level: float) -> tuple[str, str]:
        """The first of `estimates` in a plain sentence, and its uncertainty in another."""
        low, high = map(percent, r.credible or self.credible_interval(level=level))
        detail = f"{as_level(level)} credible interval: {low} to {high}."
        if r.bayes is None:
            detail += " The estimate is by maximum likelihood."
        if self.proportion is not None:
            detail += f" With no model, the samples give {number(100 * self.proportion, 3)}%."
        value = self.mle() if r.bayes is None else r.bayes
        return self._sentence(value), detail

    def second_opinion(self, level: float) -> tuple[str, str] | None:
        """As `answer`, but from no model, or else from the one that fits each sample best."""
        best = {role: check.candidates[0] for role, check in self.checks.items()}
        laws = {role: c.law for role, c in best.items() if c.law}
        value, sentences = self.proportion, []
        if value is not None:
            low, high = map(percent, model_free.proportion_interval(self.samples, level))
            sentences.append(
                f"This share is counted in the samples, with no model. Its approximate "
                f"{as_level(level)} confidence interval is {low} to {high}."
            )
        if len(laws) == len(best):
            fitted = model_free.under_laws(laws)
            names = ", ".join(c.model.title for c in best.values())
            source = f"the model that fits each sample best ({names})"
            sentences.append(
                f"This is by {source}, and has no interval."
                if value is None
                else f"By {source}, it is {percent(fitted)}."
            )
            value = fitted if value is None else value
        if value is None:
            return None
        if value in (0, 1) and value == self.proportion:  # a small sample cannot show 99.999%
            return self._sentence(value, "All" if value else "0%"), " ".join(sentences)
        return self._sentence(value), " ".join(sentences)

    def _sentence(self, share: float, sampled: str = "") -> str:
        place = "between the two stresses" if "upper" in self.samples else "above the stress"
        units = f"{sampled} of the sampled units" if sampled else f"{about(share)} of units"
        return f"{units} have a strength {place}"

    def summary(self, *, loss: Loss = SQUARED, level: float = 0.95) -> pd.DataFrame:
        """A row for R, the scale and each shape."""
        frame = to_frame(self.estimates(loss=loss, level=level))
        return frame[["mle", "bayes", "credible_low", "credible_high", "note"]]
