"""A fleet's forecast, by the selected model. If none fits, it is a rough guide."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from irlib.analyses.forecast import fleet as fleets
from irlib.analyses.forecast.periods import ByPeriod, Schedule
from irlib.analyses.forecast.spares import Spares
from irlib.analyses.shared import cautions, conditions, limited, words
from irlib.caching import cached_property
from irlib.document import Message
from irlib.inference.diagnostics.sensitivity import FAR, close_rivals_outside
from irlib.inference.estimates import Attempts
from irlib.inference.fit import Fit
from irlib.inference.forecast import Forecast
from irlib.inference.regression.model import regression
from irlib.inference.selection import Selection, select
from irlib.model.answer import Answer
from irlib.model.quantities import Reliability
from irlib.text import count, number


@dataclass(frozen=True, eq=False)
class ForecastAnalysis:
    fit: Fit
    within: float
    level: float = 0.95
    new_units: int = 0
    chance: float = 0.95
    """That the spares do not run out."""
    fleet: str = "in-service"
    schedule: Schedule | None = None

    @cached_property
    def selection(self) -> Selection[Fit]:
        return select(self.fit)

    @cached_property
    def forecast(self) -> Forecast:
        """The one to go by."""
        return self.under(self.selection.used)

    @cached_property
    def own(self) -> Forecast | None:
        """That of the model that was asked for, whether or not it fits."""
        return Attempts()(self.under, self.fit) if self.selection.substituted else self.forecast

    def under(self, fit: Fit) -> Forecast:
        return fit.forecast(
            within=self.within, level=self.level, new_units=self.new_units, fleet=self.fleet
        )

    @cached_property
    def spares(self) -> Spares:
        return Spares.of(self.selection.used, self.forecast, (self.fleet, self.new_units))

    @cached_property
    def by_period(self) -> ByPeriod | None:
        if self.schedule is None:
            return None
        return ByPeriod(self.forecast, self.schedule, self.fit.data.label)

    @property
    def answer(self) -> Answer:
        f, selection = self.forecast, self.selection
        return Answer(
            selection.used.model, f.expected, f.interval, "prediction", selection.none_fits
        )

    @property
    def _oldest(self) -> float:
        """The greatest age at the horizon, on the time scale of the fit's own condition."""
        fit, fleet = self.selection.used, self.forecast.fleet
        if fleet.changes is None:
            return float(fleet.ages.max() + self.within)
        if not conditions.is_comparable(fit):
            return 0.0
        slopes = regression(fit.data, fit.terms, fit.leading.assessment.candidate.family).peak[1:-1]
        factors = np.exp((-fleet.changes @ slopes).clip(-130, 130))
        return float(((fleet.ages + self.within) * factors).max())

    @property
    def cautions(self) -> Iterator[Message]:
        fit, f, data = self.selection.used, self.forecast, self.fit.data
        yield from cautions.about_reading(data)
        yield from fleets.messages(data, self.fleet)
        yield from limited.notes(fit, self.fit)
        yield from cautions.about_prior(fit)
        yield from cautions.early_failure(fit, Reliability(data.typical_time))
        yield from conditions.unfailed(fit)
        yield from conditions.doubts(fit)
        if (reached := self._oldest) > FAR * (last := fit.sample.span[1]):
            moved = f" Both times are moved to what they would be {words.condition(fit)}."
            yield Message(
                "extrapolation",
                f"By the horizon the oldest unit would reach {number(reached)}, far past the data, "
                f"which end at {number(last)}.{moved if fit.terms else ''} The forecast rests on "
                "the model's tail, and misses any new cause of failure.",
            )
        if f.fleet.new:
            yield from conditions.outside(fit)
            yield from cautions.unwatched(fit.sample, 0)
        if self.selection.substituted and self.fit.tied_to_model:
            yield cautions.set_aside(self.fit.assessment.candidate.model.title)
        low, high = f.interval
        if others := close_rivals_outside(fit, f.expected_under, (low - 1, high + 1)):
            figures = ", ".join(f"the {m.title} expects {count(value)}" for m, value in others)
            yield Message(
                "models-disagree",
                f"Models that fit about as well forecast outside this interval: {figures}. The "
                "interval does not allow for the choice of model.",
            )
