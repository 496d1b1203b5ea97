"""A limited share that can fail: its likelihood, its maximum and its posterior.

The share and the scale trade off along a curved ridge, so neither is a coordinate. At the last time
seen, let H be the cumulative hazard of all units, and H₀ ≥ H that of the weak ones. The coordinates
are ln H, ln ln(H₀/H) and the log shape, in which the posterior is nearly normal.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from irlib.caching import cached_property
from irlib.errors import InputError, NoEstimateError
from irlib.inference.base import Family, Priors
from irlib.inference.cache import cached
from irlib.inference.diagnostics import verdicts
from irlib.inference.diagnostics.verdicts import (
    DECISIVE_AIC,
    FEWEST_FAILURES,
    Assessment,
    Candidate,
)
from irlib.inference.engines.sampled import SampledPosterior
from irlib.inference.estimates import Attempts
from irlib.inference.likelihood import observe
from irlib.inference.mle import why_no_peak
from irlib.inference.registry import AVERAGED, EXPONENTIAL, Model
from irlib.model.laws.composite import Limited
from irlib.model.lifetimes import LONGEST, SHORTEST, Lifetimes
from irlib.numerics.arrays import Array, quietly
from irlib.numerics.importance import FEWEST, Draws, importance_sample
from irlib.numerics.profile import climb, differences
from irlib.numerics.special import log_failed

_TOO_FEW = "A limited share needs at least three failures, at distinct times."
_SPLIT = 3
"""How sharply the posterior is cut in two, along ln H₀."""
_RIDGE = np.log(0.1)
"""Below this ln H₀, under a tenth of the weak have failed."""
_NEGLIGIBLE = 16
"""A part whose peak is this far below the other's, in logs, is left out."""


class LimitedModel:
    def __init__(self, data: Lifetimes, family: Family) -> None:
        self.sample, self.family, self.end = observe(data), family, np.log(data.span[1])
        self.bounded = data.failures > family.size and not why_no_peak(data)
        failed = data.d < np.inf
        self._failures = np.log(data.midpoints[failed]), data.counts[failed]
        self._share = data.failures / (data.units + 1)

    @quietly()
    def laws(self, points: Array) -> Limited:
        """The laws at points whose coordinates run along the last axis."""
        whole, weak = points[..., 0], points[..., 0] + np.exp(points[..., 1])
        log_shape = np.log(self.family.shape) if self.family.shape else points[..., 2]
        standard = self.family.at(0.0, log_shape)
        law = replace(standard, log_scale=self.end - standard.log_time_at(weak))
        return Limited(weak=law, log_share=log_failed(whole) - log_failed(weak))

    def log_likelihood(self, points: Array) -> Array:
        return self.sample.log_likelihood_at(points, lambda some, _: self.laws(some[:, None]))

    @quietly()
    def _log_prior(self, points: Array, priors: Priors) -> Array:
        """Uniform in the share, with the usual priors on the weak units, and the Jacobian."""
        whole, gap, law = points[:, 0], points[:, 1], self.laws(points).weak
        weak = whole + np.exp(gap)
        total = whole - np.exp(whole) - log_failed(weak) + gap + weak - law._log_hazard(self.end)
        total += priors.shape.log_density(np.log(law.shape))
        return (
            total + priors.life.log_density_of_life(law.log_quantile)
            if any(priors.life.kernel)
            else total
        )

    @cached_property
    @quietly()
    def _start(self) -> Array:
        """The best of a few guesses, from all the weak units having failed to few of them."""
        x, counts = self._failures
        spread = np.average((x - np.average(x, weights=counts)) ** 2, weights=counts) ** 0.5 or 1.0
        shapes = self.family.law.spread_power * np.log(spread) + np.arange(-1.5, 1.6, 0.75)
        axes = [np.log(-np.log1p(-self._share)) + np.arange(2), np.arange(-2, 4, 0.5), shapes]
        guesses = np.reshape(
            np.meshgrid(*axes[: self.family.size + 1]), (self.family.size + 1, -1)
        ).T
        return guesses[np.nan_to_num(self.log_likelihood(guesses), nan=-np.inf).argmax()]

    def curved(self, point: Array) -> tuple[float, Array, Array]:
        return differences(self.log_likelihood, point)

    @cached_property
    def peak(self) -> Array | None:
        """The maximum, if the share there is below 1."""
        if not self.bounded:
            raise NoEstimateError(_TOO_FEW)
        return climb(self.curved, self._start, steps=25)

    def _part(self, priors: Priors, side: int, ridge: bool, points: Array) -> Array:
        """The posterior where most of the weak have failed, if `side` is 1, or else the rest."""
        weak = points[:, 0] + np.exp(points[:, 1])
        split = special.log_expit(side * _SPLIT * (weak + 1))
        if not ridge:
            split += special.log_expit(_SPLIT * (weak - _RIDGE))
        return self.log_likelihood(points) + self._log_prior(points, priors) + split

    @quietly()
    def _draws(self, priors: Priors, ridge: bool) -> Draws | None:
        """A thin ridge runs from the peak to a share of 1, where few of the weak have yet failed.
        No one proposal covers both, so the posterior is cut smoothly in two."""
        start, peaks = self._start if self.peak is None else self.peak, []
        late, early = max(start[1], np.log(max(-start[0], 0.1))), max(_RIDGE - start[0], 0.6)
        for side, gap in (1, late), (-1, -0.5 if ridge else np.log(early)):
            part = partial(self._part, priors, side, ridge)
            peak = climb(partial(differences, part), np.r_[start[0], gap, start[2:]])
            if peak is not None:
                peaks.append((part, peak, *differences(part, peak)[::2]))
        if not peaks:
            return None
        top = max(height for _, _, height, _ in peaks)
        parts = [
            importance_sample(part, peak, information)
            for part, peak, height, information in peaks
            if height > top - _NEGLIGIBLE
        ]
        totals = np.array([part.log_total for part in parts])
        shares = special.softmax(totals)
        weights = [share * part.weights for share, part in zip(shares, parts, strict=True)]
        points = np.concatenate([part.points for part in parts])
        return Draws(points, np.concatenate(weights), float(special.logsumexp(totals)))

    def posterior(self, priors: Priors, *, ridge: bool = True) -> SampledPosterior:
        found = self._draws(priors, ridge)
        if found is None or not found.effective_size >= FEWEST:
            raise NoEstimateError(
                "There is no Bayes estimate: these data say too little of the share that can fail. "
                "Give a prior on the life of those that can, or fit a plain law."
            )
        order = [i for i in found.points[:, 0].argsort() if found.weights[i]]
        return SampledPosterior(
            self.laws(found.points[order]), found.weights[order], found.log_total
        )


