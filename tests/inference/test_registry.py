"""The registry: the manual's example of a new law needs nothing but its entry."""

import re
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import irlib
from irlib import Lifetimes
from irlib.analyses.life.analysis import Analysis
from irlib.inference import registry as models
from irlib.inference.mle import ProfileLikelihood
from irlib.inference.registry import WEIBULL
from irlib.model.laws import location_scale
from tests.inference import reference


def test_a_new_law_is_one_entry(monkeypatch):
    manual = (Path(__file__).parents[2] / "docs/appendix/architecture.md").read_text("utf-8")
    law, entry = re.search(r"```py\n(class Dagum.*?)\n(Model\(.*?)```", manual, re.DOTALL).groups()
    names = vars(location_scale) | {"Model": models.Model}
    exec(law, names)
    monkeypatch.setitem(models.MODELS, "dagum", eval(entry, names))

    times = stats.burr(3, 2, scale=100).rvs(60, random_state=np.random.default_rng(0))
    fitted = irlib.fit(reference.stopped(times, 150), model="dagum")
    censored = stats.CensoredData.right_censored(np.minimum(times, 150), times > 150)
    best = stats.burr(*stats.burr.fit(censored, fd=2, floc=0))
    analysis = Analysis(fitted, 80)
    assert analysis.estimates(fitted)["mean"].mle == approx(best.mean(), rel=1e-4)
    assert analysis.answer.source == "dagum"
    assert analysis.answer.interval == approx(
        analysis.estimates(fitted)["reliability"].confidence, abs=0.01
    )


def test_the_log_logistic_agrees_with_scipy():
    times = stats.fisk(3, scale=100).rvs(60, random_state=np.random.default_rng(0))
    fitted = irlib.fit(reference.stopped(times, 150), model="log-logistic")
    censored = stats.CensoredData.right_censored(np.minimum(times, 150), times > 150)
    best = stats.fisk(*stats.fisk.fit(censored, floc=0))
    found = [fitted.mle(q) for q in (irlib.Mean(), irlib.B10(), irlib.Reliability(80))]
    assert found == approx([best.mean(), best.ppf(0.1), best.sf(80)], rel=1e-4)


def test_the_exponentials_mtbf_is_the_total_time_over_a_gamma_variable():
    data = Lifetimes.from_times([30, 70, 150, 250, 250, 250], failed=[1, 1, 1, 1, 0, 0])
    mtbf = irlib.fit(data, model="exponential").estimate(irlib.Mean())
    assert mtbf.label == "Mean life (MTBF)"
    assert (mtbf.mle, mtbf.bayes) == approx((1000 / 4, 1000 / 3))
    assert mtbf.credible == approx(stats.invgamma(4, scale=1000).interval(0.95))


@pytest.mark.parametrize("seed", range(12))
def test_the_weibulls_own_equation_agrees_with_the_general_search(seed):
    rng = np.random.default_rng(seed)
    n, shape, unit = rng.choice([4, 40]), rng.choice([0.2, 1.5, 60]), 10.0 ** rng.integers(-30, 30)
    failed = np.append([1, 1], rng.random(n - 2) < 0.4)
    counts = np.where(failed, 1, rng.choice([1, 10**6]))
    data = Lifetimes.from_times(unit * rng.weibull(shape, n), failed=failed, counts=counts)
    own, general = irlib.fit(data, model="weibull"), ProfileLikelihood(data, WEIBULL.family())
    assert own.law.shape == pytest.approx(general.law.shape, rel=1e-5)
    assert own.log_likelihood == pytest.approx(general.log_likelihood, abs=1e-7)
