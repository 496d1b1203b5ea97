"""`repairs`, and the forecast that it stands behind."""

from dataclasses import dataclass, field

import numpy as np

from irlib.caching import cached_property
from irlib.errors import InputError
from irlib.inference.base import JEFFREYS
from irlib.inference.estimates import Attempts, Interval
from irlib.inference.repairs import checks
from irlib.inference.repairs.checks import Finding
from irlib.inference.repairs.mcf import MeanCumulative, mean_cumulative
from irlib.inference.repairs.power_law import PowerLaw, RepairForecast
from irlib.model.answer import MODEL_FREE, Answer
from irlib.model.lifetimes import LONGEST, SHORTEST
from irlib.model.priors import Prior, validate_shape_prior
from irlib.model.repairs import RepairLog
from irlib.numerics.counts import negative_binomial
from irlib.validation import validate_between, validate_kind, validate_level

POWER_LAW = "power-law"
FEWEST = 3
"""With fewer repairs, and no prior on the shape, a steady rate is assumed."""
_FEWEST_TO_HALVE = 14


@dataclass(frozen=True)
class CumulativeRepairs:
    """The mean number of repairs to a system by one age, with no model."""

    mean: float
    standard_error: float
    confidence: Interval


@dataclass(frozen=True, eq=False)
class Repairs:
    """What `irlib.repairs` returns. A test that the data cannot support is None.

    Attributes
    ----------
    laplace : Finding
        The `statistic` and `p_value` of the test for a trend.
    lack_of_fit, dispersion : Finding
        The tests of the power law, and of equal rates in all the systems.
    power_law : PowerLaw
        Its `shape` and `scale`, and its own `forecast(within)`.
    """

    log: RepairLog
    level: float
    power_law: PowerLaw = field(repr=False)

    @cached_property
    def laplace(self) -> Finding | None:
        return checks.laplace(self.log)

    @property
    def trend(self) -> int:
        """1 if repairs are getting more frequent, -1 if less, and 0 if neither is shown."""
        found = self.laplace
        enough = found is not None and found.significant and self.log.repairs >= FEWEST
        return int(np.sign(found.statistic)) if found and enough else 0

    @cached_property
    def lack_of_fit(self) -> Finding | None:
        return None if (law := self.power_law.law) is None else checks.lack_of_fit(self.log, law)

    @cached_property
    def dispersion(self) -> Finding | None:
        return None if (law := self.power_law.law) is None else checks.dispersion(self.log, law)

    @property
    def misfits(self) -> bool:
        return self.lack_of_fit is not None and self.lack_of_fit.significant

    @property
    def systems_differ(self) -> bool:
        return self.dispersion is not None and self.dispersion.significant

    def curve(self, most: int = 300) -> MeanCumulative:
        """The mean cumulative function at each repair, or at the `most` ages, and at the end."""
        ages = self.log.tally[0]
        steps = ages[np.linspace(0, len(ages) - 1, min(most, len(ages))).astype(int)]
        return mean_cumulative(self.log, np.union1d(steps, [self.log.end.max()]), self.level)

    def mcf(self, t0: float) -> CumulativeRepairs:
        """The mean cumulative function: the repairs to a system by an age, with no model.

        Parameters
        ----------
        t0 : float
            An age to which some system was watched.

        Returns
        -------
        CumulativeRepairs
            Its `mean`, `standard_error` and `confidence` interval.

        Examples
        --------
        >>> import irlib
        >>> log = irlib.data.examples.valve_seats()
        >>> round(irlib.repairs(log).mcf(500).mean, 4)
        0.8085
        """
        t0, oldest = validate_between("`t0`", t0), self.log.end.max()
        if t0 > oldest:
            raise InputError(f"No system was watched beyond {oldest:g}. Choose an earlier `t0`.")
        found = mean_cumulative(self.log, np.array([t0]), self.level)
        ends = float(found.low[0]), float(found.high[0])
        return CumulativeRepairs(float(found.mean[0]), float(found.standard_error[0]), ends)

    def answer(self, within: float) -> Answer:
        """The repairs to expect in all, if every system runs for a further time.

        It is the power law's forecast, widened for any difference between the systems. If that law
        does not fit, it comes from the later repairs alone, and is marked `rough`.

        Parameters
        ----------
        within : float
            The further time.

        Returns
        -------
        Answer
            With a prediction interval. With no repairs so far, it has only an upper bound.

        Examples
        --------
        >>> import irlib
        >>> log = irlib.data.examples.valve_seats()
        >>> round(irlib.repairs(log).answer(within=365).value)
        43
        """
        within = validate_between("The horizon `within`", within)
        within = validate_between("`within`", within, SHORTEST, LONGEST)
        whole = self._forecast(self.power_law, within)
        if whole is None:
            return self._at_a_steady_rate(within)
        if not self.misfits:
            return Answer(POWER_LAW, whole.value, whole.interval, "prediction")
        found = [whole, *filter(None, (self._forecast(model, within) for model in self._later))]
        ends = [end for forecast in found[-2:] for end in forecast.interval]
        fitting = found[-2] if len(found) > 2 else found[-1]
        return Answer(POWER_LAW, fitting.value, (min(ends), max(ends)), "prediction", rough=True)

    @cached_property
    def _later(self) -> list[PowerLaw]:
        """Of the later half of the repairs, the last quarter, and so on until the law fits. Then
        once more, since its test sees little in few repairs."""
        found, log, fitted = [], self.log, False
        while log.repairs >= _FEWEST_TO_HALVE and len(log.tally[0]) > FEWEST:
            ages, counts = log.tally
            half = min(int(np.searchsorted(counts.cumsum(), log.repairs / 2)), len(ages) - 3)
            log = log.since(ages[half])
            found.append(PowerLaw(log, JEFFREYS, self.level))
            if fitted:
                break
            fitted = not Repairs(log, self.level, found[-1]).misfits
        return found

    def _forecast(self, model: PowerLaw, within: float) -> RepairForecast | None:
        if model.log.repairs < (1 if model.shape_prior.proper else FEWEST):
            return None
        excess = 0.0
        if model.law is not None and self.dispersion:
            excess = checks.excess(model.log, model.law, within, self.dispersion.statistic)
        return Attempts()(model.forecast, within, excess)

    def _at_a_steady_rate(self, within: float) -> Answer:
        log, seen = self.log, self.log.repairs
        ratio = log.systems * within / (log.end - log.start).sum()

        def quantile(repairs: float, p: float) -> int:
            """A Poisson count, where the rate has the gamma law that so many repairs give it."""
            mean = np.array([repairs * ratio])
            return negative_binomial(mean, 1 / repairs, np.ones(1)).quantile(p)

        if not seen:
            ends = 0, quantile(1, self.level)
            return Answer(MODEL_FREE, None, ends, "prediction", bound="upper")
        ends = quantile(seen, (1 - self.level) / 2), quantile(seen + 1, (1 + self.level) / 2)
        return Answer(MODEL_FREE, float(seen * ratio), ends, "prediction")


def repairs(log: RepairLog, *, shape_prior: Prior = JEFFREYS, level: float = 0.95) -> Repairs:
    """Analyse systems that are repaired and go on: the trend, and the repairs to come.

    Parameters
    ----------
    log : RepairLog
        From `irlib.read_repairs`.
    shape_prior : Prior, default Jeffreys()
        What is believed about the power law's shape, which is above 1 if repairs grow frequent.
    level : float, default 0.95
        Of every interval.

    Returns
    -------
    Repairs
        Ask it for its `answer(within)`, `mcf(t0)`, `laplace` or `power_law`.

    Examples
    --------
    >>> import irlib
    >>> log = irlib.read_repairs(b"days,event\\n80,repair\\n90,repair\\n95,repair\\n100,end")
    >>> irlib.repairs(log).trend
    1
    """
    validate_kind("log", log, RepairLog, "a log of repairs, from `irlib.read_repairs`")
    validate_shape_prior("shape_prior", shape_prior)
    level = validate_level(level)
    return Repairs(log, level, PowerLaw(log, shape_prior, level))
