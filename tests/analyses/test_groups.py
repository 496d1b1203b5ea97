import pickle

import numpy as np
import pytest
from scipy import optimize, special, stats

import irlib
from irlib import InputError, Lifetimes, losses, priors
from irlib.analyses.groups import GroupsAnalysis, words
from irlib.data.examples import grouped_example
from irlib.inference.registry import MODELS

times = Lifetimes.from_times
FLUID = grouped_example("insulating-fluid")
# Miller's (1981) leukaemia remissions, as R's survival package has them.
LEUKAEMIA = {
    "maintained": times(
        [9, 13, 13, 18, 23, 28, 31, 34, 45, 48, 161], failed=[1, 1, 0, 1, 1, 0, 1, 1, 0, 1, 0]
    ),
    "not": times(
        [5, 5, 8, 8, 12, 16, 23, 27, 30, 33, 43, 45], failed=[1, 1, 1, 1, 1, 0, 1, 1, 1, 1, 1, 1]
    ),
}


def weibulls(*laws, n=40):
    rng = np.random.default_rng(0)
    return {f"g{i}": times(scale * rng.weibull(shape, n)) for i, (shape, scale) in enumerate(laws)}


def test_the_tests_and_the_ratio_agree_with_r():
    """From survdiff, and survreg with and without the group."""
    groups = {"26 kV": times([5.79, 1579.52, 2323.7]), **FLUID}
    groups["38 kV"] = times([0.09, 0.39, 0.47, 0.73, 0.74, 1.13, 1.4, 2.38])
    result = irlib.compare_groups(groups, model="weibull")
    assert result.log_rank.statistic == pytest.approx(48.9012098598)
    assert result.equal_lives.statistic == pytest.approx(2 * (185.710729504 - 159.511451076))
    assert result.equal_shapes.statistic == pytest.approx(2 * (159.511451076 - 157.446797116))
    assert result.equal_shapes.p_value == pytest.approx(stats.chi2.sf(4.12930792, 3))
    assert result.ratio("30 kV").mle == pytest.approx(5.84446050846e-02, rel=1e-5)
    assert irlib.compare_groups(LEUKAEMIA).log_rank.statistic == pytest.approx(3.39638869898)


def test_the_inverse_rayleigh_ratio_is_the_root_of_an_f_variable():
    old, new = np.array([90.0, 120, 200, 260]), np.array([150.0, 310, 380, 700, 420])
    law = stats.f(10, 8, scale=np.mean(old**-2) / np.mean(new**-2))
    ratio = irlib.compare_groups({"old": times(old), "new": times(new)}).ratio("new", level=0.9)
    assert ratio.credible == pytest.approx(np.sqrt(law.interval(0.9)), rel=1e-5)
    assert ratio.chance_longer == pytest.approx(law.sf(1), abs=1e-6)
    assert ratio.bayes == pytest.approx(law.expect(np.sqrt), rel=1e-5)


def test_the_weibull_ratio_agrees_with_an_integral_over_the_shape():
    """Given the shape b, each η^-b is gamma, so the b-th power of the ratio is an F variable."""
    b = np.linspace(0.2, 4, 2000)
    log_weights, rates = -np.log(b), []
    for data in LEUKAEMIA.values():
        total = (data.a[:, None] ** b).T @ data.counts
        logs = np.log(data.a[data.masks["exact"]]) @ data.counts[data.masks["exact"]]
        log_weights += (data.failures - 1) * np.log(b) + b * logs - data.failures * np.log(total)
        rates.append(data.failures / total)

    def below(x):
        return special.softmax(log_weights) @ stats.f.cdf(x**b * rates[1] / rates[0], 14, 22)

    ratio = irlib.compare_groups(LEUKAEMIA, model="weibull").ratio("not")
    found = [below(x) for x in (ratio.credible[0], ratio.bayes, ratio.credible[1], 1)]
    assert found == pytest.approx([0.025, 0.5, 0.975, 1 - ratio.chance_longer], abs=1e-5)


