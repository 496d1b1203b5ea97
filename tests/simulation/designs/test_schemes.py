"""The fast draws against lifetimes drawn and observed one sample at a time."""

import tracemalloc
from dataclasses import dataclass

import numpy as np
import pytest
from scipy import stats

import irlib
from irlib import Estimator, losses, priors, schemes
from irlib.inference.engines.rayleigh.likelihood import Likelihood
from tests.simulation.helpers import INFORMED, JEFFREYS, MLE, SCHEMES

QUANTITIES = (irlib.Theta(), irlib.B10(), irlib.Reliability(1.5))
ESTIMATORS = (
    MLE,
    JEFFREYS,
    Estimator(prior=priors.Jeffreys(), loss=losses.Precautionary(), method="tierney-kadane"),
    Estimator(prior=INFORMED.prior, loss=losses.Absolute()),
    Estimator(prior=INFORMED.prior, loss=losses.Linex(3)),
    Estimator(prior=INFORMED.prior * priors.Levy(scale=1), loss=losses.RelativeLinex(-1)),
    Estimator(prior=priors.Levy(scale=1), loss=losses.Entropy(2)),
)


def by_inversion(scheme, rate, n, count):
    rng = np.random.default_rng(1)
    return [scheme.observe(t, rng) for t in np.sqrt(-rate / np.log(rng.random((count, n))))]


@pytest.mark.parametrize("scheme", SCHEMES, ids=lambda scheme: scheme.name)
def test_a_draw_has_the_law_of_observed_lifetimes(scheme):
    slow = [Likelihood.of(data) for data in by_inversion(scheme, 1.7, 6, 1000)]
    fast, index = scheme.draw(1.7, 6, 20_000, np.random.default_rng(2))
    for u in (np.float64(-1), np.float64(1.5)):  # the score at two rates describes a sample
        observed = np.round([sample.derivatives(u)[0] for sample in slow], 5)
        drawn = np.round(fast.derivatives(np.full(len(fast.total), u))[0][index], 5)
        assert stats.ks_2samp(observed, drawn).pvalue > 0.001


def test_fuzzy_reports_follow_the_memberships():
    data = schemes.FuzzySystem().observe(np.full(20_000, 1.25), np.random.default_rng(1))
    assert list(data.b) == [1, 2]
    assert stats.binomtest(int(data.counts[0]), 20_000, 0.75).pvalue > 0.001


def test_a_test_stopped_at_a_failure_leaves_the_rest_running():
    data = schemes.StoppedAfter(failures=2).observe(np.array([3.0, 1, 4, 2]), None)
    assert list(zip(data.a, data.d, strict=True)) == [(2, np.inf), (1, 1), (2, np.inf), (2, 2)]


def test_a_larger_sample_keeps_the_first_lifetimes():
    law = irlib.InverseRayleigh(theta=2)
    small, large = (schemes.Complete().sample(law, n, seed=3) for n in (5, 9))
    assert list(large.a[:5]) == list(small.a)


def as_lifetimes(scheme, samples, i, n):
    """Lifetimes with the same likelihood as the i-th of some drawn samples."""
    if samples.sets.size:
        counts = samples.set_counts[i]
    elif isinstance(scheme, schemes.Inspected):
        counts = np.append(n - samples.gap_counts[i].sum(), samples.gap_counts[i])
    else:
        failed = np.broadcast_to(samples.power, samples.total.shape)[i]
        stop = np.resize(samples.gaps, len(samples.total))[i] ** -0.5 if failed < n else 1
        times = np.array([np.sqrt(failed / samples.total[i]) if failed else 1, stop])
        counts = np.array([failed, n - failed])
        seen = counts > 0
        flags = np.array([1, 0])[seen]
        return irlib.Lifetimes.from_times(times[seen], failed=flags, counts=counts[seen])
    return irlib.Lifetimes.from_fuzzy(scheme.corners[counts > 0], counts=counts[counts > 0])


@dataclass
class Answers:
    """What `irlib.fit` says of one sample, with NaN where it has no estimate."""

    data: irlib.Lifetimes
    estimator: Estimator

    def __post_init__(self):
        self.fit = irlib.fit(self.data, prior=self.estimator.prior or priors.Jeffreys())

    def value(self, quantity):
        try:
            if self.estimator.prior is None:
                return self.fit.mle(quantity)
            return self.fit.bayes(quantity, self.estimator.loss, method=self.estimator.method)
        except irlib.NoEstimateError:
            return np.nan

    def interval(self, quantity):
        fit = self.fit
        bounds = fit.credible_interval if self.estimator.prior else fit.confidence_interval
        return bounds(quantity, level=0.7)


@pytest.mark.parametrize(
    ("scheme", "n"),
    [(scheme, 5) for scheme in SCHEMES]
    + [(schemes.StoppedAfter(failures=3), 3), (schemes.StoppedAt(time=1.2), 2)],
    ids=lambda value: getattr(value, "name", value),
)
def test_batched_estimates_are_those_of_fit_on_the_same_samples(scheme, n):
    design = irlib.LifeTest(theta=[1], n=[n], quantities=QUANTITIES, scheme=scheme)
    found = design.replicate(ESTIMATORS, 0.7, 8, np.random.default_rng(1))
    samples, index = scheme.draw(1.0, n, 8, np.random.default_rng(1))
    for k, i in enumerate(np.arange(len(samples.total))[index]):
        data = as_lifetimes(scheme, samples, i, n)
        for e, estimator in enumerate(ESTIMATORS):
            answers = Answers(data, estimator)
            expected = [answers.value(quantity) for quantity in QUANTITIES]
            np.testing.assert_allclose(found.values[e, :, k], expected, rtol=1e-6)
            if estimator.method == "exact" and not np.isnan(expected).all():
                bounds = np.array([answers.interval(quantity) for quantity in QUANTITIES])
                np.testing.assert_allclose(found.widths[e, :, k], np.diff(bounds).flat, rtol=1e-6)
                assert found.covered[e, 0, k] == (bounds[0, 0] <= 1 <= bounds[0, 1])


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("fuzzy:0,0,1,2;1,3,inf,inf", "must sum to 1"),
        ("fuzzy:0,0,1,2;1,2,5,5", "must sum to 1"),
        ("fuzzy:low;high", "Cannot read the sets"),
        ("inspected:every=1,times=2.5", "whole number"),
        ("stopped-at:time=0", "stopping time"),
    ],
)
def test_an_impossible_scheme_says_why(text, complaint):
    with pytest.raises(irlib.InputError, match=complaint):
        schemes.Scheme.parse(text)


def test_many_units_are_grouped_in_little_memory():
    scheme, rng = schemes.Inspected(every=0.05, times=200), np.random.default_rng(1)
    times = irlib.InverseRayleigh(theta=1).sample(50_000, rng=rng)
    tracemalloc.start()
    seen = scheme.observe(times, rng)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    counts = np.histogram(times, [*scheme.corners[:, 0], np.inf])[0]
    assert list(seen.counts) == list(counts[counts > 0])
    assert peak < 10e6


def test_the_size_of_a_batch_changes_no_sample(monkeypatch):
    law, scheme = irlib.InverseRayleigh(theta=1), schemes.FuzzySystem()
    whole = scheme.sample(law, 500, seed=3)
    monkeypatch.setattr("irlib.simulation.designs.schemes.grouped._MEMBERSHIPS", 28)
    assert list(scheme.sample(law, 500, seed=3).counts) == list(whole.counts)
