"""Spacings, least squares, the unbiased estimators and Lindley's approximation."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import irlib
from irlib import Estimator, Lifetimes, losses, schemes
from irlib.schemes import Scheme
from tests.simulation.helpers import INFORMED, JEFFREYS, MLE, life_study, rows, stress_study

R, THETA = irlib.Reliability(1), irlib.Theta()
TIMES = np.array([0.52, 0.7, 0.81, 0.81, 1.1, 1.3, 1.75, 2.4, 4.1])
UNBIASED = Estimator(method="unbiased")
LINDLEY = Estimator(prior=INFORMED.prior, method="lindley")
CDFS = {
    "ir": lambda t, scale, shape: np.exp(-((scale / t) ** 2)),
    "eir": lambda t, scale, shape: 1 - (1 - np.exp(-((scale / t) ** 2))) ** shape,
    "weibull": lambda t, scale, shape: stats.weibull_min.cdf(t, shape, scale=scale),
    "inverse-weibull": lambda t, scale, shape: stats.invweibull.cdf(t, shape, scale=scale),
    "lognormal": lambda t, scale, shape: stats.lognorm.cdf(t, shape, scale=scale),
}


def estimate(estimator, data, quantity=R):
    return life_study(estimator, quantity=quantity).apply(data)["estimate"][0]


def shortfall(method, cdf, t):
    if method == "least-squares":
        return np.sum((cdf(t) - np.arange(1, len(t) + 1) / (len(t) + 1)) ** 2)
    gaps = np.diff([0, *cdf(t), 1])
    tied = np.flatnonzero(np.diff(t) == 0) + 1
    gaps[tied] = (cdf(t[tied] + 1e-5) - cdf(t[tied] - 1e-5)) / 2e-5
    return -np.log(np.maximum(gaps, 1e-300)).sum()


@pytest.mark.parametrize("model", CDFS)
@pytest.mark.parametrize("method", ["spacings", "least-squares"])
def test_a_criterion_has_the_optimum_that_scipy_finds_in_any_unit(method, model):
    def cost(logs):
        return shortfall(method, lambda t: CDFS[model](t, *np.exp(logs)), TIMES)

    best = optimize.minimize(cost, [0.1, 0.1], method="Nelder-Mead", tol=1e-8).x
    for unit in (1, 1e7):
        data, quantity = Lifetimes.from_times(unit * TIMES[::-1]), irlib.Reliability(unit)
        found = estimate(Estimator(method=method, model=model), data, quantity)
        assert found == approx(1 - CDFS[model](1, *np.exp(best)), rel=1e-5)


@pytest.mark.parametrize("method", ["spacings", "least-squares"])
def test_a_criterion_agrees_with_a_plain_simulation(method):
    def plain(t):
        def cost(u):
            return shortfall(method, lambda t: np.exp(-np.exp(-u) / t**2), t)

        return np.exp(optimize.minimize_scalar(cost, bounds=(-3, 3)).x)

    thetas = np.array(
        [plain(t) for t in np.sort(stats.invweibull(2).rvs((800, 10), random_state=1))]
    )
    found = rows(life_study(Estimator(method=method), replications=5000))
    assert found.loc["missing", "value"] == 0
    for measure, terms in (("mean", thetas), ("mse", (thetas - 1) ** 2)):
        error = np.hypot(found.loc[measure, "mcse"], stats.sem(terms))
        assert found.loc[measure, "value"] == approx(terms.mean(), abs=3.5 * error)
        assert np.isnan(found.loc[measure, "exact"])


@pytest.mark.parametrize("scheme", [schemes.Complete(), schemes.LowerRecords()], ids=str)
@pytest.mark.parametrize("quantity", [THETA, irlib.Rate(), irlib.B10(), R], ids=str)
def test_the_unbiased_estimators_have_no_bias(quantity, scheme):
    found = rows(life_study(UNBIASED, n=7, quantity=quantity, scheme=scheme, replications=5000))
    assert found.loc["bias", "exact"] == approx(0, abs=1e-6)
    for measure in ("bias", "mse"):
        value, error, exact = found.loc[measure, ["value", "mcse", "exact"]]
        assert value == approx(exact, abs=4 * error)


def test_the_closed_forms_for_exact_times():
    data, n, s = Lifetimes.from_times(TIMES), len(TIMES), np.sum(TIMES**-2)
    assert estimate(UNBIASED, data, irlib.Rate()) == approx((n - 1) / s)
    assert estimate(UNBIASED, data) == approx(1 - (1 - 1 / s) ** (n - 1))
    assert estimate(UNBIASED, Lifetimes.from_records([3, 2, 0.5]), THETA) == approx(4 / 3)
    assert estimate(LINDLEY, data, THETA) == approx(s / n * (1 - 2 / n) + 4 / n, rel=1e-8)


def test_records_have_the_risk_of_a_complete_sample():
    found = rows(life_study(MLE, theta=2, n=6, scheme=schemes.LowerRecords(), replications=10))
    assert found.loc[["mse", "coverage"], "exact"].tolist() == approx([4 / 6, 0.95])


def test_lindley_is_the_expansion_in_theta_for_censored_data():
    data = Lifetimes.from_times(np.minimum(TIMES, 1.5), failed=TIMES < 1.5)
    theta = irlib.fit(data).mle(THETA)

    def derivatives(f):
        x = np.linspace(-0.05, 0.05, 15)
        return np.polynomial.polynomial.polyfit(x, f(theta + x), 7)[:4] * [1, 1, 2, 6]

    _, _, second, third = derivatives(
        lambda x: (
            -6 * np.log(x) - np.sum(TIMES[:6] ** -2) / x + 3 * np.log(1 - np.exp(-1 / (x * 1.5**2)))
        )
    )
    h, slope, bend, _ = derivatives(lambda x: np.exp(-2 * (1 - np.exp(-1 / x))))
    variance, prior_slope = -1 / second, -4 / theta + 4 / theta**2
    mean = h + (bend / 2 + slope * prior_slope) * variance + third * slope * variance**2 / 2
    linex = Estimator(prior=INFORMED.prior, loss=losses.Linex(2), method="lindley")
    assert estimate(linex, data) == approx(-np.log(mean) / 2, rel=1e-6)


def test_lindley_has_the_risk_of_its_closed_form():
    found = rows(life_study(LINDLEY, replications=4000))  # 0.08 S + 0.4, where S is Gamma(10)
    assert found.loc[["mean", "mse"], "exact"].tolist() == approx([1.2, 0.064 + 0.04], rel=1e-6)
    assert found.loc["mse", "value"] == approx(0.104, abs=4 * found.loc["mse", "mcse"])


def test_lindley_nears_the_exact_answer_in_a_progressive_test():
    scheme = schemes.Progressive(removals=[1] * 60)
    design = irlib.LifeTest(theta=[1], n=[120], scheme=scheme, quantities=[THETA, R])
    mle, exact, near = design.replicate(
        (MLE, INFORMED, LINDLEY), 0.9, 20, np.random.default_rng(1)
    ).values
    assert abs(near - exact).max() < 0.1 * abs(mle - exact).max()


def weibull(**changes):
    return irlib.LifeTest(**{"theta": [1], "n": [9], "model": "weibull", "shape": [2]} | changes)


@pytest.mark.parametrize(
    ("build", "complaint"),
    [
        (lambda: Estimator(method="lindley"), "needs a `prior`"),
        (lambda: Estimator(method="spacings", prior=JEFFREYS.prior), "takes no `prior`"),
        (lambda: Estimator(method="unbiased", model="weibull"), "not the Weibull"),
        (lambda: Estimator(model="auto"), "no `model` called"),
        (
            lambda: Estimator(method="lindley", prior=JEFFREYS.prior, loss=losses.Absolute()),
            "posterior means",
        ),
        (
            lambda: life_study(Estimator(method="spacings"), scheme=schemes.LowerRecords()),
            "complete sample",
        ),
        (lambda: life_study(UNBIASED, scheme=schemes.StoppedAt(time=1)), "lower records, not"),
        (lambda: life_study(MLE, scheme=Scheme.parse("progressive:1,2")), "`n` must be 5"),
        (lambda: life_study(MLE, scheme=Scheme.parse("hybrid:11,2")), "failure number 11"),
        (lambda: life_study(Estimator(model="eir"), quantity=irlib.Scale()), "something else"),
        (lambda: life_study(Estimator(model="eir"), n=10**6), "up to 2,000"),
        (lambda: life_study(MLE, quantity=irlib.Shape()), "has no shape"),
        (lambda: stress_study(Estimator(model="weibull"), shapes=(1, 2), n=(5, 5)), "no `model`"),
        (lambda: weibull(shape=[]), "needs its true shapes"),
        (lambda: weibull(model="ir"), "no `shape` to set"),
        (lambda: weibull(shape=[0.01]), "would lie outside"),
        (lambda: weibull(n=[900], scheme=schemes.LowerRecords()), "fewer records"),
        (lambda: weibull(quantities=[irlib.Reliability(50)]), "too near zero"),
        (lambda: weibull(model="eir", shape=[0.5], quantities=[irlib.Mean()]), "is infinite"),
        (lambda: Scheme.parse("stopped-after:failures=3,share=0.5"), "either"),
        (lambda: Scheme.parse("stopped-after:share=80"), "0.8 for 80%"),
        (lambda: Scheme.parse("progressive:1,x"), "Cannot read the removals"),
        (lambda: Scheme.parse("progressive:1,-1"), "whole number"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_does_not_apply_is_refused_before_the_run(build, complaint):
    with pytest.raises(irlib.InputError, match=complaint):
        build()


@pytest.mark.parametrize(
    ("share", "n", "r"), [(0.8, 35, 28), (0.7, 15, 11), (0.01, 5, 1), (1, 7, 7)]
)
def test_a_share_is_rounded_to_the_nearest_failure(share, n, r):
    law = irlib.InverseRayleigh(theta=1)
    assert schemes.StoppedAfter(share=share).sample(law, n, seed=1).failures == r


@pytest.mark.parametrize("scheme", ["complete", "stopped-after:share=0.8"])
def test_the_impossible_estimates_are_those_that_a_run_never_finds(scheme):
    some = losses.Linex(-0.75), losses.Linex(1), losses.RelativeLinex(1), losses.Entropy(40)
    estimators = [MLE, *(Estimator(prior=JEFFREYS.prior, loss=loss) for loss in some)]
    design = irlib.LifeTest(
        theta=[2], n=[1, 10], quantities=[THETA, irlib.Rate(), R], scheme=Scheme.parse(scheme)
    )
    study = irlib.Study(design=design, estimators=estimators, replications=20)
    missing = irlib.simulate(study).table.query("measure == 'missing'")
    fewest = missing.groupby(["estimator", "quantity"])["value"].min()
    assert set(study.impossible()) == set(fewest[fewest == 20].index)
    assert "a shape this negative" in study.impossible()[estimators[1].name, THETA.label]


def test_an_impossible_stress_strength_estimate_is_known_too():
    bayes = Estimator(prior=JEFFREYS.prior, loss=losses.RelativeLinex(1), name="Bayes")
    assert list(stress_study(MLE, JEFFREYS, bayes, shapes=(1, 2), n=(5, 5)).impossible()) == [
        ("Bayes", "R")
    ]


def test_real_data_get_what_fit_gives_or_the_reason_for_a_blank():
    data, quantity = irlib.example("generator-fans"), irlib.Reliability(4000)
    bayes = Estimator(prior=JEFFREYS.prior, model="weibull")
    study = life_study(
        MLE, bayes, Estimator(method="spacings"), UNBIASED, quantity=quantity, level=0.9
    )
    table = study.apply(data)
    assert list(table) == ["estimator", "quantity", "estimate", "low", "high", "note"]
    first, second = irlib.fit(data), irlib.fit(data, model="weibull")
    assert table.iloc[0, 2:5].tolist() == [
        first.mle(quantity),
        *first.confidence_interval(quantity, level=0.9),
    ]
    assert table.iloc[1, 2:5].tolist() == [
        second.bayes(quantity),
        *second.credible_interval(quantity, level=0.9),
    ]
    assert table.iloc[2:, 2:5].isna().all(axis=None)
    assert table["note"][2:].str.contains("failure time of every unit").all()


@pytest.mark.parametrize(
    ("study", "version"),
    [
        (life_study(MLE, scheme=schemes.StoppedAfter(failures=3)), 1),
        (life_study(MLE, scheme=schemes.StoppedAfter(share=0.8)), 2),
        (life_study(MLE, scheme=schemes.Progressive(removals=[0, 3, 4])), 2),
        (life_study(MLE, scheme=schemes.Hybrid(failures=3, time=2)), 2),
        (life_study(MLE, scheme=schemes.LowerRecords()), 2),
        (life_study(LINDLEY), 2),
        (life_study(Estimator(model="eir")), 2),
        (irlib.Study(design=weibull(), estimators=[MLE]), 2),
    ],
)
def test_a_file_says_the_oldest_format_that_holds_it_and_is_read_under_either(study, version):
    first, _, rest = irlib.dump_study(study).partition("\n")
    assert first == f"format = {version}"
    for said in (1, 2):
        assert irlib.load_study(f"format = {said}\n{rest}".encode()) == study