@cached
def limited_model(data: Lifetimes, family: Family) -> LimitedModel:
    return LimitedModel(data, family)


@cached
def posterior(data: Lifetimes, model: Model, family: Family, priors: Priors) -> SampledPosterior:
    """The ridge is the plain law by another name, so it is left out where the data reject that."""
    plain, own = verdicts.candidate(data, model, family), candidate(data, model, family)
    rejected = plain.law is not None and plain.aic > own.aic + DECISIVE_AIC
    return limited_model(data, family).posterior(priors, ridge=not rejected)


@cached
def candidate(data: Lifetimes, model: Model, family: Family) -> Candidate:
    """Where no share below 1 does better, it is the plain law with a share of 1."""
    found, attempt = limited_model(data, family), Attempts()
    peak, plain = attempt(lambda: found.peak), verdicts.candidate(data, model, family)
    if peak is not None and (value := found.log_likelihood(peak[None])[0]) > (
        plain.log_likelihood or -np.inf
    ):
        return Candidate(model, family, found.laws(peak), float(value), extra=1)
    if attempt.reasons or plain.law is None:
        return Candidate(model, family, reason=" ".join(attempt.reasons) or plain.reason)
    standard = family.at(0.0, np.log(family.shape or plain.law.shape))  # type: ignore[attr-defined]
    weak = replace(standard, log_scale=plain.law.log_quantile(0.5) - standard.log_quantile(0.5))
    return replace(plain, law=Limited(weak=weak, log_share=0.0), extra=1)


def ranked(data: Lifetimes, models: Iterable[Model] = AVERAGED) -> list[Candidate]:
    return sorted((candidate(data, m, m.family()) for m in models), key=lambda c: c.aic)


@cached
def assess(data: Lifetimes, model: Model, family: Family) -> Assessment:
    """Under the true law, each unit's cumulative hazard is an exponential life: Cox and Snell's
    residual. The test allows for one fitted parameter of the three, so it errs towards the law."""
    own, test = candidate(data, model, family), None
    if law := own.law:

        def hazards(t: Array) -> Array:
            inside = np.clip(-law.log_reliability(t), SHORTEST, LONGEST)
            return np.where((t > 0) & (t < np.inf), inside, t)

        rows: dict[str, Any] = {
            name: hazards(getattr(data, name)) for name in ("a", "b", "c", "d", "entry")
        }
        with suppress(InputError):  # on the plateau, two ages may round to one hazard
            test = verdicts.assess(replace(data, **rows), EXPONENTIAL, EXPONENTIAL.family()).test
    leader = min(ranked(data)[0], verdicts.ranked(data)[0], key=lambda c: c.aic)
    return Assessment(own, test, leader, data.failures)


@cached
def is_called_for(data: Lifetimes) -> bool:
    """Whether a limited share's AIC is decisively below that of each plain law of the average."""
    if data.records or not FEWEST_FAILURES <= data.failures < data.units:
        return False
    return lead(data) > DECISIVE_AIC


def lead(data: Lifetimes) -> float:
    """How much a limited share lowers the best AIC among the laws of the average."""
    return verdicts.ranked(data, AVERAGED)[0].aic - ranked(data)[0].aic
