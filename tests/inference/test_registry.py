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
from irlib.numerics.special import log_failed
from tests.inference import reference


def test_a_new_law_is_one_entry(monkeypatch):
    manual = (Path(__file__).parents[2] / "docs/architecture.md").read_text("utf-8")
    law, entry = re.search(r"```py\n(class Log.*?)\n(Model\(.*?)```", manual, re.DOTALL).groups()
    names = vars(location_scale) | {"log_failed": log_failed, "Model": models.Model}
    exec(law, names)
    monkeypatch.setitem(models.MODELS, "log-logistic", eval(entry, names))

    times = stats.fisk(3, scale=100).rvs(60, random_state=np.random.default_rng(0))
    fitted = irlib.fit(reference.stopped(times, 150), model="log-logistic")
    censored = stats.CensoredData.right_censored(np.minimum(times, 150), times > 150)
    best = stats.fisk(*stats.fisk.fit(censored, floc=0))
    analysis = Analysis(fitted, 80)
    assert analysis.estimates(fitted)["mean"].mle == approx(best.mean(), rel=1e-4)
    assert analysis.answer.source == "log-logistic"
    assert analysis.answer.interval == approx(
        analysis.estimates(fitted)["reliability"].confidence, abs=0.01
    )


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
