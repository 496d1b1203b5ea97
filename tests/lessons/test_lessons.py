"""What the Learn pages tell a class is true."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import irlib
from irlib import losses, priors, schemes
from irlib.lessons.distribution import HAZARD_PEAK, RUNS, Distribution
from irlib.lessons.fuzzy import Vagueness
from irlib.lessons.losses import Decision
from irlib.lessons.updating import Updating


def test_running_variances_are_sample_variances():
    lesson = Distribution(theta=2, shape=3, n=500, seed=4)
    lives = lesson.laws["eir"].sample((500, RUNS), rng=np.random.default_rng(4))
    assert lesson.variances["eir"][:, -1] == pytest.approx(lives.var(axis=0, ddof=1))
    mean, square = (
        integrate.quad(lambda t, k=k: k * t ** (k - 1) * (-np.expm1(-0.5 / t**2)) ** 3, 0, np.inf)[
            0
        ]
        for k in (1, 2)
    )
    assert lesson.true_variance == pytest.approx(square - mean**2)


def test_the_hazard_peaks_where_it_is_said_to():
    law = stats.invweibull(2)
    found = optimize.minimize_scalar(lambda t: -law.pdf(t) / law.sf(t), (0.8, 1, 2))
    assert found.x == pytest.approx(HAZARD_PEAK, abs=1e-6)


def test_a_wrong_prior_misses_until_it_is_outvoted():
    def coverage(prior, n):
        return np.mean([Updating(1, prior, n, seed).covered for seed in range(20)])

    wrong = priors.InverseGamma(shape=10, scale=40)
    assert coverage(wrong, 10) < 0.01
    assert coverage(wrong, 3000) > 0.89
    assert coverage(priors.Jeffreys(), 3) == pytest.approx(
        0.95, abs=3 * np.sqrt(0.95 * 0.05 / 2000)
    )


def test_the_animation_runs_from_the_prior_to_the_last_failure():
    frames = Updating(1, priors.Levy(scale=1), 200, 1).animation().frames
    assert (frames[0].name, frames[1].name, frames[-1].name) == ("0", "1", "200")


@pytest.mark.parametrize(
    "loss", [losses.Squared(), losses.Linex(30), losses.Entropy(-6), losses.Precautionary()]
)
def test_the_expected_loss_is_lowest_at_the_bayes_estimate(loss):
    lesson = Decision(irlib.fit(irlib.example("cracked-parts")), irlib.Reliability(900), loss)
    assert lesson.log_expected_loss(lesson.best * np.array([0.999, 1, 1.001])).argmin() == 1


def test_four_words_are_the_default_information_system():
    assert Vagueness(1, 4, 30, 1).system == schemes.FuzzySystem()


def test_a_reports_worth_is_the_precision_that_simulation_finds():
    lesson, n = Vagueness(rate=1, words=3, n=30, seed=1), 2000
    design = irlib.LifeTest(theta=(1,), n=(n,), scheme=lesson.system)
    table = irlib.simulate(
        irlib.Study(design=design, estimators=(irlib.Estimator(),), replications=4000)
    ).table
    mse, error = table.loc[table["measure"] == "mse", ["value", "mcse"]].iloc[0]
    assert 1 / (n * lesson.information) == pytest.approx(mse, abs=3 * error)


@pytest.mark.parametrize(("multiplier", "story"), [(1, "converges in"), (2.05, "not converged")])
def test_newtons_story_follows_its_multiplier(multiplier, story):
    assert story in Vagueness(1, 4, 30, 1).newton_sentence(multiplier)
