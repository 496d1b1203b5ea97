import numpy as np
import pytest
from scipy import optimize, special, stats

import irlib
from irlib import InputError, Lifetimes
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.life.document import document
from irlib.analyses.shared.origin import Origin
from irlib.document.html import render
from irlib.inference.registry import MODELS

VALUES = np.array([310.0, 150, 121, 90, 84, 72, 61])
RECORDS = Lifetimes.from_records(VALUES)
LAWS = {
    "weibull": stats.weibull_min,
    "lognormal": stats.lognorm,
    "inverse-weibull": stats.invweibull,
}


def log_likelihood(law):
    return law.logpdf(VALUES).sum(axis=-1) - law.logcdf(VALUES[:-1]).sum(axis=-1)


def test_the_inverse_rayleigh_rests_on_the_last_record():
    fit = irlib.fit(RECORDS)
    assert fit.mle(irlib.Rate()) == pytest.approx(7 * 61**2)
    assert fit.log_likelihood == pytest.approx(
        log_likelihood(stats.invweibull(2, scale=61 * 7**0.5))
    )
    ends = stats.gamma(7, scale=61**2).interval(0.95)
    assert fit.confidence_interval(irlib.Rate()) == pytest.approx(ends)
    assert fit.credible_interval(irlib.Rate()) == pytest.approx(ends)


@pytest.mark.parametrize("model", LAWS)
def test_other_laws_agree_with_a_direct_search_and_a_grid(model):
    def law(log_shape, log_scale):
        return LAWS[model](np.exp(log_shape), scale=np.exp(log_scale))

    best = optimize.minimize(lambda p: -log_likelihood(law(*p)), [0, 5], method="Nelder-Mead")
    prior = irlib.priors.ShapeBetween(low=0.5, high=3)
    fit = irlib.fit(RECORDS, model=model, shape_prior=prior)
    assert fit.log_likelihood == pytest.approx(-best.fun, abs=1e-6)
    y, x = np.meshgrid(np.linspace(-3.5, 2.3, 150), np.linspace(-15, 60, 2500))
    with np.errstate(all="ignore"):
        logs = log_likelihood(law(y[..., None], x[..., None]))
        logs += stats.norm.logpdf(y, np.log(1.5) / 2, np.log(6) / 2 / stats.norm.ppf(0.95))
        mean = (
            special.softmax(np.where(np.isfinite(logs), logs, -np.inf)) * law(y, x).sf(150)
        ).sum()
    assert fit.bayes(irlib.Reliability(150)) == pytest.approx(mean, abs=1e-4)


def test_the_verdict_keeps_its_level():
    arrivals = np.random.default_rng(0).exponential(size=(150, 8)).cumsum(axis=1)
    p_values = [irlib.check(Lifetimes.from_records(row**-0.5)).test.p_value for row in arrivals]
    assert stats.kstest(p_values, "uniform").pvalue > 0.01


@pytest.mark.parametrize("model", [*MODELS, "auto"])
def test_a_report_is_made_under_every_model(model):
    analysis = Analysis(irlib.fit(RECORDS, model=model), 100)
    assert not analysis.answer.is_model_free
    assert "7 lower records" in render(document(analysis, Origin("Records", "None")))


def test_a_file_is_records_only_by_choice_and_only_if_it_decreases():
    assert not irlib.read_lifetimes(b"mm\n9\n7\n4\n").records
    assert irlib.read_lifetimes(b"mm\n9\n7\n4\n", layout="lower-records").records
    with pytest.raises(InputError, match="8 follows 7"):
        irlib.read_lifetimes(b"mm\n9\n7\n8\n", layout="lower-records")
    with pytest.raises(InputError, match="one exact value"):
        irlib.read_lifetimes(b"mm\n9+\n7\n4\n", layout="lower-records")


def test_records_are_never_taken_for_a_plain_sample():
    with pytest.raises(InputError, match="Row 2"):
        Lifetimes.from_records([5, 5])
    with pytest.raises(InputError, match="joined"):
        Lifetimes.from_times([3]) + RECORDS
    with pytest.raises(InputError, match="records"):
        irlib.compare_groups({"a": RECORDS, "b": RECORDS})
    with pytest.raises(InputError, match="records"):
        irlib.stress_strength(strength=RECORDS, lower=RECORDS).mle()
