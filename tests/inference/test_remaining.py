"""What remains of the life of a unit of some age, against SciPy and a plain grid."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, special, stats

import irlib
from irlib import B10, LifeQuantile, Lifetimes, Mean, Median
from irlib.inference.answers import from_data
from irlib.model.quantities import Quantity

TIMES = np.array([41.0, 55, 63, 72, 80, 91, 104, 118, 139, 160, 197, 260])
DATA = Lifetimes.from_times(TIMES)
LAWS = {
    "weibull": stats.weibull_min,
    "lognormal": stats.lognorm,
    "log-logistic": stats.fisk,
    "inverse-weibull": stats.invweibull,
}


@pytest.mark.parametrize("age", [1e-3, 100, 400])
@pytest.mark.parametrize("model", [*LAWS, "ir", "eir", "exponential"])
def test_the_mle_is_that_of_the_fitted_law(model, age):
    fit = irlib.fit(DATA, model=model)
    left = lambda t: fit.law.reliability(age + t) / fit.law.reliability(age)  # noqa: E731
    assert left(fit.mle(Median(age=age))) == approx(0.5)
    assert fit.mle(Mean(age=age)) == approx(integrate.quad(left, 0, np.inf)[0])


@pytest.mark.parametrize("age", [10, 1e9])
def test_an_exponential_unit_does_not_age(age):
    fit = irlib.fit(DATA, model="exponential")
    aged, new = fit.estimate(Mean(age=age)), fit.estimate(Mean())
    assert (aged.bayes, *aged.confidence, *aged.credible) == approx(
        (new.bayes, *new.confidence, *new.credible), rel=1e-4
    )


def on_grid(model, age):
    """The likelihood, and the remaining median and mean."""
    shape = np.exp(np.linspace(-2, 2.3, 300))[:, None]
    scale = np.exp(np.linspace(3.3, 6, 201))
    law = LAWS[model](shape, scale=scale)
    z, left = (age / scale) ** shape, law.sf(age)
    whole = {
        "weibull": special.gamma(1 + 1 / shape) * special.gammaincc(1 + 1 / shape, z),
        "lognormal": np.exp(shape**2 / 2) * special.ndtr(shape - np.log(age / scale) / shape),
        "log-logistic": special.betainc(1 - 1 / shape, 1 + 1 / shape, left) / np.sinc(1 / shape),
        "inverse-weibull": special.gamma(1 - 1 / shape) * special.gammainc(1 - 1 / shape, 1 / z),
    }[model]
    mean = np.nan_to_num(scale * whole / left - age, nan=np.inf)
    return np.exp(sum(map(law.logpdf, TIMES))), law.isf(left / 2) - age, mean


@pytest.mark.parametrize("age", [90, 400])
def test_the_intervals_agree_with_a_grid(age):
    with np.errstate(all="ignore"):
        grids = {model: np.array(on_grid(model, age)) for model in LAWS}
    weighted = grids["weibull"] * np.array([3, 1, 1])[:, None, None]
    grids["average"] = np.hstack([weighted, *list(grids.values())[1:]])
    for model, (likelihood, *lives) in grids.items():
        fit = irlib.fit(DATA, model=model)
        for quantity, life in zip((Median(age=age), Mean(age=age)), lives, strict=True):
            points = [*fit.credible_interval(quantity, level=0.9), fit.bayes(quantity)]
            below = [likelihood[life < point].sum() / likelihood.sum() for point in points]
            assert below == approx([0.05, 0.95, 0.5], abs=0.005), (model, quantity)
            if model != "average":
                inside = life[likelihood > likelihood.max() * np.exp(-stats.chi2(1).ppf(0.9) / 2)]
                ends = fit.confidence_interval(quantity, level=0.9)
                assert ends == approx((inside.min(), inside.max()), rel=0.04), (model, quantity)


def test_the_inverse_rayleighs_posterior_follows_from_its_gamma_rate():
    rate, fit = stats.gamma(12, scale=1 / (TIMES**-2).sum()), irlib.fit(DATA)

    def median(rate):
        return np.sqrt(-rate / np.log((1 + np.exp(-rate / 90**2)) / 2)) - 90

    assert fit.credible_interval(Median(age=90)) == approx(median(np.array(rate.interval(0.95))))
    assert fit.bayes(Median(age=90)) == approx(rate.expect(median, lb=1, ub=1e5))


@pytest.mark.parametrize("life", [Mean(age=2000), B10(age=0.5), LifeQuantile(0.01, age=1e20)])
def test_an_age_is_typed_and_read_back(life):
    assert Quantity.parse(str(life)) == life == eval(repr(life))


def test_a_new_unit_keeps_its_names():
    new, aged = Median(age=0), Median(age=2000)
    assert (new, str(new), repr(new), new.name) == (Median(), "median", "Median()", "median")
    assert (aged.name, aged.label) == ("remaining_median", "Remaining median life (age 2,000)")
    assert irlib.fit(DATA).quantities(50, 2000)[-2:] == (aged, Mean(age=2000))


def test_the_datas_own_median_never_stands_for_a_remaining_one():
    assert from_data(DATA, Median(), 0.95)
    assert from_data(DATA, Median(age=90), 0.95) is None
