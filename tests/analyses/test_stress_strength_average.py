"""Stress-strength where each sample has its own average of laws."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import special, stats

import irlib
from irlib.analyses.shared.origin import Origin
from irlib.analyses.stress_strength import SystemAnalysis, figures
from irlib.analyses.stress_strength.document import document

VALUES = {"strength": [11, 15, 31, 38, 42, 70, 76, 50], "lower": [6, 9, 12, 13.5, 20, 26, 17]}
SAMPLES = {role: irlib.Lifetimes.from_times(values) for role, values in VALUES.items()}
OF_LOGS = (stats.gumbel_l, stats.norm, stats.logistic, stats.gumbel_r)


def predicted_logs(values, rng, size=100_000):
    """New values, from a plain grid over the law, its location and its log spread."""
    u, spread = np.meshgrid(np.linspace(0, 7, 200), np.exp(np.linspace(-2.5, 2, 70)))
    u, spread = u.reshape(-1, 1), spread.reshape(-1, 1)
    logs = np.array([law.logpdf(np.log(values), u, spread).sum(axis=1) for law in OF_LOGS])
    masses = special.softmax(logs + np.log([[3], [1], [1], [1]]))
    law, at = np.divmod(rng.choice(masses.size, size, p=masses.ravel()), len(u))
    noise = np.choose(law, [each.rvs(size=size, random_state=rng) for each in OF_LOGS])
    return u[at, 0] + spread[at, 0] * noise, masses.sum(axis=1)


def test_the_mean_and_the_weights_match_plain_monte_carlo():
    rng = np.random.default_rng(1)
    (x, weights), (t, _) = (predicted_logs(values, rng) for values in VALUES.values())
    system = irlib.stress_strength(**SAMPLES, model="average")
    assert system.bayes() == pytest.approx(np.mean(t < x), abs=0.004)
    assert list(system.weights["strength"].values()) == pytest.approx(weights, abs=1e-3)
    assert system.answer().source == "average"
    with pytest.raises(irlib.NoEstimateError, match="no maximum likelihood"):
        system.mle()


def test_the_draws_are_kept_for_the_same_samples_and_model_alone():
    first, again, weibull = (
        irlib.stress_strength(**SAMPLES, model=model).marginal
        for model in ("average", "average", "weibull")
    )
    assert again is first
    assert weibull is not first


def test_the_chart_shows_the_predictive_density():
    system = irlib.stress_strength(**SAMPLES, model="average")
    curve = next(t for t in figures.densities(system)["data"] if t["name"] == "Strength")
    x, y = np.array(curve["x"]), np.array(curve["y"])
    logs = predicted_logs(VALUES["strength"], np.random.default_rng(2))[0]
    inside = np.mean((np.log(x[0]) < logs) & (logs < np.log(x[-1])))
    area = np.diff(np.log(x)) @ (y[1:] + y[:-1]) / 2
    assert area == pytest.approx(inside, abs=0.005)


def test_the_average_stands_in_for_a_rejected_model_only_where_asked():
    fibres = {"strength": irlib.example("carbon-fibre-10mm")}
    fibres["lower"] = irlib.example("carbon-fibre-20mm")
    asked, average = (irlib.stress_strength(**fibres, model=name) for name in ("eir", "average"))
    assert asked.answer().source != "average"
    origins = dict.fromkeys(fibres, Origin("Fibres", ""))
    shown = document(SystemAnalysis(replace(asked, fallback="average")), origins)
    assert shown.answer == average.answer()
    assert "72" in shown.beside
    record = document(SystemAnalysis(average), origins).record()
    assert record["weights"]["lower"] == irlib.fit(fibres["lower"], model="average").weights
    assert record["estimates"]["reliability"]["mle"] is None
