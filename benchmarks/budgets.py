"""Work that must fit within a moment. Each call starts from raw times, with nothing cached."""

from collections.abc import Callable
from functools import partial

import irlib
from benchmarks.measuring import Row, censored, duration, seconds
from irlib import Lifetimes, tables
from irlib.analysis.lifetime import Analysis
from irlib.inference.diagnostics import anderson_darling
from irlib.model.losses import Squared
from irlib.model.priors import Jeffreys
from irlib.simulation.published.papers import PAPERS
from pages._ui.widgets.pickers import every_loss, every_prior


def run() -> list[Row]:
    budgets: dict[str, tuple[Callable[[], object], float]] = {
        "Every number on the Estimate page, n = 100": (partial(_page, _sample(100, 0)), 0.03),
        "Censored posterior, n = 100": (partial(_posterior, "ir"), 0.005),
        "Exponentiated posterior with a free scale, n = 100": (partial(_posterior, "eir"), 0.1),
        "Verdict and rivals, 1,000 exact times": (partial(_verdict, 0), 0.2),
        "Verdict and rivals, 1,000 censored times": (partial(_verdict, 0.3), 0.2),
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
    return rows


def _sample(n: int, share: float) -> Lifetimes:
    times, failed = censored(n, share)
    return Lifetimes.from_times(times, failed=failed)


def _page(data: Lifetimes) -> object:
    """After a slider moves. The verdict is kept with the data, as on the page."""
    analysis = Analysis(irlib.fit(data), 1000)
    priors, losses = every_prior(Jeffreys(), 1000, of_shape=False), every_loss(Squared(), 1)
    grid = tables.priors_by_losses(analysis, irlib.Reliability(1000), priors, losses)
    return analysis.notes, tables.estimates(analysis), grid


def _posterior(model: str) -> object:
    fit, r = irlib.fit(_sample(100, 0.3), model=model), irlib.Reliability(1000)
    return fit.bayes(r), fit.credible_interval(r)


def _verdict(share: float) -> str:
    anderson_darling.rayleigh_null.cache_clear()
    return irlib.check(_sample(1000, share)).message
