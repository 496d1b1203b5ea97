"""One question about a log of repairs, with every figure that its document gives."""

from dataclasses import dataclass

import numpy as np

from irlib.caching import cached_property
from irlib.inference.estimates import Attempts, Interval
from irlib.inference.repairs.mcf import MeanCumulative
from irlib.inference.repairs.power_law import RepairForecast
from irlib.inference.repairs.result import CumulativeRepairs, Repairs
from irlib.model.answer import Answer
from irlib.model.repairs import RepairLog


def usual_age(log: RepairLog) -> float:
    """A round age, to which about half of the systems were watched."""
    middle = float(np.median(log.end[log.start < log.end]))
    step = 10 ** np.floor(np.log10(middle) - 1)
    return min(float(f"{np.floor(middle / step + 1e-9) * step:.2g}"), middle)


def usual_horizon(log: RepairLog) -> float:
    """A round time, near a quarter of a system's watch."""
    return float(f"{np.median((log.end - log.start)[log.start < log.end]) / 4:.1g}")


@dataclass(frozen=True, eq=False)
class RepairsAnalysis:
    """The repairs to a system by the age `t0`, and to all of them in a further time `within`."""

    repairs: Repairs
    t0: float
    within: float

    @property
    def log(self) -> RepairLog:
        return self.repairs.log

    @cached_property
    def answer(self) -> Answer:
        return self.repairs.answer(self.within)

    @cached_property
    def mcf(self) -> CumulativeRepairs:
        return self.repairs.mcf(self.t0)

    @cached_property
    def curve(self) -> MeanCumulative:
        return self.repairs.curve()

    @property
    def has_law(self) -> bool:
        """Whether the repairs are enough for the power law to have a say, even if it misfits."""
        return not self.answer.is_model_free

    @cached_property
    def forecast(self) -> RepairForecast | None:
        """The power law's own, which takes the systems as alike."""
        return Attempts()(self.repairs.power_law.forecast, self.within) if self.has_law else None

    @cached_property
    def time_between(self) -> tuple[float, Interval] | None:
        return Attempts()(self.repairs.power_law.time_between) if self.has_law else None
