"""Work that must fit within a moment. Each call starts from raw times, with nothing cached."""

import itertools
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import irlib
from benchmarks import limited_share
from benchmarks.measuring import Row, censored, duration, seconds
from irlib import Lifetimes
from irlib.analyses.forecast import figures as forecasts
from irlib.analyses.forecast.analysis import ForecastAnalysis
from irlib.analyses.forecast.document import document as forecast
from irlib.analyses.groups import GroupsAnalysis
from irlib.analyses.groups import document as comparisons
from irlib.analyses.life import document as lives
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.modes import document as modes
from irlib.analyses.shared.origin import Origin
from irlib.document import text
from irlib.inference.diagnostics import nulls
from irlib.inference.registry import AVERAGE, AVERAGED, MODELS, Model
from irlib.model.laws import Scaled
from irlib.model.priors import MedianBetween
from irlib.model.repairs import RepairLog
from irlib.simulation.published.papers import PAPERS

ORIGIN = Origin("Simulated data", "")


def run() -> list[Row]:
    budgets: dict[str, tuple[Callable[[], object], float]] = {
        **{
            f"Every number on Estimate after a prior's slider moves, {model.title}, n = 100": (
                partial(_page, _own_sample(model), name, itertools.count()),
                0.1,
            )
            for name, model in MODELS.items()
        },
        "The same under the average of laws": (
            partial(_page, _own_sample(MODELS["lognormal"]), AVERAGE, itertools.count()),
            0.15,
        ),
        "Censored posterior, n = 100": (partial(_posterior, "ir"), 0.005),
        "Exponentiated posterior with a free scale, n = 100": (partial(_posterior, "eir"), 0.1),
        "Verdict and rivals, 1,000 exact times": (partial(_verdict, 0), 0.2),
        "Verdict and rivals, 1,000 censored times": (partial(_verdict, 0.3), 0.2),
        "Every number on Groups, 20 groups of 500, Weibull": (partial(_groups, 20, 500), 1),
        "Every number on Modes, four modes of 500 units, under the average": (_modes, 1),
        "A limited share of 4,000 units, Weibull": (partial(_limited, "weibull"), 0.5),
        "The same under the average": (partial(_limited, AVERAGE), 0.5),
        "Forecast and its charts after a slider moves, 1,700 units of 25 ages": (
            partial(_forecast, _fleet(25, 68)),
            0.2,
        ),
        "The same from raw times, 100,000 distinct ages": (lambda: _forecast(_fleet(10**5, 1)), 3),
        "Renewals under the average, 1,700 units of 25 ages": (_renewals, 0.5),
        "Repairs of 10,000 systems, with 200,000 repairs": (_repairs, 3),
        "The `fuzzy` study": (partial(irlib.simulate, PAPERS["fuzzy"].studies[1]), 2),
        "The `stress-strength` study": (
            partial(irlib.simulate, PAPERS["stress-strength"].studies[1]),
            0.2,
        ),
    }
    rows = []
    for what, (call, budget) in budgets.items():
        (time,) = seconds(call, rounds=3)
        rows.append((what, duration(time), f"under {duration(budget)}", time < budget))
    return [*rows, *map(_average_against_its_laws, (100, 10_000))]


def _average_against_its_laws(n: int) -> Row:
    average, plain, laws = seconds(
        partial(_posterior, AVERAGE, n),
        partial(_posterior, AVERAGE, n, limited=False),
        lambda: [_posterior(law.name, n) for law in AVERAGED],
    )
    what = f"An estimate and its interval under the average, n = {n:,}"
    measured = f"{duration(average)}; {duration(plain)} with no search for a limited share"
    return what, measured, f"at most its four laws' {duration(laws)}", average <= laws


def _renewals() -> object:
    data = _fleet(25, 68)
    replaced = irlib.fit(data, model=AVERAGE).forecast(within=data.span[1]).replaced
    return replaced.expected, replaced.interval, replaced.spares()


def _repairs() -> object:
    rng = np.random.default_rng()
    end, system = rng.uniform(500, 1000, 10**4), rng.integers(10**4, size=200_000)
    ages = end[system] * rng.random(len(system)) ** 0.7
    found = irlib.repairs(RepairLog(system, ages, np.ones(len(ages)), end))
    return found.answer(100), found.curve(), found.power_law.shape, found.laplace


def _sample(n: int, share: float) -> Lifetimes:
    times, failed = censored(n, share)
    return Lifetimes.from_times(times, failed=failed)


def _own_sample(model: Model) -> Lifetimes:
    law = Scaled.of(model.law, 2.0, 7.0).plain()
    return irlib.schemes.StoppedAfter(failures=70).sample(law, 100, seed=1)


def _page(data: Lifetimes, model: str, moves: Iterator[int]) -> object:
    """The verdict is kept with the data, as on the page, but the posterior is new."""
    prior = MedianBetween(low=300, high=3000 + next(moves))
    analysis = Analysis(irlib.fit(data, model=model, prior=prior), 1000)
    return text.render(lives.document(analysis, ORIGIN))


def _posterior(model: str, n: int = 100, limited: bool | None = None) -> object:
    fit, r = irlib.fit(_sample(n, 0.3), model=model, limited=limited), irlib.Reliability(1000)
    return fit.bayes(r), fit.credible_interval(r)


def _verdict(share: float) -> str:
    for null in (nulls._exponential, nulls._weibull, nulls._normal):
        null.cache_clear()
    return irlib.check(_sample(1000, share)).message


def _groups(count: int, n: int) -> object:
    lives = 1000 * np.random.default_rng(0).weibull(2, (count, n))
    groups = {
        str(i): Lifetimes.from_times(np.minimum(t, 1200), failed=t < 1200)
        for i, t in enumerate(lives)
    }
    analysis = GroupsAnalysis(irlib.compare_groups(groups, model="weibull"), 1000)
    return text.render(comparisons.document(analysis, ORIGIN))


def _modes() -> object:
    shapes = np.array([[0.7], [1.5], [2.5], [4]])
    lives = np.vstack([1000 * np.random.default_rng(0).weibull(shapes, (4, 500)), [700] * 500])
    causes = np.array([*"ABCD", ""])[lives.argmin(axis=0)]
    data = Lifetimes.from_times(
        lives.min(axis=0), failed=causes != "", columns={"cause": causes}, mode="cause"
    )
    return text.render(modes.document(Analysis(irlib.fit(data, model=AVERAGE), 500), ORIGIN))


def _limited(model: str) -> object:
    data = limited_share.sample(4000, 0.007, 0.5, 0.999, np.random.default_rng(0))
    return irlib.fit(data, model=model, limited=True).answer(irlib.Reliability(0.5))


def _fleet(ages: int, each: int) -> Lifetimes:
    """Six failures among many young units, as with Abernethy's bearing cages."""
    running = np.linspace(50, 2050, ages)
    return Lifetimes.from_times([230, 330, 420, 990, 1010, 1510]) + Lifetimes.from_times(
        running, failed=0 * running, counts=np.full(ages, each)
    )


def _forecast(data: Lifetimes) -> object:
    analysis = ForecastAnalysis(irlib.fit(data, model="weibull"), 300)
    charts = forecasts.fan(analysis), forecasts.distribution(analysis)
    return text.render(forecast(analysis, ORIGIN)), charts
