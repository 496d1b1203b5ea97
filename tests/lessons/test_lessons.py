"""What the Learn pages tell a class is true, wherever their sliders stand."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import irlib
from irlib import losses, priors, schemes
from irlib.lessons import losses as loss_lesson
from irlib.lessons.censoring import TIMES, Censoring
from irlib.lessons.distribution import HAZARD_PEAK, RUNS, SHAPES, Distribution, runs
from irlib.lessons.fuzzy import MULTIPLIERS, REPORTS, WORDS, Vagueness
from irlib.lessons.losses import Decision
from irlib.lessons.sweep import holds
from irlib.lessons.updating import FAILURES, Updating
from irlib.lessons.wrong_model import COUNTS, WrongModel

BEARINGS = irlib.fit(irlib.example("ball-bearings"))
WRONG = priors.InverseGamma(shape=10, scale=40)
SWEEPS = {
    "distribution": lambda: Distribution(1, 1000, 1).sweep(SHAPES),
    "updating": lambda: Updating(1, WRONG, 1).sweep(FAILURES),
    "losses": lambda: loss_lesson.sweep(BEARINGS, irlib.B10(), losses.RelativeLinex(2), 10),
    "words": lambda: Vagueness(55, n=2).cost(WORDS),
    "newton": lambda: Vagueness(1).newton(MULTIPLIERS),
    "approximation": lambda: Vagueness(1).approximation(REPORTS),
    "censoring": lambda: Censoring(5, 1).sweep(TIMES),
    "wrong model": lambda: WrongModel(0.8, 1).sweep(COUNTS),
}


def intervals(sentence):
    """Each interval that a sentence states, and whether it is said to hold the truth."""
    found = re.findall(r"([\d.]+) to ([\d.]+) which \*\*(\w+)", sentence.replace(",", ""))
    return [(float(low), float(high), verdict == "holds") for low, high, verdict in found]


def assert_states(stated, interval, truth):
    low, high, held = stated
    assert (low, high) == pytest.approx(interval, rel=0.006)
    assert held == (low < truth < high) == (interval[0] < truth < interval[1])


@pytest.mark.parametrize("name", SWEEPS)
def test_frames_are_small_and_change_only_what_the_browser_can_move(name):
    sweep = SWEEPS[name]()
    assert len(sweep.frames) < 1e6
    assert all(chart.x["range"] and chart.y["range"] for chart in sweep.charts.values())

    def looks(step):
        moving = dict.fromkeys(("x", "y", "name", "text"))
        return [[trace | moving for trace in traces] for traces in step.traces]

    for step in sweep.steps:
        assert looks(step) == looks(sweep.steps[0])
        assert not re.search(r"\b(nan|inf|None)\b", step.sentence)


def test_an_end_near_the_truth_is_not_rounded_onto_it():
    assert holds((1000.4, 1200), 1000) == "1,000.4 to 1,200, which **misses**"


@pytest.mark.parametrize("shape", SHAPES)
def test_running_moments_are_the_samples_and_the_truth_is_an_integral(shape):
    lesson = Distribution(theta=2, n=500, seed=4)
    lives = lesson.law(shape).sample((500, RUNS), rng=np.random.default_rng(4))
    assert lesson.variances(shape) == pytest.approx(lives.var(axis=0, ddof=1))
    assert runs(shape, 500, 4).means[:, -1] * lesson.scale == pytest.approx(lives.mean(axis=0))
    assert ("infinite too" in lesson.sentence(shape)) == (2 * shape <= 2)
    assert ("as is the mean" in lesson.sentence(shape)) == (2 * shape <= 1)
    assert lesson.law(shape).hazard(1e4) / lesson.law(1).hazard(1e4) == pytest.approx(shape)

    def moment(k):
        return integrate.quad(
            lambda t: k * t ** (k - 1) * (-np.expm1(-0.5 / t**2)) ** shape, 0, np.inf
        )[0]

    if shape > 1:
        assert lesson.true_variance(shape) == pytest.approx(moment(2) - moment(1) ** 2)


def test_the_hazard_peaks_where_it_is_said_to():
    law = stats.invweibull(2)
    found = optimize.minimize_scalar(lambda t: -law.pdf(t) / law.sf(t), (0.8, 1, 2))
    assert found.x == pytest.approx(HAZARD_PEAK, abs=1e-6)


@pytest.mark.parametrize("prior", [priors.Jeffreys(), WRONG, WRONG * priors.Levy(scale=1)])
@pytest.mark.parametrize("theta", [0.1, 3])
def test_the_posterior_and_its_coverage_are_as_stated_at_every_count(prior, theta):
    lesson, (a0, b0) = Updating(theta, prior, 1), prior.kernel
    sums, rng = lesson.sums(FAILURES[-1]), np.random.default_rng(0)
    for step in lesson.sweep(FAILURES).steps:
        n = step.value
        low, high = stats.invgamma.interval(0.95, a0 + n, scale=b0 + sums[n - 1])
        assert_states(*intervals(step.sentence), (low[0], high[0]), theta)
        assert f"**{((low < theta) & (theta < high)).sum()}** hold" in step.sentence
        below = stats.invgamma.cdf(theta, a0 + n, scale=b0 + rng.gamma(n, theta, 10_000))
        assert lesson.coverage(n) == pytest.approx(np.mean(abs(below - 0.5) < 0.475), abs=0.02)


def test_a_count_far_from_the_long_run_is_called_rare():
    lesson = Updating(1, priors.Jeffreys(), 1)
    for step in lesson.sweep(FAILURES).steps:
        count = int(re.search(r"\*\*(\d+)\*\* hold", step.sentence)[1])
        tail = min(stats.binom.cdf(count, 100, 0.95), stats.binom.sf(count - 1, 100, 0.95))
        assert ("rare" in step.sentence) == (tail < 0.01)


def test_a_wrong_prior_misses_until_it_is_outvoted():
    assert Updating(1, WRONG, 1).coverage(10) < 0.01
    assert Updating(1, WRONG, 1).coverage(3000) > 0.9


@pytest.mark.parametrize(
    "loss", [losses.Squared(), losses.Linex(30), losses.Entropy(-6), losses.Precautionary()]
)
def test_the_expected_loss_is_lowest_at_the_bayes_estimate(loss):
    lesson = Decision(irlib.fit(irlib.example("cracked-parts")), irlib.Reliability(900))
    guesses = lesson.best(loss) * np.array([0.999, 1, 1.001])
    assert lesson.log_expected_loss(loss, guesses).argmin() == 1


@pytest.mark.parametrize("family", [losses.Entropy, losses.Linex, losses.RelativeLinex])
@pytest.mark.parametrize("quantity", [irlib.Reliability(68), irlib.B10(), irlib.Theta()])
def test_the_aim_is_always_away_from_the_costlier_error(family, quantity):
    reach = 10 if family.relative else 10 / BEARINGS.mle(quantity)
    aimed = 0
    for step in loss_lesson.sweep(BEARINGS, quantity, family(reach / 40), reach).steps:
        if "nothing is best" in step.sentence:
            continue
        worse, aim, wrong = (
            ("high", "below", "above") if step.value > 0 else ("low", "above", "below")
        )
        assert (f"on the {worse} side" if step.value else "costs the same") in step.sentence
        assert wrong not in step.sentence
        aimed += aim in step.sentence
    assert aimed >= 9


@pytest.mark.parametrize(
    ("loss", "story"),
    [
        (losses.Squared(), "costs the same"),
        (losses.Absolute(), "costs the same"),
        (losses.Quadratic(), "costs the same"),
        (losses.Precautionary(), r"1\.5 times as much on the low side.*above"),
    ],
)
def test_a_loss_with_no_shape_has_one_step(loss, story):
    (step,) = loss_lesson.sweep(BEARINGS, irlib.B10(), loss, 10).steps
    assert re.search(story, step.sentence)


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


@pytest.mark.parametrize("rate", [0.1, 1, 100])
def test_every_word_is_named_and_none_is_worth_an_exact_time(rate):
    for step in Vagueness(rate).cost(WORDS).steps:
        assert len(set(step.traces[0][0]["text"])) == step.value
        assert 0 < Vagueness(rate, step.value).information < 1


def test_newtons_story_follows_its_multiplier():
    lesson = Vagueness(1)
    mle = irlib.fit(lesson.reports).mle(irlib.Rate())
    for step in lesson.newton(MULTIPLIERS).steps:
        arrived = step.traces[0][0]["y"][-1] == pytest.approx(mle, rel=1e-5)
        assert arrived or "converges" not in step.sentence
        assert ("converges" in step.sentence) or not 0.4 <= step.value <= 1.6
        assert not (arrived and step.value > 2)


def test_tierney_kadanes_stated_error_is_that_of_the_library():
    for step in Vagueness(1).approximation(REPORTS[2:]).steps:
        fitted = irlib.fit(replace(Vagueness(1), n=step.value).reports)
        ratio = fitted.bayes(irlib.Rate(), method="tierney-kadane") / fitted.bayes(irlib.Rate())
        stated = float(re.search(r"\*\*(.+)%", step.sentence)[1])
        assert stated == pytest.approx(100 * abs(ratio - 1), rel=0.05)


@pytest.mark.parametrize("n", [5, 50, 1000])
def test_censoring_states_the_intervals_of_a_plain_integration(n):
    lesson, medians = Censoring(n, 1), np.geomspace(10, 5000, 8000)
    law = stats.invweibull(2, scale=medians[:, None] * np.sqrt(np.log(2)))
    log_densities = law.logpdf(lesson.lives)
    for step in lesson.sweep(TIMES).steps:
        r = (lesson.lives <= step.value).sum()
        assert f"{r:,} of {n:,} have failed" in step.sentence
        stated = intervals(step.sentence)
        assert len(stated) == (0 if r == 0 else 1 if r == n else 2)
        for found, survivors in zip(stated, (n - r, 0), strict=False):
            logs = log_densities[:, :r].sum(axis=1) + survivors * law.logsf(step.value)[:, 0]
            mass = np.exp(logs - logs.max()).cumsum()
            assert_states(found, np.interp([0.025, 0.975], mass / mass[-1], medians), 1000)


@pytest.mark.parametrize("spread", [0.2, 0.8, 1.5])
def test_the_wrong_model_closes_on_its_stated_limit(spread):
    lesson = WrongModel(spread, 1)
    for step in lesson.sweep(COUNTS).steps:
        lives = lesson.lives(step.value)
        rates = stats.gamma.interval(0.95, len(lives), scale=1 / (lives**-2.0).sum())
        right = np.exp(stats.ttest_1samp(np.log(lives), 0).confidence_interval())
        average = right  # once the lognormal has all the weight
        if step.value < 1500:
            fit = irlib.fit(irlib.Lifetimes.from_times(lives), model="average")
            average = fit.answer(irlib.Median()).interval
        for stated, interval in zip(
            intervals(step.sentence), (np.sqrt(rates / np.log(2)), right, average), strict=True
        ):
            assert_states(stated, interval, 1000)
    mean = stats.norm.expect(lambda z: np.exp(-2 * spread * z), lb=-15, ub=15) / 1000**2
    assert lesson.limit == pytest.approx((mean * np.log(2)) ** -0.5)
