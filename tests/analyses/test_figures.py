"""The figures draw the right numbers."""

import numpy as np
import pytest
from scipy import stats

import irlib
from irlib import Estimator, LifeTest, Study, priors
from irlib.analyses.check.figures import probability_plot
from irlib.analyses.life import figures as reliability
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.stress_strength import figures as stress_strength
from irlib.document import style
from irlib.simulation.display import figures as studies
from irlib.simulation.display.winners import winners

BEARINGS = irlib.example("ball-bearings")


def trace(figure, name):
    return next(t for t in figure.data if t.name.startswith(name))


def area(figure, name):
    drawn = trace(figure, name)
    return np.trapezoid(drawn.y, np.log(drawn.x) if figure.layout.xaxis.type == "log" else drawn.x)


@pytest.mark.parametrize("data", [BEARINGS, irlib.Lifetimes.from_times([2000])])
@pytest.mark.parametrize("focus", [irlib.Theta(), irlib.B10(), None])
def test_the_shaded_posterior_has_the_levels_area(data, focus):
    figure = reliability.posterior(
        Analysis(irlib.fit(data), 2 * data.typical_time, level=0.8, focus=focus)
    )
    assert area(figure, "80% interval") == pytest.approx(0.8, abs=0.005)


def test_the_band_is_the_gamma_posteriors():
    band = trace(reliability.reliability(Analysis(irlib.fit(BEARINGS), 50)), "95% band")
    rates = stats.gamma(23, scale=1 / np.sum(BEARINGS.a**-2.0)).interval(0.95)
    assert band.y == pytest.approx(-np.expm1(-np.repeat(rates, len(band.x) // 2) / band.x**2))


@pytest.mark.parametrize("model", ["ir", "weibull"])
def test_a_probability_plot_is_straight_for_the_right_model_alone(model):
    data = irlib.Lifetimes.from_times(stats.weibull_min(3).ppf((np.arange(50) + 0.7) / 50.4))
    law = next(c.law for c in irlib.check(data).candidates if c.name == model)
    points = trace(probability_plot(data, law, model), "Data")
    assert (abs(np.log(points.x) - points.y).max() < 0.05) == (model == "weibull")


def test_a_large_sample_is_drawn_thinned():
    data = irlib.schemes.Complete().sample(irlib.InverseRayleigh(theta=1), 50_000, seed=0)
    fit = irlib.fit(data)
    for figure in (
        reliability.reliability(Analysis(fit, 1)),
        probability_plot(data, fit.law, "ir"),
    ):
        assert max(len(t.x) for t in figure.data) < 1000


def test_the_shaded_window_has_the_area_r():
    strength, lower = (irlib.example(f"carbon-fibre-{length}mm") for length in (10, 20))
    fitted = irlib.stress_strength(strength=strength, lower=lower)
    assert area(stress_strength.densities(fitted), "Area") == pytest.approx(fitted.mle(), abs=0.011)


def test_relative_mse_is_drawn_against_the_true_theta():
    estimators = (Estimator(), Estimator(prior=priors.Jeffreys(), name="<b>"))
    results = irlib.simulate(Study(design=LifeTest(theta=(3, 1), n=(10,)), estimators=estimators))
    *_, exact, points = studies.against(
        results, "relative", "parameter", at={"size": "10"}, quantity="Parameter θ"
    ).data
    assert (list(exact.x), points.name) == ([1, 3], "&lt;b&gt;")
    assert exact.y == pytest.approx([11 / 81 * 10] * 2)  # S/9 against S/10


def test_the_papers_priors_and_their_products_each_have_a_colour():
    a, b, c = (
        priors.InverseGamma(shape=3, scale=1),
        priors.InverseChiSquare(df=4),
        priors.Levy(scale=1),
    )
    assert (
        len({style.colour_of(p) for p in (None, priors.Jeffreys(), a, b, c, a * b, a * c, b * c)})
        == 8
    )


def test_each_cell_names_its_winner_in_ascending_order():
    # The first two are both S/n, which beats S/(n - 1). The prior is right at θ = 2 alone.
    estimators = (
        Estimator(),
        Estimator(method="unbiased"),
        Estimator(prior=priors.Jeffreys()),
        Estimator(prior=priors.InverseGamma(shape=21, scale=40)),
    )
    results = irlib.simulate(
        Study(design=LifeTest(theta=(20, 2), n=(10, 5)), estimators=estimators)
    )
    (grid,) = winners(results, "Parameter θ").data
    assert (grid.x, grid.y) == (("n = 5", "n = 10"), ("θ = 2", "θ = 20"))
    assert list(grid.text[0]) == 2 * ["Inverse gamma"]
    assert set(grid.text[1][0].replace("= ", "").split("<br>")) == {"<b>Tie</b>", "MLE", "Unbiased"}
