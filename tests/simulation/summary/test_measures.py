"""The results table: its figures, their errors, its notes and its winners."""

from dataclasses import replace

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

import irlib
from irlib import Estimator, losses, priors, schemes
from irlib.simulation.designs.design import Outcome
from irlib.simulation.summary import caveats
from irlib.simulation.summary.measures import MEASURES
from irlib.simulation.summary.tally import Tally
from tests.simulation.helpers import INFORMED, JEFFREYS, MLE, life_study, rows


def winners(study):
    return irlib.simulate(study).winners["winners"].item()


def test_the_table_has_a_row_for_each_cell_quantity_estimator_and_measure():
    design = irlib.LifeTest(theta=[1, 2], n=[5, 9, 20], quantities=[irlib.Rate(), irlib.B10()])
    table = irlib.simulate(irlib.Study(design=design, estimators=[MLE, INFORMED])).table
    keys = ["theta", "n", "quantity", "truth", "estimator", "measure"]
    assert list(table) == [*keys, "value", "mcse", "exact", "note"]
    assert len(table.drop_duplicates(keys)) == len(table) == 6 * 2 * 2 * len(MEASURES)


def test_standard_errors_are_the_scatter_of_results_between_seeds():
    study = life_study(MLE, INFORMED, theta=0.7, n=20, risk=losses.Entropy(1), replications=500)
    runs = [irlib.simulate(replace(study, seed=seed)).table for seed in range(300)]
    values, errors = (np.array([run[key] for run in runs], float) for key in ("value", "mcse"))
    exact, varies = runs[0]["exact"].to_numpy(float), values.std(axis=0) > 0
    scatter = values.std(axis=0, ddof=1)[varies]
    assert varies.sum() == 16
    assert np.sqrt((errors**2).mean(axis=0))[varies] == approx(scatter, rel=0.15)
    assert (abs(values.mean(axis=0) - exact)[varies] < 4 * scatter / 300**0.5).all()


def test_merged_tallies_are_numpys_statistics_of_all_the_replications():
    rng = np.random.default_rng(1)
    values = np.array([1e8, 0, 3])[:, None, None] + rng.gamma(3, size=(3, 1, 900))
    values[1, 0, :320] = values[2, 0, ::7] = np.nan
    first, second, third = (
        Tally.of(Outcome(part, part, part, {}), np.array([2.0]), losses.Absolute())
        for part in np.split(values, 3, axis=-1)
    )
    tally, costs = first + second + third, abs(values[:, 0] - 2)
    mean, error = tally.average("mean")
    assert mean == approx(np.nanmean(values, axis=-1), rel=1e-12)
    assert error == approx(stats.sem(values, axis=-1, nan_policy="omit"), rel=1e-7)

    both = costs[1:, ~np.isnan(costs).any(axis=0)]
    excess, error = tally.difference("risk")
    assert excess[1, 2, 0] == approx(np.mean(both[0] - both[1]))
    assert error[1, 2, 0] == approx(stats.sem(both[0] - both[1]))
    assert tally.efficiency("risk", 1)[0][2, 0] == approx(both[0].mean() / both[1].mean())


def test_an_estimate_far_below_the_truth_keeps_its_digits():
    mean = rows(life_study(INFORMED, theta=1e-20, quantity=irlib.Rate())).loc["mean"]
    assert mean["value"] == approx((3 + 10) / 4, rel=1e-12)
    assert mean["mcse"] < 1e-12


def test_samples_with_no_failure_are_counted_in_the_open():
    study = life_study(INFORMED, MLE, n=3, scheme=schemes.StoppedAt(time=0.8), replications=1500)
    found, chance = rows(study), (1 - np.exp(-1 / 0.8**2)) ** 3
    assert abs(found.loc["missing", "value"] - 1500 * chance) < 3 * found.loc["missing", "mcse"]
    assert "no failures" in found.loc["missing", "note"]
    assert set(found.drop("missing")["note"]) == {caveats.PARTIAL}
    assert rows(study, INFORMED).loc["missing", "value"] == 0


def test_an_estimate_that_exists_for_some_samples_only_is_counted_too():
    estimator = Estimator(prior=priors.Jeffreys(), loss=losses.Linex(-8))  # needs S > 8
    found = rows(life_study(estimator, quantity=irlib.Rate(), replications=4000))
    missing = found.loc["missing"]
    assert abs(missing["value"] - 4000 * stats.gamma(10).cdf(8)) < 3 * missing["mcse"]
    assert missing["note"] == caveats.SOMETIMES
    assert np.isnan(found.loc["mean", "exact"])


