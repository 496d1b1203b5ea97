"""The registry: the manual's example of a new law needs nothing but its entry."""

import re
from pathlib import Path

import numpy as np
from pytest import approx
from scipy import special, stats

import irlib
from irlib.analysis.lifetime import Analysis
from irlib.inference import models
from irlib.model import laws
from tests.inference import reference


def test_a_new_law_is_one_entry(monkeypatch):
    manual = (Path(__file__).parents[2] / "docs/architecture.md").read_text("utf-8")
    law, entry = re.search(r"```py\n(.*?)\n(Model\(.*?)```", manual, re.DOTALL).groups()
    names = vars(laws) | {"log_expit": special.log_expit, "Model": models.Model}
    exec(law, names)
    monkeypatch.setitem(models.MODELS, "log-logistic", eval(entry, names))

    times = stats.fisk(3, scale=100).rvs(60, random_state=np.random.default_rng(0))
    fitted = irlib.fit(reference.stopped(times, 150), model="log-logistic")
    censored = stats.CensoredData.right_censored(np.minimum(times, 150), times > 150)
    best = stats.fisk(*stats.fisk.fit(censored, floc=0))
    analysis = Analysis(fitted, 80)
    assert analysis.estimates["mean"].mle == approx(best.mean(), rel=1e-4)
    assert analysis.answer.source == "log-logistic"
    assert analysis.answer.interval == approx(
        analysis.estimates["reliability"].confidence, abs=0.01
    )