@pytest.mark.parametrize("model", MODELS)
def test_a_copy_in_a_smaller_unit_lasts_that_many_times_as_long(model):
    def sample(k):
        vague = Lifetimes.from_fuzzy(k * np.array([[2.0, 3, 4]]))
        return times(k * np.array([1.0, 2, 3, 5, 6]), failed=[1, 1, 1, 1, 0]) + vague

    result = irlib.compare_groups({"a": sample(1), "b": sample(3)}, model=model)
    ratio = result.ratio("b", loss=losses.Absolute())
    assert (ratio.mle, ratio.bayes) == pytest.approx((3, 3), rel=1e-4)
    assert np.prod(ratio.credible) == pytest.approx(9, rel=1e-4)
    assert result.log_rank is None
    assert pickle.loads(pickle.dumps(result)).ratio("b").mle == pytest.approx(ratio.mle)


def test_the_empirical_prior_maximises_the_marginal_likelihood():
    groups = grouped_example("batches")
    exact = {name: times(d.a[d.masks["exact"]]) for name, d in groups.items()}
    n, s = np.array([(d.units, d.counts @ d.a**-2.0) for d in exact.values()]).T

    def cost(point):
        a, b = np.exp(point)
        logs = a * np.log(b) + special.gammaln(a + n) - special.gammaln(a) - (a + n) * np.log(b + s)
        return -logs.sum()

    best = optimize.minimize(cost, [2, -12], method="Nelder-Mead", options={"xatol": 1e-7})
    prior = irlib.compare_groups(exact).empirical_prior
    assert (prior.shape, prior.rate) == pytest.approx(np.exp(best.x), rel=1e-3)


def test_groups_that_are_alike_are_to_be_pooled():
    result = irlib.compare_groups(dict.fromkeys("abc", times([1, 2, 3, 4])))
    assert result.empirical_prior is None
    assert "Pool them" in result.why_no_prior


@pytest.mark.parametrize("model", [*MODELS, "auto"])
def test_a_group_that_cannot_be_fitted_says_why_and_spares_the_rest(model):
    groups = {"none": times([5, 6], failed=[0, 0]), **FLUID, "one": times([7])}
    result = irlib.compare_groups(groups, model=model)
    table = result.summary()
    assert result.baseline == "34 kV"
    assert "no failures" in table.loc["none", "note"]
    assert table.loc["30 kV", "ratio_low"] > 1
    assert GroupsAnalysis(result, 10).leader


def test_a_proper_prior_bounds_a_group_with_no_failures():
    groups = {**FLUID, "none": times([50, 60], failed=[0, 0])}
    prior = priors.MedianBetween(low=1, high=300)
    ratio = irlib.compare_groups(groups, model="weibull", prior=prior).ratio("none")
    assert ratio.mle is None
    assert ratio.chance_longer > 0.9


def test_the_answer_is_a_ratio_only_where_one_describes_the_groups():
    def analysis(groups, model="weibull"):
        return GroupsAnalysis(irlib.compare_groups(groups, model=model), 80)

    assert analysis(weibulls((2, 100), (2, 200))).ratios
    crossing = analysis(weibulls((1, 100), (5, 100)))
    assert not crossing.ratios
    assert "shapes differ" in words.source(crossing)
    rejected = analysis(weibulls((1, 100), (1, 200)), "ir")
    assert rejected.selection.substituted
    assert rejected.selection.used.verdict == "plausible"
    mixed = weibulls((8, 10), (8, 100), (8, 12), (8, 120))
    free = analysis({"a": mixed["g0"] + mixed["g1"], "b": mixed["g2"] + mixed["g3"]})
    assert free.answer.is_model_free
    assert free.reliabilities["a"].value == pytest.approx(
        np.mean(free.comparison.samples[0].a > 80)
    )


@pytest.mark.parametrize(
    ("groups", "options", "cause"),
    [
        ([times([1])], {}, "`groups`"),
        ({"a": times([1])}, {}, "from 2 to 200"),
        ({"a": times([1]), "b": [2]}, {}, "'b'"),
        (FLUID, {"baseline": "x"}, "`34 kV`"),
    ],
)
def test_a_wrong_argument_is_named(groups, options, cause):
    with pytest.raises(InputError, match=cause):
        irlib.compare_groups(groups, **options)