def test_an_estimate_that_never_exists_says_why_and_has_no_coverage():
    study = life_study(JEFFREYS, n=1, replications=300)
    found = rows(study)
    assert found.loc["missing", "value"] == found.loc["missing", "exact"] == 300
    assert np.isnan(found.loc["mean", "value"])
    assert "mean of θ is infinite" in found.loc["mean", "note"]
    assert found.loc[["coverage", "width"], ["value", "exact"]].isna().all(axis=None)
    assert found.loc["coverage", "note"] == found.loc["mean", "note"]
    assert winners(study) == ()


def test_an_average_decided_by_rare_samples_says_so():
    found = rows(life_study(MLE, n=5, quantity=irlib.Reliability(0.12), replications=200))
    assert found.loc["mse", "value"] < found.loc["mse", "exact"] / 100
    assert found.loc["mse", "note"] == caveats.RARE


def test_a_risk_that_overflows_is_not_averaged_away():
    study = life_study(INFORMED, theta=1e-6, risk=losses.RelativeLinex(2))
    assert np.isnan(rows(study).loc["risk", "value"])
    assert rows(study).loc["risk", "note"] == caveats.INFINITE


def test_a_clear_winner_stands_alone():
    best = Estimator(prior=priors.Jeffreys(), loss=losses.Quadratic())  # S/(n + 1)
    assert winners(life_study(MLE, JEFFREYS, best, replications=5000)) == (best.name,)


def test_an_astronomical_risk_loses():
    study = life_study(MLE, INFORMED, theta=1e-3, risk=losses.RelativeLinex(1.5))
    assert 1e200 < rows(study).loc["risk", "value"] < np.inf
    assert winners(study) == ("MLE",)


def test_two_routes_to_one_estimate_tie():
    same = Estimator(prior=priors.Jeffreys(), loss=losses.Entropy(1))  # S/n, as is the MLE
    assert set(winners(life_study(MLE, JEFFREYS, same))) == {"MLE", same.name}


def test_estimators_with_equal_risks_tie_as_often_as_two_standard_errors_allow():
    # The MSE of kS is symmetric about k = 1/11, so 1/10 and 9/110 have the same.
    mirror = Estimator(prior=priors.Gamma(shape=110 / 9 - 9, rate=1e-12))
    ties = [len(winners(life_study(MLE, mirror, seed=seed))) == 2 for seed in range(150)]
    assert stats.binomtest(sum(ties), 150, 0.9545).pvalue > 0.001


SHAPES = st.sampled_from([-999, -8, -0.5, 0, 2, 50])
LOSSES = st.one_of(
    st.sampled_from([losses.Squared(), losses.Absolute(), losses.Precautionary()]),
    *(st.builds(kind, SHAPES) for kind in (losses.Linex, losses.RelativeLinex, losses.Entropy)),
)


@settings(derandomize=True, database=None, deadline=None, max_examples=60)
@given(
    theta=st.sampled_from([1e-29, 0.01, 1, 1e7, 1e29]),
    n=st.sampled_from([1, 2, 20, 10**9]),
    scheme=st.sampled_from(["complete", "stopped-at:2", "stopped-after:1", "inspected:0.5,4"]),
    quantity=st.sampled_from([irlib.Theta(), irlib.Rate(), irlib.B10(), irlib.Reliability(0.3)]),
    prior=st.sampled_from([priors.Jeffreys(), priors.Levy(scale=1), INFORMED.prior]),
    loss=LOSSES,
    risk=LOSSES,
)
def test_any_design_gives_figures_or_notes(scheme, prior, loss, **design):
    scheme, estimator = schemes.Scheme.parse(scheme), Estimator(prior=prior, loss=loss)
    table = irlib.simulate(
        life_study(MLE, estimator, scheme=scheme, replications=8, **design)
    ).table
    figures = table[["value", "mcse"]].astype(float)
    assert not np.isinf(figures).any(axis=None)
    assert (table.loc[figures.isna().any(axis=1), "note"] != "").all()


def test_an_approximation_is_named_as_the_reason_for_no_coverage():
    study = life_study(replace(JEFFREYS, method="tierney-kadane"), replications=20)
    assert "Tierney-Kadane" in rows(study).loc["coverage", "note"]
