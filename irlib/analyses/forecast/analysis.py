"""A forecast's answer, as the Forecast page, the command line and the report all give it.

It follows the rule for R(t₀): the chosen model's unless the data reject that, and then the
automatic choice's. No forecast is free of a model, so if none fits it is called a rough guide.
"""

from dataclasses import dataclass

from irlib.analyses.forecast import words as wording
from irlib.analyses.life.analysis import Analysis, settings
from irlib.analyses.shared.cautions import about_prior, early_failure
from irlib.analyses.shared.warnings import none_watched_before, priors_set_aside
from irlib.caching import cached_property
from irlib.inference.diagnostics.sensitivity import FAR, close_rivals_outside
from irlib.inference.estimates import Attempts
from irlib.inference.fit import Fit
from irlib.inference.forecast import Forecast


@dataclass(frozen=True, eq=False)
class ForecastAnalysis:
    fit: Fit
    within: float
    level: float = 0.95
    new_units: int = 0
    chance: float = 0.95
    """That the spares do not run out."""

    @cached_property
    def lifetime(self) -> Analysis:
        """The analysis of the lives, which decides the model that answers."""
        return Analysis(self.fit, self.fit.data.typical_time, level=self.level)

    @property
    def standing(self) -> Fit:
        return self.lifetime.standing.fit

    @property
    def rough(self) -> bool:
        return self.lifetime.standing.rejected

    @cached_property
    def forecast(self) -> Forecast:
        """The one to go by."""
        return self._by(self.standing)

    @cached_property
    def own(self) -> Forecast | None:
        """The chosen model's, whether or not it fits."""
        return self.forecast if self.standing is self.fit else Attempts()(self._by, self.fit)

    def _by(self, fit: Fit) -> Forecast:
        return fit.forecast(within=self.within, level=self.level, new_units=self.new_units)

    @property
    def lead(self) -> tuple[str, str]:
        """The headline, and the sentences under it."""
        f, label = self.forecast, self.fit.data.label
        units = wording.fleet(f.running - self.new_units, self.new_units)
        doubt = wording.doubt(f.interval, f.chance_of_any, self.level)
        return (
            wording.headline(f.expected, units, f.within, label, rough=self.rough),
            f"{doubt} {wording.spares(f.spares(self.chance), self.chance)}",
        )

    @property
    def source(self) -> str:
        return self.lifetime.source_of_a_forecast

    @property
    def trusted(self) -> bool:
        return self.lifetime.trusted

    @property
    def cautions(self) -> list[str]:
        own, fit, f, data = self.fit, self.standing, self.forecast, self.fit.data
        found = [*data.cautions, about_prior(fit), early_failure(fit, self.lifetime.reliability)]
        if (reached := f.fleet.ages.max() + f.within) > FAR * data.span[1]:
            found.append(wording.far_horizon(reached, data.span[1]))
        if self.new_units and data.entry.min():
            found.append(none_watched_before(data.entry.min()))
        if fit is not own and own.tied_to_model:
            found.append(priors_set_aside(own.spec.title))
        low, high = f.interval
        if others := close_rivals_outside(fit, f.expected_under, (low - 1, high + 1)):
            found.append(wording.models_disagree([(m.title, value) for m, value in others]))
        return [caution for caution in found if caution]

    @property
    def notes(self) -> list[str]:
        f, data, found = self.forecast, self.fit.data, [wording.NOT_REPLACED]
        if data.units - data.failures > data.kinds["right"]:
            found.append(wording.VAGUE_AGES)
        if f.plug_in is not None and f.plug_in_count:
            found.append(wording.plug_in(f.plug_in, f.plug_in_count.interval(self.level)))
        return found

    @property
    def settings(self) -> str:
        return settings(self.standing)
