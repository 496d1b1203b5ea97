"""The spares to keep. A spare can fail too, so they are counted as renewals."""

from collections.abc import Hashable
from dataclasses import dataclass, fields
from typing import Any

from irlib.inference.cache import cached
from irlib.inference.fit import Fit
from irlib.inference.forecast import Forecast
from irlib.model.lifetimes import Lifetimes
from irlib.numerics.counts import Count


@dataclass(frozen=True, eq=False)
class Spares:
    """The figures of `Forecast.replaced`, in a form that outlasts a page's run."""

    forecast: Forecast
    expected: float
    count: Count

    @classmethod
    def of(cls, fit: Fit, forecast: Forecast, fleet: Hashable) -> "Spares":
        """`fleet` tells this forecast's units from those of others on the same data.

        Renewals are slow, so they are worked out again only for another model, fleet or horizon.
        """
        model = tuple(getattr(fit, field.name) for field in fields(fit) if field.name != "data")
        kept = _shelf(fit.data, type(fit), model, fleet, forecast.within)
        if not kept:
            kept.update(expected=forecast.replaced.expected, count=forecast.replaced.count)
        return cls(forecast, **kept)

    def needed(self, chance: float) -> int:
        """For this chance of not running out. It is never fewer than if spares did not fail."""
        return max(self.forecast.spares(chance), self.count.quantile(chance))

    @property
    def interval(self) -> tuple[int, int]:
        tail = (1 - self.forecast.level) / 2
        low, high = (
            max(count.quantile(p) for count in (self.count, self.forecast.count))
            for p in (tail, 1 - tail)
        )
        return low, high

    def record(self, chance: float) -> dict[str, Any]:
        return {"expected": self.expected, "interval": self.interval, "spares": self.needed(chance)}


@cached
def _shelf(_: Lifetimes, *_key: Hashable) -> dict[str, Any]:
    return {}
