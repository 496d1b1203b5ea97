"""The published figures, and each thing that we say about them."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx
from scipy.special import factorial, poch

import irlib
from irlib import losses
from irlib.simulation.published.papers import PAPERS
from irlib.simulation.published.reproduction import arranged, overall

TABLES = [(name, table) for name, paper in PAPERS.items() for table in paper.studies]


@cache
def figures(name):
    frame = irlib.reproduce(name).astype({"exact": float})
    return frame.assign(gap=frame["published"] - frame["exact"])


def dey(*statistics):
    return figures("linex")[figures("linex")["statistic"].isin(statistics)]


@pytest.mark.parametrize(
    ("name", "count", "rounding"),
    [("double-priors", 384, 5e-5), ("entropy-loss", 300, 5e-5), ("stress-strength", 108, 5e-9)],
)
def test_every_printed_figure_is_within_chance_and_rounding_of_exact(name, count, rounding):
    frame = figures(name)
    assert len(frame) == count
    assert (abs(frame["gap"]) <= 2.3 * frame["mcse"] + rounding).all()
    assert overall(frame).startswith(f"All {count} printed figures agree")


@pytest.mark.parametrize("name", ["double-priors", "entropy-loss", "linex", "stress-strength"])
def test_our_simulation_of_a_paper_matches_our_exact_values(name):
    frame = figures(name)
    assert (abs(frame["simulated"] - frame["exact"]) <= 4 * frame["mcse"]).all()


def test_an_mse_printed_as_zero_rounds_to_zero():
    zeros = figures("double-priors").query("published == 0")
    assert len(zeros) == 44
    assert zeros["exact"].max() < 0.00005


def test_deys_exact_risks_are_his_closed_forms():
    rows = dey("mse", "linex_risk")
    n, a = rows["n"], rows["loss_shape"]
    k = np.where(rows["estimator"] == "squared", 1 / (n - 1), (1 - np.exp(-a / (n + 1))) / a)
    mse = n * (n + 1) * k**2 - 2 * n * k + 1
    risk = np.exp(-a) * (1 - a * k) ** -n - a * (n * k - 1) - 1
    assert list(rows["exact"]) == approx(np.where(rows["statistic"] == "mse", mse, risk), rel=1e-8)


def test_deys_printed_risks_are_right_to_the_last_place_except_one():
    rows = dey("mse", "linex_risk")
    odd = rows[abs(rows["gap"]) > 1.01e-4]
    assert len(rows) == 72
    assert (odd["published"].item(), round(odd["exact"].item(), 4)) == (0.0973, 0.0976)
    assert rows.query("verdict == 'differs'").equals(odd)


def test_all_but_two_of_deys_efficiencies_are_ratios_of_his_rounded_risks():
    wide = figures("linex").pivot_table("published", ["table", "n"], ["statistic", "estimator"])
    unexplained = []
    for risk, ratio in (("linex_risk", "linex_efficiency"), ("mse", "mse_efficiency")):
        printed = wide[ratio, "relative-linex"]
        quotient = wide[risk, "squared"] / wide[risk, "relative-linex"]
        unexplained += list(printed[abs(printed - quotient) > 1e-4])
    assert unexplained == [1.2319, 1.3928]


def test_one_pair_of_deys_means_of_theta_is_low():
    low = dey("mean").query("table < 7 and verdict == 'differs'")
    relative_error = 1 / np.sqrt(30 * 500)  # of the mean of 500 values of kS, when n = 30
    assert low[["table", "n"]].to_numpy().tolist() == [[3, 30], [3, 30]]
    assert list(low["gap"] / low["exact"] / relative_error) == approx([-3.5, -3.5], abs=0.05)


def test_deys_table_7_has_the_right_means_but_no_rmse():
    means, rmse = dey("mean").query("table == 7"), dey("rmse")
    high = means.query("verdict == 'differs'")
    assert abs(means["gap"]).max() < 0.012
    assert list(high["gap"] / high["mcse"]) == approx([3.8, 3.8], abs=0.1)
    assert (rmse["published"].min(), rmse["published"].max()) == (0.0042, 0.013)
    assert (round(rmse["exact"].min(), 3), round(rmse["exact"].max(), 2)) == (0.065, 0.11)
    assert set(rmse["verdict"]) == {"differs"}


def test_deys_equation_23_is_right_once_its_series_are_infinite():
    times, a = np.array([0.7, 1.1, 1.6, 3.0]), 2
    fit = irlib.fit(irlib.Lifetimes.from_times(times))
    ours = fit.bayes(irlib.Reliability(1), losses.Linex(a))

    def equation(last):
        j = np.arange(last + 1.0)
        second = a**j / factorial(j) * (1 + j / np.sum(times**-2)) ** -len(times)
        return -np.log(np.sum((-a) ** j / factorial(j)) * np.sum(second)) / a

    assert equation(60) == approx(ours, rel=1e-9)
    assert equation(a) < 0


@cache
def fuzzy_results():
    return irlib.simulate(replace(PAPERS["fuzzy"].studies[1], replications=2000))


def test_the_fuzzy_table_is_declared_not_comparable():
    assert set(figures("fuzzy")["verdict"]) == {"not comparable"}
    assert "cannot be reproduced" in overall(figures("fuzzy"))


def test_with_our_fuzzy_sets_the_mle_is_best_and_the_precautionary_estimate_worst():
    mse = figures("fuzzy").pivot_table("simulated", ["rate", "n"], "estimator")
    assert set(mse.idxmin(axis=1)) == {"mle"}
    assert set(mse.idxmax(axis=1)) == {"tk-precautionary"}
    assert set(fuzzy_results().winners["winners"]) == {("mle",)}


def test_the_fuzzy_mle_has_the_stated_mse():
    rows = fuzzy_results().table.query("theta == 1 and estimator == 'mle' and measure == 'mse'")
    assert (abs(rows["value"] - [0.26, 0.06, 0.018]) < 3 * rows["mcse"]).all()


def test_the_fuzzy_paper_prints_gaps_that_no_precautionary_estimate_can_open():
    mse = figures("fuzzy").pivot_table("published", ["rate", "n"], "estimator").reset_index()
    impossible = mse[mse["tk-squared"] - mse["tk-precautionary"] > mse["rate"] ** 2]
    assert (mse[["tk-squared", "tk-precautionary"]].min(axis=1) < mse["mle"]).all()
    assert list(impossible["rate"]) == [0.3, 0.3, 0.3, 0.5, 0.5]


@pytest.mark.parametrize("n", [10, 30, 90])
def test_the_approximate_precautionary_estimate_is_never_below_the_squared_one(n):
    study = PAPERS["fuzzy"].studies[1]
    design = replace(study.design, theta=[1 / 0.3], n=[n])
    _, squared, precautionary = design.replicate(
        study.estimators, 0.95, 300, np.random.default_rng(1)
    ).values
    assert np.nanmin(precautionary - squared) > 0


def papers_estimates(sizes, coefficient, *, constant=1, drop_q=False, prior=((0, 0, 0), (0, 0, 0))):
    """The MLE, and the Bayes estimate of Equations 23 and 37 with or without each slip."""
    rng, shapes = np.random.default_rng(1), np.add(sizes, prior[0])
    d = np.array(
        [rng.gamma(n, 1 / a, 20_000) for n, a in zip(sizes, (0.5, 0.92, 1.3), strict=True)]
    )
    q = d + np.array(prior[1])[:, None]

    def moment(*powers):
        return np.prod([poch(a, p) / b**p for a, b, p in zip(shapes, q, powers, strict=True)], 0)

    terms = [(1, 0, 0, 0), (1, 1, -1, 0), (2, 0, -1, 1), (1, -1, 0, 1), (1, -1, -1, 2)]
    first = sum(c * moment(*powers) for c, *powers in terms)
    second = sum(s[0] * t[0] * moment(*np.add(s, t)[1:]) for s in terms for t in terms)
    second += (coefficient - 2) * moment(1, -1, 0) + constant - 1
    second += drop_q * 6 * moment(-1, -1, 2) * (1 / q[0] - 1)
    a, a1, a2 = np.array(sizes)[:, None] / d
    return a * a1 / ((a + a2) * (a + a1 + a2)), first / second


def test_the_dropped_factor_q_did_not_reach_the_stress_strength_table():
    row = figures("stress-strength").query("estimator == 'gamma' and statistic == 'mean'").iloc[0]
    prior = (4, 3.8, 5.39), (2.2, 2.7, 2.09)
    kept, dropped = (
        papers_estimates((25, 25, 25), 1, drop_q=drop, prior=prior)[1].mean() - row["published"]
        for drop in (False, True)
    )
    assert abs(kept) < 3 * row["mcse"] and dropped > 20 * row["mcse"]


def test_the_stress_strength_table_was_computed_with_the_coefficient_one():
    means = figures("stress-strength").query("statistic == 'mean'")
    for sizes, rows in means.groupby(["n_strength", "n_lower", "n_upper"]):
        rows = rows.set_index("estimator")
        printed = rows.loc["mle", "published"] - rows.loc["jeffreys", "published"]
        versions = [papers_estimates(sizes, c, constant=k) for c, k in ((2, 1), (1, 1), (1, 2))]
        gaps = [mle - bayes for mle, bayes in versions]
        right, slip, repeated = (abs(printed - g.mean()) / (g.std() / 1000**0.5) for g in gaps)
        assert slip < 3 and right > 6 and repeated > 6

        (_, correct), (_, raised), _ = versions
        assert raised.mean() / correct.mean() == approx(1.005, abs=0.001)
        assert 0.5 < (raised - correct).mean() / rows.loc["jeffreys", "mcse"] < 1.5


@pytest.mark.parametrize(("name", "table"), TABLES)
def test_a_table_is_arranged_with_every_figure_once_and_its_rows_as_printed(name, table):
    frame, keys = figures(name), list(PAPERS[name].rows)
    rows, wide = frame[frame["table"] == table], arranged(name, frame, table)
    ours = "simulated" if name == "fuzzy" else "exact"
    pairs = zip(
        *(wide.xs(k, axis=1, level=1).to_numpy().flat for k in ("printed", ours)), strict=True
    )
    assert sorted(pairs) == sorted(zip(rows["published"], rows[ours], strict=True))
    assert list(wide.index) == list(dict.fromkeys(rows[keys].itertuples(index=False, name=None)))


def test_an_arranged_figure_sits_under_its_own_heading():
    wide = arranged("entropy-loss", figures("entropy-loss"), 2, "simulated")
    assert wide.loc[(15, "levy"), ("a = 2, mse", "printed")] == 0.2402
    assert wide.loc[(15, "levy"), ("a = 2, mse", "simulated")] == approx(0.24, abs=0.02)


def test_an_unknown_study_or_table_lists_the_choices():
    with pytest.raises(irlib.InputError, match="double-priors, entropy-loss"):
        irlib.reproduce("dey")
    with pytest.raises(irlib.InputError, match="2, 3, 4"):
        arranged("double-priors", figures("double-priors"), 1)
