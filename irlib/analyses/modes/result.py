"""What each mode does to the whole unit."""

from dataclasses import dataclass

from irlib.analyses.life.analysis import Analysis
from irlib.caching import cached_property
from irlib.inference.estimates import Attempts, Estimate
from irlib.inference.fit import Fit
from irlib.inference.fits.modes import ModesFit
from irlib.inference.nonparametric.incidence import incidence
from irlib.model.answer import Answer


@dataclass(frozen=True, eq=False)
class Mode:
    """One mode, under one model of the whole unit, at the analysis's t₀."""

    name: str
    whole: ModesFit
    analysis: Analysis

    @property
    def fit(self) -> Fit:
        return self.whole.modes[self.name]

    @cached_property
    def incidence(self) -> float | None:
        """The share of new units that failed by it, with no model, if the data reach t₀."""
        return incidence(self.whole.data, self.fit.data, self.analysis.t0)

    @property
    def alone(self) -> Estimate:
        """R, were this the only mode."""
        return self.analysis.estimate(self.fit, self.analysis.reliability)

    @cached_property
    def without(self) -> Estimate:
        """R, were this mode designed out."""
        return self.analysis.estimate(self.whole.without(self.name), self.analysis.reliability)

    @cached_property
    def gain(self) -> Answer | None:
        """The posterior mean of the rise in R, were it designed out, with its interval."""
        found = Attempts()(self.whole.gain, self.name, self.analysis.reliability)
        if found is None:
            return None
        ends = found.interval(self.analysis.level)
        return Answer(self.whole.model, float(found.mean()), (float(ends[0]), float(ends[1])))


def modes_of(analysis: Analysis, fit: Fit | None = None) -> list[Mode]:
    """The commonest first. They are under the model that answers, unless a `fit` is given."""
    whole = fit or analysis.selection.used
    return [Mode(n, whole, analysis) for n in whole.modes] if isinstance(whole, ModesFit) else []


def ranked(analysis: Analysis) -> list[Mode]:
    """The mode that matters most by t₀ comes first. That is the one with most to gain, or if the
    answer needs no law, the one by which most units were seen to fail."""
    modes = modes_of(analysis)
    if analysis.answer.source == analysis.selection.used.model:
        return sorted(modes, key=lambda mode: -(mode.gain.value or 0) if mode.gain else 0)
    return sorted(modes, key=lambda mode: -(mode.incidence or 0))
