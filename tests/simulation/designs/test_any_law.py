"""Every scheme under every law: against plain simulations, and against `irlib.fit`."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import irlib
from irlib import Estimator, losses, priors
from irlib.schemes import Scheme
from irlib.simulation.designs.any_law import Work
from irlib.simulation.summary import caveats
from irlib.simulation.sweep import shape_sweep
from tests.simulation.helpers import JEFFREYS, MLE, rows

MEDIAN = np.log(2) ** -0.5  # where θ = 1
LAWS = {
    "ir": ((), stats.invweibull(2)),
    "weibull": ((3,), stats.weibull_min(3, scale=MEDIAN / np.log(2) ** (1 / 3))),
    "lognormal": ((0.6,), stats.lognorm(0.6, scale=MEDIAN)),
}
SCHEMES = {
    "complete": 13,
    "stopped-at:time=1.4": 13,
    "stopped-after:share=0.8": 13,
    "hybrid:failures=8,time=1.4": 13,
    "progressive:2,0,3,0,0,0,0,0": 13,
    "lower-records": 3,
    "inspected:every=0.4,times=5": 13,
}
R = irlib.Reliability(1)


def design(scheme="complete", model="weibull", shape=(2,), quantities=(R,), n=None):
    return irlib.LifeTest(
        theta=[1],
        n=[n or SCHEMES[scheme]],
        scheme=Scheme.parse(scheme),
        model=model,
        shape=shape,
        quantities=quantities,
    )


def by_hand(scheme, lives, rng):
    """One test, run a unit at a time. `lives` yields independent lifetimes."""
    name, n = scheme.partition(":")[0], SCHEMES[scheme]
    if name == "lower-records":
        records = [next(lives)]
        while len(records) < n:
            records.append(next(life for life in lives if life < records[-1]))
        return irlib.Lifetimes.from_records(records)
    times = np.sort([next(lives) for _ in range(n)])
    if name == "inspected":
        before = np.minimum(times // 0.4, 5)
        return irlib.Lifetimes.from_intervals(
            0.4 * before, np.where(before < 5, 0.4 * (before + 1), np.inf)
        )
    if name == "progressive":
        running, seen = list(times), []
        for removed in (2, 0, 3, 0, 0, 0, 0, 0):
            seen.append((running.pop(0), 1))
            for _ in range(removed):
                running.pop(rng.integers(len(running)))
                seen.append((seen[-1][0], 0))
        ends, failed = np.transpose(seen)
        return irlib.Lifetimes.from_times(ends, failed=failed)
    end = {"stopped-at": 1.4, "stopped-after": times[9], "hybrid": min(times[7], 1.4)}.get(
        name, np.inf
    )
    return irlib.Lifetimes.from_times(np.minimum(times, end), failed=times <= end)


def endless(law, rng):
    while True:
        yield from law.rvs(5000, random_state=rng).tolist()


@pytest.mark.parametrize("model", LAWS)
@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_scheme_agrees_with_a_test_run_unit_by_unit(scheme, model):
    (shape, law), rng = LAWS[model], np.random.default_rng(1)
    lives = endless(law, rng)
    plain = [irlib.fit(by_hand(scheme, lives, rng)).mle(R) for _ in range(300)]
    cell = design(scheme, model, shape)
    assert cell.truths[R.label] == approx(law.sf(1))
    batched = cell.replicate((MLE,), 0.9, 3000, rng).values[0, 0]
    sampled = [
        irlib.fit(cell.scheme.sample(cell.truth.law, cell.n[0], seed=k)).mle(R) for k in range(150)
    ]
    for found in (batched, sampled):
        assert stats.ttest_ind(found, plain, equal_var=False, nan_policy="omit").pvalue > 1e-3
        assert (
            stats.ks_2samp(
                np.round(found, 6), np.round(plain, 6), nan_policy="omit", method="asymp"
            ).pvalue
            > 1e-3
        )


@pytest.mark.parametrize("scheme", [*SCHEMES, "fuzzy"])
def test_the_sums_and_the_lives_describe_the_same_samples(scheme):
    cell = design(scheme, "ir", (), n=SCHEMES.get(scheme, 13))
    alone = cell.replicate((MLE,), 0.9, 6, np.random.default_rng(1)).values[0, 0]
    samples, index = cell.scheme.replicate(cell.truth.law, cell.n[0], 6, np.random.default_rng(1))
    each = [irlib.fit(samples.lifetimes(k)).mle(R) for k in np.arange(len(samples))[index]]
    assert each == approx(alone, rel=1e-6)
    beside = cell.replicate((Estimator(model="weibull"), MLE), 0.9, 6, np.random.default_rng(1))
    assert list(beside.values[1, 0]) == list(alone)


@pytest.mark.parametrize(
    ("model", "shape", "scheme", "prior"),
    [
        ("weibull", 2, "complete", priors.Jeffreys()),
        ("weibull", 1, "progressive:2,0,3,0,0,0,0,0", priors.LifeBetween(p=0.1, low=0.1, high=1)),
        ("eir", 2, "complete", priors.Gamma(shape=2, rate=1)),
        ("eir", 0.7, "stopped-after:share=0.8", priors.MedianBetween(low=0.5, high=2)),
        ("lognormal", 0.6, "inspected:every=0.4,times=5", priors.Jeffreys()),
        ("lognormal", 0.6, "fuzzy", priors.Jeffreys()),
        ("lognormal", 0.6, "lower-records", priors.Jeffreys()),
        ("inverse-weibull", 3, "hybrid:failures=8,time=1.4", priors.Levy(scale=1)),
    ],
    ids=str,
)
def test_the_array_code_alone_gives_what_fit_gives(model, shape, scheme, prior):
    quantities = irlib.B10(), irlib.Shape(), irlib.Scale(), R
    cell = design(scheme, model, [shape], quantities, n=13 if scheme in SCHEMES else 30)
    samples, _ = cell.scheme.replicate(cell.truth.law, cell.n[0], 3, np.random.default_rng(1))
    some = losses.Squared(), losses.Linex(2), losses.Absolute()
    estimators = (
        Estimator(model=model),
        *(Estimator(model=model, prior=prior, loss=x) for x in some),
    )
    work = Work(samples, estimators, quantities, 0.9)
    assert work.on_arrays([0]) == [0] and work.on_arrays([1, 2, 3])[-1] < 0.5
    for k in np.flatnonzero(~np.isnan(work.found.values + work.ends[0]).any(axis=(0, 1))):
        fit = irlib.fit(samples.lifetimes(k), model=model, prior=prior)
        for j, q in enumerate(quantities):
            values, ends = work.found.values[:, j, k], work.ends[:, :, j, k]
            assert values[0] == approx(fit.mle(q), rel=1e-5)
            assert ends[:, 0] == approx(fit.confidence_interval(q, level=0.9), rel=1e-4)
            assert values[1:] == approx([fit.bayes(q, loss) for loss in some], rel=3e-4)
            assert ends[:, 1] == approx(fit.credible_interval(q, level=0.9), rel=1e-3)


def test_fit_decides_wherever_the_array_code_is_in_doubt():
    cell = design("stopped-at:time=0.8", quantities=[R, irlib.Theta()], n=6)
    inverse = Estimator(model="weibull", prior=priors.Jeffreys(), loss=losses.Entropy(1))
    study = irlib.Study(design=cell, estimators=[Estimator(model="weibull"), inverse])
    found = cell.replicate(study.estimators, 0.95, 10, np.random.default_rng(1))
    samples, _ = cell.scheme.replicate(cell.truth.law, 6, 10, np.random.default_rng(1))
    assert 0 in samples.failures and samples.failures.max() >= 3
    for k in range(10):
        expected = study.apply(samples.lifetimes(k))["estimate"].astype(float)
        np.testing.assert_allclose(found.values[..., k].ravel(), expected, rtol=1e-3)


def test_the_reference_prior_covers_every_quantity_of_a_weibull():
    quantities = irlib.Theta(), irlib.Shape(), R
    bayes = Estimator(model="weibull", prior=priors.Jeffreys())
    study = irlib.Study(design=design(quantities=quantities), estimators=[bayes], level=0.8)
    coverage = rows(study).loc["coverage"]
    assert (abs(coverage["value"] - 0.8) < 3.5 * coverage["mcse"]).all()
    assert coverage["value"].nunique() == 3


def test_a_wrong_law_covers_each_quantity_at_its_own_rate():
    quantities, law = (irlib.B10(), irlib.Median(), R), LAWS["weibull"][1]
    study = irlib.Study(
        design=design(shape=[3], quantities=quantities), estimators=[MLE], replications=4000
    )
    total = (law.rvs((20_000, 13), random_state=1) ** -2.0).sum(axis=1)
    low, high = stats.gamma(13).ppf([[0.025], [0.975]]) / total
    rates = [-np.log(law.cdf(t)) * t**2 for t in (law.ppf(0.1), law.median(), 1)]
    coverage = rows(study).loc["coverage"]
    plain = [np.mean((low < rate) & (rate < high)) for rate in rates]
    assert (abs(coverage["value"] - plain) < 4 * coverage["mcse"]).all()


@pytest.mark.parametrize(("shape", "infinite"), [(2, ["mean", "mse"]), (4, ["mse"]), (4.5, [])])
def test_early_weibull_failures_leave_theta_without_moments(shape, infinite):
    """E T^-k is finite only for k below the shape, and the estimate is a mean of T^-2."""
    cell = design(shape=[shape], quantities=[irlib.Theta()])
    for estimator in (MLE, JEFFREYS, Estimator(method="spacings")):
        found = rows(irlib.Study(design=cell, estimators=[estimator], replications=50))
        assert [m for m in ("mean", "mse") if found.loc[m, "note"] == caveats.INFINITE] == infinite
        assert found.loc[infinite, "value"].isna().all()


def test_each_shape_is_a_cell_and_only_then_a_column():
    study = irlib.Study(design=design(shape=[1.5, 3]), estimators=[MLE], replications=5)
    results = irlib.simulate(study)
    assert study.cell_count == 2 and results.axes == ["theta", "shape", "n"]
    assert list(results.winners["shape"]) == [1.5, 3]
    assert "shape" not in irlib.simulate(replace(study, design=design(model="ir", shape=()))).table


def test_the_weibull_mle_agrees_with_scipy_on_plain_samples():
    lives = LAWS["weibull"][1].rvs((300, 13), random_state=1)
    shapes = [stats.weibull_min.fit(t, floc=0)[0] for t in lives]
    cell = design(shape=[3], quantities=[irlib.Shape()])
    mean = rows(irlib.Study(design=cell, estimators=[Estimator(model="weibull")])).loc["mean"]
    assert mean["value"] == approx(
        np.mean(shapes), abs=3.5 * np.hypot(mean["mcse"], stats.sem(shapes))
    )


def test_a_sweep_of_the_loss_keeps_the_fitted_law():
    bayes = Estimator(model="weibull", prior=priors.Jeffreys())
    study = irlib.Study(design=design(), estimators=[bayes])
    swept = shape_sweep(study, R.label, losses.Linex)
    assert {estimator.model for estimator in swept.estimators} == {"weibull"}
