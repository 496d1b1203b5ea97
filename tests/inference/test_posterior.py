"""Forecasts, bands and stress-strength need nothing of a posterior but its interface."""

from dataclasses import dataclass

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, special, stats

import irlib
from irlib import Reliability
from irlib.inference.curves import band
from irlib.inference.forecast import Fleet, Forecast
from irlib.inference.posterior import Posterior, WeightedLaws
from irlib.inference.stress_strength.draws import drawn_marginal
from irlib.model.laws import Law, Lognormal, Weibull
from irlib.numerics.lattice import lattice, weighted_lattice

BEARINGS = irlib.example("ball-bearings")
FITS = [irlib.fit(BEARINGS, model=model) for model in ("weibull", "lognormal")]
SHARES = np.array([0.3, 0.7])


class Toy(Posterior):
    log_evidence = marginal = rule = None


class Pooled(Toy):
    """The two fits' posteriors, in their shares. The first uniform number also picks the law."""

    dimensions = 2

    def rule(self, outcome, **limits):
        return WeightedLaws.pooled([f.posterior.rule(outcome, **limits) for f in FITS], SHARES)

    def draw(self, uniform):
        block_of = (uniform[0] > SHARES[0]).astype(int)
        own = np.array([(uniform[0] - block_of * SHARES[0]) / SHARES[block_of], uniform[1]])
        blocks = [f.posterior.draw(own[:, block_of == i]).blocks[0] for i, f in enumerate(FITS)]
        return WeightedLaws(np.full(len(block_of), 1 / len(block_of)), tuple(blocks), block_of)


@dataclass(frozen=True, kw_only=True)
class Doubled(Law):
    """A law made of a law: the first failure of two units."""

    parts: tuple

    def _log_density(self, x):
        (law,) = self.parts
        return np.log(2) + law._log_density(x) - np.exp(law._log_cumulative_hazard(x))

    def _log_cumulative_hazard(self, x):
        return np.log(2) + self.parts[0]._log_cumulative_hazard(x)

    def _log_time(self, y):
        return self.parts[0]._log_time(y - np.log(2))

    def __post_init__(self):
        """Its part has been checked."""


class OfDoubled(Toy):
    dimensions = 5

    def draw(self, uniform):
        law = Doubled(parts=(Weibull(shape=2, scale=20 + 30 * uniform[4]),))
        return WeightedLaws.of(law, np.ones(uniform.shape[1]))


@pytest.mark.parametrize("units", [10, 10**5])
def test_a_pooled_forecast_is_the_mixture_of_the_forecasts(units):
    pooled = Forecast(40, 0.95, Fleet.of(None, units), Pooled())
    each = [f.forecast(within=40, new_units=units) for f in FITS]
    assert pooled.expected == approx(SHARES @ [f.expected for f in each])
    for k in pooled.interval:
        assert pooled.count.cdf(k) == approx(SHARES @ [f.count.cdf(k) for f in each])


def test_a_pooled_band_holds_the_quantiles_of_the_mixture():
    ends = band(Pooled(), lambda law: law.reliability(np.array([[15.0], [120]])), 0.9)
    for time, column in zip((15, 120), ends.T, strict=True):
        below = [f.marginal(Reliability(time)).cdf(-np.log(-np.log(column)))[0] for f in FITS]
        assert SHARES @ below == approx([0.05, 0.5, 0.95], abs=0.006)


def test_pooled_stress_strength_is_the_mixture_of_every_pair():
    stress = irlib.fit(irlib.Lifetimes.from_times([9, 14, 20, 26, 41]), model="weibull").posterior
    each = [drawn_marginal([f.posterior, stress]).mean() for f in FITS]
    assert drawn_marginal([Pooled(), stress]).mean() == approx(SHARES @ each, abs=1e-3)
    assert drawn_marginal([Pooled(), Pooled()]).mean() == approx(0.5, abs=2e-3)


def test_stress_strength_takes_a_law_made_of_laws_in_more_than_six_dimensions():
    t, scales = np.linspace(0.1, 200, 1000), np.linspace(20, 50, 301)[:, None]
    stress = stats.weibull_min(2, scale=scales / np.sqrt(2)).pdf(t).mean(axis=0)
    draws = FITS[0].posterior.draw(lattice(2))
    strength = draws.values(lambda law: law.reliability(t[:, None])) @ draws.weights
    expected = integrate.trapezoid(stress * strength, t)
    assert drawn_marginal([FITS[0].posterior, OfDoubled()]).mean() == approx(expected, abs=3e-3)


def test_laws_of_several_types_keep_their_order():
    blocks = Weibull(shape=1, scale=np.array([1.0, 2, 3])), Lognormal(shape=1, scale=np.r_[7.0, 8])
    laws = WeightedLaws(np.full(5, 0.2), blocks, np.array([1, 0, 0, 1, 0]))
    assert laws.values(lambda law: law.scale).tolist() == [7, 1, 2, 8, 3]
    assert laws.at(np.array([2, 4])).scale.tolist() == [2, 3]


@pytest.mark.parametrize("rows", [1, 2, 9])
def test_points_fill_a_cube_of_any_dimension(rows):
    points, weights = weighted_lattice(rows)
    assert points**2 @ weights == approx(np.full(rows, 1 / 3), abs=0.01)
    assert (lattice(rows) ** 2).mean(axis=1) == approx(np.full(rows, 1 / 3), abs=1e-6)


def test_the_evidence_keeps_every_constant():
    """Over ln scale the integral is explicit for both laws, and over ln s for the lognormal."""
    x = np.log(np.repeat(BEARINGS.a, BEARINGS.counts.astype(int)))
    n, v = len(x), np.linspace(-1.5, 2.5, 801)
    logs = special.gammaln(n) + (n - 1) * v + (np.exp(v) - 1) * x.sum()
    logs -= n * special.logsumexp(np.outer(np.exp(v), x), axis=1)
    weibull = special.logsumexp(logs) + np.log(v[1] - v[0])
    lognormal = special.gammaln((n - 1) / 2) - (n - 1) / 2 * np.log(np.pi * n * x.var())
    lognormal -= np.log(2 * np.sqrt(n)) + x.sum()
    assert [f.posterior.log_evidence for f in FITS] == approx([weibull, lognormal], abs=1e-6)
    inverse = irlib.fit(irlib.Lifetimes.from_times(np.exp(-x)), model="inverse-weibull")
    assert inverse.posterior.log_evidence == approx(weibull + 2 * x.sum(), abs=1e-6)
