"""A forecast, period by period. Failed units are not replaced."""

from dataclasses import dataclass, replace
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from irlib.inference.posterior import WeightedLaws
from irlib.model.lifetimes import MOST_UNITS
from irlib.numerics.arrays import Array
from irlib.numerics.counts import sum_of_binomials
from irlib.validation import validate_between, validate_whole

if TYPE_CHECKING:
    from irlib.inference.forecast import Forecast

MOST_PERIODS = 120


@dataclass(frozen=True)
class Period:
    """The failures from `start` to `end`, counted from now, and the total so far."""

    start: float
    end: float
    expected: float
    interval: tuple[int, int]
    total: float
    total_interval: tuple[int, int]


def by_period(forecast: "Forecast", number: int, cover: float | None, joining: int) -> list[Period]:
    number = validate_whole("The number of `periods`", number, most=MOST_PERIODS)
    joining = validate_whole("`joining`", joining, least=0, most=int(MOST_UNITS) // number)
    edges = np.linspace(0, forecast.within, number + 1)
    fleet, lots = forecast.fleet, edges[:-1] if joining else edges[:0]
    delays = np.append(np.zeros(len(fleet.ages)), lots)
    fleet = replace(
        fleet,
        ages=np.append(fleet.ages, 0 * lots),
        counts=np.append(fleet.counts, np.full(len(lots), joining)),
        changes=None if fleet.changes is None else np.pad(fleet.changes, [(0, len(lots)), (0, 0)]),
    )
    covered = np.inf if cover is None else validate_between("The `cover`", cover) - fleet.ages

    @cache
    def failed(laws: WeightedLaws, by: float) -> Array:
        """Each lot's chance of a covered failure by then, under each law."""
        run = np.maximum(np.minimum(by - delays, covered), 0)[:, None]
        chances = -np.expm1(laws.values(lambda law: fleet.log_survival(law, run)))
        return np.where(run > 0, chances, 0).T

    def failures(laws: WeightedLaws) -> tuple[Array, Array]:
        chances = failed(laws, forecast.within)
        return chances @ fleet.counts, np.sqrt((chances * (1 - chances)) @ fleet.counts + 0.25)

    most = min(forecast.effort.chances / len(fleet.ages), forecast.effort.nodes / 4) / number
    laws = forecast.posterior.rule(failures, most=most, negligible=1e-7)

    def summary(start: float, end: float) -> tuple[float, tuple[int, int]]:
        chances = np.maximum(failed(laws, end) - failed(laws, start), 0)
        count = sum_of_binomials(fleet.counts, chances, laws.weights)
        return float(laws.weights @ chances @ fleet.counts), count.interval(forecast.level)

    spans = zip(edges[:-1].tolist(), edges[1:].tolist(), strict=True)
    return [Period(start, end, *summary(start, end), *summary(0, end)) for start, end in spans]
